/**
 * The solver's core, in AssemblyScript. One WebAssembly instance is one solver, so its state is in module variables.
 * These exports take the caller's literals, which ../solver.ts has checked, and number variables from 1.
 */
import { Vector } from '../../wasm/core/memory';
import { Literal } from './clause';
import { discardModel, modelValue } from './extend';
import { activate, addExternalVariable, canonical, frozen, internalOf } from './external';
import { importClause, importLiteral, restorePending } from './import';
import { abandonInprocessing } from './inprocess';
import { options } from './options';
import { backtrack } from './order';
import { forgetTargetSize } from './phases';
import { core, search, Status } from './search';
import { statistics } from './statistics';
import { assumptions, trail } from './trail';
import { values, variableOf } from './variables';

/** The literals of the next clause or the next assumptions. */
const argument = new Vector<Literal>();
const lastAssumptions = new Vector<Literal>();
let conflictLimit: i64 = 0;

export function initialize(eliminate: bool, eager: bool, trace: bool, seed: u32): void {
  options.eliminate = eliminate;
  options.eager = eager;
  options.trace = trace;
  options.seed = seed;
  addExternalVariable();
  activate(0);
}

export function addVariable(): void {
  addExternalVariable();
}

export function pushLiteral(literal: Literal): void {
  argument.push(literal);
}

export function addClause(): void {
  abandonInprocessing();
  importClause(argument.data, argument.length);
  argument.clear();
}

export function addFreezes(variable: i32, change: i32): void {
  const target = canonical(2 * variable) >> 1;
  frozen[target] = max(0, frozen[target] + change);
}

/** Keeps the trail as far as the assumptions start as they did last time, and all of it if they are the same. */
export function beginSolving(conflicts: f64): void {
  conflictLimit = statistics.conflicts + i64(min(conflicts, 1e18));
  core.clear();
  discardModel();
  let shared = 0;
  const comparable = min(argument.length, lastAssumptions.length);
  while (shared < comparable && argument[shared] === lastAssumptions[shared]) shared++;
  if (!trail.inconsistent && (shared < argument.length || shared < lastAssumptions.length)) {
    abandonInprocessing();
    backtrack(shared);
    forgetTargetSize();
    assumptions.length = lastAssumptions.length = shared;
    for (let i = shared; i < argument.length; i++) {
      lastAssumptions.push(argument[i]);
      assumptions.push(importLiteral(argument[i]));
    }
    restorePending();
  }
  argument.clear();
}

export function continueSolving(): Status {
  return search(conflictLimit);
}

export function value(literal: Literal): bool {
  return modelValue(literal);
}

export function coreSize(): i32 {
  return core.length;
}

export function coreLiteral(index: i32): Literal {
  return lastAssumptions[core[index]];
}

/** 1 or -1 if the literal is true or false at the root, else 0. */
export function rootValue(external: Literal): i32 {
  const target = canonical(external);
  if (internalOf[target >> 1] < 0) return 0;
  const literal = (internalOf[target >> 1] << 1) | (target & 1);
  return values[literal] !== 0 && variableOf(literal).level === 0 ? values[literal] : 0;
}

export function counter(index: i32): f64 {
  return f64(load<i64>(changetype<usize>(statistics) + index * sizeof<i64>()));
}
