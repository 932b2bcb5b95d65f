import { nodeCount, nodeOf } from '../../model/aig/aig.ts';
import type { Pausing } from '../../model/problem/finding.ts';
import type { Adders, Definition } from './adders.ts';
import { coverOf, joinFullAdders } from './cover.ts';
import { isExclusiveOr } from './cuts.ts';
import { joinOperands } from './operands.ts';
import { Pairs } from './pairs.ts';
import { Rewriting, type Rewritten } from './rewriting.ts';
import { recoverSelectedSums } from './selected-sums.ts';
import { VanishingMonomials } from './vanishing-monomials.ts';
import { findWords, readingsOf, type WordPair } from './words.ts';

/** How many words may fail before the rest are left alone, and how many of those get a second, longer try. */
const MAX_FAILURES = 5;
const SECOND_TRIES = 2;
/** A plain multiplier needs fewer terms than half its nodes. A second try gets this many times as many. */
const SPARE_TERMS = 500;
const MORE_TERMS = 8;
/** A word with fewer full adders a bit, in both circuits together, is a plain sum. A solver proves that, with evidence. */
const ADDERS_PER_BIT = 3;

/** Finds numbers that a graph without latches computes twice, and compares them. */
export class WordComparison {
  /** Proved for all inputs. */
  readonly equal: WordPair[] = [];
  /** Inputs on which words that looked equal differ. */
  readonly examples: Uint8Array[] = [];
  readonly #adders: Adders;
  readonly #pause: () => boolean;
  readonly #proved = new Set<Definition>();
  /** Marks the graph's nodes below the words that are equal. */
  readonly #isSettled: Uint8Array;

  constructor(adders: Adders, pause: () => boolean) {
    this.#adders = adders;
    this.#pause = pause;
    this.#isSettled = new Uint8Array(nodeCount(adders.aig));
  }

  /** Unless `looksInside`, it takes only numbers that the graph itself compares. */
  *run(looksInside: boolean): Pausing<void> {
    const words = yield* this.#find(looksInside);
    const stalled: { word: WordPair; resume(): Pausing<Rewritten> }[] = [];
    let failures = 0;
    for (const word of words.flatMap((each, i) => (i === 0 ? readingsOf(each, this.#adders) : [each]))) {
      if (failures === MAX_FAILURES || this.#touchesSettled(word)) continue;
      const attempt = yield* this.#prepare(word);
      const result = attempt && (yield* attempt(1));
      if (result?.status !== 'equal') failures++;
      if (attempt && result?.status === 'unknown') stalled.push({ word, resume: () => attempt(MORE_TERMS) });
    }
    for (const { word, resume } of stalled.slice(0, SECOND_TRIES)) if (!this.#touchesSettled(word)) yield* resume();
  }

  /** A word within a proved one is not needed, and one that is built on it is better looked at once that is merged. */
  #touchesSettled(word: WordPair): boolean {
    return word.some(([a, b]) => a !== b && this.#isSettled[nodeOf(a)] === 1);
  }

  *#find(looksInside: boolean): Pausing<WordPair[]> {
    const adders = this.#adders;
    const pairs = new Pairs(adders);
    if (this.#pause()) yield;
    recoverSelectedSums(adders, [...pairs.compared]);
    // A wrong guess would lead the search for words astray.
    const isArithmetic = (cell: Definition | undefined): boolean =>
      cell !== undefined && (isExclusiveOr(cell) || cell.leaves.length === 3);
    yield* coverOf(
      [...pairs.compared].filter((node) => isArithmetic(adders.definitionOf(node))),
      adders,
      this.#proved,
      this.#pause,
    );
    const words = findWords(adders, pairs);
    if (words.some((word) => 2 * word.filter(([bit]) => pairs.compared.has(nodeOf(bit))).length > word.length))
      return words;
    if (!looksInside) return [];
    if (this.#pause()) yield;
    recoverSelectedSums(adders, [...pairs.partners.keys()]);
    return findWords(adders, pairs);
  }

  /** A function that rewrites the word as far as `effort` allows, and records the answer. */
  *#prepare(word: WordPair): Pausing<((effort: number) => Pausing<Rewritten>) | undefined> {
    const adders = this.#adders;
    const pause = this.#pause;
    yield* joinOperands(word, adders, pause);
    const cover = yield* coverOf(word.flat().map(nodeOf), adders, this.#proved, pause);
    if (joinFullAdders(cover, adders) < ADDERS_PER_BIT * word.length) return undefined;
    const vanishing = new VanishingMonomials(adders, cover.nodes);
    const rewriting = new Rewriting(word, cover, (a, b) => vanishing.excludes(a, b));
    const record = (result: Rewritten): Rewritten => {
      if (result.status === 'different') {
        this.examples.push(new Uint8Array(adders.aig.inputCount).map((_, input) => result.inputs.get(1 + input) ?? 0));
      } else if (result.status === 'equal') {
        this.equal.push(word);
        for (const node of cover.nodes) this.#isSettled[node] = 1;
      }
      return result;
    };
    return function* (effort) {
      return record(yield* rewriting.run(effort * (SPARE_TERMS + cover.nodes.length / 2), pause));
    };
  }
}
