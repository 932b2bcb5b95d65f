/** A place in one of the user's files. Lines and columns count from 1. */
export interface Place {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
  /** How many characters the fault spans. */
  readonly length?: number;
  /** The text of the line. */
  readonly text?: string;
}

/** `file:line`, or the file alone where it has no lines. */
export const formatPlace = (place: Place): string =>
  place.line === undefined ? place.file : `${place.file}:${place.line}`;

/** `file:line: text`, or the text alone where the place is not known. */
export const located = (place: Place | undefined, text: string): string =>
  place ? `${formatPlace(place)}: ${text}` : text;

/** Bad usage or input: the user's to fix. Every other exception is a fault in gateproof. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly place?: Place;
  /** What to do next. */
  readonly hint?: string;
  /** The further errors that were found in the same run. */
  readonly others: readonly InputError[];

  constructor(message: string, details: { place?: Place; hint?: string; others?: readonly InputError[] } = {}) {
    super(message);
    this.others = details.others ?? [];
    this.place = details.place;
    this.hint = details.hint;
  }
}

/** Throws the first of `errors`, which carries the others. One that merely repeats another is left out. */
export function throwTogether(errors: readonly InputError[]): void {
  const all = errors.flatMap((error) => [error, ...error.others]);
  const distinct = new Map(
    all.map((error) => [`${error.place?.column} ${located(error.place, error.message)}`, error]),
  );
  const [first, ...others] = [...distinct.values()].map(
    ({ message, place, hint }) => new InputError(message, { place, hint }),
  );
  if (first) throw new InputError(first.message, { place: first.place, hint: first.hint, others });
}
