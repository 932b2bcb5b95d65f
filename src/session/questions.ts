import type { Aig, Lit } from '../model/aig/aig.ts';
import type { Obligation, Verdict } from '../model/problem/obligation.ts';
import type { Job, Prover } from '../run/prover.ts';

/** What a check needs of a prover. */
export type Submitter = Pick<Prover, 'submit'>;

/** One obligation, as something to wait for. */
export interface Question {
  readonly verdict: Promise<Verdict>;
  /** Stops the search. The verdict is then `unknown`, unless it is in already. */
  withdraw(): void;
}

interface Entry {
  readonly obligation: Obligation;
  readonly resolve: (verdict: Verdict) => void;
  readonly reject: (error: unknown) => void;
  readonly onBound?: (depth: number) => void;
  depth: number;
  settled: boolean;
}

/** Gathers questions on one graph and submits them together, so that the engines can share their work. */
export class Questions {
  readonly #entries: Entry[] = [];
  #job?: Job;

  ask(obligation: Obligation, onBound?: (depth: number) => void): Question {
    const index = this.#entries.length;
    const verdict = new Promise<Verdict>((resolve, reject) => {
      this.#entries.push({ obligation, resolve, reject, onBound, depth: -1, settled: false });
    });
    // Whoever called `submit` hears of a failure, even if nobody waits for this question any more.
    verdict.catch(() => {});
    return { verdict, withdraw: () => this.#withdraw(index) };
  }

  /** Resolves once every question is answered or withdrawn. */
  async submit(prover: Submitter, aig: Aig, constraints: readonly Lit[]): Promise<void> {
    const entries = this.#entries;
    try {
      this.#job = prover.submit(
        { aig, constraints, obligations: entries.map(({ obligation }) => obligation) },
        {
          onVerdict: (index, verdict) => this.#settle(index, verdict),
          onBound: (index, depth) => {
            if (entries[index].settled || depth <= entries[index].depth) return;
            entries[index].depth = depth;
            entries[index].onBound?.(depth);
          },
        },
      );
      (await this.#job.verdicts).forEach((verdict, index) => this.#settle(index, verdict));
    } catch (error) {
      for (const { reject } of entries) reject(error);
      throw error;
    }
  }

  withdrawAll(): void {
    this.#entries.forEach((_, index) => this.#withdraw(index));
  }

  #settle(index: number, verdict: Verdict): void {
    this.#entries[index].settled = true;
    this.#entries[index].resolve(verdict);
  }

  #withdraw(index: number): void {
    if (this.#entries[index].settled) return;
    this.#job?.withdraw(index);
    this.#settle(index, { status: 'unknown', depth: this.#entries[index].depth });
  }
}

/** The verdict if it comes within `ms`, and otherwise `unknown`. */
export async function answerWithin(question: Question, ms: number): Promise<Verdict> {
  const timer = setTimeout(() => question.withdraw(), ms);
  try {
    return await question.verdict;
  } finally {
    clearTimeout(timer);
  }
}
