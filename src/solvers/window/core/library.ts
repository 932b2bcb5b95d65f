/**
 * Learnt clauses that outlast their query. The question is only ever assumed, so every clause is true of the graph. The
 * next carry of an adder, or the next row of a divider, needs much the same ones. A query that has turned out to be hard
 * borrows those that lie within its window, and gives back the ones that have been of use lately.
 */
import { Vector } from '../../wasm/core/memory';
import { addClause, arena, clauseAt, GLUE, HEADER, LAST_USE, SIZE } from './clauses';
import { resolve } from './cuts';
import { window } from './window';

const LONGEST = 30;
/** A clause is kept for this many conflicts after its last use, divided by its size. */
const LIFETIME = 100000;

/** Clauses as in the arena, but over literals of the graph. */
const shelf = new Vector<i32>();
let compactSize = 0;
/** For each clause, a node of it that was outside the window when it was last looked at, and its place. */
const entries = new Vector<i32>();
/** A sixteenth of the clauses, in turn, are looked at in any case: they may have grown old, or that node been merged. */
let turn = 0;
const literals = new Vector<i32>();

function isWorthKeeping(size: i32, lastUse: i32): bool {
  const age = window.conflicts - lastUse;
  return size <= LONGEST && age < LIFETIME / size;
}

export function returnClauses(): void {
  for (let place = 1; place < arena.length; place += HEADER + arena[place + SIZE]) {
    const clause = clauseAt(place);
    if (!isWorthKeeping(clause[SIZE], clause[LAST_USE])) continue;
    entries.push(0);
    entries.push(shelf.length);
    for (let i = 0; i < HEADER; i++) shelf.push(clause[i]);
    for (let i = HEADER; i < HEADER + clause[SIZE]; i++) shelf.push(2 * window.nodes[clause[i] >> 1] + (clause[i] & 1));
  }
}

/** At level 0, with nothing left to propagate. */
export function borrowClauses(): void {
  let kept = 0;
  window.ticks += entries.length >> 2;
  for (let at = 0; at < entries.length; at += 2) {
    const place = entries[at + 1];
    let outsider = entries[at];
    if (window.has(outsider) || (at & 31) === (turn & 31)) {
      window.ticks += 3;
      if (!isWorthKeeping(shelf[place + SIZE], shelf[place + LAST_USE])) continue;
      outsider = findOutsider(place + HEADER, place + HEADER + shelf[place + SIZE]);
    }
    if (outsider === 0) {
      translate(place + HEADER, place + HEADER + shelf[place + SIZE]);
      if (literals.length > 1) addClause(literals, shelf[place + GLUE], shelf[place + LAST_USE]);
    } else {
      entries[kept++] = outsider;
      entries[kept++] = place;
    }
  }
  entries.length = kept;
  turn += 2;
  if (shelf.length > 2 * compactSize) compact();
}

function compact(): void {
  compactSize = 0;
  for (let at = 1; at < entries.length; at += 2) {
    const place = entries[at];
    entries[at] = compactSize;
    for (let i = 0, length = HEADER + shelf[place + SIZE]; i < length; i++) shelf[compactSize++] = shelf[place + i];
  }
  shelf.length = compactSize;
}

/** A node of a clause that is not in the window, or 0. */
function findOutsider(start: i32, end: i32): i32 {
  for (let at = start; at < end; at++) {
    const literal = resolve(shelf[at]);
    shelf[at] = literal;
    if (!window.has(literal >> 1)) return literal >> 1;
  }
  return 0;
}

/** Makes `literals` what is left of a clause in the window, which is nothing if it is true. */
function translate(start: i32, end: i32): void {
  literals.clear();
  for (let at = start; at < end; at++) {
    const literal = 2 * window.variables[shelf[at] >> 1] + (shelf[at] & 1);
    let same = 0;
    while (same < literals.length && literals[same] >> 1 !== literal >> 1) same++;
    if (window.values[literal] === 1 || (same < literals.length && literals[same] !== literal)) {
      literals.clear();
      break;
    }
    if (same === literals.length && window.values[literal] !== 0) literals.push(literal);
  }
}
