import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { elaborate } from '../../src/frontends/systemverilog/elaborate.ts';
import { complete } from '../../src/index.ts';
import { folderWith } from '../frontends/systemverilog/support.ts';

const [RTL, ITL] = ['sv', 'itl'].map((ending) =>
  readFileSync(new URL(`../../examples/handshake/handshake.${ending}`, import.meta.url), 'utf8'),
);

async function check(rtl, itl) {
  const path = folderWith({ 'handshake.sv': rtl, 'handshake.itl': itl });
  await elaborate([path('handshake.sv')], {});
  return complete([path('handshake.sv'), path('handshake.itl')], { out: path('out'), timeout: 120 });
}

const failuresOf = ({ results }) => results.filter(({ status }) => status !== 'proved');

test('the handshake is complete', async () => {
  const { status, results, claim } = await check(RTL, ITL);
  assert.equal(status, 'pass');
  assert.ok(results.every(({ vacuous }) => !vacuous));
  assert.deepEqual(claim.determined, ['ready', 'sum']);
  assert.deepEqual(
    claim.constraints.map(({ name }) => name),
    ['no_reset'],
  );
});

test('a sender that lets its data change is found', async () => {
  const report = await check(RTL.replace('if (ready) data <= word', 'if (valid) data <= word'), ITL);
  assert.deepEqual(
    failuresOf(report).map(({ name, status }) => `${name} ${status}`),
    ['handshake.u_sender.holds_request failed', 'handshake.u_sender.transfer failed'],
  );
});

for (const [guarantee, assumption] of [
  [/assertion holds_request.*/, 'request_is_held'],
  [/assertion acks_promptly.*/, 'ack_is_prompt'],
  ['require data if req;', 'given data if req'],
]) {
  test(`the blocks do not compose if nothing guarantees ${assumption}`, async () => {
    const failures = failuresOf(await check(RTL, ITL.replace(guarantee, '')));
    const isTheCause = ({ kind, status, message }) =>
      kind === 'composition' && status === 'failed' && message.includes(assumption);
    assert.ok(failures.some(isTheCause), JSON.stringify(failures));
  });
}

test('each block needs what it assumes of the other', async () => {
  const report = await check(RTL, ITL.replace(/constraint (request_is_held|ack_is_prompt).*/g, ''));
  const failed = report.results.filter(({ status }) => status === 'failed').map(({ name }) => name);
  assert.ok(failed.includes('handshake.u_sender.transfer'));
  assert.ok(failed.includes('handshake.u_accumulator.add_at_once'));
});
