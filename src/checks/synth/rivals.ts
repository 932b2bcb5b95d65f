/** Operations that can follow the same one: exactly one must apply, and until that is known they must drive the same. */
import type { Assignment } from '../../analyses/operation-synthesis/assignments.ts';
import { contradict, type Plan, type Variant } from '../../analyses/operation-synthesis/plan.ts';
import { formatCycle } from '../../frontends/itl/moment.ts';
import type { Block, Cluster, Operation } from '../../frontends/itl/spec.ts';
import type { Term } from '../../frontends/itl/term.ts';
import { type Lit, not } from '../../model/aig/aig.ts';
import { type Check, checkOf, type Outcome, passed, UNKNOWN } from '../../session/check-list.ts';
import type { Decider } from '../../session/decider.ts';
import { AT_ONCE, earliestStarts, Link, type Subject } from '../complete/chain.ts';
import { quoted } from '../complete/gaps.ts';

/** Something that must hold where the successors start. */
interface Goal {
  readonly term: Term;
  readonly failure: Partial<Outcome> & { readonly cycle?: number };
}

const pairsOf = <Item>(items: readonly Item[]): [Item, Item][] =>
  items.flatMap((a, index) => items.slice(index + 1).map((b): [Item, Item] => [a, b]));

export class Rivals {
  readonly #plan: Plan;
  readonly #subject: Subject;
  readonly #name: string;
  readonly #decider: Decider;

  constructor(plan: Plan, block: Block, { name }: Cluster, decider: Decider) {
    const { terms, graph } = plan;
    this.#plan = plan;
    this.#subject = { terms, block, graph, earliest: earliestStarts(graph) };
    this.#name = name;
    this.#decider = decider;
  }

  get checks(): Check[] {
    return [...this.#plan.graph.successors].flatMap(([from, successors]) => {
      const name = `${this.#name}.${from.name} -> *`;
      const pairs = this.#pairsAmong(successors);
      return [
        checkOf(name, 'ambiguity', from.place, () => this.#ask(from, this.#exclusions(from, successors))),
        checkOf(name, 'realisability', from.place, () =>
          this.#ask(
            from,
            pairs.flatMap(([a, b]) => this.#agreements(a, b)),
          ),
        ),
      ];
    });
  }

  /** An operation that is certain while a rival's own assumptions have not yet failed. Only the deterministic control ends that rival. */
  async earlyWinner(): Promise<readonly [winner: Operation, loser: Operation] | undefined> {
    const { terms, graph } = this.#plan;
    for (const [from, successors] of graph.successors) {
      for (const pair of this.#pairsAmong(successors)) {
        const [winner, loser] = pair.toSorted((a, b) => a.final - b.final);
        if (winner.final === loser.final || this.#partingOf(winner, loser) <= winner.final) continue;
        const conditions = pair.flatMap(({ positions }) =>
          positions.slice(0, winner.final + 1).flatMap((each) => each.conditions),
        );
        const { status } = await this.#ask(from, [{ term: terms.not(terms.all(conditions)), failure: {} }]);
        if (status !== 'proved') return [winner.operation, loser.operation];
      }
    }
    return undefined;
  }

  #pairsAmong(operations: readonly Operation[]): [Variant, Variant][] {
    return pairsOf(this.#plan.variants.filter(({ operation }) => operations.includes(operation)));
  }

  #exclusions(from: Operation, successors: readonly Operation[]): Goal[] {
    const { terms } = this.#plan;
    return pairsOf(successors).map(([a, b]) => ({
      term: terms.not(terms.all([...a.assumptions, ...b.assumptions].map(({ term }) => term))),
      failure: {
        message: `after ${quoted(from.name)}, both ${quoted(a.name)} and ${quoted(b.name)} can apply`,
        hint: 'narrow the assumptions of one, so that the hardware has one thing to do',
        place: b.place,
      },
    }));
  }

  /** The first cycle in which their conditions plainly exclude each other. */
  #partingOf(a: Variant, b: Variant): number {
    const cycle = a.positions.findIndex(
      ({ tests }, at) => tests.length > 0 && contradict(this.#plan.terms, tests, b.positions.at(at)?.tests ?? []),
    );
    return cycle < 0 ? Infinity : cycle;
  }

  #agreements(a: Variant, b: Variant): Goal[] {
    const { terms } = this.#plan;
    const goals: Goal[] = [];
    const holds = ({ signal, cycle, low, width, value, guard }: Assignment): Term =>
      terms.implies(guard, terms.test('equal', [terms.slice(terms.signal(signal, cycle), low, width), value]));
    const last = Math.min(a.final, b.final, this.#partingOf(a, b));
    let [sofar, since] = [terms.true, 0];
    for (let cycle = 0; cycle <= last; cycle++) {
      for (const x of a.positions[cycle].assignments) {
        for (const y of b.positions[cycle].assignments) {
          const [low, high] = [Math.max(x.low, y.low), Math.min(x.low + x.width, y.low + y.width)];
          if (x.signal !== y.signal || low >= high) continue;
          const values = [x, y].map((each) => terms.slice(each.value, low - each.low, high - low));
          if (values[0] === values[1]) continue;
          const before = [a, b].flatMap(({ positions }) => positions.slice(since, cycle));
          [sofar, since] = [
            terms.all([
              sofar,
              ...before.flatMap(({ conditions, assignments }) => [...conditions, ...assignments.map(holds)]),
            ]),
            cycle,
          ];
          const names =
            a.operation === b.operation
              ? `two timings of ${quoted(a.operation.name)}`
              : `${quoted(a.operation.name)} and ${quoted(b.operation.name)}`;
          goals.push({
            term: terms.implies(terms.all([sofar, x.guard, y.guard]), terms.test('equal', values)),
            failure: {
              message: `${names} give ${quoted(x.signal.name)} different values at ${formatCycle(cycle)}, before it is known which applies`,
              hint: `hardware cannot see ahead: let them agree there, or tell them apart by ${formatCycle(cycle)}`,
              place: y.fact.place,
              cycle,
            },
          });
        }
      }
    }
    return goals;
  }

  async #ask(from: Operation, goals: readonly Goal[]): Promise<Outcome> {
    if (goals.length === 0) return passed();
    const answer = await this.#decider.decide(() => {
      const link = new Link(this.#subject, from, this.#plan.graph.successors.get(from) ?? [], 1);
      link.assume(link.factsAt([...from.assumptions, ...from.commitments], AT_ONCE, 1));
      const isMet = (term: Term, anchor: number, when: Lit): Lit =>
        link.builder.or(not(when), link.copies[0].bit(term, anchor));
      for (const { anchor, when } of link.ends)
        for (const { term } of goals) link.goals.push(isMet(term, anchor, when));
      return link;
    });
    if (answer.status !== 'violated') return answer.status === 'holds' ? passed(answer) : UNKNOWN;
    const { query, value, goal } = answer;
    const { anchor } = query.ends[Math.floor(goal / goals.length)];
    const { cycle, ...failure } = goals[goal % goals.length].failure;
    return {
      status: 'failed',
      evidence: answer.evidence,
      ...failure,
      ...query.show(value, 1, anchor, cycle === undefined ? undefined : anchor + cycle),
    };
  }
}
