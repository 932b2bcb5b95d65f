/** From the engines' answers to a task's results and status. */
import type { Settings } from '../../formats/sby/settings.ts';
import type { Property } from '../../model/aig/design.ts';
import { isFailure, type Result } from '../../model/result/result.ts';
import type { SbyStatus } from '../../model/result/sby.ts';
import { resultOf } from '../../session/properties/property.ts';
import type { Answer } from './decide.ts';
import { isBounded, type TaskProblem } from './problem.ts';
import { hitsOf, type TraceFiles } from './traces.ts';

/** A result with no trace. The steps are limited in the model, so there even a proof is about those steps alone. */
function withoutTrace(property: Property, { verdict, seconds }: Answer, settings: Settings): Result {
  const result = resultOf(property, verdict, seconds);
  const last = settings.depth - 1;
  if (!isBounded(settings) || (verdict.status === 'unknown' && verdict.depth < last)) return result;
  const hint = `nothing is claimed beyond step ${last}`;
  return { ...result, status: property.kind === 'cover' ? 'unreachable' : 'unknown', depth: last, hint };
}

export async function resultsOf(
  { design, watched }: TaskProblem,
  answers: readonly Answer[],
  settings: Settings,
  files: TraceFiles,
): Promise<Result[]> {
  const { properties } = design;

  const shown = new Map<Property, Result>();
  const found = answers
    .flatMap(({ verdict, seconds }, index) =>
      verdict.status === 'violated' ? [{ verdict, seconds, property: properties[index] }] : [],
    )
    .sort((a, b) => a.verdict.trace.length - b.verdict.trace.length);
  const wantsAll = settings.mode === 'cover' || settings.keepsGoing;
  for (const { verdict, seconds, property } of found) {
    if (shown.has(property)) continue;
    const { trace, shown: own } =
      wantsAll || shown.size === 0 ? await files.write(property, verdict.trace) : { trace: verdict.trace, shown: {} };
    shown.set(property, { ...resultOf(property, verdict, seconds), ...own });
    const others = [...properties, ...watched].filter((other) => !shown.has(other));
    for (const [other, depth] of hitsOf(design, trace, others))
      shown.set(other, {
        ...resultOf(other, verdict, seconds),
        depth,
        loop: undefined,
        trace: own.trace,
        explanation: files.explain(other, trace, depth),
      });
  }
  return [
    ...properties.map((property, index) => shown.get(property) ?? withoutTrace(property, answers[index], settings)),
    ...watched.flatMap((property) => shown.get(property) ?? []),
  ];
}

export function statusOf(results: readonly Result[], { mode, depth }: Settings, hasTimedOut: boolean): SbyStatus {
  if (results.some(({ status }) => isFailure(status))) return 'FAIL';
  const isOpen = (result: Result): boolean =>
    result.status === 'unknown' && !(mode === 'bmc' && result.depth === depth - 1);
  return !results.some(isOpen) ? 'PASS' : hasTimedOut ? 'TIMEOUT' : 'UNKNOWN';
}
