import type { AigBuilder } from '../model/aig/aig-builder.ts';
import { isNegated, type Lit, nodeOf, not, TRUE } from '../model/aig/aig.ts';
import { Solver, type SolverOptions } from '../solvers/cdcl/solver.ts';

/** A solver that knows as much of a combinational graph as it has been asked about. */
export class Encoding {
  readonly solver: Solver;
  readonly #gates: AigBuilder;
  /** The solver's literal for each node. The constant is variable 0, so 0 also means "not yet encoded". */
  #encoded = new Int32Array(0);
  /** The node of each variable since the last `focus`. */
  readonly #nodes: number[] = [];
  #window?: ReadonlySet<number>;

  constructor(gates: AigBuilder, options?: SolverOptions) {
    this.solver = new Solver(options);
    this.#gates = gates;
    this.solver.addClause([2 * this.solver.newVariable() + 1]);
  }

  /** Forgets the nodes of the last window, and takes the gates outside this one to be free, like inputs. */
  focus(window: ReadonlySet<number>): void {
    for (const node of this.#nodes.splice(0)) this.#encoded[node] = 0;
    this.#window = window;
  }

  add(clause: readonly Lit[]): void {
    this.solver.addClause(clause.map((lit) => this.literal(lit)));
  }

  /** The solver's literal for `root`, by Tseitin's encoding of its cone. */
  literal(root: Lit): number {
    if (this.#encoded.length < this.#gates.size) {
      const grown = new Int32Array(2 * this.#gates.size);
      grown.set(this.#encoded);
      this.#encoded = grown;
    }
    const encoded = this.#encoded;
    const solver = this.solver;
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
      if (this.#window !== undefined) this.#nodes.push(nodeOf(top));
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
    return literal(root);
  }

  /** None for an input, `[a, b]` for `a && b`, and `[a, b, c]` for three gates that spell `a ? b : c`. */
  #operands(node: number): Lit[] {
    const gates = this.#gates;
    if (!gates.isGate(node) || this.#window?.has(node) === false) return [];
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
