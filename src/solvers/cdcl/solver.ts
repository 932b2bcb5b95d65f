import { type Core, instantiate, STATUSES } from './instance.ts';
import { COUNTERS, type Statistics } from './statistics.ts';

export type { Statistics };

export type Answer = 'sat' | 'unsat' | 'unknown';

export interface SolverOptions {
  /** Whether variables may be eliminated. On by default. */
  readonly eliminate?: boolean;
  /** Anything but 0 scatters the initial phases, for a different search. */
  readonly seed?: number;
  /** For tests: runs every technique, and polls, after almost no work. */
  readonly eager?: boolean;
  /** Hears of each derived clause, which follows from the given and earlier ones by unit propagation. */
  readonly onDerived?: (clause: number[]) => void;
}

export interface Budget {
  /** The call gives up after this many conflicts, but not before the first. */
  readonly conflicts?: number;
  /** Polled every few milliseconds. The same call again goes on exactly where this one stopped. */
  readonly interrupted?: () => boolean;
}

/** The core keeps its first variable for the constant. */
const OFFSET = 2;

/**
 * An incremental CDCL solver. A literal is `2 * variable + negated`, with variables from 0.
 *
 * This class checks arguments and keeps results. The work is done in WebAssembly, built from core/.
 */
export class Solver {
  readonly #core: Core;
  #variableCount = 0;
  #answer: Answer = 'unknown';
  #failed: Set<number> | undefined;

  constructor({ eliminate = true, seed = 0, eager = false, onDerived }: SolverOptions = {}) {
    const derived: number[] = [];
    this.#core = instantiate({
      derivedLiteral: (lit) => derived.push(lit - OFFSET),
      derivedClause: () => onDerived?.(derived.splice(0)),
    });
    this.#core.initialize(eliminate, eager, onDerived !== undefined, seed);
  }

  get variableCount(): number {
    return this.#variableCount;
  }

  /** A snapshot. */
  get statistics(): Statistics {
    const snapshot: Record<string, number> = {};
    COUNTERS.forEach((name, index) => (snapshot[name] = this.#core.counter(index)));
    return snapshot as Statistics;
  }

  newVariable(): number {
    this.#core.addVariable();
    return this.#variableCount++;
  }

  addClause(lits: ArrayLike<number>): void {
    this.#push(lits);
    this.#core.addClause();
  }

  /** A hint that later clauses or assumptions will use `variable`, so eliminating it would be wasted work. */
  freeze(variable: number): void {
    this.#core.addFreezes(this.#toCore(2 * variable) >> 1, 1);
  }

  /** Takes back one `freeze`. */
  melt(variable: number): void {
    this.#core.addFreezes(this.#toCore(2 * variable) >> 1, -1);
  }

  solve(assumptions: ArrayLike<number> = [], budget: Budget = {}): Answer {
    this.#push(assumptions);
    this.#answer = 'unknown';
    this.#failed = undefined;
    this.#core.beginSolving(budget.conflicts ?? Infinity);
    for (;;) {
      const status = STATUSES[this.#core.continueSolving()];
      if (status !== 'paused') return (this.#answer = status);
      if (budget.interrupted?.()) return 'unknown';
    }
  }

  /** After 'sat', until the next `solve`: whether `lit` is true in the model. */
  value(lit: number): boolean {
    this.#expect('sat');
    return this.#core.value(this.#toCore(lit)) !== 0;
  }

  /** After 'unsat', until the next `solve`: whether `lit` is among the assumptions that are to blame. */
  failed(lit: number): boolean {
    this.#expect('unsat');
    if (this.#failed === undefined) {
      this.#failed = new Set();
      for (let i = this.#core.coreSize() - 1; i >= 0; i--) this.#failed.add(this.#core.coreLiteral(i) - OFFSET);
    }
    return this.#failed.has(lit);
  }

  /** The value that the clauses alone are known to force on `lit`, if any. */
  fixed(lit: number): boolean | undefined {
    const value = this.#core.rootValue(this.#toCore(lit));
    return value === 0 ? undefined : value > 0;
  }

  /** The core checks no bounds, so nothing reaches it without passing here. */
  #toCore(lit: number): number {
    if (lit >>> 0 !== lit || lit >= 2 * this.#variableCount) throw new RangeError(`the solver has no literal ${lit}`);
    return lit + OFFSET;
  }

  /** Checks all before it passes any, so that a rejected call leaves nothing behind. */
  #push(lits: ArrayLike<number>): void {
    const { length } = lits;
    for (let i = 0; i < length; i++) this.#toCore(lits[i]);
    for (let i = 0; i < length; i++) this.#core.pushLiteral(lits[i] + OFFSET);
  }

  #expect(answer: Answer): void {
    if (this.#answer !== answer) throw new Error(`the last answer was '${this.#answer}', not '${answer}'`);
  }
}
