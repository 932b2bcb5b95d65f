import type { Problem, Verdict } from '../model/problem/obligation.ts';
import type { Reduction } from '../transforms/reduction/reduction.ts';
import type { Assignment } from './portfolio.ts';

export interface JobOrder {
  readonly type: 'job';
  readonly job: number;
  readonly problem: Problem;
  readonly ledger: SharedArrayBuffer;
  /** Sets of obligations, of one kind and one priority, that engines take together. */
  readonly groups: readonly (readonly number[])[];
  readonly depthLimit: number;
  /** Whether BMC is running, and so may shorten the traces of other engines. */
  readonly shorten: boolean;
  /** Whether a proof may be delivered as unchecked if its check takes long. */
  readonly limitsChecks: boolean;
  /** Whether a proof with no confirmed evidence leaves its obligation open. */
  readonly requireChecked: boolean;
  /** Whether the graph comes from a builder, and so has no constant or duplicate gates to remove. */
  readonly isHashed: boolean;
}

/** An attempt is one strategy at work on one group. */
export interface AttemptOrder extends Assignment {
  readonly type: 'attempt';
  readonly attempt: number;
  readonly job: number;
  readonly group: number;
  /** Memory that the attempts of one engine at a group share. */
  readonly shared?: SharedArrayBuffer;
}

/** Further reductions of a group's system, after the linear ones that every worker makes for itself. */
export interface ReductionNotice {
  readonly type: 'reduction';
  readonly job: number;
  readonly group: number;
  readonly steps: readonly Reduction[];
}

export type ToWorker = JobOrder | AttemptOrder | ReductionNotice | { readonly type: 'end'; readonly job: number };

/** A verdict from `judge`. */
export interface VerdictNotice {
  readonly type: 'verdict';
  readonly job: number;
  readonly indices: readonly number[];
  readonly verdict: Verdict;
  /** The proved obligations that its certificate builds on. */
  readonly assumed: readonly number[];
  /** A shorter trace may follow. */
  readonly provisional: boolean;
}

export type FromWorker =
  | VerdictNotice
  | ReductionNotice
  /** BMC has given up looking for a shorter trace. */
  | { readonly type: 'release'; readonly job: number; readonly index: number }
  /** These obligations have a proof that does not count, because it is unchecked. */
  | { readonly type: 'withheld'; readonly job: number; readonly indices: readonly number[]; readonly reason: string }
  /** Evidence did not check. */
  | { readonly type: 'fault'; readonly job: number; readonly message: string }
  /** An attempt has stopped, because of `error` if there is one. */
  | { readonly type: 'finished'; readonly attempt: number; readonly error?: string };

export interface WorkerData {
  /** Holds the number of the attempt that is running, or 0, so that a crash can be laid at its door. */
  readonly running: Int32Array;
}
