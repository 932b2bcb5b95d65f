import { type Aig, nodeCount, nodeOf } from '../../model/aig.ts';
import type { Pausing } from '../engine.ts';
import { Adders, type Definition } from './adders.ts';
import { coverOf } from './cover.ts';
import { Exclusions } from './exclusions.ts';
import { Pairs } from './pairs.ts';
import { Rewriting, type Rewritten } from './rewriting.ts';
import { recoverSelectedSums } from './selected-sums.ts';
import { Signatures } from './signatures.ts';
import { joinOperands } from './twins.ts';
import { findWords, readingsOf, type WordPair } from './words.ts';

/** How many words may fail before the rest are left alone, and how many of those get a second, longer try. */
const MAX_FAILURES = 5;
const SECOND_TRIES = 2;
/** A plain multiplier needs fewer terms than half its nodes. A second try gets this many times as many. */
const SPARE_TERMS = 500;
const MORE_TERMS = 8;

export interface Comparison {
  /** Proved for all inputs. */
  readonly equal: WordPair[];
  /** Inputs on which words that looked equal differ. */
  readonly examples: Uint8Array[];
}

const log = (...x: unknown[]): void =>
  void (process.env.ALG && console.log(Math.round(performance.now()), ...x)); /*DBG*/

/** Finds numbers that a graph without latches computes twice, and compares them. Unless `looksInside`, only numbers that it
 * compares itself. */
export function* compareWords(aig: Aig, pause: () => boolean, looksInside = true): Pausing<Comparison> {
  if (process.env.DUMP) {
    process.getBuiltinModule('fs').writeFileSync(process.env.DUMP, JSON.stringify({ ...aig, gates: [...aig.gates] }));
    process.env.DUMP += '1';
  } /*DBG*/
  log('start', nodeCount(aig)); /*DBG*/
  const signatures = new Signatures(aig);
  if (pause()) yield;
  const adders = new Adders(aig, signatures);
  log('adders'); /*DBG*/
  if (pause()) yield;
  const pairs = new Pairs(adders);
  log('pairs', pairs.compared.size, pairs.partners.size); /*DBG*/
  const comparison: Comparison = { equal: [], examples: [] };
  const proved = new Set<Definition>();
  const settled = new Set<number>();
  const isSettled = (word: WordPair): boolean => word.every(([a, b]) => a === b || settled.has(nodeOf(a)));
  const record = (word: WordPair, result: Rewritten): boolean => {
    log('rewritten', word.length, result.status); /*DBG*/
    if (result.status === 'different') {
      comparison.examples.push(new Uint8Array(aig.inputCount).map((_, input) => result.inputs.get(1 + input) ?? 0));
    } else if (result.status === 'equal') {
      comparison.equal.push(word);
      for (const bit of word.flat()) settled.add(nodeOf(bit));
    }
    return result.status === 'equal';
  };

  recoverSelectedSums(adders, [...pairs.compared]);
  yield* coverOf([...pairs.compared], adders, proved, pause);
  log('verified'); /*DBG*/
  let words = findWords(adders, pairs);
  if (!words.some((word) => 2 * word.filter(([bit]) => pairs.compared.has(nodeOf(bit))).length > word.length)) {
    if (!looksInside) return comparison;
 recoverSelectedSums(adders, [...pairs.partners.keys()]);
    words = findWords(adders, pairs);
  }
  log('words', words.map((w) => w.length).join()); /*DBG*/

  const stalled: { word: WordPair; resume(): Pausing<Rewritten> }[] = [];
  let failures = 0;
  const tries = words.flatMap((word, i) => (i === 0 ? readingsOf(word, adders) : [word]));
  for (const word of tries) {
    // A word within a proved one is not needed, and one that is built on it is better looked at once that is merged.
    if (failures === MAX_FAILURES || word.some(([a, b]) => a !== b && settled.has(nodeOf(a)))) continue;
    yield* joinOperands(word, adders, pause);
    const cover = yield* coverOf(word.flat().map(nodeOf), adders, proved, pause);
    log('cover', cover?.size, proved.size); /*DBG*/
    if (process.env.ALG === '2' && cover) {
      log((globalThis as any).show?.(word));
      const depth = new Map<number, number>();
      for (const [n, c] of cover) {
        const isA = c.leaves.length === 3 || adders.adderOf(c.leaves);
        const d = Math.max(0, ...c.leaves.map((l) => depth.get(l) ?? 0)) + (c.leaves.length === 3 ? 1 : 0);
        depth.set(n, d);
        if (d > 0 && (!isA || c.isGuess || !adders.adderOf(c.leaves)?.sums.some((s) => cover.has(s))))
          log(c.isGuess ? 'guess' : isA ? 'nosum' : 'plain', n, c.leaves.join(), c.table, 'd', d);
      }
    } /*DBG*/
    const size = 1 + [...cover.keys()].reduce((most, node) => Math.max(most, node), nodeCount(aig));
    const exclusions = new Exclusions(adders, cover.keys());
    const rewriting = new Rewriting(word, cover, size, (a, b) => exclusions.excludes(a, b));
    const maxTerms = SPARE_TERMS + cover.size / 2;
    const result = yield* rewriting.run(maxTerms, pause);
    if (record(word, result)) {
      for (const node of cover.keys()) settled.add(node);
      continue;
    }
    failures++;
    if (result.status === 'unknown') stalled.push({ word, resume: () => rewriting.run(MORE_TERMS * maxTerms, pause) });
  }
  for (const { word, resume } of stalled.slice(0, SECOND_TRIES)) if (!isSettled(word)) record(word, yield* resume());
  return comparison;
}
