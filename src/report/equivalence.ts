/** The report of `equiv`. Outputs are many, so those that are equal are only counted, and each run is told once. */
import type { Difference, EquivReport, Result } from '../model/result/result.ts';
import { formatDetails, formatRow, formatSummary, type Presentation } from './results.ts';
import { type Colors, countOf, harmless } from './style.ts';

const DIFFERENCES_SHOWN = 3;
const CYCLES_SHOWN = 8;
const NAMES_SHOWN = 12;
const INPUTS_SHOWN = 64;
const DONT_CARES_SHOWN = 20;

const RELIANCES = {
  yes: 'x in some run of the gold design, and proved only where it is not',
  maybe: "proved, but that may rest on a don't-care",
};

function listOf(names: readonly string[], most = NAMES_SHOWN, separator = ', '): string {
  const more = names.length > most ? ` and ${names.length - most} more` : '';
  return harmless(names.slice(0, most).join(separator) + more);
}

/** After the first line, only the inputs that change. */
function formatInputs({ inputs }: Difference, colors: Colors): string[] {
  const first = Math.max(0, inputs.length - CYCLES_SHOWN);
  return inputs.slice(first).map((values, at) => {
    const before = at > 0 ? inputs[first + at - 1] : undefined;
    const changes = Object.entries(values).flatMap(([name, value]) =>
      before?.[name] === value ? [] : [`${name}=${value}`],
    );
    const label = inputs.length === 1 ? 'inputs:' : `cycle ${first + at}:`;
    return `  ${colors.dim(label)} ${listOf(changes, INPUTS_SHOWN, ' ') || (before ? 'the same' : 'none')}`;
  });
}

function formatDifference(result: Result, difference: Difference, colors: Colors): string[] {
  const { gold, gate, bits, signal, inputs } = difference;
  const isSequential = inputs.length > 1;
  const isDrawn = isSequential && result.explanation !== undefined;
  const line = (label: string, text: string): string => `  ${colors.dim(label)} ${harmless(text)}`;
  const where = gold.length > 1 ? `  (differs in ${listOf(bits, 4)})` : '';
  const when = isSequential ? ` in cycle ${signal?.cycle}` : '';
  return [
    formatRow(isSequential ? result : { ...result, depth: undefined }, colors),
    ...(isDrawn ? [] : formatInputs(difference, colors)),
    line('gold:', `${result.name} = ${gold}`),
    line('gate:', `${result.name} = ${gate}${where}`),
    ...(signal ? [line('first to differ:', `${signal.name}${when} (gold ${signal.gold}, gate ${signal.gate})`)] : []),
    ...formatDetails({ ...result, message: undefined, explanation: isDrawn ? result.explanation : undefined }, colors),
  ];
}

/** The gold design's don't-cares, and then the proofs that rest on them. */
export function describeDontCares({
  dontCares = [],
  results,
}: Pick<EquivReport, 'dontCares' | 'results'>): { label: string; text: string }[] {
  const places = dontCares
    .slice(0, DONT_CARES_SHOWN)
    .map(
      ({ what, source, outputs }) =>
        `${harmless(source ? `${source}: ${what}` : what)}, which feeds ${listOf(outputs, 4)}`,
    );
  if (dontCares.length > places.length) places.push(`${dontCares.length - places.length} more, which --json lists`);
  const notes = Object.entries(RELIANCES).flatMap(([answer, words]) => {
    const names = results.filter(({ restsOnDontCare }) => restsOnDontCare === answer).map(({ name }) => name);
    return names.length === 0 ? [] : [{ label: 'note:', text: `${words}: ${listOf(names)}` }];
  });
  return [...places.map((text) => ({ label: "don't-care:", text })), ...notes];
}

export const EQUIVALENCE: Presentation<EquivReport> = {
  isListed: () => false,
  count: ({ length }) => countOf(length, 'output'),
  summary(report, colors) {
    const { results, assumptions } = report;
    const failed = results.filter(({ difference }) => difference).toSorted((a, b) => (a.depth ?? 0) - (b.depth ?? 0));
    const runs = new Set<string | undefined>();
    const shown = failed.filter(({ trace }) => runs.size < DIFFERENCES_SHOWN && !runs.has(trace) && runs.add(trace));
    const namesOf = (some: readonly Result[]): string => listOf(some.map(({ name }) => name));
    const others = failed.filter((result) => !shown.includes(result));
    const unknown = results.filter(({ status }) => status === 'unknown');
    const hints = new Set(unknown.flatMap(({ hint }) => hint ?? []));
    const note = (label: string, text: string): string => `${colors.yellow(label)} ${text}`;
    return [
      ...shown.flatMap((result) => (result.difference ? formatDifference(result, result.difference, colors) : [])),
      ...(others.length > 0 ? [`${colors.red('also different:')} ${namesOf(others)}`] : []),
      ...(unknown.length > 0 ? [note('unknown:', namesOf(unknown))] : []),
      ...[...hints].map((hint) => `  ${colors.dim('hint:')} ${harmless(hint)}`),
      ...assumptions.map((sentence) => note('assumed:', harmless(sentence))),
      ...describeDontCares(report).map(({ label, text }) => note(label, text)),
      ...formatSummary(report, colors),
    ];
  },
};
