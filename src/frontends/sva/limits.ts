/** The most states that the automaton of one property may have. */
export const MAX_STATES = 100_000;

/** A property that cannot be compiled exactly. Whoever knows its place turns this into an `InputError`. */
export class NotCompilable extends Error {
  readonly hint?: string;

  constructor(message: string, hint?: string) {
    super(message);
    this.hint = hint;
  }
}

export const tooManyStates = (): NotCompilable =>
  new NotCompilable(`this property needs more than ${MAX_STATES} states`, 'shorten its ranges, or count in the RTL');
