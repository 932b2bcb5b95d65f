import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { elaborate } from '../../../src/frontends/systemverilog/elaborate.ts';
import { statementsOf } from '../../../src/formats/sby/script.ts';
import { elaborateNatively } from '../../../src/frontends/sby/native/elaborate.ts';
import { needs } from '../../support/tools.ts';
import { cosimulate } from './cosimulation.ts';
import { INPUTS, randomModule } from './random-module.ts';
import { folderWith } from './support.ts';

const MODULES = Number(process.env.RTL_MODULES ?? 3);
const SEED = Number(process.env.RTL_SEED ?? 1);

const noiseFrom = (state) => () => ((state = Math.imul(state, 1664525) + 1013904223) >>> 16) & 1;

async function compareWithIcarus(rounds, read, options?) {
  for (let round = 0; round < rounds; round++) {
    const [generate] = fc.sample(fc.noBias(fc.gen()), { seed: SEED * 1000 + round, numRuns: 1 });
    const below = (bound) => generate(fc.nat, bound - 1);
    const { source, outputs } = randomModule(below, options);
    const value = (width) =>
      BigInt.asUintN(width, BigInt([0, -1, 1, below(2 ** 30) * 8 + below(8), below(2 ** 30)][below(5)]));
    const stimulus = Array.from({ length: 60 }, () =>
      Object.fromEntries(INPUTS.map(({ name, width }) => [name, value(width)])),
    );
    const path = folderWith({ 'top.v': source, 'src/top.v': source });
    const design = await read(path);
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
}

test('random RTL simulates as it does in Icarus Verilog', needs('icarus'), () =>
  compareWithIcarus(MODULES, (path) => elaborate([path('top.v')], {})),
);

test('so it does when a script reads it in Yosys', needs('icarus'), () =>
  compareWithIcarus(
    Math.ceil(MODULES / 2),
    (path) => {
      const script = [{ text: 'read_verilog top.v; prep -memx -top top', place: { file: 'top.sby' } }];
      return elaborateNatively(statementsOf(script), {
        file: 'top.sby',
        script,
        files: [],
        directory: path(''),
        multiclock: false,
      });
    },
    { writesParts: false },
  ),
);

test('the log of a large memory simulates as the memory does', needs('icarus'), async () => {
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
