/** Keeps the clauses of eliminated variables, to extend a model over them and to bring them back. */
import { Vector } from '../../wasm/core/memory';
import { Clause, Literal } from './clause';
import { canonical, internalOf, REMOVED } from './external';
import { externalLiteral, externalOf, values, variableCount } from './variables';

/**
 * One record for each elimination, oldest first, in the caller's literals. A record is the variable (0 once restored),
 * the index of the record's end, and its clauses, each a size and then literals with the variable's own first.
 */
const records = new Vector<i32>();
const starts = new Vector<i32>();
/** By external variable: where its record starts. */
const recordOf = new Vector<i32>();
/** How much of `records` belongs to restored variables. */
let waste = 0;

/** By external variable: 1 if it is true in the last model. */
const model = new Vector<u8>();
/** Most callers ask only about variables that are still there, so the rest are worked out on demand. */
let modelIsPartial = false;

export function beginRecord(variable: i32): void {
  if (2 * waste > records.length) dropRestoredRecords();
  const external = externalOf[variable];
  while (recordOf.length <= external) recordOf.push(0);
  recordOf[external] = records.length;
  internalOf[external] = REMOVED;
  starts.push(records.length);
  records.push(external);
  records.push(records.length + 1);
}

export function recordClause(pivot: Literal, clause: Clause): void {
  records.push(clause.size);
  records.push(externalLiteral(pivot));
  for (let i = 0; i < clause.size; i++) {
    if (clause.literals[i] !== pivot) records.push(externalLiteral(clause.literals[i]));
  }
  records[starts[starts.length - 1] + 1] = records.length;
}

/** Gives up the record of `external`, and pushes its clauses on `target`, each as literals and then a size. */
export function takeRecord(external: i32, target: Vector<i32>): void {
  completeModel();
  const start = recordOf[external];
  const end = records[start + 1];
  for (let clause = start + 2; clause < end; clause += 1 + records[clause]) {
    for (let i = 1; i <= records[clause]; i++) target.push(records[clause + i]);
    target.push(records[clause]);
  }
  records[start] = 0;
  waste += end - start;
}

function dropRestoredRecords(): void {
  let size = 0;
  let kept = 0;
  for (let i = 0; i < starts.length; i++) {
    const start = starts[i];
    const length = records[start + 1] - start;
    if (records[start] === 0) continue;
    recordOf[records[start]] = size;
    starts[kept++] = size;
    for (let k = 0; k < length; k++) records[size + k] = records[start + k];
    records[size + 1] = size + length;
    size += length;
  }
  records.length = size;
  starts.length = kept;
  waste = 0;
}

export function saveModel(): void {
  while (model.length < internalOf.length) model.push(0);
  for (let variable = 0; variable < variableCount; variable++) {
    model[externalOf[variable]] = u8(values[2 * variable] > 0);
  }
  modelIsPartial = true;
}

export function discardModel(): void {
  modelIsPartial = false;
}

export function modelValue(literal: Literal): bool {
  if (internalOf[canonical(literal) >> 1] === REMOVED) completeModel();
  return isTrue(literal);
}

function isTrue(literal: Literal): bool {
  const target = canonical(literal);
  const value = target >> 1 < model.length ? i32(model[target >> 1]) : 0;
  return value !== (target & 1);
}

/** Newest first, each eliminated variable is false unless one of its clauses needs it true. */
function completeModel(): void {
  if (!modelIsPartial) return;
  modelIsPartial = false;
  for (let i = starts.length - 1; i >= 0; i--) {
    const start = starts[i];
    if (records[start] === 0) continue;
    let needed = false;
    for (let clause = start + 2; clause < records[start + 1] && !needed; clause += 1 + records[clause]) {
      needed = (records[clause + 1] & 1) === 0;
      for (let k = 2; k <= records[clause] && needed; k++) needed = !isTrue(records[clause + k]);
    }
    model[records[start]] = u8(needed);
  }
}
