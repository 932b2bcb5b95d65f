import type { Property } from '../../model/aig/design.ts';
import type { Verdict } from '../../model/problem/obligation.ts';
import type { Questions } from '../questions.ts';

type Horizon = NonNullable<Property['horizon']>;

/**
 * The verdict of a property whose model is exact only up to a horizon, given the `verdict` on the whole model. A trace
 * that goes further may be no run of the design, so then a search within the horizon decides.
 */
export async function withinHorizon(
  questions: Questions,
  { steps, target }: Horizon,
  verdict: Promise<Verdict>,
): Promise<Verdict> {
  const exact = questions.ask({ kind: 'safety', bad: target, background: true }, (depth) => {
    if (depth >= steps - 1) exact.withdraw();
  });
  const whole = await verdict;
  if (whole.status !== 'violated' || (whole.trace.loop === undefined && whole.trace.length <= steps)) {
    exact.withdraw();
    return whole;
  }
  const within = await exact.verdict;
  if (within.status === 'violated') return within;
  return { status: 'unknown', depth: Math.min(steps - 1, within.status === 'holds' ? Infinity : within.depth) };
}

export const horizonHint = ({ steps }: Horizon): string =>
  `it depends on a large memory, which is modelled exactly up to cycle ${steps - 1}; --depth moves that limit`;
