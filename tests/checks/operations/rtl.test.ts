import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { exportSva, InputError, prove } from '../../../src/index.ts';
import '../../frontends/systemverilog/in-process.ts';
import { proveFiles } from '../../frontends/systemverilog/support.ts';
import { example, filesFor, replaced } from '../complete/support.ts';

const RTL = `module top(input clk, rst_n, go, input [1:0] at, output logic [7:4] y);
  logic [3:0] words [1:3];
  logic [3:0] twin;
  for (genvar g = 0; g < 2; g++) begin : lane  hold u (.clk, .rst_n, .d(go)); end
  always_ff @(posedge clk) if (go && at != 0) words[at] <= y;
  always_ff @(posedge clk or negedge rst_n) if (!rst_n) {y, twin} <= '0; else {y, twin} <= {y + 4'd1, twin + 4'd1};
  own: assert property (@(posedge clk) rst_n && go |=> lane[0].u.q || !rst_n);
endmodule
module hold(input clk, rst_n, d); logic q; always_ff @(posedge clk) q <= rst_n && d; endmodule`;

const itlWith = (body) => `module top; input rst_n, go; input [1:0] at; output [7:4] y; constraint no_reset: rst_n;
  reset property init; assume at t: !rst_n; prove at t+1: y == 0; endproperty ${body} endmodule`;

async function proveItl(itl, rtl = RTL, options = {}) {
  const { files, out } = await filesFor(itl, rtl);
  return prove(files, { out, ...options });
}

const statusesOf = ({ results }) =>
  Object.fromEntries(
    results.map(({ name, status, vacuous }) => [name.split('.').at(-1), vacuous ? 'vacuous' : status]),
  );

const PROPERTIES = itlWith(`internal [3:0] words [1:3], twin; internal held = lane[1].u.q;
  property stores; freeze i = at @ t; assume at t: go && at != 0; prove at t+1: words[i] == prev(y) && held; endproperty
  property first_word; assume at t: go; prove at t+1: words[1] == prev(y); endproperty
  property low_bits; prove at t: y[4] == twin[0]; endproperty
  property wraps; prove at t+1: y == prev(y) + 1; endproperty
  property soon; time T = t + 0..3 awaits y[5:4] == 0; prove at T: y[5:4] == 0; endproperty
  property never; assume at t: go && !go; prove at t: 0; endproperty
  assertion small: y < 15;`);

test('an array is named by its words, by its rows, or as one vector whose leftmost word is the highest', async () => {
  const rtl = `module top(input clk, rst_n, go, input [1:0] at, output logic [7:4] y);
    wire [1:0] up [0:1], down [1:0], offset [1:2], grid [2][2];
    logic [1:0] kept [2], rows [2][3:2];
    assign up[0] = at, up[1] = 1, down[0] = at, down[1] = 1, offset[1] = at, offset[2] = 1;
    assign grid[0][0] = 0, grid[0][1] = 1, grid[1][0] = 2, grid[1][1] = at;
    always_ff @(posedge clk or negedge rst_n) if (!rst_n) kept <= '{0, 0}; else kept <= '{at, 3};
    always_ff @(posedge clk) begin y <= 0; rows[go][3] <= at; rows[go][2] <= 1; end
  endmodule`;
  const itl = itlWith(`internal [3:0] up, down, kept; internal [7:0] grid; internal [3:0] rows [2], row = rows[1];
    internal [1:0] words [0:1] = up; internal [1:0] offset [2];
    assertion vectors: up == {at, 2'd1} && down == {2'd1, at} && grid == {6'b000110, at};
    assertion by_word: words[0] == at && words[1] == 1 && offset[0] == at && row == rows[1];
    property stores; assume at t: go; prove at t+1: kept == {prev(at), 2'd3} && rows[1] == {prev(at), 2'd1}; endproperty
    assertion swapped: up == down;`);
  assert.deepEqual(statusesOf(await proveItl(itl, rtl)), {
    vectors: 'proved',
    by_word: 'proved',
    swapped: 'failed',
    init: 'proved',
    stores: 'proved',
  });
});

test('prove takes .itl files beside the assertions of the RTL, and names the invariants that it finds', async () => {
  const report = await proveItl(PROPERTIES);
  assert.deepEqual(statusesOf(report), {
    small: 'failed',
    init: 'proved',
    stores: 'proved',
    first_word: 'failed',
    low_bits: 'proved',
    wraps: 'failed',
    soon: 'proved',
    never: 'vacuous',
    own: 'proved',
  });
  const named = (name) => report.results.find((result) => result.name === `top.${name}`);
  const literalsOf = (text) => /^!\((.*)\)$/.exec(text)[1].split(' && ').sort().join(' ');
  assert.deepEqual(named('low_bits').invariants.map(literalsOf).sort(), ['!twin[0] y[4]', '!y[4] twin[0]']);
  const { message, details, start, depth, trace, reachability } = named('wraps');
  assert.deepEqual(
    [message, reachability, depth - start],
    ['`wraps` breaks `y == prev(y) + 1` at t+1', 'reachable', 1],
  );
  assert.match(details[0], /top.itl:\d+: y=0, y=15 at t$/);
  assert.ok(existsSync(trace));
  assert.deepEqual(Object.keys(statusesOf(await proveItl(PROPERTIES, RTL, { properties: ['so*', 'own'] }))), [
    'soon',
    'own',
  ]);
});

test('a failure whose reachability is not decided is unknown, with the waveform from its first state', async () => {
  const rtl =
    'module top(input clk, rst_n, go, input [1:0] at, output logic [7:4] y); logic [39:0] n; always_ff @(posedge clk) n <= rst_n ? n + 1 : 0; assign y = n[39:36]; endmodule';
  const { results } = await proveItl(itlWith('property low; prove at t: y == 0; endproperty'), rtl, { depth: 20 });
  assert.deepEqual(
    [results[1].status, results[1].reachability, existsSync(results[1].trace)],
    ['unknown', 'undecided', true],
  );
});

test('declarations are checked against the RTL', async () => {
  for (const [itl, message, hint] of [
    [itlWith('internal [3:0] twn;'), /'twn' is not a signal of top/, /did you mean 'twin'/],
    [itlWith('internal [2:0] twin;'), /has 4 bits in the RTL, not 3/],
    [replaced(itlWith(''), '[7:4] y', '[3:0] y'), /is \[7:4\] in the RTL/],
    [itlWith('internal [3:0] words [4];'), /is an array \[1:3\] of 4-bit words/],
    [itlWith('input [3:0] twin;'), /'twin' is not an input of top/],
    [replaced(itlWith(''), 'input [1:0] at', 'output [1:0] at'), /is an input of top, not an output/],
    [itlWith('input clk;'), /is the clock/],
    [itlWith('clock negedge clk;'), /the clock of top is posedge clk/],
    [itlWith('internal [3:0] word = words[1]; cluster c; cut word; endcluster'), /cannot be made an input/],
  ]) {
    await assert.rejects(proveItl(itl), (error) => {
      assert.ok(error instanceof InputError && error.place.file.endsWith('top.itl'), error.stack);
      assert.match(error.message, message);
      if (hint) assert.match(error.hint, hint);
      return true;
    });
  }
});

test('a whole array can be cut', async () => {
  const holds = (name: string): string =>
    `property ${name}; assume at t: !go; prove at t+1: words[1] == prev(words[1]); endproperty`;
  const itl = itlWith(
    `internal [3:0] words [1:3]; ${holds('whole')} cluster c; cut words; ${holds('free')} endcluster`,
  );
  const { whole, free } = statusesOf(await proveItl(itl));
  assert.deepEqual([whole, free], ['proved', 'failed']);
});

/** It goes wrong only after a second reset, and only if the constraints were broken after the first. */
const REMEMBERS = `module top(input clk, rst_n, go, input [1:0] at, output logic [7:4] y = 0); logic seen = 0;
  always_ff @(posedge clk) begin seen <= seen || !rst_n; if (seen && rst_n && go) y <= 1; end endmodule`;

test('an invariant of a signal that is not declared holds whatever its dimensions', async () => {
  const rtl = `module top(input clk, rst_n, go, input [1:0] at, output [7:4] y); logic [1:0][1:0] p;
    always_ff @(posedge clk) p <= rst_n ? {go, p[1][0], at} : 0; assign y = {3'b0, p[1][0] && go}; endmodule`;
  const { results } = await proveItl(itlWith('property low; prove at t: y == 0; endproperty'), rtl);
  assert.deepEqual(results[1].invariants, ["(p & 'h4) != 'h4"]);
});

test('the exported SVA gets the same verdicts', async () => {
  const small = { parameters: { ROW_BITS: '2', COL_BITS: '2', DATA_BITS: '2' } };
  const sdram = replaced(example('sdram/sdram.sv'), 'last_row <= row;', 'last_row <= rw ? row : last_row;');
  for (const [itl, rtl, options] of [
    [PROPERTIES, RTL, {}],
    [itlWith('constraint calm: !go; property stays; prove at t+1: $stable(y); endproperty'), REMEMBERS, {}],
    [example('sdram/sdram.itl'), sdram, small],
  ]) {
    const { files, out } = await filesFor(itl, rtl, options);
    const output = join(dirname(out), 'exported.sv');
    await exportSva([files[1]], { ...options, output });
    const [direct, exported] = [
      await prove(files, { ...options, out }),
      await proveFiles([files[0], output], options),
    ].map((report) =>
      Object.fromEntries(Object.entries(statusesOf(report)).map(([name, status]) => [name.replace(/_$/, ''), status])),
    );
    assert.deepEqual(exported, direct);
    assert.ok(Object.values(direct).includes('failed') && Object.values(direct).includes('proved'));
  }
});

test('the export replaces only a file that it wrote', async () => {
  const { files } = await filesFor(PROPERTIES, RTL);
  await assert.rejects(exportSva([files[1]], { output: files[0] }), /gateproof did not write it/);
  assert.equal(readFileSync(files[0], 'utf8'), RTL);
  const output = `${files[0]}.new`;
  writeFileSync(output, await exportSva([(await filesFor(`\n${PROPERTIES}`, RTL)).files[1]]));
  assert.equal(await exportSva([files[1]], { output }), readFileSync(output, 'utf8'));
});
