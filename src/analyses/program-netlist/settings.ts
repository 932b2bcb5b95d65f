import {
  boolean,
  flagged,
  namesWith,
  type OptionsOf,
  type TableOf,
  text,
  texts,
  whole,
} from '../../model/option-schema.ts';

const count = whole(1, 1_000_000_000);

const PROGRAM = {
  /** The function, or the address, at which a run starts: `main` by default. */
  entry: text,
  /** The addresses of devices, as ranges such as `0x10000000-0x100000ff`. */
  io: texts,
  /** The addresses of memory beyond the program's own, as ranges. */
  ram: texts,
  /** A size such as `4K`, or a range. */
  stack: text,
  /** Global variables that start with any value. */
  any: texts,
  /** Assumes that each loop that waits for an input ends within this many rounds. */
  poll: count,
  /** Assumes the same of the loops at a function, a `file:line` or an address. */
  bounds: flagged('--bound', namesWith('places with whole numbers from 1 for values', count)),
  /** The most rounds of one loop. A run that needs more is `unknown`. */
  unroll: count,
  /** The most instructions in all. A run that needs more is `unknown`. */
  instructions: count,
};

const INTERRUPTS = {
  /** Handlers, each a function with perhaps its bit of `mie` after a colon. */
  interrupts: flagged('--interrupt', texts),
  /** The most interrupts in a run: 2 by default. */
  interruptBound: flagged('--interrupt-bound', whole(1, 1000)),
  /** Starts with interrupts disabled. By default they may be either. */
  interruptsOff: boolean,
};

/** Where a program starts, what its addresses mean, and how far it is unwound. */
export interface ProgramSettings extends OptionsOf<typeof PROGRAM> {}
export const PROGRAM_SETTINGS: TableOf<ProgramSettings> = PROGRAM;

export interface InterruptSettings extends OptionsOf<typeof INTERRUPTS> {}
export const INTERRUPT_SETTINGS: TableOf<InterruptSettings> = INTERRUPTS;

export type Settings = ProgramSettings & InterruptSettings;
