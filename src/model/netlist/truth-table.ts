/** Truth tables in machine words. Bit `m` is the function's value where input `i` has the value of bit `i` of `m`. */

/** A product of inputs: a character an input, which is `1`, `0` or, for an input that it lacks, `-`. */
export type Cube = string;

/** A function of 1 to 6 inputs, as two words: where its last input is 0, and where it is 1. */
export interface Table {
  readonly size: number;
  readonly low: number;
  readonly high: number;
}

export const MAX_TABLE_INPUTS = 6;

/** The bits of a word at which each input is 0. */
export const WHERE_ZERO = [0x55555555, 0x33333333, 0x0f0f0f0f, 0x00ff00ff, 0x0000ffff];

/** The word of the constant 1, by its number of inputs. */
export const ALL_ONES = [1, 3, 15, 255, 65535, -1];

export const tableOfWord = (word: number, size: number): Table => ({
  size,
  low: word & ALL_ONES[size - 1],
  high: word >>> (1 << (size - 1)),
});

export function tabulate(size: number, valueAt: (minterm: number) => number): Table {
  const half = 1 << (size - 1);
  let [low, high] = [0, 0];
  for (let minterm = 0; minterm < half; minterm++) {
    low |= valueAt(minterm) << minterm;
    high |= valueAt(half + minterm) << minterm;
  }
  return { size, low, high };
}

export const valueAt = ({ size, low, high }: Table, minterm: number): number =>
  ((minterm >> (size - 1) ? high : low) >>> (minterm & ((1 << (size - 1)) - 1))) & 1;

export function tableOfCover(cubes: readonly Cube[], size: number): Table {
  let [low, high] = [0, 0];
  for (const cube of cubes) {
    let product = ALL_ONES[size - 1];
    for (let index = 0; index < size - 1; index++) {
      if (cube[index] !== '-') product &= cube[index] === '0' ? WHERE_ZERO[index] : ~WHERE_ZERO[index];
    }
    if (cube[size - 1] !== '1') low |= product;
    if (cube[size - 1] !== '0') high |= product;
  }
  return { size, low, high };
}

function squeeze(word: number, index: number, value: number): number {
  let bits = (word >>> (value << index)) & WHERE_ZERO[index];
  for (let step = index; step < 4; step++) bits = (bits | (bits >>> (1 << step))) & WHERE_ZERO[step + 1];
  return bits;
}

/** The word of the function of the other inputs that is left when one has `value`. */
export function cofactor({ size, low, high }: Table, index: number, value: number): number {
  if (index === size - 1) return value ? high : low;
  return squeeze(low, index, value) | (squeeze(high, index, value) << (1 << (size - 2)));
}

/** An irredundant sum of products, by the method of Minato and Morreale. */
export function irredundantCover(table: Table): Cube[] {
  const cubes: Cube[] = [];
  /** Covers all of `lower` and only `upper`, and gives what it covered. */
  const between = (lower: Table, upper: Table, suffix: string): Table => {
    const size = lower.size - 1;
    const low = betweenWords(lower.low & ~upper.high, upper.low, size, `0${suffix}`);
    const high = betweenWords(lower.high & ~upper.low, upper.high, size, `1${suffix}`);
    const both = betweenWords((lower.low & ~low) | (lower.high & ~high), upper.low & upper.high, size, `-${suffix}`);
    return { size: lower.size, low: low | both, high: high | both };
  };
  const betweenWords = (lower: number, upper: number, size: number, suffix: string): number => {
    if (lower === 0) return 0;
    if (upper === ALL_ONES[size]) {
      cubes.push('-'.repeat(size) + suffix);
      return upper;
    }
    const { low, high } = between(tableOfWord(lower, size), tableOfWord(upper, size), suffix);
    return low | (high << (1 << (size - 1)));
  };
  between(table, table, '');
  return cubes;
}
