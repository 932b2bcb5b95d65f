/** Takes in the caller's clauses and literals, and brings back the eliminated variables that they mention. */
import { Span, Vector } from '../../wasm/core/memory';
import { Literal, newClause } from './clause';
import { takeRecord } from './extend';
import { activate, canonical, internalOf, REMOVED } from './external';
import { backtrack } from './order';
import { deriveEmptyClause, deriveUnit, traceClause } from './proof';
import { propagateAtRoot } from './propagate';
import { statistics } from './statistics';
import { trail } from './trail';
import { literalMarks, TOUCHED, values, variableOf } from './variables';
import { watchClause } from './watches';

/** Clauses to restore: a stack rather than recursion, as each may mention more eliminated variables. */
const pending = new Vector<i32>();
const literals = new Vector<Literal>();

/** The internal literal for an external one. `restorePending` must follow before the search goes on. */
export function importLiteral(external: Literal): Literal {
  const literal = canonical(external);
  const state = internalOf[literal >> 1];
  if (state === REMOVED) {
    takeRecord(literal >> 1, pending);
    statistics.restored++;
  }
  if (state < 0) activate(literal >> 1);
  return (internalOf[literal >> 1] << 1) | (literal & 1);
}

export function restorePending(): void {
  while (pending.length > 0) {
    const size = pending.pop();
    literals.clear();
    for (let i = 0; i < size; i++) literals.push(pending.pop());
    addLiterals();
  }
}

export function importClause(external: Span<Literal>, size: i32): void {
  literals.clear();
  for (let i = 0; i < size; i++) literals.push(external[i]);
  addLiterals();
  restorePending();
}

function addLiterals(): void {
  if (trail.inconsistent) return;
  backtrack(0);
  const given = literals.length;
  for (let i = 0; i < given; i++) literals[i] = importLiteral(literals[i]);
  if (!normalize(literals)) return;
  if (literals.length === 0) deriveEmptyClause();
  else if (literals.length === 1) {
    deriveUnit(literals[0]);
    propagateAtRoot();
  } else {
    if (literals.length < given) traceClause(literals.data, literals.length);
    for (let i = 0; i < literals.length; i++) variableOf(literals[i]).flags |= TOUCHED;
    watchClause(newClause(literals.data, literals.length, 0, 0));
  }
}

/** Drops false and repeated literals. Returns false if the clause is true anyway. Only for use at the root. */
export function normalize(clause: Vector<Literal>): bool {
  let size = 0;
  let needed = true;
  for (let i = 0; i < clause.length && needed; i++) {
    const literal = clause[i];
    needed = values[literal] <= 0 && literalMarks[literal ^ 1] === 0;
    if (values[literal] !== 0 || literalMarks[literal] !== 0) continue;
    literalMarks[literal] = 1;
    clause[size++] = literal;
  }
  clause.length = size;
  for (let i = 0; i < size; i++) literalMarks[clause[i]] = 0;
  return needed;
}
