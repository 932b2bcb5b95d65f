/**
 * Finds a small formula for a truth table. A look-up table hides the gates that it was made from, and a prover needs
 * them back: nets that the other circuit also has, and the XORs and majorities of adders.
 */
import { and, choice, type Formula, negation, negationIf, ONE, or, xor, ZERO } from './formula.ts';
import { ALL_ONES, cofactor, type Table, tableOfWord, tabulate, valueAt, WHERE_ZERO } from './truth-table.ts';

export interface Solution {
  /** In AND gates. */
  readonly cost: number;
  build(inputs: readonly Formula[]): Formula;
}

/** An XOR is three AND gates and a majority four, but each is worth keeping where another form is only as small. */
const XOR_COST = 2.5;
const MAJORITY_COST = 3.5;
const MUX_COST = 3;

const CONSTANTS: readonly Solution[] = [ZERO, ONE].map((formula) => ({ cost: 0, build: () => formula }));

const positionsIn = (set: number): number[] => [0, 1, 2, 3, 4, 5].filter((index) => (set >> index) & 1);

/** For each number of inputs, the sets of two or more but not all of them, smallest first. */
const PARTS = [0, 1, 2, 3, 4, 5, 6].map((size) =>
  Array.from({ length: (1 << size) - 1 }, (_, set) => set)
    .filter((set) => positionsIn(set).length > 1)
    .sort((a, b) => positionsIn(a).length - positionsIn(b).length),
);

/** For each set of inputs, the bits of a word at which all are 0. */
const WHERE_ALL_ZERO = Array.from({ length: 32 }, (_, set) =>
  positionsIn(set).reduce((mask, index) => mask & WHERE_ZERO[index], -1),
);

/** Spreads the low bits of `bits` over `positions`. */
function deposit(bits: number, positions: readonly number[]): number {
  let spread = 0;
  for (let at = 0; at < positions.length; at++) spread |= ((bits >> at) & 1) << positions[at];
  return spread;
}

/**
 * Ashenhurst's test for a disjoint decomposition: the values of the inputs in `set` select among only two functions of
 * the rest. Gives values that select another function than all zeros do, or else 0.
 */
function secondColumn({ size, low, high }: Table, set: number): number {
  const last = 1 << (size - 1);
  const mask = WHERE_ALL_ZERO[set & ~last];
  const [firstLow, firstHigh] = [low & mask, set & last ? 0 : high & mask];
  let [second, secondLow, secondHigh] = [0, 0, 0];
  for (let values = set; values > 0; values = (values - 1) & set) {
    const columnLow = ((values & last ? high : low) >>> (values & ~last)) & mask;
    const columnHigh = set & last ? 0 : (high >>> values) & mask;
    if (columnLow === firstLow && columnHigh === firstHigh) continue;
    if (second !== 0 && (columnLow !== secondLow || columnHigh !== secondHigh)) return 0;
    second = values;
    secondLow = columnLow;
    secondHigh = columnHigh;
  }
  return second;
}

function majority(table: Table): Solution | undefined {
  for (let negated = 0; negated < 8; negated++) {
    const { low, high } = tabulate(3, (minterm) => (0xe8 >> (minterm ^ negated)) & 1);
    if (low !== table.low || high !== table.high) continue;
    const build = (inputs: readonly Formula[]): Formula => {
      const [a, b, c] = inputs.map((each, index) => negationIf(each, ((negated >> index) & 1) === 1));
      return or(and(a, b), and(c, or(a, b)));
    };
    return { cost: MAJORITY_COST, build };
  }
  return undefined;
}

/** One way to write a function about one input, in terms of one or two functions of the others. */
type Expansion = (select: Formula, first: Formula, second: Formula) => Formula;

const SAME: Expansion = (_, f) => f;
const AND: Expansion = (x, f) => and(x, f);
const OR: Expansion = (x, f) => or(x, f);
const XOR: Expansion = (x, f) => xor(x, f);
const AND_OR: Expansion = (x, f, g) => or(and(x, f), g);
const AND_XOR: Expansion = (x, f, g) => xor(and(x, f), g);

/** Most expansions are only weighed and never built, so this is one small object. */
class Expanded implements Solution {
  readonly cost: number;
  readonly #literal: number;
  readonly #join: Expansion;
  readonly #first: Solution;
  readonly #second: Solution;

  /** `literal` is `2 * input + (negated ? 1 : 0)`. */
  constructor(literal: number, cost: number, join: Expansion, first: Solution, second = CONSTANTS[0]) {
    this.cost = cost + first.cost + second.cost;
    this.#literal = literal;
    this.#join = join;
    this.#first = first;
    this.#second = second;
  }

  build(inputs: readonly Formula[]): Formula {
    const others = inputs.toSpliced(this.#literal >> 1, 1);
    const select = negationIf(inputs[this.#literal >> 1], (this.#literal & 1) === 1);
    return this.#join(select, this.#first.build(others), this.#second.build(others));
  }
}

export class Decomposer {
  /** By the number of inputs, and then the word. */
  readonly #solutions = ALL_ONES.map(() => new Map<number, Solution>());

  solve(table: Table): Solution {
    const { size } = table;
    if (size === 1 && table.low !== table.high)
      return { cost: 0, build: ([only]) => negationIf(only, table.low === 1) };
    for (let index = size - 1; index >= 0; index--) {
      const low = cofactor(table, index, 0);
      if (low === cofactor(table, index, 1)) return new Expanded(2 * index, 0, SAME, this.#solveWord(low, size - 1));
    }
    for (const set of PARTS[size]) {
      const second = secondColumn(table, set);
      if (second !== 0) return this.#extract(table, set, second);
    }
    let best = (size === 3 ? majority(table) : undefined) ?? this.#expand(table, 0);
    for (let index = 1; index < size; index++) {
      const other = this.#expand(table, index);
      if (other.cost < best.cost) best = other;
    }
    return best;
  }

  #solveWord(word: number, size: number): Solution {
    if (word === 0 || word === ALL_ONES[size]) return CONSTANTS[word & 1];
    let solution = this.#solutions[size].get(word);
    if (solution) return solution;
    if (word & 1 && size > 2) {
      const complement = this.#solveWord(word ^ ALL_ONES[size], size);
      solution = { cost: complement.cost, build: (inputs) => negation(complement.build(inputs)) };
    } else {
      solution = this.solve(tableOfWord(word, size));
    }
    this.#solutions[size].set(word, solution);
    return solution;
  }

  /** The inputs in `set` become a function of their own, which is the first input of the rest. */
  #extract(table: Table, set: number, second: number): Solution {
    const [bound, free] = [positionsIn(set), positionsIn(((1 << table.size) - 1) & ~set)];
    let telling = 0;
    while (valueAt(table, deposit(telling, free)) === valueAt(table, deposit(telling, free) | second)) telling++;
    const row = deposit(telling, free);
    const solveWith = (size: number, value: (minterm: number) => number): Solution => {
      const { low, high } = tabulate(size, value);
      return this.#solveWord(low | (high << (1 << (size - 1))), size);
    };
    const inner = solveWith(bound.length, (bits) => valueAt(table, row | deposit(bits, bound)) ^ valueAt(table, row));
    const outer = solveWith(free.length + 1, (bits) =>
      valueAt(table, deposit(bits >> 1, free) | (bits & 1 ? second : 0)),
    );
    return {
      cost: inner.cost + outer.cost,
      build: (inputs) => outer.build([inner.build(bound.map((at) => inputs[at])), ...free.map((at) => inputs[at])]),
    };
  }

  /** The cheapest of Shannon's and Davio's expansions about one input. */
  #expand(table: Table, index: number): Solution {
    const size = table.size - 1;
    const one = ALL_ONES[size];
    const low = cofactor(table, index, 0);
    const high = cofactor(table, index, 1);
    const off = this.#solveWord(low, size);
    const on = this.#solveWord(high, size);
    const plain = 2 * index;
    const negated = plain + 1;
    if (low === 0) return new Expanded(plain, 1, AND, on);
    if (high === 0) return new Expanded(negated, 1, AND, off);
    if (low === one) return new Expanded(negated, 1, OR, on);
    if (high === one) return new Expanded(plain, 1, OR, off);
    if ((low ^ high) === one) return new Expanded(plain, XOR_COST, XOR, off);
    if ((low & ~high) === 0) return new Expanded(plain, 2, AND_OR, on, off);
    if ((high & ~low) === 0) return new Expanded(negated, 2, AND_OR, off, on);
    const change = this.#solveWord(low ^ high, size);
    if (change.cost + XOR_COST + 1 >= Math.max(off.cost, on.cost) + MUX_COST) {
      return new Expanded(plain, MUX_COST, choice, on, off);
    }
    return off.cost <= on.cost
      ? new Expanded(plain, XOR_COST + 1, AND_XOR, change, off)
      : new Expanded(negated, XOR_COST + 1, AND_XOR, change, on);
  }
}
