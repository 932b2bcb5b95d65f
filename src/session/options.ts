import { InputError } from '../model/errors.ts';
import type { Gallery } from '../model/result/exhibit.ts';
import type { ProgressEvent } from '../model/result/result.ts';
import { ENGINE_NAMES, type EngineName } from '../run/prover.ts';

export { ENGINE_NAMES };

export interface CertifyOptions {
  /** Seconds for the whole run. */
  readonly timeout?: number;
  /** Ends the run early. The promise still resolves, with the results so far. */
  readonly signal?: AbortSignal;
}

/** The options that apply to Verilog and SystemVerilog only. */
export interface RtlOptions {
  /** The top module, where there is more than one candidate. */
  readonly top?: string;
  /** Resets, such as `rst` or `!rst_n`, to hold at the start and keep off from then on. */
  readonly reset?: readonly string[];
  /** How many cycles the resets are held: 1 by default. */
  readonly resetCycles?: number;
  /** Macros. `FORMAL` is defined by default. */
  readonly defines?: Readonly<Record<string, string>>;
  /** Macros to leave undefined. */
  readonly undefines?: readonly string[];
  readonly includeDirs?: readonly string[];
  /** Parameters of the top module. */
  readonly parameters?: Readonly<Record<string, string>>;
  /** Files that list more files and options. */
  readonly fileLists?: readonly string[];
  /** `false` elaborates the design afresh. */
  readonly cache?: boolean;
}

export interface ProveOptions extends CertifyOptions, RtlOptions {
  /** Checks only the properties that match one of these patterns, in which `*` and `?` are wild. */
  readonly properties?: readonly string[];
  /** Runs one engine instead of all. */
  readonly engine?: EngineName;
  /** Searches cycles 0 to `depth`, and then stops. */
  readonly depth?: number;
  /** How many threads search at once. */
  readonly jobs?: number;
  /** The folder for evidence: `gateproof-out` by default. */
  readonly out?: string;
  /** Writes a Verilog bench beside each trace of RTL. */
  readonly testbench?: boolean;
  readonly onProgress?: (event: ProgressEvent) => void;
  /** @internal Gets what the command line needs for a page. */
  readonly gallery?: Gallery;
}

export const isItl = (path: string): boolean => /\.itl$/i.test(path);

export interface Rule {
  readonly expected: string;
  readonly accepts: (value: unknown) => boolean;
  /** The command line's name for the option, where it is not the same. */
  readonly flag?: string;
}

export const isText = (value: unknown): boolean => typeof value === 'string' && value !== '' && !value.includes('\0');
export const text: Rule = { expected: 'a string that is not empty', accepts: isText };
export const texts: Rule = {
  expected: 'a list of strings that are not empty',
  accepts: (value) => Array.isArray(value) && value.every(isText),
};
export const table: Rule = {
  expected: 'names with strings for values',
  accepts: (value) =>
    Object.prototype.toString.call(value) === '[object Object]' &&
    Object.entries(value as object).every(([name, entry]) => isText(name) && typeof entry === 'string'),
};
export const whole = (least: number, most: number): Rule => ({
  expected: `a whole number from ${least} to ${most}`,
  accepts: (value) => typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most,
});

export const CERTIFY_RULES: Record<keyof CertifyOptions, Rule> = {
  timeout: { expected: 'a positive number of seconds', accepts: (value) => typeof value === 'number' && value > 0 },
  signal: { expected: 'an AbortSignal', accepts: (value) => value instanceof AbortSignal },
};

export const RTL_RULES: Record<keyof RtlOptions, Rule> = {
  top: text,
  reset: texts,
  resetCycles: { ...whole(1, 1_000_000), flag: '--reset-cycles' },
  defines: { ...table, flag: '-D' },
  undefines: { ...texts, flag: '-U' },
  includeDirs: { ...texts, flag: '-I' },
  parameters: { ...table, flag: '-G' },
  fileLists: { ...texts, flag: '-f' },
  cache: { expected: 'true or false', accepts: (value) => typeof value === 'boolean' },
};

export const PROVE_RULES: Record<keyof ProveOptions, Rule> = {
  ...CERTIFY_RULES,
  ...RTL_RULES,
  properties: { ...texts, flag: '--property' },
  engine: {
    expected: `one of ${ENGINE_NAMES.join(', ')}`,
    accepts: (value) => ENGINE_NAMES.some((name) => name === value),
  },
  depth: whole(0, 1_000_000_000),
  jobs: whole(1, 1024),
  out: text,
  testbench: RTL_RULES.cache,
  gallery: { expected: 'left out', accepts: (value) => (value as Gallery | null)?.exhibits instanceof Map },
  onProgress: { expected: 'a function', accepts: (value) => typeof value === 'function' },
};

export function validate(options: unknown, rules: Readonly<Record<string, Rule>>): void {
  if (typeof options !== 'object' || options === null) throw new InputError('the options must be an object');
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, name)) {
      throw new InputError(`there is no option '${name}'`, {
        hint: `there are: ${Object.keys(without(rules, 'gallery')).join(', ')}`,
      });
    }
    const { accepts, expected, flag } = rules[name];
    if (value === undefined || accepts(value)) continue;
    const given = typeof value === 'string' ? `, not '${value}'` : typeof value === 'number' ? `, not ${value}` : '';
    throw new InputError(`the option ${name}${flag ? ` (${flag})` : ''} must be ${expected}${given}`);
  }
}

export function requireReset(options: RtlOptions): void {
  if (options.resetCycles !== undefined && !options.reset?.length) {
    throw new InputError('the number of reset cycles is given, but no reset', { hint: 'name one with --reset' });
  }
}

export const without = (rules: Readonly<Record<string, Rule>>, ...names: string[]): Record<string, Rule> =>
  Object.fromEntries(Object.entries(rules).filter(([name]) => !names.includes(name)));

export function requireItl(files: readonly string[]): void {
  if (!texts.accepts(files)) throw new InputError(`the files must be ${texts.expected}`);
  if (!files.some(isItl))
    throw new InputError('no .itl file was given', { hint: 'operation properties are in files that end in .itl' });
}

/** The flags of the options given that would change the meaning of RTL. */
export function rtlFlagsIn(options: RtlOptions): string[] {
  const isGiven = (value: unknown): boolean =>
    typeof value === 'object' ? Object.keys(value ?? {}).length > 0 : value !== undefined;
  return Object.entries(RTL_RULES)
    .filter(([name]) => name !== 'cache' && isGiven(options[name as keyof RtlOptions]))
    .map(([name, { flag }]) => flag ?? `--${name}`);
}
