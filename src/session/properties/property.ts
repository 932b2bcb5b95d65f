/** From one property to its obligations, and from their verdicts back to one. */
import type { Lit } from '../../model/aig/aig.ts';
import type { Property } from '../../model/aig/design.ts';
import { formatPlace } from '../../model/errors.ts';
import { allOf, REPLAYED } from '../../model/problem/evidence.ts';
import type { Verdict } from '../../model/problem/obligation.ts';
import type { PropertyInfo } from '../../model/result/result.ts';
import { answerWithin, type Question, type Questions } from '../questions.ts';
import { type Conclusion, undecided } from '../result.ts';
import { horizonHint, withinHorizon } from './horizon.ts';

/** A finite trace explains more than a lasso, so it is worth this short a wait. */
const WAIT_FOR_FINITE_TRACE_MS = 500;

export function infoOf({ name, kind, place }: Property): PropertyInfo {
  return { name, kind, ...(place && { source: formatPlace(place) }) };
}

/** Asks whether any run fails or covers `property`. A certificate comes back only if it is the whole proof. */
export function askProperty(
  questions: Questions,
  { name, target, justice, horizon }: Property,
  fairness: readonly Lit[],
  onBound: (depth: number) => void,
): Promise<Verdict> {
  const finite = target === undefined ? undefined : questions.ask({ kind: 'safety', bad: target }, onBound);
  const endless =
    justice && questions.ask({ kind: 'liveness', justice: [...justice, ...fairness] }, finite ? undefined : onBound);
  const verdict = finite && endless ? combine(finite, endless) : (finite ?? endless)?.verdict;
  if (!verdict) throw new Error(`${name} has neither a target nor a justice set`);
  return horizon ? withinHorizon(questions, horizon, verdict) : verdict;
}

async function combine(finite: Question, endless: Question): Promise<Verdict> {
  const lasso = endless.verdict.then(({ status }) =>
    status === 'violated' ? answerWithin(finite, WAIT_FOR_FINITE_TRACE_MS) : finite.verdict,
  );
  const first = await Promise.race([finite.verdict, lasso]);
  if (first.status === 'violated') {
    endless.withdraw();
    return first;
  }
  const second = await endless.verdict;
  if (second.status === 'violated') return second;
  if (first.status === 'unknown') return first;
  if (second.status === 'unknown') return second;
  return {
    status: 'holds',
    engine: [...new Set([first.engine, second.engine])].join('+'),
    evidence: allOf([first.evidence, second.evidence]),
  };
}

export function conclusionOf({ kind, horizon }: Property, verdict: Verdict): Conclusion {
  const isCover = kind === 'cover';
  switch (verdict.status) {
    case 'holds':
      return { status: isCover ? 'unreachable' : 'proved', engine: verdict.engine, evidence: verdict.evidence };
    case 'violated': {
      const { length, loop } = verdict.trace;
      const shape = { depth: length - 1, ...(loop !== undefined && { loop }) };
      return { status: isCover ? 'covered' : 'failed', ...shape, engine: verdict.engine, evidence: REPLAYED };
    }
    case 'unknown':
      return { ...(horizon && { hint: horizonHint(horizon) }), ...undecided(verdict) };
  }
}
