import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { completeSource, example, faultsOf, messagesOf, replaced } from '../checks/complete/support.ts';

const RTL = example('sdram/sdram.sv');
const ITL = example('sdram/sdram.itl');
const SMALL = { parameters: { ROW_BITS: '2', COL_BITS: '2', DATA_BITS: '2' } };
const ACCESSES = ['read_open', 'write_open', 'read_hit', 'write_hit', 'read_miss', 'write_miss'];

const gap = (name) => completeSource(example(`sdram/gaps/${name}.itl`), undefined, SMALL);
const spuriousIn = ({ results }) =>
  results.filter(({ reachability }) => reachability === 'unreachable').map(({ name }) => name.split('.')[1]);

test('the SDRAM interface is proved and complete, under the constraints that the claim lists', async () => {
  const report = await completeSource(ITL, RTL);
  assert.equal(report.status, 'pass');
  assert.ok(report.results.every(({ checked, vacuous, reachability }) => checked && !vacuous && !reachability));
  const count = (kind) => report.results.filter((result) => result.kind === kind).length;
  assert.deepEqual(['operation', 'reset', 'case-split', 'successor'].map(count), [9, 2, 9, 39]);
  const { constraints, reset, isAboutRtl, warmUp } = report.claim;
  assert.deepEqual(
    [constraints.map(({ name }) => name), reset, isAboutRtl, warmUp],
    [['no_reset', 'request_held'], ['rst in cycle -1'], true, 0],
  );
});

test('without write_hit, the case split fails after every operation that leaves a row open', async () => {
  const report = await gap('missing_operation');
  const left = ACCESSES.filter((name) => name !== 'write_hit');
  assert.deepEqual(faultsOf(report).sort(), left.map((name) => `case-split ${name} -> *`).sort());
  assert.ok(
    messagesOf(report).includes('after `read_hit`, no operation covers request=1, rw=0, hit=1'),
    messagesOf(report).join('\n'),
  );
  const { trace, otherTrace } = report.results.find(({ status }) => status === 'failed');
  assert.match(readFileSync(trace, 'utf8'), /\$var wire 1 \S+ request \$end/);
  assert.equal(otherTrace, undefined);
});

test('a commitment that read_miss omits fails determination on all six edges into it', async () => {
  const withoutCommand = replaced(
    replaced(
      example('sdram/gaps/open_output.itl'),
      'at t+3: cmd == ACT && !ready;',
      'at t+3: sd_addr == row && !ready;',
    ),
    'at t+4: cmd == NOP && !ready;',
    'at t+4: !ready;',
  );
  for (const [report, message] of [
    [await completeSource(withoutCommand, undefined, SMALL), '`read_miss` leaves `cmd` open at t+3'],
    [await gap('open_output'), '`read_miss` leaves `sd_addr` open at t+3'],
    [await gap('open_register'), '`read_miss` leaves `last_row` open at t+9'],
  ]) {
    assert.deepEqual(faultsOf(report).sort(), ACCESSES.map((name) => `determination ${name} -> read_miss`).sort());
    assert.deepEqual(messagesOf(report), [message]);
    const { trace, otherTrace } = report.results.find(({ status }) => status === 'failed');
    assert.notEqual(readFileSync(trace, 'utf8'), readFileSync(otherTrace, 'utf8'));
  }
});

test('if read_miss leaves last_row undetermined, the successor test fails on its edges to the hits and misses', async () => {
  const report = await gap('hidden_choice');
  const successors = faultsOf(report).filter((fault) => fault.startsWith('successor'));
  assert.deepEqual(
    successors,
    ACCESSES.slice(2).map((name) => `successor read_miss -> ${name}`),
  );
  assert.match(messagesOf(report)[0], /^after `read_miss`, whether `read_hit` starts depends on `last_row`,/);
});

test('if read_miss assumes that the request is held, the case split fails', async () => {
  assert.deepEqual(
    faultsOf(await gap('narrow_trigger')).sort(),
    ACCESSES.map((name) => `case-split ${name} -> *`).sort(),
  );
});

test('if the states omit !ready, the six accesses fail from unreachable states only, and the invariants are named', async () => {
  const itl = replaced(replaced(ITL, 'S_IDLE && !ready', 'S_IDLE'), 'S_OPEN && !ready', 'S_OPEN');
  const report = await completeSource(itl, RTL, SMALL);
  assert.deepEqual(spuriousIn(report), ACCESSES);
  const operations = report.results.filter(({ kind }) => kind === 'operation');
  assert.ok(operations.every(({ status }) => status === 'proved'));
  assert.ok(
    operations.some(({ invariants }) => invariants?.some((text) => /\bready\b/.test(text) && /\bstate\b/.test(text))),
  );
});

test('RTL that holds ready in IDLE passes, and without !ready in IDLE three operations need an invariant', async () => {
  const rtl = replaced(
    RTL,
    "    ready <= 1'b0;\n    sd_wdata",
    "    if (state != S_IDLE) ready <= 1'b0;\n    sd_wdata",
  );
  const whole = await completeSource(ITL, rtl, SMALL);
  assert.deepEqual([whole.status, spuriousIn(whole)], ['pass', []]);
  const weak = await completeSource(
    replaced(replaced(ITL, 'S_IDLE && !ready', 'S_IDLE'), 'at t+1: IDLE && cmd', 'at t+1: IDLE && !ready && cmd'),
    rtl,
    SMALL,
  );
  assert.deepEqual([weak.status, spuriousIn(weak)], ['pass', ['wait', 'read_open', 'write_open']]);
});

test('a bug in the RTL is a failure that is reachable from reset', async () => {
  const report = await completeSource(ITL, replaced(RTL, 'last_row <= row;', 'last_row <= row | 1;'), SMALL);
  assert.deepEqual(
    faultsOf(report),
    ['read_open', 'write_open', 'read_miss', 'write_miss'].map((name) => `operation ${name}`),
  );
  assert.ok(report.results.every(({ status, reachability }) => status === 'proved' || reachability === 'reachable'));
});
