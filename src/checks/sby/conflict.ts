/** Finds which assumptions end every run before a task's last step. */
import { TRUE } from '../../model/aig/aig.ts';
import type { Assumption } from '../../model/aig/design.ts';
import type { Verdict } from '../../model/problem/obligation.ts';
import type { GracePeriod } from '../../session/grace-period.ts';
import { Questions } from '../../session/questions.ts';
import type { Session } from '../../session/session.ts';
import type { TaskProblem } from './problem.ts';

/** Whether the answer to the question for a run of `depth` steps is that there is none. */
export const isRuledOut = (verdict: Verdict | undefined, depth: number): boolean =>
  verdict?.status === 'holds' || (verdict?.status === 'unknown' && verdict.depth >= depth - 1);

/** It drops halves, then quarters and so on. If time runs out, some of those that it gives may be innocent. */
export async function conflictOf(
  { design, lastStep }: TaskProblem,
  depth: number,
  { prover, clock }: Session,
  grace: GracePeriod,
): Promise<Assumption[]> {
  const conflicts = async (chosen: readonly Assumption[]): Promise<boolean> => {
    if (chosen.length === 0 || grace.isOver || clock.stopped) return false;
    const questions = new Questions();
    const question = questions.ask({ kind: 'safety', bad: lastStep });
    const constraints = chosen.map(({ always }) => always);
    const [verdict] = await Promise.all([grace.answer(question), questions.submit(prover, design.aig, constraints)]);
    return isRuledOut(verdict, depth);
  };
  let suspects = design.assumptions.filter(({ always }) => always !== TRUE);
  for (let size = suspects.length; size > 1;) {
    size = Math.ceil(size / 2);
    for (let start = 0; start < suspects.length;) {
      const rest = suspects.toSpliced(start, size);
      if (await conflicts(rest)) suspects = rest;
      else start += size;
    }
  }
  return suspects;
}
