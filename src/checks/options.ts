import { InputError } from '../model/errors.ts';
import type { Gallery } from '../model/exhibit.ts';
import type { ProgressEvent } from '../model/result.ts';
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

export type CompleteOptions = Omit<ProveOptions, 'reset' | 'resetCycles' | 'properties' | 'engine' | 'depth'>;

export interface AtpgOptions extends Pick<ProveOptions, 'timeout' | 'signal' | 'jobs' | 'out' | 'onProgress' | 'top'> {
  /** Liberty files that define the cells. */
  readonly liberty?: readonly string[];
  /** Recursive learning and then the SAT solver, or either alone. */
  readonly engine?: 'auto' | 'learning' | 'sat';
  /** Files to write: the patterns, what became of each fault, and the netlist without its redundancy. */
  readonly output?: string;
  readonly report?: string;
  readonly removeRedundant?: string;
  /** Writes a Verilog bench that applies the patterns. */
  readonly testbench?: boolean;
  /** A file of patterns to measure, instead of making any. */
  readonly grade?: string;
}

export interface ImplicationOptions extends CertifyOptions, Pick<AtpgOptions, 'liberty' | 'top'> {
  /** How deep to learn: 0 for direct implications alone. By default it is `Infinity`, which finds all that follows. */
  readonly depth?: number;
}

export interface SynthOptions extends CompleteOptions {
  /** The SystemVerilog file to write. */
  readonly output: string;
  /** The kind of control automaton: by default, the one that seems smaller. */
  readonly control?: 'multiple-hot' | 'deterministic';
  /** Proves each operation only where the graph starts it. */
  readonly anchored?: boolean;
  /** `false` writes the file without proving it. The status is then `unknown`. */
  readonly proof?: boolean;
}

export interface EquivOptions extends Omit<ProveOptions, 'properties' | 'engine' | 'depth'> {
  /** How ports are matched: by name, unless one design names none. */
  readonly match?: 'name' | 'position';
  /** Liberty files that define the cells of a netlist. */
  readonly liberty?: readonly string[];
  /** The top module of one side, in place of `top`. */
  readonly goldTop?: string;
  readonly gateTop?: string;
  /** Parameters of the gate design alone. `parameters` are for both, and `fileLists` for the gold design. */
  readonly gateParameters?: Readonly<Record<string, string>>;
}

export interface SbyOptions extends CertifyOptions, Pick<ProveOptions, 'jobs' | 'onProgress' | 'gallery'> {
  /** The tasks to run: the file's default ones, if none is named. */
  readonly tasks?: readonly string[];
  /** The work directory of the only task. */
  readonly directory?: string;
  /** What the names of the work directories start with: the file's own path, less `.sby`, by default. */
  readonly prefix?: string;
  /** A folder for the work directories, in place of the file's own. */
  readonly out?: string;
  /** What becomes of a work directory that an earlier run left. By default it is an error. */
  readonly existing?: 'remove' | 'back-up';
  /** Works in a temporary directory, and removes it afterwards. */
  readonly temporary?: boolean;
  /** Gets each line of the log. */
  readonly onLog?: (line: string) => void;
}

export interface ExportOptions extends Pick<RtlOptions, 'top' | 'parameters'> {
  /** A file to write. */
  readonly output?: string;
}

export const isItl = (path: string): boolean => /\.itl$/i.test(path);

export interface Rule {
  readonly expected: string;
  readonly accepts: (value: unknown) => boolean;
  /** The command line's name for the option, where it is not the same. */
  readonly flag?: string;
}

const isText = (value: unknown): boolean => typeof value === 'string' && value !== '' && !value.includes('\0');
export const text: Rule = { expected: 'a string that is not empty', accepts: isText };
export const texts: Rule = {
  expected: 'a list of strings that are not empty',
  accepts: (value) => Array.isArray(value) && value.every(isText),
};
const table: Rule = {
  expected: 'names with strings for values',
  accepts: (value) =>
    Object.prototype.toString.call(value) === '[object Object]' &&
    Object.entries(value as object).every(([name, entry]) => isText(name) && typeof entry === 'string'),
};
export const whole = (least: number, most: number): Rule => ({
  expected: `a whole number from ${least} to ${most}`,
  accepts: (value) => typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most,
});

const CERTIFY_RULES: Record<keyof CertifyOptions, Rule> = {
  timeout: { expected: 'a positive number of seconds', accepts: (value) => typeof value === 'number' && value > 0 },
  signal: { expected: 'an AbortSignal', accepts: (value) => value instanceof AbortSignal },
};

const RTL_RULES: Record<keyof RtlOptions, Rule> = {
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

export function validateProve(files: readonly string[], options: ProveOptions): void {
  validate(options, PROVE_RULES);
  if (!texts.accepts(files)) throw new InputError(`the files must be ${texts.expected}`);
  if (files.length === 0 && !options.fileLists?.length) {
    throw new InputError('no file was given', { hint: 'name SystemVerilog files, or one AIGER or BTOR2 file' });
  }
  requireReset(options);
}

export function requireReset(options: RtlOptions): void {
  if (options.resetCycles !== undefined && !options.reset?.length) {
    throw new InputError('the number of reset cycles is given, but no reset', { hint: 'name one with --reset' });
  }
}

export const without = (rules: Readonly<Record<string, Rule>>, ...names: string[]): Record<string, Rule> =>
  Object.fromEntries(Object.entries(rules).filter(([name]) => !names.includes(name)));

export function validateComplete(files: readonly string[], options: CompleteOptions): void {
  validate(options, without(PROVE_RULES, 'reset', 'resetCycles', 'properties', 'engine', 'depth'));
  requireItl(files);
}

export function validateSynth(files: readonly string[], options: SynthOptions): void {
  validate(options, {
    ...without(PROVE_RULES, 'reset', 'resetCycles', 'properties', 'engine', 'depth'),
    output: { ...text, flag: '-o' },
    control: {
      expected: 'multiple-hot or deterministic',
      accepts: (value) => value === 'multiple-hot' || value === 'deterministic',
    },
    anchored: RTL_RULES.cache,
    proof: RTL_RULES.cache,
  });
  requireItl(files);
  if (options.output === undefined) throw new InputError('no file to write was given', { hint: 'name one with -o' });
  if (options.fileLists?.length)
    throw new InputError('synth takes no file list', { hint: "name the submodules' files themselves" });
}

export function validateAtpg(file: string, options: AtpgOptions): void {
  const { jobs, out, onProgress, top, testbench } = PROVE_RULES;
  validate(options, {
    ...{ ...CERTIFY_RULES, jobs, out, onProgress, top, testbench, liberty: texts, report: text, grade: text },
    engine: {
      expected: 'auto, learning or sat',
      accepts: (value) => ['auto', 'learning', 'sat'].includes(value as string),
    },
    output: { ...text, flag: '-o' },
    removeRedundant: { ...text, flag: '--remove-redundant' },
  });
  if (!isText(file)) throw new InputError('the netlist must be the name of a file');
}

export function validateImplications(file: string, given: object, options: ImplicationOptions): void {
  const depth = whole(0, 1000);
  validate(options, {
    ...{ ...CERTIFY_RULES, top: text, liberty: texts },
    depth: {
      expected: `${depth.expected}, or Infinity`,
      accepts: (value) => value === Infinity || depth.accepts(value),
    },
  });
  if (!isText(file)) throw new InputError('the netlist must be the name of a file');
  const isBit = (value: unknown): boolean => [0, 1, false, true].includes(value as number);
  if (Object.prototype.toString.call(given) !== '[object Object]' || !Object.values(given).every(isBit))
    throw new InputError('the given values must be names of nets, each with 0 or 1');
}

export function validateEquiv(
  files: Readonly<Record<'gold' | 'gate', readonly string[]>>,
  options: EquivOptions,
): void {
  validate(options, {
    ...without(PROVE_RULES, 'properties', 'engine', 'depth'),
    match: { expected: 'name or position', accepts: (value) => value === 'name' || value === 'position' },
    liberty: texts,
    goldTop: { ...text, flag: '--gold-top' },
    gateTop: { ...text, flag: '--gate-top' },
    gateParameters: { ...table, flag: '--gate-parameter' },
  });
  for (const side of ['gold', 'gate'] as const) {
    if (!texts.accepts(files[side])) throw new InputError(`the ${side} files must be ${texts.expected}`);
    if (files[side].length > 0 || (side === 'gold' && options.fileLists?.length)) continue;
    throw new InputError(`no ${side} design was given`, { hint: 'name two files, or use --gold FILE… --gate FILE…' });
  }
  requireReset(options);
}

export function validateSby(file: string, options: SbyOptions): void {
  const { jobs, onProgress, out, gallery } = PROVE_RULES;
  validate(options, {
    ...{
      ...CERTIFY_RULES,
      jobs,
      onProgress,
      out,
      gallery,
      onLog: onProgress,
      tasks: texts,
      prefix: text,
      temporary: RTL_RULES.cache,
    },
    directory: { ...text, flag: '-d' },
    existing: { expected: 'remove or back-up', accepts: (value) => value === 'remove' || value === 'back-up' },
  });
  if (!isText(file) || !file.endsWith('.sby')) throw new InputError(`'${file}' is not the name of an .sby file`);
  if ([options.directory, options.prefix, options.out].filter((each) => each !== undefined).length > 1)
    throw new InputError('only one of -d, --prefix and --out can be given');
}

export function validateExport(files: readonly string[], options: ExportOptions): void {
  validate(options, { top: RTL_RULES.top, parameters: RTL_RULES.parameters, output: text });
  requireItl(files);
}

function requireItl(files: readonly string[]): void {
  if (!texts.accepts(files)) throw new InputError(`the files must be ${texts.expected}`);
  if (!files.some(isItl))
    throw new InputError('no .itl file was given', { hint: 'operation properties are in files that end in .itl' });
}

export function validateCertify(model: string, evidence: string, options: CertifyOptions): void {
  validate(options, CERTIFY_RULES);
  if (!isText(model) || !isText(evidence)) throw new InputError('the model and the evidence must be names of files');
}

/** The flags of the options given that would change the meaning of RTL. */
export function rtlFlagsIn(options: RtlOptions): string[] {
  const isGiven = (value: unknown): boolean =>
    typeof value === 'object' ? Object.keys(value ?? {}).length > 0 : value !== undefined;
  return Object.entries(RTL_RULES)
    .filter(([name]) => name !== 'cache' && isGiven(options[name as keyof RtlOptions]))
    .map(([name, { flag }]) => flag ?? `--${name}`);
}
