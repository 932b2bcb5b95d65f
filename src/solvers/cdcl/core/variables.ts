/** What the search knows of each variable. These are internal variables, which rebuild.ts keeps dense. */
import { emptySpan, reallocate } from '../../wasm/core/memory';
import { Literal } from './clause';
import { options } from './options';

/** Variable 0 is the constant. */
export const TRUE: Literal = 0;
export const FALSE: Literal = 1;
export const NO_LITERAL: Literal = -1;

export const ELIMINATED: u8 = 1;
/** Its clauses have changed since elimination last tried it. */
export const TOUCHED: u8 = 2;
export const ASSUMED: u8 = 4;

/** Sixteen bytes, so that conflict analysis touches one cache line a literal. */
@unmanaged
export class Variable {
  level: i32 = 0;
  /** A `Reason`. */
  reason: u32 = 0;
  /** Its place on the trail. */
  position: i32 = 0;
  /** Scratch space for conflict analysis; zero otherwise. */
  marks: u8 = 0;
  flags: u8 = 0;
  /** Phases are 1 or -1, or 0 for none. */
  savedPhase: i8 = 0;
  targetPhase: i8 = 0;
}

export let variableCount = 0;
export let variableCapacity = 0;
let records: usize = 0;
/** By literal: 1 true, -1 false, 0 unassigned. */
export let values = emptySpan<i8>();
/** By literal: scratch space, zero between uses. */
export let literalMarks = emptySpan<u8>();
/** The caller's variable that each one stands for. */
export let externalOf = emptySpan<i32>();

export function variableAt(index: i32): Variable {
  return changetype<Variable>(records + usize(index) * offsetof<Variable>());
}

export function variableOf(literal: Literal): Variable {
  return variableAt(literal >> 1);
}

export function externalLiteral(literal: Literal): Literal {
  return (externalOf[literal >> 1] << 1) | (literal & 1);
}

export function initialPhase(index: i32): i8 {
  if (options.seed === 0) return -1;
  const hash = (u32(externalOf[index]) + options.seed * 0x632be5ab) * 0x9e3779b1;
  return ((hash ^ (hash >> 15)) * 0x85ebca6b) >> 31 ? 1 : -1;
}

export function reserveVariables(capacity: i32): void {
  variableCapacity = capacity;
  records = reallocate(records, capacity, offsetof<Variable>());
  values = values.resized(2 * capacity);
  literalMarks = literalMarks.resized(2 * capacity);
  externalOf = externalOf.resized(capacity);
}

export function appendVariable(external: i32): i32 {
  const index = variableCount++;
  const variable = variableAt(index);
  externalOf[index] = external;
  variable.marks = 0;
  variable.flags = TOUCHED;
  variable.savedPhase = initialPhase(index);
  variable.targetPhase = 0;
  values[2 * index] = values[2 * index + 1] = 0;
  literalMarks[2 * index] = literalMarks[2 * index + 1] = 0;
  return index;
}

/** Gives an unassigned variable a lower number. */
export function moveVariable(from: i32, to: i32): void {
  const source = variableAt(from);
  const target = variableAt(to);
  target.flags = source.flags;
  target.savedPhase = source.savedPhase;
  target.targetPhase = source.targetPhase;
  values[2 * to] = values[2 * to + 1] = 0;
  externalOf[to] = externalOf[from];
}

export function truncateVariables(count: i32): void {
  variableCount = count;
}
