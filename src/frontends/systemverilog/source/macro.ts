import { split } from './brackets.ts';
import { Cursor } from './cursor.ts';
import { lexAt } from './lexer.ts';
import { append, errorAt, type Token, type Tokens } from './token.ts';

export interface Macro {
  /** Absent for a macro that takes no parentheses. */
  readonly formals?: readonly { readonly name: string; readonly fallback?: Tokens }[];
  readonly body: Tokens;
}

/** Reads what follows the name in a `` `define ``. */
export function parseMacro(name: Token, line: Tokens): Macro {
  if (line[0]?.text !== '(' || line[0].gap !== 'none') return { body: line };
  const cursor = new Cursor(line, name);
  const list = cursor.group();
  if (cursor.peek(-1) !== ')') throw errorAt(line[0], "this '(' is never closed");
  const formals = split(list, ',').map(([formal, equals, ...fallback]) => {
    if (formal?.kind !== 'word' || (equals && equals.text !== '=')) {
      throw errorAt(formal ?? name, "expected the name of a macro's argument");
    }
    return { name: formal.text, fallback: equals ? fallback : undefined };
  });
  return { formals, body: line.slice(cursor.index).flatMap(withDigitsApart) };
}

/** In `8'h a`, the digits are a word of their own, which may be a formal argument. */
function withDigitsApart(token: Token): Token[] {
  const [, base, digits] = (token.kind === 'number' && /^('\w+)\s+([a-z_]\w*)$/i.exec(token.text)) || [];
  return base
    ? [
        { ...token, text: base },
        { ...token, kind: 'word', text: digits, gap: 'space' },
      ]
    : [token];
}

/** Leaves out the comments that a macro builds by pasting their delimiters together (IEEE 1800-2017, 22.5.1). */
function withoutPastedComments(body: Tokens): Tokens {
  const isPasted = (at: number, first: string, second: string): boolean =>
    body[at].text === first && body[at + 1]?.text === '``' && body[at + 2]?.text === second;
  const kept: Token[] = [];
  for (let at = 0; at < body.length; at++) {
    if (isPasted(at, '/', '*')) {
      const end = body.findIndex((_, index) => index > at + 2 && isPasted(index, '*', '/'));
      if (end < 0) throw errorAt(body[at], 'this comment is never closed');
      at = end + 2;
    } else if (isPasted(at, '/', '/')) {
      while (at + 1 < body.length && body[at + 1].gap !== 'continuation') at++;
    } else kept.push(body[at]);
  }
  return kept;
}

/** The body of a macro with its arguments put in and its pieces pasted. Macros inside it are left to the caller. */
export function expandMacro(macro: Macro, use: Token, actuals: readonly Tokens[]): Token[] {
  const { file, offset, length } = use;
  const formals = macro.formals ?? [];
  const atUse = (token: Token): Token => {
    const gap = token.gap === 'continuation' ? 'newline' : token.gap;
    return { kind: token.kind, text: token.text, gap, file, offset, length };
  };
  if (actuals.length > formals.length) {
    throw errorAt(use, `${use.text} takes ${formals.length} argument(s), not ${actuals.length}`);
  }
  const values = new Map<string, Tokens>();
  formals.forEach(({ name, fallback }, index) => {
    if (index >= Math.max(actuals.length, 1) && !fallback)
      throw errorAt(use, `${use.text} needs a value for '${name}'`);
    values.set(name, actuals[index]?.length ? actuals[index] : (fallback ?? []).map(atUse));
  });

  const expansion: Token[] = [];
  let pasting = false;
  let previousWasEmpty = true;
  for (const token of withoutPastedComments(macro.body)) {
    if (token.text === '``') {
      pasting = token.gap === 'none' && !previousWasEmpty;
      continue;
    }
    const own = atUse(token);
    const [first, ...rest] = values.get(token.text) ?? [own];
    pasting &&= token.gap === 'none';
    previousWasEmpty = !first && !pasting;
    if (!first) continue;
    const left = pasting ? expansion.pop() : undefined;
    const head = left ? lexAt(left.text + first.text, use) : [first];
    append(expansion, [{ ...head[0], gap: left?.gap ?? own.gap }, ...head.slice(1), ...rest]);
    pasting = false;
  }
  if (expansion.length > 0) expansion[0] = { ...expansion[0], gap: use.gap };
  return expansion;
}
