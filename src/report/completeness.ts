/** The report of `complete`. Its tests are many, so those that pass are only counted, and each gap is told once. */
import { type Claim, type CompleteReport, type Result, TEST_KINDS } from '../model/result/result.ts';
import { formatDetails, formatStatus, formatSummary, type Presentation } from './results.ts';
import { type Colors, countOf, harmless } from './style.ts';

const isTest = ({ kind }: Pick<Result, 'kind'>): boolean => TEST_KINDS.some((each) => each === kind);

export const COMPLETENESS: Presentation<CompleteReport> = {
  isListed: (result) => !isTest(result),
  count(properties) {
    const tests = properties.filter(isTest).length;
    const proofs = properties.length - tests;
    return `${proofs > 0 ? countOf(proofs, 'property', 'properties') : 'no RTL'}, ${countOf(tests, 'completeness test')}`;
  },
  summary(report, colors) {
    const { claim, status, design = '' } = report;
    const ending = claim && status === 'pass' ? formatClaim(design, claim, colors) : [];
    return [...formatTests(report.results, colors), ...spaced(ending), ...formatSummary(report, colors)];
  },
};

const spaced = (lines: readonly string[]): string[] => (lines.length > 0 ? [...lines, ''] : []);

export function formatTests(results: readonly Result[], colors: Colors): string[] {
  const tests = results.filter(isTest);
  return [formatTally(tests, colors), formatGaps(tests, colors)].flatMap(spaced);
}

function formatTally(tests: readonly Result[], colors: Colors): string[] {
  return TEST_KINDS.flatMap((kind) => {
    const alike = tests.filter((test) => test.kind === kind);
    const passed = alike.filter(({ status }) => status === 'proved');
    const worst =
      alike.find(({ status }) => status === 'failed') ??
      alike.find(({ status }) => status === 'unknown') ??
      alike.find(({ unchecked }) => unchecked !== undefined) ??
      alike.at(0);
    if (!worst) return [];
    const tally = passed.length === alike.length ? `${passed.length}` : `${passed.length} of ${alike.length} pass`;
    return [`${formatStatus({ ...worst, vacuous: false }, colors)} ${kind} tests: ${tally}`];
  });
}

function formatGaps(tests: readonly Result[], colors: Colors): string[] {
  const notable = tests.filter(
    ({ status, vacuous, message, hint }) => status === 'failed' || vacuous || (message ?? hint),
  );
  const groups = new Map<string, Result[]>();
  for (const test of notable.filter(({ status }) => status !== 'proved')) {
    // The same gap is found after each operation that leads to it.
    const key = (test.message ?? test.name).replace(/^after `[^`]*`, /, '');
    groups.set(key, [...(groups.get(key) ?? []), test]);
  }
  const gaps = [...groups.values()].flatMap(([first, ...others]) => {
    const label = first.status === 'failed' ? colors.bold(colors.red('gap:')) : colors.yellow('undecided:');
    const again =
      others.length > 0
        ? [`  ${colors.dim('also in:')} ${harmless(others.map(({ name }) => name.replace(/^[^ ]*\./, '')).join(', '))}`]
        : [];
    return [
      `${label} ${harmless(first.message ?? first.name)}`,
      ...formatDetails({ ...first, message: undefined }, colors),
      ...again,
    ];
  });
  const idle = new Set(notable.flatMap(({ status, hint }) => (status === 'proved' && hint ? [hint] : [])));
  return [...gaps, ...[...idle].map((hint) => `${colors.yellow('note:')} ${harmless(hint)}`)];
}

export function formatClaim(design: string, claim: Claim, colors: Colors): string[] {
  const { isAboutRtl, parameters, usesInitialValues, reset, warmUp, constraints, given, determined, ignored } = claim;
  const block = (heading: string, items: readonly string[]): string[] =>
    items.length > 0 ? [heading, ...items.map((item) => `  ${harmless(item)}`)] : [];
  const name = harmless(design);
  const verdict = isAboutRtl
    ? `The properties hold on ${name}, and they are complete.`
    : `The properties of ${name} are complete. With no RTL, nothing was proved of a design.`;
  const clock = warmUp > 0 ? [`the clock runs for ${countOf(warmUp, 'cycle')} before that`] : [];
  return [
    colors.bold(verdict),
    ...block('From cycle 0 on, they fix:', determined),
    ...block('They say nothing of:', ignored),
    ...block('with:', [
      ...Object.entries(parameters).map((entry) => entry.join('=')),
      ...(usesInitialValues ? ["the registers' initial values"] : []),
    ]),
    ...block('given:', given),
    ...block('after the reset:', [...reset, ...clock]),
    ...block(
      'and under these constraints:',
      constraints.map(({ name, source, condition }) => `${name} (${source}): ${condition}`),
    ),
    ...(constraints.length === 0 ? ['and under no constraint.'] : []),
  ];
}
