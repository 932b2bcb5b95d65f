import { engineOf, type EngineId } from '../engines/registry.ts';
import { type Claim, judge } from '../evidence/verdict.ts';
import type { Pausing } from '../model/problem/finding.ts';
import { CLOSED, type Ledger, SHORTENING } from './ledger.ts';
import type { FromWorker, JobOrder } from './messages.ts';

/** Where checks are limited, one gets this many milliseconds, or this share of the search's time if that is more. */
const LEAST_CHECK_TIME = 1000;
const CHECK_SHARE = 1 / 3;

export interface Outlet {
  readonly job: JobOrder;
  readonly pause: () => boolean;
  readonly post: (message: FromWorker) => void;
}

/** Has the claims of one attempt judged, and tells the main thread and the other attempts what comes of them. */
export class Reporter {
  isChecking = false;
  /** Obligations whose proofs had no evidence, where the job requires it. They stay open for the other attempts. */
  readonly withheld = new Set<number>();
  readonly #engine: EngineId;
  readonly #outlet: Outlet;
  readonly #ledger: Ledger;
  readonly #age: () => number;

  /** `age` gives the milliseconds that the attempt has had. */
  constructor(engine: EngineId, outlet: Outlet, ledger: Ledger, age: () => number) {
    this.#engine = engine;
    this.#outlet = outlet;
    this.#ledger = ledger;
    this.#age = age;
  }

  *report(claim: Claim): Pausing<void> {
    const { job, post, pause } = this.#outlet;
    const { certifiesEqualities = false, shortensTraces = false } = engineOf(this.#engine);
    const ledger = this.#ledger;
    const { indices } = claim;
    const began = this.#age();
    const allowance = job.limitsChecks ? Math.max(LEAST_CHECK_TIME, CHECK_SHARE * began) : Infinity;
    // Later certificates repeat the equalities of earlier ones, so the time of checks that were given up counts again.
    const isLate = (): boolean => this.#age() - began + ledger.wasted >= allowance;
    this.isChecking = true;
    const judged = yield* judge(job.problem, claim, this.#engine, { pause, isLate, isSweep: certifiesEqualities });
    this.isChecking = false;
    if ('fault' in judged) {
      post({ type: 'fault', job: job.job, message: judged.fault });
      for (const index of indices) ledger.raiseStanding(index, CLOSED);
      return;
    }

    const { verdict } = judged;
    if (verdict.status === 'holds' && verdict.evidence.kind === 'none') {
      if (claim.kind !== 'bare') ledger.waste(this.#age() - began);
      if (job.requireChecked) {
        for (const index of indices) this.withheld.add(index);
        return post({ type: 'withheld', job: job.job, indices, reason: verdict.evidence.reason });
      }
    }
    const mayBeShorter = verdict.status === 'violated' && verdict.trace.length > ledger.bound(indices[0]) + 2;
    const provisional = job.shorten && !shortensTraces && mayBeShorter;
    const assumed = claim.kind === 'safety' ? claim.assumed : [];
    post({ type: 'verdict', job: job.job, indices, verdict, assumed, provisional });
    for (const index of indices) ledger.raiseStanding(index, provisional ? SHORTENING : CLOSED);
  }
}
