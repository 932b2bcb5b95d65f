import type { InterruptSettings, ProgramSettings } from '../../analyses/program-netlist/settings.ts';
import { InputError } from '../../model/errors.ts';
import {
  PROVE_RULES,
  type ProveOptions,
  requireReset,
  type RtlOptions,
  type Rule,
  text,
  texts,
  validate,
  whole,
  without,
} from '../../session/options.ts';

type ProgramOptions = ProgramSettings &
  Pick<ProveOptions, 'timeout' | 'signal' | 'jobs' | 'out' | 'onProgress' | 'gallery'>;

export interface FirmwareOptions extends ProgramOptions, InterruptSettings {}

export interface FirmwareEquivOptions extends ProgramOptions {
  /** What to compare beside the writes: the last values of global variables, the entry function's result, the reads. */
  readonly compare?: readonly string[];
  readonly compareResult?: boolean;
  readonly compareReads?: boolean;
}

export interface CoverifyOptions extends ProgramOptions, RtlOptions, Pick<ProveOptions, 'testbench'> {
  /** `picorv32`, which is the default, `picorv32-wait1`, or the path of a timing description. */
  readonly core?: string;
  /** What the names of the bus's ports begin with. */
  readonly bus?: string;
  /** Searches cycles 0 to `cycles`, and then stops. */
  readonly cycles?: number;
}

const { timeout, signal, jobs, out, onProgress, gallery, cache: flag } = PROVE_RULES;
const count = whole(1, 1_000_000_000);

const PROGRAM_RULES: Record<keyof ProgramOptions, Rule> = {
  timeout,
  signal,
  jobs,
  out,
  onProgress,
  gallery,
  entry: text,
  io: texts,
  ram: texts,
  stack: text,
  any: texts,
  poll: count,
  unroll: count,
  instructions: count,
  bounds: {
    expected: 'places with whole numbers from 1 for values',
    accepts: (value) =>
      Object.prototype.toString.call(value) === '[object Object]' &&
      Object.values(value as object).every(count.accepts),
    flag: '--bound',
  },
};

function requireFiles(files: readonly string[]): void {
  if (!texts.accepts(files)) throw new InputError('the files must be strings that are not empty');
}

export function validateFirmware(file: string, options: FirmwareOptions): void {
  validate(options, {
    ...PROGRAM_RULES,
    interrupts: { ...texts, flag: '--interrupt' },
    interruptBound: { ...whole(1, 1000), flag: '--interrupt-bound' },
    interruptsOff: flag,
  });
  requireFiles([file]);
  if (options.interruptBound !== undefined && !options.interrupts?.length)
    throw new InputError('a bound on interrupts is given, but no handler', { hint: 'name one with --interrupt' });
}

export function validateFirmwareEquiv(files: readonly string[], options: FirmwareEquivOptions): void {
  validate(options, { ...PROGRAM_RULES, compare: texts, compareResult: flag, compareReads: flag });
  requireFiles(files);
}

export function validateCoverify(file: string, files: readonly string[], options: CoverifyOptions): void {
  validate(options, {
    ...without(PROVE_RULES, 'properties', 'engine', 'depth'),
    ...PROGRAM_RULES,
    core: text,
    bus: { expected: 'a string', accepts: (value) => typeof value === 'string' },
    cycles: whole(0, 1_000_000_000),
  });
  requireFiles([file]);
  requireFiles(files);
  requireReset(options);
  if (files.length === 0 && !options.fileLists?.length)
    throw new InputError('no RTL was given', { hint: "name the peripherals' files after the program" });
  if (!options.io?.length) throw new InputError('no addresses lead to the RTL', { hint: 'give them with --io' });
}
