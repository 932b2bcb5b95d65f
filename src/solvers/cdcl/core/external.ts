/**
 * The caller's variables. Each is unused so far, or has an internal variable, or is eliminated, or is an alias of
 * another literal. Number 0 is the constant here too, so a fixed variable is an alias of `TRUE` or `FALSE`.
 */
import { Vector } from '../../wasm/core/memory';
import { Literal } from './clause';
import { addToOrder, reserveOrder } from './order';
import { resetTrail, trail } from './trail';
import { appendVariable, reserveVariables, variableCapacity, variableCount } from './variables';
import { reserveLists, watchesOf } from './watches';

export const UNUSED = -1;
export const REMOVED = -2;

/** The internal variable, `UNUSED` or `REMOVED`. It means nothing for an alias. */
export const internalOf = new Vector<i32>();
/** A literal that each variable is known to equal, which at first is itself. */
const aliases = new Vector<Literal>();
/** How many more times each was frozen than melted. */
export const frozen = new Vector<i32>();

export function addExternalVariable(): void {
  aliases.push(2 * aliases.length);
  internalOf.push(UNUSED);
  frozen.push(0);
}

/** The literal at the end of a chain of aliases. */
export function canonical(literal: Literal): Literal {
  let result = literal;
  while (aliases[result >> 1] >> 1 !== result >> 1) result = aliases[result >> 1] ^ (result & 1);
  aliases[literal >> 1] = result ^ (literal & 1);
  return result;
}

export function makeAlias(external: i32, literal: Literal): void {
  aliases[external] = literal;
  frozen[literal >> 1] += frozen[external];
}

/** Gives `external` an internal variable. */
export function activate(external: i32): void {
  if (variableCount === variableCapacity) reserve(variableCount + (variableCount >> 1) + 64);
  const variable = appendVariable(external);
  internalOf[external] = variable;
  watchesOf(2 * variable).open(0);
  watchesOf(2 * variable + 1).open(0);
  if (variable === 0) resetTrail();
  else addToOrder(variable);
}

function reserve(variables: i32): void {
  reserveVariables(variables);
  reserveLists(variables);
  reserveOrder(variables);
  trail.literals = trail.literals.resized(variables);
}
