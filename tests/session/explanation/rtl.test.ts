import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import picocolors from 'picocolors';
import { complete, equiv, sby } from '../../../src/index.ts';
import { formatDetails } from '../../../src/report/results.ts';
import { designOf, folderWith, proveFiles } from '../../frontends/systemverilog/support.ts';
import { needs } from '../../support/tools.ts';

const example = (name) => fileURLToPath(new URL(`../../../examples/${name}`, import.meta.url));

/** What Icarus Verilog prints for a bench. */
function simulate(bench, sources, ...flags) {
  const path = folderWith({});
  execFileSync('iverilog', ['-g2012', ...flags, '-o', path('replay'), bench, ...sources], { stdio: 'pipe' });
  return execFileSync('vvp', ['-n', path('replay')], { encoding: 'utf8' });
}

/** Every trace replays with no difference, and GTKWave reads its waveform. */
function replayAll({ results }, sources, otherSources?) {
  const shown = results.filter(({ testbench }) => testbench);
  assert.ok(shown.some(({ status }) => status === 'failed'));
  for (const { testbench, otherTestbench, trace } of shown) {
    assert.match(simulate(testbench, sources), /^gateproof: replayed cycles 0 to \d+, with 0 differences\n/, testbench);
    if (otherSources) assert.match(simulate(otherTestbench, otherSources), /with 0 differences/);
    execFileSync('vcd2fst', [trace, `${trace}.fst`], { stdio: 'pipe' });
    assert.ok(statSync(`${trace}.fst`).size > 0);
  }
}

const DESIGN = `typedef enum logic [2:0] {IDLE, BUSY = 1 << 2, DONE} state_t;
module store(input clk, input [3:0] d, output reg [3:0] q);
  reg [3:0] words [1:2];
  always @(posedge clk) begin words[1] <= d; q <= words[2]; end
endmodule
module top #(parameter KEY = 1) (input clk, rst_n, go, input [3:0] code, input [7:0] noise, output [3:0] q, output reg [7:0] echo);
  state_t state;
  (* anyseq *) wire luck;
  for (genvar i = 0; i < 1; i++) begin : lane store u(clk, code, q); end
  always @(posedge clk) echo <= noise;
  always @(posedge clk or negedge rst_n)
    if (!rst_n) state <= IDLE;
    else if (state == IDLE && go) state <= BUSY;
    else if (state == BUSY && code == KEY && q == 9 && luck) state <= DONE;
\`ifdef FORMAL
  reg [1:0] age = 0;
  always @(posedge clk) age <= age + (age < 3);
  stays: assert property (@(posedge clk) go && age == 2 |-> ##2 state != DONE);
\`endif
endmodule`;

test(
  'a failure shows its line, its attempt, the inputs that force it and names for an enumeration',
  needs('icarus', 'gtkwave'),
  async () => {
    const file = folderWith({ 'top.sv': DESIGN })('top.sv');
    const report = await proveFiles([file], { reset: ['!rst_n'], parameters: { KEY: '5' }, testbench: true });
    const [result] = report.results;
    const { line, start, end, signals } = result.explanation;
    const row = (wanted) => signals.find(({ name }) => name === wanted);
    assert.deepEqual(
      [line.slice(0, 13), start, end, row('state').values.at(-1), row('noise')],
      ['stays: assert', 2, 4, 'DONE', undefined],
    );
    assert.deepEqual(
      [row('code').values, row('code').forcing.length, row('go').forcing.includes(2)],
      [[...'55555'], 1, true],
    );
    assert.match(
      formatDetails(result, picocolors.createColors(false)).join('\n'),
      /│ stays[^]*state +IDLE[^]*5\*[^]*start +FAIL/,
    );
    replayAll(report, [file]);
    const changed = folderWith({ 'top.sv': DESIGN.replace('code == KEY', 'code != KEY') })('top.sv');
    assert.match(simulate(result.testbench, [changed]), /state is 4, and 5 in the trace/);
  },
);

test('the marks are on inputs alone, cover a loop, and name the inputs that have no row', async () => {
  const names = [...'abcefghij'];
  const source = `module top(input clk, go, ack, input [3:0] d, output [3:0] o);
    reg [3:0] ${names.map((name) => `${name} = 0`)};
    always @(posedge clk) if (go) begin ${names.map((name, at) => `${name} <= d + ${at};`).join(' ')} end
    assign o = {d[1:0], a[1:0]};
    wide: assert property (@(posedge clk) !(${names.map((name, at) => `${name} == ${at + 1}`).join(' && ')}));
    passed_on: assert property (@(posedge clk) o != 9);
    endless: assert property (@(posedge clk) s_eventually ack);
  endmodule`;
  const { results } = await proveFiles([folderWith({ 'top.sv': source })('top.sv')]);
  const [wide, passedOn, endless] = results;
  const marked = ({ explanation }) => explanation.signals.filter(({ forcing }) => forcing.length > 0);
  assert.deepEqual([...marked(wide).map(({ name }) => name), ...wide.explanation.alsoForcing].sort(), ['d', 'go']);
  assert.match(formatDetails(wide, picocolors.createColors(false)).join('\n'), /also forced by (d|go)/);
  assert.deepEqual(
    marked(passedOn)
      .map(({ name }) => name)
      .sort(),
    ['d', 'go'],
  );
  for (let cycle = endless.loop; cycle <= endless.depth; cycle++) assert.ok(marked(endless)[0].forcing.includes(cycle));
});

test(
  'odd names, vectors that are partly stored or undriven, and derived clocks replay',
  needs('icarus', 'gtkwave'),
  async () => {
    const designs = [
      `reg [3:0] \\r.x , part; wire [3:0] open; assign open[1:0] = dut[1:0];
     always @(posedge clk) begin \\r.x <= \\r.x + open; part[1:0] <= part[1:0] + dut; end
     always @* part[3:2] = dut[1:0];
     assign o = \\r.x ^ part;
     \`ifdef FORMAL always @(posedge clk) assert (!(o == 9 && open[3] && $past(part[0]) && \\r.x [1])); \`endif`,
      `reg half; reg [3:0] r, s; always @(posedge clk) begin half <= !half; r <= dut; end
     always @(posedge half) s <= r;
     assign o = s;
     \`ifdef FORMAL always @* assert (!(half && s == 3 && r == 5)); \`endif`,
    ];
    for (const body of designs) {
      const file = folderWith({
        'top.sv': `module top(input clk, input [3:0] dut, output [3:0] o);\n${body}\nendmodule`,
      })('top.sv');
      replayAll(await proveFiles([file], { testbench: true }), [file]);
    }
  },
);

test('a design with two clocks replays edge by edge', needs('icarus', 'gtkwave'), async () => {
  const source = `module top(input a, b, d, output reg x, y);
    always @(posedge a) x <= d;
    always @(negedge b) y <= x;
    \`ifdef FORMAL initial assume (!x && !y); always @* assert (x || !y); \`endif
  endmodule`;
  const file = folderWith({ 'top.sv': source })('top.sv');
  replayAll(await proveFiles([file], { testbench: true }), [file]);
});

test('the counterexamples of the examples replay', needs('icarus', 'gtkwave'), async () => {
  const testbench = true;
  replayAll(await proveFiles([example('fifo/fifo_bug.sv')], { testbench }), [example('fifo/fifo_bug.sv')]);
  const arbiter = ['arbiter/arbiter_bug.sv', 'arbiter/arbiter_checks.sv'].map(example);
  replayAll(await proveFiles(arbiter, { testbench, reset: ['!rst_n'] }), arbiter.slice(0, 1));

  const broken = (name, from, to) =>
    folderWith({ 'bug.sv': readFileSync(example(name), 'utf8').replace(from, to) })('bug.sv');
  const out = folderWith({})('out');
  const timer = broken('tutorial/timer.sv', "count == 2'd1", "count == 2'd2");
  replayAll(await complete([timer, example('tutorial/step6.itl')], { testbench, out }), [timer]);
  const [gold, gate] = [example('equiv/counter.sv'), broken('equiv/counter.sv', /\+/, '-')];
  const different = await equiv(gold, gate, { testbench, out });
  replayAll(different, [gold], [gate]);
  assert.deepEqual(
    different.results
      .find(({ explanation }) => explanation)
      .explanation.signals.slice(0, 2)
      .map(({ run }) => run),
    ['gold', 'gate'],
  );
});

test('a bench sets the elements of arrays that are no memories', needs('icarus', 'gtkwave'), async () => {
  const file = folderWith({
    'top.sv': `module top(input clk, go, input [1:0] d, output [7:0] y);
      wire [1:0] floating [2];
      reg [1:0] grid [2][2], partly [2], unwritten [2];
      always @(posedge clk) begin grid[go][d[0]] <= d; partly[go][0] <= d[1]; unwritten[0] <= d; end
      assign floating[0] = d, y = {floating[1], grid[1][0], partly[1], unwritten[1]};
\`ifdef FORMAL
      assert property (@(posedge clk) ##1 y != 8'b10011110);
\`endif
    endmodule`,
  })('top.sv');
  replayAll(await proveFiles([file], { testbench: true }), [file]);
});

test('a task of a SymbiYosys project has a bench too', needs('icarus', 'gtkwave'), async () => {
  const path = folderWith({
    'p.sby': '[options]\nmode bmc\n[script]\nread -formal m.v\nchparam -set S "bc" m\nprep -top m\n[files]\nm.v',
    'm.v': `module inner(input clk, d, output reg [2:0] q); always @(posedge clk) q <= {q, d}; endmodule
      module m #(parameter S = "a") (input clk, d, output [2:0] out); inner u(clk, d ^ (S == "bc"), out);
      \`ifdef FORMAL
      reg began = 0; always @(posedge clk) begin began <= 1; if (began) assert (out != 5); end \`endif endmodule`,
  });
  const report = await sby(path('p.sby'));
  replayAll(report, [path('m.v')]);
  const { start, end } = report.results[0].explanation;
  assert.deepEqual([start, end], [1, 2]);
});

test('the names of an enumeration are found through packages, typedefs and parameters', async () => {
  const { signals } =
    await designOf(`package p; localparam N = 6; typedef enum logic [2:0] {A = 3'b010, B, C = N, D} e; endpackage
    module top(input clk, input p::e port, input p::e [1:0] many, input plain);
      import p::*;
      typedef e other;
      other copy, spare;
      enum {X, Y} own;
      always @(posedge clk) begin copy <= port; spare <= many[0]; own <= Y; end
    endmodule`);
  const named = { 2: 'A', 3: 'B', 6: 'C', 7: 'D' };
  assert.deepEqual(Object.fromEntries(signals.flatMap(({ name, labels }) => (labels ? [[name, labels]] : []))), {
    ...{ port: named, copy: named, spare: named },
    own: { 0: 'X', 1: 'Y' },
  });
});
