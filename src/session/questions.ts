/** The one way in which a check asks the prover. */
import type { Aig, Lit } from '../model/aig/aig.ts';
import type { Obligation, Problem, Verdict } from '../model/problem/obligation.ts';
import type { Approach, Job, Prover } from '../run/prover.ts';

/** What a check needs of a prover. */
export type Submitter = Pick<Prover, 'submit' | 'workers'>;
export type { Approach };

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
  readonly #verdicts: Promise<Verdict>[] = [];
  #job?: Job;

  ask(obligation: Obligation, onBound?: (depth: number) => void): Question {
    const index = this.#entries.length;
    const verdict = new Promise<Verdict>((resolve, reject) => {
      this.#entries.push({ obligation, resolve, reject, onBound, depth: -1, settled: false });
    });
    // Whoever called `submit` hears of a failure, even if nobody waits for this question any more.
    verdict.catch(() => {});
    this.#verdicts.push(verdict);
    return { verdict, withdraw: () => this.#withdraw(index) };
  }

  /** Resolves once every question is answered or withdrawn, with the verdicts in the order of asking. */
  async submit(prover: Submitter, aig: Aig, constraints: readonly Lit[], approach?: Approach): Promise<Verdict[]> {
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
        approach,
      );
      for (const [index, { settled }] of entries.entries()) if (settled) this.#job.withdraw(index);
      (await this.#job.verdicts).forEach((verdict, index) => this.#settle(index, verdict));
      return await Promise.all(this.#verdicts);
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

/** The verdict on a problem with one obligation, or `unknown` once `signal` aborts. */
export async function askUntil(
  prover: Submitter,
  { aig, constraints, obligations }: Problem,
  signal: AbortSignal,
  approach?: Approach,
): Promise<Verdict> {
  if (signal.aborted) return { status: 'unknown', depth: -1 };
  const questions = new Questions();
  const { withdraw } = questions.ask(obligations[0]);
  signal.addEventListener('abort', withdraw);
  try {
    return (await questions.submit(prover, aig, constraints, approach))[0];
  } finally {
    signal.removeEventListener('abort', withdraw);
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

/** The first verdict that decides one of several forms of a question. The others are then withdrawn. */
export async function firstDecided(forms: readonly Question[]): Promise<Verdict> {
  const verdicts = await Promise.all(
    forms.map(async (form) => {
      const verdict = await form.verdict;
      if (verdict.status !== 'unknown') for (const other of forms) other.withdraw();
      return verdict;
    }),
  );
  const isWithheld = (verdict: Verdict): boolean => verdict.status === 'unknown' && verdict.withheld !== undefined;
  return verdicts.find(({ status }) => status !== 'unknown') ?? verdicts.find(isWithheld) ?? verdicts[0];
}
