/**
 * The assume-guarantee rule, for members that may depend on each other in a cycle.
 *
 * The argument is an induction over cycles, and within a cycle over rounds. Suppose that all assumptions have held
 * before this cycle, and some hold in it. A member's assumptions are implementable, so its run up to here can be carried
 * on with inputs that meet them for ever; and on that run its guarantees hold. So they hold on the real run too, as far
 * as the two agree: in all earlier cycles, and in this one for signals that depend only on inputs that were kept. Each
 * round shows more assumptions from those guarantees. No guarantee is used before what it rests on.
 */
import type { Requirement } from '../../frontends/itl/spec.ts';
import { readingsOfAll, type Signal, type Term } from '../../frontends/itl/term.ts';
import { formatPlace } from '../../model/errors.ts';
import { allOf, type Evidence, unchecked } from '../../model/problem/evidence.ts';
import { type Outcome, passed, UNKNOWN } from '../../session/check-list.ts';
import type { Decider, Decision } from '../../session/decider.ts';
import type { Boundary } from './boundary.ts';
import { listed, quoted, Scene } from './gaps.ts';
import { labelOf, type Part, placeOf } from './parts.ts';
import { type Condition, extentOf, Runs, termsOf } from './runs.ts';

/** An instance, or a cluster with cuts. */
export interface Member {
  readonly name: string;
  readonly boundary: Boundary;
  readonly guarantees: readonly Condition[];
  /** Rewrites its terms in the signals of the block around it. */
  readonly outwards: (term: Term) => Term;
}

/** A condition, in the block's signals, that is known up to and including the cycle `anchor`. */
interface Known {
  readonly condition: Condition;
  readonly anchor: number;
}

const rewritten = (condition: Condition, { outwards }: Member): Condition =>
  'term' in condition
    ? { ...condition, term: outwards(condition.term) }
    : { ...condition, guard: outwards(condition.guard), value: outwards(condition.value) };

export class Composition {
  readonly #facts: readonly Condition[];
  readonly #members: readonly Member[];
  readonly #decider: Decider;
  readonly #hasRtl: boolean;
  readonly #shown = new Set<Part>();
  /** That of the last answer about each part, whether it was shown or not. */
  readonly #evidence = new Map<Part, Evidence>();
  #rounds?: Promise<void>;

  /** `facts` hold whatever the members do. */
  constructor(facts: readonly Condition[], members: readonly Member[], decider: Decider, hasRtl: boolean) {
    this.#facts = facts;
    this.#members = members;
    this.#decider = decider;
    this.#hasRtl = hasRtl;
  }

  /** Whether all that `member` assumes is met. */
  async assumptionsOf(member: Member): Promise<Outcome> {
    await (this.#rounds ??= this.#runRounds());
    const open = member.boundary.parts.filter((part) => !this.#shown.has(part));
    const untried = unchecked('the run was stopped before every assumption was tried');
    const evidence = allOf(member.boundary.parts.map((part) => this.#evidence.get(part) ?? untried));
    if (open.length === 0) return passed({ evidence });
    // What cannot be shown even with every other guarantee is the cause, and the rest may only be waiting for it.
    for (const part of open) {
      const answer = await this.#show(part, member, await this.#known((other) => other !== member));
      if (answer.status === 'unknown') return UNKNOWN;
      if (answer.status === 'holds') continue;
      const message = `${quoted(member.name)} assumes ${labelOf(part)}, and nothing guarantees that`;
      const hint =
        "the driver needs an 'assertion' or a 'require' that says so; for an input, the module needs a 'constraint' or a 'given'";
      const shown = answer.query.show(answer.value, 'term' in part.condition ? 1 : 2, 0);
      return {
        status: 'failed',
        evidence: answer.evidence,
        engine: 'sat',
        message,
        details: [formatPlace(placeOf(part))],
        hint,
        ...shown,
      };
    }
    const message = `${quoted(member.name)} assumes ${listed([...new Set(open.map(labelOf))])}, and what guarantees that rests on an assumption that is not shown`;
    const hint = 'if that leads round in a circle within one cycle, a register must break it';
    return this.#hasRtl
      ? { status: 'failed', evidence, engine: 'sat', message, hint }
      : { ...UNKNOWN, message, hint: 'only the RTL can show that a register breaks the circle' };
  }

  /** Whether the guarantees add up to a requirement of the block. */
  async requirement(requirement: Requirement): Promise<Outcome> {
    const { last } = extentOf(requirement);
    const all = this.#members.flatMap((member) =>
      [...member.boundary.parts.map((part) => part.condition), ...member.guarantees].map((each) =>
        rewritten(each, member),
      ),
    );
    const known = [...this.#facts, ...all].map((condition) => ({
      condition,
      anchor: last - extentOf(condition).first,
    }));
    const answer = await this.#ask(known, { condition: requirement, anchor: 0 });
    if (answer.status !== 'violated') return answer.status === 'holds' ? passed(answer) : UNKNOWN;
    const { query, value } = answer;
    const details = [new Scene(query, value, 0).contrast({ determination: requirement, anchor: 0 })];
    return {
      status: 'failed',
      evidence: answer.evidence,
      engine: 'sat',
      message: `no cluster or instance determines ${quoted(requirement.text)}`,
      details,
      ...query.show(value, 2, 0),
    };
  }

  async #runRounds(): Promise<void> {
    for (let before = -1; before < this.#shown.size;) {
      before = this.#shown.size;
      const known = await this.#known();
      const tries = this.#members.flatMap((member) =>
        member.boundary.parts
          .filter((part) => !this.#shown.has(part))
          .map(async (part) => {
            const answer = await this.#show(part, member, known);
            if (answer.status === 'unknown') this.#evidence.delete(part);
            else this.#evidence.set(part, answer.evidence);
            if (answer.status === 'holds') this.#shown.add(part);
          }),
      );
      await Promise.all(tries);
    }
  }

  #show(part: Part, member: Member, known: readonly Known[]): Promise<Decision<Runs>> {
    return this.#ask(known, { condition: rewritten(part.condition, member), anchor: -cycleOf(part) });
  }

  /** What is known in cycle 0, with the parts shown so far. All guarantees of a member that `isTrusted` are. */
  async #known(isTrusted: (member: Member) => boolean = () => false): Promise<Known[]> {
    const known = this.#facts.map((condition) => ({ condition, anchor: -extentOf(condition).first }));
    for (const member of this.#members) {
      const { boundary } = member;
      const { ordering } = await boundary.analysis;
      const open = boundary.parts.filter((part) => !this.#shown.has(part));
      const unsettled = new Set(open.flatMap(({ targets }) => targets));
      const isKept = (input: Signal): boolean => [...ordering.ancestorsOf(input)].every((each) => !unsettled.has(each));
      for (const part of boundary.parts) {
        known.push({
          condition: rewritten(part.condition, member),
          anchor: -cycleOf(part) - Number(open.includes(part)),
        });
      }
      for (const guarantee of member.guarantees) {
        const { last } = extentOf(guarantee);
        const latest = open.length === 0 ? [] : readingsOfAll(termsOf(guarantee)).filter(({ cycle }) => cycle === last);
        const supports = await Promise.all(latest.map(({ signal }) => boundary.supportOf(signal)));
        const holdsNow = isTrusted(member) || supports.flat().every(isKept);
        known.push({ condition: rewritten(guarantee, member), anchor: -last - Number(!holdsNow) });
      }
    }
    return known;
  }

  #ask(known: readonly Known[], goal: Known): Promise<Decision<Runs>> {
    return this.#decider.decide(() => {
      const runs = new Runs();
      const spans = [goal, ...known].map(({ condition }) => extentOf(condition)).map(({ first, last }) => last - first);
      const first = Math.min(0, goal.anchor + extentOf(goal.condition).first) - Math.max(...spans);
      for (const { condition, anchor } of known) {
        for (let at = first - extentOf(condition).last; at <= anchor; at++)
          runs.premises.push(runs.holdsIfDue(condition, at));
      }
      runs.goals.push(runs.holdsIfDue(goal.condition, goal.anchor));
      return runs;
    });
  }
}

/** A part that reads no input is not implementable, which is reported. It still needs a cycle here. */
const cycleOf = ({ cycle, targets, condition }: Part): number =>
  targets.length > 0 ? cycle : extentOf(condition).last;
