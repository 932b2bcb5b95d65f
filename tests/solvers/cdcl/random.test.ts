import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { COUNTERS } from '../../../src/solvers/cdcl/statistics.ts';
import { isSatisfiable, pigeonhole, ProofChecker, seededRandom } from './oracles.ts';
import { CheckedSolver, useAtRandom } from './random-use.ts';

test('random formulas get the answer of brute force', () => {
  const literal = fc.nat(19);
  const clause = fc.oneof(
    { weight: 30, arbitrary: fc.array(literal, { minLength: 3, maxLength: 4 }) },
    { weight: 1, arbitrary: fc.array(literal, { maxLength: 2 }) },
  );
  const formula = fc.array(clause, { maxLength: 70, size: 'max' });
  const agrees = fc.property(formula, fc.boolean(), (clauses, eager) => {
    const checked = new CheckedSolver({ eager });
    for (let i = 0; i < 10; i++) checked.solver.newVariable();
    for (const lits of clauses) checked.add(lits);
    assert.equal(checked.solve([]), isSatisfiable(clauses) ? 'sat' : 'unsat');
  });
  fc.assert(agrees, { seed: 1, numRuns: 400 });
});

test('random incremental use gets the answers of brute force', () => {
  for (let seed = 0; seed < 150; seed++) {
    const checked = new CheckedSolver({ eager: seed % 4 > 0, eliminate: seed % 5 > 0, seed: seed % 3 });
    useAtRandom(checked, seededRandom(seed), 8, (assumptions, answer) => {
      if (answer === 'unknown') return;
      const expected = isSatisfiable([...checked.clauses, ...assumptions.map((lit) => [lit])]);
      assert.equal(answer, expected ? 'sat' : 'unsat', `seed ${seed}`);
    });
  }
});

test('models, cores and derived clauses check while every technique is at work', () => {
  const unused = new Set(COUNTERS);
  for (let seed = 0; seed < 120; seed++) {
    const checked = new CheckedSolver({ eager: true, seed: seed % 3 });
    useAtRandom(checked, seededRandom(seed), 30);
    for (const counter of unused) if (checked.solver.statistics[counter] > 0) unused.delete(counter);
  }
  assert.deepEqual([...unused], []);
});

test('a long refutation checks', () => {
  const checked = new CheckedSolver({ eager: true });
  for (let i = 0; i < 30; i++) checked.solver.newVariable();
  for (const clause of pigeonhole(5)) checked.add(clause);
  assert.equal(checked.solve([]), 'unsat');
});

test('the proof checker rejects a clause that does not follow', () => {
  const proof = new ProofChecker();
  proof.add([0, 2]);
  proof.add([3, 4]);
  assert.equal(proof.implies([0, 4]), true);
  assert.equal(proof.implies([0, 5]), false);
  assert.equal(proof.implies([]), false);
});
