import { type Aig, isConstant, latchCount, type Lit } from '../model/aig/aig.ts';
import { coneOfInfluence } from '../model/aig/cone.ts';
import { Stepper } from '../model/aig/stepper.ts';
import type { Trace } from '../model/aig/trace.ts';
import type { Obligation } from '../model/problem/obligation.ts';

/**
 * Replays `trace` and says why it does not violate `obligation`, or returns undefined if it does.
 *
 * A lasso must return to the state of its loop in every latch that the obligation or a constraint depends on. The
 * others cannot keep the run from going on for ever.
 */
export function checkTrace(
  aig: Aig,
  constraints: readonly Lit[],
  obligation: Obligation,
  trace: Trace,
): string | undefined {
  const { state, inputs, length, loop = -1 } = trace;
  if (!Number.isInteger(length) || length < 1) return 'the trace has no cycles';
  if (state.length !== latchCount(aig)) return 'the trace has the wrong number of latches';
  if (inputs.length !== length * aig.inputCount) return 'the trace has the wrong number of inputs';
  if (state.some((bit) => bit > 1) || inputs.some((bit) => bit > 1)) return 'the trace has a value other than 0 or 1';
  if (aig.reset.some((reset, latch) => isConstant(reset as Lit) && state[latch] !== reset)) {
    return 'the first state is not an initial state';
  }
  const goals = obligation.kind === 'safety' ? [obligation.bad] : obligation.justice;
  const run = new Stepper(aig, state, coneOfInfluence(aig, [...constraints, ...goals]));
  let loopState: Uint8Array | undefined;
  let unmet = goals;
  for (let cycle = 0; cycle < length; cycle++) {
    if (cycle === loop) loopState = run.state.slice();
    run.evaluate(inputs, cycle);
    if (!constraints.every(run.value)) return `a constraint is violated in cycle ${cycle}`;
    if (loopState !== undefined) unmet = unmet.filter((lit) => !run.value(lit));
    run.advance();
  }
  if (obligation.kind === 'safety') {
    return run.value(obligation.bad) ? undefined : 'the trace does not end in the bad state';
  }
  if (loopState === undefined) return 'the trace has no loop';
  if (!run.isIn(loopState)) return `the last cycle does not lead back to the state of cycle ${loop}`;
  return unmet.length === 0 ? undefined : 'a justice or fairness condition is never true in the loop';
}
