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

/** Fault simulation looks at the clock after this many faults. On a large circuit, one pass over all takes minutes. */
const FAULTS_PER_STEP = 64;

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

const lowestLane = (lanes: number): number => 31 - Math.clz32(lanes & -lanes);

const MISSED = 'a pattern does not detect the fault that it was made for';

const patternIn = (words: readonly number[], lane: number): Pattern =>
  Uint8Array.from(words, (word) => (word >>> lane) & 1);

export class TestGenerator {
  readonly simulator: FaultSimulator;
  readonly #circuit: FaultCircuit;

  readonly #control: Control;
  readonly #tester: Tester;
  readonly #random = new Random(1);
  /** A pattern that detects each fault that has been found testable. It is one of the final patterns once there are any. */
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
    this.#tester.clear();
    let tried = 0;
    for (let fruitless = 0; fruitless < FRUITLESS_BLOCKS && hard.size > 0 && !this.#control.isInterrupted();) {
      fruitless = (yield* this.#drop(hard, rarities, (tried += LANES))) ? 0 : fruitless + 1;
      if (this.#control.pause()) yield;
    }
    const untestable: Fault[] = [];
    for (const fault of hard) {
      if (this.#control.isInterrupted()) break;
      this.#tester.clear();
      const outcome = this.#tester.add(fault, 'full');
      if (outcome === 'impossible') untestable.push(fault);
      if (outcome === 'found') yield* this.#drop(hard, rarities, LANES * (tried += LANES));
      if (hard.delete(fault) && outcome === 'found' && !this.#control.isInterrupted()) throw new Error(MISSED);
      if (this.#control.pause()) yield;
    }
    return { testable: [...rarities].sort((a, b) => b[1] - a[1]).map(([fault]) => fault), untestable };
  }

  /** Each pattern starts from the hardest fault that is left, and takes in as many more as fit. If the run is stopped, the rest keep the patterns that `classify` found. */
  *patternsFor(testable: readonly Fault[]): Pausing<Pattern[]> {
    const tester = this.#tester;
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
        if (this.#control.isInterrupted()) break;
      }
      // Of 32 ways to fill in the other inputs, the one that detects the most.
      const words = this.#fill();
      const detected = yield* this.#detect(left);
      if (detected.length < left.length) continue;
      const scores = new Int32Array(LANES);
      for (const lanes of detected) for (let rest = lanes; rest !== 0; rest &= rest - 1) scores[lowestLane(rest)]++;
      const best = scores.indexOf(Math.max(...scores));
      if (detected[0] !== -1) throw new Error(MISSED);
      const pattern = patternIn(words, best);
      patterns.push(pattern);
      left = left.filter((fault, index) => {
        const isDetected = ((detected[index] >>> best) & 1) === 1;
        if (isDetected) this.#witnesses.set(fault, pattern);
        return !isDetected;
      });
    }
    return yield* this.#withoutNeedless(patterns, testable);
  }

  /**
   * For each fault, the first pattern that detects it, if one does. If the run is stopped, a fault gets the pattern that
   * has been seen to detect it before, which need not be the first.
   */
  *firstDetections(patterns: readonly Pattern[], faults: readonly Fault[]): Pausing<Map<Fault, number>> {
    const found = new Map<Fault, number>();
    for (let start = 0, left = faults; start < patterns.length && left.length > 0; start += LANES) {
      this.simulator.loadPatterns(patterns.slice(start, start + LANES));
      const detected = yield* this.#detect(left);
      detected.forEach((lanes, index) => lanes !== 0 && found.set(left[index], start + lowestLane(lanes)));
      const isStopped = detected.length < left.length;
      left = left.filter((fault) => !found.has(fault));
      if (!isStopped) continue;
      const numbers = new Map<Pattern | undefined, number>(patterns.map((pattern, number) => [pattern, number]));
      for (const fault of left) {
        const number = numbers.get(this.#witnesses.get(fault));
        if (number !== undefined) found.set(fault, number);
      }
      break;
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

  /** The lanes that detect each fault, on the patterns that are loaded. If the run is stopped, the last faults are left out. */
  *#detect(faults: readonly Fault[]): Pausing<Int32Array> {
    const detected = new Int32Array(faults.length);
    for (let start = 0; start < faults.length; start += FAULTS_PER_STEP) {
      if (this.#control.pause()) yield;
      if (this.#control.isInterrupted()) return detected.subarray(0, start);
      const end = Math.min(start + FAULTS_PER_STEP, faults.length);
      for (let index = start; index < end; index++) detected[index] = this.simulator.detect(faults[index]);
    }
    return detected;
  }

  /** Fault dropping: fills in the cube, and moves what that detects from `hard` to `rarities`. Says whether there was any. */
  *#drop(hard: Set<Fault>, rarities: Map<Fault, number>, tried: number): Pausing<boolean> {
    const [words, faults, patterns] = [this.#fill(), [...hard], new Array<Pattern | undefined>(LANES)];
    (yield* this.#detect(faults)).forEach((lanes, index) => {
      if (lanes === 0) return;
      const lane = 31 - Math.clz32(lanes);
      this.#witnesses.set(faults[index], (patterns[lane] ??= patternIn(words, lane)));
      rarities.set(faults[index], tried / countOfOnes(lanes));
      hard.delete(faults[index]);
    });
    return hard.size < faults.length;
  }

  /** Static compaction: drops each pattern whose faults all have another that is kept. If the run is stopped, it keeps all. */
  *#withoutNeedless(patterns: Pattern[], faults: readonly Fault[]): Pausing<Pattern[]> {
    const blocks: Int32Array[] = [];
    const counts = new Int32Array(faults.length);
    for (let start = 0; start < patterns.length; start += LANES) {
      const some = patterns.slice(start, start + LANES);
      this.simulator.loadPatterns(some);
      const block = (yield* this.#detect(faults)).map((lanes) => lanes & (-1 >>> (LANES - some.length)));
      if (block.length < faults.length) return patterns;
      block.forEach((lanes, index) => (counts[index] += countOfOnes(lanes)));
      blocks.push(block);
    }
    const kept: Pattern[] = [];
    const witnesses = new Array<Pattern>(faults.length);
    for (const [number, pattern] of patterns.entries()) {
      if (this.#control.pause()) yield;
      if (this.#control.isInterrupted()) return patterns;
      const block = blocks[Math.floor(number / LANES)];
      const isNeeded = counts.some((count, index) => count === 1 && (block[index] >>> number) & 1);
      if (isNeeded) kept.push(pattern);
      block.forEach((lanes, index) => {
        if (((lanes >>> number) & 1) === 0) return;
        if (isNeeded) witnesses[index] ??= pattern;
        else counts[index]--;
      });
    }
    faults.forEach((fault, index) => this.#witnesses.set(fault, witnesses[index]));
    return kept;
  }
}
