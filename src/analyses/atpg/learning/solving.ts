import { type Lit, litOf, nodeOf, not } from '../../../model/aig/aig.ts';
import { Solver } from '../../../solvers/cdcl/solver.ts';
import type { Implications } from './implications.ts';
import type { Outcome } from './learning.ts';

/**
 * Asks the SAT solver for inputs that make `goal` true, under the present values, which must all be justified. As few inputs as
 * justify it are then assigned.
 */
export function justifyBySolver(
  values: Implications,
  goal: Lit,
  conflicts: number,
  interrupted: () => boolean,
): Outcome {
  if (!values.isOpen(goal)) return values.isTrue(goal) ? 'found' : 'impossible';
  const solver = new Solver({ eliminate: false });
  const variables = new Map<number, number>();
  const literalOf = (lit: Lit): number => {
    if (!variables.has(nodeOf(lit))) variables.set(nodeOf(lit), solver.newVariable());
    return 2 * (variables.get(nodeOf(lit)) as number) + (lit & 1);
  };
  solver.addClause([literalOf(goal)]);
  for (const [node, variable] of variables) {
    const output = 2 * variable;
    if (!values.isOpen(litOf(node))) {
      solver.addClause([output + Number(!values.isTrue(litOf(node)))]);
      continue;
    }
    const inputs = values.operands[node].map(literalOf);
    const [a, b] = inputs;
    if (values.kindOf(node) === 'and') {
      for (const input of inputs) solver.addClause([output ^ 1, input]);
      solver.addClause([output, ...inputs.map((input) => input ^ 1)]);
    } else if (values.kindOf(node) === 'xor') {
      for (let signs = 0; signs < 4; signs++)
        solver.addClause([a ^ (signs & 1), b ^ (signs >> 1), output ^ 1 ^ (signs & 1) ^ (signs >> 1)]);
    }
  }
  const answer = solver.solve([], { conflicts, interrupted });
  if (answer !== 'sat') return answer === 'unsat' ? 'impossible' : answer;

  justifyAs(values, goal, (lit) => solver.value(literalOf(lit)));
  return 'found';
}

/** Assigns few inputs that make `goal` true. `isTrue` is a solution for all that it depends on. */
export function justifyAs(values: Implications, goal: Lit, isTrue: (lit: Lit) => boolean): void {
  const needed = new Set([goal]);
  const inputs: Lit[] = [];
  for (const lit of needed) {
    if (!values.isOpen(lit)) continue;
    const reasons = values.operands[nodeOf(lit)].map((operand) => (isTrue(operand) ? operand : not(operand)));
    if (values.kindOf(nodeOf(lit)) === 'input') inputs.push(lit);
    else if (values.kindOf(nodeOf(lit)) === 'xor' || (lit & 1) === 0) for (const reason of reasons) needed.add(reason);
    else {
      const costOf = (reason: Lit): number => (needed.has(reason) ? 0 : values.costs[reason]);
      const culprits = reasons.filter((reason, index) => reason !== values.operands[nodeOf(lit)][index]);
      needed.add(culprits.reduce((best, reason) => (costOf(reason) < costOf(best) ? reason : best)));
    }
  }
  for (const lit of inputs) values.assume(lit);
  values.propagate();
}
