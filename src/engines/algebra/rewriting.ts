/**
 * Backward rewriting. The difference of two words starts as a polynomial in their bits, and each node is replaced by
 * its definition once all its fanouts have been. The words are equal exactly if nothing is left.
 *
 * Among the nodes that are ready, those that occur only on their own go first: in a network of adders nothing else is
 * ever needed, since the products from a sum and from its carry cancel. Where synthesis has blurred the adders, the
 * node that adds the fewest terms goes next (Scholl, Konrad, Mahzoon, Große and Drechsler, "Verifying dividers using
 * symbolic computer algebra"; Mahzoon et al., "Towards formal verification of optimized and industrial multipliers").
 */
import { type Lit, nodeOf } from '../../model/aig/aig.ts';
import type { Pausing } from '../../model/problem/finding.ts';
import type { Cover } from './cover.ts';
import { carryFormOf } from './cuts.ts';
import { Polynomial, type Value } from './polynomial.ts';
import type { WordPair } from './words.ts';

export type Rewritten =
  | { readonly status: 'equal' }
  /** The words differ where these nodes have these values, whatever the other inputs. */
  | { readonly status: 'different'; readonly inputs: ReadonlyMap<number, number> }
  | { readonly status: 'unknown' };

/** Growths from this on count as the same. */
const MAX_GROWTH = 1023;
/** A node in more terms than this is not worth a trial. */
const MAX_TRIED = 2000;

/** In the place of a growth: the node is not ready, or its terms have changed since it was worked out. */
const NOT_READY = -2;
const CHANGED = -1;

/** What the product of two variables is if they never have the values of a row: their sum less 1, one of them, or 0. */
const PRODUCTS = [Int8Array.of(-1, 1, 1), Int8Array.of(0, 1), Int8Array.of(0, 0, 1), Int8Array.of()];
const ROWS = [3, 1, 2, 0];
const ZERO: Value = { variables: [], coefficients: new Int8Array() };

const knownCoefficients = new Map<number, Int8Array>();

/** The Möbius transform of a truth table whose leaves in `flips` are inverted. */
function coefficientsOf(count: number, table: number, flips: number): Int8Array {
  const key = (table << 5) | (flips << 2) | count;
  const known = knownCoefficients.get(key);
  if (known) return known;
  const values = new Int8Array(1 << count);
  for (let row = 0; row < values.length; row++) values[row] = (table >> (row ^ flips)) & 1;
  for (let bit = 1; bit < values.length; bit *= 2)
    for (let row = 0; row < values.length; row++) if (row & bit) values[row] -= values[row ^ bit];
  knownCoefficients.set(key, values);
  return values;
}

export class Rewriting {
  readonly #cover: Cover;
  readonly #polynomial: Polynomial;
  /** 1 where a variable stands for the inverse of its node, which keeps a chain of ors to one term. */
  readonly #phases: Uint8Array;
  /** For each node, how many of its fanouts are still to be replaced. */
  readonly #fanouts: Int32Array;
  /** For each ready node, its growth when last worked out. */
  readonly #growths: Int16Array;
  #readyCount = 0;
  readonly #changed: number[] = [];
  readonly #tangled: number[] = [];
  readonly #byGrowth: number[][] = Array.from({ length: MAX_GROWTH + 1 }, () => []);
  /** No node has a lower growth. */
  #leastGrowth = 0;
  readonly #excludes: (a: Lit, b: Lit) => boolean;

  /** `cover` defines every node below the words but the inputs. */
  constructor(word: WordPair, cover: Cover, excludes: (a: Lit, b: Lit) => boolean) {
    const size = cover.definitions.length;
    const growths = (this.#growths = new Int16Array(size).fill(NOT_READY));
    const fanouts = (this.#fanouts = new Int32Array(size));
    this.#excludes = excludes;
    this.#cover = cover;
    this.#phases = new Uint8Array(size);
    this.#polynomial = new Polynomial(word.length, size, (node) => growths[node] >= 0 && this.#queue(node));
    cover.nodes.forEach((node) => cover.definitions[node]?.leaves.forEach((leaf) => fanouts[leaf]++));
    const valueOf = (lit: Lit, sign: number): Value => ({
      variables: [nodeOf(lit)],
      coefficients: lit & 1 ? Int8Array.of(sign, -sign) : Int8Array.of(0, sign),
    });
    word.forEach(([a, b], i) => {
      this.#polynomial.add(valueOf(a, 1), i);
      this.#polynomial.add(valueOf(b, -1), i);
    });
    for (const node of cover.nodes) if (fanouts[node] === 0) this.#queue(node);
  }

  /** Gives up at `maxTerms`, and can then be run again with more. */
  *run(maxTerms: number, pause: () => boolean): Pausing<Rewritten> {
    const polynomial = this.#polynomial;
    for (let steps = 0; polynomial.size > 0 && this.#readyCount > 0; steps++) {
      if (steps % 16 === 0 && pause()) yield;
      if (polynomial.size > maxTerms) return { status: 'unknown' };
      this.#step();
    }
    if (polynomial.size === 0) return { status: 'equal' };
    const products = Array.from(polynomial.terms(), (term) => polynomial.variablesOf(term));
    // With only the variables of a shortest term at 1, every other term is 0.
    const least = new Set(products.reduce((best, each) => (each.length < best.length ? each : best)));
    const inputs = new Map<number, number>();
    for (const variables of products)
      for (const node of variables) inputs.set(node, this.#phases[node] ^ Number(least.has(node)));
    return { status: 'different', inputs };
  }

  #step(): void {
    const polynomial = this.#polynomial;
    const changed = this.#changed.pop();
    const tangled = changed === undefined ? this.#tangled.pop() : undefined;
    if (changed !== undefined) {
      if (polynomial.isLinearIn(changed)) this.#replace(changed, this.#valueOf(changed));
      else this.#tangled.push(changed);
    } else if (tangled !== undefined) {
      const value = polynomial.countOf(tangled) > MAX_TRIED ? undefined : this.#valueOf(tangled);
      const growth = value ? Math.min(MAX_GROWTH, polynomial.growth(tangled, value)) : MAX_GROWTH;
      if (value && growth <= 0) {
        this.#replace(tangled, value);
      } else if (value && this.#untangle(tangled)) {
        this.#tangled.push(tangled);
      } else {
        this.#growths[tangled] = growth;
        this.#byGrowth[growth].push(tangled);
        this.#leastGrowth = Math.min(this.#leastGrowth, growth);
      }
    } else {
      while (this.#byGrowth[this.#leastGrowth].length === 0) this.#leastGrowth++;
      const node = this.#byGrowth[this.#leastGrowth].pop() ?? 0;
      if (this.#growths[node] === this.#leastGrowth) this.#replace(node, this.#valueOf(node));
    }
  }

  /** Takes out of the terms with `node` each product of two variables that is known to be 0, one of them, or their sum less 1. */
  #untangle(node: number): boolean {
    const polynomial = this.#polynomial;
    let hasChanged = false;
    for (const term of polynomial.termsWith(node)) {
      // An earlier change may have cancelled this term, and a new one may have its address.
      const variables = polynomial.has(term) ? polynomial.variablesOf(term) : [];
      if (!variables.includes(node)) continue;
      for (const other of variables) {
        const never = other === node ? undefined : this.#missingRow(node, other);
        if (never === undefined) continue;
        polynomial.replaceProduct(term, { variables: [node, other], coefficients: PRODUCTS[never] });
        hasChanged = true;
        break;
      }
    }
    return hasChanged;
  }

  /** Values that two variables never have, as bits 0 and 1. */
  #missingRow(a: number, b: number): number | undefined {
    const isZeroA = 2 * a + (this.#phases[a] ^ 1);
    const isZeroB = 2 * b + (this.#phases[b] ^ 1);
    for (const row of ROWS) if (this.#excludes((isZeroA ^ (row & 1)) as Lit, (isZeroB ^ (row >> 1)) as Lit)) return row;
    return undefined;
  }

  #queue(node: number): void {
    if (this.#growths[node] === NOT_READY) this.#readyCount++;
    this.#growths[node] = CHANGED;
    this.#changed.push(node);
  }

  #valueOf(node: number): Value {
    const polynomial = this.#polynomial;
    const phases = this.#phases;
    const cell = this.#cover.definitions[node];
    if (!cell || polynomial.countOf(node) === 0) return ZERO;
    const { leaves } = cell;
    const wished = carryFormOf(cell)?.flips ?? 0;
    let flips = 0;
    for (let i = 0; i < leaves.length; i++) {
      if (polynomial.countOf(leaves[i]) === 0) phases[leaves[i]] = (wished >> i) & 1;
      flips |= phases[leaves[i]] << i;
    }
    return {
      variables: leaves,
      coefficients: coefficientsOf(leaves.length, (cell.table ^ -phases[node]) & 0xff, flips),
    };
  }

  #replace(node: number, value: Value): void {
    const { definitions } = this.#cover;
    this.#growths[node] = NOT_READY;
    this.#readyCount--;
    this.#polynomial.replace(node, value);
    for (const leaf of definitions[node]?.leaves ?? [])
      if (--this.#fanouts[leaf] === 0 && definitions[leaf]) this.#queue(leaf);
  }
}
