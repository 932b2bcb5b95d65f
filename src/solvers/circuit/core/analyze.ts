/** Explains conflicts and failed assumptions. */
import { emptySpan, Span, Vector } from '../../wasm/core/memory';
import { Clause } from './clauses';
import { bump, decay } from './queue';
import { agreeing, FACT_LEVEL, NO_REASON, state, UNASSIGNED, zeroed } from './state';

/** How many reasons back a literal of a learnt clause may be shown to be redundant. */
const MINIMIZE_DEPTH = 3;

/** The last clause learnt: its asserting literal first, then one of the highest level among the rest. */
export const learnt = new Vector<i32>();

let seen = emptySpan<u8>();
/** The variables that are marked in `seen`. */
const found = new Vector<i32>();
const candidates = changetype<Span<i32>>(memory.data(5 << 2));
const earlierMinterms = changetype<Span<i32>>(memory.data(5 << 2));

export function initializeAnalysis(variables: i32): void {
  seen = zeroed<u8>(variables);
}

/** Learns the first-UIP clause of a conflict. It is empty if the facts alone cause the conflict. */
export function learn(conflict: i32): void {
  const levels = state.levels;
  const trail = state.trail;
  state.conflicts++;
  learnt.clear();
  explain(conflict, 0);
  if (found.length === 0) return;
  let level = 0;
  for (let i = 0; i < found.length; i++) level = max(level, levels[found[i]]);
  let position = state.assigned;
  for (let open = 0, counted = 0; ;) {
    for (; counted < found.length; counted++) open += i32(levels[found[counted]] === level);
    do position--;
    while (!seen[trail[position] >> 1]);
    if (--open === 0) break;
    explain(state.reasons[trail[position] >> 1], trail[position] >> 1);
  }
  learnt.push(trail[position] ^ 1);
  for (let i = 0, count = found.length; i < count; i++) {
    const variable = found[i];
    bump(variable);
    if (levels[variable] === level || isImplied(variable, MINIMIZE_DEPTH)) continue;
    const literal = 2 * variable + state.values[2 * variable];
    learnt.push(literal);
    if (levels[variable] <= levels[learnt[1] >> 1]) continue;
    learnt[learnt.length - 1] = learnt[1];
    learnt[1] = literal;
  }
  decay();
  forgetFrom(0);
}

/** Sets to `stamp` the entry of `core` for each decision that the assigned `variable` follows from. */
export function markDecisions(variable: i32, core: Span<i32>, stamp: i32): void {
  note(variable);
  for (let i = 0; i < found.length; i++) {
    const next = found[i];
    if (state.reasons[next] === NO_REASON) core[2 * next + 1 - state.values[2 * next]] = stamp;
    else explain(state.reasons[next], next);
  }
  forgetFrom(0);
}

/** Whether the variables already found imply `variable`. If they do, those on the way stay found. */
function isImplied(variable: i32, depth: i32): bool {
  if (depth === 0 || state.reasons[variable] === NO_REASON) return false;
  const start = found.length;
  explain(state.reasons[variable], variable);
  // A variable must not count as found while it is still in question.
  const end = found.length;
  for (let i = start; i < end; i++) seen[found[i]] = 0;
  for (let i = start; i < end; i++) {
    if (!seen[found[i]] && !isImplied(found[i], depth - 1)) {
      forgetFrom(start);
      return false;
    }
    seen[found[i]] = 1;
  }
  return true;
}

function forgetFrom(count: i32): void {
  while (found.length > count) seen[found.pop()] = 0;
}

function note(variable: i32): void {
  if (seen[variable] || state.levels[variable] <= FACT_LEVEL) return;
  seen[variable] = 1;
  found.push(variable);
}

/** Notes the variables through which `reason` implied the variable `implied`, or was a conflict if that is 0. */
function explain(reason: i32, implied: i32): void {
  if (reason < 0) {
    explainCell(~reason, implied);
    return;
  }
  const clause = changetype<Clause>(reason);
  clause.lastUse = state.conflicts;
  for (let i = 0; i < clause.size; i++) if (clause.literals[i] >> 1 !== implied) note(clause.literals[i] >> 1);
}

/** Picks pins until no minterm is left that would allow another outcome, preferring those that cost nothing. */
function explainCell(variable: i32, implied: i32): void {
  const values = state.values;
  const cell = state.cell(variable);
  const before = implied === 0 ? state.assigned : state.positions[implied];
  let escapes = cell.table ^ (i32(values[2 * variable]) - 1);
  if (implied === variable) escapes = ~escapes;
  else note(variable);
  let count = 0;
  for (let pin = 0, earlier = -1; pin < cell.pinCount; pin++) {
    const operand = cell.pin(pin);
    const minterms = agreeing(pin, values[2 * operand]);
    if (operand === implied && implied !== 0) escapes &= ~minterms;
    else if (values[2 * operand] === UNASSIGNED || state.positions[operand] > before) continue;
    else if (seen[operand] || state.levels[operand] <= FACT_LEVEL) escapes &= minterms;
    else {
      earlierMinterms[count] = earlier;
      candidates[count++] = pin;
      earlier &= minterms;
    }
  }
  while (escapes !== 0 && count > 0) {
    if ((escapes & earlierMinterms[--count]) === 0) continue;
    const operand = cell.pin(candidates[count]);
    escapes &= agreeing(candidates[count], values[2 * operand]);
    note(operand);
  }
}
