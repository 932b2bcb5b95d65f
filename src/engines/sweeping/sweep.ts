import { NO_LIT, type System } from '../../model/aig/cone.ts';
import type { Pausing } from '../../model/problem/finding.ts';
import { Pass } from './pass.ts';
import { Sweeper } from './sweeper.ts';

/** About what a conflict costs in a small window, in the solver's ticks. */
const CONFLICT_TICKS = 1000;
const PATIENCE = 8;
const MAX_BATCHES = 200;

export interface SweepOptions {
  /** Each pair gets the time of about this many conflicts. */
  readonly conflicts: number;
  readonly seed?: number;
}

/**
 * One pass of SAT sweeping over the cones of the targets of a system without latches. Returns, for each node, the
 * literal of a lower node that it equals under the constraints and that has no substitute itself, or NO_LIT.
 */
export function* sweep(system: System, { conflicts, seed }: SweepOptions, pause: () => boolean): Pausing<Int32Array> {
  const sweeper = new Sweeper(system, { seed }, pause);
  const { graph } = sweeper;
  const candidates = yield* sweeper.start();
  if (candidates !== undefined) {
    yield* sweeper.explore(candidates, PATIENCE, MAX_BATCHES * candidates.cost);
    yield* new Pass(sweeper, candidates, graph.gatesUnder(system.bads), 0, conflicts * CONFLICT_TICKS).run();
  }
  return graph.substitutes.map((lit) => (lit === NO_LIT ? NO_LIT : graph.resolve(lit)));
}
