/** Corners of IEEE 1800 in which slang's tree, taken as it is printed, would mislead. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { designOf, expectLabels } from './support.ts';

const warningsOf = async (source: string): Promise<string> => (await designOf(source)).warnings.join('\n');

test("a parameter without a type gets one bit from '1", () =>
  expectLabels(`module sub #(parameter P = 4'd0) (output [7:0] o); assign o = P; endmodule
    module top; parameter ONE = '1; parameter signed MINUS = '1; parameter [7:0] ALL = '1; wire [7:0] o;
      sub #(.P('1)) u (o);
      always_comb ok_widths: assert ($bits(ONE) == 1 && $bits(MINUS) == 1 && o == 1 && ALL == 255);
    endmodule`));

test('the sign of a packed array of signed elements is refused where it would count', async () => {
  const source = (use: string): string => `module top(input [5:0] a);
    typedef logic signed [2:0] sample_t; sample_t [1:0] pair; assign pair = a;
    wire [7:0] wide = ${use};
    always_comb begin ok_extended: assert (wide[7] == a[5]); bad_free: assert (wide[7]); end
  endmodule`;
  await expectLabels(source('pair[1]'));
  await expectLabels(source('$signed(pair)'));
  for (const use of ['pair', 'pair >>> 1', "{8{pair < 6'sd0}}"])
    await assert.rejects(designOf(source(use)), /sign of a packed array/);
});

test('a default may be a pattern with a default, and a replication may fill a structure', () =>
  expectLabels(`module top;
    typedef struct { int a; byte b; } pair_t;
    logic [3:0] words [2][3] = '{default: '{default: 4'd5}};
    logic [3:0] bits [2] = '{default: '{default: 1'b1}};
    pair_t pair = '{2{300}};
    always_comb ok_values: assert (words[1][2] == 5 && bits[0] == 15 && pair.a == 300 && pair.b == 44);
  endmodule`));

test('the delayed signals of a timing check are the signals themselves', () =>
  expectLabels(`module top(input clk, d); wire late_clk, late_d;
    specify $setuphold(posedge clk, d, 0, 0, , , , late_clk, late_d); endspecify
    always_comb ok_same: assert (late_clk == clk && late_d == d);
  endmodule`));

test('a ref port is the variable outside', async () => {
  const source = (actual: string): string => `module sub(input clk, ref int n); always @(posedge clk) n <= 7; endmodule
    module top(input clk); int n = 0, list [2]; sub u (clk, ${actual});
      ok_written: assert property (@(posedge clk) ##1 n == 7);
      bad_kept: assert property (@(posedge clk) n == 0);
    endmodule`;
  await expectLabels(source('n'));
  await assert.rejects(designOf(source('list[0]')), /'ref' port is supported only for a whole variable/);
});

test('a variable that two procedures assign keeps the last value, or either of two at once', async () => {
  const source = (keyword: string): string => `module top(input clk, set, clear); reg [1:0] r = 0; integer i;
    ${keyword} @(posedge clk) if (set) for (i = 0; i < 2; i++) r[i] <= 1;
    ${keyword} @(posedge clk) if (clear) for (i = 0; i < 2; i++) r[i] <= 0;
    default clocking @(posedge clk); endclocking
    ok_set: assert property (set && !clear |=> r == 3);
    ok_clear: assert property (clear && !set |=> r == 0);
    ok_kept: assert property (!clear && !set |=> $stable(r));
    bad_set_wins: assert property (set && clear |=> r != 0);
    bad_clear_wins: assert property (set && clear |=> r != 3);
  endmodule`;
  await expectLabels(source('always'));
  const warnings = await warningsOf(source('always'));
  assert.match(warnings, /several procedures assign 'r'/);
  assert.doesNotMatch(warnings, /'i'/);
  await assert.rejects(designOf(source('always_ff')), /more than one driver/);
});

test('an event list that lacks a signal is named in a warning', async () => {
  const source = (list: string): string => `module top(input a, b); reg y; always @(${list}) y = a & b;
    always_comb assert (y <= b); endmodule`;
  assert.match(await warningsOf(source('a')), /event list lacks 'b'/);
  assert.equal(await warningsOf(source('a or b')), '');
  const wide = (
    procedure: string,
  ): string => `module top(input [1:0] a); reg y; function f(input x); f = x ^ a[1]; endfunction
    wire low = a[0]; ${procedure} always_comb assert (y); endmodule`;
  assert.match(await warningsOf(wide('always @(a[0]) y = ^a;')), /lacks part of 'a'/);
  assert.match(await warningsOf(wide('always @* y = f(low);')), /lacks 'a'/);
  for (const procedure of ['always @(a[0] or a[1]) y = ^a;', 'always @* y = f(a[0]);', 'always_comb y = f(low);'])
    assert.equal(await warningsOf(wide(procedure)), '');
  assert.match(await warningsOf('module top(input a, b); always @(a) assume (b); endmodule'), /lacks 'b'/);
});

test('$finish ends an initial procedure, and constants can be formatted', () =>
  expectLabels(`module top; reg [3:0] n; reg [39:0] name;
    initial begin n = 1; $sformat(name, "m%0d_%h", 7, 8'h2a); $finish; n = 2; end
    always_comb ok_first: assert (n == 1 && name == "m7_2a");
  endmodule`));

test('an initial procedure cannot read what follows from a value that it changes again', () =>
  assert.rejects(
    designOf(`module top; logic i, o; always @* o = i;
      initial begin i = 1'bz; #0 assert (o === 1'bz); i = 0; end endmodule`),
    /changes what 'o' depends on/,
  ));

test('an explicit import hides an outer name only from where it stands', () =>
  expectLabels(`package p; localparam N = 1; endpackage
    module top; localparam N = 2;
      if (1) begin : inner localparam BEFORE = N; import p::N; localparam AFTER = N; end
      always_comb ok_order: assert (inner.BEFORE == 2 && inner.AFTER == 1);
    endmodule`));

test('no property may depend on what an action block assigns', () =>
  assert.rejects(
    designOf(`module top(input clk, a); int errors = 0;
      assert property (@(posedge clk) errors == 0);
      cover property (@(posedge clk) a) errors++;
    endmodule`),
    /assignment in an action block/,
  ));

test('.ended is .triggered', () =>
  expectLabels(`module top(input clk, a, b); sequence both; @(posedge clk) a ##1 b; endsequence
    ok_same: assert property (@(posedge clk) ##1 both.ended == ($past(a) && b));
  endmodule`));

test('a select of a signed vector is unsigned, also where its type has a name', () =>
  expectLabels(`module top #(parameter type P = logic signed [3:0]) (input [3:0] a);
    typedef logic signed [3:0] sample_t; typedef logic signed [1:0][1:0] rows_t; typedef sample_t [0:0] list_t;
    localparam sample_t MINUS = -1; localparam int TOP = MINUS[3];
    sample_t s; rows_t rows; list_t list; P p;
    assign s = a, rows = a, list = a, p = a;
    wire [7:0] part = s[3:2], indexed = s[2+:2], single = s[3], row = rows[1], given = p[3:2], element = list[0];
    always_comb begin
      ok_unsigned: assert (TOP == 1 && {part, indexed, row, given} == {4{6'd0, a[3:2]}} && single == a[3]);
      ok_named_element: assert (element[7] == a[3]);
    end
  endmodule`));

test('one unsigned item makes all comparisons of a case unsigned', () =>
  expectLabels(`module top(input signed [1:0] s); logic mixed, plain;
    always_comb case (s) -4'sd1: mixed = 1; 4'd7: mixed = 0; default: mixed = 0; endcase
    always_comb case (s) -4'sd1: plain = 1; 4'sd7: plain = 0; default: plain = 0; endcase
    always_comb ok_signs: assert (!mixed && plain == (s == -2'sd1));
  endmodule`));

test('an inside of mixed signs is refused where tools disagree', async () => {
  const source = (members: string): string => `module top(input signed [7:0] a);
    always_comb ok_members: assert ((a inside {${members}}) == (a >= 1 && a <= 3)); endmodule`;
  await expectLabels(source("[1:2], 8'd3"));
  for (const members of ["-1, 8'd3", "[-4:2], 8'd3"]) await assert.rejects(designOf(source(members)), /tools disagree/);
});

test('a combinational procedure that reads a bit before it assigns it is named in a warning', async () => {
  const source = (body: string): string => `module top(input a); logic [1:0] x; always_comb begin ${body} end
    always_comb assert (x[1] == a); endmodule`;
  assert.match(await warningsOf(source('x[1] = x[0]; x[0] = a;')), /reads 'x' before it assigns it/);
  assert.equal(await warningsOf(source('x[0] = a; x[1] = x[0];')), '');
});

test('`ifdef takes an expression', () =>
  expectLabels(`\`define A
    module top;
      \`ifdef (B || A && !(B || !A)) localparam P = 1; \`else localparam P = 0; \`endif
      \`ifdef (A && B) localparam Q = 1; \`elsif (A || B && B) localparam Q = 2; \`endif
      always_comb ok_chosen: assert (P == 1 && Q == 2);
    endmodule`));

test('$rtoi of a negative real is right in a range, a generate condition and a parameter', () =>
  expectLabels(`module top(input a); logic [$rtoi(-2.7) + 5:0] x; localparam int C = $rtoi(-99.5);
    always_comb ok_values: assert ($bits(x) == 4 && C == -99);
    if ($rtoi(-2.7) < 0) begin : g localparam TAKEN = 1; end else begin : g localparam TAKEN = 0; end
    always_comb ok_branch: assert (g.TAKEN);
  endmodule`));

test('a constant call that static variables put in doubt is refused outside parameters too', async () => {
  const source = (body: string, use: string): string => `module top(input [1:0] a);
    function int inner(input int n); ${body} endfunction
    function automatic int outer(input int n); return inner(n); endfunction
    ${use} wire [31:0] result = (inner(a));
  endmodule`;
  const doubtful = ['int r = 1; return r + n;', 'repeat (n) begin : b int k; k++; inner = k; end'];
  for (const body of doubtful) {
    for (const use of ['wire [outer(3):0] w;', 'if (inner(3) == 3) begin end'])
      await assert.rejects(designOf(source(body, use)), /constant call is in doubt/);
    await designOf(source(body, ''));
  }
  await designOf(source('int r = 0; r = r + n; return r;', 'wire [outer(3):0] w;'));
});

test('a value of a two-state type is never x, wherever it is read from', () =>
  expectLabels(`module top(input clk, a, input [3:0] d, input bit in);
    struct packed { bit v; logic [2:0] q; } s;
    struct { bit v; logic q; } u[2];
    bit b; bit [3:0] few[3], many[1 << 17];
    always @(posedge clk) if (a) begin s <= d; b <= d[0]; few[d] <= d; many[d] <= d; u[0].v <= a; u[1].v <= a; end
    initial begin u[0].q = 0; u[1].q = 1; end
    wire [3:0] flat = {>>{u}};
    default clocking @(posedge clk); endclocking
    ok_member: assert property (!$isunknown(s.v));
    bad_neighbour: assert property (!$isunknown(s.q));
    bad_whole: assert property (!$isunknown(s[3]));
    ok_unpacked: assert property (!$isunknown(flat));
    ok_memory: assert property (!$isunknown(many[3]));
    ok_outside: assert property (!$isunknown(few[d]));
    bad_any_value: assert property (d < 3 || few[d] == 0);
    ok_past: assert property (!$isunknown($past(b)));
    initial ok_first_tick: assert property (!$past(in) && !$fell(in) && $stable(in) == !in);
  endmodule`));

test('a two-state member of a structure can be an asynchronous reset', () =>
  expectLabels(`module top(input clk, input struct packed { bit rst_n; logic d; } in); logic q;
    always @(posedge clk or negedge in.rst_n) if (!in.rst_n) q <= 0; else q <= in.d;
    ok_reset: assert property (@(posedge clk) !in.rst_n |-> !q);
    bad_free: assert property (@(posedge clk) !q);
  endmodule`));

test('the wildcards of a constant table survive a variable index', () =>
  expectLabels(`module top(input a, input [3:0] d);
    localparam logic [3:0] T[2] = '{4'b1???, 4'b0???};
    localparam logic [7:0] P = {4'b0???, 4'b1???};
    logic hit;
    always_comb casez (d) T[a]: hit = 1; default: hit = 0; endcase
    always_comb begin
      ok_element: assert ((d ==? T[a]) == (d[3] != a));
      ok_window: assert ((d inside {P[a * 4 +: 4]}) == (d[3] != a));
      ok_case: assert (hit == (d[3] != a));
    end
  endmodule`));

test('an output with an initialiser may be left out of a list of connections', () =>
  expectLabels(`module ff(input clk, d, output logic q = 1); always @(posedge clk) q <= d; endmodule
    module top(input clk, d); ff u (clk, d, );
      initial ok_first: assert property (@(posedge clk) u.q);
      bad_later: assert property (@(posedge clk) u.q);
    endmodule`));

test('an x is neither of the two values that $countbits counts together', () =>
  expectLabels(`module top(input clk, input [3:0] d); logic [3:0] r;
    always @(posedge clk) r <= r;
    always_comb begin
      ok_unknown: assert ($countbits(r, '0, '1) == 0 && $countbits(r, 'x) == 4 && $countbits(r, '1, 'x) == 4);
      ok_known: assert ($countbits(d, '0, '1) == 4);
      ok_ones: assert ($countbits(r, '1) == $countones(r));
    end
  endmodule`));
