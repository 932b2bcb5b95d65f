/**
 * Unit propagation through a window. One operation on a cell's truth table finds all that it implies, in any direction,
 * so loading a cell makes no clauses, and most queries are over before clauses would have paid for themselves.
 */
import { UNASSIGNED } from '../../circuit/core/state';
import { clauseAt, HEADER, SIZE, watch } from './clauses';
import { agreeing, spread } from './tables';
import { CELL_SHIFT, NO_REASON, window } from './window';

/** Assigns what the cell of `variable` implies. False if it is contradicted. */
export function examine(variable: i32): bool {
  const values = window.values;
  const cell = window.cell(variable);
  const possible = cell.possible(values);
  const ones = possible & cell.table;
  const value = values[variable << 1];
  if (value === UNASSIGNED) {
    if (i32(ones === 0) | i32(ones === possible)) window.assign(2 * variable + i32(ones === 0), ~variable);
    return true;
  }
  const allowed = ones ^ (possible & spread(value ^ 1));
  if (allowed === possible) return true;
  if (allowed === 0) return false;
  for (let pin = cell.count - 1; pin >= 0; pin--) {
    const whenTrue = allowed & agreeing(pin, 1);
    const literal = cell.pins[pin];
    const isForced = i32(whenTrue === 0) | i32(whenTrue === allowed);
    if (isForced & i32(values[literal] === UNASSIGNED)) window.assign(literal ^ i32(whenTrue === 0), ~variable);
  }
  return true;
}

/** Returns a conflict, or NO_REASON. */
export function propagate(): i32 {
  const cells = window.cells;
  let conflict = NO_REASON;
  let ticks = 0;
  while (conflict === NO_REASON && window.propagated < window.assigned) {
    const literal = window.trail[window.propagated++];
    const variable = literal >> 1;
    const cell = window.cell(variable);
    if (cell.count >= 0 && window.reasons[variable] !== ~variable && !examine(variable)) conflict = ~variable;
    for (let edge = cell.firstFanout; edge !== 0 && conflict === NO_REASON; edge = load<i32>(cells + edge, 40)) {
      ticks++;
      if (!inline.always(examine(edge >> CELL_SHIFT))) conflict = ~(edge >> CELL_SHIFT);
    }
    const watchers = window.watches(literal ^ 1).length;
    ticks += 2 + (watchers >> 2);
    if (watchers > 0 && conflict === NO_REASON) conflict = visitWatchers(literal ^ 1);
  }
  window.ticks += ticks;
  return conflict;
}

function visitWatchers(falseLiteral: i32): i32 {
  const values = window.values;
  const list = window.watches(falseLiteral);
  const watchers = list.data;
  const end = list.length;
  let conflict = NO_REASON;
  let kept = 0;
  for (let at = 0; at < end; at += 2) {
    const blocker = watchers[at];
    const place = watchers[at + 1];
    watchers[kept] = blocker;
    watchers[kept + 1] = place;
    kept += 2;
    if (values[blocker] === 1 || conflict !== NO_REASON) continue;
    const clause = clauseAt(place);
    const other = clause[HEADER] ^ clause[HEADER + 1] ^ falseLiteral;
    watchers[kept - 2] = other;
    if (values[other] === 1) continue;
    const stop = HEADER + clause[SIZE];
    let k = HEADER + 2;
    while (k < stop && values[clause[k]] === 0) k++;
    if (k === stop) {
      if (values[other] === 0) conflict = place;
      else window.assign(other, place);
      continue;
    }
    const replacement = clause[k];
    if (values[replacement] === 1) {
      watchers[kept - 2] = replacement;
      continue;
    }
    clause[HEADER] = other;
    clause[HEADER + 1] = replacement;
    clause[k] = falseLiteral;
    watch(replacement, other, place);
    kept -= 2;
  }
  list.length = kept;
  return conflict;
}
