import assert from 'node:assert/strict';
import { test } from 'node:test';
import './in-process.ts';
import { expectLabels, proveSource } from './support.ts';

test('sampled-value functions', () =>
  expectLabels(`module top(input clk, a, enable, input [3:0] d, input signed [3:0] s);
    logic [3:0] one = 0, two = 0, gated = 0; logic was = 0, valid = 0;
    always @(posedge clk) begin one <= d; two <= one; was <= a; valid <= 1; if (enable) gated <= d; end
    ok_past: assert property (##2 two == $past(d, 2) && two == $past($past(d)));
    ok_gated: assert property (enable |=> always gated == $past(d, 1, enable));
    ok_own_clock: assert property (valid |-> one == $past(d, , , @(posedge clk)));
    ok_edges: assert property (valid |-> $rose(a) == (a && !was) && $fell(a) == (!a && was) && $rose(s) == $rose(s[0]));
    ok_rose_is_unsigned: assert property ($rose(s) |-> $rose(s) == 1);
    ok_stable: assert property (valid |-> $stable(d) == (d == one) && $changed(d) == (d != one));
    ok_keeps_sign: assert property (s < 0 |=> $past(s) < 0);
    ok_self_determined: assert property (d == 15 |=> $past(d + 4'd1) == 0 && $sampled(one + 4'd1) == 0);
    initial bad_no_past_of_an_input: assert property ($past(d) == 0);
    initial ok_initial_value_is_the_past: assert property ($past(one + 1) == 1 && !$past(valid && a) && $stable(valid));
    initial ok_inputs_come_from_x: assert property ($changed(d) && $rose(a) == a && $fell(a) == !a);
    initial ok_first_step: assert property ($initstate ##1 !$initstate);
    logic never = 1; logic [1:0] part = 2, counted = 1; logic [3:0] words [2] = '{1, 2};
    always @(posedge clk) begin part[0] <= a; words[a] <= d; counted = counted + 1; ok_blocking: assert ($past(counted) != 3 || valid); end
    initial ok_other_initial_values: assert property (!$rose(never) && $past(part) == 2 && $past(words[1]) == 2 && $past(words[was]) == 1);
    wire rose = $rose(a, @(posedge clk));
    ok_outside_assertions: assert property (rose == $rose(a));
  endmodule`));

test('the past of arrays, members and selects', () =>
  expectLabels(`module top(input clk, we, input [1:0] i, input [4:1] d, input struct packed { logic [1:0] a, b; } s);
    logic [3:0] words [4]; logic [3:0] before_now [4];
    always @(posedge clk) begin if (we) words[i] <= d; before_now <= words; end
    ok_member: assert property (s.a == 1 |=> $past(s).a == 1);
    ok_select: assert property (d[2:1] == 2 |=> $past(d)[2:1] == 2);
    ok_array_stable: assert property (!we |=> $stable(words));
    bad_array_stable: assert property (we && i == 3 |=> $stable(words));
    ok_array_past: assert property (##1 before_now == $past(words));
    bad_array_past: assert property (##1 words == $past(words));
  endmodule`));

test('named sequences and properties keep the meaning of their names', () =>
  expectLabels(`package p;
      localparam DELAY = 2;
      let rising(x) = $rose(x);
      sequence late(x, y); x ##DELAY y; endsequence
      property follows(x, y, int n = DELAY); x |-> ##n y; endproperty
    endpackage
    module top import p::late; (input clk, rst, a, input [3:0] v);
      import p::*;
      localparam DELAY = 1;
      logic b = 0, c = 0;
      always @(posedge clk) begin b <= a; c <= b; end
      default clocking tick @(posedge clk); endclocking
      let any(x) = x != 0;
      property delayed; a |=> b; endproperty
      property narrow(logic [1:0] low); low < 4 && low[1] == v[1]; endproperty
      property clocked(event e, sequence s, property q); @e s |=> q; endproperty
      property bounded(x, last); x |-> strong(##[1:last] c); endproperty
      ok_package_parameter: assert property (follows(a, c));
      ok_qualified: assert property (p::follows(.y(b), .x(a), .n(DELAY)));
      ok_triggered: assert property (late(a, 1).triggered == c);
      ok_let: assert property (rising(a) |=> any(b));
      ok_typed: assert property (narrow(v));
      ok_arguments: assert property (clocked(posedge clk, a ##1 a, b and nexttime c));
      ok_dollar: assert property (@tick bounded(a, $));
      bad_expression_argument: assert property (follows(a || b, c));
      ok_case: assert property (case (v) 0, 1: v < 2; 2: a |=> b; default: v > 2; endcase);
      hit_sequence: cover sequence (late(a, c)[*2]);
      if (1) begin : inner
        wire b = 0;
        default disable iff (rst);
        ok_not_captured: assert property (delayed);
        bad_own_name: assert property (a |=> b);
        ok_default_disable: assert property (!rst);
        bad_own_disable: assert property (disable iff (a) !rst);
      end
    endmodule`));

test('local variables are right for overlapping attempts', () =>
  expectLabels(`module top(input clk, valid, stall, input [7:0] d, echo);
    logic [7:0] one, two, held; logic busy = 0;
    always @(posedge clk) begin one <= d; two <= one + 1; if (!busy) held <= d; busy <= busy ? stall : valid; end
    property pipeline(n); logic [7:0] x; (valid, x = d, x += n) |-> ##2 two == x; endproperty
    property holds; logic [7:0] x = d; valid && !busy |=> (held == x) throughout (!stall)[->1]; endproperty
    sequence count(local inout int n); (stall, n++)[*1:$] ##1 !stall; endsequence
    property counts(limit); int n; (valid, n = 0) ##1 count(n) |-> n < limit; endproperty
    property echoed; logic [7:0] x; (valid, x = d) |-> ##3 echo == x; endproperty
    assume property (echoed);
    ok_pipeline: assert property (pipeline(1));
    bad_pipeline: assert property (pipeline(2));
    ok_unbounded_wait: assert property (holds);
    bad_counter: assert property (counts(20));
    ok_assumed_for_every_attempt: assert property (valid[*2] |-> ##2 echo == $past(d, 3) ##1 echo == $past(d, 3));
    hit_overlap: cover property (valid && d == 1 ##1 valid && d == 2 ##4 1);
  endmodule`));

test('assertions in procedures take their clock and condition', async () => {
  const { results } = await expectLabels(`module top(input clk, rst_n, input [1:0] s, input [2:0] d);
    logic [2:0] q = 0, count = 0; logic [1:0] r;
    function automatic logic [1:0] halve(logic [2:0] x); ok_in_function: assert (!x[0]); return x[2:1]; endfunction
    always @(posedge clk) begin : main
      q <= d;
      count = count + 1;
      ok_sees_the_assignment: assert (count == $sampled(count) + 3'd1);
      ok_sees_the_sample: assert property (count == 0 |=> count == 1);
      if (s == 1) ok_condition: assert property (s[0] ##1 q == $past(d)); else if (s == 2) bad_else: assert (s[0]);
      case (s) 3: hit_case: cover property (##1 s == 0); default: miss_case: cover (s == 3); endcase
      for (int i = 0; i < 3; i++) ok_loop: assert property (d[i] |=> q[i] && $past(d[i]));
      if (s > 3) vacuous_never_reached: assert (0);
      if (0) vacuous_dead_branch: assert (0);
      if (!d[0]) r <= halve(d);
    end
    always @(posedge clk or negedge rst_n) if (!rst_n) ok_reset_side: assert (!rst_n); else ok_clocked_side: assert property (rst_n);
    always_comb if (s[0]) ok_deferred: assert #0 (s != 2) $display("fine"); else $error("no");
    initial begin #1 ok_initial: assert (count == 0); bad_one_attempt: assert property (##2 count == 3); end
    initial assume (s == 0);
    initial ok_initial_assumption: assert property (s == 0);
    hit_assumed_only_at_first: cover property (s == 1);
    if (0) begin : absent final assert (0); assert property (@(clk) s); end
  endmodule`);
  const names = results.map(({ name }) => name);
  assert.ok(names.includes('top.main.ok_loop[2]') && names.includes('top.halve.ok_in_function'), names.join());
});

test('checkers', () =>
  expectLabels(`checker eventually_equal(logic [3:0] from, to, sequence start, event clock = $inferred_clock, untyped off = $inferred_disable);
      default clocking @clock; endclocking
      default disable iff (off);
      rand const logic [3:0] value;
      logic seen = 0;
      always_ff @clock seen <= 1;
      ok_moves: assert property (start ##0 from == value |=> to == value && seen && to[0] == value[0]);
      hit_any_value: cover property (value == 11);
    endchecker
    checker never(x, clk); bad_bound: assert property (@(posedge clk) !x); endchecker
    module top(input clk, rst, seen, input [3:0] d);
      logic [3:0] q;
      always @(posedge clk) q <= rst || !seen ? 0 : d;
      default clocking @(posedge clk); endclocking
      default disable iff (rst);
      eventually_equal first(d, q, seen), second(.from(d), .to(q), .start(seen[*2]));
    endmodule
    bind top never bound(.x(q == 3), .*);`));

test('liveness, fairness and long ranges', async () => {
  const { warnings } = await expectLabels(`module top(input clk, go, fair, unfair);
    logic [2:0] a = 0, b = 0; logic [8:0] timer = 0;
    always @(posedge clk) begin a <= a + fair; b <= b + unfair; timer <= timer != 0 ? timer - 1 : go ? 300 : 0; end
    restrict property (s_eventually fair);
    ok_fair: assert property (go |-> s_eventually a == 7);
    loop_unfair: assert property (go |-> strong(##[1:$] b == 7));
    ok_weak_never_fails: assert property (go |-> ##[1:$] b == 7);
    bad_finite_failure: assert property (a < 3 s_until b == 7);
    hit_only_for_ever: cover property (always !unfair);
    miss_against_fairness: cover property (always !fair);
    bad_long: assert property (go && timer == 0 |=> ##[1:200] timer == 0);
    ok_long: assert property (a == 0 |-> ##[1:1000] a < 2);
    vacuous_trigger: assert property (timer == 400 |=> go);
  endmodule`);
  assert.match(warnings.join(), /top\.sv:7: this can never fail/);
});

test('assumptions that watch a wide counter are found consistent', async () => {
  const { warnings } = await expectLabels(`module top(input clk, valid, pause, input [7:0] d);
    logic [63:0] now = 0; wire ready = ^now;
    always @(posedge clk) now <= now + 1;
    assume property (valid && !ready |=> valid && $stable(d));
    assume property (pause |-> s_eventually !pause);
    ok_held: assert property (valid && !ready |=> valid);
  endmodule`);
  assert.deepEqual(warnings, []);
});

test('contradictory assumptions are named', async () => {
  const { status, results } = await proveSource(`module top(input clk, a, b, c);
    first: assume property (@(posedge clk) a |-> ##2 b);
    bystander: assume property (@(posedge clk) c);
    second: assume property (@(posedge clk) s_eventually a);
    third: assume property (@(posedge clk) !b);
    assert property (@(posedge clk) c);
  endmodule`);
  assert.equal(status, 'fail');
  assert.deepEqual([results[0].name, results[0].vacuous], ['top.assert_6', true]);
  assert.deepEqual(
    JSON.stringify(results[1])
      .match(/first|bystander|second\b|third/g)
      .filter((name, i, all) => all.indexOf(name) === i),
    ['first', 'second', 'third'],
  );
});
