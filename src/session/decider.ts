import type { AigBuilder } from '../model/aig/aig-builder.ts';
import { type Lit, nodeOf, not, TRUE } from '../model/aig/aig.ts';
import { allOf, type Evidence, REPLAYED } from '../model/problem/evidence.ts';
import type { Implication, Query, Valuation } from '../model/problem/query.ts';
import { reduced } from '../transforms/substitution.ts';
import { ConcurrencyLimit } from './concurrency-limit.ts';
import { Questions, type Submitter } from './questions.ts';

const PATIENCE_MS = 3000;
/** More goals than this are asked as one. */
const MANY_GOALS = 200;
/** With more premises than this, each case is first shrunk by their equations. */
const MANY_PREMISES = 1000;

/** Implications that have further premises in common, and so are best asked of one solver. */
export interface Batch {
  readonly builder: AigBuilder;
  readonly premises: readonly Lit[];
  readonly cases: readonly Implication[];
}

export type Answer =
  /** `isVacuous` if the premises contradict each other. */
  | { readonly status: 'holds'; readonly isVacuous: boolean; readonly evidence: Evidence }
  /** `goal` is the first that does not follow. */
  | { readonly status: 'violated'; readonly goal: number; readonly value: Valuation; readonly evidence: Evidence }
  | { readonly status: 'unknown' };

/** An answer with the query that it is about, unless the run was stopped before that was built. */
export type Decision<Built> = (Answer & { readonly query: Built }) | { readonly status: 'unknown' };

/**
 * Decides implications without latches. It accepts only checked proofs, so a check may build on an answer without
 * carrying its evidence along.
 */
export class Decider {
  readonly #prover: Submitter;
  readonly #signal: AbortSignal;
  readonly #limit: ConcurrencyLimit;

  constructor(prover: Submitter, signal: AbortSignal) {
    this.#prover = prover;
    this.#signal = signal;
    this.#limit = new ConcurrencyLimit(prover.workers, PATIENCE_MS);
  }

  /** The query is built only when its turn comes, so that few are in memory at once. */
  async decide<Built extends Query>(build: () => Built): Promise<Decision<Built>> {
    const decided = await this.decideAll(() => {
      const query = build();
      return { builder: query.builder, premises: query.premises, cases: [{ premises: [], goals: query.goals }], query };
    });
    return decided ? { ...decided.answers[0], query: decided.batch.query } : { status: 'unknown' };
  }

  /** Undefined if the run was stopped first. */
  decideAll<Built extends Batch>(build: () => Built): Promise<{ batch: Built; answers: Answer[] } | undefined> {
    return this.#limit.pass(async () => {
      if (this.#signal.aborted) return undefined;
      const batch = build();
      const isLong = batch.cases.some(({ premises }) => batch.premises.length + premises.length > MANY_PREMISES);
      return { batch, answers: await (isLong ? this.#solveApart(batch) : this.#solve(batch)) };
    });
  }

  async #solveApart({ builder, premises, cases }: Batch): Promise<Answer[]> {
    const answers: Answer[] = [];
    for (const { premises: own, goals } of cases) {
      if (this.#signal.aborted) return cases.map(() => ({ status: 'unknown' }));
      const small = reduced({ builder, premises: [...premises, ...own], goals });
      const batch = { ...small, cases: [{ premises: [], goals: small.goals }] };
      const [answer] = await this.#solve(batch, (inputs) => valuationOf(builder, small.lift(inputs)));
      answers.push(answer);
      if (
        answer.status === 'violated' &&
        (answer.value(goals[answer.goal]) || ![...premises, ...own].every(answer.value))
      )
        throw new Error('a counterexample does not fit the question as it was asked');
    }
    return answers;
  }

  /** Each case asks first whether its premises can be met, and then for a counterexample to each goal in turn. */
  async #solve({ builder, premises, cases }: Batch, lifted?: (inputs: Uint8Array) => Valuation): Promise<Answer[]> {
    const bads: Lit[] = [];
    const layouts = cases.map((each) => {
      const applies = builder.all(each.premises);
      const open = [...new Set(each.goals)].filter((goal) => goal !== TRUE);
      const first = bads.push(applies) - 1;
      for (const goal of open.length > MANY_GOALS ? [builder.all(open)] : open)
        bads.push(builder.and(applies, not(goal)));
      return { first, end: bads.length, open, goals: each.goals };
    });
    const { aig, map } = builder.finish();
    const questions = new Questions();
    const asked = bads.map((bad) => questions.ask({ kind: 'safety', bad: map(bad) }));
    // One counterexample settles a case.
    const watches = layouts.flatMap(({ first, end }) =>
      asked.slice(first + 1, end).map(async ({ verdict }) => {
        if ((await verdict).status === 'violated') for (const other of asked.slice(first, end)) other.withdraw();
      }),
    );
    const constraints = [...new Set(premises)].map(map);
    const submitted = questions.submit(this.#prover, aig, constraints, { plan: 'sat', requireChecked: true });
    const [all] = await Promise.all([submitted, Promise.all(watches)]);
    return layouts.map(({ first, end, open, goals }): Answer => {
      const [premise, ...verdicts] = all.slice(first, end);
      for (const [index, verdict] of verdicts.entries()) {
        if (verdict.status !== 'violated') continue;
        const value = valuationOf(builder, verdict.trace.inputs);
        const goal = open.length > MANY_GOALS ? goals.findIndex((each) => !value(each)) : goals.indexOf(open[index]);
        return { status: 'violated', goal, value: lifted?.(verdict.trace.inputs) ?? value, evidence: REPLAYED };
      }
      if ([premise, ...verdicts].some(({ status }) => status === 'unknown')) return { status: 'unknown' };
      const proofs = [premise, ...verdicts].flatMap((each) => (each.status === 'holds' ? [each.evidence] : []));
      return { status: 'holds', isVacuous: premise.status === 'holds', evidence: allOf(proofs) };
    });
  }
}

export function valuationOf(builder: AigBuilder, inputs: Uint8Array): Valuation {
  const values = [0];
  const read = (lit: Lit): number => values[nodeOf(lit)] ^ (lit & 1);
  let input = 0;
  return (lit) => {
    for (let node = values.length; node <= nodeOf(lit); node++) {
      values.push(
        builder.isGate(node) ? read(builder.left(node)) & read(builder.right(node)) : (inputs.at(input++) ?? 0),
      );
    }
    return read(lit) === 1;
  };
}

export const numberOf = (bits: readonly Lit[], value: Valuation): bigint =>
  BigInt(
    `0b0${bits
      .map((bit) => Number(value(bit)))
      .reverse()
      .join('')}`,
  );
