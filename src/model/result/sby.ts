/** What `gateproof sby` reports, in SymbiYosys's terms. */
import type { Report, Result, TimingInfo } from './result.ts';

export const SBY_MODES = ['bmc', 'prove', 'cover', 'live', 'prep'] as const;
export type SbyMode = (typeof SBY_MODES)[number];

/** In the order of their exit codes: 1, 2, 4, 8 and 16. */
export const SBY_STATUSES = ['PASS', 'FAIL', 'UNKNOWN', 'TIMEOUT', 'ERROR'] as const;
export type SbyStatus = (typeof SBY_STATUSES)[number];

export interface SbyTask {
  /** Absent for a file without `[tasks]`. */
  readonly name?: string;
  readonly mode?: SbyMode;
  readonly status: SbyStatus;
  /** 0 if the task expects its status. */
  readonly exitCode: number;
  readonly directory: string;
  readonly design?: string;
  readonly timing?: TimingInfo;
  /** For a pass in mode `bmc`, the number of steps that it is about. */
  readonly depth?: number;
  readonly results: readonly Result[];
  /** The cause of an `ERROR`. */
  readonly error?: { readonly message: string; readonly file?: string; readonly line?: number; readonly hint?: string };
  readonly seconds: number;
}

/** `status` says what was found, whatever the tasks expect, and `results` are those of all tasks. */
export interface SbyReport extends Omit<Report, 'status'> {
  readonly command: 'sby';
  readonly status: Report['status'] | 'error';
  readonly tasks: readonly SbyTask[];
  readonly exitCode: number;
}

/** What the `--dump` flags can list. */
export const SBY_LISTS = ['tasks', 'defaults', 'tags', 'cfg', 'files'] as const;
