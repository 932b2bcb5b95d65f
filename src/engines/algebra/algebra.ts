/**
 * Proves arithmetic by algebraic rewriting, where a solver would need time exponential in the width. Its proofs have no
 * certificate. With latches, it is k-induction whose two questions are answered this way, which covers multipliers in a
 * pipeline.
 */
import { AigBuilder } from '../../model/aig/aig-builder.ts';
import { firstLatch, isConstant, type Lit, nodeCount, not } from '../../model/aig/aig.ts';
import type { System } from '../../model/aig/cone.ts';
import { TimeFrames } from '../../model/aig/time-frames.ts';
import type { Search } from '../../model/problem/finding.ts';
import { type Board, openTargets } from '../engine.ts';
import { AlgebraicSearch, hasArithmetic, provedBy } from './combinational.ts';
import { Cuts } from './cuts.ts';

/** The longest pipeline that is looked through. */
const MAX_STEPS = 6;
/** A larger design is not unrolled. */
const MAX_NODES = 400_000;

export function* algebra(system: System, board: Board): Search {
  const search = new AlgebraicSearch();
  const withheld = new Set<number>();
  const own: Board = { ...board, isOpen: (target) => !withheld.has(target) && board.isOpen(target) };
  for (const finding of system.aig.next.length === 0
    ? search.decide(system, own, false)
    : inductively(search, system, own)) {
    if (finding?.kind === 'claim' && !search.isUsed) for (const target of finding.targets) withheld.add(target);
    else yield finding;
  }
}

function* inductively(search: AlgebraicSearch, system: System, board: Board): Search {
  if (nodeCount(system.aig) > MAX_NODES || !hasArithmetic(new Cuts(system.aig))) return;
  let open = openTargets(system, board);
  for (let steps = 0; steps <= MAX_STEPS && open.length > 0; steps++) {
    const inductive = yield* provedBy(
      (inner) => search.decide(unrolled(system, steps, false), inner, false),
      board,
      open,
    );
    open = open.filter((target) => board.isOpen(target) && !inductive.includes(target));
    let targets = search.isUsed ? inductive : [];
    for (let cycle = 0; cycle < steps && targets.length > 0; cycle++) {
      targets = yield* provedBy((inner) => search.decide(unrolled(system, cycle, true), inner, true), board, targets);
    }
    targets = targets.filter((target) => board.isOpen(target));
    if (targets.length > 0) yield { kind: 'claim', targets };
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
