/**
 * Unit propagation through cells and clauses, within the domain.
 *
 * Cells are not turned into clauses. One truth table operation finds all that a cell implies, in any direction, with no
 * watches to move, and the reason is worked out only if a conflict needs it. Clauses carry the last frame of IC3 in
 * which they hold, so that all frames share one solver.
 */
import { emptySpan, Vector } from '../../wasm/core/memory';
import { CLAUSE, Clause, FRAME, unwatch, watch, WATCHER, watchesOf } from './clauses';
import { NO_REASON, pinTable, state, UNASSIGNED, zeroed } from './state';

/** For each variable, the cells that it touches: its own, then those that read it. */
let touchStarts = emptySpan<i32>();
let touchedCells = emptySpan<i32>();

export function initializePropagation(): void {
  const end = state.activation;
  touchStarts = zeroed<i32>(end + 2);
  for (let variable = state.firstCell; variable < end; variable++) {
    const cell = state.cell(variable);
    touchStarts[variable] += 1;
    for (let pin = 0; pin < cell.pinCount; pin++) touchStarts[cell.pin(pin)] += 1;
  }
  for (let variable = 1; variable <= end + 1; variable++) touchStarts[variable] += touchStarts[variable - 1];
  touchedCells = zeroed<i32>(touchStarts[end]);
  for (let variable = end - 1; variable >= state.firstCell; variable--) {
    const cell = state.cell(variable);
    addTouch(variable, variable);
    for (let pin = 0; pin < cell.pinCount; pin++) addTouch(cell.pin(pin), variable);
  }
}

function addTouch(variable: i32, cell: i32): void {
  touchStarts[variable] -= 1;
  touchedCells[touchStarts[variable]] = cell;
}

/** Returns a conflict, or NO_REASON. */
export function propagate(): i32 {
  const values = state.values;
  const marks = state.marks;
  const domainMark = state.domainMark;
  const touched = touchedCells;
  while (state.propagated < state.assigned) {
    const literal = state.trail[state.propagated++];
    const watches = watchesOf(literal ^ 1);
    if (watches.length > 0) {
      const conflict = visitWatchers(watches, literal ^ 1);
      if (conflict !== NO_REASON) return conflict;
    }
    const settled = ~state.reasons[literal >> 1];
    for (let i = touchStarts[literal >> 1], end = touchStarts[(literal >> 1) + 1]; i < end; i++) {
      const variable = touched[i];
      if (i32(marks[variable] < domainMark) | i32(variable === settled)) continue;
      const cell = state.cell(variable);
      const possible = cell.possible(values);
      const ones = possible & cell.table;
      const value = values[variable << 1];
      if (value === UNASSIGNED) {
        if (i32(ones === 0) | i32(ones === possible)) state.assign(2 * variable + i32(ones === 0), ~variable);
        continue;
      }
      const allowed = select<i32>(ones, possible ^ ones, value !== 0);
      if (allowed === possible) continue;
      if (allowed === 0) return ~variable;
      for (let pin = cell.pinCount - 1; pin >= 0; pin--) {
        const whenTrue = allowed & pinTable(pin);
        const operand = cell.pin(pin) << 1;
        const isForced = i32(whenTrue === 0) | i32(whenTrue === allowed);
        if (isForced & i32(values[operand] === UNASSIGNED)) state.assign(operand + i32(whenTrue === 0), ~variable);
      }
    }
  }
  return NO_REASON;
}

function visitWatchers(list: Vector<i32>, falseLiteral: i32): i32 {
  const values = state.values;
  const frame = state.frame;
  const watchers = list.data;
  for (let at = 0, end = list.length; at < end; at += WATCHER) {
    if (i32(watchers[at + FRAME] < frame) | i32(values[watchers[at]] === 1)) continue;
    const clause = changetype<Clause>(watchers[at + CLAUSE]);
    const literals = clause.literals;
    const other = literals[0] ^ literals[1] ^ falseLiteral;
    const otherValue = values[other];
    watchers[at] = other;
    if (otherValue === 1 || (otherValue !== 0 && state.marks[other >> 1] < state.domainMark)) continue;
    const size = clause.size;
    let k = 2;
    while (k < size && values[literals[k]] === 0) k++;
    if (k === size) {
      if (otherValue === 0) return changetype<i32>(clause);
      state.assign(other, changetype<i32>(clause));
      continue;
    }
    const replacement = literals[k];
    if (values[replacement] === 1) {
      watchers[at] = replacement;
      continue;
    }
    literals[0] = other;
    literals[1] = replacement;
    literals[k] = falseLiteral;
    watch(watchesOf(replacement), other, watchers[at + FRAME], clause);
    unwatch(list, at);
    at -= WATCHER;
    end -= WATCHER;
  }
  return NO_REASON;
}
