/** Finds which nodes are the bits of one number, and in what order, by following carries from column to column. */
import { isNegated, type Lit, litOf, nodeOf, notIf } from '../../model/aig.ts';
import type { Adder, Adders } from './adders.ts';
import { carryFormOf, isExclusiveOr } from './cuts.ts';
import type { Pairs } from './pairs.ts';
import { phaseOf } from './signatures.ts';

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
  const flips = word.map(([bit]) => isNegated(bit) !== (phaseOf(signatures.of(nodeOf(bit))) === 1));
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
    const consumed = new Set(uses.flatMap(({ adder: { leaves } }) => (leaves.length > 1 ? leaves : [])));
    const finals = uses.flatMap((use) =>
      use.adder.sums.filter((sum) => !consumed.has(sum)).map((sum) => ({ ...use, sum })),
    );
    const next =
      finals.find(({ sum }) => pairs.compared.has(sum)) ??
      finals.find(({ sum }) => pairs.partners.has(sum)) ??
      (finals.length === 1 ? finals[0] : undefined);
    if (!next || bits.some((bit) => nodeOf(bit) === next.sum)) return { bits, isSure };
    isSure &&= bits.length === 1 || uses.every((use) => use.isSure);
    const bit = notIf(litOf(next.sum), isInverseOfSum(next.sum, next, adders) !== next.isNegative);
    const known = tails.get(next.sum);
    const tail = known?.slice(known.findIndex((each) => nodeOf(each) === next.sum));
    if (tail) return { bits: [...bits, ...tail.map((each) => notIf(each, tail[0] !== bit))], isSure };
    bits.push(bit);
    above = uses;
  }
}

function isInverseOfSum(node: number, { adder, flips }: Use, { signatures }: Adders): boolean {
  const parity = adder.leaves.reduce((sum, leaf, i) => sum ^ phaseOf(signatures.of(leaf)) ^ ((flips >> i) & 1), 0);
  return parity !== phaseOf(signatures.of(node));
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
  const bySum = new Map(
    above
      .filter(({ adder }) => adder.leaves.length > 1)
      .flatMap((use) => use.adder.sums.map((sum) => [sum, use] as const)),
  );
  const uses: Use[] = [];
  const addends = new Map([[nodeOf(bit), { isNegative: isNegated(bit), gates, isSure: true }]]);
  for (const [node, { isNegative, gates: left, isSure }] of addends) {
    seen.add(node);
    // Adding a constant 1 to a bit gives its inverse as the sum, and the bit itself as the carry.
    if (node !== nodeOf(bit) && pairs.compared.has(node) && !uses.some(({ adder }) => adder.leaves.length === 1)) {
      uses.unshift({ adder: { leaves: [node], sums: [node], hasMajority: false }, flips: 1, isNegative, isSure });
      continue;
    }
    const own = bySum.get(node);
    const definition = own ? undefined : adders.definitionOf(node);
    const form = definition && carryFormOf(definition);
    const adder = form && adders.adderOf(definition.leaves);
    const follow = (leaves: readonly number[], flips: number, negative: boolean, more: number): void =>
      leaves.forEach(
        (leaf, i) =>
          addends.has(leaf) ||
          addends.set(leaf, {
            isNegative: negative !== Boolean((flips >> i) & 1),
            gates: more,
            isSure: isSure && own !== undefined,
          }),
      );
    if (own) follow(own.adder.leaves, own.flips, isNegative !== isInverseOfSum(node, own, adders), 0);
    else if (form && adder) uses.push({ adder, flips: form.flips, isNegative: isNegative !== form.isInverted, isSure });
    else if (definition && isExclusiveOr(definition)) follow(definition.leaves, 0, isNegative, left);
    else if (definition && left > 0) follow(definition.leaves, 0, isNegative, left - 1);
  }
  return uses;
}
