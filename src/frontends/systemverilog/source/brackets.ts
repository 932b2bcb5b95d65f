import { errorAt, MAX_NESTING, type Token, type Tokens } from './token.ts';

const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}' };

export const isOpening = ({ text }: Token): boolean => text === '(' || text === '[' || text === '{';
export const isClosing = ({ text }: Token): boolean => text === ')' || text === ']' || text === '}';

/** Refuses unbalanced or too deeply nested brackets, so that the rest of the front end can count on them. */
export function checkBrackets(tokens: Tokens): void {
  const open: Token[] = [];
  const unclosed = (token: Token): Error => errorAt(token, `this '${token.text}' is never closed`);
  for (const token of tokens) {
    if (isOpening(token)) {
      if (open.push(token) > MAX_NESTING) throw errorAt(token, `brackets are nested more than ${MAX_NESTING} deep`);
    } else if (isClosing(token)) {
      const opening = open.pop();
      if (!opening) throw errorAt(token, `this '${token.text}' closes nothing`);
      if (CLOSERS[opening.text] !== token.text) throw unclosed(opening);
    } else if (token.text === 'endmodule' && open.length > 0) {
      break;
    }
  }
  if (open.length > 0) throw unclosed(open[open.length - 1]);
}

/** The index after the token at `index`, or after the whole group if that token opens one. */
export function skip(tokens: Tokens, index: number): number {
  let depth = 0;
  do {
    if (isOpening(tokens[index])) depth++;
    else if (isClosing(tokens[index])) depth--;
    index++;
  } while (depth > 0 && index < tokens.length);
  return index;
}

/** The index of the first token outside all brackets that is one of `texts`, or -1. */
export function findOutside(tokens: Tokens, ...texts: string[]): number {
  for (let index = 0; index < tokens.length; index = skip(tokens, index)) {
    if (texts.includes(tokens[index].text)) return index;
  }
  return -1;
}

/** Splits at each separator outside all brackets. No tokens give no parts. */
export function split(tokens: Tokens, ...separators: string[]): Tokens[] {
  if (tokens.length === 0) return [];
  const parts: Tokens[] = [];
  let start = 0;
  for (let index = 0; index < tokens.length; index = skip(tokens, index)) {
    if (!separators.includes(tokens[index].text)) continue;
    parts.push(tokens.slice(start, index));
    start = index + 1;
  }
  return [...parts, tokens.slice(start)];
}

/** Removes any parentheses that enclose all of `tokens`. */
export function unwrap(tokens: Tokens): Tokens {
  while (tokens[0]?.text === '(' && skip(tokens, 0) === tokens.length) tokens = tokens.slice(1, -1);
  return tokens;
}

/** Whether an attribute, `(* … *)`, starts at `index`. */
export const isAttribute = (tokens: Tokens, index: number): boolean =>
  tokens[index]?.text === '(' && tokens[index + 1]?.text === '*' && tokens[index + 2]?.text !== ')';
