import assert from 'node:assert/strict';
import { test } from 'node:test';
import { elaborate } from '../../../src/frontends/systemverilog/elaborate.ts';
import type { Cutpoint } from '../../../src/frontends/systemverilog/lowering/cutpoints.ts';
import { failingDepths } from '../../engines/machines.ts';
import { designOf, folderWith } from './support.ts';

/** The first step that fails or reaches each property, by explicit search. */
function depthsOf({ aig, assumptions, properties }) {
  const constraints = assumptions.map(({ always }) => always);
  const depths = failingDepths({ aig, constraints, bads: properties.map(({ target }) => target) });
  return Object.fromEntries(properties.map(({ name }, index) => [name.replace('top.', ''), depths[index] ?? 'never']));
}

const TWO_CLOCKS = `module top(input clk, other);
  reg [1:0] a = 0, b = 0;
  always @(posedge clk) a <= a + 1;
  always @(posedge other) b <= b + 1;
  always @* alike: assert (a == b);
  unclocked: assert property (a != 2);
  always @(posedge clk) immediate: assert (a != 2);
  concurrent: cover property (@(posedge other) b == 1 ##1 b == 2);
  implied: cover property (@(posedge clk) disable iff (0) a == 1 |=> a == 2);
\`ifdef FORMAL
  formal: assert property (0);
\`endif
endmodule`;

test('with single steps, every clock ticks in each, and clocked properties are a step late', async () => {
  const design = await designOf(TWO_CLOCKS, { yosysSteps: 'single' });
  assert.deepEqual(depthsOf(design), { alike: 'never', unclocked: 2, immediate: 3, concurrent: 3, implied: 3 });
  assert.equal(design.timing.model, 'cycle');
  assert.match(design.warnings.join(), /both clocks.*'multiclock on'/);
});

test('with single steps, latches and resets act at once, and assumptions are not late', async () => {
  const design = await designOf(
    `module top(input clk, rst, open, d);
      reg q = 1, held = 0;
      always @(posedge clk or posedge rst) if (rst) q <= 0; else q <= 1;
      always_latch if (open) held = d;
      always @(posedge clk) assume (!(rst && d));
      assumed: assert property (!(rst && d));
      at_once: cover property (!q);
      after_reset: cover property (!q && !rst);
      through: cover property (held);
      stored: cover property (held && !open);
    endmodule`,
    { yosysSteps: 'single' },
  );
  assert.deepEqual(depthsOf(design), { assumed: 'never', at_once: 0, after_reset: 1, through: 0, stored: 1 });
  assert.deepEqual(design.warnings, []);
});

test('with single steps, both edges of a clock are refused', () =>
  assert.rejects(
    designOf('module top(input c); reg a, b; always @(posedge c) a <= b; always @(negedge c) b <= !a; endmodule', {
      yosysSteps: 'single',
    }),
    { name: 'InputError', message: /both edges of 'c'/ },
  ));

test('with multiclock, even one clock is an input that may stop', async () => {
  const design = await designOf(
    `module top(input clk); reg [1:0] a = 0;
      always @(posedge clk) begin a <= a + 1; clocked: assert (a != 1); end
      unclocked: assert property (a != 2);
    endmodule`,
    { yosysSteps: 'multiclock' },
  );
  assert.deepEqual(depthsOf(design), { clocked: 3, unclocked: 3 });
  assert.equal(design.timing.model, 'event');
  assert.deepEqual(design.assumptions, []);
});

test('groups are read in order under their own macros, with files from the base folder', async () => {
  const path = folderWith({
    'sources/first.sv': '`define CARRIED 1\n',
    'sources/part.sv': 'module `NAME (output [1:0] o); assign o = `VALUE; endmodule',
    'sources/top.sv': `module top; wire [1:0] x, y; one a(x); two b(y);
      \`include "words.svh"
      \`ifndef VALUE
      values: assert property (x == \`CARRIED && y == 2 && words[1] == 3);
      \`endif
      endmodule`,
    'base/words.svh': 'reg [1:0] words [0:1]; initial $readmemh("words.hex", words);',
    'base/words.hex': '0 3',
  });
  const groups = [
    { files: [path('sources/part.sv')], defines: { NAME: 'one', VALUE: '1' } },
    { files: [path('sources/part.sv')], defines: { NAME: 'two', VALUE: '2' } },
    { files: [path('sources/top.sv')], defines: { VALUE: undefined } },
  ];
  const design = await elaborate([path('sources/first.sv')], { groups, baseDir: path('base') });
  assert.deepEqual(depthsOf(design), { values: 'never' });
});

test('cutpoints free wires and the outputs of instances', async () => {
  const source = `module leaf(input clk, i, output o, output reg r = 0);
      assign o = i; always @(posedge clk) r <= 0;
      inner: assert property (!r && !i);
    endmodule
    module top(input clk);
      wire zero = 0, a, b, c, d;
      leaf left(clk, zero, a, c), right(clk, zero, b, d);
      source: assert property (!zero);
      first: assert property (!a);
      second: assert property (!b);
    endmodule`;
  const cut = (...cutpoints) => designOf(source, { yosysSteps: 'single', cutpoints });
  const failing = async (...cutpoints) =>
    Object.entries(depthsOf(await cut(...cutpoints))).flatMap(([name, depth]) => (depth === 'never' ? [] : [name]));
  assert.deepEqual(await failing(), []);
  assert.deepEqual(await failing({ module: 'le?f', name: 'r' }), ['left.inner', 'right.inner']);
  assert.deepEqual(await failing({ module: 'leaf', name: 'i' }), ['left.inner', 'right.inner', 'first', 'second']);
  assert.deepEqual(await failing({ name: 'a' }), ['first']);
  assert.deepEqual(await failing({ module: 'top', name: 'ri*' }), ['second']);
  assert.match((await cut({ name: 'right' })).warnings.join(), /'top.right.inner' is left out/);

  const place = { file: 'top.sby', line: 7 };
  await assert.rejects(cut({ module: 'top', name: 'r', place }), { name: 'InputError', place });
});

test('a clock that is cut ticks apart from its source', async () => {
  const source = `module leaf(input clk, output reg r = 0); always @(posedge clk) r <= !r; endmodule
    module top(input clk);
      reg own = 0; wire r; leaf l(clk, r);
      always @(posedge clk) own <= !own;
      always @* in_step: assert (own == r);
      always @* ahead: cover (r && !own);
      always @* behind: cover (own && !r);
    endmodule`;
  const depths = async (...cutpoints: Cutpoint[]): Promise<object> =>
    depthsOf(await designOf(source, { yosysSteps: 'multiclock', cutpoints }));
  assert.deepEqual(await depths(), { in_step: 'never', ahead: 'never', behind: 'never' });
  assert.deepEqual(await depths({ module: 'leaf', name: 'clk' }), { in_step: 1, ahead: 1, behind: 1 });
});
