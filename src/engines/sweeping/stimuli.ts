import { UNASSIGNED } from '../../model/aig/lut-network.ts';
import type { Random } from '../../solvers/simulator/random.ts';
import { WORDS } from '../../solvers/simulator/word-simulator.ts';
import type { Pattern } from '../../solvers/window/window-solver.ts';

export const LANES = 32 * WORDS;
/** The patterns that are kept to be varied, and how many of them one batch adds. */
const CORPUS = 256;
const KEPT_PER_BATCH = 4;
const LONGEST_RUN = 24;

/**
 * Inputs for simulation, 128 at a time. Uniform ones hardly ever make a long carry, a small divisor or a decoded
 * address, and each signal that they leave constant costs a satisfiable query, the dearest kind. So fresh inputs come
 * with runs of zeros and ones, and any input that has split a class is kept and varied, as a fuzzer would.
 */
export class Stimuli {
  /** WORDS words for each node, of which this sets those of the inputs. */
  readonly #values: Int32Array;
  readonly #inputCount: number;
  readonly #random: Random;
  readonly #corpus: Pattern[] = [];
  #kept = 0;

  constructor(values: Int32Array, inputCount: number, random: Random) {
    this.#values = values;
    this.#inputCount = inputCount;
    this.#random = random;
  }

  /** Each lane goes along the inputs in runs that are all zeros, all ones or noise. */
  fresh(): void {
    const random = this.#random;
    for (let word = 0; word < WORDS; word++) {
      const rarity = 2 + random.below(5);
      const bias = random.below(3) === 0 ? 1 + random.below(4) : 0;
      const sign = random.word();
      let isSteady = random.word();
      let level = random.word();
      for (let input = 1; input <= this.#inputCount; input++) {
        const turning = this.#sparse(rarity);
        isSteady ^= turning & random.word();
        level ^= turning & random.word();
        const noise = this.#sparse(1 + bias) ^ sign;
        this.#values[input * WORDS + word] = word === 0 ? noise : (isSteady & level) | (~isSteady & noise);
      }
    }
  }

  /** Variations of inputs that have split a class, the recent ones more often. */
  varied(): void {
    const count = this.#corpus.length;
    if (count === 0) return this.fresh();
    const pick = (): Pattern =>
      this.#corpus[(this.#kept - 1 - this.#random.below(1 + this.#random.below(count))) % CORPUS];
    this.around(Array.from({ length: WORDS }, pick));
  }

  /**
   * Shares the lanes among at most LANES patterns, and changes a few inputs in most. But a pattern that leaves inputs
   * open stays intact in half of its lanes, the first among them: what it triggers may show only for some of their values.
   */
  around(patterns: readonly Pattern[]): void {
    const values = this.#values;
    const random = this.#random;
    const count = this.#inputCount;
    for (let at = WORDS; at < (1 + count) * WORDS; at++) values[at] = random.word();
    const assigned = new Int32Array(count);
    patterns.forEach((pattern, index) => {
      const start = Math.floor((index * LANES) / patterns.length);
      const end = Math.floor(((index + 1) * LANES) / patterns.length);
      let size = 0;
      for (let input = 0; input < count; input++) if (pattern[input] !== UNASSIGNED) assigned[size++] = input;
      for (let word = start >> 5; 32 * word < end; word++) {
        const lanes = (-1 << Math.max(0, start - 32 * word)) & (-1 >>> Math.max(0, 32 * word + 32 - end));
        for (let i = 0; i < size; i++) {
          const at = (1 + assigned[i]) * WORDS + word;
          values[at] = (values[at] & ~lanes) | (lanes & -pattern[assigned[i]]);
        }
      }
      const intact = size < count ? (end - start + 1) >> 1 : 1;
      if (size > 0) for (let lane = start + intact; lane < end; lane++) this.#mutate(lane, assigned, size);
    });
  }

  patternAt(lane: number): Pattern {
    const pattern = new Uint8Array(this.#inputCount);
    for (let input = 0; input < pattern.length; input++) {
      pattern[input] = (this.#values[(1 + input) * WORDS + (lane >> 5)] >> lane) & 1;
    }
    return pattern;
  }

  /** Keeps some of the lanes that are set in `telling`. */
  keep(telling: Int32Array): void {
    const first = this.#random.below(LANES);
    for (let i = 0, kept = 0; i < LANES && kept < KEPT_PER_BATCH; i++) {
      const lane = (first + 37 * i) % LANES;
      if (((telling[lane >> 5] >> lane) & 1) === 0) continue;
      this.#corpus[this.#kept++ % CORPUS] = this.patternAt(lane);
      kept++;
    }
  }

  /** Flips one input or a few, or overwrites a run of them. */
  #mutate(lane: number, inputs: Int32Array, size: number): void {
    const values = this.#values;
    const random = this.#random;
    const bit = 1 << lane;
    const offset = WORDS + (lane >> 5);
    const kind = random.below(8);
    if (kind < 5) {
      for (let flips = Math.max(1, kind - 1); flips > 0; flips--)
        values[inputs[random.below(size)] * WORDS + offset] ^= bit;
      return;
    }
    const start = random.below(size);
    for (let i = start, end = Math.min(size, start + 2 + random.below(LONGEST_RUN)); i < end; i++) {
      const at = inputs[i] * WORDS + offset;
      values[at] = (values[at] & ~bit) | (bit & (kind === 5 ? 0 : kind === 6 ? -1 : random.word()));
    }
  }

  /** A word in which each bit is set with probability 2 ** -depth. */
  #sparse(depth: number): number {
    let word = -1;
    for (let i = 0; i < depth; i++) word &= this.#random.word();
    return word;
  }
}
