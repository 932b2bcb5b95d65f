import assert from 'node:assert/strict';
import { test } from 'node:test';
import picocolors from 'picocolors';
import { InputError } from '../../src/model/errors.ts';
import type { Result } from '../../src/model/result/result.ts';
import { formatError } from '../../src/report/errors.ts';
import { formatJson } from '../../src/report/json.ts';
import { formatRow, formatSummary } from '../../src/report/results.ts';
import { finalTable, liveFrame } from '../../src/report/table.ts';

const plain = picocolors.createColors(false);
const result = (name: string, rest: Partial<Result> = {}): Result => ({
  name,
  kind: 'assert',
  status: 'proved',
  vacuous: false,
  seconds: 1,
  checked: true,
  ...rest,
});

test('an error quotes its line and points at the fault', () => {
  const place = { file: 'arbiter.sv', line: 14, column: 9, length: 4, text: '\tassert(grnt == 0);' };
  const error = new InputError("'grnt' is not a signal", { place, hint: "did you mean 'grant'?" });
  const expected = `error: 'grnt' is not a signal
    ┌─ arbiter.sv:14:9
  14│     assert(grnt == 0);
    │            ^^^^ did you mean 'grant'?
`;
  assert.equal(formatError(error, plain), expected);
});

test('a very long line is cut down to the fault', () => {
  const place = { file: 'f', line: 1, column: 5001, text: `${'a'.repeat(5000)}!${'b'.repeat(5000)}` };
  const [, , quoted, marker] = formatError(new InputError('bad', { place }), plain).split('\n');
  assert.ok(quoted.length < 120);
  assert.equal(quoted.indexOf('!'), marker.indexOf('^'));
});

test('an internal error says so, with no stack trace', () => {
  assert.match(formatError(new TypeError('oops'), plain), /^internal error: oops\n[^\n]*\n$/);
});

test('control characters in a name are spelled out', () => {
  const name = 'a\u001b[2J\n\u009b\u202e';
  assert.equal(formatRow(result(name), plain), 'proved      a\\x1b[2J\\x0a\\x9b\\u202e');
  assert.match(formatJson({ name }), /^[ -~\n]*$/);
  assert.deepEqual(JSON.parse(formatJson({ name })), { name });
});

test('vacuity is in the row and in the summary', () => {
  const results = [result('empty', { vacuous: true }), result('open', { vacuityUndecided: true })];
  assert.match(formatRow(results[0], plain), /^VACUOUS +empty/);
  assert.deepEqual(
    formatSummary({ schema: 1, command: 'prove', status: 'pass', results, warnings: [], seconds: 1 }, plain),
    ['note: vacuity was not decided for open', 'PASS: 2 proved (1 VACUOUS); 1.00 s'],
  );
});

test('the live table fits any window, and keeps a failure in sight', () => {
  const rows = Array.from({ length: 500 }, (_, i) => {
    const property = result(`top.a_rather_long_instance_name.lane[${i}].p${i}`, i === 400 ? { status: 'failed' } : {});
    return { property, depth: i, result: i % 2 === 0 ? property : undefined };
  });
  for (const window of [
    { columns: 200, rows: 50 },
    { columns: 30, rows: 8 },
    { columns: 5, rows: 2 },
  ]) {
    const lines = liveFrame(rows, 3, window, plain);
    assert.ok(lines.length <= window.rows && lines.every((line) => line.length < window.columns));
    if (window.rows > 2) assert.match(lines[0], /^FAILED .*p400$/);
  }
});

test('the final table ends with the failures', () => {
  const results = [result('bad', { status: 'failed', depth: 3, loop: 1, trace: 'bad.vcd' }), result('good')];
  assert.deepEqual(finalTable(results, { columns: 80, rows: 24 }, plain), [
    'proved      good',
    'FAILED      bad   cycles 1 to 3 loop for ever',
    '  waveform: bad.vcd',
  ]);
});
