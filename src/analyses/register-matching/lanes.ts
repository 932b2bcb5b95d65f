import { AigBuilder } from '../../model/aig/aig-builder.ts';
import { FALSE, type Lit } from '../../model/aig/aig.ts';
import { Random } from '../../solvers/simulator/random.ts';
import { WordSimulator, WORDS } from '../../solvers/simulator/word-simulator.ts';
import type { Comparison } from './comparison.ts';
import { copyFrame, stimulusOf } from './frame.ts';

export { WORDS };
export const LANES = 32 * WORDS;

/** Many states at once: WORDS words for each register. */
export interface States {
  readonly values: Int32Array;
  readonly unknown: Int32Array;
}

export const bitAt = (words: Int32Array, row: number, lane: number): number =>
  (words[WORDS * row + (lane >> 5)] >>> lane) & 1;

export function setBit(words: Int32Array, row: number, lane: number, value: number): void {
  const at = WORDS * row + (lane >> 5);
  words[at] = (words[at] & ~(1 << lane)) | (value << lane);
}

/** Simulates one step of both designs, from LANES states at once. */
export class Lanes {
  readonly random = new Random(1);
  /** The state to step from. */
  readonly state: Int32Array;
  /** The shared inputs, and then the gate design's `x`s. */
  readonly stimulus: Int32Array;
  readonly next: States;
  /** For each compared bit, the lanes in which it differs. */
  readonly differs: Int32Array;
  readonly #simulator: WordSimulator;
  readonly #outputs: readonly (readonly [Int32Array, Int32Array])[];
  readonly #onStep: () => void;

  /** `onStep` may throw, to end a run that is out of time. */
  constructor(comparison: Comparison, onStep: () => void) {
    const builder = new AigBuilder();
    const values = Array.from({ length: comparison.registerCount }, () => builder.input());
    const stimulus = stimulusOf(builder, comparison);
    const { next, differs } = copyFrame(builder, comparison, { values, unknown: values.map(() => FALSE) }, stimulus);
    const { aig, map } = builder.finish();
    this.#onStep = onStep;
    this.#simulator = new WordSimulator(aig);
    this.state = this.#simulator.values.subarray(WORDS, WORDS * (1 + values.length));
    this.stimulus = this.#simulator.values.subarray(WORDS * (1 + values.length), WORDS * (1 + aig.inputCount));
    const output = (lits: readonly Lit[]): [Int32Array, Int32Array] => [
      Int32Array.from(lits, map),
      new Int32Array(WORDS * lits.length),
    ];
    this.#outputs = [output(next.values), output(next.unknown), output(differs)];
    this.next = { values: this.#outputs[0][1], unknown: this.#outputs[1][1] };
    this.differs = this.#outputs[2][1];
  }

  /** Random bits. With a `bias` above 0 most are 1, and below 0 most are 0, as long carries and wide tests need. */
  word(bias = 0): number {
    let word = this.random.word();
    for (let i = Math.abs(bias); i > 0; i--) word &= this.random.word();
    return bias > 0 ? ~word : word;
  }

  randomise(words: Int32Array, bias = 0): void {
    for (let at = 0; at < words.length; at++) words[at] = this.word(bias);
  }

  step(): void {
    this.#onStep();
    const { values, evaluate } = this.#simulator;
    evaluate();
    for (const [lits, words] of this.#outputs) {
      for (let row = 0; row < lits.length; row++) {
        const from = WORDS * (lits[row] >> 1);
        const negation = -(lits[row] & 1);
        for (let word = 0; word < WORDS; word++) words[WORDS * row + word] = values[from + word] ^ negation;
      }
    }
  }
}
