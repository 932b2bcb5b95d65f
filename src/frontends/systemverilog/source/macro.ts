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
  return { formals, body: line.slice(cursor.index) };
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
  for (const token of macro.body) {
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
