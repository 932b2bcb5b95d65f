/** What a user is told, in their own names. These are the objects that `--json` prints and the library returns. */

export type Status = 'proved' | 'failed' | 'covered' | 'unreachable' | 'unknown';

export interface PropertyInfo {
  readonly name: string;
  /** `assume` is the result that reports contradictory assumptions. */
  readonly kind: 'assert' | 'cover' | 'assume';
  /** `file:line`. */
  readonly source?: string;
}

export interface Result extends PropertyInfo {
  readonly status: Status;
  /** The property was proved or covered without ever being put to the test. */
  readonly vacuous: boolean;
  /** The run ended before it was known whether the property is vacuous. */
  readonly vacuityUndecided?: true;
  /** The last cycle of the trace, counted from 0, or for `unknown` the last cycle known to be free of violations. */
  readonly depth?: number;
  /** For an endless trace, the cycle that follows the last one. */
  readonly loop?: number;
  readonly engine?: string;
  /** From the start of the run to this verdict. */
  readonly seconds: number;
  /** Whether the verdict's evidence was confirmed. */
  readonly checked: boolean;
  /** The path of a VCD waveform. */
  readonly trace?: string;
  /** The path of an AIGER or BTOR2 witness. */
  readonly witness?: string;
  /** The path of a witness circuit. */
  readonly certificate?: string;
  /** The path of the AIGER model that `certificate` proves in full, where the input is not that model. */
  readonly model?: string;
  /** For `assume`, the assumptions that no endless run can meet together. */
  readonly conflict?: readonly Omit<PropertyInfo, 'kind'>[];
  /** A likely cause, or a next step. */
  readonly hint?: string;
}

/** What a step of an RTL design stands for. */
export type TimingInfo =
  | { readonly model: 'cycle'; readonly clock: string; readonly edge: 'posedge' | 'negedge' }
  | { readonly model: 'free' }
  | { readonly model: 'event'; readonly reason: string };

export interface Report {
  readonly schema: 1;
  readonly status: 'pass' | 'fail' | 'unknown';
  readonly results: readonly Result[];
  readonly warnings: readonly string[];
  /** Why the run ended early, if it did. */
  readonly stopped?: 'timeout' | 'interrupt';
  readonly seconds: number;
}

export interface ProveReport extends Report {
  readonly command: 'prove';
  /** The top module or the file's name. Absent if the run stopped before the design was read. */
  readonly design?: string;
  readonly timing?: TimingInfo;
}

/** `pass` means that the evidence is valid, and `results` are then the verdicts that it confirms. */
export interface CertifyReport extends Report {
  readonly command: 'certify';
  /** Why the evidence is invalid. */
  readonly reason?: string;
}

export type ProgressEvent =
  /** The design is read. The other events' `index` counts in `properties`, and one further for an `assume` result. */
  | {
      readonly type: 'design';
      readonly design: string;
      readonly timing?: TimingInfo;
      readonly properties: readonly PropertyInfo[];
    }
  /** Cycles 0 to `depth` have no violation. */
  | { readonly type: 'bound'; readonly index: number; readonly depth: number }
  /** A verdict. It is sent again if the property turns out to be vacuous. */
  | { readonly type: 'result'; readonly index: number; readonly result: Result }
  | { readonly type: 'warning'; readonly message: string };

export const isFailure = (status: Status): boolean => status === 'failed' || status === 'unreachable';

export function overallStatus(results: readonly Result[]): Report['status'] {
  if (results.some(({ status }) => isFailure(status))) return 'fail';
  return results.length === 0 || results.some(({ status }) => status === 'unknown') ? 'unknown' : 'pass';
}
