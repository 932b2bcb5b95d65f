import assert from 'node:assert/strict';
import { test } from 'node:test';
import { withOverridesKept } from '../../../src/frontends/sby/native/overrides.ts';
import { sby } from '../../../src/index.ts';
import { folderWith } from '../systemverilog/support.ts';

test('the last non-blocking assignment of a branch wins', async () => {
  const source = `module t(input clk, s, e, input [3:0] d, output reg [7:0] q, output reg [3:0] r, output reg a, b, output reg [1:0] u, w);
    integer i;
    reg seen = 0;
    always @(posedge clk) begin
      seen <= e;
      if (e) begin
        if (s) q <= -1; // The sign.
        q[3:0] <= d;
        case (s) 1: r <= 0; endcase
        r <= s ? d : ~d;
        if (s) begin : inner a <= 0; end : inner
        {a, b} <= d[1:0];
        if (s) u <= 0;
        for (i = 0; i < 2; i = i + 1) u[i] <= d[i];
        for (i = 0; i < 2; i = i + 1) begin w <= d[1:0]; if (s && i == 0) w <= 0; end
      end
    end
    always @(posedge clk) if (seen) begin
      assert (q[3:0] == $past(d) && (!$past(s) || &q[7:4]));
      assert (r == $past(s ? d : ~d) && {a, b} == $past(d[1:0]));
      assert (u == $past(d[1:0]) && w == u);
    end
  endmodule`;
  const script =
    '[options]\nmode prove\n[script]\nread -noverific\nread -formal t.sv\nprep -top t\n[engines]\nsmtbmc\n[files]\nt.sv\n';
  const at = folderWith({ 't.sv': source, 't.sby': script });
  const { tasks } = await sby(at('t.sby'), { jobs: 1 });
  assert.deepEqual(
    tasks.map(({ status }) => status),
    ['PASS'],
  );
});

test('a comparison, and an assignment that is a whole branch, are left alone', () => {
  for (const rest of [
    'for (q = 0; q <= 3; q++) x = 1;',
    'if (c) q <= 1; else q <= 2;',
    'case (1) a: x = 1; q <= 2: x = 0; default: q <= 1; endcase',
    'if (c)\n`ifdef A\nx = 1;\n`else\nq <= 2;\n`endif',
    '// q <= 1;\n$display("; q <= 1;");',
    'assert (q <= 1); x = q <= 1;',
  ]) {
    const source = `always begin q <= 0; ${rest} end`;
    assert.equal(withOverridesKept(source), source);
  }
});
