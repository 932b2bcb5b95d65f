import type { Aig } from '../../model/aig/aig.ts';
import type { Projection, System } from '../../model/aig/cone.ts';
import type { Trace } from '../../model/aig/trace.ts';
import type { Search } from '../../model/problem/finding.ts';
import { liftTrace } from '../../transforms/reduction/reduction.ts';
import { Unrolling } from '../bmc/unrolling.ts';
import type { Board } from '../engine.ts';

/** Each length tried is this much longer than the last. One that is given up raises the conflicts for the next. */
const LENGTH_GROWTH = 1.12;
const BUDGET_GROWTH = 1.5;
const FIRST_BUDGET = 10_000;

/**
 * Bounded search of a `livenessToSafety` system. A lasso can always be made one cycle longer, by starting its loop one
 * cycle later. So lengths can be skipped, and one that is hard to refute can be left for a longer one. That
 * begins after `easyConflicts` conflicts, so that easy lassos are shortest ones.
 */
export function* lassoSearch(system: System, board: Board, easyConflicts = 1000): Search {
  const unrolling = new Unrolling(system, true);
  const { solver } = unrolling;
  let budget = FIRST_BUDGET;
  for (let cycle = 0, constrained = 0; board.isOpen(0) && !unrolling.exceeds(board.room());) {
    for (; constrained <= cycle; constrained++) {
      unrolling.require(system.constraints, constrained);
      if (board.pause()) yield;
    }
    const limit = cycle === board.depthLimit ? Infinity : solver.statistics.conflicts + budget;
    const wanted = (): boolean => board.isOpen(0) && solver.statistics.conflicts < limit;
    const reachable = yield* unrolling.solve([unrolling.at(system.bads[0], cycle)], board.pause, wanted);
    if (reachable === true) return yield { kind: 'trace', target: 0, trace: unrolling.trace(cycle + 1) };
    if (reachable === false) board.raiseBound(0, cycle);
    else budget *= BUDGET_GROWTH;
    if (cycle === board.depthLimit) return;
    const growth = solver.statistics.conflicts < easyConflicts ? 1 : LENGTH_GROWTH;
    cycle = Math.min(board.depthLimit, 1 + Math.floor(growth * cycle));
  }
}

/** The lasso of `aig` that a trace of its `livenessToSafety` system stands for. */
export function lassoOf(aig: Aig, projection: Projection, trace: Trace): Trace {
  const { inputCount } = projection.system.aig;
  let loop = 0;
  while (loop < trace.length && trace.inputs[(loop + 1) * inputCount - 1] === 0) loop++;
  return { ...liftTrace(aig, projection, trace), loop };
}
