/** Where a program starts, what its addresses mean, and how far it is unwound. */
export interface ProgramSettings {
  /** The function, or the address, at which a run starts: `main` by default. */
  readonly entry?: string;
  /** Ranges such as `0x10000000-0x100000ff`: those of devices, and of memory beyond the program's own. */
  readonly io?: readonly string[];
  readonly ram?: readonly string[];
  /** A size such as `4K`, or a range. */
  readonly stack?: string;
  /** Global variables that start with any value. */
  readonly any?: readonly string[];
  /** Assumes that each loop that waits for an input ends within this many rounds. */
  readonly poll?: number;
  /** Assumes the same of the loops at a function, a `file:line` or an address. */
  readonly bounds?: Readonly<Record<string, number>>;
  /** The budgets: rounds of one loop, and instructions in all. A run that needs more is `unknown`. */
  readonly unroll?: number;
  readonly instructions?: number;
}

export interface InterruptSettings {
  /** Handlers, each a function with perhaps its bit of `mie` after a colon. */
  readonly interrupts?: readonly string[];
  /** The most interrupts in a run: 2 by default. */
  readonly interruptBound?: number;
  /** Starts with interrupts disabled. By default they may be either. */
  readonly interruptsOff?: boolean;
}

export type Settings = ProgramSettings & InterruptSettings;
