/**
 * Rewrites the whole formula at the root without its fixed, eliminated and substituted variables. The rest get dense
 * numbers, and clauses and watch lists get fresh, contiguous memory, so the search touches fewer cache lines.
 */
import { freeChunks, Vector } from '../../wasm/core/memory';
import { Clause, clauseRegion, clauses, GARBAGE, LEARNT, learntRegion, learnts, Literal, newClause } from './clause';
import { internalOf, makeAlias } from './external';
import { normalize } from './import';
import { renumberOrder } from './order';
import { forgetTargetSize } from './phases';
import { deriveEmptyClause, deriveUnit, traceClause } from './proof';
import { propagateAtRoot } from './propagate';
import { statistics } from './statistics';
import { assumptions, resetTrail } from './trail';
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

/** Empty, or for each literal an equal one of the same or a lower variable. The next rebuild uses it up. */
export const representatives = new Vector<Literal>();

/** By old variable: its new literal, or `NO_LITERAL` if it is eliminated. */
const images = new Vector<Literal>();
/** By old variable: its new number, or 0 if it is gone. */
const numbers = new Vector<i32>();
const literals = new Vector<Literal>();
/** By new literal: how many clauses will watch it. */
const listSizes = new Vector<i32>();

/** The passes over the clauses, in order. */
enum Pass {
  CopyClauses,
  CopyLearnts,
  /** Binary clauses go first in each list: they are the cheapest, and give the shortest reasons. */
  WatchBinaries,
  WatchLong,
  WatchLearnts,
  Done,
}

let pass = Pass.Done;
let next = 0;
let end = 0;
let oldClauses: usize = 0;
let oldLearnts: usize = 0;

/** Once begun, a rebuild has to be stepped to its end before anything else touches the formula. */
export function beginRebuild(): void {
  renumberVariables();
  for (let i = 0; i < assumptions.length; i++) assumptions[i] = images[assumptions[i] >> 1] ^ (assumptions[i] & 1);
  numbers.release();
  representatives.release();
  forgetTargetSize();
  listSizes.reset(2 * variableCount, 0);
  oldClauses = clauseRegion.detach();
  oldLearnts = learntRegion.detach();
  statistics.ticks += 4 * i64(variableCount);
  beginPass(Pass.CopyClauses);
}

/** Deals with one clause. Returns false when the formula is ready for the search. */
export function stepRebuild(): bool {
  while (pass !== Pass.Done && next === end) beginPass(pass + 1);
  if (pass === Pass.Done) return false;
  const clause = listOfPass().data[next++];
  if (pass <= Pass.CopyLearnts) copyClause(clause);
  else if ((clause.size === 2) === (pass === Pass.WatchBinaries)) watchClause(clause);
  statistics.ticks += 2;
  return true;
}

function listOfPass(): Vector<Clause> {
  return pass === Pass.CopyLearnts || pass === Pass.WatchLearnts ? learnts : clauses;
}

function beginPass(following: Pass): void {
  pass = following;
  next = 0;
  end = listOfPass().length;
  // The copies are pushed over the front of the list as it is read.
  if (pass <= Pass.CopyLearnts) listOfPass().clear();
  else if (pass === Pass.WatchBinaries) {
    freeChunks(oldClauses);
    freeChunks(oldLearnts);
    images.release();
    layOutLists(listSizes);
    listSizes.release();
  } else if (pass === Pass.Done) propagateAtRoot();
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
    if (value === 0) statistics.substituted++;
    variableOf(image).flags |= TOUCHED;
    makeAlias(external, externalLiteral(image));
  }
  truncateVariables(count);
  renumberOrder(numbers);
  resetTrail();
}

function copyClause(clause: Clause): void {
  if (clause.has(GARBAGE) || !translate(clause)) return;
  const needed = normalize(literals);
  if (!clause.has(LEARNT) && (!needed || literals.length < clause.size)) {
    for (let i = 0; i < literals.length; i++) variableOf(literals[i]).flags |= TOUCHED;
  }
  if (!needed) return;
  if (literals.length === 0) deriveEmptyClause();
  else if (literals.length === 1) deriveUnit(literals[0]);
  else {
    if (literals.length < clause.size) traceClause(literals.data, literals.length);
    newClause(literals.data, literals.length, clause.flags, clause.glue).idle = clause.idle;
    listSizes[literals[0]] += 1;
    listSizes[literals[1]] += 1;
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
