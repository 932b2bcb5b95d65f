import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { elaborate } from '../../src/frontends/systemverilog/elaborate.ts';
import { complete } from '../../src/index.ts';
import { folderWith } from '../frontends/systemverilog/support.ts';

const [RTL, ITL] = ['sv', 'itl'].map((ending) =>
  readFileSync(new URL(`../../examples/uart/uart.${ending}`, import.meta.url), 'utf8'),
);

async function check(rtl, itl, parameters) {
  const path = folderWith({ 'uart.sv': rtl, 'uart.itl': itl });
  await elaborate([path('uart.sv')], { parameters });
  return complete([path('uart.sv'), path('uart.itl')], { parameters, out: path('out'), timeout: 120 });
}

const failuresOf = ({ results }) => results.filter(({ status }) => status !== 'proved');

for (const CLOCKS_PER_BIT of ['4', '5']) {
  test(`the UART is complete with ${CLOCKS_PER_BIT} clocks a bit`, async () => {
    const { status, results, claim } = await check(RTL, ITL, { CLOCKS_PER_BIT });
    assert.equal(status, 'pass');
    assert.ok(results.every(({ vacuous }) => !vacuous));
    assert.deepEqual(claim.determined, ['tx', 'tx_ready', 'rx_valid', 'rx_error', 'rx_data if rx_valid']);
    assert.deepEqual(claim.ignored, []);
  });
}

test('a receiver that accepts a false start bit is found', async () => {
  const report = await check(RTL.replace('rx ? IDLE : DATA', 'DATA'), ITL);
  assert.deepEqual(
    failuresOf(report).map(({ name, status }) => `${name} ${status}`),
    ['uart.receiver.false_start failed'],
  );
});

test('properties that say nothing of the stop bit have a gap', async () => {
  const report = await check(RTL, ITL.replace('send_bit(t + 9*BIT, 1);', ''));
  assert.equal(report.status, 'fail');
  assert.ok(failuresOf(report).every(({ kind }) => kind === 'determination'));
});
