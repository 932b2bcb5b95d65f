import { firstGate, nodeOf } from '../../model/aig.ts';
import { coneOfInfluence } from '../../model/cone.ts';
import type { Pausing } from '../engine.ts';
import type { Adders } from './adders.ts';
import { type Guess, provedAmong } from './guesses.ts';
import type { WordPair } from './words.ts';

/** A node with this many readers may be an operand of a multiplier. */
const MANY_READERS = 5;

/**
 * Two multipliers cancel only if they read the same nodes, but each circuit may have its own logic for the operands.
 * This proves much-read nodes of one equal to nodes of the other, and has them read as those.
 */
export function* joinOperands(word: WordPair, adders: Adders, pause: () => boolean): Pausing<void> {
  const { aig, signatures } = adders;
  const sides = new Map<number, number>();
  const readers = new Map<number, number>();
  for (const side of [0, 1]) {
    for (const node of coneOfInfluence(
      aig,
      word.map((pair) => pair[side]),
    ))
      sides.set(node, (sides.get(node) ?? 0) | (1 << side));
  }
  for (const node of sides.keys()) {
    const at = 2 * (node - firstGate(aig));
    if (at >= 0)
      for (const lit of aig.gates.subarray(at, at + 2)) readers.set(lit >> 1, (readers.get(lit >> 1) ?? 0) + 1);
  }
  const bits = new Set(word.flat().map(nodeOf));
  const operands = new Set(
    [...readers]
      .flatMap(([node, count]) => (count >= MANY_READERS && !bits.has(node) ? [node] : []))
      .sort((a, b) => a - b),
  );
  const guesses = [...operands].flatMap((node): Guess[] => {
    if (signatures.withHash(signatures.hash(node)).length === 1 || signatures.looksConstant(node)) return [];
    // A node that many adders read is a carry, and its adder must stay whole.
    if (adders.isCarry(node) || adders.definitionOf(node)?.leaves.length === 1) return [];
    const twin = signatures
      .alike(signatures.of(node))
      .find((other) => operands.has(other) && sides.get(other) !== sides.get(node));
    return twin === undefined || twin > node ? [] : [[node, adders.likeNode(node, { leaves: [twin], table: 0b10 })]];
  });
  const proved = yield* provedAmong(guesses, adders, () => false, pause);
  for (const [node, cell] of guesses) if (proved.has(node)) adders.prefer(node, cell);
}
