/**
 * Simulating a long run a cycle at a time takes seconds, which is too long for a page to open. So the page is given the state
 * at the start of each of up to 32 legs of the run, and simulates all legs at once, each in one bit of a word.
 */
import { type Aig, firstGate, firstLatch, type Lit, nodeCount } from '../../model/aig/aig.ts';
import { Recording } from '../../model/aig/recording.ts';
import { Stepper } from '../../model/aig/stepper.ts';
import type { Trace } from '../../model/aig/trace.ts';

/** Shorter legs would save no time that shows, and each costs the page a state. */
const MIN_LEG = 4;

const legLengthOf = (length: number): number => Math.min(length, Math.max(MIN_LEG, Math.ceil(length / 32)));

export const legCountOf = (length: number): number => Math.ceil(length / legLengthOf(length));

/** The first state of each leg, one after another. */
export function legStatesOf(aig: Aig, { state, inputs, length }: Trace): Uint8Array {
  const [legs, legLength] = [legCountOf(length), legLengthOf(length)];
  const states = new Uint8Array(legs * state.length);
  const stepper = new Stepper(aig, state);
  for (let leg = 0, cycle = 0; leg < legs; leg++) {
    for (; cycle < leg * legLength; cycle++) {
      stepper.evaluate(inputs, cycle);
      stepper.advance();
    }
    states.set(stepper.state, leg * state.length);
  }
  return states;
}

/** A recording that keeps every value, so that reading one costs nothing. It plays the run itself: its `trace` is empty. */
export class Replay extends Recording {
  readonly length: number;
  /** For each cycle of a leg, a word for each node. */
  readonly #steps: Int32Array[] = [];

  constructor(aig: Aig, legStates: Uint8Array, inputs: Uint8Array, length: number) {
    super(aig, { state: new Uint8Array(), inputs, length: 0 });
    this.length = length;
    const { inputCount, next, gates } = aig;
    const [latches, legLength] = [firstLatch(aig), legLengthOf(length)];
    for (let step = 0; step < legLength; step++) {
      const words = new Int32Array(nodeCount(aig));
      for (let leg = 0, cycle = step; cycle < length; leg++, cycle += legLength) {
        for (let at = 0; at < inputCount; at++) words[1 + at] |= inputs[cycle * inputCount + at] << leg;
        if (step > 0) continue;
        for (let at = 0; at < next.length; at++) words[latches + at] |= legStates[leg * next.length + at] << leg;
      }
      const before = this.#steps.at(-1);
      if (before) for (let at = 0; at < next.length; at++) words[latches + at] = wordOf(before, next[at]);
      for (let node = firstGate(aig), at = 0; at < gates.length; node++, at += 2)
        words[node] = wordOf(words, gates[at]) & wordOf(words, gates[at + 1]);
      this.#steps.push(words);
    }
  }

  override value(lit: Lit, cycle: number): boolean {
    const { length } = this.#steps;
    return ((wordOf(this.#steps[cycle % length], lit) >>> (cycle / length)) & 1) === 1;
  }

  /** The cycles in which one of `lits` is not what it was in the cycle before. */
  changesOf(lits: readonly Lit[]): number[] {
    const steps = this.#steps;
    const flips = steps.map((words, step) => {
      // A leg's first cycle follows the last of the leg before.
      const [before, shift] = step > 0 ? [steps[step - 1], 0] : [steps[steps.length - 1], 1];
      return lits.reduce<number>((all, lit) => all | (words[lit >> 1] ^ (before[lit >> 1] << shift)), 0);
    });
    const changes: number[] = [];
    for (let cycle = 1; cycle < this.length; cycle++)
      if ((flips[cycle % steps.length] >>> (cycle / steps.length)) & 1) changes.push(cycle);
    return changes;
  }
}

const wordOf = (words: Int32Array, lit: number): number => words[lit >> 1] ^ -(lit & 1);
