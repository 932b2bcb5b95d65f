/** Tells the host of each derived clause, if it asks. Each follows from the earlier ones by unit propagation. */
import { Span } from '../../wasm/core/memory';
import { Literal } from './clause';
import { options } from './options';
import { assign, currentLevel, DECISION, trail } from './trail';
import { externalLiteral, values } from './variables';

declare function derivedLiteral(literal: Literal): void;
declare function derivedClause(): void;

export function traceClause(literals: Span<Literal>, size: i32): void {
  if (!options.trace) return;
  for (let i = 0; i < size; i++) derivedLiteral(externalLiteral(literals[i]));
  derivedClause();
}

export function deriveEmptyClause(): void {
  if (options.trace && !trail.inconsistent) derivedClause();
  trail.inconsistent = true;
}

/** Assigns `literal` at the root, without propagating it. */
export function deriveUnit(literal: Literal): void {
  assert(currentLevel() === 0);
  if (values[literal] > 0) return;
  if (options.trace) {
    derivedLiteral(externalLiteral(literal));
    derivedClause();
  }
  if (values[literal] < 0) deriveEmptyClause();
  else assign(literal, DECISION);
}
