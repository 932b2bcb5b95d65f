import { writeVcd } from '../formats/vcd/writer.ts';

import { formatPlace, type Place } from '../model/errors.ts';
import type { Exhibit } from '../model/result/exhibit.ts';
import type { PropertyInfo, Result } from '../model/result/result.ts';

import { uniqueNames } from './output/evidence-folder.ts';
import type { Outbox } from './output/outbox.ts';
import type { Session } from './session.ts';

/** A result before it has its name, its time and its files. */
export type Outcome = Partial<Omit<Result, keyof PropertyInfo | 'seconds' | 'trace' | 'otherTrace'>> &
  Pick<Result, 'status'> & {
    readonly exhibit?: Exhibit;
    /** The line that fails, if it is not the check's own. */
    readonly place?: Place;
  };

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

function withMentionedFirst(
  exhibit: Exhibit,
  { message = '', details = [] }: Pick<Outcome, 'message' | 'details'>,
): Exhibit {
  const words = new Set([message, ...details].join(' ').match(/[\w$]+/g));
  const isMentioned = (path: string): boolean => words.has(path.slice(path.lastIndexOf('.') + 1));
  return { ...exhibit, focus: exhibit.focus.toSorted((a, b) => Number(isMentioned(b)) - Number(isMentioned(a))) };
}

/** Runs all the checks at once. The results are in their order. */
export function runChecks(
  checks: readonly Check[],
  { clock, emit, presenter }: Session,
  outbox: Outbox,
): Promise<Result[]> {
  const names = uniqueNames(checks.map(({ info }) => `${info.name.replace(/^[^.]*\./, '')}.${info.kind}`));
  const settle = async ({ info, run }: Check, index: number): Promise<Result> => {
    const { status, exhibit, place, ...rest } = await run();
    const waveforms = exhibit?.waveforms ?? [];
    const { seconds } = clock;
    const [trace, otherTrace] = await Promise.all(
      [`${names[index]}.vcd`, `${names[index]}.other.vcd`].map((file, i) => {
        const waveform = waveforms.at(i);
        if (waveform) return outbox.writeTrace(file, () => writeVcd(waveform.design, waveform.trace, info.name));
        return status === 'unknown' ? undefined : outbox.remove(file).then(() => undefined);
      }),
    );
    if (status === 'proved') await outbox.remove(`${names[index]}_tb.v`);
    const benches = await presenter.writeBenches(waveforms, info.name, (ending, content) =>
      outbox.writeTrace(names[index] + ending, content),
    );
    const explanation = exhibit && presenter.explain(withMentionedFirst(exhibit, rest), place);
    const paths = {
      ...(trace && { trace }),
      ...(otherTrace && { otherTrace }),
      ...benches,
      ...(explanation && { explanation }),
    };
    const result = { ...info, status, vacuous: false, seconds, checked: status !== 'unknown', ...rest, ...paths };
    emit({ type: 'result', index, result });
    return result;
  };
  return Promise.all(checks.map(settle));
}
