/** The two tests on a pair of runs: that an operation starts in both, and that it then makes them agree. */
import { formatCycle } from '../../frontends/itl/moment.ts';
import type { Operation } from '../../frontends/itl/spec.ts';
import type { Term } from '../../frontends/itl/term.ts';
import type { Lit } from '../../model/aig/aig.ts';
import { REPLAYED } from '../../model/problem/evidence.ts';
import type { Implication, Valuation } from '../../model/problem/query.ts';
import type { Outcome } from '../../session/check-list.ts';
import type { Agreement, Link, Start } from './chain.ts';
import { listed, quoted, Scene } from './gaps.ts';

export interface PairTest extends Implication {
  explain(goal: number, value: Valuation): Outcome;
}

/** Something that must come out the same in both runs. `subject` begins a sentence about it. */
interface Trigger {
  readonly lit: Lit;
  readonly start: Start;
  readonly terms: readonly Term[];
  readonly subject: string;
}

/**
 * If `operation` starts in one run, it starts in the other and keeps the same time. Its commitments are no premise: they
 * hold in a run only once it is known to start there.
 */
export function successorTest(link: Link, operation: Operation, starts: readonly Start[], after: string): PairTest {
  const name = quoted(operation.name);
  const triggers = starts.flatMap((start): Trigger[] => [
    ...operation.waits.map(({ name: time, moment }) => ({
      lit: link.sameTime(moment, start.anchor),
      start,
      terms: moment.cases.map(({ when }) => when),
      subject: `the time ${quoted(time)} of ${name}`,
    })),
    ...operation.assumptions.map((fact) => ({
      lit: link.meets([fact], start.anchor, 1),
      start,
      terms: [fact.term],
      subject: `whether ${name} starts`,
    })),
  ]);
  return {
    premises: starts.flatMap((start) => link.factsAt(operation.assumptions, start, 1)),
    goals: triggers.map(({ lit, start }) => link.builder.implies(start.when, lit)),
    explain(goal, value) {
      const { start, terms, subject } = triggers[goal];
      const scene = new Scene(link, value, start.anchor);
      const differing = terms.find((term) => scene.valueOf(term, 0) !== scene.valueOf(term, 1)) ?? terms[0];
      return {
        status: 'failed',
        evidence: REPLAYED,
        message: `after ${after}, ${subject} depends on ${listed(scene.causesOf(differing))}, which two runs need not agree on`,
        hint: "name an input with 'given'; give anything else a value in the operation before, and name it there with 'determine at'",
        ...link.show(value, 2, start.anchor),
      };
    },
  };
}

/** If both runs go through `operation`, they agree on all that it answers for. */
export function determinationTest(link: Link, operation: Operation, starts: readonly Start[], after: string): PairTest {
  const agreements = starts.flatMap((start) =>
    link.agreementsOf(operation, start, true).map((each) => ({ ...each, start })),
  );
  // The earliest difference is the likeliest cause of the others, and a guard is the cause of what it guards.
  const isGuarded = ({ determination }: Agreement): number => Number(determination.guard.value === undefined);
  agreements.sort((a, b) => a.cycle - b.cycle || isGuarded(a) - isGuarded(b));
  return {
    premises: starts.flatMap((start) => link.taken(operation, start)),
    goals: agreements.map(({ lit }) => lit),
    explain(goal, value) {
      const open = agreements[goal];
      const { anchor } = open.start;
      return {
        status: 'failed',
        evidence: REPLAYED,
        message: `${quoted(operation.name)} leaves ${quoted(open.determination.name)} open at ${formatCycle(open.cycle)}`,
        details: [`after ${after}, ${new Scene(link, value, anchor).contrast(open)}`],
        ...link.show(value, 2, anchor, anchor + open.cycle),
      };
    },
  };
}
