/** Which variable to decide next: by a queue in focused mode, by decaying scores (EVSIDS) in stable mode. */
import { Heap } from '../../wasm/core/heap';
import { Vector } from '../../wasm/core/memory';
import { ranked, Ranked } from '../../wasm/core/sort';
import { enqueue, moveToFront, nextInQueue, renumberQueue, reserveQueue, rewindQueue, rewindTo, stamps } from './queue';
import { clearValue, currentLevel, levelStarts, trail, truncateTrail } from './trail';
import { values, variableAt, variableCount } from './variables';

const SCORE_DECAY = 0.95;
const SCORE_LIMIT = 1e150;

export let stable: bool = false;
const scored = new Heap();
let increment = 1.0;

export function reserveOrder(variables: i32): void {
  reserveQueue(variables);
  scored.reserve(variables);
}

/** Newer variables go first in both orders: in an unrolling they are the ones nearest to the property. */
export function addToOrder(variable: i32): void {
  enqueue(variable);
  scored.introduce(variable, 1.0 - 1.0 / f64(variable));
  if (stable) scored.insert(variable);
}

/** Only the order of the current mode follows the trail, so the other has to catch up here. */
export function setStable(on: bool): void {
  stable = on;
  if (stable) for (let variable = variableCount - 1; variable > 0; variable--) scored.insert(variable);
  else rewindQueue();
}

/** Follows a renumbering that keeps the variables' order. `numbers` is 0 for those that leave. */
export function renumberOrder(numbers: Vector<i32>): void {
  renumberQueue(numbers);
  scored.clear();
  for (let variable = 1; variable < numbers.length; variable++) {
    if (numbers[variable] !== 0) scored.scores[numbers[variable]] = scored.scores[variable];
  }
  setStable(stable);
}

/** The best unassigned variable. There must be one. */
export function nextVariable(): i32 {
  if (!stable) return nextInQueue();
  while (values[2 * scored.top] !== 0) scored.pop();
  return scored.top;
}

export function precedes(first: i32, second: i32): bool {
  return stable ? scored.scores[first] > scored.scores[second] : stamps[first] > stamps[second];
}

export function bump(variables: Vector<i32>): void {
  if (!stable) {
    moveToFront(variables);
    return;
  }
  for (let i = 0; i < variables.length; i++) scored.update(variables[i], scored.scores[variables[i]] + increment);
  increment /= SCORE_DECAY;
  if (increment < SCORE_LIMIT) return;
  for (let variable = 1; variable < variableCount; variable++) scored.scores[variable] /= SCORE_LIMIT;
  increment /= SCORE_LIMIT;
}

/**
 * Unassigns everything above `level`, saves its phases and makes it available for decisions again.
 *
 * It visits as many literals as propagation does, so the queue's part is a maximum with no branch.
 */
export function backtrack(level: i32): void {
  if (level >= currentLevel()) return;
  const literals = trail.literals;
  const end = trail.size;
  let newest: Ranked = 0;
  for (let i = levelStarts[level]; i < end; i++) {
    const literal = literals[i];
    const variable = literal >> 1;
    clearValue(literal);
    variableAt(variable).savedPhase = i8(1 - 2 * (literal & 1));
    if (stable) scored.insert(variable);
    else newest = max(newest, ranked(stamps[variable], variable));
  }
  rewindTo(newest);
  truncateTrail(level);
}
