import { type Aig, firstGate, firstLatch, TRUE } from '../../model/aig/aig.ts';
import { Stepper } from '../../model/aig/stepper.ts';
import type { Trace } from '../../model/aig/trace.ts';
import type { Predecessor } from './lifting.ts';

/** States that lead to a bad state, and must be shown unreachable in some frame. */
export interface ProofObligation extends Predecessor {
  readonly successor?: ProofObligation;
  /** How often it has been tried lately. */
  tries: number;
}

/** The steps from `start` to the bad state. */
export function pathFrom(start: ProofObligation): Predecessor[] {
  const path: Predecessor[] = [];
  for (let step: ProofObligation | undefined = start; step !== undefined; step = step.successor) path.push(step);
  return path;
}

/** The run that follows a path whose first cube has an initial state. */
export function traceOf(aig: Aig, path: readonly Predecessor[]): Trace {
  const { inputCount, reset } = aig;
  const state = Uint8Array.from(reset, (value) => +(value === TRUE));
  for (const lit of [...path[0].cube, ...path[0].hidden]) {
    const latch = (lit >> 1) - firstLatch(aig);
    if (lit >> 1 < firstGate(aig) && reset[latch] > TRUE) state[latch] = ~lit & 1;
  }
  const inputs = new Uint8Array(path.length * inputCount);
  path.forEach((step, cycle) => step.inputs.forEach((input) => (inputs[cycle * inputCount + input - 1] = 1)));
  return { state, inputs, length: path.length };
}

/** The hidden latches that do not have the values that `path` needs when `trace` is run. With none, it is real. */
export function refutingLatches(aig: Aig, path: readonly Predecessor[], trace: Trace): number[] {
  const refuting = new Set<number>();
  const run = new Stepper(aig, trace.state);
  for (const [cycle, { hidden }] of path.entries()) {
    for (const lit of hidden) if (run.state[(lit >> 1) - firstLatch(aig)] === (lit & 1)) refuting.add(lit >> 1);
    run.evaluate(trace.inputs, cycle);
    run.advance();
  }
  return [...refuting];
}
