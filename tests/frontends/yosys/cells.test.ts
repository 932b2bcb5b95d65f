import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { designOf } from '../../../src/frontends/yosys/design.ts';
import { callYosys, NETLIST_FILE } from '../../../src/frontends/yosys/load.ts';
import { Netlist } from '../../../src/frontends/yosys/netlist.ts';
import { OPERATORS } from '../../../src/frontends/yosys/operators.ts';
import type { Design } from '../../../src/model/aig/design.ts';
import { type Bits, formatBits, parseBits } from '../../../src/model/word/bits.ts';
import { type Random, randoms, runs } from '../../model/netlist/support.ts';
import { randomBits, runner } from '../../model/word/support.ts';

const [random] = fc.sample(randoms, { seed: 1, numRuns: 1 });

async function read(file: string, text: string, script: string): Promise<{ design: Design; log: string }> {
  const files = { [file]: text, 'run.ys': `${script}\nwrite_json ${NETLIST_FILE}\n` };
  const { netlist, log } = await callYosys(['-s', 'run.ys'], files);
  assert.ok(netlist, log.slice(-500));
  return { design: designOf(new Netlist(netlist, 'top', () => undefined), { multiclock: false }), log };
}

/** A run in which what is open is random. Each call is a step, from the digits of inputs to those of all ports. */
function runOf({ aig, ports = [] }: Design): (inputs: Record<string, string>) => Record<string, string> {
  const step = runner(aig, random);
  return (inputs) => {
    const given = ports.filter(({ name }) => name in inputs);
    const values = step(
      given.map(({ bits }) => bits),
      given.map(({ name }) => parseBits(inputs[name])),
      ports.map(({ bits }) => bits),
    );
    return Object.fromEntries(ports.map(({ name }, at) => [name, values[at]]));
  };
}

interface Shape {
  readonly parameters: Record<string, number>;
  readonly widths: Record<string, number>;
}

function shapeOf(type: string, { below }: Random): Shape {
  const [a, b, y, signed] = [1 + below(5), 1 + below(4), 1 + below(6), below(2)];
  const s = 1 + below(2);
  const unary = { A_SIGNED: signed, A_WIDTH: a, Y_WIDTH: y };
  if (type === '$_AND_') return { parameters: {}, widths: { A: 1, B: 1, Y: 1 } };
  if (type.startsWith('$_')) return { parameters: {}, widths: { A: 1, Y: 1 } };
  if (type === '$buf') return { parameters: { WIDTH: y }, widths: { A: y, Y: y } };
  if (type === '$mux' || type === '$bwmux')
    return { parameters: { WIDTH: y }, widths: { A: y, B: y, S: type === '$mux' ? 1 : y, Y: y } };
  if (type === '$pmux') return { parameters: { WIDTH: y, S_WIDTH: s }, widths: { A: y, B: y * s, S: s, Y: y } };
  if (type === '$bmux') return { parameters: { WIDTH: y, S_WIDTH: s }, widths: { A: y << s, S: s, Y: y } };
  if (type === '$demux') return { parameters: { WIDTH: y, S_WIDTH: s }, widths: { A: y, S: s, Y: y << s } };
  if (/pos|not|neg|reduce/.test(type)) return { parameters: unary, widths: { A: a, Y: y } };
  const B_SIGNED = /sh[lr]/.test(type) ? 0 : /shift/.test(type) ? below(2) : signed;
  return {
    parameters: { ...unary, ...(type === '$shiftx' && { A_SIGNED: 0 }), B_SIGNED, B_WIDTH: b },
    widths: { A: a, B: b, Y: y },
  };
}

test("each operator has the value that Yosys's `eval` gives it, and is open where that is x", async () => {
  // Yosys cannot evaluate an `$equiv`.
  const types = OPERATORS.filter((type) => type !== '$equiv');
  const cells = Array.from({ length: runs(8).numRuns }, () => types)
    .flat()
    .map((type) => ({ type, ...shapeOf(type, random) }));
  const ports = cells.flatMap(({ widths }, at) =>
    Object.entries(widths).map(([port, width]) => ({ name: `${port}${at}`, width })),
  );
  const text = [
    'module \\top',
    ...ports.map(
      ({ name, width }, at) => `wire width ${width} ${name[0] === 'Y' ? 'output' : 'input'} ${at + 1} \\${name}`,
    ),
    ...cells.flatMap(({ type, parameters, widths }, at) => [
      `cell ${type} $${at}`,
      ...Object.entries(parameters).map(([name, value]) => `parameter \\${name} ${value}`),
      ...Object.keys(widths).map((port) => `connect \\${port} \\${port}${at}`),
      'end',
    ]),
    'end\n',
  ].join('\n');
  const valueFor = ({ name, width }: (typeof ports)[number]): Bits =>
    name[0] === 'S' && cells[Number(name.slice(1))].type === '$pmux'
      ? { width, ones: BigInt(random.below(width + 1)), unknown: 0n }
      : randomBits(random, width);
  const rows = Array.from({ length: 12 }, () =>
    Object.fromEntries(
      ports.filter(({ name }) => name[0] !== 'Y').map((port) => [port.name, formatBits(valueFor(port))]),
    ),
  );
  const evaluations = rows.map((row) => {
    const settings = Object.entries(row).map(([name, digits]) => `-set ${name} ${digits.length}'b${digits}`);
    return `eval ${settings.join(' ')} ${cells.map((_, at) => `-show Y${at}`).join(' ')}`;
  });
  const { design, log } = await read('top.il', text, ['read_rtlil top.il', ...evaluations].join('\n'));
  const results = [...log.matchAll(/Eval result: \\Y(\d+) = (\d+)'([01x]+)\.$/gm)];
  assert.equal(results.length, rows.length * cells.length);
  const step = runOf(design);
  const samples = rows.map((row) => Array.from({ length: 32 }, () => step(row)));
  results.forEach(([, at, width, digits], index) => {
    const row = Math.floor(index / cells.length);
    const seen = samples[row].map((sample) => sample[`Y${at}`]);
    const found = Array.from(seen[0], (digit, bit) => (seen.every((each) => each[bit] === digit) ? digit : 'x'));
    const operands = ['A', 'B', 'S'].map((port) => rows[row][port + at]);
    assert.equal(
      found.join(''),
      digits.padStart(Number(width), 'x'),
      JSON.stringify({ ...cells[Number(at)], operands }),
    );
  });
});

const PREPARE = 'read_verilog -sv top.v; proc; tribuf; opt_clean; memory_collect; formalff -clk2ff; memory_unpack';

/** The values that `port` can have in the last of `steps`. */
function outcomes(design: Design, port: string, ...steps: Record<string, string>[]): string[] {
  const last = (): string => steps.map(runOf(design))[steps.length - 1][port];
  return [...new Set(Array.from({ length: 100 }, last))].sort();
}

test('a bus is any value while nothing drives it or its drivers disagree', async () => {
  const source = `module top(input [1:0] on, d, output y);
    assign y = on[0] ? d[0] : 1'bz;
    assign y = on[1] ? d[1] : 1'bz;
  endmodule`;
  const { design } = await read('top.v', source, PREPARE);
  assert.deepEqual(outcomes(design, 'y', { on: '10', d: '10' }), ['1']);
  assert.deepEqual(outcomes(design, 'y', { on: '11', d: '00' }), ['0']);
  assert.deepEqual(outcomes(design, 'y', { on: '11', d: '10' }), ['0', '1']);
  assert.deepEqual(outcomes(design, 'y', { on: '00', d: '11' }), ['0', '1']);
});

test('a memory keeps its offset and first values, and only writes of different procedures race', async () => {
  const source = `module top(input clk, input [2:0] we, input [2:0] a, output [1:0] y, output reg q);
    always @(posedge clk) q <= a[0];
    reg [1:0] words [2:5];
    initial begin words[2] = 2; words[3][0] = 1; end
    assign y = words[a];
    always @(posedge clk) begin if (we[0]) words[a] <= 0; if (we[1]) words[a] <= 1; end
    always @(posedge clk) if (we[2]) words[a] <= 2;
  endmodule`;
  const { design } = await read('top.v', source, PREPARE);
  assert.deepEqual(design.timing, {
    model: 'cycle',
    clock: 'clk',
    edge: 'posedge',
    clocks: [{ scope: ['top'], name: 'clk', rising: true }],
    uninitialised: [],
  });
  assert.deepEqual(
    design.signals.flatMap(({ name, role }) => (role === 'memory' ? name : [])),
    [2, 3, 4, 5].map((at) => `words[${at}]`),
  );
  assert.deepEqual(outcomes(design, 'y', { a: '010' }), ['10']);
  assert.deepEqual(outcomes(design, 'y', { a: '011' }), ['01', '11']);
  assert.deepEqual(outcomes(design, 'y', { a: '001', we: '010' }, { a: '001' }), ['00', '01', '10', '11']);
  assert.deepEqual(outcomes(design, 'y', { a: '101', we: '011' }, { a: '101' }), ['01']);
  assert.deepEqual(outcomes(design, 'y', { a: '101', we: '110' }, { a: '101' }), ['01', '10']);
});

test('a net with two drivers, and a loop, are refused by name', async () => {
  const refusal = (body: string) =>
    read('top.v', `module top(input [1:0] a, output y); wire w; ${body} endmodule`, PREPARE);
  await assert.rejects(refusal('assign w = &a, w = ^a, y = !w;'), /'top.w' has more than one driver/);
  await assert.rejects(refusal('assign w = a[0] ^ w, y = w & a[1];'), /a combinational loop runs through 'top.w'/);
});
