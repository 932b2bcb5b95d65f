import { Cursor } from '../systemverilog/source/cursor.ts';
import { errorAt, type Span, type Token } from '../systemverilog/source/token.ts';
import { spanning } from './syntax.ts';

/** The deepest nesting of expressions, statements and macros. */
export const MAX_DEPTH = 200;

/** A cursor over an `.itl` file. No word is reserved, so any name of the RTL can be declared. */
export class Reader extends Cursor {
  #depth = 0;

  atName(ahead = 0): boolean {
    return this.tokens[this.index + ahead]?.kind === 'word';
  }

  name(): Token {
    if (!this.atName()) throw this.expected('a name');
    const token = this.next();
    return token.text.startsWith('\\') ? { ...token, text: token.text.slice(1) } : token;
  }

  /** `a.b.c`, as one token. */
  dottedName(): Token {
    let name = this.name();
    while (this.accept('.')) {
      const member = this.name();
      name = { ...name, ...spanning(name, member), text: `${name.text}.${member.text}` };
    }
    return name;
  }

  /** Whether the next tokens are the characters of `operator`, which the lexer does not know as one. */
  atPair(operator: string): boolean {
    return this.peek() === operator[0] && this.peek(1) === operator[1] && this.tokens[this.index + 1].gap === 'none';
  }

  acceptPair(operator: string): boolean {
    const isThere = this.atPair(operator);
    if (isThere) this.index += 2;
    return isThere;
  }

  /** One or more of something, with commas between. */
  list<Item>(read: () => Item): Item[] {
    const items = [read()];
    while (this.accept(',')) items.push(read());
    return items;
  }

  /** `(a, b)` or `()`. */
  parenthesised<Item>(read: () => Item): Item[] {
    this.expect('(');
    const items = this.peek() === ')' ? [] : this.list(read);
    this.expect(')');
    return items;
  }

  /** A missing semicolon is reported where it belongs, not on the next line. */
  semicolon(): void {
    if (this.accept(';')) return;
    const isLineEnd = this.done || this.tokens[this.index].gap === 'newline';
    throw isLineEnd
      ? errorAt(this.tokens[this.index - 1], `expected ';' after '${this.peek(-1)}'`)
      : this.expected("';'");
  }

  /** From `first` to the last token read. */
  spanFrom(first: Span): Span {
    return spanning(first, this.tokens[this.index - 1]);
  }

  override nested<Result>(read: () => Result): Result {
    if (++this.#depth > MAX_DEPTH) throw errorAt(this.span, `this is nested more than ${MAX_DEPTH} deep`);
    const result = read();
    this.#depth--;
    return result;
  }
}
