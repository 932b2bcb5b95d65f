import { emptySpan, Span, Vector } from '../../wasm/core/memory';
import { BINARY, clauseAt, Literal, REDUCIBLE } from './clause';
import { TRUE, values, variableOf } from './variables';

/** Why a literal is true: `DECISION`, the `Reference` of a long clause, or the other literal of a binary one. */
export type Reason = u32;
export const DECISION: Reason = 0;

export function binaryReason(other: Literal): Reason {
  return (u32(other) << 1) | BINARY;
}

export function isReducible(reason: Reason): bool {
  return (reason & (BINARY | REDUCIBLE)) === REDUCIBLE;
}

export function reasonSize(reason: Reason): i32 {
  return reason & BINARY ? 1 : clauseAt(reason).size;
}

const binaryLiteral = memory.data(sizeof<Literal>(), sizeof<Literal>());

/**
 * The `reasonSize` literals of a reason. Those of a long clause include the implied one. Those of a binary clause
 * last only until the next call.
 */
export function reasonLiterals(reason: Reason): Span<Literal> {
  store<Literal>(binaryLiteral, reason >> 1);
  return reason & BINARY ? changetype<Span<Literal>>(binaryLiteral) : clauseAt(reason).literals;
}

@unmanaged
class Trail {
  /** The true literals, in the order of their assignment. */
  literals: Span<Literal> = emptySpan<Literal>();
  size: i32 = 0;
  propagated: i32 = 0;
  /** Set once the clauses alone are known to be unsatisfiable. */
  inconsistent: bool = false;
}

export const trail = new Trail();
/** `levelStarts[n]` is the size of the trail before decision level `n + 1`. */
export const levelStarts = new Vector<i32>();
/** The assumptions of this call. Number `n` owns level `n + 1`, which is empty if it was true already. */
export const assumptions = new Vector<Literal>();

export function currentLevel(): i32 {
  return levelStarts.length;
}

export function rootSize(): i32 {
  return currentLevel() === 0 ? trail.size : levelStarts[0];
}

export function assign(literal: Literal, reason: Reason): void {
  assert(values[literal] === 0);
  const variable = variableOf(literal);
  values[literal] = 1;
  values[literal ^ 1] = -1;
  variable.level = currentLevel();
  variable.reason = reason;
  variable.position = trail.size;
  trail.literals[trail.size++] = literal;
}

export function openLevel(): void {
  levelStarts.push(trail.size);
}

export function decide(literal: Literal): void {
  openLevel();
  assign(literal, DECISION);
}

/** Unassigns everything above `level`, leaving no trace in the phases or the decision order. */
export function undo(level: i32): void {
  if (level >= currentLevel()) return;
  for (let i = levelStarts[level]; i < trail.size; i++) clearValue(trail.literals[i]);
  truncateTrail(level);
}

export function clearValue(literal: Literal): void {
  store<u16>(changetype<usize>(values) + (literal & ~1), 0);
}

export function truncateTrail(level: i32): void {
  trail.size = trail.propagated = levelStarts[level];
  levelStarts.length = level;
}

/** Leaves only the constant on the trail. */
export function resetTrail(): void {
  trail.size = 0;
  clearValue(TRUE);
  assign(TRUE, DECISION);
  trail.propagated = 1;
}
