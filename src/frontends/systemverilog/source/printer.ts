import type { Token, Tokens } from './token.ts';

/** Lines are kept short, because finding a column takes time in proportion to it. */
const LONG_LINE = 200;

/** Tokens as one text, and the way back from a place in it to the user's own files. */
export class PrintedSource {
  readonly text: string;
  readonly tokens: Tokens;
  /** The index of the first token of each line, and last of all the number of tokens. */
  readonly #firsts: number[] = [];
  /** The column at which each token starts. */
  readonly #columns: Int32Array;

  constructor(tokens: Tokens) {
    this.tokens = tokens;
    this.#columns = new Int32Array(tokens.length);
    const lines: string[] = [];
    let previous: Token | undefined;
    tokens.forEach((token, index) => {
      const apart = token.gap !== 'none' || previous?.text.startsWith('\\') === true;
      const isFull = previous?.text === ',' && lines[lines.length - 1].length > LONG_LINE;
      if (!previous || isFull || (apart && (token.gap === 'newline' || previous.text === ';'))) {
        lines.push('');
        this.#firsts.push(index);
      }
      const last = lines.length - 1;
      if (apart) lines[last] += ' ';
      this.#columns[index] = lines[last].length + 1;
      lines[last] += token.kind === 'string' ? oneAsciiLine(token.text) : token.text;
      previous = token;
    });
    this.#firsts.push(tokens.length);
    this.text = `${lines.join('\n')}\n`;
  }

  /** The index of the token at a line and column of the text, both counted from 1. */
  indexAt(line: number, column: number): number {
    if (line >= this.#firsts.length) return this.tokens.length - 1;
    let index = this.#firsts[line] - 1;
    while (index > this.#firsts[line - 1] && this.#columns[index] > column) index--;
    return index;
  }
}

/** The same string with no line break and one byte a character, so that lines and columns stay countable. */
const oneAsciiLine = (literal: string): string =>
  literal
    .replaceAll('\\\n', '')
    .replaceAll(/[^\0-~]/gu, (char) => Array.from(Buffer.from(char), (byte) => `\\${byte.toString(8)}`).join(''));
