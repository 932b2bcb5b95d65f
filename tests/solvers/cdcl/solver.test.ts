import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Solver } from '../../../src/solvers/cdcl/solver.ts';
import { type Clause, pigeonhole, randomClause, seededRandom, solverOf } from './oracles.ts';

/** Variable 0 implies variable 1, and so on. */
const chain = (length: number, first = 0): Clause[] =>
  Array.from({ length }, (_, i) => [2 * (first + i) + 1, 2 * (first + i + 1)]);

/** Pigeons that are a problem only if variable 100 is assumed, beside a chain from variable 101 to 121. */
const GUARD = 200;
const guarded = [...pigeonhole(5).map((clause) => [GUARD ^ 1, ...clause]), ...chain(20, 101)];

test('no clauses are satisfiable, and the empty clause is not', () => {
  const solver = new Solver();
  assert.equal(solver.solve(), 'sat');
  solver.addClause([]);
  assert.equal(solver.solve(), 'unsat');
  const lit = 2 * solver.newVariable();
  assert.equal(solver.solve([lit]), 'unsat');
  assert.equal(solver.failed(lit), false);
});

test('the core leaves out assumptions that played no part', () => {
  const solver = solverOf([...chain(3), [8, 10]]);
  const assumptions = [8, 0, 11, 7];
  assert.equal(solver.solve(assumptions), 'unsat');
  assert.deepEqual(
    assumptions.filter((lit) => solver.failed(lit)),
    [0, 7],
  );
  assert.equal(solver.solve([8, 9]), 'unsat');
  assert.deepEqual([solver.failed(8), solver.failed(9), solver.failed(0)], [true, true, false]);
});

test('only what the clauses force is fixed', () => {
  const solver = solverOf(chain(3));
  assert.equal(solver.solve([0]), 'sat');
  assert.equal(solver.fixed(6), undefined);
  solver.addClause([4]);
  assert.deepEqual(
    [2, 4, 6, 7].map((lit) => solver.fixed(lit)),
    [undefined, true, true, false],
  );
});

test('eliminated variables have values, and come back when they are used', () => {
  const solver = solverOf(guarded, { eager: true });
  assert.equal(solver.solve([GUARD]), 'unsat');
  assert.equal(solver.solve([]), 'sat');
  assert.ok(guarded.every((clause) => clause.some((lit) => solver.value(lit))));
  assert.equal(solver.solve([202, 243]), 'unsat');
  assert.ok(solver.statistics.restored > 0);
});

test('a model outlasts new clauses', () => {
  const solver = solverOf(guarded, { eager: true });
  solver.solve([GUARD]);
  assert.equal(solver.solve([]), 'sat');
  solver.addClause([202]);
  assert.ok(guarded.every((clause) => clause.some((lit) => solver.value(lit))));
});

test('frozen variables are not eliminated, nor any with the option off', () => {
  const frozen = solverOf(guarded, { eager: true });
  for (let variable = 0; variable < frozen.variableCount; variable++) frozen.freeze(variable);
  for (const solver of [frozen, solverOf(guarded, { eager: true, eliminate: false })]) {
    assert.equal(solver.solve([GUARD]), 'unsat');
    assert.equal(solver.statistics.eliminated, 0);
  }
});

test('a conflict budget stops the call, and later calls finish the job', () => {
  const solver = solverOf(pigeonhole(6));
  assert.equal(solver.solve([], { conflicts: 10 }), 'unknown');
  assert.equal(solver.statistics.conflicts, 10);
  while (solver.solve([], { conflicts: 0 }) === 'unknown');
  assert.equal(solver.solve(), 'unsat');
});

test('interruptions do not change the search', () => {
  const random = seededRandom(1);
  const hard = Array.from({ length: 900 }, () => randomClause(random, 200, 3));
  for (const [clauses, eager] of [
    [hard, false],
    [pigeonhole(5), true],
  ] as const) {
    const whole = solverOf(clauses, { eager });
    const sliced = solverOf(clauses, { eager });
    let slices = 1;
    while (sliced.solve([1], { interrupted: () => true }) === 'unknown') slices++;
    assert.equal(whole.solve([1]), 'unsat');
    assert.ok(slices > 3);
    assert.deepEqual(sliced.statistics, whole.statistics);
  }
});

test('easy calls on a large formula do no inprocessing', () => {
  const solver = solverOf(chain(200_000));
  assert.equal(solver.solve([0, 400_001]), 'unsat');
  assert.equal(solver.solve([0]), 'sat');
  assert.equal(solver.statistics.inprocessingTicks, 0);
});

test('a call that starts with the same assumptions does not propagate them again', () => {
  const solver = solverOf([...chain(1000), [3000, 3002]]);
  assert.equal(solver.solve([0, 3001]), 'sat');
  const before = solver.statistics.propagations;
  assert.equal(solver.solve([0, 3003]), 'sat');
  assert.equal(solver.statistics.propagations - before, 2);
});

test('a bad literal is rejected and leaves nothing behind', () => {
  const solver = solverOf(chain(1));
  for (const bad of [4, -1, 0.5, NaN]) {
    assert.throws(() => solver.addClause([0, bad]), RangeError);
    assert.throws(() => solver.solve([0, bad]), RangeError);
    assert.throws(() => solver.fixed(bad), RangeError);
  }
  assert.throws(() => solver.freeze(2), RangeError);
  assert.equal(solver.solve([3]), 'sat');
});

test('a model needs a satisfiable call, and a core an unsatisfiable one', () => {
  const solver = solverOf(chain(1));
  assert.throws(() => solver.value(0), /not 'sat'/);
  solver.solve();
  assert.throws(() => solver.failed(0), /not 'unsat'/);
});
