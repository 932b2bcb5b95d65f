import type { System } from '../../model/cone.ts';
import { allTargets, type Board, type Search } from '../engine.ts';
import { Unrolling } from './unrolling.ts';

export interface BmcOptions {
  readonly seed?: number;
  /** Search only these targets. */
  readonly targets?: readonly number[];
  /** Stop after this cycle, if the board's limit is higher. */
  readonly depth?: number;
}

/** Bounded model checking: one unrolling for all targets, cycle by cycle, so that every trace is a shortest one. */
export function* bmc(system: System, board: Board, options: BmcOptions = {}): Search {
  const unrolling = new Unrolling(system, { initialised: true, seed: options.seed });
  const { solver } = unrolling;
  const lastCycle = Math.min(board.depthLimit, options.depth ?? Infinity);
  let targets = options.targets ?? allTargets(system);
  for (let cycle = 0; cycle <= lastCycle && !unrolling.isFull; cycle++) {
    targets = targets.filter((target) => board.isOpen(target));
    if (targets.length === 0) return;
    unrolling.require(system.constraints, cycle);
    const isWanted = (target: number): boolean => board.isOpen(target) && board.bound(target) < cycle;
    for (let wanted = targets.filter(isWanted); wanted.length > 0; wanted = wanted.filter(isWanted)) {
      const bads = wanted.map((target) => unrolling.at(system.bads[target], cycle));
      const any = unrolling.anyOf(bads);
      const reachable = yield* unrolling.solve([any], board.pause, () => wanted.every(isWanted));
      if (reachable === true) {
        const trace = unrolling.trace(cycle + 1);
        for (const target of wanted.filter((_, i) => solver.value(bads[i]))) yield { kind: 'trace', target, trace };
      } else if (reachable === false) {
        for (const bad of bads) solver.addClause([bad ^ 1]);
        for (const target of wanted) board.raiseBound(target, cycle);
      }
    }
    if (board.pause()) yield;
  }
}
