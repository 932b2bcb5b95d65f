import { InputError, type Place } from '../../model/errors.ts';

/** The words of one line, read from left to right. Errors point at the word that was read last. */
export class Line {
  readonly place: Place;
  readonly #words: RegExpExecArray[];
  #at = -1;

  constructor(file: string, line: number, text: string) {
    this.place = { file, line, text };
    this.#words = [...text.replace(/(^|\s);.*/s, '').matchAll(/\S+/g)];
  }

  get isBlank(): boolean {
    return this.#words.length === 0;
  }

  optionalWord(): string | undefined {
    return this.#words.at(++this.#at)?.[0];
  }

  word(what: string, pattern = /./): string {
    const word = this.optionalWord();
    if (word === undefined || !pattern.test(word)) throw this.error(`expected ${what}`);
    return word;
  }

  number(what: string): number {
    return Number(this.word(what, /^\d{1,15}$/));
  }

  /** The optional name that ends a line. */
  symbol(): string | undefined {
    const symbol = this.optionalWord();
    if (this.optionalWord() !== undefined) {
      throw this.error('expected the end of the line', "a comment begins with ';'");
    }
    return symbol;
  }

  error(message: string, hint?: string): InputError {
    const word = this.#words.at(this.#at);
    const column = 1 + (word?.index ?? this.place.text?.trimEnd().length ?? 0);
    return new InputError(message, { place: { ...this.place, column, length: word?.[0].length ?? 1 }, hint });
  }
}

export function* linesOf(text: string, file: string): Generator<Line> {
  for (const [index, content] of text.split('\n').entries()) {
    const line = new Line(file, index + 1, content);
    if (!line.isBlank) yield line;
  }
}
