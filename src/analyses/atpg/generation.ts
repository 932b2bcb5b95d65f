/** A compact set of patterns for a list of faults. */
import type { Pausing } from '../../model/problem/finding.ts';
import { Random } from '../../solvers/simulator/random.ts';
import { type Fault, type FaultCircuit, type Pattern, structureOf } from './circuit.ts';
import { FaultSimulator, LANES } from './simulation.ts';
import { type TestEngine, Tester } from './tester.ts';

/** Random patterns stop once this many blocks of them in a row have detected no further fault. */
const FRUITLESS_BLOCKS = 8;
/** A pattern is closed once this many further faults have not fitted into it. */
const PATIENCE = 10;

/** With no more open inputs than this, the ways to fill them in do as well as a search. */
const FEW_INPUTS = 8;

export interface Control {
  /** Whether to yield now. */
  pause(): boolean;
  isInterrupted(): boolean;
}

function countOfOnes(word: number): number {
  let count = 0;
  for (let rest = word; rest !== 0; rest &= rest - 1) count++;
  return count;
}

const MISSED = 'a pattern does not detect the fault that it was made for';

const patternIn = (words: readonly number[], lane: number): Pattern =>
  Uint8Array.from(words, (word) => (word >>> lane) & 1);

export class TestGenerator {
  readonly simulator: FaultSimulator;
  readonly #circuit: FaultCircuit;

  readonly #control: Control;
  readonly #tester: Tester;
  readonly #random = new Random(1);
  /** A pattern that detects each fault that has been found testable. */
  readonly #witnesses = new Map<Fault, Pattern>();

  constructor(circuit: FaultCircuit, engine: TestEngine, control: Control) {
    this.#circuit = circuit;
    const structure = structureOf(circuit);

    this.#control = control;
    this.simulator = new FaultSimulator(circuit, structure);
    this.#tester = new Tester(circuit, structure, engine, control.isInterrupted);
  }

  /** The faults that no pattern detects, and those that one does, the hardest first. Any others were not decided in time. */
  *classify(faults: readonly Fault[]): Pausing<{ testable: Fault[]; untestable: Fault[] }> {
    const hard = new Set(faults);
    /** How many random patterns it takes to detect each, roughly. */
    const rarities = new Map<Fault, number>();
    const drop = (words: readonly number[], tried: number): boolean => {
      const [{ size }, patterns] = [hard, new Array<Pattern | undefined>(LANES)];
      for (const fault of hard) {
        const lanes = this.simulator.detect(fault);
        if (lanes === 0) continue;
        const lane = 31 - Math.clz32(lanes);
        this.#witnesses.set(fault, (patterns[lane] ??= patternIn(words, lane)));
        rarities.set(fault, tried / countOfOnes(lanes));
        hard.delete(fault);
      }
      return hard.size < size;
    };
    this.#tester.clear();
    let tried = 0;
    for (let fruitless = 0; fruitless < FRUITLESS_BLOCKS && hard.size > 0 && !this.#control.isInterrupted();) {
      fruitless = drop(this.#fill(), (tried += LANES)) ? 0 : fruitless + 1;
      if (this.#control.pause()) yield;
    }
    const untestable: Fault[] = [];
    for (const fault of hard) {
      this.#tester.clear();
      const outcome = this.#control.isInterrupted() ? 'unknown' : this.#tester.add(fault, 'full');
      if (outcome === 'impossible') untestable.push(fault);
      if (outcome === 'found') drop(this.#fill(), LANES * (tried += LANES));
      if (hard.delete(fault) && outcome === 'found') throw new Error(MISSED);
      if (this.#control.pause()) yield;
    }
    return { testable: [...rarities].sort((a, b) => b[1] - a[1]).map(([fault]) => fault), untestable };
  }

  /** Each pattern starts from the hardest fault that is left, and takes in as many more as fit. If the run is stopped, the rest keep the patterns that `classify` found. */
  *patternsFor(testable: readonly Fault[]): Pausing<Pattern[]> {
    const [tester, simulator] = [this.#tester, this.simulator];
    const patterns: Pattern[] = [];
    for (let left = testable; left.length > 0;) {
      tester.clear();
      if (this.#control.isInterrupted())
        return [...patterns, ...new Set(left.map((fault) => this.#witnesses.get(fault) as Pattern))];
      tester.add(left[0], 'brief', this.#witnesses.get(left[0]));
      let patience = PATIENCE;
      for (let index = 1, open = tester.openInputs; index < left.length && patience > 0 && open > FEW_INPUTS; index++) {
        if (!tester.isActivatable(left[index])) continue;
        if (tester.add(left[index], 'brief') === 'found') open = tester.openInputs;
        else patience--;
        if (this.#control.pause()) yield;
      }
      // Of 32 ways to fill in the other inputs, the one that detects the most.
      const words = this.#fill();
      const detected = left.map((fault) => simulator.detect(fault));
      const scores = new Int32Array(LANES);
      for (const lanes of detected)
        for (let rest = lanes; rest !== 0; rest &= rest - 1) scores[31 - Math.clz32(rest & -rest)]++;
      const best = scores.indexOf(Math.max(...scores));
      if (detected[0] !== -1) throw new Error(MISSED);
      patterns.push(patternIn(words, best));
      left = left.filter((_, index) => ((detected[index] >>> best) & 1) === 0);
    }
    return this.#withoutNeedless(patterns, testable);
  }

  /** For each fault, the first pattern that detects it, if one does. */
  firstDetections(patterns: readonly Pattern[], faults: readonly Fault[]): Map<Fault, number> {
    const found = new Map<Fault, number>();
    for (let start = 0, left = faults; start < patterns.length && left.length > 0; start += LANES) {
      this.simulator.loadPatterns(patterns.slice(start, start + LANES));
      left = left.filter((fault) => {
        const lanes = this.simulator.detect(fault);
        if (lanes !== 0) found.set(fault, start + 31 - Math.clz32(lanes & -lanes));
        return lanes === 0;
      });
    }
    return found;
  }

  /** Builds in each fault that is still untestable with those before it, and returns them. It leaves this generator of no further use. */
  *injectAll(untestable: readonly Fault[]): Pausing<Fault[]> {
    const injected = new Map<number, Fault>();
    for (const fault of untestable) {
      this.#tester.clear();
      if (this.#control.pause()) yield;
      if (injected.has(fault >> 1) || this.#control.isInterrupted() || this.#tester.add(fault, 'full') !== 'impossible')
        continue;
      this.#tester.inject(fault);
      injected.set(fault >> 1, fault);
    }
    return [...injected.values()];
  }

  #fill(): number[] {
    const words = Array.from({ length: this.#circuit.inputCount }, (_, input) => {
      const value = this.#tester.valueOf(input);
      return value === undefined ? this.#random.word() : -Number(value);
    });
    this.simulator.load((input) => words[input]);
    return words;
  }

  /** Drops each pattern whose faults all have another that is kept. */
  #withoutNeedless(patterns: readonly Pattern[], faults: readonly Fault[]): Pattern[] {
    const blocks = Array.from({ length: Math.ceil(patterns.length / LANES) }, (_, block) => {
      const some = patterns.slice(block * LANES, (block + 1) * LANES);
      this.simulator.loadPatterns(some);
      return Int32Array.from(faults, (fault) => this.simulator.detect(fault) & (-1 >>> (LANES - some.length)));
    });
    const counts = Int32Array.from(faults, (_, index) =>
      blocks.reduce((sum, lanes) => sum + countOfOnes(lanes[index]), 0),
    );
    return patterns.filter((_, number) => {
      const lanes = blocks[Math.floor(number / LANES)];
      if (counts.some((count, index) => count === 1 && (lanes[index] >>> number) & 1)) return true;
      lanes.forEach((word, index) => (counts[index] -= (word >>> number) & 1));
      return false;
    });
  }
}
