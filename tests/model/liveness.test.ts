import assert from 'node:assert/strict';
import { test } from 'node:test';
import { bmc } from '../../src/engines/bmc/bmc.ts';
import { ic3 } from '../../src/engines/ic3/ic3.ts';
import { countRounds } from '../../src/engines/liveness/k-liveness.ts';
import { lassoOf } from '../../src/engines/liveness/lasso.ts';
import { checkCertificate } from '../../src/evidence/invariant.ts';
import { checkTrace } from '../../src/evidence/trace.ts';
import { kLiveness, livenessToSafety } from '../../src/model/liveness.ts';
import { boardFor, finish, seeds, solve } from '../engines/harness.ts';
import { failingDepths, hasFairRun, randomSystem } from '../engines/machines.ts';

/** Machines whose bad states serve as none, one or two justice conditions. */
const cases = seeds(200).map((seed) => {
  const system = randomSystem(seed, seed % 3);
  return { ...system, justice: system.bads, isFair: hasFairRun(system, system.bads), label: `seed ${seed}` };
});

test('the cases have both answers, also with no justice condition', () => {
  for (const count of [0, 1, 2]) {
    const answers = cases.filter(({ justice }) => justice.length === count).map(({ isFair }) => isFair);
    assert.deepEqual(new Set(answers), new Set([true, false]));
  }
});

test('liveness to safety fails exactly when there is a fair run, and its traces are lassos', () => {
  for (const { aig, constraints, justice, isFair, label } of cases) {
    const projection = livenessToSafety(aig, constraints, justice);
    const [finding] = solve(projection.system, [ic3, bmc]).findings;
    assert.equal(finding?.kind, isFair ? 'trace' : 'proof', label);
    if (finding?.kind !== 'trace') continue;
    const lasso = lassoOf(aig, projection, finding.trace);
    assert.equal(checkTrace(aig, constraints, { kind: 'liveness', justice }, lasso), undefined, label);
  }
});

test('a fair run reaches every bad state of k-liveness', () => {
  for (const { aig, constraints, justice, label } of cases.filter(({ isFair }) => isFair)) {
    assert.ok(!failingDepths(kLiveness(aig, constraints, justice, 3).system).includes(undefined), label);
  }
});

test('counting rounds proves every case with no fair run', () => {
  for (const { aig, constraints, justice, label } of cases.filter(({ isFair }) => !isFair)) {
    const proof = finish(countRounds(aig, constraints, justice, boardFor({ findings: [], bounds: [-1] }, Infinity)));
    assert.ok(proof !== undefined, label);
    assert.equal(finish(checkCertificate(proof.system, proof.certificate, () => false)), undefined, label);
  }
});
