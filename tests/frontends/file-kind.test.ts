import assert from 'node:assert/strict';
import { test } from 'node:test';
import { detectFile, isItl } from '../../src/frontends/file-kind.ts';
import { atpg, equiv, prove } from '../../src/index.ts';
import { scratchFile } from '../support/files.ts';
import { COUNTER_BTOR2, SAFE_AAG } from '../support/samples.ts';

const BLIF = '# a comment\n.model m\n.inputs a\n.outputs y\n.names a y\n1 1\n.end\n';
const BENCH = '# a comment\nINPUT(a)\nOUTPUT(y)\ny = NOT(a)\n';

test('the contents decide, and then the extension', () => {
  for (const [name, text, kind] of [
    ['model', SAFE_AAG, 'aiger'],
    ['model.blif', `; a comment\n${COUNTER_BTOR2}`, 'btor2'],
    ['model.bench', BLIF, 'blif'],
    ['model.txt', BENCH, 'bench'],
    ['model.AIG', '', 'aiger'],
    ['model.eblif', '', 'blif'],
    ['cells.lib', 'library (cells) {}', 'liberty'],
    ['model.txt', 'module m; endmodule', 'verilog'],
  ])
    assert.equal(detectFile(scratchFile(name, text)).kind, kind, name);
  assert.deepEqual(['a.ITL', 'a.itl.sv'].map(isItl), [true, false]);
});

test('a file that is named as Verilog is left unread', () => {
  assert.deepEqual(detectFile('missing.sv'), { kind: 'verilog' });
  assert.throws(() => detectFile('missing.aig'), /missing\.aig/);
});

test('each command names a kind that it cannot take', async () => {
  const [zipped, words, netlist] = [
    ['m.aig.gz', ''],
    ['m', COUNTER_BTOR2],
    ['m', BLIF],
  ].map(([name, text]) => scratchFile(name, text));
  for (const run of [() => prove([zipped]), () => equiv(zipped, zipped), () => atpg(zipped)])
    await assert.rejects(run, /the file is compressed/);
  await assert.rejects(prove([netlist]), /is BLIF, which has no properties/);
  await assert.rejects(equiv(words, netlist), /BTOR2 cannot be compared/);
  await assert.rejects(atpg(words), /BTOR2 has no gates of your own/);
});
