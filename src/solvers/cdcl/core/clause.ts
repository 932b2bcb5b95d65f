import { Region, Span, Vector } from '../../wasm/core/memory';

/** `2 * variable + negated`. */
export type Literal = i32;

export const GARBAGE: u8 = 1;
/** Implied by the other clauses, so it may be dropped. */
export const LEARNT: u8 = 2;
export const VIVIFIED: u8 = 4;
/** Part of the definition of the variable being eliminated. */
export const GATE: u8 = 8;
/** The reason of an assignment, during a reduction. */
export const LOCKED: u8 = 16;
/** Waiting to be tried as a subsuming clause. */
export const QUEUED: u8 = 32;

/** Learnt clauses up to this glue are kept for long, and those up to the next while they are in use. */
export const CORE_GLUE = 2;
export const MIDDLE_GLUE = 6;
export const MAX_GLUE = 255;

/** An 8-byte header with the literals right behind it. The first two are the watched ones. */
@unmanaged
export class Clause {
  size: i32 = 0;
  glue: u8 = 0;
  flags: u8 = 0;
  /** The number of reductions since it last took part in a conflict. */
  idle: u8 = 0;
  /** Where the last search for a new watch ended. */
  position: u8 = 0;

  @inline
  get literals(): Span<Literal> {
    return changetype<Span<Literal>>(changetype<usize>(this) + offsetof<Clause>());
  }

  @inline
  has(flags: u8): bool {
    return (this.flags & flags) !== 0;
  }

  /** Whether it lives in `learnts`. Learnt binary clauses are never reduced, so they do not. */
  @inline
  get reducible(): bool {
    return this.has(LEARNT) && this.size > 2;
  }
}

/** Two stores, so that a reduction costs nothing for the millions of clauses that it cannot touch. */
export const clauses = new Vector<Clause>();
export const clauseRegion = new Region();
export const learnts = new Vector<Clause>();
export const learntRegion = new Region();

/** Stores a clause of two or more literals, without watching it. */
export function newClause(literals: Span<Literal>, size: i32, flags: u8, glue: i32): Clause {
  const reducible = (flags & LEARNT) !== 0 && size > 2;
  const region = reducible ? learntRegion : clauseRegion;
  const clause = changetype<Clause>(region.allocate(offsetof<Clause>() + size * sizeof<Literal>()));
  clause.size = size;
  clause.glue = u8(min(glue, MAX_GLUE));
  clause.flags = flags;
  clause.idle = 0;
  clause.position = 2;
  for (let i = 0; i < size; i++) clause.literals[i] = literals[i];
  (reducible ? learnts : clauses).push(clause);
  return clause;
}

/** The address of a clause, with two tags in its low bits. */
export type Reference = u32;
export const BINARY: Reference = 1;
export const REDUCIBLE: Reference = 2;
export const NO_CLAUSE: Reference = 0;

export function referenceTo(clause: Clause): Reference {
  return changetype<Reference>(clause) | (clause.size === 2 ? BINARY : clause.has(LEARNT) ? REDUCIBLE : 0);
}

export function clauseAt(reference: Reference): Clause {
  return changetype<Clause>(reference & ~(BINARY | REDUCIBLE));
}
