import { writeVcd } from '../frontends/vcd/writer.ts';
import type { Design } from '../model/design.ts';
import { formatPlace, type Place } from '../model/errors.ts';
import type { PropertyInfo, Result } from '../model/result.ts';
import type { Trace } from '../model/trace.ts';
import { uniqueNames } from './evidence-folder.ts';
import type { Outbox } from './outbox.ts';
import type { Session } from './session.ts';

export interface Waveform {
  readonly design: Design;
  readonly trace: Trace;
}

/** A result before it has its name, its time and its files. */
export type Outcome = Partial<Omit<Result, keyof PropertyInfo | 'seconds' | 'trace' | 'otherTrace'>> &
  Pick<Result, 'status'> & { readonly waveforms?: readonly Waveform[] };

/** Something that ends as one result, however many questions that takes. */
export interface Check {
  readonly info: PropertyInfo;
  run(): Promise<Outcome>;
}

export const checkOf = (name: string, kind: PropertyInfo['kind'], place: Place, run: Check['run']): Check => ({
  info: { name, kind, source: formatPlace(place) },
  run,
});

export const UNKNOWN: Outcome = { status: 'unknown' };
export const PASSED: Outcome = { status: 'proved', engine: 'sat' };

/** Runs all the checks at once. The results are in their order. */
export function runChecks(checks: readonly Check[], { clock, emit }: Session, outbox: Outbox): Promise<Result[]> {
  const names = uniqueNames(checks.map(({ info }) => `${info.name.replace(/^[^.]*\./, '')}.${info.kind}`));
  const settle = async ({ info, run }: Check, index: number): Promise<Result> => {
    const { status, waveforms = [], ...rest } = await run();
    const { seconds } = clock;
    const [trace, otherTrace] = await Promise.all(
      [`${names[index]}.vcd`, `${names[index]}.other.vcd`].map((file, i) => {
        const waveform = waveforms.at(i);
        if (waveform) return outbox.writeTrace(file, () => writeVcd(waveform.design, waveform.trace, info.name));
        return status === 'unknown' ? undefined : outbox.remove(file).then(() => undefined);
      }),
    );
    const paths = { ...(trace && { trace }), ...(otherTrace && { otherTrace }) };
    const result = { ...info, status, vacuous: false, seconds, checked: status !== 'unknown', ...rest, ...paths };
    emit({ type: 'result', index, result });
    return result;
  };
  return Promise.all(checks.map(settle));
}
