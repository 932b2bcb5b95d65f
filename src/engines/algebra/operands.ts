import { type Aig, firstGate, nodeCount, nodeOf } from '../../model/aig/aig.ts';
import type { Pausing } from '../../model/problem/finding.ts';
import type { Adders } from './adders.ts';
import { type Guess, provedAmong } from './guesses.ts';
import type { WordPair } from './words.ts';

/** A node with this many fanouts may be an operand of a multiplier. */
const MANY_FANOUTS = 5;

/**
 * Two multipliers cancel only if they read the same nodes, but each circuit may have its own logic for the operands.
 * This proves much-read nodes of one equal to nodes of the other, and has them read as those.
 */
export function* joinOperands(word: WordPair, adders: Adders, pause: () => boolean): Pausing<void> {
  const { aig, signatures } = adders;
  const sides = new Uint8Array(nodeCount(aig));
  word.forEach((pair) => pair.forEach((bit, side) => (sides[nodeOf(bit)] |= 1 << side)));
  const operands = new Set(muchRead(aig, sides));
  for (const bit of word.flat()) operands.delete(nodeOf(bit));
  const guesses = [...operands].flatMap((node): Guess[] => {
    if (!signatures.hasTwin(node) || signatures.looksConstant(node)) return [];
    // A node that many adders read is a carry, and its adder must stay whole.
    if (adders.isCarry(node) || adders.definitionOf(node)?.leaves.length === 1) return [];
    const twin = signatures
      .alike(signatures.of(node))
      .find((other) => operands.has(other) && sides[other] !== sides[node]);
    return twin === undefined || twin > node ? [] : [[node, adders.likeNode(node, { leaves: [twin], table: 0b10 })]];
  });
  const proved = yield* provedAmong(guesses, adders, () => false, pause);
  for (const [node, cell] of guesses) if (proved.has(node)) adders.prefer(node, cell);
}

/** Spreads the marks in `sides` to all nodes below, and returns those that many marked gates read, lowest first. */
function muchRead(aig: Aig, sides: Uint8Array): number[] {
  const first = firstGate(aig);
  const fanouts = new Int32Array(sides.length);
  const found: number[] = [];
  for (let node = sides.length - 1; node > 0; node--) {
    if (fanouts[node] >= MANY_FANOUTS) found.push(node);
    if (sides[node] === 0 || node < first) continue;
    for (let at = 2 * (node - first), end = at + 2; at < end; at++) {
      sides[aig.gates[at] >> 1] |= sides[node];
      fanouts[aig.gates[at] >> 1]++;
    }
  }
  return found.reverse();
}
