import { type Network, UNASSIGNED } from '../../model/aig/lut-network.ts';
import type { Answer } from '../cdcl/solver.ts';
import { copyInto, type Core, instantiate } from '../wasm/instance.ts';

const ANSWERS = ['sat', 'unsat', 'unknown'] as const;
const MAX_CONFLICTS = 2 ** 30;

export type LemmaHandle = number & { readonly brand: 'LemmaHandle' };

/**
 * A SAT solver for very many small queries on one network, as IC3 and correspondence ask. The work is done in core/.
 *
 * A query is confined to its domain, the cones of what it mentions. A satisfying assignment is partial: every assigned
 * cell follows from its assigned pins, and the unassigned inputs and latches matter only to lemmas.
 */
export class CircuitSolver {
  readonly #core: Core = instantiate();
  readonly #valuesAddress: number;
  readonly #literalCount: number;
  #values = new Uint8Array();

  /** `constraints` hold in every query. `defaults` are values, of some inputs and latches, that most lemmas allow. */
  constructor(network: Network, constraints: readonly number[], defaults?: Uint8Array) {
    const core = this.#core;
    const { cells, firstCell, size } = network;
    const defaultsAddress = copyInto(core, defaults ?? new Uint8Array(firstCell).fill(UNASSIGNED));
    for (const lit of constraints) core.pushLiteral(lit);
    this.#valuesAddress = core.initialize(copyInto(core, cells), firstCell, size, defaultsAddress);
    this.#literalCount = 2 * size;
  }

  /** After 'sat', and until the next call that changes anything: 0, 1 or UNASSIGNED for each literal. */
  get values(): Uint8Array {
    // A view is emptied when the memory grows.
    if (this.#values.length === 0) {
      this.#values = new Uint8Array(this.#core.memory.buffer, this.#valuesAddress, this.#literalCount);
    }
    return this.#values;
  }

  /** After 'sat': how many variables were assigned before this one. */
  positionOf(variable: number): number {
    return this.#core.positionOf(variable);
  }

  /** Says that no state has all the literals of `cube`, in any frame up to `frame`. They are of distinct variables. */
  exclude(cube: readonly number[], frame: number): LemmaHandle {
    for (const lit of cube) this.#core.pushLiteral(lit ^ 1);
    return this.#core.addLemma(frame) as LemmaHandle;
  }

  /** Forgets a lemma that others imply. */
  removeLemma(handle: LemmaHandle): void {
    this.#core.removeLemma(handle);
  }

  /** Starts a new domain, which the following queries must stay within. */
  clearDomain(): void {
    this.#core.clearDomain();
  }

  addToDomain(lit: number): void {
    this.#core.addToDomain(lit);
  }

  /** Whether the lemmas of `frame` and the assumptions can be met outside `cube`. Gives up after `conflicts`. */
  solve(frame: number, assumptions: readonly number[], cube: readonly number[] | undefined, conflicts: number): Answer {
    const core = this.#core;
    for (const lit of assumptions) core.pushLiteral(lit);
    if (cube !== undefined) for (const lit of cube) core.pushClauseLiteral(lit ^ 1);
    return ANSWERS[core.solve(frame, cube !== undefined, Math.min(conflicts, MAX_CONFLICTS))];
  }

  /** After 'unsat': whether the assumption `lit` was needed. */
  failed(lit: number): boolean {
    return this.#core.failed(lit) !== 0;
  }
}
