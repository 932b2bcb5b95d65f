import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ic3 } from '../../src/engines/ic3/ic3.ts';
import { induction } from '../../src/engines/induction/induction.ts';
import { checkCertificate } from '../../src/evidence/invariant.ts';
import { witnessCircuit } from '../../src/evidence/witness-builder.ts';
import { checkWitnessCircuit } from '../../src/evidence/witness-circuit.ts';
import { FALSE, type Lit, litOf, nodeCount, TRUE } from '../../src/model/aig/aig.ts';
import type { System } from '../../src/model/aig/cone.ts';
import type { Certificate } from '../../src/model/problem/certificate.ts';
import { Random } from '../../src/solvers/simulator/random.ts';
import { correspondence } from '../../src/transforms/reduction/correspondence.ts';
import { equalitiesOf, lifting, reduce } from '../../src/transforms/reduction/reduction.ts';
import { finish, pauseEvery, seeds, solve } from '../engines/harness.ts';
import { counter, isInitial, randomSystem, stepOf } from '../engines/machines.ts';

const faultOf = (system: System, certificate: Certificate): string | undefined =>
  finish(checkCertificate(system, certificate, pauseEvery(4)));

/** The definition of a certificate, tried on every state and input. */
function isValid(system: System, certificate: Certificate): boolean {
  const { aig, bad, constraints } = witnessCircuit(system.aig, [...system.bads, ...system.constraints], [certificate]);
  const stepsFrom = Array.from({ length: 1 << aig.next.length }, (_, state) =>
    Array.from({ length: 1 << aig.inputCount }, (_, input) => stepOf(aig, state, input)).filter(({ value }) =>
      constraints.slice(1).every(value),
    ),
  );
  const holdsIn = (state: number): boolean => !stepsFrom[state].some(({ value }) => value(bad[0]));
  return stepsFrom.every(
    (steps, state) =>
      (!isInitial(aig, state) || holdsIn(state)) &&
      steps.every(({ value, to }) => value(bad[0]) || (!value(constraints[0]) && holdsIn(to))),
  );
}

function certificateOf(source: System, seed: number): Certificate | undefined {
  const substitutes = finish(correspondence(source, { gates: true, hypotheses: true }, () => false));
  const steps = seed % 3 === 0 ? [reduce(source, substitutes, equalitiesOf(substitutes))] : [];
  const engine = seed % 2 ? ic3 : induction;
  const { findings } = solve(
    source,
    [(_, board) => lifting({ source, steps }, engine(steps.at(0)?.system ?? source, board))],
    2,
  );
  return findings[0]?.kind === 'proof' ? findings[0].certificate : undefined;
}

test('a corrupted certificate is accepted only if it is still valid by brute force', () => {
  const counts = { accepted: 0, rejected: 0 };
  for (const seed of seeds(300)) {
    const system = randomSystem(seed, 1);
    const original = certificateOf(system, seed);
    if (original === undefined || system.aig.next.length + original.next.length > 8) continue;
    const random = new Random(seed);
    for (let trial = 0; trial < 4; trial++) {
      const certificate = { ...structuredClone(original) };
      const anyLit = random.below(2 * nodeCount(system.aig));
      const lits = [certificate.gates, certificate.gates, certificate.next][random.below(3)];
      if (lits.length === 0) certificate.invariant = anyLit as Lit;
      else lits[random.below(lits.length)] = anyLit;
      const expected = isValid(system, certificate);
      const model = { ...system, bad: system.bads, justice: [], fairness: [] };
      const witness = witnessCircuit(system.aig, system.constraints, [certificate]);
      assert.equal(faultOf(system, certificate) === undefined, expected, `seed ${seed}`);
      assert.equal(checkWitnessCircuit(model, witness) === undefined, expected, `seed ${seed}`);
      counts[expected ? 'accepted' : 'rejected']++;
    }
  }
  assert.ok(counts.accepted > 20 && counts.rejected > 100);
});

test('each way for a certificate to be wrong has its own message', () => {
  const system = counter(3, 5, [7]);
  const none = new Int32Array();
  const plain = { next: none, reset: none, gates: none, invariant: TRUE };
  const added = litOf(nodeCount(system.aig));
  assert.equal(faultOf(system, { ...plain, invariant: FALSE }), 'the base check fails');
  assert.equal(faultOf(system, plain), 'the safety check fails');
  assert.equal(faultOf(system, { ...plain, invariant: (system.bads[0] ^ 1) as Lit }), 'the induction check fails');
  const malformed = [
    { invariant: (added + 100) as Lit },
    { invariant: -2 as Lit },
    { gates: Int32Array.of(added, 1), invariant: added },
    { next: Int32Array.of(0), reset: Int32Array.of(added ^ 1) },
    { next: Int32Array.of(0) },
  ];
  for (const change of malformed) assert.equal(faultOf(system, { ...plain, ...change }), 'it is malformed');
});
