/**
 * Bounded variable elimination (Eén and Biere): replaces a variable's clauses by their resolvents if these are not many
 * more. The allowance starts at none, and grows each time that nothing is left to eliminate.
 */
import { Heap } from '../../wasm/core/heap';
import { Vector } from '../../wasm/core/memory';
import { Clause, clauseAt, clauses, GARBAGE, GATE, LEARNT, Literal } from './clause';
import { beginRecord, recordClause } from './extend';
import { frozen } from './external';
import { clearGate, findGate } from './gates';
import {
  addResolvent,
  changed,
  closeOccurrences,
  connect,
  counts,
  occurrencesOf,
  openOccurrences,
  propagateUnitOverOccurrences,
  queueSubsumer,
  removeClause,
  subsumers,
} from './occurrences';
import { statistics } from './statistics';
import { subsumeWithNext } from './subsume';
import { assumptions, trail } from './trail';
import {
  ASSUMED,
  ELIMINATED,
  externalOf,
  literalMarks,
  TOUCHED,
  values,
  variableAt,
  variableCount,
  variableOf,
} from './variables';
import { watchesOf } from './watches';

const MAX_ALLOWANCE = 16;
const MAX_OCCURRENCES = 500;
const MAX_RESOLVENT_SIZE = 100;

let allowance = 0;
/** The cheapest variables are on top. */
const candidates = new Heap();
/** Progress through the clauses that have to be listed before the work starts. */
let connected = 0;
let connectEnd = 0;
/** The resolvents of the current variable, each as literals and then a size. */
const resolvents = new Vector<i32>();
const resolvent = new Vector<Literal>();

export function beginElimination(): void {
  openOccurrences();
  connected = 0;
  connectEnd = clauses.length;
  trail.propagated = 0;
  for (let i = 0; i < assumptions.length; i++) variableOf(assumptions[i]).flags |= ASSUMED;
  candidates.reserve(variableCount);
  for (let variable = 1; variable < variableCount; variable++) {
    candidates.introduce(variable, 0);
    if (variableAt(variable).flags & TOUCHED) schedule(variable);
  }
}

/** Does a small piece of the work. Returns false when there is none left. */
export function stepElimination(): bool {
  if (connected < connectEnd) connectNext();
  else if (trail.propagated < trail.size) propagateUnitOverOccurrences();
  else if (subsumers.length > 0) subsumeWithNext();
  else {
    while (changed.length > 0) schedule(changed.pop());
    if (candidates.size === 0) return false;
    tryToEliminate(candidates.pop());
  }
  return true;
}

/** A rebuild must follow. */
export function endElimination(): void {
  const widen = candidates.size === 0 && allowance < MAX_ALLOWANCE;
  if (widen) allowance = max(1, 2 * allowance);
  for (let variable = 0; variable < variableCount; variable++) {
    variableAt(variable).flags &= ~ASSUMED;
    if (widen) variableAt(variable).flags |= TOUCHED;
  }
  candidates.clear();
  closeOccurrences();
}

/** A clause can subsume one that is new or changed only if all its variables are touched. */
function connectNext(): void {
  const clause = clauses[connected++];
  if (clause.has(GARBAGE | LEARNT)) return;
  connect(clause);
  for (let i = 0; i < clause.size; i++) if (!(variableOf(clause.literals[i]).flags & TOUCHED)) return;
  queueSubsumer(clause);
}

function schedule(variable: i32): void {
  if (variableAt(variable).flags & (ELIMINATED | ASSUMED) || frozen[externalOf[variable]] > 0) return;
  const positive = f64(counts[2 * variable]);
  const negative = f64(counts[2 * variable + 1]);
  candidates.update(variable, -(positive * negative + positive + negative));
  candidates.insert(variable);
  statistics.ticks++;
}

function tryToEliminate(variable: i32): void {
  const pivot = 2 * variable;
  variableAt(variable).flags &= ~TOUCHED;
  statistics.ticks += 4;
  if (values[pivot] !== 0) return;
  if (min(counts[pivot], counts[pivot ^ 1]) > 0 && max(counts[pivot], counts[pivot ^ 1]) > MAX_OCCURRENCES) return;
  occurrencesOf(pivot);
  occurrencesOf(pivot ^ 1);
  const defined = findGate(pivot);
  if (!resolveAll(pivot, defined)) {
    if (defined) {
      clearGate(pivot);
      clearGate(pivot ^ 1);
    }
    return;
  }
  statistics.eliminated++;
  variableAt(variable).flags |= ELIMINATED;
  beginRecord(variable);
  retire(pivot);
  retire(pivot ^ 1);
  while (resolvents.length > 0) {
    resolvent.clear();
    for (let size = resolvents.pop(); size > 0; size--) resolvent.push(resolvents.pop());
    addResolvent(resolvent);
  }
}

function retire(literal: Literal): void {
  const list = watchesOf(literal);
  for (let entry = list.begin; entry !== list.end; entry = entry.next) {
    recordClause(literal, clauseAt(entry.reference));
    removeClause(clauseAt(entry.reference));
  }
}

/** Fills `resolvents`, or returns false as soon as they are too many or too long. */
function resolveAll(pivot: Literal, defined: bool): bool {
  const positive = watchesOf(pivot);
  const negative = watchesOf(pivot ^ 1);
  let room = positive.length + negative.length + allowance;
  resolvents.clear();
  for (let left = positive.begin; left !== positive.end && room >= 0; left = left.next) {
    const first = clauseAt(left.reference);
    for (let i = 0; i < first.size; i++) literalMarks[first.literals[i]] = 1;
    for (let right = negative.begin; right !== negative.end && room >= 0; right = right.next) {
      const second = clauseAt(right.reference);
      if (defined && first.has(GATE) === second.has(GATE)) continue;
      const size = resolve(first, second, pivot);
      if (size > MAX_RESOLVENT_SIZE) room = -1;
      else if (size > 0) room--;
    }
    for (let i = 0; i < first.size; i++) literalMarks[first.literals[i]] = 0;
    statistics.ticks += 1 + negative.length;
  }
  return room >= 0;
}

/** Appends the resolvent and returns its size, or 0 for a tautology. The literals of `first` are marked. */
function resolve(first: Clause, second: Clause, pivot: Literal): i32 {
  const start = resolvents.length;
  for (let i = 0; i < second.size; i++) {
    const literal = second.literals[i];
    if (literal === (pivot ^ 1) || literalMarks[literal]) continue;
    if (literalMarks[literal ^ 1]) {
      resolvents.length = start;
      return 0;
    }
    resolvents.push(literal);
  }
  for (let i = 0; i < first.size; i++) if (first.literals[i] !== pivot) resolvents.push(first.literals[i]);
  const size = resolvents.length - start;
  resolvents.push(size);
  return size;
}
