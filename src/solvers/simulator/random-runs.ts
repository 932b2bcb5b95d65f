import { firstLatch, latchCount, TRUE } from '../../model/aig/aig.ts';
import type { System } from '../../model/aig/cone.ts';
import type { Random } from './random.ts';
import { WordSimulator, WORDS } from './word-simulator.ts';

/** How often the inputs are drawn again, in one cycle, for the runs that break a constraint. */
const REDRAWS = 2;

/**
 * 128 random runs from the initial states.
 *
 * Uniform inputs would reset most designs every other cycle. So each run treats each input in its own way: as a fair
 * coin, or as a value that it leaves only now and then. A run that breaks a constraint stays where it is for that step.
 */
export class RandomRuns {
  readonly simulator: WordSimulator;
  /** The runs that met the constraints in the step last evaluated. */
  readonly legal = new Int32Array(WORDS);
  readonly #system: System;
  readonly #random: Random;
  /** For each word of each input: the runs in which it is a fair coin, never changes, and its usual value. */
  readonly #fair: Int32Array;
  readonly #fixed: Int32Array;
  readonly #usual: Int32Array;
  readonly #next: Int32Array;

  constructor(system: System, random: Random) {
    const { aig } = system;
    this.simulator = new WordSimulator(aig);
    this.#system = system;
    this.#random = random;
    this.#fair = new Int32Array(WORDS * aig.inputCount);
    this.#fixed = new Int32Array(this.#fair.length);
    this.#usual = new Int32Array(this.#fair.length);
    this.#next = new Int32Array(WORDS * latchCount(aig));
  }

  restart(): void {
    const { aig } = this.#system;
    const random = this.#random;
    for (let at = 0; at < this.#fair.length; at++) {
      const word = at % WORDS;
      this.#fair[at] = word === 0 ? -1 : word === 1 ? random.word() | random.word() : random.word();
      this.#fixed[at] = word === 3 ? -1 : random.word();
      this.#usual[at] = random.word();
    }
    for (let at = 0; at < this.#next.length; at++) {
      const reset = aig.reset[Math.floor(at / WORDS)];
      this.simulator.values[WORDS * firstLatch(aig) + at] = reset <= TRUE ? -reset : random.word();
    }
  }

  /** Draws inputs and evaluates one cycle. Returns whether any run met the constraints. */
  evaluate(): boolean {
    const { simulator, legal } = this;
    const { values } = simulator;
    const random = this.#random;
    for (let at = 0; at < this.#fair.length; at++) {
      const coin = random.word();
      const rare = coin & ((coin << 7) | (coin >>> 25)) & ((coin << 13) | (coin >>> 19)) & random.word();
      values[WORDS + at] = this.#usual[at] ^ ((coin & this.#fair[at]) | (rare & ~this.#fixed[at]));
    }
    for (let redraws = 0; ; redraws++) {
      this.evaluateAsSet();
      if (redraws === REDRAWS || legal.every((word) => word === -1)) return legal.some((word) => word !== 0);
      for (let at = 0; at < this.#fair.length; at++) values[WORDS + at] ^= random.word() & ~legal[at % WORDS];
    }
  }

  /** Evaluates one cycle on the inputs that the simulator has. */
  evaluateAsSet(): void {
    const { simulator, legal } = this;
    simulator.evaluate();
    legal.fill(-1);
    for (const lit of this.#system.constraints) for (let i = 0; i < WORDS; i++) legal[i] &= simulator.word(lit, i);
  }

  advance(): void {
    const { simulator, legal } = this;
    const { aig } = this.#system;
    const next = this.#next;
    const first = WORDS * firstLatch(aig);
    for (let latch = 0, at = 0; latch < aig.next.length; latch++) {
      for (let i = 0; i < WORDS; i++, at++) {
        next[at] = (simulator.word(aig.next[latch], i) & legal[i]) | (simulator.values[first + at] & ~legal[i]);
      }
    }
    simulator.values.set(next, first);
  }
}
