import type { Token, Tokens } from './token.ts';

/** Tokens as one text, and the way back from a place in it to the user's own files. */
export class PrintedSource {
  readonly text: string;
  /** The tokens of each line, and the column at which each starts. */
  readonly #lines: { tokens: Token[]; columns: number[] }[] = [];

  constructor(tokens: Tokens) {
    const lines: string[] = [];
    let previous: Token | undefined;
    for (const token of tokens) {
      const apart = token.gap !== 'none' || previous?.text.startsWith('\\') === true;
      if (!previous || (apart && (token.gap === 'newline' || previous.text === ';'))) {
        lines.push('');
        this.#lines.push({ tokens: [], columns: [] });
      }
      const last = lines.length - 1;
      if (apart) lines[last] += ' ';
      this.#lines[last].tokens.push(token);
      this.#lines[last].columns.push(lines[last].length + 1);
      lines[last] += token.kind === 'string' ? oneAsciiLine(token.text) : token.text;
      previous = token;
    }
    this.text = `${lines.join('\n')}\n`;
  }

  /** The token at a line and column of the text, both counted from 1. */
  tokenAt(line: number, column: number): Token | undefined {
    const { tokens, columns } = this.#lines[Math.min(line, this.#lines.length) - 1] ?? { tokens: [], columns: [] };
    return tokens[
      Math.max(
        0,
        columns.findLastIndex((start) => start <= column),
      )
    ];
  }
}

/** The same string with no line break and one byte a character, so that lines and columns stay countable. */
const oneAsciiLine = (literal: string): string =>
  literal
    .replaceAll('\\\n', '')
    .replaceAll(/[^\0-~]/gu, (char) => Array.from(Buffer.from(char), (byte) => `\\${byte.toString(8)}`).join(''));
