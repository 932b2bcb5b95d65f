import assert from 'node:assert/strict';
import { test } from 'node:test';
import { bmc } from '../../../src/engines/bmc/bmc.ts';
import { ic3 } from '../../../src/engines/ic3/ic3.ts';
import { induction } from '../../../src/engines/induction/induction.ts';
import { AigBuilder } from '../../../src/model/aig/aig-builder.ts';
import { FALSE, nodeCount, not, TRUE } from '../../../src/model/aig/aig.ts';
import type { System } from '../../../src/model/aig/cone.ts';
import { correspondence } from '../../../src/transforms/reduction/correspondence.ts';
import { lookAhead } from '../../../src/transforms/reduction/look-ahead.ts';
import { type Chain, endOf, equalitiesOf, lifting, reduce } from '../../../src/transforms/reduction/reduction.ts';
import { signalCorrespondence } from '../../../src/transforms/reduction/signal-correspondence.ts';
import { simplify } from '../../../src/transforms/reduction/simplify.ts';
import { type Engine, finish, pauseEvery, seeds, solve } from '../../engines/harness.ts';
import { failingDepths, randomSystem } from '../../engines/machines.ts';

const byCorrespondence =
  (gates: boolean, hypotheses: boolean) =>
  (source: System): Chain => {
    const substitutes = finish(correspondence(source, { gates, hypotheses }, pauseEvery(7)));
    return { source, steps: [reduce(source, substitutes, equalitiesOf(substitutes))] };
  };

function swept(source: System): Chain {
  const chain = simplify(source);
  const further = [...signalCorrespondence(endOf(chain), pauseEvery(7))].findLast((steps) => steps !== undefined) ?? [];
  return { source, steps: [...chain.steps, ...further] };
}

function lookingAhead(source: System): Chain {
  const ahead = lookAhead(source, 3, Infinity);
  return { source, steps: [ahead, ...byCorrespondence(true, true)(ahead.system).steps] };
}

const REDUCTIONS: Record<string, (source: System) => Chain> = {
  simplification: simplify,
  'latch correspondence': byCorrespondence(false, false),
  'signal correspondence': byCorrespondence(true, false),
  'signal correspondence with hypotheses': byCorrespondence(true, true),
  sweeping: swept,
  'looking ahead': lookingAhead,
};

const withSignals: Engine = (system, board) => ic3(system, board, { signals: true });

for (const [name, reduction] of Object.entries(REDUCTIONS)) {
  test(`${name} keeps every failing depth, and evidence carries back through it`, () => {
    let merged = 0;
    for (const seed of seeds(120)) {
      const source = randomSystem(seed);
      const chain = reduction(source);
      const depths = failingDepths(source);
      assert.deepEqual(failingDepths(endOf(chain)), depths, `seed ${seed}`);
      merged += +chain.steps.some((step) => step.equalities.length > 0);
      const lifted =
        (engine: Engine): Engine =>
        (_, board) =>
          lifting(chain, engine(endOf(chain), board));
      const { findings } = solve(source, (seed % 2 ? [induction, bmc, ic3] : [withSignals]).map(lifted));
      const expected = depths.map((depth) => (depth === undefined ? 'proof' : 'trace'));
      assert.deepEqual(
        findings.map((finding) => finding?.kind),
        expected,
        `seed ${seed}`,
      );
    }
    assert.ok(merged > 10);
  });
}

test('sweeping proves two counters equal that are built in different ways', () => {
  const builder = new AigBuilder();
  let carry = builder.input();
  let borrow = carry;
  const differences = Array.from({ length: 24 }, () => {
    const [up, down] = [builder.latch(FALSE), builder.latch(TRUE)];
    builder.setNext(up, builder.xor(up, carry));
    builder.setNext(down, builder.mux(borrow, not(down), down));
    carry = builder.and(carry, up);
    borrow = builder.and(borrow, not(down));
    return builder.same(up, down);
  });
  const bad = builder.any(differences);
  const { aig, map } = builder.finish();
  assert.deepEqual(endOf(swept({ aig, constraints: [], bads: [map(bad)] })).bads, [FALSE]);
});

test('a chain of 100,000 constant latches is simplified away', () => {
  const builder = new AigBuilder();
  const input = builder.input();
  let last = FALSE;
  for (let i = 0; i < 100_000; i++) last = builder.delay(builder.and(last, input), FALSE);
  const { aig, map } = builder.finish();
  assert.equal(nodeCount(endOf(simplify({ aig, constraints: [], bads: [map(last)] })).aig), 1);
});
