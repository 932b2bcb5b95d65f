/** The reset, case-split, successor and determination tests of Bormann's method. None of them needs the design. */
import { formatCycle } from '../../frontends/itl/moment.ts';
import type { Block, Cluster, Graph, Operation } from '../../frontends/itl/spec.ts';
import { reachOf, type Term } from '../../frontends/itl/term.ts';
import type { Terms } from '../../frontends/itl/terms.ts';
import { type Lit, not, notIf } from '../../model/aig.ts';
import { type Check, checkOf, type Outcome, UNKNOWN } from '../check-list.ts';
import type { Decider } from '../decider.ts';
import { type Agreement, AT_ONCE, earliestStarts, Link, type Start, type Subject } from './chain.ts';
import { type Atom, formatAtoms, formatUnmet, listed, quoted, Scene } from './gaps.ts';
import { extentOf, Runs } from './runs.ts';

const PASSED: Outcome = { status: 'proved', engine: 'sat' };
const FAILED: Outcome = { status: 'failed', engine: 'sat' };
/** Each atom of a gap costs a question to find out whether the sentence needs it. */
const MAX_ATOMS_TRIED = 40;

/** Something that must come out the same in both runs for an operation to start in both, and keep the same time. */
interface Trigger {
  readonly lit: Lit;
  readonly anchor: number;
  readonly terms: readonly Term[];
  /** `whether … starts`, or `the time … of …`. */
  readonly subject: string;
}

export class GraphTests {
  readonly #subject: Subject;
  readonly #name: string;
  readonly #decider: Decider;

  constructor(terms: Terms, block: Block, { name }: Cluster, graph: Graph, decider: Decider) {
    this.#subject = { terms, block, graph, earliest: earliestStarts(graph) };
    this.#name = name;
    this.#decider = decider;
  }

  get checks(): Check[] {
    const { reset, successors } = this.#subject.graph;
    const name = this.#name;
    const edges = [...successors].flatMap(([from, all]) =>
      all.map((to) => ({ from, to, edge: `${name}.${from.name} -> ${to.name}` })),
    );
    return [
      checkOf(`${name}.${reset.name} applies`, 'reset', reset.place, () => this.#resetApplies(reset)),
      checkOf(`${name}.${reset.name} determines`, 'reset', reset.place, () => this.#determination(undefined, reset)),
      ...[...successors].map(([from, all]) =>
        checkOf(`${name}.${from.name} -> *`, 'case-split', from.place, () => this.#caseSplit(from, all)),
      ),
      ...edges.map(({ from, to, edge }) => checkOf(edge, 'successor', to.place, () => this.#successor(from, to))),
      ...edges.map(({ from, to, edge }) =>
        checkOf(edge, 'determination', to.place, () => this.#determination(from, to)),
      ),
    ];
  }

  /** The inputs of the reset sequence are among the given ones, and what the reset waits for is determined. */
  async #resetApplies(reset: Operation): Promise<Outcome> {
    const sequence = await this.#decider.decide(() => {
      const runs = new Runs();
      const { first, last } = reachOf(reset.assumptions.map(({ term }) => term));
      for (const given of this.#subject.graph.givens) {
        for (let anchor = first; anchor + extentOf(given).first <= last; anchor++)
          runs.premises.push(runs.holds(given, anchor));
      }
      runs.premises.push(runs.meets(reset.assumptions, 0, 0));
      for (const fact of reset.assumptions) runs.goals.push(runs.meets([fact], 0, 1));
      return runs;
    });
    if (sequence.status === 'unknown') return UNKNOWN;
    if (sequence.status === 'violated') {
      const { query, value, goal } = sequence;
      const inputs = new Scene(query, value, 0).causesOf(reset.assumptions[goal].term);
      return {
        ...FAILED,
        message: `${quoted(reset.name)} reads ${listed(inputs)}, which no \`given\` names`,
        ...query.show(value, 2, 0),
      };
    }
    return this.#sameTrigger(
      reset,
      'after the reset sequence',
      () => {
        const link = new Link(this.#subject, reset, [], 2);
        return { link, starts: [AT_ONCE] };
      },
      { ...FAILED, message: `no run can begin with ${quoted(reset.name)} and then meet the constraints` },
    );
  }

  #successor(from: Operation, to: Operation): Promise<Outcome> {
    return this.#sameTrigger(
      to,
      `after ${quoted(from.name)}`,
      () => {
        const link = new Link(this.#subject, from, [to], 2);
        link.assumeHypothesis();
        return { link, starts: link.ends };
      },
      neverFollows(from, to),
    );
  }

  /** The commitments of `operation` are no premise here: they hold in a run only once it is known to start there. */
  async #sameTrigger(
    operation: Operation,
    when: string,
    setUp: () => { link: Link; starts: readonly Start[] },
    ifVacuous: Outcome,
  ): Promise<Outcome> {
    const triggers: Trigger[] = [];
    const answer = await this.#decider.decide(() => {
      const { link, starts } = setUp();
      for (const start of starts) {
        const { anchor } = start;
        const add = (lit: Lit, terms: readonly Term[], subject: string): void => {
          triggers.push({ lit, anchor, terms, subject });
          link.goals.push(link.builder.implies(start.when, lit));
        };
        link.assume(operation.assumptions, start, 1);
        for (const { name, moment } of operation.waits) {
          add(
            link.sameTime(moment, anchor),
            moment.cases.map((each) => each.when),
            `the time ${quoted(name)} of ${quoted(operation.name)}`,
          );
        }
        for (const fact of operation.assumptions)
          add(link.meets([fact], anchor, 1), [fact.term], `whether ${quoted(operation.name)} starts`);
      }
      return link;
    });
    if (answer.status !== 'violated')
      return answer.status === 'unknown' ? UNKNOWN : answer.isVacuous ? ifVacuous : PASSED;
    const { query, value, goal } = answer;
    const { anchor, terms, subject } = triggers[goal];
    const scene = new Scene(query, value, anchor);
    const differing = terms.find((term) => scene.valueOf(term, 0) !== scene.valueOf(term, 1)) ?? terms[0];
    return {
      ...FAILED,
      message: `${when}, ${subject} depends on ${listed(scene.causesOf(differing))}, which two runs need not agree on`,
      hint: "name an input with 'given'; give anything else a value in the operation before, and name it there with 'determine at'",
      ...query.show(value, 2, anchor),
    };
  }

  async #caseSplit(from: Operation, successors: readonly Operation[]): Promise<Outcome> {
    const setUp = (): Link => {
      const link = new Link(this.#subject, from, successors, 1);
      link.assume([...from.assumptions, ...from.commitments], AT_ONCE, 1);
      return link;
    };
    const isCovered = (link: Link, anchor: number): Lit =>
      link.builder.any(successors.map(({ assumptions }) => link.meets(assumptions, anchor, 0)));
    const answer = await this.#decider.decide(() => {
      const link = setUp();
      for (const { anchor, when } of link.ends) link.goals.push(link.builder.implies(when, isCovered(link, anchor)));
      return link;
    });
    if (answer.status === 'unknown') return UNKNOWN;
    if (answer.status === 'holds') {
      if (!answer.isVacuous) return PASSED;
      return {
        ...FAILED,
        message: `no run can go through ${quoted(from.name)}: it contradicts itself or the constraints`,
      };
    }
    const { query, value, goal } = answer;
    const { anchor } = query.ends[goal];
    const scene = new Scene(query, value, anchor);
    const unmet = successors.flatMap((each) =>
      [scene.firstFalse(each.assumptions) ?? []].flat().map((fact) => ({ each, fact })),
    );
    let atoms = [
      ...new Map(unmet.flatMap(({ fact }) => scene.reasonsFor(fact.term)).map((atom) => [atom.term, atom])).values(),
    ];
    for (const atom of atoms.slice(-MAX_ATOMS_TRIED).reverse()) {
      const others = atoms.filter((each) => each !== atom);
      const { status } = await this.#decider.decide(() => {
        const link = setUp();
        const holds = ({ term, isTrue }: Atom): Lit => notIf(link.copies[0].bit(term, anchor), !isTrue);
        link.premises.push(link.ends[goal].when, ...others.map(holds));
        link.goals.push(not(isCovered(link, anchor)));
        return link;
      });
      if (status === 'holds') atoms = others;
    }
    const gap = atoms.length > 0 ? `covers ${formatAtoms(this.#subject.terms, atoms)}` : 'can start';
    return {
      ...FAILED,
      message: `after ${quoted(from.name)}, no operation ${gap}`,
      details:
        unmet.length > 0 ? unmet.map(({ each, fact }) => formatUnmet(each, fact)) : ['the graph gives it no successor'],
      ...query.show(value, 1, anchor),
    };
  }

  /** With no operation before it, `to` is the reset property. */
  async #determination(from: Operation | undefined, to: Operation): Promise<Outcome> {
    const agreements: (Agreement & { readonly start: number })[] = [];
    const answer = await this.#decider.decide(() => {
      const link = new Link(this.#subject, from ?? to, from ? [to] : [], 2);
      if (from) link.assumeHypothesis();
      for (const start of from ? link.ends : [AT_ONCE]) {
        link.assumeTaken(to, start);
        for (const each of link.agreementsOf(to, start, true)) agreements.push({ ...each, start: start.anchor });
      }
      // The earliest difference is the likeliest cause of the others, and a guard is the cause of what it guards.
      const isGuarded = ({ determination }: Agreement): number => Number(determination.guard.value === undefined);
      agreements.sort((a, b) => a.cycle - b.cycle || isGuarded(a) - isGuarded(b));
      for (const { lit } of agreements) link.goals.push(lit);
      return link;
    });
    if (answer.status === 'unknown') return UNKNOWN;
    if (answer.status === 'holds')
      return !answer.isVacuous ? PASSED : from ? neverFollows(from, to) : { ...PASSED, vacuous: true };
    const { query, value, goal } = answer;
    const open = agreements[goal];
    const contrast = new Scene(query, value, open.start).contrast(open);
    return {
      ...FAILED,
      message: `${quoted(to.name)} leaves ${quoted(open.determination.name)} open at ${formatCycle(open.cycle)}`,
      details: [from ? `after ${quoted(from.name)}, ${contrast}` : contrast],
      ...query.show(value, 2, open.start),
    };
  }
}

const neverFollows = (from: Operation, to: Operation): Outcome => ({
  ...PASSED,
  vacuous: true,
  hint: `${quoted(to.name)} can never follow ${quoted(from.name)}`,
});
