import type { System } from '../../model/aig/cone.ts';
import type { Search } from '../../model/problem/finding.ts';
import { allTargets, type Board } from '../engine.ts';
import { Unrolling } from './unrolling.ts';

export interface BmcOptions {
  /** Search only these targets. */
  readonly targets?: readonly number[];
  /** Stop after this cycle, if the board's limit is higher. */
  readonly depth?: number;
  /** Once cycles get hard, take this fraction of the depth so far in one query. With 0 all traces are shortest. */
  readonly stride?: number;
  /** Cycles count as hard when they have cost this many conflicts in all. */
  readonly easyConflicts?: number;
}

/**
 * Bounded model checking (Biere, Cimatti, Clarke and Zhu, "Symbolic model checking without BDDs"), with one unrolling for
 * all targets. The cycles just short of a deep failure are the hardest to refute, and a query over a window of cycles
 * can step over them.
 */
export function* bmc(system: System, board: Board, options: BmcOptions = {}): Search {
  const unrolling = new Unrolling(system, true);
  const { solver } = unrolling;
  const { stride = 0, easyConflicts = 10_000 } = options;
  const lastCycle = Math.min(board.depthLimit, options.depth ?? Infinity);
  let targets = options.targets ?? allTargets(system);
  for (let first = 0, last = 0; first <= lastCycle && !unrolling.exceeds(board.room()); first = last + 1) {
    targets = targets.filter((target) => board.isOpen(target));
    if (targets.length === 0) return;
    const isHard = stride > 0 && solver.statistics.conflicts >= easyConflicts;
    last = isHard ? Math.min(lastCycle, first + Math.floor(stride * first)) : first;
    // For each cycle of the window, a literal that implies the constraints up to there.
    const legal = [1];
    unrolling.require(system.constraints, first);
    for (let cycle = first + 1; cycle <= last; cycle++) {
      legal.push(
        unrolling.allOf([legal[legal.length - 1], ...system.constraints.map((lit) => unrolling.at(lit, cycle))]),
      );
    }
    const isWanted = (target: number): boolean => board.isOpen(target) && board.bound(target) < last;
    for (let wanted = targets.filter(isWanted); wanted.length > 0; wanted = wanted.filter(isWanted)) {
      const bads = wanted.map((target) => legal.map((_, i) => unrolling.at(system.bads[target], first + i)));
      const any = unrolling.anyOf(
        legal.map((lit, i) => unrolling.allOf([lit, unrolling.anyOf(bads.map((row) => row[i]))])),
      );
      const reachable = yield* unrolling.solve([any], board.pause, () => wanted.every(isWanted));
      if (reachable === true) {
        const offsets = bads.map((row) => row.findIndex((bad, i) => solver.value(bad) && solver.value(legal[i])));
        const traces = legal.map((_, i) => (offsets.includes(i) ? unrolling.trace(first + i + 1) : undefined));
        for (const [index, target] of wanted.entries()) {
          const trace = traces[offsets[index]];
          if (trace !== undefined) yield { kind: 'trace', target, trace };
        }
      } else if (reachable === false) {
        for (const row of bads) row.forEach((bad, i) => solver.addClause([bad ^ 1, legal[i] ^ 1]));
        for (const target of wanted) board.raiseBound(target, last);
      }
    }
    solver.addClause([legal[legal.length - 1]]);
    if (board.pause()) yield;
  }
}
