import assert from 'node:assert/strict';
import { test } from 'node:test';
import { type Claim, judge, withPremises } from '../../src/evidence/verdict.ts';
import { TRIVIAL } from '../../src/model/problem/certificate.ts';
import { unchecked } from '../../src/model/problem/evidence.ts';
import type { Problem, Verdict } from '../../src/model/problem/obligation.ts';
import { finish } from '../engines/harness.ts';
import { counter } from '../engines/machines.ts';

// The counter passes 3 for ever, so neither obligation holds.
const { aig, constraints, bads } = counter(3, 8, [3]);
const problem: Problem = {
  aig,
  constraints,
  obligations: [
    { kind: 'safety', bad: bads[0] },
    { kind: 'liveness', justice: bads },
  ],
};
const judged = (claim: Claim, isLate = false) =>
  finish(judge(problem, claim, 'test', { pause: () => true, isLate: () => isLate, isSweep: false }));
const hints = { traps: [], stabilizers: [] };

test('a liveness certificate is checked on a system that the engine does not choose', () => {
  for (const count of [undefined, ...[0, 1, 2, -1, 0.5].map((rounds) => ({ capacity: 2, rounds }))]) {
    const proof = { hints, counter: count, certificate: TRIVIAL };
    assert.ok('fault' in judged({ kind: 'liveness', indices: [1], proof }), JSON.stringify(count));
  }
  assert.ok('fault' in judged({ kind: 'liveness', indices: [0], proof: { hints, certificate: TRIVIAL } }));
});

test('a proof that assumes what has no confirmed certificate is an error', () => {
  const circular = judged({ kind: 'safety', indices: [0], assumed: [0], certificate: TRIVIAL });
  assert.ok('verdict' in circular);
  const bare: Verdict = { status: 'holds', engine: 'test', evidence: unchecked('it is a test') };
  for (const earlier of [undefined, bare, { status: 'unknown', depth: 2 } as const])
    assert.throws(() => withPremises(circular.verdict, [0], [earlier]), /assumes obligation 0/);
});

test('a check that is given up leaves the proof unchecked', () => {
  const claim: Claim = { kind: 'safety', indices: [0], assumed: [], certificate: TRIVIAL };
  assert.ok('fault' in judged(claim));
  const evidence = unchecked('the check of its certificate ran out of time');
  assert.deepEqual(judged(claim, true), { verdict: { status: 'holds', engine: 'test', evidence } });
});
