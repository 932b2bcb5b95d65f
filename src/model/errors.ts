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

  constructor(message: string, details: { place?: Place; hint?: string } = {}) {
    super(message);
    this.place = details.place;
    this.hint = details.hint;
  }
}
