/**
 * Backward rewriting. The difference of two words starts as a polynomial in their bits, and each node is replaced by
 * its definition once all its readers have been. The words are equal exactly if nothing is left.
 *
 * Among the nodes that are ready, those that occur only on their own go first: in a network of adders nothing else is
 * ever needed, since the products from a sum and from its carry cancel. Where synthesis has blurred the adders, the
 * node that adds the fewest terms goes next (Scholl, Konrad, Mahzoon, Große and Drechsler, "Verifying dividers using
 * symbolic computer algebra"; Mahzoon et al., "Towards formal verification of optimized and industrial multipliers").
 */
import { type Lit, nodeOf } from '../../model/aig.ts';
import type { Pausing } from '../engine.ts';
import { carryFormOf, type Cell } from './cuts.ts';
import { Polynomial, type Term } from './polynomial.ts';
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

/** By the number of leaves and the table: the coefficient of each product of leaves. */
const coefficientsByTable = new Map<number, readonly (readonly [subset: number, coefficient: bigint])[]>();

/** The Möbius transform of a truth table. */
function coefficientsOf(count: number, table: number): readonly (readonly [number, bigint])[] {
  let known = coefficientsByTable.get(4 * table + count);
  if (!known) {
    const values = Array.from({ length: 1 << count }, (_, row) => (table >> row) & 1);
    for (let bit = 1; bit < values.length; bit *= 2)
      values.forEach((_, row) => row & bit && (values[row] -= values[row ^ bit]));
    known = values.flatMap((value, subset) => (value === 0 ? [] : [[subset, BigInt(value)] as const]));
    coefficientsByTable.set(4 * table + count, known);
  }
  return known;
}

export class Rewriting {
  readonly #cover: ReadonlyMap<number, Cell>;
  readonly #polynomial: Polynomial;
  /** 1 where a variable stands for the inverse of its node, which keeps a chain of ors to one term. */
  readonly #phases: Uint8Array;
  /** For each node, how many of its readers are still to be replaced. */
  readonly #readers: Int32Array;
  /** For each ready node, its growth when last worked out, or -1 if its terms have changed since. */
  readonly #ready = new Map<number, number>();
  readonly #changed: number[] = [];
  readonly #tangled: number[] = [];
  readonly #byGrowth: number[][] = Array.from({ length: MAX_GROWTH + 1 }, () => []);
  readonly #excludes: (a: Lit, b: Lit) => boolean;

  /** `cover` defines every node below the words but the inputs. All nodes are less than `size`. */
  constructor(word: WordPair, cover: ReadonlyMap<number, Cell>, size: number, excludes: (a: Lit, b: Lit) => boolean) {
    this.#excludes = excludes;
    this.#cover = cover;
    this.#phases = new Uint8Array(size);
    this.#readers = new Int32Array(size);
    this.#polynomial = new Polynomial(word.length, (node) => (this.#ready.get(node) ?? -1) >= 0 && this.#queue(node));
    for (const { leaves } of cover.values()) for (const leaf of leaves) this.#readers[leaf]++;
    const add = (lit: Lit, weight: bigint): void => {
      this.#polynomial.add({ variables: [nodeOf(lit)], coefficient: lit & 1 ? -weight : weight });
      if (lit & 1) this.#polynomial.add({ variables: [], coefficient: weight });
    };
    word.forEach(([a, b], i) => {
      add(a, 1n << BigInt(i));
      add(b, -1n << BigInt(i));
    });
    for (const node of cover.keys()) if (this.#readers[node] === 0) this.#queue(node);
  }

  /** Gives up at `maxTerms`, and can then be run again with more. */
  *run(maxTerms: number, pause: () => boolean): Pausing<Rewritten> {
    const polynomial = this.#polynomial;
    for (let steps = 0; polynomial.size > 0 && this.#ready.size > 0; steps++) {
      if (steps % 16 === 0 && pause()) yield;
      if (polynomial.size > maxTerms) return { status: 'unknown' };
      this.#step();
    }
    let least: Term | undefined;
    for (const term of polynomial.terms()) if (!least || term.variables.length < least.variables.length) least = term;
    if (!least) return { status: 'equal' };
    // With only the variables of a shortest term at 1, every other term is 0.
    const inputs = new Map<number, number>();
    for (const { variables } of polynomial.terms())
      for (const node of variables) inputs.set(node, this.#phases[node] ^ Number(least.variables.includes(node)));
    return { status: 'different', inputs };
  }

  #step(): void {
    const polynomial = this.#polynomial;
    const changed = this.#changed.pop();
    const tangled = changed === undefined ? this.#tangled.pop() : undefined;
    if (changed !== undefined) {
      if (polynomial.isLinearIn(changed)) this.#replace(changed, this.#expansionOf(changed));
      else this.#tangled.push(changed);
    } else if (tangled !== undefined) {
      const { size } = polynomial.termsWith(tangled);
      const expansion = size > MAX_TRIED ? undefined : this.#expansionOf(tangled);
      const growth = expansion ? Math.min(MAX_GROWTH, polynomial.growth(tangled, expansion)) : MAX_GROWTH;
      if (expansion && growth <= 0) {
        this.#replace(tangled, expansion);
      } else if (expansion && this.#untangle(tangled)) {
        this.#tangled.push(tangled);
      } else {
        this.#ready.set(tangled, growth);
        this.#byGrowth[growth].push(tangled);
      }
    } else {
      const growth = this.#byGrowth.findIndex(({ length }) => length > 0);
      const node = this.#byGrowth[growth].pop() ?? 0;
      if (this.#ready.get(node) === growth) this.#replace(node, this.#expansionOf(node));
    }
  }

  /** Takes out of the terms with `node` each product of two variables that is known to be 0, one of them, or their sum less 1. */
  #untangle(node: number): boolean {
    const polynomial = this.#polynomial;
    const literalOf = (variable: number, value: number): Lit =>
      (2 * variable + (this.#phases[variable] ^ value ^ 1)) as Lit;
    let hasChanged = false;
    for (const term of [...polynomial.termsWith(node)]) {
      const { variables, coefficient } = term;
      if (!polynomial.termsWith(node).has(term)) continue;
      for (const other of variables) {
        const never =
          other === node
            ? undefined
            : [3, 1, 2, 0].find((row) => this.#excludes(literalOf(node, row & 1), literalOf(other, row >> 1)));
        if (never === undefined) continue;
        const add = (sign: bigint, ...dropped: number[]): void =>
          polynomial.add({
            variables: variables.filter((each) => !dropped.includes(each)),
            coefficient: sign * coefficient,
          });
        add(-1n);
        if (never === 1 || never === 0) add(1n, other);
        if (never === 2 || never === 0) add(1n, node);
        if (never === 0) add(-1n, node, other);
        hasChanged = true;
        break;
      }
    }
    return hasChanged;
  }

  #queue(node: number): void {
    this.#ready.set(node, -1);
    this.#changed.push(node);
  }

  #expansionOf(node: number): Term[] {
    const polynomial = this.#polynomial;
    const phases = this.#phases;
    const cell = this.#cover.get(node);
    if (!cell || polynomial.termsWith(node).size === 0) return [];
    const { leaves } = cell;
    const wished = carryFormOf(cell)?.flips ?? 0;
    let flips = 0;
    leaves.forEach((leaf, i) => {
      if (polynomial.termsWith(leaf).size === 0) phases[leaf] = (wished >> i) & 1;
      flips |= phases[leaf] << i;
    });
    let table = 0;
    for (let row = 0; row < 1 << leaves.length; row++)
      table |= (((cell.table >> (row ^ flips)) & 1) ^ phases[node]) << row;
    const value = coefficientsOf(leaves.length, table).map(([subset, coefficient]) => ({
      variables: leaves.filter((_, i) => subset & (1 << i)),
      coefficient,
    }));
    return polynomial.expansion(node, value);
  }

  #replace(node: number, expansion: readonly Term[]): void {
    this.#ready.delete(node);
    this.#polynomial.replace(node, expansion);
    for (const leaf of this.#cover.get(node)?.leaves ?? [])
      if (--this.#readers[leaf] === 0 && this.#cover.has(leaf)) this.#queue(leaf);
  }
}
