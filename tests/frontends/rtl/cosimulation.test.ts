import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { elaborate } from '../../../src/frontends/rtl/elaborate.ts';
import { cosimulate } from './cosimulation.ts';
import { folderWith } from './support.ts';

const MODULES = Number(process.env.RTL_MODULES ?? 3);
const SEED = Number(process.env.RTL_SEED ?? 1);
const WIDTHS = [1, 2, 3, 5, 8, 13, 33];
const INPUTS = WIDTHS.flatMap((width) => [
  { name: `u${width}`, width, sign: '' },
  { name: `s${width}`, width, sign: 'signed' },
]);

/**
 * A module of many small pieces, each with an output of its own. It avoids what Icarus 11 gets wrong or is optimistic
 * about: `x` in a condition, negative exponents, and memories with negative bounds.
 */
function randomModule(below) {
  const pick = (...options) => options[below(options.length)];
  const input = () => pick(...INPUTS).name;
  const small = () => pick('u1', 'u2', 'u3', 's2', 's3', 'u5');
  const literal = () => {
    const width = pick(1, 2, 3, 5, 8);
    return `${width}'${pick('', 's')}d${pick(0, 1, 2 ** width - 1, 2 ** (width - 1), below(2 ** width))}`;
  };
  const expression = (depth) => {
    const part = () => expression(depth - 1);
    if (depth === 0) return pick(input(), input(), input(), literal());
    return pick(
      () => `(${part()} ${pick('+', '-', '*', '&', '|', '^', '~^')} ${part()})`,
      () => `(${part()} ${pick('<', '<=', '>', '>=', '==', '!=', '===', '!==', '&&', '||')} ${part()})`,
      () =>
        `({${literal()}, ${small()}} ${pick('<', '<=', '>', '>=')} ${pick(literal(), `{${literal()}, ${small()}}`)})`,
      () => `($signed({${literal()}, ${small()}}) ${pick('<', '<=', '>', '>=')} $signed({${literal()}, ${small()}}))`,
      () => `(${part()} ${pick('<<', '>>', '<<<', '>>>')} ${pick(small(), small(), literal(), input())})`,
      () => `(${pick('-', '~', '!', '&', '|', '^', '~&', '~|', '~^')}${part()})`,
      () => `(${part()} ? ${part()} : ${part()})`,
      () => pick(`{${part()}, ${part()}}`, `{2{${part()}}}`, `$signed(${part()})`, `$unsigned(${part()})`),
    )();
  };
  const any = () => expression(below(3));
  const range = (length, low = pick(0, 0, 1, 3, -2)) => {
    return pick(`[${low + length - 1}:${low}]`, `[${low}:${low + length - 1}]`);
  };
  const select = () => pick(`[${small()}]`, `[${small()} +: 2]`, `[${small()} -: 3]`);
  const pieces = [
    (y) => `assign ${y} = ${expression(3)};`,
    (y) => `assign ${y} = ${expression(2)};`,
    (y) => `assign ${y} = ${any()} ${pick('/', '%')} ${any()};`,
    (y) => `assign ${y} = ${pick('u3', 's3', 'u2', "3'd2", "-3'sd1")} ** ${pick('u2', 'u3', "2'd3")};`,
    (y) => `wire ${range(pick(5, 8))} ${y}_v = u8; assign ${y} = ${y}_v${select()};`,
    (y) => `reg ${range(7)} ${y}_r = 0; always @(posedge clk) ${y}_r${select()} <= ${any()}; assign ${y} = ${y}_r;`,
    (y) => `reg [4:0] ${y}_m ${range(pick(3, 4, 6), pick(0, 1, 3))};
      always @(posedge clk) begin
        if (${any()}) ${y}_m[${small()}] <= ${any()};
        if (u1) ${y}_m[${small()}]${pick('', '[2:1]')} <= ${any()};
      end
      assign ${y} = ${y}_m[${small()}];`,
    (y) => `reg [7:0] ${y}_r;
      always @* ${pick('case', 'casez', 'casex')} (${pick('u3', 's3', 'u2')})
        ${Array.from({ length: 3 }, () => `3'b${[0, 1, 2].map(() => pick(0, 1, 0, 1, '?', 'x')).join('')}: ${y}_r = ${any()};`).join(' ')}
        default: ${y}_r = ${input()};
      endcase
      assign ${y} = ${y}_r;`,
    (y) => `reg signed [5:0] ${y}_r ${pick('', "= 6'd9")};
      always @(posedge clk or ${pick('posedge u1) if (u1)', 'negedge s1) if (!s1)')} ${y}_r <= ${literal()};
        else if (${any()}) ${y}_r <= ${y}_r + ${any()};
      assign ${y} = ${y}_r;`,
    (y) => `reg [7:0] ${y}_t, ${y}_r = 0; integer ${y}_i;
      always @(posedge clk) begin
        ${y}_t = ${any()};
        for (${y}_i = 0; ${y}_i < 3; ${y}_i = ${y}_i + 1) if (u5[${y}_i]) ${y}_t = ${y}_t + ${y}_r; else ${y}_t[${y}_i] = ${any()};
        ${y}_r <= ${y}_t;
      end
      assign ${y} = ${y}_r;`,
  ];
  const outputs = Array.from({ length: 100 }, (_, index) => {
    const name = `y${index}`;
    return { name, text: `wire [${pick(...WIDTHS, 13, 13) - 1}:0] ${name}; ${pick(...pieces)(name)}` };
  });
  const ports = INPUTS.map(({ name, width, sign }) => `input ${sign} [${width - 1}:0] ${name}`);
  return {
    outputs,
    source: `module top(input clk, ${ports});\n${outputs.map(({ text }) => text).join('\n')}\nendmodule\n`,
  };
}

const noiseFrom = (state) => () => ((state = Math.imul(state, 1664525) + 1013904223) >>> 16) & 1;

test('random RTL simulates as it does in Icarus Verilog', async () => {
  for (let round = 0; round < MODULES; round++) {
    const [generate] = fc.sample(fc.noBias(fc.gen()), { seed: SEED * 1000 + round, numRuns: 1 });
    const below = (bound) => generate(fc.nat, bound - 1);
    const { source, outputs } = randomModule(below);
    const value = (width) =>
      BigInt.asUintN(width, BigInt([0, -1, 1, below(2 ** 30) * 8 + below(8), below(2 ** 30)][below(5)]));
    const stimulus = Array.from({ length: 60 }, () =>
      Object.fromEntries(INPUTS.map(({ name, width }) => [name, value(width)])),
    );
    const path = folderWith({ 'top.v': source });
    const design = await elaborate([path('top.v')], {});
    const randomBit = noiseFrom(round + 1);
    const watched = outputs.map(({ name }) => name);
    const { differences, compared } = cosimulate({
      design,
      files: ['top.v'],
      clock: 'clk',
      stimulus,
      watched,
      folder: path(''),
      randomBit,
    });
    const wrong = outputs.flatMap(({ name, text }) => {
      const first = differences.find(({ signal }) => signal === name);
      return first ? [`${text}\n  ${JSON.stringify(first)}`] : [];
    });
    assert.equal(wrong.join('\n'), '');
    assert.ok(compared > 30_000, 'Icarus knew too few of the values');
  }
});

test('the log of a large memory simulates as the memory does', async () => {
  const source = `module top(input clk, input [1:0] bytes, input we, input [14:0] a, b, c, input [15:0] d);
    reg [15:0] words [3:20002];
    initial begin words[3] = 16'h1234; words[5][7:0] = 8'h56; words[20002] = 7; end
    wire [15:0] x = words[b], y = words[c], chained = words[3 + x[1:0]];
    always @(posedge clk) begin
      if (bytes[0]) words[a][7:0] <= d[7:0];
      if (bytes[1]) words[a][15:8] <= d[15:8];
      if (we) words[b] <= ~d;
    end
  endmodule`;
  const path = folderWith({ 'top.v': source });
  const design = await elaborate([path('top.v')], { depth: 24 });
  assert.ok(design.aig.next.length < 10_000);
  const address = fc.constantFrom(2n, 3n, 4n, 5n, 6n, 16_387n, 20_002n, 20_003n);
  const below = (bound) => fc.bigInt(0n, bound - 1n);
  const row = fc.record({ bytes: below(4n), we: below(2n), a: address, b: address, c: address, d: below(65_536n) });
  for (const stimulus of fc.sample(fc.noBias(fc.array(row, { minLength: 25, maxLength: 25 })), {
    seed: SEED,
    numRuns: 10,
  })) {
    const run = { design, files: ['top.v'], clock: 'clk', stimulus, watched: ['x', 'y', 'chained'], folder: path('') };
    const { differences, compared } = cosimulate({ ...run, randomBit: noiseFrom(SEED) });
    assert.deepEqual(differences, []);
    assert.ok(compared > 300);
  }
});
