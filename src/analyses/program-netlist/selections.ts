import { FALSE, type Lit, nodeOf, not, notIf, TRUE, type Word } from '../../model/aig/aig.ts';
import type { Feasibility, Path } from './feasibility.ts';
import { Fraig } from './fraig.ts';
import { bitsOf, type Value, valueOf } from './values.ts';

/** What it may cost to learn that a path has decided a select, in conflicts. */
const EFFORT = 100;

type Multiplexer = readonly [select: Lit, then: Lit, otherwise: Lit];

/**
 * Builds the multiplexers of merges and of memory, and takes them apart again.
 *
 * After a loop that fills an array, each element is "the byte if the loop got that far, and else what was there". A later
 * path that reads it has decided that already. Without the multiplexer, what is computed from the byte no longer depends on
 * how one compiler laid out the loop, and a flag that was merged is a constant again.
 */
export class Selections {
  readonly #feasibility: Feasibility;
  readonly #fraig: Fraig;
  readonly #multiplexers = new Map<number, Multiplexer>();
  readonly #last = new WeakMap<Word, { readonly path: Path; readonly value: Value }>();

  constructor(feasibility: Feasibility) {
    this.#feasibility = feasibility;
    this.#fraig = new Fraig(feasibility);
  }

  choose(condition: Lit, then: Value, otherwise: Value): Value {
    if (condition === TRUE || then === otherwise) return then;
    if (condition === FALSE) return otherwise;
    const others = bitsOf(otherwise);
    return valueOf(bitsOf(then).map((lit, bit) => this.#mux(condition, lit, others[bit])));
  }

  /** The value whose select is true. Exactly one is, wherever the result matters. */
  merge(selects: readonly Lit[], values: readonly Value[]): Value {
    if (values.every((value) => value === values[0])) return values[0];
    const groups = this.#grouped(selects, values);
    const [words, guards] = [[...groups.keys()].map(bitsOf), [...groups.values()]];
    return valueOf(
      words[0].map((_, bit) =>
        this.mergeBits(
          guards,
          words.map((word) => word[bit]),
        ),
      ),
    );
  }

  mergeBits(selects: readonly Lit[], lits: readonly Lit[]): Lit {
    if (lits.every((lit) => lit === lits[0])) return lits[0];
    const [[last], ...others] = [...this.#grouped(selects, lits)].reverse();
    return others.reduce((rest, [lit, select]) => this.#mux(select, lit, rest), last);
  }

  /** A simpler value that is the same on this path. */
  on(path: Path, given: Value): Value {
    if (typeof given === 'number') return given;
    const known = this.#last.get(given);
    if (known?.path === path) return known.value;
    const decided = new Map<Lit, boolean | undefined>();
    const resolve = (start: Lit): Lit => {
      for (let lit = start; ;) {
        const [select, then, otherwise] = this.#multiplexers.get(nodeOf(lit)) ?? [];
        if (select === undefined || then === undefined || otherwise === undefined) return this.#fraig.of(lit);
        if (!decided.has(select)) decided.set(select, this.#valueOn(path, select));
        const isTrue = decided.get(select);
        if (isTrue === undefined) return this.#fraig.of(lit);
        lit = notIf(isTrue ? then : otherwise, (lit & 1) === 1);
      }
    };
    const bits = given.map(resolve);
    const value = bits.every((lit, bit) => lit === given[bit]) ? given : valueOf(bits);
    this.#last.set(given, { path, value });
    return value;
  }

  #valueOn({ active }: Path, select: Lit): boolean | undefined {
    const feasibility = this.#feasibility;
    if (!feasibility.mayBe(feasibility.builder.and(active, select), EFFORT)) return false;
    return feasibility.mayBe(feasibility.builder.and(active, not(select)), EFFORT) ? undefined : true;
  }

  #grouped<Key>(selects: readonly Lit[], keys: readonly Key[]): Map<Key, Lit> {
    const groups = new Map<Key, Lit>();
    keys.forEach((key, index) =>
      groups.set(key, this.#feasibility.builder.or(groups.get(key) ?? FALSE, selects[index])),
    );
    return groups;
  }

  #mux(select: Lit, then: Lit, otherwise: Lit): Lit {
    const lit = this.#feasibility.builder.mux(select, then, otherwise);
    const isNegated = (lit & 1) === 1;
    if (nodeOf(lit) > Math.max(nodeOf(then), nodeOf(otherwise)))
      this.#multiplexers.set(nodeOf(lit), [select, notIf(then, isNegated), notIf(otherwise, isNegated)]);
    return lit;
  }
}
