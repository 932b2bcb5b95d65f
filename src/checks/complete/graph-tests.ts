/** The reset, case-split, successor and determination tests of Bormann's method. None of them needs the design. */
import { type Block, type Cluster, endOf, type Graph, type Operation } from '../../frontends/itl/spec.ts';
import { reachOf } from '../../frontends/itl/term.ts';
import type { Terms } from '../../frontends/itl/terms.ts';
import { TRUE } from '../../model/aig/aig.ts';
import { allOf, type Evidence } from '../../model/problem/evidence.ts';
import { type Check, checkOf, type Outcome, passed, UNKNOWN } from '../../session/check-list.ts';
import type { Decider } from '../../session/decider.ts';
import { caseSplit } from './case-split.ts';
import { AT_ONCE, earliestStarts, Link, type Subject } from './chain.ts';
import { listed, quoted, Scene } from './gaps.ts';
import { determinationTest, type PairTest, successorTest } from './pair-tests.ts';
import { extentOf, Runs } from './runs.ts';

/** The outcome of a test whose premises cannot be met, from the evidence for that. */
type IfVacuous = (evidence: Evidence) => Outcome;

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
    const subject = this.#subject;
    const { reset, successors } = subject.graph;
    const name = this.#name;
    const base = once(() => this.#base(reset));
    const edges = [...successors].flatMap(([from, all]) => {
      const step = once(() => this.#step(from, all));
      return all.map((to, index) => {
        const check = (kind: 'successor' | 'determination', at: number): Check =>
          checkOf(`${name}.${from.name} -> ${to.name}`, kind, to.place, async () => (await step())[at]);
        return { successor: check('successor', 2 * index), determination: check('determination', 2 * index + 1) };
      });
    });
    return [
      checkOf(
        `${name}.${reset.name} applies`,
        'reset',
        reset.place,
        async () => (await this.#ungivenReset(reset)) ?? (await base())[0],
      ),
      checkOf(`${name}.${reset.name} determines`, 'reset', reset.place, async () => (await base())[1]),
      ...[...successors.keys()].map((from) =>
        checkOf(`${name}.${from.name} -> *`, 'case-split', from.place, () => caseSplit(subject, from, this.#decider)),
      ),
      ...edges.map(({ successor }) => successor),
      ...edges.map(({ determination }) => determination),
    ];
  }

  /** The base of the induction. Both runs begin with the reset sequence. */
  #base(reset: Operation): Promise<Outcome[]> {
    const message = `no run can go through ${quoted(reset.name)}: it contradicts itself or the constraints`;
    const impossible: IfVacuous = (evidence) => ({ status: 'failed', evidence, message });
    return this.#run([impossible, impossible], () => {
      const link = new Link(this.#subject, reset, [], 2);
      return {
        link,
        cases: [successorTest, determinationTest].map((test) => test(link, reset, [AT_ONCE], 'the reset sequence')),
      };
    });
  }

  /**
   * Both tests of each edge that leaves `from`. They share the hypothesis, which is most of the formula. Each cycle in
   * which `from` may end is asked apart: what the runs agree on there is then a plain equality, which the engine merges.
   */
  async #step(from: Operation, successors: readonly Operation[]): Promise<Outcome[]> {
    const idle = successors.flatMap((to) => {
      const hint = `${quoted(to.name)} can never follow ${quoted(from.name)}`;
      const outcome: IfVacuous = (evidence) => ({ ...passed({ evidence }), vacuous: true, hint });
      return [outcome, outcome];
    });
    const byEnd = await Promise.all(
      endOf(from).cases.map((_, index) =>
        this.#run(idle, () => {
          const link = new Link(this.#subject, from, successors, 2);
          const { anchor, when } = link.ends[index];
          link.assumeHypothesis();
          link.assume([when]);
          const cases = successors.flatMap((to) =>
            [successorTest, determinationTest].map((test) =>
              test(link, to, [{ anchor, when: TRUE }], quoted(from.name)),
            ),
          );
          return { link, cases };
        }),
      ),
    );
    return idle.map((_, index) => {
      const outcomes = byEnd.map((each) => each[index]);
      const worst = ['failed', 'unknown'].flatMap((kind) => outcomes.filter(({ status }) => status === kind)).at(0);
      const evidence = allOf(outcomes.flatMap((each) => each.evidence ?? []));
      return worst ?? (outcomes.every(({ vacuous }) => vacuous) ? idle[index](evidence) : passed({ evidence }));
    });
  }

  async #run(ifVacuous: readonly IfVacuous[], build: () => { link: Link; cases: PairTest[] }): Promise<Outcome[]> {
    const decided = await this.#decider.decideAll(() => {
      const { link, cases } = build();
      return { builder: link.builder, premises: link.premises, cases };
    });
    return ifVacuous.map((vacuous, index) => {
      const answer = decided?.answers[index];
      if (!decided || !answer || answer.status === 'unknown') return UNKNOWN;
      if (answer.status === 'holds') return answer.isVacuous ? vacuous(answer.evidence) : passed(answer);
      return decided.batch.cases[index].explain(answer.goal, answer.value);
    });
  }

  /** If the inputs of the reset sequence were not given, one run could be reset and the other not. */
  async #ungivenReset({ name, assumptions }: Operation): Promise<Outcome | undefined> {
    const answer = await this.#decider.decide(() => {
      const runs = new Runs();
      const { first, last } = reachOf(assumptions.map(({ term }) => term));
      for (const given of this.#subject.graph.givens) {
        for (let anchor = first; anchor + extentOf(given).first <= last; anchor++)
          runs.premises.push(runs.holds(given, anchor));
      }
      runs.premises.push(runs.meets(assumptions, 0, 0));
      for (const fact of assumptions) runs.goals.push(runs.meets([fact], 0, 1));
      return runs;
    });
    if (answer.status !== 'violated') return answer.status === 'holds' ? undefined : UNKNOWN;
    const { query, value, goal } = answer;
    const inputs = listed(new Scene(query, value, 0).causesOf(assumptions[goal].term));
    return {
      status: 'failed',
      evidence: answer.evidence,
      message: `${quoted(name)} reads ${inputs}, which no \`given\` names`,
      ...query.show(value, 2, 0),
    };
  }
}

function once<Value>(make: () => Promise<Value>): () => Promise<Value> {
  let made: Promise<Value> | undefined;
  return () => (made ??= make());
}
