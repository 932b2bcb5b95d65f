/** SystemVerilog's expressions, with its precedence (IEEE 1800-2017, table 11-2). */
import { errorAt, type Token } from '../systemverilog/source/token.ts';
import type { Reader } from './reader.ts';
import type { Expression, Quantifier, Range } from './syntax.ts';
import { checkWidth } from './types.ts';

/** From the loosest to the tightest. All group to the left. */
const LEVELS = [
  '||',
  '&&',
  '|',
  '^ ~^ ^~',
  '&',
  '== != === !==',
  '< <= > >= inside',
  '<< >> <<< >>>',
  '+ -',
  '* / %',
  '**',
];
const PRECEDENCE = new Map(LEVELS.flatMap((level, rank) => level.split(' ').map((text) => [text, rank] as const)));
const PREFIXES = ['~&', '~|', '~^', '^~', '!', '~', '-', '+', '&', '|', '^'];
const RADIX_PREFIX: Readonly<Record<string, string>> = { b: '0b', o: '0o', d: '', h: '0x' };

const TEMPORAL = "write the cycles with 'at', prev() and next(), and an implication with '->'";
const FOREIGN: ReadonlyMap<string, string> = new Map([
  ['|->', TEMPORAL],
  ['|=>', TEMPORAL],
  ['##', TEMPORAL],
  ['=', "compare with '=='"],
  ['==?', 'compare the bits that matter, or mask the others'],
  ['!=?', 'compare the bits that matter, or mask the others'],
]);

export function parseExpression(reader: Reader): Expression {
  return reader.nested(() => {
    const left = parseChoice(reader);
    const hint = FOREIGN.get(reader.peek());
    if (hint) throw errorAt(reader.span, `'${reader.peek()}' cannot be used here`, hint);
    if (reader.peek() !== '->' && reader.peek() !== '<->') return left;
    const operator = reader.next();
    const right = parseExpression(reader);
    return { kind: 'binary', operator, left, right, span: reader.spanFrom(left.span) };
  });
}

function parseChoice(reader: Reader): Expression {
  const condition = parseBinary(reader, 0);
  if (!reader.accept('?')) return condition;
  const yes = parseExpression(reader);
  reader.expect(':');
  const no = reader.nested(() => parseChoice(reader));
  return { kind: 'choice', condition, yes, no, span: reader.spanFrom(condition.span) };
}

function parseBinary(reader: Reader, loosest: number): Expression {
  let left = parseUnary(reader);
  for (;;) {
    const pair = ['**', '~^', '^~', '+:', '-:'].find((each) => reader.atPair(each));
    const text = pair ?? reader.peek();
    const rank = PRECEDENCE.get(text);
    if (rank === undefined || rank < loosest) return left;
    const operator = { ...reader.next(), text, length: text.length };
    if (pair) reader.next();
    if (text === 'inside') {
      reader.expect('{');
      const set = reader.list(() => (reader.peek() === '[' ? parseRange(reader, ':') : parseExpression(reader)));
      reader.expect('}');
      left = { kind: 'inside', operand: left, set, span: reader.spanFrom(left.span) };
    } else {
      const right = parseBinary(reader, rank + 1);
      left = { kind: 'binary', operator, left, right, span: reader.spanFrom(left.span) };
    }
  }
}

function parseUnary(reader: Reader): Expression {
  const first = reader.span;
  const operator = PREFIXES.find((each) => (each.length === 2 ? reader.acceptPair(each) : reader.accept(each)));
  if (operator === undefined) return parseSelects(reader, parsePrimary(reader));
  const operand = reader.nested(() => parseUnary(reader));
  return { kind: 'unary', operator, operand, span: reader.spanFrom(first) };
}

function parseSelects(reader: Reader, base: Expression): Expression {
  let selected: Expression;
  if (reader.peek() === '.' && reader.atName(1)) {
    reader.next();
    selected = { kind: 'member', base, name: reader.name(), span: reader.spanFrom(base.span) };
  } else if (reader.accept("'")) {
    reader.expect('(');
    const operand = parseExpression(reader);
    reader.expect(')');
    selected = { kind: 'cast', to: base, operand, span: reader.spanFrom(base.span) };
  } else if (reader.accept('[')) {
    const left = parseExpression(reader);
    const mode = reader.accept(':') ? ':' : (['+:', '-:'] as const).find((each) => reader.acceptPair(each));
    const right = mode && parseExpression(reader);
    reader.expect(']');
    const span = reader.spanFrom(base.span);
    selected =
      mode && right ? { kind: 'part', base, mode, left, right, span } : { kind: 'index', base, index: left, span };
  } else {
    return base;
  }
  return reader.nested(() => parseSelects(reader, selected));
}

function parsePrimary(reader: Reader): Expression {
  const first = reader.span;
  const kind = reader.tokens[reader.index]?.kind;
  if (kind === 'number') return parseNumber(reader);
  if (reader.accept('(')) {
    const inner = parseExpression(reader);
    reader.expect(')');
    return { ...inner, span: reader.spanFrom(first) };
  }
  if (reader.accept('{')) return parseConcatenation(reader);
  if (atQuantifier(reader)) {
    return {
      kind: 'quantified',
      ...parseQuantifier(reader),
      body: parseExpression(reader),
      span: reader.spanFrom(first),
    };
  }
  if (kind !== 'word' && kind !== 'system') throw reader.expected('an expression');
  const name = kind === 'word' ? reader.name() : reader.next();
  if (reader.peek() !== '(' && kind === 'word') return { kind: 'name', name, span: name };
  const args = reader.parenthesised(() => parseExpression(reader));
  return { kind: 'call', name, args, span: reader.spanFrom(first) };
}

function parseConcatenation(reader: Reader): Expression {
  const first = reader.tokens[reader.index - 1];
  const items = (): Expression[] => reader.list(() => parseExpression(reader));
  let parts = items();
  const count = parts.length === 1 && reader.accept('{') ? parts[0] : undefined;
  if (count) {
    parts = items();
    reader.expect('}');
  }
  reader.expect('}');
  return { kind: 'concat', count, parts, span: reader.spanFrom(first) };
}

function parseNumber(reader: Reader): Expression {
  const first = reader.next();
  if (first.text === "'1") return { kind: 'ones', span: first };
  if (first.text === "'0") return { kind: 'number', value: 0n, signed: false, span: first };
  const isSized = !first.text.startsWith("'") && /^'[sS]?[bodhBODH]/.test(reader.peek());
  const body = isSized ? reader.next() : first;
  const span = reader.spanFrom(first);
  const [, sign = '', radix = 'd', digits = ''] = /^(?:'(s?)([bodh])\s*)?(.*)$/.exec(body.text.toLowerCase()) ?? [];
  if (/^'?[\da-f_]*[xz?][\da-fxz?_]*$/.test(digits) && body.text.startsWith("'")) {
    throw errorAt(span, 'a value has no x, z or ? bits', 'compare the bits that matter, or mask the others');
  }
  const value = valueOf({ ...body, ...span }, RADIX_PREFIX[radix], digits);
  if (!isSized) return { kind: 'number', value, signed: false, span };
  const width = checkWidth(Number(valueOf(first, '', first.text)), first);
  if (value >> BigInt(width) !== 0n) throw errorAt(span, `${value} does not fit in ${width} bits`);
  return { kind: 'number', value, width, signed: sign === 's', span };
}

function valueOf(token: Token, prefix: string, digits: string): bigint {
  const plain = digits.replaceAll('_', '');
  const pattern = { '0b': /^[01]+$/, '0o': /^[0-7]+$/, '0x': /^[\da-f]+$/ }[prefix] ?? /^\d+$/;
  if (!pattern.test(plain)) throw errorAt(token, 'this is not a whole number', "write numbers as 12, 'hc or 4'b1100");
  checkWidth(plain.length, token);
  return BigInt(prefix + plain);
}

/** `[left : right]` or `[left, right]`. */
export function parseRange(reader: Reader, separator: string): Range {
  reader.expect('[');
  const left = parseExpression(reader);
  reader.expect(separator);
  const right = parseExpression(reader);
  reader.expect(']');
  return { kind: 'range', left, right };
}

export const atQuantifier = (reader: Reader): boolean =>
  ['foreach', 'exists'].includes(reader.peek()) && reader.peek(1) === '(';

/** `foreach (i in 0..3)`. */
export function parseQuantifier(reader: Reader): Quantifier {
  const isUniversal = reader.next().text === 'foreach';
  reader.expect('(');
  const index = reader.name();
  reader.expect('in');
  const left = parseExpression(reader);
  if (!reader.acceptPair('..')) throw reader.expected("'..'");
  const right = parseExpression(reader);
  reader.expect(')');
  return { isUniversal, index, range: { kind: 'range', left, right } };
}
