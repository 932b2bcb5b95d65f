import { writeVcd } from '../formats/vcd/writer.ts';
import { allOf, CONSTANT, type Evidence } from '../model/problem/evidence.ts';
import type { Conclusion } from './result.ts';

import { formatPlace, type Place } from '../model/errors.ts';
import type { Exhibit } from '../model/result/exhibit.ts';
import type { PropertyInfo, Result } from '../model/result/result.ts';

import { uniqueNames } from './output/evidence-folder.ts';
import type { Outbox } from './output/outbox.ts';
import type { Session } from './session.ts';

/** A result before it has its name, its time and its files. */
export type Outcome = Conclusion & {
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

export const UNKNOWN = { status: 'unknown' } as const satisfies Outcome;

/** The outcome of a test that these answers of a `Decider` show to pass. */
export const passed = (...answers: readonly { readonly evidence: Evidence }[]): Outcome => ({
  status: 'proved',
  engine: 'sat',
  evidence: answers.length === 0 ? CONSTANT : allOf(answers.map(({ evidence }) => evidence)),
});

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
  { clock, emit, presenter, result: resultOf }: Session,
  outbox: Outbox,
): Promise<Result[]> {
  const names = uniqueNames(checks.map(({ info }) => `${info.name.replace(/^[^.]*\./, '')}.${info.kind}`));
  const settle = async ({ info, run }: Check, index: number): Promise<Result> => {
    const { exhibit, place, ...conclusion } = await run();
    const { status } = conclusion;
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
    const explanation = exhibit && presenter.explain(withMentionedFirst(exhibit, conclusion), place);
    const paths = {
      ...(trace && { trace }),
      ...(otherTrace && { otherTrace }),
      ...benches,
      ...(explanation && { explanation }),
    };
    const result = resultOf(info, { ...conclusion, ...paths }, seconds);
    emit({ type: 'result', index, result });
    return result;
  };
  return Promise.all(checks.map(settle));
}
