/**
 * Shortens a learnt clause. All its literals of one level give way to that level's own unique implication point where
 * this brings in nothing new (Fleury and Biere). Otherwise those that the rest imply are dropped (Sörensson and Biere).
 */
import { Vector } from '../../wasm/core/memory';
import { payloadOf, ranked, Ranked, sortByKey } from '../../wasm/core/sort';
import { BINARY, clauseAt, Literal } from './clause';
import { DECISION, currentLevel, reasonLiterals, reasonSize, trail } from './trail';
import { variableAt, variableOf } from './variables';

/** Bits of `Variable.marks`. */
export const SEEN: u8 = 1;
/** In the clause, or false whenever the clause is. */
const IMPLIED: u8 = 2;
const NOT_IMPLIED: u8 = 4;
const OPEN: u8 = 8;

const MAX_DEPTH = 200;
const UNUSED = i32.MAX_VALUE;

const marked = new Vector<i32>();
const opened = new Vector<i32>();
const sorted = new Vector<Ranked>();
/** By level: the trail position of the clause's earliest literal there. Nothing before it can be implied. */
const earliest = new Vector<i32>();

function mark(index: i32, bit: u8): void {
  variableAt(index).marks |= bit;
  marked.push(index);
}

function isImplied(literal: Literal, depth: i32): bool {
  const variable = variableOf(literal);
  if (variable.level === 0 || variable.marks & IMPLIED) return true;
  if (variable.marks & NOT_IMPLIED || variable.position <= earliest[variable.level] || depth > MAX_DEPTH) return false;
  const implied = followsFromReason(literal, depth + 1);
  mark(literal >> 1, implied ? IMPLIED : NOT_IMPLIED);
  return implied;
}

function followsFromReason(literal: Literal, depth: i32): bool {
  const reason = variableOf(literal).reason;
  if (reason === DECISION) return false;
  if (reason & BINARY) return isImplied(reason >> 1, depth);
  const clause = clauseAt(reason);
  for (let i = 0; i < clause.size; i++) {
    const other = clause.literals[i];
    if (other !== (literal ^ 1) && !isImplied(other, depth)) return false;
  }
  return true;
}

function open(literal: Literal): void {
  variableOf(literal).marks |= OPEN;
  opened.push(literal >> 1);
}

/** The trail position of the one literal that can stand for `sorted[begin..end)`, or -1. */
function shrinkLevel(begin: i32, end: i32, level: i32): i32 {
  opened.clear();
  for (let i = begin; i < end; i++) open(payloadOf(sorted[i]));
  let position = variableOf(payloadOf(sorted[end - 1])).position;
  let possible: bool = true;
  for (let resolved = 0; possible; resolved++, position--) {
    while (!(variableOf(trail.literals[position]).marks & OPEN)) position--;
    if (opened.length - resolved === 1) break;
    const reason = variableOf(trail.literals[position]).reason;
    const literals = reasonLiterals(reason);
    for (let i = 0, size = reasonSize(reason); i < size && possible; i++) {
      const other = variableOf(literals[i]);
      if (other.level !== level) possible = isImplied(literals[i], 0);
      else if (!(other.marks & OPEN)) open(literals[i]);
    }
  }
  for (let i = 0; i < opened.length; i++) {
    variableAt(opened[i]).marks &= ~OPEN;
    if (possible) mark(opened[i], IMPLIED);
  }
  return possible ? position : -1;
}

/** Shortens `literals`, which are false and below the current level, and leaves them in the order of the trail. */
export function minimize(literals: Vector<Literal>): void {
  while (earliest.length <= currentLevel()) earliest.push(UNUSED);
  sorted.clear();
  for (let i = 0; i < literals.length; i++) {
    const variable = variableOf(literals[i]);
    variable.marks |= IMPLIED;
    earliest[variable.level] = min(earliest[variable.level], variable.position);
    sorted.push(ranked(variable.position, literals[i]));
  }
  sortByKey(sorted);

  literals.clear();
  for (let begin = 0, end = 0; begin < sorted.length; begin = end) {
    const level = variableOf(payloadOf(sorted[begin])).level;
    while (end < sorted.length && variableOf(payloadOf(sorted[end])).level === level) end++;
    const position = end - begin > 1 ? shrinkLevel(begin, end, level) : -1;
    if (position >= 0) {
      literals.push(trail.literals[position] ^ 1);
      earliest[level] = position;
      continue;
    }
    literals.push(payloadOf(sorted[begin]));
    for (let i = begin + 1; i < end; i++) {
      if (!followsFromReason(payloadOf(sorted[i]), 0)) literals.push(payloadOf(sorted[i]));
    }
  }

  for (let i = 0; i < literals.length; i++) earliest[variableOf(literals[i]).level] = UNUSED;
  for (let i = 0; i < marked.length; i++) variableAt(marked[i]).marks &= SEEN;
  marked.clear();
}
