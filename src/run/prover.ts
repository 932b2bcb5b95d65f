import { availableParallelism } from 'node:os';
import { engineOf } from '../engines/registry.ts';
import type { Problem } from '../model/problem/obligation.ts';
import { type Job, type JobListeners, OpenJob } from './job.ts';
import type { AttemptOrder, FromWorker } from './messages.ts';
import { EAGER_WORKERS, Pool } from './pool.ts';
import { assign, type EngineName, type Plan } from './portfolio.ts';

export type { Job, JobListeners } from './job.ts';
export { ENGINE_NAMES, type EngineName } from './portfolio.ts';

/** Workers beyond the first few join a job after this many milliseconds, so that easy ones do not pay for them. */
const REINFORCEMENT_DELAY = 300;

export interface ProverOptions {
  /** The number of worker threads. By default, one for each core. */
  readonly jobs?: number;
  readonly engine?: EngineName;
  /** Search cycles 0 to `depth` for failures, and then stop. */
  readonly depth?: number;
  /** A proof counts only if its evidence is confirmed. Until one is, the search goes on. */
  readonly requireChecked?: boolean;
  readonly signal?: AbortSignal;
  onWarning?(text: string): void;
  /** A module for the workers to run, which must import this folder's `worker`. */
  readonly workerScript?: URL;
}

/** How one problem is to be worked on. */
export interface Approach {
  /** By default, the prover's choice of engines. */
  readonly plan?: Plan;
  /** Requires checked proofs of this problem, even if the prover does not of all. */
  readonly requireChecked?: boolean;
}

/** The indices of the obligations, split by kind and by priority. */
function groupsOf({ obligations }: Problem): number[][] {
  const groups: number[][] = [[], [], [], []];
  obligations.forEach(({ kind, background }, index) => {
    groups[(background ? 2 : 0) + (kind === 'safety' ? 0 : 1)].push(index);
  });
  return groups.filter((group) => group.length > 0);
}

/** Races engines on worker threads, and checks the evidence of their verdicts. A proof that is unchecked says so. */
export class Prover {
  readonly workers: number;
  readonly #options: ProverOptions;
  readonly #pool: Pool;
  readonly #jobs = new Map<number, OpenJob>();
  readonly #attempts = new Map<number, AttemptOrder>();
  #lastId = 0;
  #isClosed = false;

  constructor(options: ProverOptions = {}) {
    this.#options = options;
    this.workers = Math.max(1, options.jobs ?? availableParallelism());
    const listeners = {
      onMessage: (message: FromWorker) => this.#receive(message),
      onBroken: (error: Error) => this.#jobs.forEach((job) => job.fail(error)),
    };
    this.#pool = new Pool(this.workers, listeners, options.workerScript);
    options.signal?.addEventListener('abort', this.#stop);
  }

  submit(problem: Problem, listeners: JobListeners = {}, approach: Approach = {}): Job {
    const { plan: engine = this.#options.engine ?? 'auto' } = approach;
    const requireChecked = approach.requireChecked === true || this.#options.requireChecked === true;
    const { depth: depthLimit = Infinity, signal } = this.#options;
    const id = ++this.#lastId;
    const groups = groupsOf(problem);
    const job = new OpenJob(groups, listeners, () => this.#end(id));
    if (this.#isClosed || signal?.aborted) queueMicrotask(() => job.withdrawAll());
    if (this.#isClosed || signal?.aborted || problem.obligations.length === 0) return job;

    this.#jobs.set(id, job);
    this.#pool.open({
      type: 'job',
      job: id,
      problem,
      ledger: job.ledger.buffer,
      groups,
      depthLimit,
      shorten: engine === 'auto' || engine === 'product' || engine === 'clauses',
      limitsChecks: engine === 'miter' && !requireChecked,
      requireChecked,
      isHashed: engine === 'miter',
    });
    groups.forEach((indices, group) => {
      const { kind } = problem.obligations[indices[0]];
      const workload = { engine, kind, count: indices.length, isBounded: depthLimit < Infinity };
      const assignments = assign(workload, this.workers);
      const engines = [...new Set(assignments.map(({ strategy }) => strategy.engine))];
      const memories = new Map(engines.map((each) => [each, engineOf(each).allocate?.(problem.aig, indices.length)]));
      for (const assignment of assignments) {
        const worker = engine === 'sat' ? this.#leastBusyWorker() : assignment.worker;
        const order: AttemptOrder = {
          ...assignment,
          worker,
          type: 'attempt',
          attempt: ++this.#lastId,
          job: id,
          group,
          shared: memories.get(assignment.strategy.engine),
        };
        this.#attempts.set(order.attempt, order);
        if (worker < EAGER_WORKERS || this.#pool.isRunning(worker)) this.#pool.start(order);
        else setTimeout(() => this.#pool.start(order), REINFORCEMENT_DELAY).unref();
      }
    });
    return job;
  }

  /** Withdraws whatever is open, and ends the workers. */
  async close(): Promise<void> {
    this.#isClosed = true;
    this.#options.signal?.removeEventListener('abort', this.#stop);
    this.#stop();
    await this.#pool.close();
  }

  readonly #stop = (): void => this.#jobs.forEach((job) => job.withdrawAll());

  #leastBusyWorker(): number {
    const loads = new Array<number>(this.workers).fill(0);
    for (const { worker, strategy } of this.#attempts.values()) loads[worker] += strategy.weight;
    return loads.indexOf(Math.min(...loads));
  }

  #receive(message: FromWorker): void {
    if (message.type === 'verdict') this.#jobs.get(message.job)?.receive(message);
    else if (message.type === 'release') this.#jobs.get(message.job)?.release(message.index);
    else if (message.type === 'withheld') this.#jobs.get(message.job)?.withhold(message.indices, message.reason);
    else if (message.type === 'fault') this.#jobs.get(message.job)?.fail(new Error(message.message));
    else if (message.type === 'finished') this.#finish(message.attempt, message.error);
  }

  #finish(attempt: number, error: string | undefined): void {
    const order = this.#attempts.get(attempt);
    if (order === undefined) return;
    this.#attempts.delete(attempt);
    if (error !== undefined) this.#options.onWarning?.(`the ${order.strategy.engine} engine stopped: ${error}`);
    const isLast = ![...this.#attempts.values()].some(({ job, group }) => job === order.job && group === order.group);
    const job = this.#jobs.get(order.job);
    // It may have stopped while it led.
    if (job && engineOf(order.strategy.engine).mayLead) job.ledger.isLed = false;
    if (isLast) for (const index of job?.groups[order.group] ?? []) job?.withdraw(index);
  }

  #end(id: number): void {
    this.#jobs.delete(id);
    for (const [attempt, order] of this.#attempts) if (order.job === id) this.#attempts.delete(attempt);
    this.#pool.end(id);
  }
}
