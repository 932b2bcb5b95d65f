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
