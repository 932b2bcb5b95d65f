import type { Report } from '../model/result/result.ts';
import type { CertifyOptions } from './options.ts';

const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** The time of one run, and the one signal that ends it, whether by its limit or at the user's wish. */
export class RunClock {
  readonly #start = performance.now();
  readonly #controller = new AbortController();
  readonly #limitMs: number;
  readonly #timer?: NodeJS.Timeout;
  readonly #userSignal?: AbortSignal;
  readonly #interrupt = (): void => this.#stop('interrupt');
  #stopped: Report['stopped'];

  constructor({ timeout = Infinity, signal }: CertifyOptions) {
    this.#limitMs = 1000 * timeout;
    if (this.#limitMs <= LONGEST_TIMER_MS) this.#timer = setTimeout(() => this.#stop('timeout'), this.#limitMs);
    this.#userSignal = signal;
    signal?.addEventListener('abort', this.#interrupt);
    if (signal?.aborted) this.#interrupt();
  }

  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  get stopped(): Report['stopped'] {
    return this.#stopped;
  }

  get seconds(): number {
    return Math.round(performance.now() - this.#start) / 1000;
  }

  /** For synchronous work, during which no timer fires. */
  readonly isOver = (): boolean => {
    if (!this.#stopped && performance.now() - this.#start > this.#limitMs) this.#stop('timeout');
    return this.#stopped !== undefined;
  };

  readonly throwIfStopped = (): void => {
    if (this.isOver()) this.signal.throwIfAborted();
  };

  close(): void {
    clearTimeout(this.#timer);
    this.#userSignal?.removeEventListener('abort', this.#interrupt);
  }

  #stop(reason: Report['stopped']): void {
    this.#stopped ??= reason;
    this.#controller.abort();
  }
}
