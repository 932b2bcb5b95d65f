/**
 * Proves arithmetic by algebraic rewriting, where a solver would need time exponential in the width. Its proofs have no
 * certificate. With latches, it is k-induction whose two questions are answered this way, which covers multipliers in a
 * pipeline.
 */
import { AigBuilder } from '../../model/aig-builder.ts';
import { firstLatch, isConstant, type Lit, not } from '../../model/aig.ts';
import type { System } from '../../model/cone.ts';
import { TimeFrames } from '../../model/time-frames.ts';
import { type Board, openTargets, type Search } from '../engine.ts';
import { decideWithAlgebra, hasArithmetic, provedBy } from './combinational.ts';

/** The longest pipeline that is looked through. */
const MAX_STEPS = 6;

export function* algebra(system: System, board: Board): Search {
  if (system.aig.next.length === 0) return yield* decideWithAlgebra(system, board);
  if (!hasArithmetic(system)) return;
  let based = openTargets(system, board);
  for (let steps = 0; steps <= MAX_STEPS && based.length > 0; steps++) {
    const inductive = yield* provedBy(
      (inner) => decideWithAlgebra(unrolled(system, steps, false), inner, undefined, undefined, true),
      board,
      based,
    );
    const targets = inductive.filter((target) => board.isOpen(target));
    if (targets.length > 0) yield { kind: 'claim', targets };
    based = yield* provedBy(
      (inner) => decideWithAlgebra(unrolled(system, steps, true), inner, undefined, undefined, true),
      board,
      based,
    );
  }
}

/** Each target is reached for the first time after `steps` cycles, from a first state or from any. */
function unrolled({ aig, constraints, bads }: System, steps: number, isInitial: boolean): System {
  const builder = new AigBuilder();
  const frames = new TimeFrames(aig, builder, (node) => {
    const reset = node < firstLatch(aig) ? undefined : (aig.reset[node - firstLatch(aig)] as Lit);
    return isInitial && reset !== undefined && isConstant(reset) ? reset : builder.input();
  });
  const cycles = Array.from({ length: steps + 1 }, (_, cycle) => cycle);
  const met = cycles.flatMap((cycle) => constraints.map((lit) => frames.at(lit, cycle)));
  const reached = bads.map((bad) =>
    builder.all(cycles.map((cycle) => (cycle < steps ? not(frames.at(bad, cycle)) : frames.at(bad, cycle)))),
  );
  const { aig: graph, map } = builder.finish();
  return { aig: graph, constraints: met.map(map), bads: reached.map(map) };
}
