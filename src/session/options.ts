/** The options that several commands share. Each command's `options.ts` picks from these, and adds its own. */
import * as v from 'valibot';
import { isItl } from '../frontends/file-kind.ts';
import { InputError } from '../model/errors.ts';
import {
  boolean,
  callback,
  expecting,
  flagged,
  flagOf,
  namedTexts,
  oneOf,
  type OptionsOf,
  type TableOf,
  text,
  texts,
  validateArgument,
  whole,
} from '../model/option-schema.ts';
import type { ProgressEvent } from '../model/result/result.ts';
import { ENGINE_NAMES } from '../run/prover.ts';

export { ENGINE_NAMES };

const LIMITS = {
  /** Seconds for the whole run. */
  timeout: expecting('a positive number of seconds', v.pipe(v.number(), v.gtValue(0))),
  /** Ends the run early. The promise still resolves, with the results so far. */
  signal: expecting<AbortSignal>('an AbortSignal', v.instance(AbortSignal)),
};

const RTL = {
  /** The top module, where there is more than one candidate. */
  top: text,
  /** Resets, such as `rst` or `!rst_n`, to hold at the start and keep off from then on. */
  reset: texts,
  /** How many cycles the resets are held: 1 by default. */
  resetCycles: flagged('--reset-cycles', whole(1, 1_000_000)),
  /** Macros. `FORMAL` is defined by default. */
  defines: flagged('-D', namedTexts),
  /** Macros to leave undefined. */
  undefines: flagged('-U', texts),
  /** Folders in which to look for included files. */
  includeDirs: flagged('-I', texts),
  /** Parameters of the top module. */
  parameters: flagged('-G', namedTexts),
  /** Files that list more files and options. */
  fileLists: flagged('-f', texts),
  /** Checks each call of `$error` or `$fatal` as an assertion that it is not reached. */
  checkErrors: flagged('--check-errors', boolean),
  /** `false` elaborates the design afresh. */
  cache: boolean,
};

const SEARCH = {
  /** Checks only the properties that match one of these patterns, in which `*` and `?` are wild. */
  properties: flagged('--property', texts),
  /** Runs one engine instead of all. */
  engine: oneOf(...ENGINE_NAMES),
  /** Searches cycles 0 to `depth`, and then stops. */
  depth: whole(0, 1_000_000_000),
  /** Counts a proof only if its evidence is confirmed. Without one, the search goes on, and may end in `unknown`. */
  requireChecked: flagged('--require-checked', boolean),
  /** How many threads search at once. */
  jobs: whole(1, 1024),
  /** The folder for evidence: `gateproof-out` by default. */
  out: text,
  /** Writes a Verilog testbench beside each trace of RTL. */
  testbench: boolean,
  /** Gets each verdict, bound and warning as it arrives. */
  onProgress: callback<ProgressEvent>(),
};

export interface CertifyOptions extends OptionsOf<typeof LIMITS> {}
export const CERTIFY_OPTIONS: TableOf<CertifyOptions> = LIMITS;

/** The options that apply to Verilog and SystemVerilog only. */
export interface RtlOptions extends OptionsOf<typeof RTL> {}

export interface ProveOptions extends OptionsOf<typeof LIMITS & typeof RTL & typeof SEARCH> {}
export const PROVE_OPTIONS: TableOf<ProveOptions> = { ...LIMITS, ...RTL, ...SEARCH };

export function requireReset(options: RtlOptions): void {
  if (options.resetCycles !== undefined && !options.reset?.length) {
    throw new InputError('the number of reset cycles is given, but no reset', { hint: 'name one with --reset' });
  }
}

export function requireItl(files: readonly string[]): void {
  validateArgument('the files', files, texts);
  if (!files.some(isItl))
    throw new InputError('no .itl file was given', { hint: 'operation properties are in files that end in .itl' });
}

/** The flags of the options given that would change the meaning of RTL. */
export function rtlFlagsIn(options: RtlOptions): string[] {
  const isGiven = (value: unknown): boolean =>
    typeof value === 'object' ? Object.keys(value ?? {}).length > 0 : value !== undefined;
  return Object.entries(RTL)
    .filter(([name]) => name !== 'cache' && isGiven(options[name as keyof RtlOptions]))
    .map(([name, schema]) => flagOf(schema) ?? `--${name}`);
}
