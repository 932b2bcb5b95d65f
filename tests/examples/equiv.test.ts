import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { equiv } from '../../src/index.ts';
import { scratchFolder } from '../support/files.ts';

const example = (name: string) => fileURLToPath(new URL(`../../examples/equiv/${name}`, import.meta.url));
process.env.GATEPROOF_CACHE = scratchFolder();

const compareWith = (netlist: string) =>
  equiv(example('counter.sv'), example(netlist), { liberty: [example('cells.lib')], out: scratchFolder() });

test('the counter equals its netlist, cycle by cycle', async () => {
  assert.partialDeepStrictEqual(await compareWith('counter_netlist.v'), { status: 'pass', timing: { model: 'cycle' } });
});

test('the faulty clock gate is found', async () => {
  const { results } = await compareWith('counter_bug.v');
  assert.equal(results.find(({ name }) => name === 'count')?.status, 'failed');
});
