import assert from 'node:assert/strict';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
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

const PAIRS = [
  [0, 0],
  [0, 1],
  [1, 0],
  [1, 1],
];

test("Yosys's cells need no library, in a plain netlist or beside RTL", async () => {
  for (const operand of ['a', 'a & a']) {
    const text = `module m(a, b, y); input a, b; output y; \\$_XOR_ g (.A(${operand}), .B(b), .Y(y)); endmodule`;
    const design = await readSide([scratchFile('gate.v', text)], {}, new RunClock({}));
    assert.deepEqual(run(design, PAIRS).flat(), [0, 1, 1, 0]);
  }
});

test('a library may be packed by gzip, and one that is cut short is refused', async () => {
  const packed = gzipSync(`library (l) { cell (N) {
    pin (A) { direction : input; } pin (B) { direction : input; } pin (Y) { direction : output; function : "!(A B)"; }
  } }`);
  const gate = scratchFile('gate.blif', '.model m\n.inputs a b\n.outputs y\n.gate N A=a B=b Y=y\n.end\n');
  const readWith = (bytes: Buffer) => readSide([gate], { liberty: [scratchFile('l.lib.gz', bytes)] }, new RunClock({}));
  assert.deepEqual(run(await readWith(packed), PAIRS).flat(), [1, 1, 1, 0]);
  await assert.rejects(readWith(packed.subarray(0, 30)), /cannot unpack .*: it is damaged/);
});
