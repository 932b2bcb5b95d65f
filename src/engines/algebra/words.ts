/** Finds which nodes are the bits of one number, and in what order, by following carries from column to column. */
import { isNegated, type Lit, litOf, nodeOf, notIf } from '../../model/aig/aig.ts';
import type { Adder, Adders } from './adders.ts';
import { carryFormOf, isExclusiveOr } from './cuts.ts';
import type { Pairs } from './pairs.ts';

/** The same number in two circuits, least significant bit first. */
export type WordPair = readonly (readonly [Lit, Lit])[];

/** Shorter words are easy for a solver. */
const MIN_BITS = 6;
/** The top bit of a number is often simplified, so its addends are looked for behind this many plain gates. */
const GATES_AT_TOP = 3;
/** Either circuit gives the order and signs of the bits. One whose adders were not all recognised counts for this much. */
const DOUBT = 0.8;

/** An adder as the column above uses it. Its leaves in `flips` count inverted, and it counts negated if `isNegative`. */
interface Use {
  readonly adder: Adder;
  readonly flips: number;
  readonly isNegative: boolean;
  /** False if the way to it led through a sum whose adder is not known. */
  readonly isSure: boolean;
}

/** The likeliest first. */
export function findWords(adders: Adders, pairs: Pairs): WordPair[] {
  const words: { word: WordPair; isSure: boolean }[] = [];
  const seen = new Set<number>();
  const tails = new Map<number, readonly Lit[]>();
  for (const top of pairs.partners.keys()) {
    if (seen.has(top)) continue;
    const { bits, isSure } = bitsFrom(top, adders, pairs, seen, tails);
    const joint = bits.findIndex((bit) => tails.has(nodeOf(bit)));
    const longest = joint < 0 ? undefined : tails.get(nodeOf(bits[joint]));
    if (longest && longest.length >= bits.length && !pairs.compared.has(top)) continue;
    for (const bit of bits) tails.set(nodeOf(bit), bits);
    const partnerOf = (bit: Lit): Lit =>
      adders.signatures.matching(bit, pairs.partners.get(nodeOf(bit)) ?? nodeOf(bit));
    const word = bits.toReversed().map((bit) => [bit, partnerOf(bit)] as const);
    if (word.filter(([a, b]) => a !== b).length >= MIN_BITS) words.push({ word, isSure });
  }
  // Where the graph compares most of a word, a further bit at either end is more likely a coincidence than not.
  const scoreOf = (word: WordPair): number => {
    const { length } = word.filter(([bit]) => pairs.compared.has(nodeOf(bit)));
    return 2 * length > word.length
      ? word.length + 1 - 1.5 * (word.length - length) * Number(!pairs.compared.has(nodeOf(word[word.length - 1][0])))
      : word.length;
  };
  const ranked = words
    .map(({ word, isSure }) => ({ word, score: scoreOf(word) * (isSure ? 1 : DOUBT) }))
    .sort((a, b) => b.score - a.score);
  return ranked.map(({ word }) => word);
}

/**
 * The ways to read a word, likeliest first. An added constant hides adders, and with them the signs of some bits; but
 * most results are 0 when all inputs are. Synthesis simplifies the top bits most, so the rest may be provable without.
 */
export function readingsOf(word: WordPair, { signatures }: Adders): WordPair[] {
  const flips = word.map(([bit]) => isNegated(bit) !== (signatures.phase(nodeOf(bit)) === 1));
  const zeroed = word.map(([a, b], i) => [notIf(a, flips[i]), notIf(b, flips[i])] as const);
  const wholes = flips.slice(0, -1).every((flip) => flip === flips[0]) ? [word] : [zeroed, word];
  return [...wholes, ...(word.length > MIN_BITS + 2 ? [wholes[0].slice(0, -1), wholes[0].slice(0, -2)] : [])];
}

/** From the top down. The inverse of the whole word would do as well, so the top bit's own phase does not matter. */
function bitsFrom(
  top: number,
  adders: Adders,
  pairs: Pairs,
  seen: Set<number>,
  tails: ReadonlyMap<number, readonly Lit[]>,
): { bits: Lit[]; isSure: boolean } {
  let isSure = true;

  const bits = [litOf(top)];
  for (let above: Use[] = []; ;) {
    const uses = carriesInto(bits[bits.length - 1], above, bits.length === 1 ? GATES_AT_TOP : 0, adders, pairs, seen);
    const finals = finalSums(uses);
    const next =
      finals.find(({ sum }) => pairs.compared.has(sum)) ??
      finals.find(({ sum }) => pairs.partners.has(sum)) ??
      (finals.length === 1 ? finals[0] : undefined);
    if (!next || bits.some((bit) => nodeOf(bit) === next.sum)) return { bits, isSure };
    isSure &&= bits.length === 1 || uses.every((use) => use.isSure);
    const bit = notIf(litOf(next.sum), isInverseOfSum(next.sum, next.use, adders) !== next.use.isNegative);
    const known = tails.get(next.sum);
    const tail = known?.slice(known.findIndex((each) => nodeOf(each) === next.sum));
    if (tail) return { bits: [...bits, ...tail.map((each) => notIf(each, tail[0] !== bit))], isSure };
    bits.push(bit);
    above = uses;
  }
}

/** The sums of a column that no other of its adders reads. */
function finalSums(uses: readonly Use[]): { sum: number; use: Use }[] {
  const consumed = new Set<number>();
  const finals: { sum: number; use: Use }[] = [];
  for (const { adder } of uses) if (adder.leaves.length > 1) for (const leaf of adder.leaves) consumed.add(leaf);
  for (const use of uses) for (const sum of use.adder.sums) if (!consumed.has(sum)) finals.push({ sum, use });
  return finals;
}

function isInverseOfSum(node: number, { adder: { leaves }, flips }: Use, { signatures }: Adders): boolean {
  let parity = signatures.phase(node);
  for (let i = 0; i < leaves.length; i++) parity ^= signatures.phase(leaves[i]) ^ ((flips >> i) & 1);
  return parity === 1;
}

function bySumOf(uses: readonly Use[]): Map<number, Use> {
  const bySum = new Map<number, Use>();
  for (const use of uses) if (use.adder.leaves.length > 1) for (const sum of use.adder.sums) bySum.set(sum, use);
  return bySum;
}

/** A node that is added into a bit. Behind it, `gates` more plain gates are looked through. */
interface Addend {
  readonly node: number;
  readonly isNegative: boolean;
  readonly gates: number;
  readonly isSure: boolean;
}

/** The adders whose carries are among the addends of `bit`. Those in `above` are the adders of its own column. */
function carriesInto(
  bit: Lit,
  above: readonly Use[],
  gates: number,
  adders: Adders,
  pairs: Pairs,
  seen: Set<number>,
): Use[] {
  const bySum = bySumOf(above);
  const uses: Use[] = [];
  const addends: Addend[] = [{ node: nodeOf(bit), isNegative: isNegated(bit), gates, isSure: true }];
  const found = new Set([nodeOf(bit)]);
  const follow = (
    leaves: readonly number[],
    flips: number,
    isNegative: boolean,
    left: number,
    isSure: boolean,
  ): void => {
    for (let i = 0; i < leaves.length; i++) {
      if (found.has(leaves[i])) continue;
      found.add(leaves[i]);
      addends.push({ node: leaves[i], isNegative: isNegative !== (((flips >> i) & 1) === 1), gates: left, isSure });
    }
  };
  const visit = ({ node, isNegative, gates: left, isSure }: Addend): void => {
    if (pairs.partners.has(node)) seen.add(node);
    // Adding a constant 1 to a bit gives its inverse as the sum, and the bit itself as the carry.
    if (node !== nodeOf(bit) && pairs.compared.has(node) && !uses.some(({ adder }) => adder.leaves.length === 1)) {
      uses.unshift({ adder: { leaves: [node], sums: [node], hasMajority: false }, flips: 1, isNegative, isSure });
      return;
    }
    const own = bySum.get(node);
    if (own) return follow(own.adder.leaves, own.flips, isNegative !== isInverseOfSum(node, own, adders), 0, isSure);
    const definition = adders.definitionOf(node);
    if (!definition) return;
    const form = carryFormOf(definition);
    const adder = form && adders.adderOf(definition.leaves);
    if (form && adder) uses.push({ adder, flips: form.flips, isNegative: isNegative !== form.isInverted, isSure });
    else if (isExclusiveOr(definition)) follow(definition.leaves, 0, isNegative, left, false);
    else if (left > 0) follow(definition.leaves, 0, isNegative, left - 1, false);
  };
  for (const addend of addends) visit(addend);
  return uses;
}
