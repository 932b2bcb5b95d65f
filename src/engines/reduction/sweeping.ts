import { firstGate, isConstant } from '../../model/aig.ts';
import type { System } from '../../model/cone.ts';
import { correspondence, type CorrespondenceOptions } from './correspondence.ts';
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

/** Merges equal signals. Yields undefined to pause, and all the reductions so far whenever they are worth using. */
export function* sweeping(
  source: System,
  pause: () => boolean,
): Generator<readonly Reduction[] | undefined, void, void> {
  const steps: Reduction[] = [];
  let system = source;
  let published = source;
  for (const options of PASSES) {
    if (firstGate(system.aig) === 1) return;
    const substitutes = yield* correspondence(system, options, pause);
    const equalities = equalitiesOf(substitutes);
    if (equalities.length === 0) continue;
    const step = reduce(system, substitutes, equalities);
    const rest = simplify(step.system);
    steps.push(step, ...rest.steps);
    system = endOf(rest);
    const decides = system.bads.some((bad, target) => isConstant(bad) && !isConstant(published.bads[target]));
    if (!decides && sizeOf(system) > WORTHWHILE * sizeOf(published)) continue;
    published = system;
    yield [...steps];
  }
}
