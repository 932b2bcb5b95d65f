import { type Lit, nodeCount, nodeOf } from '../../model/aig/aig.ts';
import { type Network, networkLit } from '../../model/aig/lut-network.ts';
import { CircuitSolver } from '../../solvers/circuit/circuit-solver.ts';
import { mapToCells } from '../../transforms/lut-mapping.ts';
import type { Adders } from './adders.ts';
import { Nearby } from './nearby.ts';

/** The first questions are about the top bits, where one fact that is hard to prove can save the whole word. */
const FIRST_CONFLICTS = 30_000;
const CONFLICTS = 300;
/** After this many questions that were too hard, no more are asked. */
const MAX_HARD = 100;

/**
 * Finds vanishing monomials: products of two literals that are never true together. Synthesis makes use of such facts,
 * as when it turns an exclusive or into an or, and rewriting would otherwise carry those products down to the inputs.
 * Simulation suggests each, and a truth table or a solver proves it.
 */
export class VanishingMonomials {
  readonly #adders: Adders;
  readonly #nodes: readonly number[];
  readonly #known = new Map<number, boolean>();
  readonly #nearby: Nearby;
  #prover?: { readonly network: Network; readonly solver: CircuitSolver };
  #hard = 0;

  /** It is asked only about `nodes`. */
  constructor(adders: Adders, nodes: readonly number[]) {
    this.#adders = adders;
    this.#nearby = new Nearby(adders.aig);
    this.#nodes = nodes;
  }

  excludes(a: Lit, b: Lit): boolean {
    const { aig, signatures } = this.#adders;
    if (Math.max(nodeOf(a), nodeOf(b)) >= nodeCount(aig) || signatures.meet(a, b)) return false;
    const key = a * 2 * nodeCount(aig) + b;
    const known = this.#known.get(key) ?? (this.#nearby.excludes(a, b) || (this.#hard < MAX_HARD && this.#prove(a, b)));
    this.#known.set(key, known);
    return known;
  }

  #prove(a: Lit, b: Lit): boolean {
    if (!this.#prover) {
      const network = mapToCells(
        this.#adders.aig,
        this.#nodes.filter((node) => node < nodeCount(this.#adders.aig)).map((node) => 2 * node),
        1,
      );
      this.#prover = { network, solver: new CircuitSolver(network, []) };
    }
    const { network, solver } = this.#prover;
    const lits = [a, b].map((lit) => networkLit(network, lit));
    solver.clearDomain();
    for (const lit of lits) solver.addToDomain(lit);
    const answer = solver.solve(0, lits, undefined, this.#hard === 0 ? FIRST_CONFLICTS : CONFLICTS);
    if (answer === 'unknown') this.#hard++;
    return answer === 'unsat';
  }
}
