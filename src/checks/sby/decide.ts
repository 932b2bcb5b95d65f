/** Puts a task's questions to the engines. */
import type { Settings } from '../../formats/sby/settings.ts';
import { TRUE } from '../../model/aig/aig.ts';
import { formatPlace, InputError } from '../../model/errors.ts';
import type { Verdict } from '../../model/problem/obligation.ts';
import { GracePeriod } from '../../session/grace-period.ts';
import { checkAssumptions } from '../../session/properties/assumptions.ts';
import { askProperty } from '../../session/properties/property.ts';
import { Questions } from '../../session/questions.ts';
import type { Session } from '../../session/session.ts';
import { conflictOf, isRuledOut } from './conflict.ts';
import type { TaskProblem } from './problem.ts';

export interface Answer {
  readonly verdict: Verdict;
  readonly seconds: number;
}

/** One answer a property. The first failing assertion ends the search, unless the task keeps going. */
export async function decide(problem: TaskProblem, settings: Settings, session: Session): Promise<Answer[]> {
  const { design, lastStep } = problem;
  const { prover, clock, emit, warn } = session;
  const { mode, depth } = settings;
  const constraints = design.assumptions.map(({ always }) => always).filter((lit) => lit !== TRUE);
  const fairness = design.assumptions.flatMap((assumption) => assumption.fairness);
  const questions = new Questions();
  const answers = design.properties.map(async (property, index): Promise<Answer> => {
    const verdict = await askProperty(questions, property, fairness, (depth) => emit({ type: 'bound', index, depth }));
    if (verdict.status === 'violated' && mode !== 'cover' && !settings.keepsGoing) questions.withdrawAll();
    return { verdict, seconds: clock.seconds };
  });
  const asksForRun = (mode === 'bmc' || mode === 'prove') && constraints.length > 0;
  const run = asksForRun ? questions.ask({ kind: 'safety', bad: lastStep, background: true }) : undefined;
  const grace = new GracePeriod();
  const [, found, ran, consistency] = await Promise.all([
    questions.submit(prover, design.aig, constraints),
    Promise.all(answers).finally(() => grace.start(clock.seconds)),
    run && grace.answer(run),
    mode === 'live' ? checkAssumptions(design, prover, grace, clock.signal) : undefined,
  ]);
  if (clock.stopped || found.some(({ verdict }) => verdict.status === 'violated')) return found;

  if (consistency?.status === 'contradictory') {
    const names = consistency.assumptions.map(({ name, place }) => (place ? formatPlace(place) : name));
    throw new InputError(
      `no endless run meets the assumptions and assertions at ${names.join(', ')}, so a proof would be empty`,
    );
  }
  if (isRuledOut(ran, depth)) {
    const message = `the assumptions are unsatisfiable: no run of ${depth} step${depth > 1 ? 's' : ''} meets them`;
    if (settings.needsRun) {
      const conflict = await conflictOf(problem, depth, session, grace);
      const names = conflict.map(({ name, place }) => (place ? `${name} at ${formatPlace(place)}` : name));
      throw new InputError(message, {
        hint: `weaken or remove ${names.length > 1 ? 'one of ' : ''}${names.join(', ')}`,
      });
    }
    warn(`${message}, so a pass may be empty`);
  } else if (ran?.status === 'unknown' || consistency?.status === 'undecided') {
    warn('it was not decided whether a run can meet the assumptions; if none can, a pass is empty');
  }
  return found;
}
