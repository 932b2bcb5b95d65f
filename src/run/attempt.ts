import type { Board, Engine } from '../engines/engine.ts';
import { engineOf } from '../engines/registry.ts';
import { nodeCount } from '../model/aig/aig.ts';
import type { Pausing } from '../model/problem/finding.ts';
import type { Group } from './group.ts';
import { Ledger, OPEN, PROVED, SHORTENING } from './ledger.ts';
import type { AttemptOrder } from './messages.ts';
import { type Outlet, Reporter } from './reporter.ts';
import { inRotation, type Task } from './scheduler.ts';
import { searchAlone, type SearchContext, searchTogether } from './searches.ts';
import { type Activity, TimeShare } from './share.ts';

/** The milliseconds of its own time, at the weight of a check, that BMC spends on shortening another engine's trace. */
const SHORTENING_TIME = 600;
/** A search gets this many milliseconds for a proof, even if no failure within the depth limit is left to find. */
const LEAST_TIME = 400;
/** About this many nodes' worth of separate searches are kept between turns. */
const ROTATION_NODES = 1_000_000;
const MAX_ROTATION = 16;
/** They divide the memory of one search among them, but into no more parts than this. */
const MAX_SHARES = 8;

export interface Surroundings extends Outlet {
  readonly group: Group;
}

/** One strategy at work on one group of obligations, as a task for a worker's scheduler. */
export class Attempt implements Task {
  readonly order: AttemptOrder;
  readonly steps: Pausing<void>;
  readonly #around: Surroundings;
  readonly #engine: Engine;
  readonly #ledger: Ledger;
  readonly #indices: readonly number[];
  readonly #share: TimeShare;
  readonly #reporter: Reporter;
  /** The obligations whose traces it is shortening, and its age when it began each. */
  readonly #shortening = new Map<number, number>();
  /** Milliseconds spent in searches and checks. */
  #age = 0;

  constructor(order: AttemptOrder, around: Surroundings) {
    const { problem, ledger } = around.job;
    this.order = order;
    this.#around = around;
    this.#engine = engineOf(order.strategy.engine);
    this.#ledger = new Ledger(ledger);
    this.#indices = around.group.indices.filter((_, position) => position % order.shards === order.shard);
    const { background = false } = problem.obligations[this.#indices[0]];
    this.#share = new TimeShare(order, this.#ledger, problem, background);
    this.#reporter = new Reporter(order.strategy.engine, around, this.#ledger, () => this.#age);
    this.steps = this.#run();
  }

  weight(used: number): number {
    return this.#share.weight(used, this.#activity);
  }

  isResting(used: number): boolean {
    return this.#share.isResting(used, this.#activity);
  }

  charge(milliseconds: number): void {
    this.#share.charge(milliseconds);
  }

  get #activity(): Activity {
    return this.#reporter.isChecking ? 'checking' : this.#shortening.size > 0 ? 'shortening' : 'searching';
  }

  readonly #isOpen = (index: number): boolean =>
    this.#ledger.standing(index) <= (this.#engine.shortensTraces ? SHORTENING : OPEN) &&
    !this.#reporter.withheld.has(index);

  *#run(): Pausing<void> {
    const { depthLimit } = this.#around.job;
    const work = this.#work();
    const isWithinLimit = (index: number): boolean => this.#isOpen(index) && this.#ledger.bound(index) < depthLimit;
    const isWorthwhile = (): boolean =>
      this.#indices.some(this.#reporter.isChecking || this.#age < LEAST_TIME ? this.#isOpen : isWithinLimit);
    for (; isWorthwhile(); yield) {
      const start = performance.now();
      if (work.next().done) return;
      this.#age += performance.now() - start;
      if (this.#engine.shortensTraces) this.#limitShortening();
    }
  }

  *#work(): Pausing<void> {
    const { job, group, pause, post } = this.#around;
    const { strategy, worker, shared } = this.order;
    const context: SearchContext = {
      engine: this.#engine,
      setup: { options: strategy.options, worker, shared },
      problem: job.problem,
      group,
      boardOf: (indices) => this.#boardOf(indices),
      age: () => this.#age,
      report: (claim) => this.#reporter.report(claim),
    };
    if (this.#engine.reduce) {
      for (const steps of this.#engine.reduce(group.system, pause, context.setup)) {
        if (steps === undefined) yield;
        else post({ type: 'reduction', job: job.job, group: this.order.group, steps });
      }
    } else if (strategy.separately) {
      const capacity = Math.min(MAX_ROTATION, Math.ceil(ROTATION_NODES / nodeCount(job.problem.aig)));
      yield* inRotation(this.#indices, this.#isOpen, (index) => searchAlone(context, index), capacity, pause);
    } else {
      yield* searchTogether(context, strategy.startsUnmerged ?? false);
    }
  }

  #limitShortening(): void {
    const { job, post } = this.#around;
    for (const index of this.#indices) {
      const began = this.#shortening.get(index) ?? this.#age;
      this.#shortening.delete(index);
      if (this.#ledger.standing(index) !== SHORTENING) continue;
      if (this.#age < began + SHORTENING_TIME) this.#shortening.set(index, began);
      else post({ type: 'release', job: job.job, index });
    }
  }

  #boardOf(indices: readonly number[]): Board {
    const ledger = this.#ledger;
    const { separately } = this.order.strategy;
    return {
      depthLimit: this.#around.job.depthLimit,
      pause: this.#around.pause,
      room: () => (separately ? 1 / Math.min(MAX_SHARES, 1 + this.#indices.filter(this.#isOpen).length) : 1),
      isOpen: (target) => this.#isOpen(indices[target]),
      isProved: (target) => ledger.standing(indices[target]) === PROVED,
      bound: (target) => ledger.bound(indices[target]),
      raiseBound: (target, depth) => ledger.raiseBound(indices[target], depth),
      lead: this.#share.lead,
    };
  }
}
