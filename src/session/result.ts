/** The one place where a result is made, and so the one place that decides whether it is `checked`. */
import { type Evidence, isConfirmed } from '../model/problem/evidence.ts';
import type { Verdict } from '../model/problem/obligation.ts';
import { isUncheckedProof, type PropertyInfo, type Result, type Status } from '../model/result/result.ts';

/** What a result may say beside its status. */
export type Details = Partial<Omit<Result, 'name' | 'kind' | 'status' | 'seconds' | 'checked' | 'unchecked'>>;

/** What a check has found. Evidence beside `unknown` is for a bounded claim: that nothing fails up to `depth`. */
export type Conclusion = Details &
  (
    | { readonly status: 'unknown'; readonly evidence?: Evidence }
    | { readonly status: Exclude<Status, 'unknown'>; readonly evidence: Evidence }
  );

/** `seconds` is the time of the verdict, and by default the present. */
export type ResultBuilder = (info: PropertyInfo, conclusion: Conclusion, seconds?: number) => Result;

export const withheldHint = (reason: string): string =>
  `a proof was found, but --require-checked does not count it, because ${reason}`;

/** The conclusion from a question that stayed open. */
export function undecided({ depth = -1, withheld }: Partial<Verdict & { status: 'unknown' }>): Conclusion {
  return { status: 'unknown', ...(depth >= 0 && { depth }), ...(withheld && { hint: withheldHint(withheld) }) };
}

export function resultBuilder(
  clock: { readonly seconds: number },
  { requireChecked = false }: { readonly requireChecked?: boolean },
): ResultBuilder {
  return (info, { status, evidence, ...details }, seconds = clock.seconds) => {
    const checked = evidence !== undefined && isConfirmed(evidence);
    const result = { ...info, status, vacuous: false, ...details, seconds, checked };
    if (evidence?.kind !== 'none') return result;
    const marked = { ...result, unchecked: evidence.reason };
    if (!requireChecked || !isUncheckedProof(marked)) return marked;
    const depth = details.depth !== undefined && { depth: details.depth };
    return {
      ...info,
      status: 'unknown',
      vacuous: false,
      ...depth,
      seconds,
      checked,
      hint: withheldHint(evidence.reason),
    };
  };
}
