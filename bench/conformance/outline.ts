/** Just enough parsing of preprocessed Verilog to find procedures and calls. It shares nothing with our reader. */

const TOKEN =
  /\/\/.*|\/\*[^]*?\*\/|(?<!@\s*)\(\*(?!\s*\))[^]*?\*\)|("""[^]*?"""|"(?:[^"\\]|\\[^])*"|\\\S+|[`$\w][\w$]*|<=|->>?|##|::|\S)/g;

const CLOSING = new Map([
  ['(', ')'],
  ['[', ']'],
  ['{', '}'],
  ['begin', 'end'],
  ['case', 'endcase'],
  ['casex', 'endcase'],
  ['casez', 'endcase'],
]);

/** The tokens from `start` up to, but without, `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export const within = (spans: readonly Span[], index: number): boolean =>
  spans.some(({ start, end }) => start <= index && index < end);

export const isName = (token = ''): boolean => /^[A-Za-z_\\]/.test(token);

export class Outline {
  readonly text: string;
  /** Comments and attributes are left out. */
  readonly tokens: readonly string[];
  readonly offsets: readonly number[];

  constructor(text: string) {
    const matches = Array.from(text.matchAll(TOKEN)).filter((match) => match[1] !== undefined);
    this.text = text;
    this.tokens = matches.map((match) => match[1]);
    this.offsets = matches.map((match) => match.index);
  }

  indicesOf(pattern: RegExp): number[] {
    return this.tokens.flatMap((token, index) => (pattern.test(token) ? index : []));
  }

  /** The index after a token, or after the whole bracket or block that it opens. */
  after(index: number): number {
    const closing = CLOSING.get(this.tokens[index]);
    let next = index + 1;
    if (closing === undefined) return next;
    while (next < this.tokens.length && this.tokens[next] !== closing) next = this.after(next);
    return next + 1;
  }

  /** The index after a system call's name and arguments. */
  afterCall(index: number): number {
    return this.tokens[index + 1] === '(' ? this.after(index + 1) : index + 1;
  }

  /** The index after an assertion's keywords and condition, which is where its action block starts. */
  afterCondition(index: number): number {
    return this.after(Math.max(index, this.tokens.indexOf('(', index)));
  }

  afterStatement(index: number): number {
    const { tokens } = this;
    const token = tokens[index] ?? ';';
    const withElse = (next: number): number => (tokens[next] === 'else' ? this.afterStatement(next + 1) : next);
    if (token === 'begin') return this.after(index) + (tokens[this.after(index)] === ':' ? 2 : 0);
    if (/^case[xz]?$/.test(token)) return this.after(index);
    if (token === 'if') return withElse(this.afterStatement(this.after(index + 1)));
    if (token === 'do') return this.afterStatement(this.afterStatement(index + 1));
    if (/^(unique0?|priority|forever)$/.test(token)) return this.afterStatement(index + 1);
    if (/^(for|foreach|while|repeat|@|#)$/.test(token)) return this.afterStatement(this.after(index + 1));
    if (isName(token) && tokens[index + 1] === ':') return this.afterStatement(index + 2);
    if (/^(assert|assume|cover)$/.test(token) && tokens[index + 1] !== '=') {
      const action = this.afterCondition(index);
      if (tokens[action] === ';') return action + 1;
      return withElse(tokens[action] === 'else' ? action : this.afterStatement(action));
    }
    let next = index;
    while (next < tokens.length && tokens[next] !== ';') next = this.after(next);
    return next + 1;
  }

  /** Each statement that one of these keywords introduces, with the keyword. */
  statements(keywords: RegExp): Span[] {
    return this.indicesOf(keywords).map((start) => ({ start, end: this.afterStatement(start + 1) }));
  }

  /** Procedures, tasks and functions, but for `final` procedures. */
  procedures(): Span[] {
    const subroutines = this.indicesOf(/^end(task|function)$/).map((end) => ({
      start: this.tokens.lastIndexOf(this.tokens[end].slice('end'.length), end),
      end,
    }));
    return [...this.statements(/^(initial|always(_comb|_ff|_latch)?)$/), ...subroutines];
  }

  #afterModule(start: number): number {
    const end = this.tokens.indexOf('endmodule', start) + 1;
    return this.tokens[end] === ':' ? end + 2 : end;
  }

  /** The modules that no other instantiates. */
  roots(): string[] {
    const { tokens } = this;
    const definitions = this.indicesOf(/^(macro)?module$/).map((start) => ({
      name: tokens[start + (/^(automatic|static)$/.test(tokens[start + 1]) ? 2 : 1)],
      start,
      end: this.#afterModule(start),
    }));
    const isInstance = (at: number): boolean =>
      tokens[at + 1] === '#' || (isName(tokens[at + 1]) && /^[([]$/.test(tokens[at + 2]));
    const isUsed = ({ name, ...own }: Span & { name: string }): boolean =>
      tokens.some((token, at) => token === name && tokens[at - 1] !== '.' && !within([own], at) && isInstance(at));
    return [...new Set(definitions.filter((definition) => !isUsed(definition)).map(({ name }) => name))];
  }
}
