import assert from 'node:assert/strict';
import { test } from 'node:test';
import { AigBuilder } from '../../src/model/aig/aig-builder.ts';
import { valuationOf } from '../../src/session/decider.ts';
import { Random } from '../../src/solvers/simulator/random.ts';
import { reduced } from '../../src/transforms/substitution.ts';

/** The inputs that meet the premises, each with the values of the goals. */
function solutionsOf({ builder, premises, goals }) {
  const count = builder.finish().aig.inputCount;
  return Array.from({ length: 2 ** count }, (_, number) =>
    Uint8Array.from({ length: count }, (_, bit) => (number >> bit) & 1),
  ).flatMap((inputs) => {
    const value = valuationOf(builder, inputs);
    return premises.every(value) ? { inputs, goals: goals.map(value).join() } : [];
  });
}

test('substitution keeps what the goals can be, and its solutions lead back to real ones', () => {
  let shrunk = 0;
  for (let seed = 1; seed <= 1000; seed++) {
    const random = new Random(seed);
    const builder = new AigBuilder();
    const lits = [1, builder.input()];
    const pick = () => lits[random.below(lits.length)] ^ random.below(2);
    for (let step = 0; step < 16; step++) {
      if (step % 3 === 0) lits.push(builder.input());
      lits.push(random.below(2) ? builder.and(pick(), pick()) : builder.xor(pick(), pick()));
    }
    const premises = Array.from({ length: 1 + random.below(3) }, () =>
      random.below(2) ? pick() : builder.same(pick(), pick()),
    );
    const query = { builder, premises, goals: [pick(), pick()] };
    const small = reduced(query);
    const [before, after] = [query, small].map(solutionsOf);
    assert.deepEqual(
      new Set(after.map(({ goals }) => goals)),
      new Set(before.map(({ goals }) => goals)),
      `seed ${seed}`,
    );
    for (const { inputs, goals } of after) {
      const value = valuationOf(builder, small.lift(inputs));
      assert.deepEqual([premises.every(value), query.goals.map(value).join()], [true, goals], `seed ${seed}`);
    }
    shrunk += Number(small.premises.length < premises.length);
  }
  assert.ok(shrunk > 300);
});
