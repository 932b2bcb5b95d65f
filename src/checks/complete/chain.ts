/**
 * One link of the induction that shows a set complete. Its hypothesis is that two runs have gone through the same
 * operations at the same times, and agree on all that is required up to the windows of the last.
 */
import { between, earliestOf, fixedAt, later, latestOf, type Moment, reachedBy } from '../../frontends/itl/moment.ts';
import {
  type Block,
  type Determination,
  endOf,
  type Fact,
  type Graph,
  type Operation,
  type Requirement,
} from '../../frontends/itl/spec.ts';
import { reachOf } from '../../frontends/itl/term.ts';
import type { Terms } from '../../frontends/itl/terms.ts';
import { type Lit, not, TRUE } from '../../model/aig/aig.ts';
import { type Condition, extentOf, Runs } from './runs.ts';

/** A cluster, as its tests see it. */
export interface Subject {
  readonly terms: Terms;
  readonly block: Block;
  readonly graph: Graph;
  /** The first cycle in which each operation can start. A reset property starts before cycle 0. */
  readonly earliest: ReadonlyMap<Operation, number>;
}

export function earliestStarts({ reset, successors }: Graph): Map<Operation, number> {
  const earliest = new Map([[reset, -(reset.resetEnd ?? 0)]]);
  for (const pending = [reset]; pending.length > 0;) {
    const [operation] = pending.splice(0, 1);
    const start = (earliest.get(operation) ?? 0) + earliestOf(endOf(operation));
    for (const successor of successors.get(operation) ?? []) {
      if (start >= (earliest.get(successor) ?? Infinity)) continue;
      earliest.set(successor, start);
      pending.push(successor);
    }
  }
  return earliest;
}

/** Where an operation may start: in cycle `anchor`, on the runs where `when` is true. */
export interface Start {
  readonly anchor: number;
  readonly when: Lit;
}

export const AT_ONCE: Start = { anchor: 0, when: TRUE };

/** Something that the runs must agree on. `cycle` counts from the start of the operation that answers for it. */
export interface Agreement {
  readonly lit: Lit;
  readonly determination: Determination;
  readonly cycle: number;
  /** The cycle of the runs in which `determination` is read. */
  readonly anchor: number;
}

/** Two runs, on which `operation` starts in cycle 0. */
export class Link extends Runs {
  readonly #subject: Subject;
  readonly #operation: Operation;

  /** The constraints, assertions and given inputs are premises in all the cycles that it and its `successors` read. */
  constructor(subject: Subject, operation: Operation, successors: readonly Operation[], count: 1 | 2) {
    super();
    this.#subject = subject;
    this.#operation = operation;
    const { graph, block, earliest } = subject;
    const { resetEnd } = operation;
    const own = this.#reachOf(operation);
    const others = successors.map((each) => this.#reachOf(each));
    const first = Math.min(own.first, ...others.map((each) => each.first + earliestOf(endOf(operation))));
    const last = Math.max(own.last, ...others.map((each) => each.last + latestOf(endOf(operation))));
    const { constraints, assertions } = graph.dependencies;
    const conditions: Condition[] = [
      ...[...constraints, ...assertions].flatMap(({ rules }) => rules),
      ...(count === 2 ? graph.givens : []),
    ];
    for (const condition of conditions) {
      // Only cycles that are known to lie after the reset: a constraint that forbids a reset would contradict one.
      const from = Math.max(first, condition.since - (earliest.get(operation) ?? 0));
      const extent = extentOf(condition);
      for (let anchor = from; anchor + extent.first <= last; anchor++) {
        this.premises.push(
          count === 1 && 'term' in condition ? this.meets([condition], anchor, 0) : this.holds(condition, anchor),
        );
      }
    }
    if (resetEnd !== undefined) this.assume(this.factsAt(block.reset, { anchor: resetEnd, when: TRUE }, count));
  }

  /** Where the successors start. */
  get ends(): Start[] {
    return endOf(this.#operation).cases.map(({ cycle, when }) => ({ anchor: cycle, when: this.copies[0].bit(when) }));
  }

  assume(lits: readonly Lit[]): void {
    for (const lit of lits) this.premises.push(lit);
  }

  /** That `facts` hold in the first `count` runs. */
  factsAt(facts: readonly Fact[], { anchor, when }: Start, count: number): Lit[] {
    return this.copies
      .slice(0, count)
      .flatMap((copy) => facts.map(({ term }) => this.builder.implies(when, copy.bit(term, anchor))));
  }

  /** That both runs go through `operation`, with the same timing. */
  taken(operation: Operation, start: Start): Lit[] {
    return [
      ...this.factsAt([...operation.assumptions, ...operation.commitments], start, 2),
      ...operation.waits.map(({ moment }) => this.builder.implies(start.when, this.sameTime(moment, start.anchor))),
    ];
  }

  /** The hypothesis, for the operation that starts in cycle 0. */
  assumeHypothesis(): void {
    this.assume(this.taken(this.#operation, AT_ONCE));
    this.assume(this.agreementsOf(this.#operation, AT_ONCE, false).map(({ lit }) => lit));
  }

  sameTime({ cases }: Moment, anchor: number): Lit {
    const [a, b] = this.copies;
    return this.builder.all(cases.map(({ when }) => this.builder.same(a.bit(when, anchor), b.bit(when, anchor))));
  }

  /** What `operation` answers for. With `closesGaps`, also the cycles between the windows before it and its own. */
  agreementsOf(operation: Operation, { anchor, when }: Start, closesGaps: boolean): Agreement[] {
    const { terms, graph } = this.#subject;
    const { builder } = this;
    const [run] = this.copies;
    const agreements: Agreement[] = [];
    const add = (determination: Determination, cycle: number, at: number, isDue: Lit): void => {
      const lit = builder.implies(builder.and(when, isDue), this.holds(determination, at));
      agreements.push({ lit, determination, cycle, anchor: at });
    };
    for (const requirement of graph.requirements) {
      const [from, to] = this.#windowOf(operation, requirement);
      for (const each of between(terms, from, to))
        add(requirement, each.cycle, anchor + each.cycle, run.bit(each.when, anchor));
      if (!closesGaps) continue;
      const { resetEnd } = operation;
      const covered =
        resetEnd === undefined ? this.#windowOf(this.#operation, requirement)[1] : fixedAt(terms, resetEnd - 1);
      for (let at = earliestOf(covered) + 1; at < anchor + latestOf(from); at++) {
        const isGap = builder.and(
          run.bit(reachedBy(terms, covered, at - 1)),
          not(run.bit(reachedBy(terms, from, at - anchor), anchor)),
        );
        add(requirement, at - anchor, at, isGap);
      }
    }
    for (const local of operation.locals) add(local.determination, local.cycle, anchor, run.bit(local.when, anchor));
    return agreements;
  }

  #windowOf(operation: Operation, requirement: Requirement): readonly [Moment, Moment] {
    const { offset } = requirement;
    return (
      operation.windows.get(requirement) ?? [
        fixedAt(this.#subject.terms, operation.resetEnd ?? 1 + offset),
        later(endOf(operation), offset),
      ]
    );
  }

  #reachOf(operation: Operation): { first: number; last: number } {
    const { assumptions, commitments, waits, locals } = operation;
    const reach = reachOf([
      ...[...assumptions, ...commitments].map(({ term }) => term),
      ...waits.flatMap(({ moment }) => moment.cases.map(({ when }) => when)),
      ...locals.flatMap(({ determination }) => [determination.guard, determination.value]),
    ]);
    for (const requirement of this.#subject.graph.requirements) {
      const [from, to] = this.#windowOf(operation, requirement);
      const { first, last } = extentOf(requirement);
      reach.first = Math.min(reach.first, earliestOf(from) + first);
      reach.last = Math.max(reach.last, Math.max(latestOf(from), latestOf(to)) + last);
    }
    return reach;
  }
}
