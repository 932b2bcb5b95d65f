import type { Aig } from '../../model/aig.ts';
import type { Projection } from '../../model/cone.ts';
import type { Trace } from '../../model/trace.ts';
import { liftTrace } from '../reduction/reduction.ts';

/** The lasso of `aig` that a trace of its `livenessToSafety` system stands for. */
export function lassoOf(aig: Aig, projection: Projection, trace: Trace): Trace {
  const { inputCount } = projection.system.aig;
  let loop = 0;
  while (loop < trace.length && trace.inputs[(loop + 1) * inputCount - 1] === 0) loop++;
  return { ...liftTrace(aig, projection, trace), loop };
}
