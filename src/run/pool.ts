import { extname } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { AttemptOrder, FromWorker, JobOrder, ReductionNotice, WorkerData } from './messages.ts';

/** The workers that start at once. Others start when they get work. */
export const EAGER_WORKERS = 4;
/** A worker that dies this often with no attempt running cannot start at all. */
const MAX_IDLE_DEATHS = 2;

export interface PoolListeners {
  onMessage(message: FromWorker): void;
  /** Workers cannot run here. */
  onBroken(error: Error): void;
}

interface Thread {
  readonly worker: Worker;
  readonly running: Int32Array;
  /** The jobs that it has been sent. */
  readonly jobs: Set<number>;
}

/** Worker threads, each replaced if it dies. The attempt that it was running is lost, and its others start again. */
export class Pool {
  readonly #script: URL;
  readonly #listeners: PoolListeners;
  readonly #threads = new Map<number, Thread>();
  /** What a worker must be told of each open job before its attempts. */
  readonly #briefings = new Map<number, (JobOrder | ReductionNotice)[]>();
  readonly #attempts = new Map<number, AttemptOrder>();
  readonly #idleDeaths: number[] = [];

  constructor(size: number, listeners: PoolListeners, script?: URL) {
    this.#script = script ?? new URL(`./worker${extname(import.meta.url)}`, import.meta.url);
    this.#listeners = listeners;
    for (let slot = 0; slot < Math.min(size, EAGER_WORKERS); slot++) this.#thread(slot);
  }

  isRunning(worker: number): boolean {
    return this.#threads.has(worker);
  }

  open(job: JobOrder): void {
    this.#briefings.set(job.job, [job]);
  }

  start(attempt: AttemptOrder): void {
    const briefing = this.#briefings.get(attempt.job);
    if (briefing === undefined) return;
    const { worker, jobs } = this.#thread(attempt.worker);
    if (!jobs.has(attempt.job)) for (const message of briefing) worker.postMessage(message);
    jobs.add(attempt.job);
    this.#attempts.set(attempt.attempt, attempt);
    worker.postMessage(attempt);
    worker.ref();
  }

  end(job: number): void {
    this.#briefings.delete(job);
    for (const [id, attempt] of this.#attempts) if (attempt.job === job) this.#attempts.delete(id);
    for (const { worker, jobs } of this.#threads.values()) {
      if (jobs.delete(job)) worker.postMessage({ type: 'end', job });
      if (jobs.size === 0) worker.unref();
    }
  }

  async close(): Promise<void> {
    const threads = [...this.#threads.values()];
    this.#threads.clear();
    await Promise.all(threads.map(({ worker }) => worker.terminate()));
  }

  #thread(slot: number): Thread {
    const existing = this.#threads.get(slot);
    if (existing !== undefined) return existing;
    const workerData: WorkerData = { running: new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)) };
    // The caller's own options, such as --input-type, may not suit a worker.
    const worker = new Worker(this.#script, { workerData, execArgv: [] });
    const thread = { worker, running: workerData.running, jobs: new Set<number>() };
    let cause = 'its worker exited';
    worker.on('message', (message: FromWorker) => this.#receive(message));
    worker.on('error', (error: unknown) => (cause = String(error)));
    worker.on('exit', () => this.#threads.get(slot) === thread && this.#replace(slot, thread, cause));
    worker.unref();
    this.#threads.set(slot, thread);
    return thread;
  }

  #receive(message: FromWorker): void {
    if (message.type === 'finished') this.#attempts.delete(message.attempt);
    if (message.type === 'reduction') {
      this.#briefings.get(message.job)?.push(message);
      for (const { worker, jobs } of this.#threads.values()) if (jobs.has(message.job)) worker.postMessage(message);
    }
    this.#listeners.onMessage(message);
  }

  #replace(slot: number, thread: Thread, cause: string): void {
    this.#threads.delete(slot);
    const attempt = Atomics.load(thread.running, 0);
    if (attempt !== 0) {
      this.#receive({ type: 'finished', attempt, error: cause });
    } else if ((this.#idleDeaths[slot] = (this.#idleDeaths[slot] ?? 0) + 1) >= MAX_IDLE_DEATHS) {
      return this.#listeners.onBroken(new Error(`a worker thread cannot run: ${cause}`));
    }
    for (const order of this.#attempts.values()) if (order.worker === slot) this.start(order);
  }
}
