/** Makes a trace easy to read: inputs that do not matter hold still. */
import { checkTrace } from '../../evidence/trace.ts';
import { type Aig, firstGate, firstLatch, type Lit, litOf, nodeCount, nodeOf } from '../../model/aig/aig.ts';
import { coneOfInfluence } from '../../model/aig/cone.ts';
import type { Design } from '../../model/aig/design.ts';
import { type Point, Recording } from '../../model/aig/recording.ts';
import { Stepper } from '../../model/aig/stepper.ts';
import type { Trace } from '../../model/aig/trace.ts';
import type { Obligation } from '../../model/problem/obligation.ts';

/** A run of more nodes times cycles than this is shown as it was found. It is about a second's work. */
const MAX_EVALUATIONS = 40_000_000;
/** What the trials of one trace may evaluate. */
const TRIAL_EVALUATIONS = 8_000_000;

export const isSmallEnough = (aig: Aig, { length }: Trace): boolean => nodeCount(aig) * length <= MAX_EVALUATIONS;

/** Marks the inputs, and the first values of latches, that force `points`. */
function forcersOf(recording: Recording, points: readonly Point[]): { inputs: Uint8Array; state: Uint8Array } {
  const { aig, trace } = recording;
  const [inputs, state] = [new Uint8Array(trace.length * aig.inputCount), new Uint8Array(aig.next.length)];
  recording.justify(points, (node, cycle) => {
    if (node < firstLatch(aig)) inputs[cycle * aig.inputCount + node - 1] = 1;
    else if (node < firstGate(aig) && cycle === 0) state[node - firstLatch(aig)] = 1;
    return true;
  });
  return { inputs, state };
}

/** The inputs that force `points`. On an endless run, so do those that bring back what the loop needs of its state. */
export function forcingInputs(recording: Recording, points: readonly Point[]): Uint8Array {
  const { aig, trace } = recording;
  const all = [...points];
  const restored = new Set<number>();
  for (let count = -1; trace.loop !== undefined && count < restored.size;) {
    count = restored.size;
    recording.justify(all, (node, cycle) => {
      if (cycle !== trace.loop || node < firstLatch(aig) || node >= firstGate(aig)) return true;
      if (!restored.has(node)) all.push({ lit: aig.next[node - firstLatch(aig)] as Lit, cycle: trace.length - 1 });
      restored.add(node);
      return false;
    });
  }
  return forcersOf(recording, all).inputs;
}

/** An input that forces nothing keeps its last value, and has its first needed one from the start, or else 0. */
function stilled(aig: Aig, trace: Trace, points: readonly Point[]): Trace {
  const needed = forcersOf(new Recording(aig, trace), points);
  const inputs = new Uint8Array(needed.inputs.length);
  for (let input = 0; input < aig.inputCount; input++) {
    let first = input;
    while (first < inputs.length && !needed.inputs[first]) first += aig.inputCount;
    let value = first < inputs.length ? trace.inputs[first] : 0;
    for (let at = input; at < inputs.length; at += aig.inputCount)
      inputs[at] = value = needed.inputs[at] ? trace.inputs[at] : value;
  }
  const state = trace.state.map((value, latch) => (aig.reset[latch] < 2 || needed.state[latch] ? value : 0));
  return { ...trace, state, inputs };
}

/** A test of whether a run gives `points` the values that `trace` does, and how many nodes a cycle of it evaluates. */
function keeperOf(
  aig: Aig,
  trace: Trace,
  points: readonly Point[],
): { keeps: (other: Trace) => boolean; size: number } {
  const cone = coneOfInfluence(aig, new Set(points.map(({ lit }) => lit)));
  const byCycle = Array.from({ length: trace.length }, (): Lit[] => []);
  for (const { lit, cycle } of points) byCycle[cycle].push(lit);
  const run = (other: Trace, see: (lits: Lit[], value: (lit: Lit) => boolean) => boolean): boolean => {
    const stepper = new Stepper(aig, other.state, cone);
    return byCycle.every((lits, cycle) => {
      stepper.evaluate(other.inputs, cycle);
      stepper.advance();
      return see(lits, stepper.value);
    });
  };
  run(trace, (lits, value) => (lits.forEach((lit, at) => (lits[at] = (lit ^ Number(!value(lit))) as Lit)), true));
  return { keeps: (other) => run(other, (lits, value) => lits.every(value)), size: cone.length + 1 };
}

/**
 * Takes changes out of `rows`, one for each cycle, for as long as `isKept` allows and `trials` last. Each of `words` lists
 * the columns of one signal. It first tries the whole signal at 0, and then each of its values in place of a neighbour.
 */
export function quieten(
  rows: readonly Uint8Array[],
  words: readonly (readonly number[])[],
  isKept: () => boolean,
  trials: number,
): void {
  const valueAt = (word: readonly number[], cycle: number): number[] => word.map((column) => rows[cycle][column]);
  const attempt = (word: readonly number[], from: number, to: number, value: readonly number[]): boolean => {
    if (trials <= 0) return false;
    const changed = rows
      .slice(from, to)
      .flatMap((row) => word.flatMap((column, bit) => (row[column] === value[bit] ? [] : [{ row, column }])));
    if (changed.length === 0) return true;
    trials--;
    for (const { row, column } of changed) row[column] ^= 1;
    if (isKept()) return true;
    for (const { row, column } of changed) row[column] ^= 1;
    return false;
  };
  const restless = words.filter(
    (word) =>
      !attempt(
        word,
        0,
        rows.length,
        word.map(() => 0),
      ),
  );
  for (const word of restless) {
    const changesAt = (cycle: number): boolean =>
      word.some((column) => rows[cycle][column] !== rows[cycle - 1][column]);
    for (let start = 0, cycle = 1; cycle < rows.length && trials > 0; cycle++) {
      if (!changesAt(cycle)) continue;
      let end = cycle + 1;
      while (end < rows.length && !changesAt(end)) end++;
      if (!attempt(word, cycle, end, valueAt(word, cycle - 1)) && !attempt(word, start, cycle, valueAt(word, cycle)))
        start = cycle;
    }
  }
}

/** The inputs of the graph that each signal is made of, the widest first and each once. */
function inputWordsOf({ aig, signals }: Design): number[][] {
  const taken = new Set<number>();
  const isNew = (input: number): boolean =>
    input >= 0 && input < aig.inputCount && !taken.has(input) && !!taken.add(input);
  return signals
    .toSorted((a, b) => Number(b.role === 'input') - Number(a.role === 'input') || b.bits.length - a.bits.length)
    .map(({ bits }) => bits.map((lit) => nodeOf(lit) - 1).filter(isNew))
    .filter((word) => word.length > 0);
}

/** A minimised run in which `points` have the same values. */
export function minimized(design: Design, trace: Trace, points: readonly Point[]): Trace {
  const { aig } = design;
  if (!isSmallEnough(aig, trace)) return trace;
  const simpler = stilled(aig, trace, points);
  const { keeps, size } = keeperOf(aig, trace, points);
  const rows = Array.from({ length: trace.length }, (_, cycle) =>
    simpler.inputs.subarray(cycle * aig.inputCount, (cycle + 1) * aig.inputCount),
  );
  quieten(
    rows,
    inputWordsOf(design),
    () => keeps(simpler),
    Math.floor(TRIAL_EVALUATIONS / (size * trace.length + nodeCount(aig))),
  );
  const simplest = stilled(aig, simpler, points);
  if (!keeps(simplest)) throw new Error('a trace changed its outcome as it was minimised');
  return simplest;
}

export const inEveryCycle = (lits: readonly Lit[], { length }: Trace): Point[] =>
  lits.flatMap((lit) => Array.from({ length }, (_, cycle) => ({ lit, cycle })));

/** The values that make a run violate an obligation: its last cycle's, or the last time that each of `justice` is true. */
export function outcomeOf(aig: Aig, trace: Trace, obligation: Obligation): Point[] {
  if (obligation.kind === 'safety') return [{ lit: obligation.bad, cycle: trace.length - 1 }];
  const points = new Map<Lit, Point>();
  new Recording(aig, trace, (value, cycle) =>
    obligation.justice.filter(value).forEach((lit) => points.set(lit, { lit, cycle })),
  );
  return [...points.values()];
}

/** A minimised run that still violates the obligation, which is checked again. */
export function minimizedViolation(
  design: Design,
  trace: Trace,
  constraints: readonly Lit[],
  obligation: Obligation,
): Trace {
  const { aig } = design;
  if (!isSmallEnough(aig, trace)) return trace;
  const { loop, length } = trace;
  const closing =
    loop === undefined
      ? []
      : [...aig.next].flatMap((next, latch) => [
          { lit: litOf(firstLatch(aig) + latch), cycle: loop },
          { lit: next as Lit, cycle: length - 1 },
        ]);
  const simpler = minimized(design, trace, [
    ...outcomeOf(aig, trace, obligation),
    ...inEveryCycle(constraints, trace),
    ...closing,
  ]);
  const fault = checkTrace(aig, constraints, obligation, simpler);
  if (fault !== undefined) throw new Error(`a trace that was minimised is not valid: ${fault}`);
  return simpler;
}
