/**
 * The small mistakes that can be made in a module. They are found in its tokens, with no parser, so some give text that
 * does not elaborate. Only behaviour is edited: ports, types and sensitivity lists stay as they are.
 */
import { isIdentifier, type Tokens } from '../../src/frontends/systemverilog/source/token.ts';

/** The tokens from `first` to `last` become `text`. */
export interface Edit {
  readonly first: number;
  readonly last: number;
  readonly text: string;
}

/** The edits of one family that begin at or just after a token. */
type Family = (tokens: Tokens, index: number) => Edit[];

const OPERATORS: Readonly<Partial<Record<string, readonly string[]>>> = {
  '==': ['!=', '<', '>', '<=', '>='],
  '&&': ['||', '^', '=='],
  '+': ['-', '^', '|'],
  '-': ['+', '^', '&'],
  '/': ['*', '%', '-'],
  '>>': ['<<', '>>>'],
  '!': [''],
};

/** Which of the tokens from `start` on is the first with one of `texts` that is outside all brackets. */
function find(tokens: Tokens, start: number, ...texts: string[]): number {
  for (let index = start, depth = 0; index < tokens.length; index++) {
    const { text } = tokens[index];
    if (depth === 0 && texts.includes(text)) return index;
    if (['(', '[', '{', 'begin'].includes(text)) depth++;
    if ([')', ']', '}', 'end'].includes(text)) depth--;
  }
  throw new Error(`no ${texts.join(' or ')} follows '${tokens[start].text}'`);
}

/** The text from `first` to `last` as it was written. */
export const sourceOf = (tokens: Tokens, first: number, last: number): string =>
  tokens[first].file.text.slice(tokens[first].offset, tokens[last].offset + tokens[last].length);

const replacements = (first: number, last: number, texts: readonly string[]): Edit[] =>
  texts.map((text) => ({ first, last, text }));

const isAssignment = (tokens: Tokens, index: number): boolean =>
  isIdentifier(tokens[index]) && tokens[index + 1].text === '<=';

const operators: Family = (tokens, index) => replacements(index, index, OPERATORS[tokens[index].text] ?? []);

/** A number's neighbours. The lexer splits `3'd5` into its size and the rest. */
const constants: Family = (tokens, index) => {
  const { kind, text } = tokens[index];
  if (kind !== 'number' || tokens[index + 1].text.startsWith("'")) return [];
  const digits = /^('[bd])?(\d+)$/.exec(text);
  if (!digits) return [];
  const base = digits.at(1);
  const value = parseInt(digits[2], base === "'b" ? 2 : 10);
  const limit = base ? 2 ** Number(tokens[index - 1].text) : Infinity;
  const values = [...new Set([value - 1, value + 1, 0])].filter((each) => each >= 0 && each < limit && each !== value);
  return replacements(
    index,
    index,
    values.map((each) => (base ? `'d${each}` : `${each}`)),
  );
};

const droppedStatements: Family = (tokens, index) =>
  isAssignment(tokens, index) ? replacements(index, find(tokens, index, ';'), [';']) : [];

const invertedValues: Family = (tokens, index) => {
  if (!isAssignment(tokens, index)) return [];
  const [first, last] = [index + 2, find(tokens, index, ';') - 1];
  const value = sourceOf(tokens, first, last);
  return replacements(first, last, [`~(${value})`, `(${value}) ^ 1'b1`]);
};

/** The condition of an `if` or of an assignment's `?:`, negated or stuck. */
const conditions: Family = (tokens, index) => {
  const isIf = tokens[index].text === 'if';
  if (!isIf && !isAssignment(tokens, index)) return [];
  const first = index + 2;
  const end = isIf ? find(tokens, first, ')') : find(tokens, first, '?', ';');
  if (tokens[end].text === ';') return [];
  return replacements(first, end - 1, [`!(${sourceOf(tokens, first, end - 1)})`, "1'b0", "1'b1"]);
};

/** Each name with the words that declare it, such as `logic [ 7 : 0 ]`. The values of an enumeration share theirs. */
function kindsOf(tokens: Tokens): Map<string, string> {
  const kinds = new Map<string, string>();
  let kind = '';
  tokens.forEach((token, index) => {
    if (!isIdentifier(token) || kinds.has(token.text)) return;
    if (tokens[index - 1].text !== ',') {
      const before = tokens.slice(0, index).map(({ text }) => text);
      const start = before.findLastIndex((text) => [';', ',', '(', 'input', 'output'].includes(text));
      kind = before.slice(start + 1).join(' ');
    }
    kinds.set(token.text, kind);
  });
  return kinds;
}

function identifiers(kinds: ReadonlyMap<string, string>): Family {
  return (tokens, index) => {
    const { text } = tokens[index];
    const others = [...kinds.keys()].filter((name) => name !== text && kinds.get(name) === kinds.get(text));
    return replacements(index, index, others);
  };
}

/** The indices of the tokens in `always_ff` blocks, `assign`s and the values of `localparam`s. */
function behaviourOf(tokens: Tokens): number[] {
  const between = (first: number, end: number): number[] => Array.from({ length: end - first }, (_, i) => first + i);
  return tokens.flatMap(({ text }, index) => {
    if (text === 'assign') return between(index + 1, find(tokens, index, ';'));
    if (text === 'localparam') return between(find(tokens, index, '='), find(tokens, index, ';'));
    if (text !== 'always_ff') return [];
    const first = find(tokens, index, 'begin') + 1;
    return between(first, find(tokens, first, 'end'));
  });
}

/** Every edit of a module whose clock is `clk`, by family. */
export function editsOf(tokens: Tokens): Edit[][] {
  const kinds = kindsOf(tokens);
  kinds.delete('clk');
  const behaviour = behaviourOf(tokens);
  return [operators, constants, identifiers(kinds), droppedStatements, invertedValues, conditions].map((family) =>
    behaviour.flatMap((index) => family(tokens, index)),
  );
}
