import { CELL_SHIFT, FIRST_PIN, type Network, PIN_COUNT, TABLE } from '../network/network.ts';
import { PIN, PINS } from '../network/truth-table.ts';
import { ClauseStore, HEADER, SIZE, WATCHER } from './clause-store.ts';

/** A variable's value is 0, 1 or this. A literal's is its variable's, xor its sign: 2 and 3 both mean unassigned. */
export const UNASSIGNED = 2;

/** Stands for no literal, and for no frame. */
export const NONE = -1;

/** A reason or a conflict is a clause (positive), the complement of a cell (below -1), or this. */
export const NO_REASON = -1;

/** At `4 * pin + value`: the minterms that agree with a pin's value. */
export const AGREEING = Int32Array.from({ length: 4 * PINS }, (_, at) => [~PIN[at >> 2], PIN[at >> 2], -1, -1][at & 3]);

/** The minterms of a cell that agree with all its pins. */
export function possibleMinterms(cells: Int32Array, cell: number, values: Uint8Array): number {
  return (
    AGREEING[values[cells[cell + FIRST_PIN]]] &
    AGREEING[4 + values[cells[cell + FIRST_PIN + 1]]] &
    AGREEING[8 + values[cells[cell + FIRST_PIN + 2]]] &
    AGREEING[12 + values[cells[cell + FIRST_PIN + 3]]] &
    AGREEING[16 + values[cells[cell + FIRST_PIN + 4]]]
  );
}

/**
 * An assignment to a network, and unit propagation through its cells and through clauses.
 *
 * Cells are not turned into clauses. One truth table operation finds all that a cell implies, in any direction, with no
 * watches to move, and the reason is worked out only if a conflict needs it. Clauses carry the last frame of IC3 in
 * which they hold, so that all frames share one solver. Only variables in the domain are ever implied.
 */
export class Propagator {
  readonly cells: Int32Array;
  readonly firstCell: number;
  readonly clauses: ClauseStore;
  readonly values: Uint8Array;
  readonly levels: Int32Array;
  readonly reasons: Int32Array;
  readonly positions: Int32Array;
  readonly trail: Int32Array;
  /** A variable is in the domain if its mark is at least `domainMark`. */
  readonly marks: Int32Array;
  domainMark = 0;
  frame = 0;
  level = 0;
  assigned = 0;
  propagated = 0;
  /** For each variable, the cells that it touches: its own, then those that read it. */
  readonly #touchStart: Int32Array;
  readonly #touched: Int32Array;

  /** There may be more `variables` than the network has. */
  constructor({ cells, size, firstCell }: Network, variables: number) {
    this.cells = cells;
    this.firstCell = firstCell;
    this.clauses = new ClauseStore(variables);
    this.values = new Uint8Array(variables).fill(UNASSIGNED, 1);
    this.levels = new Int32Array(variables);
    this.reasons = new Int32Array(variables);
    this.positions = new Int32Array(variables);
    this.trail = new Int32Array(variables);
    this.marks = new Int32Array(variables);
    const start = (this.#touchStart = new Int32Array(variables + 1));
    const forEachTouch = (visit: (variable: number, cell: number) => void): void => {
      for (let cell = size - 1; cell >= firstCell; cell--) {
        const at = cell << CELL_SHIFT;
        visit(cell, cell);
        for (let pin = 0; pin < cells[at + PIN_COUNT]; pin++) visit(cells[at + FIRST_PIN + pin], cell);
      }
    };
    forEachTouch((variable) => start[variable]++);
    for (let variable = 1; variable <= variables; variable++) start[variable] += start[variable - 1];
    const touched = (this.#touched = new Int32Array(start[variables]));
    forEachTouch((variable, cell) => (touched[--start[variable]] = cell));
  }

  valueOf(lit: number): number {
    return this.values[lit >> 1] ^ (lit & 1);
  }

  assign(lit: number, reason: number): void {
    const variable = lit >> 1;
    this.values[variable] = ~lit & 1;
    this.levels[variable] = this.level;
    this.reasons[variable] = reason;
    this.positions[variable] = this.assigned;
    this.trail[this.assigned++] = lit;
  }

  /** Returns a conflict, or NO_REASON. */
  propagate(): number {
    const { cells, values, marks, trail, domainMark } = this;
    const { lists } = this.clauses;
    const touchStart = this.#touchStart;
    const touched = this.#touched;
    while (this.propagated < this.assigned) {
      const lit = trail[this.propagated++];
      if (lists[2 * (lit ^ 1)] !== lists[2 * (lit ^ 1) + 1]) {
        const conflict = this.#visitWatchers(lit ^ 1);
        if (conflict !== NO_REASON) return conflict;
      }
      const settled = ~this.reasons[lit >> 1];
      for (let i = touchStart[lit >> 1], end = touchStart[(lit >> 1) + 1]; i < end; i++) {
        const variable = touched[i];
        if (marks[variable] < domainMark || variable === settled) continue;
        const cell = variable << CELL_SHIFT;
        const possible = possibleMinterms(cells, cell, values);
        const ones = possible & cells[cell + TABLE];
        const value = values[variable];
        if (value === UNASSIGNED) {
          if (ones === 0) this.assign(2 * variable + 1, ~variable);
          else if (ones === possible) this.assign(2 * variable, ~variable);
          continue;
        }
        const allowed = value ? ones : possible ^ ones;
        if (allowed === possible) continue;
        if (allowed === 0) return ~variable;
        for (let pin = cells[cell + PIN_COUNT] - 1; pin >= 0; pin--) {
          const whenTrue = allowed & PIN[pin];
          if (whenTrue !== 0 && whenTrue !== allowed) continue;
          const operand = cells[cell + FIRST_PIN + pin];
          if (values[operand] === UNASSIGNED) this.assign(2 * operand + (whenTrue === 0 ? 1 : 0), ~variable);
        }
      }
    }
    return NO_REASON;
  }

  #visitWatchers(falseLit: number): number {
    const { values, clauses, frame } = this;
    const { arena, lists } = clauses;
    let { watchers } = clauses;
    let end = lists[2 * falseLit + 1];
    let conflict = NO_REASON;
    for (let at = lists[2 * falseLit]; at < end; at += WATCHER) {
      const blocker = watchers[at];
      if (watchers[at + 1] < frame || (values[blocker >> 1] ^ (blocker & 1)) === 1) continue;
      const clause = watchers[at + 2];
      const first = clause + HEADER;
      const other = arena[first] ^ arena[first + 1] ^ falseLit;
      const otherValue = values[other >> 1] ^ (other & 1);
      watchers[at] = other;
      if (otherValue === 1 || (this.marks[other >> 1] < this.domainMark && otherValue !== 0)) continue;
      const last = first + arena[clause + SIZE];
      let k = first + 2;
      while (k < last && (values[arena[k] >> 1] ^ (arena[k] & 1)) === 0) k++;
      if (k < last) {
        const replacement = arena[k];
        arena[first] = other;
        arena[first + 1] = replacement;
        arena[k] = falseLit;
        clauses.watch(replacement, other, watchers[at + 1], clause);
        watchers = clauses.watchers;
        end -= WATCHER;
        watchers[at] = watchers[end];
        watchers[at + 1] = watchers[end + 1];
        watchers[at + 2] = watchers[end + 2];
        at -= WATCHER;
      } else if (otherValue === 0) {
        conflict = clause;
        break;
      } else {
        this.assign(other, clause);
      }
    }
    lists[2 * falseLit + 1] = end;
    return conflict;
  }
}
