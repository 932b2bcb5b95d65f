import { Span, Vector } from '../../wasm/core/memory';
import { allocate } from '../../wasm/core/simulation';

@unmanaged
export class Clause {
  size: i32 = 0;
  /** For a lemma, the literal whose guard list it is on, or 0. */
  guard: i32 = 0;
  /** The number of the last conflict that it took part in. */
  lastUse: i32 = 0;

  /** The first two are watched. */
  @inline
  get literals(): Span<i32> {
    return changetype<Span<i32>>(changetype<usize>(this) + offsetof<Clause>());
  }
}

/** A watcher is three words of a list: a blocking literal, the last frame in which the clause holds, and the clause. */
export const WATCHER = 3;
export const FRAME = 1;
export const CLAUSE = 2;

/** For each literal, a list of the clauses that watch it and then one of the lemmas that it guards. */
let lists: usize = 0;

export function initializeClauses(variables: i32): void {
  lists = allocate(4 * variables, offsetof<Vector<i32>>());
}

export function watchesOf(literal: i32): Vector<i32> {
  return changetype<Vector<i32>>(lists + usize(2 * literal) * offsetof<Vector<i32>>());
}

export function guardedBy(literal: i32): Vector<i32> {
  return changetype<Vector<i32>>(lists + usize(2 * literal + 1) * offsetof<Vector<i32>>());
}

export function watch(list: Vector<i32>, blocker: i32, frame: i32, clause: Clause): void {
  const at = list.length;
  list.reserve(at + WATCHER);
  list.data[at] = blocker;
  list.data[at + FRAME] = frame;
  list.data[at + CLAUSE] = changetype<i32>(clause);
  list.length = at + WATCHER;
}

/** Removes the watcher at `at`, and puts the last of the list in its place. */
export function unwatch(list: Vector<i32>, at: i32): void {
  const watchers = list.data;
  const last = (list.length -= WATCHER);
  watchers[at] = watchers[last];
  watchers[at + FRAME] = watchers[last + FRAME];
  watchers[at + CLAUSE] = watchers[last + CLAUSE];
}

/** Stores two or more literals that hold in all frames up to `frame`. */
export function addClause(literals: Vector<i32>, frame: i32): Clause {
  const bytes = usize(literals.length) << 2;
  const clause = changetype<Clause>(heap.alloc(offsetof<Clause>() + bytes));
  clause.size = literals.length;
  clause.guard = 0;
  for (let i = 0; i < literals.length; i++) clause.literals[i] = literals[i];
  watch(watchesOf(literals[0]), literals[1], frame, clause);
  watch(watchesOf(literals[1]), literals[0], frame, clause);
  return clause;
}

function detach(list: Vector<i32>, clause: Clause): void {
  let at = list.length - WATCHER;
  while (list[at + CLAUSE] !== changetype<i32>(clause)) at -= WATCHER;
  unwatch(list, at);
}

export function removeClause(clause: Clause): void {
  detach(watchesOf(clause.literals[0]), clause);
  detach(watchesOf(clause.literals[1]), clause);
  if (clause.guard !== 0) detach(guardedBy(clause.guard), clause);
  heap.free(changetype<usize>(clause));
}
