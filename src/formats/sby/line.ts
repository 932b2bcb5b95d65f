import { InputError, type Place } from '../../model/errors.ts';

/** A line of an `.sby` file. One that Python printed has the place of its block. */
export interface Line {
  readonly text: string;
  readonly place: Place;
}

export const wordsOf = (text: string): string[] => text.split(/\s+/).filter((word) => word !== '');

/** The place of a word on its line. */
export function placeOfWord({ place }: Line, word: string): Place {
  const at = place.text?.indexOf(word) ?? -1;
  return at < 0 ? place : { ...place, column: at + 1, length: word.length };
}

export const errorOn = (line: Line, word: string, message: string, hint?: string): InputError =>
  new InputError(message, { place: placeOfWord(line, word), hint });
