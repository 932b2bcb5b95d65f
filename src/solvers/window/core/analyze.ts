/**
 * First-UIP learning with recursive minimisation. A cell's reason is worked out only here, from as few pins as will do,
 * and from pins that are in the clause already where there is a choice.
 */
import { UNASSIGNED, zeroed } from '../../circuit/core/state';
import { emptySpan, Span, Vector } from '../../wasm/core/memory';
import { clauseAt, HEADER, LAST_USE, SIZE } from './clauses';
import { bump, decay } from './decide';
import { agreeing, PINS, spread } from './tables';
import { NO_REASON, window } from './window';

const MINIMIZE_DEPTH = 30;
/** Marks: a variable is in the clause or follows from it, or has been found not to follow. */
const COVERED: u8 = 1;
const UNCOVERED: u8 = 2;

/** The last clause learnt: its asserting literal first, then one of the highest level among the rest. */
export const learnt = new Vector<i32>();

let marks = emptySpan<u8>();
const marked = new Vector<i32>();
/** For each level, the last analysis whose clause had a literal of it. */
let levelStamps = emptySpan<i32>();
let stamp = 0;
/** A stack of the variables in the reasons that are being looked at. */
const causes = new Vector<i32>();
const optionalPins = changetype<Span<i32>>(memory.data(PINS << 2));
const earlierMinterms = changetype<Span<u64>>(memory.data(PINS << 3, 8));

export function initializeAnalysis(capacity: i32): void {
  marks = zeroed<u8>(capacity);
  levelStamps = zeroed<i32>(capacity + 1);
}

/** Learns from a conflict above level 0. Returns the clause's glue, or 0 if the assumptions alone cause the conflict. */
export function learn(conflict: i32): i32 {
  const levels = window.levels;
  const trail = window.trail;
  causes.clear();
  explain(conflict, 0, true);
  // A cell may see only late that its pins of lower levels contradict it.
  let level = 0;
  for (let i = 0; i < causes.length; i++) level = max(level, levels[causes[i]]);
  if (level <= 1) return 0;
  learnt.reset(1, 0);
  stamp++;
  let glue = 1;
  let position = window.assigned;
  for (let open = 0; ;) {
    while (causes.length > 0) {
      const variable = causes.pop();
      if (marks[variable] !== 0) continue;
      mark(variable, COVERED);
      bump(variable);
      if (levels[variable] === level) {
        open++;
        continue;
      }
      learnt.push(2 * variable + window.values[2 * variable]);
      glue += i32(levelStamps[levels[variable]] !== stamp);
      levelStamps[levels[variable]] = stamp;
    }
    do position--;
    while (marks[trail[position] >> 1] === 0);
    if (--open === 0) break;
    explain(window.reasons[trail[position] >> 1], trail[position] >> 1, true);
  }
  learnt[0] = trail[position] ^ 1;
  minimize();
  window.ticks += 10 * marked.length;
  while (marked.length > 0) marks[marked.pop()] = 0;
  decay();
  return glue;
}

function mark(variable: i32, kind: u8): void {
  marks[variable] = kind;
  marked.push(variable);
}

function minimize(): void {
  let size = 1;
  for (let i = 1; i < learnt.length; i++) {
    const literal = learnt[i];
    if (follows(literal >> 1, MINIMIZE_DEPTH)) continue;
    learnt[size++] = literal;
    if (window.levels[literal >> 1] <= window.levels[learnt[1] >> 1]) continue;
    learnt[size - 1] = learnt[1];
    learnt[1] = literal;
  }
  learnt.length = size;
}

/** Whether the causes of `variable` are in the clause or follow from it. */
function follows(variable: i32, depth: i32): bool {
  const reason = window.reasons[variable];
  if (depth === 0 || reason === NO_REASON || levelStamps[window.levels[variable]] !== stamp) return false;
  const start = causes.length;
  explain(reason, variable, false);
  while (causes.length > start) {
    const cause = causes.pop();
    if (marks[cause] === 0) mark(cause, follows(cause, depth - 1) ? COVERED : UNCOVERED);
    if (marks[cause] === COVERED) continue;
    causes.length = start;
    return false;
  }
  return true;
}

function addCause(variable: i32): void {
  if (window.levels[variable] > 0 && marks[variable] !== COVERED) causes.push(variable);
}

/** Stacks the variables through which `reason` implied the variable `implied`, or was a conflict if that is 0. */
function explain(reason: i32, implied: i32, isUse: bool): void {
  if (reason < 0) {
    explainCell(~reason, implied);
    return;
  }
  const clause = clauseAt(reason);
  if (isUse) clause[LAST_USE] = window.conflicts;
  for (let at = HEADER, end = HEADER + clause[SIZE]; at < end; at++) {
    if (clause[at] >> 1 !== implied) addCause(clause[at] >> 1);
  }
}

/** Picks pins until no minterm is left that would allow another outcome. */
function explainCell(variable: i32, implied: i32): void {
  const values = window.values;
  const cell = window.cell(variable);
  const before = implied === 0 ? window.assigned : window.positions[implied];
  let escapes = cell.table ^ spread(values[2 * variable] ^ i32(implied !== variable));
  if (implied !== variable) addCause(variable);
  let count = 0;
  let earlier = spread(1);
  for (let pin = 0; pin < cell.count; pin++) {
    const operand = cell.pins[pin] >> 1;
    const value = values[cell.pins[pin]];
    const minterms = agreeing(pin, value);
    if (operand === implied && implied !== 0) escapes &= ~minterms;
    else if (value === UNASSIGNED || window.positions[operand] > before) continue;
    else if (marks[operand] === COVERED || window.levels[operand] === 0) escapes &= minterms;
    else {
      earlierMinterms[count] = earlier;
      optionalPins[count++] = pin;
      earlier &= minterms;
    }
  }
  while (escapes !== 0 && count > 0) {
    if ((escapes & earlierMinterms[--count]) === 0) continue;
    const literal = cell.pins[optionalPins[count]];
    escapes &= agreeing(optionalPins[count], values[literal]);
    causes.push(literal >> 1);
  }
}
