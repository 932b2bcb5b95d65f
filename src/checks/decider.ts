import type { AigBuilder } from '../model/aig-builder.ts';
import { type Lit, nodeOf, not, TRUE } from '../model/aig.ts';
import type { Verdict } from '../model/obligation.ts';
import type { Prover } from '../run/prover.ts';
import { Turnstile } from './turnstile.ts';

const PATIENCE_MS = 3000;

/** Do the goals follow from the premises? They are literals of a graph without latches. */
export interface Query {
  readonly builder: AigBuilder;
  readonly premises: readonly Lit[];
  readonly goals: readonly Lit[];
}

/** The value of a literal of the query's builder, even of one made later. */
export type Valuation = (lit: Lit) => boolean;

export type Answer =
  /** `isVacuous` if the premises contradict each other. */
  | { readonly status: 'holds'; readonly isVacuous: boolean }
  /** `goal` is the first that does not follow. */
  | { readonly status: 'violated'; readonly goal: number; readonly value: Valuation }
  | { readonly status: 'unknown' };

/** Answers combinational questions on the prover's workers, so each answer has had its evidence checked. */
export class Decider {
  readonly #prover: Prover;
  readonly #signal: AbortSignal;
  readonly #turnstile: Turnstile;

  constructor(prover: Prover, signal: AbortSignal) {
    this.#prover = prover;
    this.#signal = signal;
    this.#turnstile = new Turnstile(prover.workers, PATIENCE_MS);
  }

  /** The query is built only when its turn comes, so that few are in memory at once. */
  decide<Built extends Query>(
    build: () => Built,
  ): Promise<(Answer & { readonly query: Built }) | { status: 'unknown' }> {
    return this.#turnstile.pass(async () => {
      if (this.#signal.aborted) return { status: 'unknown' };
      const query = build();
      return { ...(await this.#solve(query)), query };
    });
  }

  async #solve({ builder, premises, goals }: Query): Promise<Answer> {
    const { aig, map } = builder.finish();
    const open = [...new Set(goals)].filter((goal) => goal !== TRUE);
    const bads = [TRUE, ...open.map(not)];
    const problem = {
      aig,
      constraints: [...new Set(premises)].map(map),
      obligations: bads.map((bad) => ({ kind: 'safety' as const, bad: map(bad) })),
    };
    const onVerdict = (index: number, { status }: Verdict): void => {
      if (index > 0 && status === 'violated') bads.forEach((_, other) => job.withdraw(other));
    };
    const job = this.#prover.submit(problem, { onVerdict }, 'sat');
    const [premise, ...verdicts] = await job.verdicts;
    for (const [index, verdict] of verdicts.entries()) {
      if (verdict.status !== 'violated') continue;
      return {
        status: 'violated',
        goal: goals.indexOf(open[index]),
        value: valuationOf(builder, verdict.trace.inputs),
      };
    }
    if ([premise, ...verdicts].some(({ status }) => status === 'unknown')) return { status: 'unknown' };
    return { status: 'holds', isVacuous: premise.status === 'holds' };
  }
}

function valuationOf(builder: AigBuilder, inputs: Uint8Array): Valuation {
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
