import { type Aig, nodeCount } from '../../model/aig.ts';
import type { Projection } from '../../model/cone.ts';
import { Stepper } from '../../model/stepper.ts';
import type { Trace } from '../../model/trace.ts';
import { liftTrace } from '../reduction/reduction.ts';

/** The most cycles, and the most gate evaluations, that are spent on closing a loop for the whole design. */
const MAX_ADDED_CYCLES = 1024;
const MAX_WORK = 1e8;

/** The lasso of `aig` that a trace of its `livenessToSafety` system stands for. */
export function lassoOf(aig: Aig, projection: Projection, trace: Trace): Trace {
  const { inputCount } = projection.system.aig;
  let loop = 0;
  while (loop < trace.length && trace.inputs[(loop + 1) * inputCount - 1] === 0) loop++;
  return { ...liftTrace(aig, projection, trace), loop };
}

/**
 * A lasso need only repeat the latches that its property depends on, but witness formats want the whole state back.
 * This goes round the loop until that happens. If it takes too long, or there is no loop, the trace stays as it is.
 */
export function closeLoop(aig: Aig, trace: Trace): Trace {
  const { loop, length } = trace;
  if (loop === undefined || loop >= length) return trace;
  const run = new Stepper(aig, trace.state);
  const rowOf = (cycle: number): number => (cycle < loop ? cycle : loop + ((cycle - loop) % (length - loop)));
  const visits = new Map<string, number>();
  const limit = length + Math.min(MAX_ADDED_CYCLES, MAX_WORK / nodeCount(aig));
  for (let cycle = 0; cycle <= limit; cycle++) {
    if (rowOf(cycle) === loop) {
      const key = run.state.join('');
      const earlier = visits.get(key);
      if (earlier !== undefined) {
        const { inputCount } = aig;
        const inputs = new Uint8Array(cycle * inputCount);
        const input = (at: number): number => rowOf(Math.floor(at / inputCount)) * inputCount + (at % inputCount);
        return { ...trace, inputs: inputs.map((_, at) => trace.inputs[input(at)]), length: cycle, loop: earlier };
      }
      visits.set(key, cycle);
    }
    run.evaluate(trace.inputs, rowOf(cycle));
    run.advance();
  }
  return trace;
}
