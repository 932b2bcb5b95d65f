import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { proveFiles } from './frontends/systemverilog/support.ts';

async function faultsOf(files, options) {
  const paths = files.map((file) => fileURLToPath(new URL(`../examples/${file}`, import.meta.url)));
  const { results } = await proveFiles(paths, options);
  assert.ok(results.every(({ checked, vacuous }) => checked && !vacuous));
  return results.filter(({ status }) => status !== 'proved' && status !== 'covered').map(({ name }) => name);
}

test('the FIFO is proved, and its bug is found', async () => {
  assert.deepEqual(await faultsOf(['fifo/fifo.sv']), []);
  assert.deepEqual(await faultsOf(['fifo/fifo_bug.sv']), ['fifo.behind[2].keeps_order']);
});

test('the arbiter is proved, and its bug is found', async () => {
  const options = { reset: ['!rst_n'] };
  assert.deepEqual(await faultsOf(['arbiter/arbiter.sv', 'arbiter/arbiter_checks.sv'], options), []);
  const starved = await faultsOf(['arbiter/arbiter_bug.sv', 'arbiter/arbiter_checks.sv'], options);
  assert.deepEqual(
    starved,
    [0, 1, 2, 3].map((client) => `arbiter.checks.client[${client}].is_served`),
  );
});
