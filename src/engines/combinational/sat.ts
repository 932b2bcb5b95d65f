import type { System } from '../../model/aig/cone.ts';
import type { Search } from '../../model/problem/finding.ts';
import { Unrolling } from '../bmc/unrolling.ts';
import { allTargets, type Board } from '../engine.ts';
import { merge } from './merging.ts';

/**
 * Decides the targets of a system without latches, in their order and in one solver. So the first trace is that of the
 * first target that has one, and each target that is refuted helps with the next.
 */
export function* satisfiability(source: System, board: Board): Search {
  const { system, certificate } = merge(source);
  const unrolling = new Unrolling(system, true);
  unrolling.require(system.constraints, 0);
  const refuted: number[] = [];
  for (const target of allTargets(system)) {
    if (board.pause()) yield;
    if (!board.isOpen(target)) continue;
    const bad = unrolling.at(system.bads[target], 0);
    const isReachable = yield* unrolling.solve([bad], board.pause, () => board.isOpen(target));
    if (isReachable === true) yield { kind: 'trace', target, trace: unrolling.trace(1) };
    if (isReachable !== false) continue;
    unrolling.solver.addClause([bad ^ 1]);
    refuted.push(target);
  }
  const targets = refuted.filter((target) => board.isOpen(target));
  if (targets.length > 0) yield { kind: 'proof', targets, assumed: [], certificate };
}
