/** Whether the user's assumptions leave any endless run, and if not, which of them are to blame. */
import { TRUE } from '../model/aig.ts';
import { ConeCopy } from '../model/cone.ts';
import type { Assumption, Design } from '../model/design.ts';
import { formatPlace } from '../model/errors.ts';
import type { Verdict } from '../model/obligation.ts';
import type { Result } from '../model/result.ts';
import type { Grace } from './grace.ts';
import { Questions, type Submitter } from './questions.ts';

export type Consistency = { readonly status: 'consistent' | 'undecided' } | Conflict;

export interface Conflict {
  readonly status: 'contradictory';
  readonly assumptions: readonly Assumption[];
  /** False if there was no time to show that every one of them is needed. */
  readonly minimal: boolean;
  readonly engine: string;
}

export async function checkAssumptions(
  design: Design,
  prover: Submitter,
  grace: Grace,
  signal: AbortSignal,
): Promise<Consistency> {
  const builtIn = design.assumptions.filter(({ place }) => !place);
  let suspects = design.assumptions.filter(({ place }) => place);
  if (suspects.length === 0) return { status: 'consistent' };

  /** `holds` means that no endless run meets them. Only their own cone takes part, which keeps the lasso short. */
  const findRun = async (chosen: readonly Assumption[], background: boolean): Promise<Verdict> => {
    if (grace.isOver || signal.aborted) return { status: 'unknown', depth: -1 };
    const always = [...builtIn, ...chosen].map((assumption) => assumption.always);
    const fairness = [TRUE, ...[...builtIn, ...chosen].flatMap((assumption) => assumption.fairness)];
    const cone = new ConeCopy(design.aig, [...always, ...fairness]);
    const { aig, constraints, bads: justice } = cone.finish(always.map(cone.copyOf), fairness.map(cone.copyOf)).system;
    const questions = new Questions();
    const question = questions.ask({ kind: 'liveness', justice, background });
    const [verdict] = await Promise.all([grace.answer(question), questions.submit(prover, aig, constraints)]);
    return verdict;
  };

  const verdict = await findRun(suspects, true);
  if (verdict.status !== 'holds') return { status: verdict.status === 'violated' ? 'consistent' : 'undecided' };

  // Drop halves, then quarters and so on: a small conflict among many assumptions takes few questions.
  let minimal = true;
  for (let size = suspects.length; size > 1;) {
    size = Math.ceil(size / 2);
    for (let start = 0; start < suspects.length;) {
      const rest = suspects.toSpliced(start, size);
      const status = rest.length === 0 ? 'violated' : (await findRun(rest, false)).status;
      if (status === 'holds') suspects = rest;
      else start += size;
      if (status === 'unknown' && size === 1) minimal = false;
    }
  }
  return { status: 'contradictory', assumptions: suspects, minimal, engine: verdict.engine };
}

export function resultOfConflict({ assumptions, minimal, engine }: Conflict, seconds: number): Result {
  const conflict = assumptions.map(({ name, place }) => ({ name, source: place && formatPlace(place) }));
  return {
    name: conflict.map(({ name }) => name).join(', '),
    kind: 'assume',
    source: conflict[0].source,
    status: 'failed',
    vacuous: false,
    engine,
    seconds,
    checked: true,
    conflict,
    hint: minimal
      ? 'every proof is vacuous until one of these is weakened or removed'
      : 'every proof is vacuous; it was not decided whether all of these are needed for the conflict',
  };
}
