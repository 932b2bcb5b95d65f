import { firstGate, isConstant } from '../../model/aig/aig.ts';
import type { System } from '../../model/aig/cone.ts';
import { correspondence, type CorrespondenceOptions } from './correspondence.ts';
import { lookAhead } from './look-ahead.ts';
import { endOf, equalitiesOf, reduce, type Reduction, sizeOf } from './reduction.ts';
import { simplify } from './simplify.ts';

/** Engines start again on a system that is at most this fraction of the one before. */
const WORTHWHILE = 0.92;

/** Cheapest first: latches alone, all signals, and all signals with the full inductive hypothesis. */
const PASSES: readonly CorrespondenceOptions[] = [
  { gates: false, hypotheses: false },
  { gates: true, hypotheses: false },
  { gates: true, hypotheses: true },
];

/** For two circuits of which one may be retimed: how many cycles to look ahead, in further passes. */
const LOOK_AHEAD = [1, 2, 4, 8, 16, 32];
const MOST_NODES_AHEAD = 200_000;

/** Merges equal signals. Yields undefined to pause, and all the reductions so far whenever they are worth using. */
export function* signalCorrespondence(
  source: System,
  pause: () => boolean,
  mayBeRetimed = false,
): Generator<readonly Reduction[] | undefined, void, void> {
  const steps: Reduction[] = [];
  let system = source;
  let published = source;
  const further = (mayBeRetimed ? LOOK_AHEAD : []).map((cycles) => ({ gates: true, hypotheses: true, cycles }));
  for (const { cycles, ...options } of [...PASSES.map((pass) => ({ ...pass, cycles: 0 })), ...further]) {
    if (firstGate(system.aig) === 1) return;
    const ahead = cycles > 0 ? [lookAhead(system, cycles, MOST_NODES_AHEAD)] : [];
    const extended = ahead.at(0)?.system ?? system;
    const substitutes = yield* correspondence(extended, options, pause);
    const equalities = equalitiesOf(substitutes);
    if (equalities.length === 0) continue;
    const step = reduce(extended, substitutes, equalities);
    const rest = simplify(step.system);
    if (cycles > 0 && sizeOf(endOf(rest)) >= sizeOf(system)) continue;
    steps.push(...ahead, step, ...rest.steps);
    system = endOf(rest);
    const decides = system.bads.some((bad, target) => isConstant(bad) && !isConstant(published.bads[target]));
    if (!decides && sizeOf(system) > WORTHWHILE * sizeOf(published)) continue;
    published = system;
    yield [...steps];
  }
}
