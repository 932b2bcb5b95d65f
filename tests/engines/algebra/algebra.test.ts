import assert from 'node:assert/strict';
import { test } from 'node:test';
import { algebra } from '../../../src/engines/algebra/algebra.ts';
import { AigBuilder } from '../../../src/model/aig/aig-builder.ts';
import { FALSE, not } from '../../../src/model/aig/aig.ts';
import * as words from '../../../src/model/word/gates.ts';
import { WordSimulator } from '../../../src/solvers/simulator/word-simulator.ts';
import { randomSource } from '../../frontends/itl/support.ts';
import { proveSource } from '../../frontends/systemverilog/support.ts';
import { seeds, solve } from '../harness.ts';
import { randomMultiplier } from './multipliers.ts';

const inputs = (g, count) => Array.from({ length: count }, () => g.input());

function systemOf(g, gold, gate) {
  const differences = gold.map((bit, i) => g.xor(bit, gate[i]));
  const { aig, map } = g.finish();
  return { aig, constraints: [], bads: differences.map(map) };
}

const isProved = ({ bads }, { findings }) => bads.every((bad, i) => bad === FALSE || findings[i]?.kind === 'claim');

/** Whether each target is true for some input, by trying them all. */
function reachable({ aig, bads }) {
  const simulator = new WordSimulator(aig);
  const found = bads.map(() => false);
  const low = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];
  for (let block = 0; block < 2 ** (aig.inputCount - 7); block++) {
    for (let input = 0; input < aig.inputCount; input++) {
      for (let word = 0; word < 4; word++)
        simulator.values[4 * (1 + input) + word] = low[input] ?? -(((4 * block + word) >> (input - 5)) & 1);
    }
    simulator.evaluate();
    bads.forEach((bad, i) => (found[i] ||= [0, 1, 2, 3].some((word) => simulator.word(bad, word) !== 0)));
  }
  return found;
}

test('multipliers that differ on a few inputs are never proved equal, as brute force shows', () => {
  const counts = { proved: 0, flawed: 0 };
  for (const seed of seeds(30)) {
    const random = randomSource(seed);
    const g = new AigBuilder();
    const [a, b] = [inputs(g, 7), inputs(g, 7)];
    const width = random.pick([12, 14]);
    const rare = g.all([...a, ...b].filter(() => random.chance(0.85)).map((bit) => bit ^ random.below(2)));
    let countdown = random.chance(0.7) ? random.below(40) : -1;
    const flaw = (lit) =>
      countdown-- === 0 ? random.pick([g.xor(lit, rare), g.or(lit, rare), g.and(lit, not(rare))]) : lit;
    const system = systemOf(
      g,
      randomMultiplier(g, random, a, b, width),
      randomMultiplier(g, random, a, b, width, [], flaw),
    );
    const outcome = solve(system, [algebra]);
    const truth = reachable(system);
    outcome.findings.forEach((finding, i) =>
      assert.ok(!finding || (finding.kind === 'trace') === truth[i], `seed ${seed}, bit ${i}`),
    );
    counts.flawed += Number(truth.includes(true));
    counts.proved += Number(isProved(system, outcome));
  }
  assert.ok(counts.proved >= 5 && counts.flawed >= 5, JSON.stringify(counts));
});

test('wide products, truncated products and multiply-adds of any architecture are proved equal', () => {
  for (const seed of seeds(12)) {
    const random = randomSource(seed);
    const g = new AigBuilder();
    const width = random.pick([20, 40]);
    const [a, b, c] = [inputs(g, 20), inputs(g, 20), inputs(g, random.pick([0, width]))];
    const [x, y, z] = [a, b, c].map((word) => words.extend(word, width));
    const system = systemOf(g, words.add(g, words.multiply(g, x, y), z), randomMultiplier(g, random, a, b, width, c));
    assert.ok(isProved(system, solve(system, [algebra])), `seed ${seed}`);
  }
});

test('a signed product is proved equal to the product of its sign-extended operands', () => {
  const g = new AigBuilder();
  const [a, b] = [inputs(g, 16), inputs(g, 16)].map((word) => words.extend(word, 32, true));
  const system = systemOf(
    g,
    words.multiply(g, a, b),
    randomMultiplier(g, { below: () => 0, pick: ([first]) => first }, a, b, 32),
  );
  assert.ok(isProved(system, solve(system, [algebra])));
});

test('products behind multiplexers are proved equal, wherever the multiplexers are', () => {
  for (const seed of [0, 2]) {
    const random = randomSource(seed);
    const g = new AigBuilder();
    const [[s, t], a, b, c, other] = [2, 16, 16, 16, 32].map((count) => inputs(g, count));
    const product = (x, y) => randomMultiplier(g, random, x, y, 32);
    const shared = product(words.mux(g, s, a, c), b);
    const apart = words.mux(g, s, product(a, b), product(c, b));
    const system = systemOf(g, words.mux(g, t, shared, other), words.mux(g, t, apart, other));
    assert.ok(isProved(system, solve(system, [algebra])), `seed ${seed}`);
  }
});

test('prove uses algebra for a product, also through registers, and says that the proof is not checked', async () => {
  const { results } = await proveSource(
    `module top(input clk, rst, en, input [15:0] a, b, output logic [31:0] p, q, late);
      logic [31:0] s; logic [15:0] ar, br;
      always_comb begin s = 0; for (int i = 15; i >= 0; i--) s = s + (b[i] ? 32'(a) << i : 0); end
      always_ff @(posedge clk) begin
        if (rst) {p, ar, br} <= 0; else if (en) {p, ar, br} <= {s, a, b};
        q <= s;
        late <= rst ? 1 : s;
      end
      direct: assert property (@(posedge clk) s == a * b);
      piped: assert property (@(posedge clk) q == 32'($past(a)) * $past(b));
      held: assert property (@(posedge clk) p == ar * br);
      wrong_at_first: assert property (@(posedge clk) late == 32'($past(a)) * $past(b));
    endmodule`,
    { reset: ['rst'], timeout: 200 },
  );
  assert.deepEqual(
    results.map(({ status, checked }) => `${status} ${checked}`),
    ['proved false', 'proved false', 'proved false', 'failed true'],
  );
});
