/** An asynchronous reset is known by what the body reads, and not by how that is written. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { designOf, expectLabels } from './support.ts';

const designWith = (items: string, event: string, condition: string): string => `module top(input clk, rst, other, d);
  localparam ASYNC = 1; reg q = 1, ticked = 0; ${items}
  always @(posedge clk or ${event}) if (${condition}) q <= 0; else q <= 1;
  always @(posedge clk) ticked <= 1;
  always @* begin ok_reset: assert (!rst || !q); bad_waits_for_the_clock: assert (ticked || q); end
endmodule`;

for (const [items, event, condition] of [
  ['wire clear = rst;', 'posedge rst', 'clear'],
  ['wire rst_n = ~rst;', 'negedge rst_n', 'rst'],
  ["wire chosen = ASYNC ? rst : 1'b0;", 'posedge chosen', 'rst'],
  ['wire [1:0] both = {other, rst};', 'posedge both[0] or posedge both[1]', '|both'],
  ['wire [1:0] both = {rst, other};', 'posedge both[ASYNC]', 'both[1]'],
]) {
  test(`'${event}' is a reset for 'if (${condition})'`, () => expectLabels(designWith(items, event, condition)));
}

test('an event that the body sees only through logic is refused', async () => {
  for (const [event, condition] of [
    ['posedge (rst & other)', 'rst'],
    ['negedge clk', 'copy'],
  ])
    await assert.rejects(designOf(designWith('wire copy = clk & d;', event, condition)), /several clock edges/);
});

test('a procedure may run on two clocks that it does not read', () =>
  expectLabels(`module top(input clk); reg q = 0;
    always @(posedge clk or negedge clk) q <= !q;
    always @* begin hit_set: cover (q && clk); bad_never: assert (!q); end
  endmodule`));

test('an assertion in the branch of a reset sees the value from before it', () =>
  expectLabels(`module top(input clk, rst_n, d); logic q = 0, zero = 0;
    always @(posedge clk or negedge rst_n)
      if (!rst_n) begin bad_idle: assert (!q); hit_busy: cover (q); ok_zero: assert (!zero); q <= 0; zero <= 0; end
      else q <= d;
    ok_reset: assert property (@(posedge clk) !rst_n |-> !q);
  endmodule`));

test('a table with one input takes no edge in the first step', async () => {
  const source = (rows: string): string => `primitive toggle(q, c); output q; reg q; input c; initial q = 0;
      table r : 0 : 1; r : 1 : 0; ${rows} endtable endprimitive
    module top(input clk); wire q; toggle u (q, clk); logic own = 0; always @(posedge clk) own <= !own;
      always @* begin ok_same: assert (q == own); bad_set: assert (!q); end
    endmodule`;
  await expectLabels(source('n : ? : -;'));
  await assert.rejects(designOf(source('f : 0 : 1; f : 1 : 0;')), /neither a latch nor a flip-flop/);
});

test('a warning says where a simulator would clock in something else', async () => {
  const warningsOf = async (items: string): Promise<string> => {
    const source = `module top(input clk, d); logic [1:0] n = 0; logic q = 0; always @(posedge clk) n <= n + 1;
      ${items} always @* assert (!q); endmodule`;
    return (await designOf(source)).warnings.join('\n');
  };
  assert.match(await warningsOf('always @(posedge n[1]) q <= n[0];'), /this clock comes from a flip-flop/);
  assert.equal(await warningsOf('always @(posedge n[1]) q <= d;'), '');
  for (const late of ['wire #1 late = d;', 'wire late; assign #1 late = d;', 'wire late; buf #1 (late, d);']) {
    const pulse = `${late} wire pulse = d & ~late; always @(posedge pulse) q <= 1;`;
    assert.match(await warningsOf(pulse), /depends on 'late', whose delay is ignored/);
    assert.equal(await warningsOf(`${late} always @(posedge clk) q <= late;`), '');
  }
});

test('a warning says where a simulator and synthesis part ways in a clocked procedure', async () => {
  const warningsOf = async (procedure: string): Promise<string> =>
    (
      await designOf(`module top(input clk, rst, set, en, d); reg q; ${procedure} always @* assert (q); endmodule`)
    ).warnings.join();
  const head = 'always @(posedge clk or posedge rst)';
  for (const body of [
    'begin if (rst) q <= 0; if (en) q <= d; end',
    'if (!rst) q <= 0; else q <= d;',
    'if (rst) q <= !q;',
  ])
    assert.match(await warningsOf(`${head} ${body}`), /a value that is not constant/);
  assert.match(await warningsOf('always @(posedge clk) begin q <= #1 d; if (rst) q <= 0; end'), /it would win/);
  for (const procedure of [
    `${head} if (rst) q <= 0; else q <= #1 d;`,
    'always @(posedge clk or posedge rst or posedge set) if (rst) q <= 0; else if (set) q <= 1; else q <= d;',
  ])
    assert.equal(await warningsOf(procedure), '');
});
