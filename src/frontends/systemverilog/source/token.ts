import { KEYWORDS } from '../../../formats/verilog/keywords.ts';
import { InputError, type Place } from '../../../model/errors.ts';

export class SourceFile {
  readonly path: string;
  readonly text: string;
  #lineStarts?: number[];

  constructor(path: string, text: string) {
    this.path = path;
    this.text = text;
  }

  place(offset: number, length: number): Place {
    const starts = (this.#lineStarts ??= [0, ...Array.from(this.text.matchAll(/\n/g), (match) => match.index + 1)]);
    let low = 0;
    for (let high = starts.length; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle;
    }
    const text = this.text.slice(starts[low], low + 1 < starts.length ? starts[low + 1] - 1 : undefined);
    return { file: this.path, line: low + 1, column: offset - starts[low] + 1, length, text };
  }
}

/** A stretch of a user's file. A token that came out of a macro's body has the span of the macro's use. */
export interface Span {
  readonly file: SourceFile;
  readonly offset: number;
  readonly length: number;
}

export interface Token extends Span {
  readonly kind: 'word' | 'system' | 'number' | 'string' | 'directive' | 'operator';
  readonly text: string;
  /** The white space before it. A continuation is a line break after a backslash. */
  readonly gap: 'none' | 'space' | 'continuation' | 'newline';
}

export type Tokens = readonly Token[];

/** The deepest nesting of brackets, statements or operators that is accepted. */
export const MAX_NESTING = 1000;

export const placeOf = (span: Span): Place => span.file.place(span.offset, span.length);

export const errorAt = (span: Span, message: string, hint?: string): InputError =>
  new InputError(message, { place: placeOf(span), hint });

export const isIdentifier = (token: Token | undefined): boolean => token?.kind === 'word' && !KEYWORDS.has(token.text);

/** An identifier without its escape. */
export const nameOf = (token: Token): string => (token.text.startsWith('\\') ? token.text.slice(1) : token.text);

export const textOf = (tokens: Tokens): string =>
  tokens.map((token, index) => (index > 0 && token.gap !== 'none' ? ' ' : '') + token.text).join('');

/** `target.push(...items)`, for lists too long to pass as arguments. */
export function append<Item>(target: Item[], items: readonly Item[]): void {
  for (const item of items) target.push(item);
}
