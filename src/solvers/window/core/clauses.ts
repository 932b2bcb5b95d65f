/** The clauses that one query has learnt, side by side in one array: each is a size, a glue, a last use and literals. */
import { Span, Vector } from '../../wasm/core/memory';
import { keyOf, Ranked, ranked, sortByKey } from '../../wasm/core/sort';
import { window } from './window';

export const SIZE = 0;
export const GLUE = 1;
export const LAST_USE = 2;
export const HEADER = 3;
/** In choosing clauses to drop, each level of glue counts as this many conflicts without use. */
const GLUE_AGE = 400;

export const arena = new Vector<i32>();
export let clauseCount = 0;
const ranks = new Vector<Ranked>();

export function clauseAt(place: i32): Span<i32> {
  return changetype<Span<i32>>(changetype<usize>(arena.data) + (usize(place) << 2));
}

export function clearClauses(): void {
  arena.reset(1, 0);
  clauseCount = 0;
}

export function watch(literal: i32, blocker: i32, place: i32): void {
  const list = window.watches(literal);
  list.push(blocker);
  list.push(place);
}

/** Stores two or more literals, and watches the first two. */
export function addClause(literals: Vector<i32>, glue: i32, lastUse: i32): i32 {
  const place = arena.length;
  arena.push(literals.length);
  arena.push(glue);
  arena.push(lastUse);
  for (let i = 0; i < literals.length; i++) arena.push(literals[i]);
  watch(literals[0], literals[1], place);
  watch(literals[1], literals[0], place);
  clauseCount++;
  return place;
}

function ageOf(clause: Span<i32>): u32 {
  return clause[GLUE] <= 2 ? 0 : window.conflicts - clause[LAST_USE] + GLUE_AGE * min(clause[GLUE], 30);
}

/** Drops the less useful half of the clauses. Only at level 0, where no reason is needed again. */
export function reduceClauses(): void {
  ranks.clear();
  for (let place = 1; place < arena.length; place += HEADER + arena[place + SIZE]) {
    ranks.push(ranked(ageOf(clauseAt(place)), 0));
    window.watches(arena[place + HEADER]).clear();
    window.watches(arena[place + HEADER + 1]).clear();
  }
  sortByKey(ranks);
  const oldest = keyOf(ranks[ranks.length >> 1]);
  let end = 1;
  clauseCount = 0;
  for (let next = 1; next < arena.length;) {
    const place = next;
    const length = HEADER + arena[place + SIZE];
    next += length;
    if (ageOf(clauseAt(place)) > oldest) continue;
    for (let i = 0; i < length; i++) arena[end + i] = arena[place + i];
    watch(arena[end + HEADER], arena[end + HEADER + 1], end);
    watch(arena[end + HEADER + 1], arena[end + HEADER], end);
    end += length;
    clauseCount++;
  }
  arena.length = end;
}
