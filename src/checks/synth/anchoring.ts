/**
 * Proves an operation on generated RTL by way of the control's states.
 *
 * The generator says in which states each operation starts. That is not trusted, but proved by induction: from such a state,
 * an operation keeps its commitments and ends in such a state of each successor. If its assumptions can hold in no other
 * state, it holds everywhere. Otherwise it is proved as on any RTL.
 */
import type { Generated } from '../../analyses/operation-synthesis/generate.ts';
import { latestOf } from '../../frontends/itl/moment.ts';
import { blocksOf, endOf, type Fact, type Operation, type Spec } from '../../frontends/itl/spec.ts';
import type { Term } from '../../frontends/itl/term.ts';
import { allOf } from '../../model/problem/evidence.ts';
import type { Outcome } from '../../session/check-list.ts';
import { LONG_INTERVAL } from '../operations/interval.ts';
import type { Strategy } from '../operations/model-checks.ts';

const HINT =
  'it holds wherever the graph starts it, but its assumptions can also be met elsewhere; name an important state in them, or say --anchored';

function worstOf(outcomes: readonly Outcome[]): Outcome {
  const worst = ['failed', 'unknown'].flatMap((wanted) => outcomes.filter(({ status }) => status === wanted)).at(0);
  if (worst) return worst;
  const { engine, vacuous, hint } = outcomes.find((each) => !each.vacuous) ?? outcomes[0];
  return {
    status: 'proved',
    engine,
    evidence: allOf(outcomes.flatMap(({ evidence }) => evidence ?? [])),
    ...(vacuous && { vacuous, hint }),
  };
}

/** With `isEnough`, an operation need only hold where the graph starts it. */
export function anchoring({ terms, top }: Spec, { anchors }: Generated, isEnough: boolean): Strategy {
  const graphs = blocksOf(top).flatMap(({ clusters }) => clusters.flatMap(({ graph }) => graph ?? []));
  const anchorOf = (operation: Operation): Term => terms.any(anchors.get(operation) ?? []);
  return async (operation, prove) => {
    const { name, place, assumptions, commitments, resetEnd } = operation;
    const successors = graphs.find((graph) => graph.successors.has(operation))?.successors.get(operation);
    if (!successors?.some((each) => anchors.has(each))) return prove(operation);
    const fact = (term: Term, text: string, cycle: number): Fact => ({ term, text, cycle, place });
    const handsOver = endOf(operation).cases.flatMap(({ cycle, when }) =>
      successors.map((next) =>
        fact(terms.implies(when, terms.shifted(anchorOf(next), cycle)), `the control starts ${next.name}`, cycle),
      ),
    );
    // From one known state, a long operation's counter is a constant in every cycle.
    const isLong = latestOf(endOf(operation)) > LONG_INTERVAL;
    const starts =
      resetEnd !== undefined
        ? [terms.true]
        : isLong
          ? (anchors.get(operation) ?? [terms.false])
          : [anchorOf(operation)];
    const from = (start: Term): Promise<Outcome> =>
      prove({
        ...operation,
        assumptions: [fact(start, `the control starts ${name}`, 0), ...assumptions],
        commitments: [...commitments, ...handsOver],
      });
    const anchored = worstOf(await Promise.all(starts.map(from)));
    if (isEnough || resetEnd !== undefined) return anchored;

    const anchor = anchorOf(operation);
    const early = assumptions.filter(({ term }) => term.last <= Math.max(0, anchor.last));
    const starting = { ...operation, assumptions: early, commitments: [fact(anchor, `the control starts ${name}`, 0)] };
    const only = anchored.status === 'proved' ? await prove(starting) : undefined;
    if (anchored.status === 'proved' && only?.status === 'proved')
      return { ...anchored, evidence: allOf([anchored.evidence, only.evidence]) };
    const plain = await prove(operation);
    return plain.status === 'failed' && anchored.status === 'proved' ? { ...plain, hint: HINT } : plain;
  };
}
