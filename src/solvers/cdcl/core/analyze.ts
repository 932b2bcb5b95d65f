import { Span, Vector } from '../../wasm/core/memory';
import { Clause, clauseAt, CORE_GLUE, LEARNT, Literal, newClause, REDUCIBLE, Reference } from './clause';
import { minimize, SEEN } from './minimize';
import { backtrack, bump, stable } from './order';
import { offerTarget } from './phases';
import { deriveUnit, traceClause } from './proof';
import { recordGlue } from './restart';
import { statistics } from './statistics';
import {
  assign,
  assumptions,
  binaryReason,
  currentLevel,
  DECISION,
  isReducible,
  levelStarts,
  reasonLiterals,
  reasonSize,
  trail,
} from './trail';
import { variableAt, variableOf } from './variables';
import { watchClause } from './watches';

const learnt = new Vector<Literal>();
/** The variables that are marked `SEEN`. */
const seen = new Vector<i32>();
const levelStamps = new Vector<i64>();
let levelStamp: i64 = 0;

/**
 * The number of levels among `literals` less one, counted no further than `limit`. All assumptions count as one level,
 * or hundreds of them would drown the measure (Audemard, Lagniez and Simon).
 */
function glueOf(literals: Span<Literal>, size: i32, limit: i32): i32 {
  const assumed = assumptions.length;
  let glue = -1;
  levelStamp++;
  for (let i = 0; i < size && glue < limit; i++) {
    const level = max(variableOf(literals[i]).level, assumed) - assumed;
    if (levelStamps[level] === levelStamp) continue;
    levelStamps[level] = levelStamp;
    glue++;
  }
  return glue;
}

function noteUse(clause: Clause): void {
  clause.idle = 0;
  if (clause.glue > u8(CORE_GLUE)) clause.glue = u8(glueOf(clause.literals, clause.size, clause.glue));
}

/** Resolves back to the first unique implication point, which it returns. The other literals go to `learnt`. */
function resolveConflict(conflict: Reference): Literal {
  const level = currentLevel();
  const assigned = trail.literals;
  let position = trail.size;
  let literals = clauseAt(conflict).literals;
  let size = clauseAt(conflict).size;
  if (conflict & REDUCIBLE) noteUse(clauseAt(conflict));
  let open = 0;
  while (true) {
    for (let i = 0; i < size; i++) {
      const literal = literals[i];
      const variable = variableOf(literal);
      if (variable.marks !== 0 || variable.level === 0) continue;
      variable.marks = SEEN;
      seen.push(literal >> 1);
      if (variable.level === level) open++;
      else learnt.push(literal);
    }
    do position--;
    while (variableOf(assigned[position]).marks === 0);
    if (--open === 0) break;
    const reason = variableOf(assigned[position]).reason;
    if (isReducible(reason)) noteUse(clauseAt(reason));
    literals = reasonLiterals(reason);
    size = reasonSize(reason);
  }
  return assigned[position];
}

/** Adds the reasons of the learnt clause's literals to what gets bumped (Liang et al.), unless they are very many. */
function includeReasons(): void {
  const before = seen.length;
  const limit = 10 * before;
  for (let i = 0; i < learnt.length && seen.length <= limit; i++) {
    const reason = variableOf(learnt[i]).reason;
    if (reason !== DECISION) see(reasonLiterals(reason), reasonSize(reason));
  }
  if (seen.length > limit) while (seen.length > before) variableAt(seen.pop()).marks = 0;
}

/** Learns a clause from a conflict above the root, jumps back to where it implies a literal, and assigns that. */
export function analyze(conflict: Reference): void {
  while (levelStamps.length <= currentLevel()) levelStamps.push(0);
  if (stable) offerTarget(levelStarts[currentLevel() - 1]);
  learnt.clear();
  const asserted = resolveConflict(conflict) ^ 1;
  minimize(learnt);
  if (stable) includeReasons();
  bump(seen);
  statistics.ticks += seen.length;
  while (seen.length > 0) variableAt(seen.pop()).marks = 0;

  // The latest literals come first, since the first two are watched.
  learnt.push(asserted);
  for (let low = 0, high = learnt.length - 1; low < high; low++, high--) {
    const literal = learnt[low];
    learnt[low] = learnt[high];
    learnt[high] = literal;
  }
  const glue = glueOf(learnt.data, learnt.length, i32.MAX_VALUE);
  recordGlue(glue);
  if (learnt.length === 1) {
    backtrack(0);
    deriveUnit(asserted);
    return;
  }
  backtrack(variableOf(learnt[1]).level);
  traceClause(learnt.data, learnt.length);
  const reference = watchClause(newClause(learnt.data, learnt.length, LEARNT, glue));
  assign(asserted, learnt.length === 2 ? binaryReason(learnt[1]) : reference);
}

/** Sets `decisions` to the decisions that together force the values of `literals`, which must all be assigned. */
export function traceToDecisions(literals: Span<Literal>, size: i32, decisions: Vector<Literal>): void {
  decisions.clear();
  see(literals, size);
  for (let i = 0; i < seen.length; i++) {
    const variable = variableAt(seen[i]);
    if (variable.reason === DECISION) decisions.push(trail.literals[variable.position]);
    else see(reasonLiterals(variable.reason), reasonSize(variable.reason));
  }
  statistics.ticks += seen.length;
  while (seen.length > 0) variableAt(seen.pop()).marks = 0;
}

export function traceLiteralToDecisions(literal: Literal, decisions: Vector<Literal>): void {
  traceToDecisions(reasonLiterals(binaryReason(literal)), 1, decisions);
}

function see(literals: Span<Literal>, size: i32): void {
  for (let i = 0; i < size; i++) {
    const variable = variableOf(literals[i]);
    if (variable.marks !== 0 || variable.level === 0) continue;
    variable.marks = SEEN;
    seen.push(literals[i] >> 1);
  }
}
