import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ic3 } from '../../src/engines/ic3/ic3.ts';
import { countRounds } from '../../src/engines/liveness/k-liveness.ts';
import { lassoOf, lassoSearch } from '../../src/engines/liveness/lasso.ts';
import { findStabilizers } from '../../src/engines/liveness/stabilizers.ts';
import { Random } from '../../src/engines/random.ts';
import { checkCertificate } from '../../src/evidence/invariant.ts';
import { checkTrace } from '../../src/evidence/trace.ts';
import { firstLatch, type Lit } from '../../src/model/aig.ts';
import { kLiveness, livenessToSafety, type Stabilizer } from '../../src/model/liveness.ts';
import { boardFor, finish, pauseEvery, seeds, solve } from '../engines/harness.ts';
import { failingDepths, hasFairRun, randomSystem } from '../engines/machines.ts';

/** Machines whose bad states serve as none, one or two justice conditions. */
const cases = seeds(200).map((seed) => {
  const system = randomSystem(seed, seed % 3);
  const runs = { ...system, justice: system.bads };
  const stabilizers = finish(findStabilizers(runs, pauseEvery(3)));
  return { runs, stabilizers, isFair: hasFairRun(system, system.bads), seed, label: `seed ${seed}` };
});

test('the cases have both answers, also with no justice condition, and both kinds of stabiliser', () => {
  for (const count of [0, 1, 2]) {
    const answers = cases.filter(({ runs }) => runs.justice.length === count).map(({ isFair }) => isFair);
    assert.deepEqual(new Set(answers), new Set([true, false]));
  }
  const kinds = cases.flatMap(({ stabilizers }) => stabilizers.map(({ final }) => final?.value));
  assert.deepEqual(new Set(kinds), new Set([true, false, undefined]));
});

test('liveness to safety fails exactly when there is a fair run, and its traces are lassos', () => {
  for (const { runs, stabilizers, isFair, seed, label } of cases) {
    const reduction = livenessToSafety(runs, seed % 4 ? stabilizers : []);
    assert.deepEqual(failingDepths({ ...reduction.system, bads: [reduction.objection] }), [undefined], label);
    const [finding] = solve(reduction.system, seed % 2 && isFair ? [lassoSearch] : [ic3]).findings;
    assert.equal(finding?.kind, isFair ? 'trace' : 'proof', label);
    if (finding?.kind !== 'trace') continue;
    const lasso = lassoOf(runs.aig, reduction, finding.trace);
    assert.equal(checkTrace(runs.aig, runs.constraints, { kind: 'liveness', ...runs }, lasso), undefined, label);
  }
});

test('with a fair run, invented stabilisers cannot hide a bad state without an objection', () => {
  const outcomes = new Set<boolean>();
  for (const { runs, seed, label } of cases.filter(({ isFair }) => isFair)) {
    const random = new Random(seed);
    const invented = Array.from({ length: random.below(3) }, (): Stabilizer => {
      const rising = (2 * firstLatch(runs.aig) + random.below(2 * runs.aig.next.length)) as Lit;
      const needed = random.below(3);
      return { rising, final: needed < runs.justice.length ? { value: random.below(2) === 1, needed } : undefined };
    });
    for (const { system, objection } of [kLiveness(runs, invented, 3), livenessToSafety(runs, invented)]) {
      const [objected, ...depths] = failingDepths({ ...system, bads: [objection, ...system.bads] });
      assert.ok(objected !== undefined || !depths.includes(undefined), label);
      outcomes.add(depths.includes(undefined));
    }
  }
  assert.equal(outcomes.size, 2);
});

test('counting rounds proves every case with no fair run', () => {
  for (const { runs, stabilizers, label } of cases.filter(({ isFair }) => !isFair)) {
    const proof = finish(countRounds(runs, stabilizers, boardFor({ findings: [], bounds: [-1] }, Infinity)));
    assert.ok(proof !== undefined, label);
    assert.equal(finish(checkCertificate(proof.system, proof.certificate, () => false)), undefined, label);
  }
});
