/**
 * Shrinks an implication by the equations among its premises. An operation of thousands of cycles is nearly all of the form
 * "this input is that value", and little is left of it once each such input is replaced.
 */
import { AigBuilder } from '../model/aig/aig-builder.ts';
import { isNegated, type Lit, nodeOf, not, notIf, translate, TRUE } from '../model/aig/aig.ts';
import type { Query } from '../model/problem/query.ts';

const MAX_PASSES = 6;
const NONE = -1;

export interface Reduced extends Query {
  /** From values for the inputs of this query, those for the inputs of the one that it was made from. */
  readonly lift: (inputs: Uint8Array) => Uint8Array;
}

/** The two literals of which a gate is the exclusive or, if it is one. */
function sidesOf(builder: AigBuilder, gate: number): [later: Lit, earlier: Lit] | undefined {
  const [p, q] = [builder.left(gate), builder.right(gate)];
  if (!isNegated(p) || !isNegated(q) || !builder.isGate(nodeOf(p)) || !builder.isGate(nodeOf(q))) return undefined;
  const [x, y] = [builder.left(nodeOf(p)), builder.right(nodeOf(p))];
  return builder.left(nodeOf(q)) === not(x) && builder.right(nodeOf(q)) === not(y) ? [x, y] : undefined;
}

/** For each input that the premises equate with an earlier literal, that literal. `rest` is what else they say. */
function definitionsOf({ builder, premises }: Query): { values: Int32Array; rest: Lit[]; count: number } {
  const values = new Int32Array(builder.size).fill(NONE);
  const isSeen = new Uint8Array(2 * builder.size).fill(1, TRUE, TRUE + 1);
  const rest: Lit[] = [];
  let count = 0;
  const define = (lit: Lit, value: Lit): boolean => {
    if (lit <= TRUE || builder.isGate(nodeOf(lit)) || values[nodeOf(lit)] !== NONE) return false;
    values[nodeOf(lit)] = notIf(value, isNegated(lit));
    count++;
    return true;
  };
  for (const pending = [...premises]; pending.length > 0;) {
    const lit = pending.pop() as Lit;
    if (isSeen[lit]) continue;
    isSeen[lit] = 1;
    const node = nodeOf(lit);
    const sides = builder.isGate(node) ? sidesOf(builder, node) : undefined;
    if (sides ? define(sides[0], notIf(sides[1], !isNegated(lit))) : define(lit, TRUE)) continue;
    if (!sides && builder.isGate(node) && !isNegated(lit)) pending.push(builder.left(node), builder.right(node));
    else rest.push(lit);
  }
  return { values, rest, count };
}

/** Works out the inputs that were replaced, from those that were `kept`. */
function lifted(builder: AigBuilder, values: Int32Array, kept: readonly number[], inputs: Uint8Array): Uint8Array {
  const bits = new Uint8Array(builder.size);
  kept.forEach((node, index) => (bits[node] = inputs.at(index) ?? 0));
  const read = (lit: number): number => bits[lit >> 1] ^ (lit & 1);
  for (let node = 1; node < builder.size; node++) {
    if (builder.isGate(node)) bits[node] = read(builder.left(node)) & read(builder.right(node));
    else if (values[node] !== NONE) bits[node] = read(values[node]);
  }
  return bits.filter((_, node) => node > 0 && !builder.isGate(node));
}

function substituted({ builder: old, goals }: Query, values: Int32Array, rest: readonly Lit[]): Reduced {
  const isNeeded = new Uint8Array(old.size);
  for (const lits of [goals, rest]) for (const lit of lits) isNeeded[nodeOf(lit)] = 1;
  for (let node = old.size - 1; node > 0; node--) {
    if (!isNeeded[node]) continue;
    if (values[node] !== NONE) isNeeded[values[node] >> 1] = 1;
    else if (old.isGate(node)) isNeeded[nodeOf(old.left(node))] = isNeeded[nodeOf(old.right(node))] = 1;
  }
  const builder = new AigBuilder();
  const table = new Int32Array(old.size);
  const map = (lit: Lit): Lit => translate(table, lit);
  const kept: number[] = [];
  for (let node = 1; node < old.size; node++) {
    if (!isNeeded[node]) continue;
    if (old.isGate(node)) table[node] = builder.and(map(old.left(node)), map(old.right(node)));
    else if (values[node] !== NONE) table[node] = map(values[node] as Lit);
    else {
      table[node] = builder.input();
      kept.push(node);
    }
  }
  return {
    builder,
    premises: rest.map(map),
    goals: goals.map(map),
    lift: (inputs) => lifted(old, values, kept, inputs),
  };
}

/** The goals keep their places. */
export function reduced(query: Query): Reduced {
  let result: Reduced = {
    builder: query.builder,
    premises: query.premises,
    goals: query.goals,
    lift: (inputs) => inputs,
  };
  for (let pass = 0, count = Infinity; pass < MAX_PASSES && count > 0; pass++) {
    const found = definitionsOf(result);
    const [{ lift }, next] = [result, substituted(result, found.values, found.rest)];
    result = { ...next, lift: (inputs) => lift(next.lift(inputs)) };
    ({ count } = found);
  }
  return result;
}
