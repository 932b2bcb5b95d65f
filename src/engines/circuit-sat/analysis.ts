import { CELL_SHIFT, FIRST_PIN, PIN_COUNT, TABLE } from '../network/network.ts';
import { PINS } from '../network/truth-table.ts';
import type { ActivityQueue } from './activity-queue.ts';
import { HEADER, LAST_USE, SIZE } from './clause-store.ts';
import { AGREEING, NO_REASON, type Propagator, UNASSIGNED } from './propagator.ts';

/** Levels 0 and 1 hold what is true in every frame and in the current one. No explanation mentions them. */
export const FACT_LEVEL = 1;

/** Explains conflicts and failed assumptions. */
export class Analysis {
  /** The last clause learnt: its asserting literal first, then one of the highest level among the rest. */
  readonly learnt: Int32Array;
  learntSize = 0;
  conflicts = 0;
  readonly #state: Propagator;
  readonly #queue: ActivityQueue;
  readonly #seen: Uint8Array;
  /** The variables that are marked in `seen`. */
  readonly #found: Int32Array;
  #foundCount = 0;
  readonly #candidates = new Int32Array(PINS);
  readonly #laterMinterms = new Int32Array(PINS);

  constructor(state: Propagator, queue: ActivityQueue) {
    const variables = state.values.length;
    this.#state = state;
    this.#queue = queue;
    this.learnt = new Int32Array(variables);
    this.#seen = new Uint8Array(variables);
    this.#found = new Int32Array(variables);
  }

  /** Learns the first-UIP clause of a conflict. It is empty if the facts alone cause the conflict. */
  learn(conflict: number): void {
    const { levels, trail, reasons, values } = this.#state;
    const { learnt } = this;
    const found = this.#found;
    this.conflicts++;
    this.learntSize = 0;
    this.#explain(conflict, 0);
    if (this.#foundCount === 0) return;
    let level = 0;
    for (let i = 0; i < this.#foundCount; i++) level = Math.max(level, levels[found[i]]);
    let position = this.#state.assigned;
    for (let open = 0, counted = 0; ;) {
      for (; counted < this.#foundCount; counted++) if (levels[found[counted]] === level) open++;
      do position--;
      while (!this.#seen[trail[position] >> 1]);
      if (--open === 0) break;
      this.#explain(reasons[trail[position] >> 1], trail[position] >> 1);
    }
    let size = 0;
    learnt[size++] = trail[position] ^ 1;
    for (let i = 0, count = this.#foundCount; i < count; i++) {
      const variable = found[i];
      this.#queue.bump(variable);
      if (levels[variable] === level || this.#isImplied(variable)) continue;
      learnt[size] = 2 * variable + values[variable];
      if (size > 1 && levels[variable] > levels[learnt[1] >> 1]) {
        learnt[size] = learnt[1];
        learnt[1] = 2 * variable + values[variable];
      }
      size++;
    }
    this.learntSize = size;
    this.#queue.decay();
    this.#forgetFrom(0);
  }

  /** Sets to `stamp` the entry of `core` for each decision that the assigned `variable` follows from. */
  markDecisions(variable: number, core: Int32Array, stamp: number): void {
    const { reasons, values } = this.#state;
    this.#note(variable);
    for (let i = 0; i < this.#foundCount; i++) {
      const next = this.#found[i];
      if (reasons[next] === NO_REASON) core[2 * next + 1 - values[next]] = stamp;
      else this.#explain(reasons[next], next);
    }
    this.#forgetFrom(0);
  }

  /** Whether the variables already found are enough to explain `variable`. */
  #isImplied(variable: number): boolean {
    const reason = this.#state.reasons[variable];
    if (reason === NO_REASON) return false;
    const before = this.#foundCount;
    this.#explain(reason, variable);
    const isImplied = this.#foundCount === before;
    this.#forgetFrom(before);
    return isImplied;
  }

  #forgetFrom(count: number): void {
    while (this.#foundCount > count) this.#seen[this.#found[--this.#foundCount]] = 0;
  }

  #note(variable: number): void {
    if (this.#seen[variable] || this.#state.levels[variable] <= FACT_LEVEL) return;
    this.#seen[variable] = 1;
    this.#found[this.#foundCount++] = variable;
  }

  /** Notes the variables through which `reason` implied the variable `implied`, or was a conflict if that is 0. */
  #explain(reason: number, implied: number): void {
    if (reason < 0) return this.#explainCell(~reason, implied);
    const { arena } = this.#state.clauses;
    arena[reason + LAST_USE] = this.conflicts;
    for (let at = reason + HEADER, end = at + arena[reason + SIZE]; at < end; at++) this.#note(arena[at] >> 1);
  }

  /** Picks pins until no minterm is left that would allow another outcome, preferring those that cost nothing. */
  #explainCell(variable: number, implied: number): void {
    const { cells, values, positions, levels, assigned } = this.#state;
    const candidates = this.#candidates;
    const later = this.#laterMinterms;
    const cell = variable << CELL_SHIFT;
    const before = implied === 0 ? assigned : positions[implied];
    let escapes = cells[cell + TABLE] ^ (values[variable] - 1);
    if (implied === variable) escapes = ~escapes;
    else this.#note(variable);
    let count = 0;
    for (let pin = 0, rest = -1; pin < cells[cell + PIN_COUNT]; pin++) {
      const operand = cells[cell + FIRST_PIN + pin];
      const agreeing = AGREEING[4 * pin + values[operand]];
      if (operand === implied) escapes &= ~agreeing;
      else if (values[operand] === UNASSIGNED || positions[operand] > before) continue;
      else if (this.#seen[operand] || levels[operand] <= FACT_LEVEL) escapes &= agreeing;
      else {
        later[count] = rest;
        candidates[count++] = pin;
        rest &= agreeing;
      }
    }
    while (escapes !== 0 && count > 0) {
      if ((escapes & later[--count]) === 0) continue;
      const operand = cells[cell + FIRST_PIN + candidates[count]];
      escapes &= AGREEING[4 * candidates[count] + values[operand]];
      this.#note(operand);
    }
  }
}
