import { FALSE, type Lit } from '../../model/aig/aig.ts';
import { ConeCopy, type Projection } from '../../model/aig/cone.ts';
import type { Pausing } from '../../model/problem/finding.ts';
import type { MergedGraph } from '../../solvers/window/graph.ts';
import type { Outcome, Pattern } from '../../solvers/window/window-solver.ts';
import { liftTrace } from '../../transforms/reduction/reduction.ts';
import { Unrolling } from '../bmc/unrolling.ts';

/**
 * What sweeping has left of some literals, in the general solver. That is slow to load, but it eliminates variables and
 * vivifies clauses, and it keeps all that it learns, so it is the better one for a long search with nothing to merge.
 */
export class Remainder {
  readonly gateCount: number;
  readonly #graph: MergedGraph;
  readonly #projection: Projection;
  readonly #unrolling: Unrolling;
  /** The copy of each of the literals. */
  readonly #copies: Map<Lit, Lit>;

  constructor(graph: MergedGraph, lits: readonly Lit[]) {
    const copy = new ConeCopy(graph.aig, [...lits, ...graph.constraints], graph.substitutes);
    this.#projection = copy.finish(graph.constraints.map(copy.copyOf), lits.map(copy.copyOf));
    const { system } = this.#projection;
    this.gateCount = system.aig.gates.length / 2;
    this.#graph = graph;
    this.#copies = new Map(lits.map((lit, i) => [lit, system.bads[i]]));
    this.#unrolling = new Unrolling(system, true);
    this.#unrolling.require(system.constraints, 0);
  }

  /** The work so far. These ticks take about as long as the window solver's. */
  get ticks(): number {
    return this.#unrolling.solver.statistics.ticks;
  }

  /** Compares one of the literals with false, until `ticks` reaches `limit`. */
  *refute(lit: Lit, limit: number, pause: () => boolean): Pausing<Outcome> {
    const { solver } = this.#unrolling;
    const copy = this.#copies.get(lit);
    if (copy === undefined) throw new Error(`literal ${lit} is not part of the remainder`);
    const assumption = this.#unrolling.at(copy, 0);
    const interrupted = (): boolean => this.ticks >= limit || pause();
    while (this.#graph.resolve(lit) !== FALSE) {
      const answer = solver.solve([assumption], { interrupted });
      if (answer === 'sat') return 'different';
      if (answer === 'unsat') break;
      if (this.ticks >= limit) return 'undecided';
      yield;
    }
    solver.addClause([assumption ^ 1]);
    return 'equal';
  }

  /** After 'different'. */
  counterexample(): Pattern {
    return liftTrace(this.#graph.aig, this.#projection, this.#unrolling.trace(1)).inputs;
  }
}
