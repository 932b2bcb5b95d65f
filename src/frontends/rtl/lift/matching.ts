/** `inside` and `case`, which Yosys reads only where their items are constants. */
import { findOutside, isClosing, isOpening, skip, split } from '../../systemverilog/source/brackets.ts';
import { code } from '../../systemverilog/source/lexer.ts';
import { isTokens, type Statement } from '../../systemverilog/source/outline.ts';
import type { Scope } from '../../systemverilog/source/scope.ts';
import { isIdentifier, isLookedUp, nameOf, textOf, type Token, type Tokens } from '../../systemverilog/source/token.ts';
import { MAGIC, PREFIX } from '../probe.ts';
import { MAX_OPERAND_BITS } from './bit-functions.ts';

export const MATCHES = `${PREFIX}matches`;

/**
 * Equality in which a literal `x`, `z` or `?` matches anything. Yosys turns `z` into `x`. MAGIC marks the test as one for
 * a literal, which a register with no initial value must not pass.
 */
export const MATCHES_SOURCE = `
  function automatic logic ${MATCHES}(logic [${MAX_OPERAND_BITS - 1}:0] a, b, int width);
    localparam MARK = ${MAGIC.length}'b${MAGIC};
    logic result = 1;
    if (width > ${MAX_OPERAND_BITS}) $fatal;
    for (int i = 0; i < width; i++)
      result &= {MARK, ^a[i]} === {MARK, 1'bx} || {MARK, ^b[i]} === {MARK, 1'bx} || a[i] == b[i];
    return result;
  endfunction`;

const isWildcard = ({ kind, text }: Token): boolean => kind === 'number' && /'.*[xz?]/i.test(text);

const namesConstant = (token: Token, scope: Scope): boolean =>
  (token.scope ?? scope).lookUp(nameOf(token))?.constants.has(nameOf(token)) === true;

export const isConstant = (tokens: Tokens, scope: Scope): boolean =>
  tokens.every((token, index) => token.text !== '$' && (!isLookedUp(tokens, index) || namesConstant(token, scope)));

/** Both sides are first brought to the width and sign of `like`. */
function matches(a: Tokens, b: Tokens, like: Tokens): Tokens {
  const write = code(a[0]);
  const side = (tokens: Tokens): Tokens => write`$unsigned(1'b1 ? (${tokens}) : (${like}))`;
  return write`${MATCHES}(${side(a)}, ${side(b)}, $bits(${like}))`;
}

/** `subject inside {set}` as comparisons, or nothing if Yosys can read it as it is. */
export function spellOutInside(subject: Tokens, set: Tokens, scope: Scope): Tokens | undefined {
  if (subject.length === 0 || isConstant(set, scope)) return undefined;
  const write = code(subject[0]);
  const tests = split(set, ',').flatMap((item) => {
    if (isConstant(item, scope)) return write`|| (${subject}) inside {${item}}`;
    if (item[0].text === '[') {
      const inside = item.slice(1, -1);
      const colon = findOutside(inside, ':');
      const bound = (operator: string, limit: Tokens): Tokens =>
        limit[0]?.text === '$' ? write`1'b1` : write`(${subject}) ${operator} (${limit})`;
      return write`|| (${bound('>=', inside.slice(0, colon))} && ${bound('<=', inside.slice(colon + 1))})`;
    }
    const mayHaveWildcards = item.some(
      (token, index) => isWildcard(token) || (item[index + 1]?.text === '[' && namesConstant(token, scope)),
    );
    return write`|| ${mayHaveWildcards ? matches(subject, item, write`(${subject}) | (${item})`) : write`(${subject}) == (${item})`}`;
  });
  return write`(${tests.slice(1)})`;
}

const LOOSER = /^(?:[=!]=[=?]?|&&|\|\||[?:,;]|<?->|(?:[-+*/%&|^<]|<<<?|>>>?)?=|return|assign)$/;

/** Where the left operand of an `inside` that follows `tokens` begins. */
export function startOfSubject(tokens: Tokens): number {
  let start = tokens.length;
  for (let depth = 0; start > 0; start--) {
    const token = tokens[start - 1];
    if (isClosing(token)) depth++;
    else if (isOpening(token) && depth-- === 0) break;
    if (depth > 0) continue;
    const before: Token | undefined = tokens[start - (tokens[start - 2]?.text === '~' ? 3 : 2)];
    const isBinary =
      /^[&|^]$/.test(token.text) &&
      before !== undefined &&
      (before.kind !== 'operator' || isClosing(before)) &&
      before.text !== 'return';
    if (tokens[start - 2]?.text === '#') return skip(tokens, start - 1);
    if (isBinary || LOOSER.test(token.text)) break;
  }
  return start;
}

/** A `case` that Yosys would misread or stop at, as a chain of `if`s. */
export function spellOutCase(statement: Extract<Statement, { kind: 'control' }>, scope: Scope): Statement | undefined {
  const [head, second] = statement.parts;
  if (!isTokens(head) || !head[0].text.startsWith('case') || head.length < 4) return undefined;
  const subject = head.slice(2, -1);
  const mode = isTokens(second) && second[0].text === 'inside' ? 'inside' : head[0].text === 'case' ? 'exact' : 'wild';
  const parts = statement.parts.slice(mode === 'inside' ? 2 : 1);
  const branches = parts.flatMap((label, index) => {
    const body = parts[index + 1];
    if (!isTokens(label) || !body || isTokens(body)) return [];
    return [{ items: label[0].text === 'default' ? [] : split(label.slice(0, -1), ','), body }];
  });
  const items = branches.flatMap((branch) => branch.items);
  const isReadable = (item: Tokens): boolean => {
    if (isConstant(item, scope)) return mode !== 'wild' || !subject.some(isWildcard);
    if (mode === 'inside' || item.some((token, index) => token.kind !== 'operator' && item[index + 1]?.text === '('))
      return false;
    // `casez (1'b1)` over signals is the usual priority encoder.
    const isPattern = (token: Token): boolean =>
      isWildcard(token) || (isIdentifier(token) && namesConstant(token, scope));
    return mode === 'exact' || (isConstant(subject, scope) && !subject.some(isWildcard) && !item.some(isPattern));
  };
  if (items.every(isReadable) || items.some((item) => item.length === 0)) return undefined;

  const write = code(head[0]);
  // The widest of all operands sets the width. Of literals that are alike in size and sign, one will do.
  const kinds = new Map(
    [subject, ...items].map((item) => [textOf(item).replace(/^(\d+ ?'s?)[bodh] ?[\w?]+$/i, '$1'), item]),
  );
  const widest = [...kinds.values()].flatMap((item) => write`| (${item})`).slice(1);
  const test = (item: Tokens): Tokens => {
    if (mode === 'inside') return write`|| (${subject}) inside {${item}}`;
    return write`|| ${mode === 'wild' ? matches(subject, item, widest) : write`(1'b1 ? (${subject}) : (${widest})) == (${item})`}`;
  };
  const chain = branches.flatMap((branch) =>
    branch.items.length > 0
      ? [write`if (${branch.items.flatMap(test).slice(1)}) begin`, branch.body, write`end else`]
      : [],
  );
  return { ...statement, parts: [...chain, branches.find((branch) => branch.items.length === 0)?.body ?? write`;`] };
}
