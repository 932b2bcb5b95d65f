/** `[options]`, and the little of `[engines]` that bears on a result. */
import { InputError } from '../../model/errors.ts';
import { SBY_MODES, SBY_STATUSES, type SbyMode, type SbyStatus } from '../../model/result/sby.ts';
import { suggestion } from '../../model/suggestion.ts';
import { errorOn, type Line, wordsOf } from './line.ts';
import type { Sections } from './sections.ts';

export interface Settings {
  readonly mode: SbyMode;
  /** The number of steps, so the last is `depth - 1`. */
  readonly depth: number;
  readonly skip: number;
  readonly timeout?: number;
  readonly multiclock: boolean;
  readonly vcd: boolean;
  readonly append: number;
  readonly appendAssume: boolean;
  readonly coverAssert: boolean;
  readonly keepsGoing: boolean;
  /** Whether assumptions that end every run before `depth` are an error, as they are for `smtbmc`. */
  readonly needsRun: boolean;
}

const MAX_STEPS = 1_000_000;
const SUPPORTED = 'mode depth skip timeout expect multiclock vcd append append_assume cover_assert'.split(' ');
/** These choose among SymbiYosys's own tools. */
const IGNORED = ['wait', 'aigsmt', 'vcd_sim'];
/** Each is accepted at its default, if it has one. */
const UNSUPPORTED = new Map(
  'fst=off cycle_width=10 assume_early=on skip_prep=off witrename=on aigfolds=off aigvmap=off aigsyms=off smtc tbtop make_model'
    .split(' ')
    .map((entry) => entry.split('=') as [string, string | undefined]),
);

interface Entry {
  readonly name: string;
  readonly value: string;
  readonly line: Line;
}

function entryOf(line: Line): Entry {
  const [name, ...words] = wordsOf(line.text);
  return { name, value: words.join(' '), line };
}

const invalid = ({ name, value, line }: Entry, expected: string): InputError =>
  errorOn(line, value || name, `the option '${name}' must be ${expected}${value && `, not '${value}'`}`);

/** It is read on its own, since it also says what an error in the other options counts as. */
export function expectedOf({ options }: Sections): SbyStatus[] {
  const entry = options.map(entryOf).findLast(({ name }) => name === 'expect');
  return (entry?.value.toUpperCase().split(/\s*,\s*/) ?? ['PASS']).flatMap((word) => {
    const status = SBY_STATUSES.find((each) => each === word);
    if (entry && !status && word !== 'CANCELLED')
      throw invalid(entry, `a list of ${SBY_STATUSES.join(', ').toLowerCase()}`);
    return status ?? [];
  });
}

export function settingsOf({ options, engines }: Sections, file: string): Settings {
  const entries = new Map(options.map(entryOf).map((entry) => [entry.name, entry]));
  for (const { name, value, line } of entries.values()) {
    if (SUPPORTED.includes(name) || IGNORED.includes(name) || UNSUPPORTED.get(name) === value) continue;
    if (UNSUPPORTED.has(name)) throw errorOn(line, name, `the option '${name}' is not supported`, 'remove it');
    throw errorOn(line, name, `there is no option '${name}'`, suggestion(name, SUPPORTED));
  }
  const number = (name: string, least: number, most = MAX_STEPS): number | undefined => {
    const entry = entries.get(name);
    const value = entry && /^\d+$/.test(entry.value) ? Number(entry.value) : undefined;
    if (entry && !(value !== undefined && value >= least && value <= most))
      throw invalid(entry, `a whole number from ${least} to ${most}`);
    return value;
  };
  const flag = (name: string, usual: boolean): boolean => {
    const entry = entries.get(name);
    if (entry && entry.value !== 'on' && entry.value !== 'off') throw invalid(entry, 'on or off');
    return entry ? entry.value === 'on' : usual;
  };

  const named = entries.get('mode');
  const modes = `one of ${SBY_MODES.join(', ')}`;
  if (!named) throw new InputError("the option 'mode' is missing", { place: { file }, hint: `it is ${modes}` });
  const mode = SBY_MODES.find((each) => each === named.value);
  if (!mode) throw invalid(named, modes);
  const [depth, skip] = [number('depth', 1) ?? 20, number('skip', 0) ?? 0];
  const skipped = entries.get('skip');
  if (skipped && skip > 0 && mode === 'live') throw invalid(skipped, `0 in mode ${mode}`);
  if (skipped && skip >= depth) throw invalid(skipped, `less than the depth, ${depth}`);

  const used = engines
    .filter((each) => (each.mode ?? mode) === mode)
    .map(({ line }) => ({ line, words: wordsOf(line.text) }));
  for (const { line, words } of used) {
    // These would change the question, and not only how it is answered.
    const word = words.find((each) =>
      /^--(?:noinit|final-only|assume-skipped|smtc|smtc-init|smtc-top|cex|aig|yw)$/.test(each),
    );
    if (word) throw errorOn(line, word, `the engine option '${word}' is not supported`);
  }
  return {
    mode,
    depth,
    // smtbmc looks for covers from step 0, whatever it is told to skip. A proof is about every step.
    skip: mode === 'prove' || (mode === 'cover' && used.some(({ words }) => words[0] === 'smtbmc')) ? 0 : skip,
    timeout: entries.get('timeout')?.value === 'none' ? undefined : number('timeout', 1, 1e9),
    multiclock: flag('multiclock', false),
    vcd: flag('vcd', true),
    append: number('append', 0, 10_000) ?? 0,
    appendAssume: flag('append_assume', true),
    coverAssert: flag('cover_assert', false),
    keepsGoing: used.some(({ words }) => words.includes('--keep-going')),
    needsRun: used.length === 0 || used.some(({ words }) => words[0] === 'smtbmc' && !words.includes('--nopresat')),
  };
}
