import type { Pausing } from '../model/problem/finding.ts';

/** Slices grow with the time that a task has had: short for quick answers, then long to keep caches warm. */
const SHORTEST_SLICE = 5;
const LONGEST_SLICE = 120;

/**
 * The milliseconds for which this thread has run, where Node can tell. Time that a busy machine takes from it must not
 * use up the first seconds of an engine that needs them.
 */
export function threadTime(): number {
  if (!('threadCpuUsage' in process)) return performance.now();
  const { user, system } = process.threadCpuUsage();
  return (user + system) / 1000;
}

export interface Task {
  readonly steps: Pausing<void>;
  /** Its share of the time, when it has had `used` milliseconds. */
  weight(used: number): number;
  /** Whether it wants no time for now. */
  isResting?(used: number): boolean;
  /** Hears what each slice took. */
  charge?(milliseconds: number): void;
}

interface Account {
  used: number;
  /** Time used, divided by weight. The task with the least goes next. */
  charge: number;
}

/** Shares one thread among resumable tasks in proportion to their weights (stride scheduling). */
export class Scheduler<T extends Task> {
  readonly #accounts = new Map<T, Account>();
  readonly #now: () => number;
  readonly #spent: () => number;
  #deadline = 0;
  #charge = 0;

  /** `now` ends slices, and tasks are charged by `spent`. */
  constructor(now: () => number = () => performance.now(), spent = now) {
    this.#now = now;
    this.#spent = spent;
  }

  /** True once the running task has had its slice. */
  readonly pause = (): boolean => this.#now() >= this.#deadline;

  get tasks(): T[] {
    return [...this.#accounts.keys()];
  }

  add(task: T): void {
    this.#accounts.set(task, { used: 0, charge: this.#charge });
  }

  remove(task: T): void {
    this.#accounts.delete(task);
  }

  /** The task whose turn it is, unless all are resting. */
  next(): T | undefined {
    let best: [T, Account] | undefined;
    for (const entry of this.#accounts) {
      const [task, account] = entry;
      // A rest earns no claim to more time later.
      if (task.isResting?.(account.used)) account.charge = Math.max(account.charge, this.#charge);
      else if (best === undefined || account.charge < best[1].charge) best = entry;
    }
    return best?.[0];
  }

  /** Gives `task` one slice. Returns whether it has finished. */
  run(task: T): boolean {
    const account = this.#accounts.get(task);
    if (account === undefined) return true;
    const start = this.#spent();
    this.#charge = account.charge;
    const share = Math.min(1, 4 * task.weight(account.used));
    this.#deadline = this.#now() + Math.max(SHORTEST_SLICE, share * Math.min(LONGEST_SLICE, account.used / 4));
    const { done = false } = task.steps.next();
    const elapsed = this.#spent() - start;
    account.charge += elapsed / task.weight(account.used);
    account.used += elapsed;
    task.charge?.(elapsed);
    return done;
  }
}

/** The first turn of a search in rotation, and one that need not grow if no search is dropped, in milliseconds. */
const FIRST_TURN = 20;
const LONG_TURN = 300;

/**
 * Gives each open item a turn, round after round, with turns twice as long each time. Only `capacity` searches are kept
 * between turns; the others start again, which the doubling pays for.
 */
export function* inRotation(
  items: readonly number[],
  isOpen: (item: number) => boolean,
  start: (item: number) => Pausing<void>,
  capacity: number,
  pause: () => boolean,
): Pausing<void> {
  const kept = new Map<number, Pausing<void>>();
  const waiting = new Set(items);
  for (let turn = FIRST_TURN; waiting.size > 0; turn *= waiting.size > capacity || turn < LONG_TURN ? 2 : 1) {
    for (const item of waiting) {
      const search = kept.get(item) ?? start(item);
      let done = false;
      kept.delete(item);
      for (let used = 0; !done && isOpen(item) && (used < turn || waiting.size === 1);) {
        if (pause()) yield;
        const began = performance.now();
        done = search.next().done === true;
        used += performance.now() - began;
      }
      for (const other of kept.keys()) if (!isOpen(other)) kept.delete(other);
      if (done || !isOpen(item)) waiting.delete(item);
      else if (kept.size < capacity) kept.set(item, search);
    }
  }
}
