import assert from 'node:assert/strict';
import { test } from 'node:test';
import './in-process.ts';
import { designOf, expectLabels } from './support.ts';

const depthOf = ({ results }, label) => results.find(({ name }) => name.endsWith(label)).depth;

test('free values take the width of their context, and each copy chooses for itself', () =>
  expectLabels(`module source #(W = 4) (output [W-1:0] fixed); assign fixed = $anyconst; endmodule
    module sink(input [5:0] value); always @* hit_port: cover (value == 37); endmodule
    module top(input clk, pick);
      reg valid = 0; always @(posedge clk) valid <= 1;
      wire [39:0] wide = $anyconst, moving = $anyseq;
      wire [7:0] low = {$anyconst(3)}, extended = $anyseq(2), chosen = pick ? $anyseq : 8'd0, called = $anyseq();
      reg [3:0] declared = $anyconst, zero = 0, loaded = 0;
      (* anyconst *) reg [3:0] marked; (* anyseq *) wire [3:0] marked_moving;
      rand reg [3:0] random; (* keep *) rand const reg [3:0] first, second; const rand reg third;
      rand const reg [3:0] words [0:1];
      wire [3:0] left, right, lanes [0:1];
      source a(left), b(right); sink s($anyseq);
      for (genvar i = 0; i < 2; i++) assign lanes[i] = $anyconst;
      reg [3:0] looped; integer k;
      always @* for (k = 0; k < 4; k = k + 1) looped[k] = $anyseq;
      always @(posedge clk) loaded <= $anyseq;
      always @(posedge clk) if (valid) begin
        ok_constant: assert ($stable({wide, low, declared, marked, first, second, third, left, lanes[1], words[1]}));
        bad_moving: assert ($stable(moving[39]));
        bad_marked: assert ($stable(marked_moving));
        bad_random: assert ($stable(random));
        bad_loaded: assert (loaded != 11);
      end
      always @* begin
        hit_wide: cover (wide == 40'ha5_0000_0001 && moving == 40'h5a_0000_0002 && called == 77);
        ok_sized: assert (low < 8 && zero == 0);
        hit_sized: cover (low == 5 && declared == 9 && first == 3 && second == 4 && words[0] != words[1]);
        ok_signed: assert (extended < 2 || extended > 253);
        hit_branch: cover (chosen == 130);
        ok_other_branch: assert (pick || chosen == 0);
        bad_instances: assert (left == right);
        bad_lanes: assert (lanes[0] == lanes[1]);
        hit_loop: cover (looped == 6);
      end
    endmodule`));

test('initial, restricted and unclocked properties', async () => {
  const report = await expectLabels(`module top(input clk, rst, go, stall, input [3:0] d, held);
    reg [3:0] count, seen; reg done = 0;
    initial assume (rst);
    initial restrict (d == 3);
    restrict property (rst == $initstate);
    always @* restrict (d != 7);
    always @(posedge clk) begin restrict (d != 8); assume ($stable(held)); end
    always @(posedge clk) count <= rst ? 0 : count + 1;
    always @(posedge clk) if (!stall) done <= 1;
    initial ok_first: assert (d == 3);
    initial bad_first: assert (count == 0);
    bad_later: assert property (d == 3);
    ok_restricted: assert property (d != 7 && d != 8);
    hit_held: cover property (held == 5 && count == 2 && !rst);
    always @* if (!$initstate) ok_in_procedure: assert property (!rst);
    always @(posedge clk) begin
      seen = count; seen = seen + 1;
      ok_blocking: assert (seen == 4'(count + 1));
      if (!rst) bad_before_the_edge: assert (count != 2);
      if (!rst) ok_held: assert (held == $past(held));
    end
    assume property (s_eventually !stall);
    ok_live: assert property (s_eventually done);
    always @(posedge clk) if (go) ok_live_in_procedure: assert (eventually done);
    always @* if (done) loop_live: assert property (s_eventually go);
  endmodule`);
  assert.equal(depthOf(report, 'bad_before_the_edge'), 3);
  assert.equal(depthOf(report, 'bad_later'), 1);
});

test('the global clock ticks in every step', async () => {
  const report = await expectLabels(`module top(input [3:0] d);
    (* gclk *) wire tick;
    reg [3:0] a = 0, b = 0, last = 0;
    always @($global_clock) begin a <= a + 1; last <= d; end
    always @(posedge tick) b <= b + 1;
    ok_alike: assert property (a == b);
    always @($global_clock) begin
      if (!$initstate) ok_past: assert (last == $past(d));
      if ($initstate) bad_first_past: assert ($past(a) == 0);
      if ($initstate) hit_first_stable: cover ($stable(d));
      bad_third: assert (a != 3);
    end
    ok_concurrent: assert property (@($global_clock) a == 1 |=> b == 2);
  endmodule`);
  assert.equal(report.timing.model, 'free');
  assert.equal(depthOf(report, 'bad_third'), 3);
});

test('beside the global clock, real clocks are ordinary signals', async () => {
  const report = await expectLabels(`module top(input clk, input [1:0] d);
    (* gclk *) reg tick;
    reg made = 0; reg [1:0] count = 0, halves = 0, q, was, words [0:3]; reg [2:0] steps = 0;
    always @(posedge tick) begin made <= !made; steps <= steps + 1; words[d] <= d; was <= d; end
    always @(posedge clk) begin count <= count + 1; q <= d; end
    always @(posedge made) halves <= halves + 1;
    always @(posedge tick) if (!$initstate) begin
      ok_only_on_edges: assert ($changed(count) == $rose(clk));
      if ($rose(clk)) ok_before_the_edge: assert (q == $past(d));
      ok_memory: assert (words[was] == was);
      bad_every_step: assert ($changed(count));
    end
    ok_made: assert property (halves == 2'((steps + 1) >> 1));
    bad_between_edges: assert property (!clk);
    loop_clock_may_stop: assert property (s_eventually count == 3);
  endmodule`);
  assert.equal(report.timing.model, 'event');
  assert.equal(depthOf(report, 'bad_between_edges'), 0);
});

test('a declared global clocking is the global clock', async () => {
  const report = await expectLabels(`module top(input clk, d);
    global clocking @(posedge clk); endclocking
    reg q; always @($global_clock) q <= d;
    ok_same_clock: assert property (@(posedge clk) d |=> q);
  endmodule`);
  assert.equal(report.timing.model, 'cycle');
});

test('shared loop counters, repeated drivers and both kinds of assignment are read where they are harmless', () =>
  expectLabels(`module top(input clk, rst, go, input [1:0] d);
    integer k; reg [1:0] a = 0, b = 0, count = 0, plain = 0;
    always @(posedge clk) if (go) for (k = 0; k < 2; k = k + 1) a[k] <= d[k];
    always @(posedge clk) if (go) for (k = 0; k < 2; k = k + 1) b[1 - k] <= d[k];
    ok_loops: assert property (a == {b[0], b[1]});
    hit_loops: cover property (a == 1);
    wire twice; assign twice = go; assign twice = go;
    ok_twice: assert property (twice == go);
    always @(posedge clk) if (rst) count = 0; else count <= count + 1;
    always @(posedge clk) plain <= rst ? 0 : plain + 1;
    ok_mixed: assert property (count == plain);
  endmodule`));

test('a free value is chosen once where it is written, and may be a first value', () =>
  expectLabels(`module top(input clk);
    reg [3:0] first; initial first = $anyconst;
    always @(posedge clk) first <= first;
    wire one = $onehot($anyseq(4));
    wire [31:0] count = $countbits($anyseq(4), 1'b0, 1'b1);
    hit_one: cover property (one ##1 !one);
    ok_each_bit_counts_once: assert property (count == 4);
    hit_first: cover property ($initstate && first == 9);
    bad_first: assert property (first != 6);
    ok_first_stays: assert property (##1 $stable(first));
  endmodule`));

test('= acts at once and <= at the end, where one variable gets both', () =>
  expectLabels(`module top(input clk, a, b);
    reg x, y, looped, between;
    always @(posedge clk) begin x = a; y <= x; x <= b; end
    always @(posedge clk) begin
      for (int i = 0; i < 2; i++) if (i) looped = a; else looped <= b;
      between <= looped;
    end
    ok_read_between: assert property (##1 y == $past(a) && x == $past(b));
    ok_later_wins: assert property (##1 looped == $past(b) && between == $past(a));
    bad_last_written_wins: assert property (##1 looped == $past(a));
  endmodule`));

test('a variable that two procedures assign at one edge takes either value', () =>
  expectLabels(`module top(input clk, a, b);
    integer k;
    always @(posedge clk) if (a) k = 1;
    always @(posedge clk) if (b) k = 2;
    ok_one_writer: assert property ((a && !b |=> k == 1) and (b && !a |=> k == 2));
    ok_no_writer: assert property (!a && !b |=> $stable(k));
    bad_first_wins: assert property (a && b |=> k == 1);
    bad_last_wins: assert property (a && b |=> k == 2);
  endmodule`));

for (const [what, text, message] of [
  ['$allconst', 'wire [3:0] x = $allconst;\nassert property (x != 3);', /\$allconst is not supported/],
  ['$allseq', 'always @* assume (d != $allseq(4));', /\$allseq is not supported/],
  ['a free index with no width', 'wire x = d[($anyseq)];', /nothing here gives \$anyseq a width/],
  ['a free part with no width', 'wire [7:0] x = {d, ~$anyconst};', /nothing here gives \$anyconst a width/],
  ['a rand variable with a value', 'rand reg x = 0;\nassert property (x);', /'rand' variable with a value/],
]) {
  test(`${what} is refused at its place`, () =>
    assert.rejects(designOf(`module top(input [3:0] d);\n${text}\nendmodule`), (error) => {
      assert.match(error.message, message);
      assert.equal(error.place.line, 2);
      return true;
    }));
}
