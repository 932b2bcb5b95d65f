/** Traces, as waveforms and witness files need them. */
import type { Aig, Lit } from './aig.ts';
import { Stepper } from './stepper.ts';
import type { Trace } from './trace.ts';

/** For each cycle, a function that gives the value of a literal, 0 or 1. It is good until the next cycle. */
export function* play(aig: Aig, trace: Trace): Generator<(lit: Lit) => number> {
  const stepper = new Stepper(aig, trace.state);
  const valueOf = (lit: Lit): number => Number(stepper.value(lit));
  for (let cycle = 0; cycle < trace.length; cycle++) {
    stepper.evaluate(trace.inputs, cycle);
    yield valueOf;
    stepper.advance();
  }
}

export const inputsAt = (aig: Aig, trace: Trace, cycle: number): Uint8Array =>
  trace.inputs.subarray(cycle * aig.inputCount, (cycle + 1) * aig.inputCount);

/** The earliest cycle whose state, or its part in `cone`, comes back after the last one. Witnesses do not say. */
export function findLoop(aig: Aig, trace: Trace, cone?: Int32Array): number | undefined {
  const [ahead, behind] = [new Stepper(aig, trace.state, cone), new Stepper(aig, trace.state, cone)];
  for (let cycle = 0; cycle < trace.length; cycle++) step(ahead, trace, cycle);
  for (let cycle = 0; cycle < trace.length; cycle++) {
    if (behind.isIn(ahead.state)) return cycle;
    step(behind, trace, cycle);
  }
  return undefined;
}

function step(stepper: Stepper, trace: Trace, cycle: number): void {
  stepper.evaluate(trace.inputs, cycle);
  stepper.advance();
}
