import assert from 'node:assert/strict';
import { type Answer, type Budget, Solver, type SolverOptions } from '../../../src/solvers/cdcl/solver.ts';
import { type Clause, ProofChecker, type Random, randomClause, randomGate } from './oracles.ts';

/** A solver whose every step is checked: models against the clauses, and all else against a proof. */
export class CheckedSolver {
  readonly solver: Solver;
  readonly clauses: Clause[] = [];
  readonly #proof = new ProofChecker();

  constructor(options: SolverOptions) {
    const onDerived = (clause: Clause): void => {
      assert.ok(this.#proof.implies(clause), `[${clause.join()}] does not follow`);
      this.#proof.add(clause);
    };
    this.solver = new Solver({ ...options, onDerived });
  }

  add(clause: Clause): void {
    this.clauses.push(clause);
    this.#proof.add(clause);
    this.solver.addClause(clause);
  }

  solve(assumptions: Clause, budget?: Budget): Answer {
    const { solver } = this;
    const answer = solver.solve(assumptions, budget);
    if (answer === 'sat') {
      for (const clause of [...this.clauses, ...assumptions.map((lit) => [lit])]) {
        assert.ok(
          clause.some((lit) => solver.value(lit)),
          `[${clause.join()}] is false in the model`,
        );
      }
    } else if (answer === 'unsat') {
      const core = assumptions.filter((lit) => solver.failed(lit));
      assert.ok(this.#proof.implies(core.map((lit) => lit ^ 1)), `[${core.join()}] is no core`);
    }
    for (let lit = 0; lit < 2 * solver.variableCount; lit++) {
      if (solver.fixed(lit)) assert.ok(this.#proof.implies([lit]), `${lit} is not fixed`);
      if (answer === 'sat') assert.notEqual(solver.value(lit), solver.value(lit ^ 1));
    }
    return answer;
  }
}

/**
 * Grows a circuit with side constraints in rounds of up to `width` variables, and between them asks questions, some of
 * which it cuts short and then resumes or drops.
 */
export function useAtRandom(
  checked: CheckedSolver,
  random: Random,
  width: number,
  onAnswer?: (assumptions: Clause, answer: Answer) => void,
): void {
  const { solver } = checked;
  const someLiterals = (count: number): number[] => randomClause(random, solver.variableCount, count);
  // Most runs keep one assignment possible, or they would soon be inconsistent and test nothing more.
  const hidden: number[] = [];
  const planted = random(4) > 0;
  const isAllowed = (clause: Clause): boolean => !planted || clause.some((lit) => hidden[lit >> 1] !== (lit & 1));
  const gateShare = random(3) - 1;
  let assumptions: number[] = [];
  for (let round = 0; round < 6; round++) {
    const fresh = 1 + random(width);
    for (let i = 0; i < fresh; i++) {
      const variable = solver.newVariable();
      const gate = variable > 2 && random(3) <= gateShare ? randomGate(random, variable) : [];
      hidden[variable] = random(2);
      if (!gate.every(isAllowed)) hidden[variable] ^= 1;
      for (const clause of gate) checked.add(clause);
    }
    for (let i = (3 - 2 * gateShare) * fresh - random(fresh); i > 0; i--) {
      const clause = someLiterals(random(100) === 0 ? 1 + random(2) : 3 + (random(5) >> 2));
      if (isAllowed(clause)) checked.add(clause);
    }
    for (let call = random(8); call >= 0; call--) {
      if (random(4) === 0) solver.freeze(random(solver.variableCount));
      if (random(4) === 0) solver.melt(random(solver.variableCount));
      if (random(4) > 0) assumptions = [...assumptions.slice(0, random(4)), ...someLiterals(random(5))];
      const budgets = [{}, {}, { conflicts: random(5) }, { interrupted: () => random(30) === 0 }];
      const answer = checked.solve(assumptions, budgets[random(budgets.length)]);
      onAnswer?.(assumptions, answer);
    }
  }
}
