/** What follows for a graph from words that are equal. */
import { AigBuilder } from '../../model/aig/aig-builder.ts';
import { FALSE, firstGate, type Lit, nodeCount, nodeOf, notIf } from '../../model/aig/aig.ts';
import { NO_LIT, type System } from '../../model/aig/cone.ts';
import type { WordPair } from './words.ts';

/** How many gates may lie between a target and the two bits that it compares, for it to be closed at a glance. */
const COMPARISON_DEPTH = 4;

export function substitutesOf({ aig }: System, words: readonly WordPair[]): Int32Array {
  const substitutes = new Int32Array(nodeCount(aig)).fill(NO_LIT);
  for (const pair of words.flat()) {
    const [low, high] = pair.toSorted((a, b) => a - b);
    if (nodeOf(low) !== nodeOf(high)) substitutes[nodeOf(high)] = notIf(low, (high & 1) === 1);
  }
  return substitutes;
}

/** Those of `targets` that only compare a node with its substitute. */
export function closedBy({ aig, bads }: System, substitutes: Int32Array, targets: readonly number[]): number[] {
  const builder = new AigBuilder();
  const copies = new Map<number, Lit>([[0, FALSE]]);
  const kept = new Set<number>();
  for (let node = 0; node < substitutes.length; node++)
    if (substitutes[node] !== NO_LIT) kept.add(substitutes[node] >> 1);
  const copyOf = (lit: number, depth: number): Lit => {
    const node = lit >> 1;
    const at = 2 * (node - firstGate(aig));
    let copy = copies.get(node);
    if (substitutes[node] !== NO_LIT && depth >= 0) copy ??= copyOf(substitutes[node], depth - 1);
    else if (at < 0 || depth <= 0 || kept.has(node)) copy ??= builder.input();
    else copy ??= builder.and(copyOf(aig.gates[at], depth - 1), copyOf(aig.gates[at + 1], depth - 1));
    copies.set(node, copy);
    return notIf(copy, (lit & 1) === 1);
  };
  return targets.filter((target) => copyOf(bads[target], COMPARISON_DEPTH) === FALSE);
}
