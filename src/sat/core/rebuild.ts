/**
 * Rewrites the whole formula at the root without its fixed, eliminated and substituted variables. The rest get dense
 * numbers, and clauses and watch lists get fresh, contiguous memory, so the search touches fewer cache lines.
 */
import { Clause, clauseRegion, clauses, GARBAGE, LEARNT, learntRegion, learnts, Literal, newClause } from './clause';
import { internalOf, makeAlias } from './external';
import { normalize } from './import';
import { freeChunks, Vector } from './memory';
import { renumberOrder } from './order';
import { forgetTargetSize } from './phases';
import { deriveEmptyClause, deriveUnit, traceClause } from './proof';
import { propagateAtRoot } from './propagate';
import { statistics } from './statistics';
import { assumptions, resetTrail, trail } from './trail';
import {
  ELIMINATED,
  externalLiteral,
  externalOf,
  FALSE,
  moveVariable,
  NO_LITERAL,
  TOUCHED,
  TRUE,
  truncateVariables,
  values,
  variableAt,
  variableCount,
  variableOf,
} from './variables';
import { layOutLists, watchClause } from './watches';

/** Empty, or for each literal an equal one of the same or a lower variable. The next `rebuild` uses it up. */
export const representatives = new Vector<Literal>();

/** By old variable: its new literal, or `NO_LITERAL` if it is eliminated. */
const images = new Vector<Literal>();
/** By old variable: its new number, or 0 if it is gone. */
const numbers = new Vector<i32>();
const literals = new Vector<Literal>();
const listSizes = new Vector<i32>();

export function rebuild(): void {
  if (trail.inconsistent) return;
  renumberVariables();
  for (let i = 0; i < assumptions.length; i++) assumptions[i] = images[assumptions[i] >> 1] ^ (assumptions[i] & 1);
  const clauseChunks = clauseRegion.detach();
  const learntChunks = learntRegion.detach();
  copyClauses(clauses);
  copyClauses(learnts);
  freeChunks(clauseChunks);
  freeChunks(learntChunks);
  watchAll();
  images.release();
  numbers.release();
  representatives.release();
  forgetTargetSize();
  statistics.ticks += 4 * i64(clauses.length + learnts.length + variableCount);
  propagateAtRoot();
}

function renumberVariables(): void {
  images.reset(variableCount, NO_LITERAL);
  numbers.reset(variableCount, 0);
  images[0] = TRUE;
  let count = 1;
  for (let variable = 1; variable < variableCount; variable++) {
    if (variableAt(variable).flags & ELIMINATED) continue;
    const external = externalOf[variable];
    const value = values[2 * variable];
    const representative = representatives.length > 0 ? representatives[2 * variable] : 2 * variable;
    if (value === 0 && representative === 2 * variable) {
      moveVariable(variable, count);
      internalOf[external] = numbers[variable] = count;
      images[variable] = 2 * count++;
      continue;
    }
    const image = value > 0 ? TRUE : value < 0 ? FALSE : images[representative >> 1] ^ (representative & 1);
    images[variable] = image;
    variableOf(image).flags |= TOUCHED;
    makeAlias(external, externalLiteral(image));
  }
  truncateVariables(count);
  renumberOrder(numbers);
  resetTrail();
}

/** The survivors are pushed over the front of `list` as it is read. */
function copyClauses(list: Vector<Clause>): void {
  const count = list.length;
  list.clear();
  for (let i = 0; i < count; i++) {
    const clause = list.data[i];
    if (clause.has(GARBAGE) || !translate(clause)) continue;
    const needed = normalize(literals);
    if (!clause.has(LEARNT) && (!needed || literals.length < clause.size)) {
      for (let k = 0; k < literals.length; k++) variableOf(literals[k]).flags |= TOUCHED;
    }
    if (!needed) continue;
    if (literals.length === 0) deriveEmptyClause();
    else if (literals.length === 1) deriveUnit(literals[0]);
    else {
      if (literals.length < clause.size) traceClause(literals.data, literals.length);
      newClause(literals.data, literals.length, clause.flags, clause.glue).idle = clause.idle;
    }
  }
}

/** Puts the clause's new literals in `literals`. Fails for a learnt clause over an eliminated variable. */
function translate(clause: Clause): bool {
  literals.clear();
  for (let i = 0; i < clause.size; i++) {
    const image = images[clause.literals[i] >> 1];
    assert(image !== NO_LITERAL || clause.has(LEARNT));
    if (image === NO_LITERAL) return false;
    literals.push(image ^ (clause.literals[i] & 1));
  }
  return true;
}

/** Binary clauses go first in each list: they are the cheapest, and give the shortest reasons. */
function watchAll(): void {
  listSizes.reset(2 * variableCount, 0);
  countWatches(clauses);
  countWatches(learnts);
  layOutLists(listSizes);
  listSizes.release();
  for (let i = 0; i < clauses.length; i++) if (clauses[i].size === 2) watchClause(clauses[i]);
  for (let i = 0; i < clauses.length; i++) if (clauses[i].size > 2) watchClause(clauses[i]);
  for (let i = 0; i < learnts.length; i++) watchClause(learnts[i]);
}

function countWatches(list: Vector<Clause>): void {
  for (let i = 0; i < list.length; i++) {
    listSizes[list[i].literals[0]] += 1;
    listSizes[list[i].literals[1]] += 1;
  }
}
