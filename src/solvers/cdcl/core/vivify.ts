/**
 * Vivification (Piette, Hamadi and Saïs; Luo et al.): falsifies the literals of a clause one by one, and keeps only
 * those that were needed for a conflict or to make another of them true.
 *
 * Nearly all the cost is propagation. So frequent literals are decided first, and clauses that start alike are taken
 * together and share those decisions.
 */
import { Vector } from '../../wasm/core/memory';
import { payloadOf, ranked, Ranked, sortByKey } from '../../wasm/core/sort';
import { traceLiteralToDecisions, traceToDecisions } from './analyze';
import { Clause, clauseAt, GARBAGE, learnts, Literal, newClause, NO_CLAUSE, VIVIFIED } from './clause';
import { deriveUnit, traceClause } from './proof';
import { propagate, propagateAtRoot } from './propagate';
import { statistics } from './statistics';
import { currentLevel, decide, levelStarts, trail, undo } from './trail';
import { NO_LITERAL, values, variableCount, variableOf } from './variables';
import { unwatchClause, watchClause } from './watches';

/** How many leading literals the candidates are grouped by. */
const PREFIX = 3;

const candidates = new Vector<Clause>();
/** Indices into `candidates`. The last goes first. */
const agenda = new Vector<Ranked>();
const prefixes = new Vector<Literal>();
/** By literal: how often it occurs among the candidates. */
const frequencies = new Vector<i32>();
const ordered = new Vector<Ranked>();
const needed = new Vector<Literal>();

/** Chooses the learnt clauses up to `glue` that have not been tried. */
export function beginVivification(glue: i32): void {
  candidates.clear();
  for (let i = 0; i < learnts.length; i++) {
    const clause = learnts[i];
    if (!clause.has(GARBAGE | VIVIFIED) && i32(clause.glue) <= glue) candidates.push(clause);
  }
  frequencies.reset(2 * variableCount, 0);
  for (let i = 0; i < candidates.length; i++) {
    for (let k = 0; k < candidates[i].size; k++) frequencies[candidates[i].literals[k]] += 1;
  }
  prefixes.clear();
  agenda.clear();
  for (let i = 0; i < candidates.length; i++) {
    orderLiterals(candidates[i]);
    for (let k = 0; k < PREFIX; k++) prefixes.push(payloadOf(ordered[k]));
    agenda.push(ranked(0, i));
  }
  for (let k = PREFIX - 1; k >= 0; k--) sortAgenda(k, false);
  sortAgenda(0, true);
  statistics.ticks += 8 * i64(candidates.length);
}

function sortAgenda(place: i32, byFrequency: bool): void {
  for (let i = 0; i < agenda.length; i++) {
    const index = payloadOf(agenda[i]);
    const literal = prefixes[PREFIX * index + place];
    agenda[i] = ranked(byFrequency ? frequencies[literal] : literal, index);
  }
  sortByKey(agenda);
}

/** Sets `ordered` to the clause's literals, most frequent first. Ties fall the same way in every clause. */
function orderLiterals(clause: Clause): void {
  ordered.clear();
  for (let i = 0; i < clause.size; i++) {
    const literal = clause.literals[i];
    ordered.push(ranked(~((u32(min(frequencies[literal], 0xffff)) << 16) | (literal & 0xffff)), literal));
  }
  sortByKey(ordered);
}

/** Tries one clause. Returns false when there is none left. */
export function stepVivification(): bool {
  if (agenda.length === 0) return false;
  vivify(candidates[payloadOf(agenda.pop())]);
  return true;
}

export function endVivification(): void {
  undo(0);
  frequencies.release();
}

function vivify(clause: Clause): void {
  clause.flags |= VIVIFIED;
  orderLiterals(clause);
  statistics.ticks += clause.size;
  let level = 0;
  let conflict = NO_CLAUSE;
  let implied = NO_LITERAL;
  for (let i = 0; i < ordered.length && conflict === NO_CLAUSE && implied === NO_LITERAL; i++) {
    const literal = i32(payloadOf(ordered[i]));
    if (values[literal] !== 0 && variableOf(literal).level <= level) {
      if (values[literal] > 0) implied = literal;
      continue;
    }
    if (level < currentLevel() && trail.literals[levelStarts[level]] !== (literal ^ 1)) undo(level);
    if (level++ < currentLevel()) continue;
    decide(literal ^ 1);
    conflict = propagate();
  }

  if (conflict !== NO_CLAUSE) {
    traceToDecisions(clauseAt(conflict).literals, clauseAt(conflict).size, needed);
  } else {
    // Propagation lets no clause become false unnoticed, so one of its literals is true.
    if (variableOf(implied).level === 0) return;
    traceLiteralToDecisions(implied, needed);
    needed.push(implied ^ 1);
  }
  if (needed.length < clause.size) replace(clause);
  else if (conflict !== NO_CLAUSE) undo(level - 1);
}

/** Replaces `clause` by the negations of `needed`. */
function replace(clause: Clause): void {
  statistics.vivified++;
  ordered.clear();
  for (let i = 0; i < needed.length; i++) ordered.push(ranked(~variableOf(needed[i]).position, needed[i] ^ 1));
  sortByKey(ordered);
  for (let i = 0; i < needed.length; i++) needed[i] = payloadOf(ordered[i]);
  undo(needed.length === 1 ? 0 : variableOf(needed[1]).level - 1);
  unwatchClause(clause);
  if (needed.length === 1) {
    deriveUnit(needed[0]);
    propagateAtRoot();
  } else {
    traceClause(needed.data, needed.length);
    const shorter = newClause(needed.data, needed.length, clause.flags, min(i32(clause.glue), needed.length - 1));
    shorter.idle = clause.idle;
    watchClause(shorter);
  }
  clause.flags |= GARBAGE;
}
