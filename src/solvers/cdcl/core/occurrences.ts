/**
 * The formula as elimination sees it: each irredundant clause listed under every one of its literals. The lists borrow
 * the memory of the watch lists, with a signature of the clause's variables in place of the blocker.
 */
import { Vector } from '../../wasm/core/memory';
import { Clause, clauseAt, clauses, GARBAGE, LEARNT, Literal, newClause, QUEUED } from './clause';
import { deriveUnit, traceClause } from './proof';
import { statistics } from './statistics';
import { trail } from './trail';
import { TOUCHED, variableCount, variableOf } from './variables';
import { layOutLists, WatchList, watchesOf } from './watches';

/** By literal: the number of live clauses that contain it. The lists shed dead ones only when they are read. */
export const counts = new Vector<i32>();
/** Variables whose counts have changed, with repeats. */
export const changed = new Vector<i32>();
/** Clauses to try as subsuming clauses. */
export const subsumers = new Vector<Clause>();

export function signatureOf(clause: Clause): i32 {
  let signature = 0;
  for (let i = 0; i < clause.size; i++) signature |= 1 << ((u32(clause.literals[i] >> 1) * 0x9e3779b1) >> 27);
  return signature;
}

/** Replaces the watch lists by empty occurrence lists of the right size. Only a rebuild brings the watches back. */
export function openOccurrences(): void {
  counts.reset(2 * variableCount, 0);
  for (let i = 0; i < clauses.length; i++) {
    const clause = clauses[i];
    if (!clause.has(GARBAGE | LEARNT)) for (let k = 0; k < clause.size; k++) counts[clause.literals[k]] += 1;
  }
  layOutLists(counts);
  statistics.ticks += clauses.length;
}

export function closeOccurrences(): void {
  for (let i = 0; i < subsumers.length; i++) subsumers[i].flags &= ~QUEUED;
  subsumers.release();
  counts.release();
  changed.release();
}

/** Lists a clause that is counted already. */
export function connect(clause: Clause): void {
  const signature = signatureOf(clause);
  for (let i = 0; i < clause.size; i++) watchesOf(clause.literals[i]).push(signature, changetype<u32>(clause));
  statistics.ticks += clause.size;
}

/** The live clauses that contain `literal`. */
export function occurrencesOf(literal: Literal): WatchList {
  const list = watchesOf(literal);
  if (list.length === counts[literal]) return list;
  statistics.ticks += list.length;
  let write = list.begin;
  for (let read = write; read !== list.end; read = read.next) {
    write.copy(read);
    if (!clauseAt(read.reference).has(GARBAGE)) write = write.next;
  }
  list.end = write;
  return list;
}

export function queueSubsumer(clause: Clause): void {
  if (!clause.has(QUEUED)) subsumers.push(clause);
  clause.flags |= QUEUED;
}

function recount(literal: Literal, change: i32): void {
  counts[literal] += change;
  variableOf(literal).flags |= TOUCHED;
  changed.push(literal >> 1);
}

export function addResolvent(literals: Vector<Literal>): void {
  if (literals.length === 1) {
    deriveUnit(literals[0]);
    return;
  }
  traceClause(literals.data, literals.length);
  const clause = newClause(literals.data, literals.length, 0, 0);
  for (let i = 0; i < clause.size; i++) recount(clause.literals[i], 1);
  connect(clause);
  queueSubsumer(clause);
}

export function removeClause(clause: Clause): void {
  clause.flags |= GARBAGE;
  for (let i = 0; i < clause.size; i++) recount(clause.literals[i], -1);
}

/** Takes `literal` out of `clause`, which must stay implied. */
export function strengthen(clause: Clause, literal: Literal): void {
  const literals = clause.literals;
  if (clause.size === 2) {
    deriveUnit(literals[0] ^ literals[1] ^ literal);
    removeClause(clause);
    return;
  }
  let index = 0;
  while (literals[index] !== literal) index++;
  literals[index] = literals[--clause.size];
  traceClause(literals, clause.size);
  watchesOf(literal).remove(changetype<u32>(clause));
  recount(literal, -1);
  queueSubsumer(clause);
}

/** Clears one new unit out of every clause. */
export function propagateUnitOverOccurrences(): void {
  const unit = trail.literals[trail.propagated++];
  const satisfied = occurrencesOf(unit);
  for (let entry = satisfied.begin; entry !== satisfied.end; entry = entry.next)
    removeClause(clauseAt(entry.reference));
  const shortened = watchesOf(unit ^ 1);
  while (shortened.length > 0) {
    const clause = clauseAt(shortened.end.previous.reference);
    if (clause.has(GARBAGE)) shortened.end = shortened.end.previous;
    else strengthen(clause, unit ^ 1);
  }
}
