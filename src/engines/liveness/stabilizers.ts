import { firstLatch, latchCount, type Lit, litOf, translate } from '../../model/aig.ts';
import type { FairRuns, Stabilizer } from '../../model/liveness.ts';
import { Unrolling } from '../bmc/unrolling.ts';
import type { Pausing } from '../engine.ts';
import { reduce } from '../reduction/reduction.ts';

const QUERY_CONFLICTS = 200;
/** The search stops when the size of the formula, summed over its queries, comes to this. */
const MAX_WORK = 5e7;

/** Finds latches that can change in only one direction, and which of them a fair run must leave at a certain value. */
export function* findStabilizers({ aig, constraints, justice }: FairRuns, pause: () => boolean): Pausing<Stabilizer[]> {
  const { system, origin } = reduce({ aig, constraints, bads: justice });
  const unrolling = new Unrolling(system, false);
  const { solver } = unrolling;
  unrolling.require(system.constraints, 0);
  const fair = system.bads.map((lit) => unrolling.at(lit, 0));
  const open = new Set(
    Array.from({ length: latchCount(system.aig) }, (_, index) => {
      const latch = litOf(firstLatch(system.aig) + index);
      const [now, next] = [unrolling.at(latch, 0), unrolling.at(latch, 1)];
      // `moves` has a bit for each direction in which it has been seen to change under the claims so far.
      return { lit: translate(origin, latch), now, next, isSettled: false, moves: 0 };
    }),
  );
  let work = 0;
  const isImpossible = (...lits: number[]): boolean => {
    work += solver.variableCount;
    const answer = solver.solve(lits, { conflicts: QUERY_CONFLICTS });
    if (answer !== 'sat') return answer === 'unsat';
    for (const latch of open) {
      if (solver.value(latch.now) !== solver.value(latch.next)) latch.moves |= solver.value(latch.now) ? 1 : 2;
    }
    return false;
  };

  const stabilizers: Stabilizer[] = [];
  for (let before = -1; before < stabilizers.length;) {
    before = stabilizers.length;
    for (const latch of open) latch.moves = 0;
    for (const latch of open) {
      if (pause()) yield;
      if (work > MAX_WORK) return stabilizers;
      const { now, next } = latch;
      const sign = [0, 1].find((bit) => !(latch.moves & (1 << bit)) && isImpossible(now ^ bit, next ^ bit ^ 1));
      if (sign === undefined) continue;
      solver.addClause([now, next ^ 1]);
      solver.addClause([now ^ 1, next]);
      const options = [true, false].flatMap((value) => fair.map((_, needed) => ({ value, needed })));
      const final = options.find(({ value, needed }) => isImpossible(now ^ sign ^ +value, fair[needed]));
      if (final !== undefined || !latch.isSettled) stabilizers.push({ rising: (latch.lit ^ sign) as Lit, final });
      latch.isSettled = true;
      if (final === undefined) continue;
      solver.addClause([now ^ sign ^ +!final.value]);
      open.delete(latch);
    }
  }
  return stabilizers;
}
