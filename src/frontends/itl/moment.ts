/** Points in time. One that waits for something is in one of a few cycles, each with the condition that selects it. */
import type { Term } from './term.ts';
import type { Terms } from './terms.ts';

export interface Case {
  readonly cycle: number;
  readonly when: Term;
}

/** On every run exactly one case holds. They are in the order of their cycles. */
export interface Moment {
  readonly cases: readonly Case[];
}

export const fixedAt = (terms: Terms, cycle: number): Moment => ({ cases: [{ cycle, when: terms.true }] });

export const earliestOf = ({ cases }: Moment): number => cases[0].cycle;
export const latestOf = ({ cases }: Moment): number => cases[cases.length - 1].cycle;

export const later = ({ cases }: Moment, cycles: number): Moment => ({
  cases: cases.map(({ cycle, when }) => ({ cycle: cycle + cycles, when })),
});

/** Whether `moment` is in `cycle` or before it. */
export function reachedBy(terms: Terms, moment: Moment, cycle: number): Term {
  if (cycle >= latestOf(moment)) return terms.true;
  return terms.any(moment.cases.filter((each) => each.cycle <= cycle).map(({ when }) => when));
}

/** The cycles that may lie from `from` to `to`, and when each does. */
export function between(terms: Terms, from: Moment, to: Moment): Case[] {
  const cases: Case[] = [];
  for (let cycle = earliestOf(from); cycle <= latestOf(to); cycle++) {
    const when = terms.all([reachedBy(terms, from, cycle), terms.not(reachedBy(terms, to, cycle - 1))]);
    if (when !== terms.false) cases.push({ cycle, when });
  }
  return cases;
}

/** The first cycle, from `least` to `most` after `base`, in which `awaited` is true, and otherwise the last. */
export function awaiting(
  terms: Terms,
  base: Moment,
  least: number,
  most: number,
  awaited: (cycle: number) => Term,
): Moment {
  const ways = new Map<number, Term[]>();
  for (const { cycle: start, when } of base.cases) {
    let waiting = when;
    for (let cycle = start + least; cycle <= start + most; cycle++) {
      const stops = cycle === start + most ? terms.true : awaited(cycle);
      ways.set(cycle, [...(ways.get(cycle) ?? []), terms.all([waiting, stops])]);
      waiting = terms.all([waiting, terms.not(stops)]);
    }
  }
  const cases = [...ways].map(([cycle, whens]) => ({ cycle, when: terms.any(whens) }));
  return { cases: cases.filter(({ when }) => when !== terms.false).sort((a, b) => a.cycle - b.cycle) };
}

/** `t+3`. */
export const formatCycle = (cycle: number): string => (cycle === 0 ? 't' : cycle > 0 ? `t+${cycle}` : `t${cycle}`);
