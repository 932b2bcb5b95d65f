import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readSide } from '../../../src/checks/equiv/read.ts';
import { RunClock } from '../../../src/session/run-clock.ts';
import { run } from '../../model/netlist/support.ts';
import { scratchFile } from '../../support/files.ts';

const read = (...files: string[]) => readSide(files, { top: 'elsewhere' }, new RunClock({}));

const AND_GATES = {
  aag: 'aag 3 2 0 1 1\n2\n4\n6\n6 2 4\ni0 a\ni1 b\no0 y\n',
  blif: '# a comment\n.model m\n.inputs a \\\n b\n.outputs y\n.names a b y\n11 1\n.end\n',
  bench: '# a comment\nINPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = AND(a, b)\n',
};

for (const [extension, text] of Object.entries(AND_GATES)) {
  test(`a .${extension} file is known by its contents, in any encoding`, async () => {
    const windows = `\uFEFF${text.replaceAll('\n', '\r\n')}`;
    for (const contents of [text, windows, Buffer.from(windows, 'utf16le')]) {
      const design = await read(scratchFile('circuit.txt', contents));
      assert.deepEqual(
        design.ports?.map(({ name }) => name),
        ['a', 'b', 'y'],
      );
      assert.deepEqual(
        run(design, [
          [0, 1],
          [1, 1],
        ]),
        [[0], [1]],
      );
    }
  });
}

test('AIGER with no outputs has its bad states for ports, and a register may have several names', async () => {
  const { ports, signals } = await read(scratchFile('m.aag', 'aag 2 1 1 0 0 1\n2\n4 2\n5\nl0 q !n\n'));
  assert.deepEqual(
    ports?.map(({ name, isUnnamed }) => [name, isUnnamed]),
    [
      ['i0', true],
      ['b0', true],
    ],
  );
  assert.deepEqual(
    signals.slice(2).map(({ name, bits }) => [name, ...bits]),
    [
      ['q', 4],
      ['n', 5],
    ],
  );
});

test('files that cannot be a side are refused', async () => {
  await assert.rejects(read(scratchFile('a.blif', AND_GATES.blif), scratchFile('b.v', '')), /must be the only file/);
  await assert.rejects(read(scratchFile('a.blif', '')), /empty/);
  await assert.rejects(read(scratchFile('a.blif.gz', '')), /compressed/);
  await assert.rejects(read(scratchFile('cells.lib', '')), /library of cells/);
  await assert.rejects(read(scratchFile('a.aig', 'aig 30000000 30000000 0 0 0\n')), /inputs cannot be compared/);
});
