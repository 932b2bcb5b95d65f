/**
 * Extends an assignment until it is known to have a completion that meets every lemma.
 *
 * Deciding all their variables would make each query cost as much as the frame is large. But lemmas hold in a known
 * state, the initial one, so unassigned latches can be left at those defaults. Each lemma has a guard, a literal that
 * is true by default, and needs attention only when its guard is assigned false. That does not work for lemmas on
 * cells, whose inputs and latches are simply all decided.
 */
import { emptySpan, Span, Vector } from '../../wasm/core/memory';
import { CLAUSE, Clause, FRAME, guardedBy, unwatch, watch, WATCHER } from './clauses';
import { NONE, state, UNASSIGNED, zeroed } from './state';

let defaults = emptySpan<u8>();
/** One more than the last frame in which each variable is under a lemma with no guard. */
let reaches = emptySpan<i32>();
/** The inputs and latches that are under such a lemma. */
const leaves = new Vector<i32>();
const stack = new Vector<i32>();
/** How many of `leaves` are decided, how much of the trail is checked, and how far into its next literal's list. */
let decided = 0;
let checked = 0;
let offset = 0;

export function initializeCompletion(variables: i32, values: Span<u8>): void {
  defaults = values;
  reaches = zeroed<i32>(variables);
}

export function isDefault(literal: i32): bool {
  return literal >> 1 < state.firstCell && (defaults[literal >> 1] ^ (literal & 1)) === 1;
}

/** Takes on a lemma: `literals`, stored as `clause` if there are two or more. */
export function coverLemma(literals: Vector<i32>, clause: Clause, frame: i32): void {
  let guard = 0;
  let hasCell = false;
  for (let i = 0; i < literals.length; i++) {
    if (isDefault(literals[i])) guard = literals[i];
    if (literals[i] >> 1 >= state.firstCell) hasCell = true;
  }
  if (guard === 0 || hasCell) for (let i = 0; i < literals.length; i++) addCone(literals[i] >> 1, frame);
  else if (literals.length > 1) setGuard(clause, guard, frame);
}

function setGuard(clause: Clause, guard: i32, frame: i32): void {
  clause.guard = guard;
  watch(guardedBy(guard), guard, frame, clause);
}

function addCone(root: i32, frame: i32): void {
  stack.push(root);
  while (stack.length > 0) {
    const variable = stack.pop();
    if (reaches[variable] > frame) continue;
    if (reaches[variable] === 0 && variable < state.firstCell) leaves.push(variable);
    reaches[variable] = frame + 1;
    const cell = state.cell(variable);
    for (let pin = 0; pin < cell.pinCount; pin++) stack.push(cell.pin(pin));
  }
}

/** Called when assignments have been undone. */
export function restartCompletion(): void {
  decided = checked = offset = 0;
}

/** The next decision, or NONE if no more are needed. */
export function complete(): i32 {
  while (decided < leaves.length) {
    const leaf = leaves[decided++];
    if (state.values[2 * leaf] === UNASSIGNED && reaches[leaf] > state.frame) return state.savedPhase(leaf);
  }
  for (; checked < state.assigned; checked++, offset = 0) {
    const literal = state.trail[checked];
    const decision = literal >> 1 < state.firstCell ? visitGuarded(guardedBy(literal ^ 1)) : NONE;
    if (decision !== NONE) return decision;
  }
  return NONE;
}

/** Each lemma on `list` must be true already, or find another guard, or have a literal decided true. */
function visitGuarded(list: Vector<i32>): i32 {
  const values = state.values;
  const frame = state.frame;
  const watchers = list.data;
  for (let at = offset; at < list.length; at += WATCHER) {
    if (i32(watchers[at + FRAME] < frame) | i32(values[watchers[at]] === 1)) continue;
    const clause = changetype<Clause>(watchers[at + CLAUSE]);
    let open = NONE;
    let k = 0;
    for (; k < clause.size; k++) {
      const literal = clause.literals[k];
      if (values[literal] === 0) continue;
      if (values[literal] === 1 || isDefault(literal)) break;
      if (open === NONE || state.savedPhase(literal >> 1) === literal) open = literal;
    }
    if (k === clause.size) {
      offset = at + WATCHER;
      watchers[at] = open;
      return open;
    }
    watchers[at] = clause.literals[k];
    if (!isDefault(watchers[at])) continue;
    setGuard(clause, watchers[at], watchers[at + FRAME]);
    unwatch(list, at);
    at -= WATCHER;
  }
  return NONE;
}
