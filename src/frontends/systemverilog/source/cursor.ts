import type { InputError } from '../../../model/errors.ts';
import { isAttribute, skip } from './brackets.ts';
import { errorAt, isIdentifier, MAX_NESTING, type Span, type Token, type Tokens } from './token.ts';

/** A reading position in a list of tokens whose brackets are balanced. */
export class Cursor {
  readonly tokens: Tokens;
  index = 0;
  readonly #fallback: Span;
  #depth = 0;

  /** Errors are reported at `fallback` if there are no tokens. */
  constructor(tokens: Tokens, fallback: Span) {
    this.tokens = tokens;
    this.#fallback = fallback;
  }

  get done(): boolean {
    return this.index >= this.tokens.length;
  }

  /** The current token's span, or at the end the last one's. */
  get span(): Span {
    return this.tokens[this.index] ?? this.tokens.at(-1) ?? this.#fallback;
  }

  /** The text of a token ahead, or '' past the end. */
  peek(ahead = 0): string {
    return this.tokens[this.index + ahead]?.text ?? '';
  }

  atIdentifier(ahead = 0): boolean {
    return isIdentifier(this.tokens[this.index + ahead]);
  }

  next(): Token {
    if (this.done) throw this.expected('more');
    return this.tokens[this.index++];
  }

  accept(text: string): boolean {
    if (this.peek() !== text) return false;
    this.index++;
    return true;
  }

  expect(text: string): Token {
    if (this.peek() !== text) throw this.expected(`'${text}'`);
    return this.next();
  }

  identifier(): Token {
    if (!this.atIdentifier()) throw this.expected('a name');
    return this.next();
  }

  expectEnd(): void {
    if (!this.done) throw errorAt(this.span, `unexpected '${this.peek()}'`);
  }

  /** Passes one token, or one whole group in brackets. */
  skip(): void {
    if (this.done) throw this.expected('more');
    this.index = skip(this.tokens, this.index);
  }

  /** Reads a group in brackets and gives what is inside. */
  group(opening = '('): Tokens {
    if (this.peek() !== opening) throw this.expected(`'${opening}'`);
    const start = this.index;
    this.skip();
    return this.tokens.slice(start + 1, this.index - 1);
  }

  attributes(): Tokens {
    const start = this.index;
    while (isAttribute(this.tokens, this.index)) this.skip();
    return this.since(start);
  }

  /** Reads `: name`, if it is there. */
  blockName(): Token | undefined {
    return this.accept(':') ? this.identifier() : undefined;
  }

  /** Reads `name :`, if it is there. */
  label(): Token | undefined {
    if (!this.atIdentifier() || this.peek(1) !== ':') return undefined;
    this.index += 2;
    return this.tokens[this.index - 2];
  }

  /** Reads up to and including the next ';'. */
  throughSemicolon(): Tokens {
    const start = this.index;
    while (!this.accept(';')) {
      if (this.done || STRUCTURAL.test(this.peek())) {
        if (this.index === start) throw this.done ? this.expected('a statement') : this.#unexpected();
        throw errorAt(this.tokens[this.index - 1], `expected ';' after '${this.peek(-1)}'`);
      }
      this.skip();
    }
    return this.since(start);
  }

  /** Reads up to the keyword `end` that closes `opening`, and gives what came before it. */
  until(end: string, opening: Token): Tokens {
    const start = this.index;
    while (!this.closes(end, opening)) this.skip();
    return this.tokens.slice(start, this.index - 1);
  }

  /** Reads the keyword `end` that closes `opening`, if it is next. */
  closes(end: string, opening: Token): boolean {
    if (this.accept(end)) return true;
    if (this.done || this.peek() === 'endmodule') throw errorAt(opening, `this '${opening.text}' has no '${end}'`);
    return false;
  }

  /** Reads the head of a case item, with its colon. */
  caseLabel(): Tokens {
    const start = this.index;
    if (this.accept('default')) {
      this.accept(':');
      return this.since(start);
    }
    for (let conditionals = 0; conditionals >= 0; this.skip()) {
      if (this.done || this.peek() === ';' || STRUCTURAL.test(this.peek())) throw this.expected("':'");
      if (this.peek() === '?') conditionals++;
      else if (this.peek() === ':') conditionals--;
    }
    return this.since(start);
  }

  since(start: number): Tokens {
    return this.tokens.slice(start, this.index);
  }

  /** Runs `read` one level deeper, within the limit on nesting. */
  nested<Result>(read: () => Result): Result {
    if (++this.#depth > MAX_NESTING) throw errorAt(this.span, `this is nested more than ${MAX_NESTING} deep`);
    const result = read();
    this.#depth--;
    return result;
  }

  expected(what: string): InputError {
    return errorAt(this.span, this.done ? `expected ${what} after this` : `expected ${what} before '${this.peek()}'`);
  }

  #unexpected(): InputError {
    return errorAt(this.span, `unexpected '${this.peek()}'`);
  }
}

/** Keywords that never occur inside a simple statement or declaration. */
const STRUCTURAL =
  /^(?:begin|else|end(?:case|module|function|task|generate|interface|package|checker)?|always(?:_ff|_comb|_latch)?|initial|assert|assume|cover|restrict)$/;
