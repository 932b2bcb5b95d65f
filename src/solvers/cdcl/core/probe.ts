/**
 * Probing: tries both values of a variable. A value that leads to a conflict is ruled out, a literal that both imply is
 * a unit, and one that follows the variable both ways is equal to it.
 */
import { Vector } from '../../wasm/core/memory';
import { LEARNT, Literal, newClause, NO_CLAUSE } from './clause';
import { deriveUnit, traceClause } from './proof';
import { propagate, propagateAtRoot } from './propagate';
import { statistics } from './statistics';
import { decide, levelStarts, trail, undo } from './trail';
import { values, variableCount } from './variables';
import { watchClause } from './watches';

/** Each round goes on from where the last one stopped. */
let next = 0;
let remaining = 0;
/** What the positive literal implies. */
const consequences = new Vector<Literal>();
const units = new Vector<Literal>();
const equals = new Vector<Literal>();
const pair = new Vector<Literal>();

export function beginProbing(): void {
  remaining = variableCount;
}

/** Probes one variable. Returns false once all have had their turn. */
export function stepProbing(): bool {
  if (remaining-- === 0) return false;
  next = next + 1 < variableCount ? next + 1 : 0;
  statistics.ticks++;
  if (values[2 * next] === 0) probe(2 * next);
  return true;
}

/** Decides `literal`, or rules it out and returns false. */
function survives(literal: Literal): bool {
  decide(literal);
  if (propagate() === NO_CLAUSE) return true;
  statistics.failedLiterals++;
  undo(0);
  deriveUnit(literal ^ 1);
  propagateAtRoot();
  return false;
}

function probe(literal: Literal): void {
  if (!survives(literal)) return;
  consequences.clear();
  for (let i = levelStarts[0] + 1; i < trail.size; i++) consequences.push(trail.literals[i]);
  undo(0);
  if (!survives(literal ^ 1)) return;
  for (let i = 0; i < consequences.length; i++) {
    if (values[consequences[i]] > 0) units.push(consequences[i]);
    else if (values[consequences[i]] < 0) equals.push(consequences[i]);
  }
  undo(0);
  while (equals.length > 0) {
    const equal = equals.pop();
    watchClause(newClause(deriveBinary(literal ^ 1, equal).data, 2, LEARNT, 1));
    watchClause(newClause(deriveBinary(literal, equal ^ 1).data, 2, LEARNT, 1));
  }
  while (units.length > 0) {
    const unit = units.pop();
    deriveBinary(literal, unit);
    deriveBinary(literal ^ 1, unit);
    deriveUnit(unit);
  }
  propagateAtRoot();
}

function deriveBinary(first: Literal, second: Literal): Vector<Literal> {
  pair.clear();
  pair.push(first);
  pair.push(second);
  traceClause(pair.data, 2);
  return pair;
}
