import { AigBuilder } from '../model/aig-builder.ts';
import { FALSE, isNegated, type Lit, nodeOf, not, TRUE } from '../model/aig.ts';
import { Solver } from '../sat/solver.ts';

/** A check in progress. It yields whenever its caller asks for a pause, and can be resumed or dropped there. */
export type Check<Result> = Generator<undefined, Result, void>;

/** Facts about a combinational graph, and a solver that says what follows from them. */
export class Formula {
  readonly gates = new AigBuilder();
  readonly #solver = new Solver({ eliminate: true });
  /** The solver's literal for each node that it has been told about. */
  #encoded = new Int32Array(0);
  readonly #pause: () => boolean;

  constructor(pause: () => boolean) {
    this.#pause = pause;
    this.#solver.addClause([2 * this.#solver.newVariable() + 1]);
  }

  assume(clause: readonly Lit[]): void {
    if (!clause.includes(TRUE)) this.#solver.addClause(clause.map((lit) => this.#encode(lit)));
  }

  /** Whether `clause` is shown to follow, within `conflicts` conflicts. */
  *implies(clause: readonly Lit[], conflicts: number): Check<boolean> {
    if (clause.includes(TRUE)) return true;
    const solver = this.#solver;
    const assumptions = clause.map((lit) => this.#encode(not(lit)));
    const limit = solver.statistics.conflicts + conflicts;
    while (solver.statistics.conflicts < limit) {
      if (this.#pause()) yield;
      const budget = { conflicts: limit - solver.statistics.conflicts, interrupted: this.#pause };
      const answer = solver.solve(assumptions, budget);
      if (answer !== 'unknown') return answer === 'unsat';
    }
    return false;
  }

  /** Tseitin's encoding of the cone of `root`. The constant is variable 0, so 0 also means "not yet encoded". */
  #encode(root: Lit): number {
    if (this.#encoded.length < this.gates.size) {
      const grown = new Int32Array(2 * this.gates.size);
      grown.set(this.#encoded);
      this.#encoded = grown;
    }
    const encoded = this.#encoded;
    const solver = this.#solver;
    const isMissing = (lit: Lit): boolean => lit > TRUE && encoded[nodeOf(lit)] === 0;
    const literal = (lit: Lit): number => encoded[nodeOf(lit)] ^ (lit & 1);
    for (const stack = [root]; stack.length > 0;) {
      const top = stack[stack.length - 1];
      const operands = isMissing(top) ? this.#operands(nodeOf(top)) : [];
      const missing = operands.find(isMissing);
      if (missing !== undefined) {
        stack.push(missing);
        continue;
      }
      stack.pop();
      if (!isMissing(top)) continue;
      const out = (encoded[nodeOf(top)] = 2 * solver.newVariable());
      const [a, b, c] = operands.map(literal);
      if (operands.length === 2) {
        solver.addClause([out ^ 1, a]);
        solver.addClause([out ^ 1, b]);
        solver.addClause([out, a ^ 1, b ^ 1]);
      } else if (operands.length === 3) {
        solver.addClause([a ^ 1, b ^ 1, out]);
        solver.addClause([a ^ 1, b, out ^ 1]);
        solver.addClause([a, c ^ 1, out]);
        solver.addClause([a, c, out ^ 1]);
      }
    }
    return root === FALSE ? 0 : literal(root);
  }

  /** None for an input, `[a, b]` for `a && b`, and `[a, b, c]` for three gates that spell `a ? b : c`. */
  #operands(node: number): Lit[] {
    const { gates } = this;
    if (!gates.isGate(node)) return [];
    const both = [gates.left(node), gates.right(node)];
    if (!both.every((lit) => isNegated(lit) && gates.isGate(nodeOf(lit)))) return both;
    const [first, second] = both.map((lit) => [gates.left(nodeOf(lit)), gates.right(nodeOf(lit))]);
    for (const i of [0, 1]) {
      const j = second.indexOf(not(first[i]));
      if (j >= 0) return [first[i], not(first[1 - i]), not(second[1 - j])];
    }
    return both;
  }
}
