import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Oracle } from '../../../src/analyses/program-netlist/oracle.ts';
import { haveSameParity } from '../../../src/evidence/window.ts';
import { AigBuilder } from '../../../src/model/aig/aig-builder.ts';
import { valuationOf } from '../../../src/session/decider.ts';
import { Random } from '../../../src/solvers/simulator/random.ts';

const valuations = (builder, count) =>
  Array.from({ length: 2 ** count }, (_, pattern) =>
    valuationOf(
      builder,
      Uint8Array.from({ length: count }, (_, bit) => (pattern >> bit) & 1),
    ),
  );

test('as a graph grows, the oracle has an example exactly for the literals that can be true', () => {
  let [rare, impossible] = [0, 0];
  for (let seed = 0; seed < 10; seed++) {
    const [random, builder] = [new Random(seed), new AigBuilder()];
    const oracle = new Oracle(builder);
    const lits = Array.from({ length: 11 }, () => builder.input());
    const all = valuations(builder, lits.length);
    const pick = () => lits[random.below(lits.length)] ^ random.below(2);
    for (let round = 0; round < 40; round++) {
      lits.push(builder.xor(pick(), builder.and(pick(), pick())));
      const lit = builder.all(Array.from({ length: 10 }, pick));
      const [count, example] = [all.filter((isTrue) => isTrue(lit)).length, oracle.exampleOf(lit)];
      assert.equal(example === 'impossible', count === 0);
      if (count === 0) impossible++;
      else assert.ok(all[lits.slice(0, 11).reduce((sum, input, bit) => sum | (example(input) << bit), 0)](lit));
      if (count > 0 && count < 4) rare++;
    }
  }
  assert.ok(rare > 10 && impossible > 10, `${rare} and ${impossible}`);
});

test('sums modulo 2 are the same exactly if their values are', () => {
  let same = 0;
  for (let seed = 0; seed < 300; seed++) {
    const [random, builder] = [new Random(seed), new AigBuilder()];
    const inputs = Array.from({ length: 3 }, () => builder.input());
    const terms = [...inputs, builder.and(inputs[0], inputs[1])];
    const [a, b] = [0, 1].map(() =>
      Array.from({ length: 6 }, () => terms[random.below(4)] ^ random.below(2)).reduce((x, y) => builder.xor(x, y)),
    );
    const expected = valuations(builder, 3).every((isTrue) => isTrue(a) === isTrue(b));
    assert.equal(haveSameParity(builder, a, b), expected, `seed ${seed}`);
    same += expected;
  }
  assert.ok(same > 10);
});
