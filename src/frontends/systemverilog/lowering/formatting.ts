/** `$sformat`, `$sformatf` and `$swrite` of constants (IEEE 1800-2017, 21.2.1), by which a design builds a file's name. */
import { type Bits, formatBits, maskOf } from '../../../model/word/bits.ts';
import type { Term } from '../../../model/word/term.ts';
import type { Expression, ExpressionOf } from '../slang/tree.ts';
import type { Type } from '../slang/types.ts';
import { realOf, textOfInteger } from './constants.ts';
import { convert } from './conversions.ts';
import type { Execution } from './execution.ts';

interface Argument {
  readonly node: Expression;
  readonly type: Type;
  readonly value: Term;
}

const DIGIT_BITS: Readonly<Record<string, number | undefined>> = { b: 1, o: 3, h: 4, x: 4 };

/** A digit that is not known is `x` or `z` if all its bits are, and else `X` or `Z`. */
const unknownDigit = (bits: string): string => (/^(?:x+|z+)$/.test(bits) ? bits[0] : bits.includes('x') ? 'X' : 'Z');

function formatInteger(bits: Bits, isSigned: boolean, letter: string, size: string): string | undefined {
  const { width, ones, unknown } = bits;
  const digitBits = DIGIT_BITS[letter];
  if (digitBits !== undefined) {
    const groups = formatBits(bits).match(new RegExp(`.{1,${digitBits}}(?=(?:.{${digitBits}})*$)`, 'g')) ?? [];
    const digits = groups
      .map((group) => (/[xz]/.test(group) ? unknownDigit(group) : Number.parseInt(group, 2).toString(16)))
      .join('');
    return size === '' ? digits : digits.replace(/^0+(?=.)/, '').padStart(Number(size), '0');
  }
  if (letter === 'd') {
    const digits =
      unknown === 0n ? String(isSigned ? BigInt.asIntN(width, ones) : ones) : unknownDigit(formatBits(bits));
    const longest = String(isSigned ? -(1n << BigInt(width - 1)) : maskOf(width)).length;
    return /^0./.test(size) ? undefined : digits.padStart(size === '' ? longest : Number(size));
  }
  if (unknown !== 0n) return undefined;
  if (letter === 'c') return String.fromCharCode(Number(ones & 0xffn));
  return letter === 's' ? textOfInteger(ones).padStart(size === '' ? Math.ceil(width / 8) : Number(size)) : undefined;
}

function formatOne(
  { lowering }: Execution,
  { type, value }: Argument,
  letter: string,
  size: string,
  precision = '6',
): string | undefined {
  if (type.kind === 'string') return letter === 's' ? lowering.textOf(value)?.padStart(Number(size)) : undefined;
  if (type.kind === 'real')
    return letter === 'f' ? realOf(value)?.toFixed(Number(precision)).padStart(Number(size)) : undefined;
  return type.kind === 'integral' && value.op === 'constant'
    ? formatInteger(value.bits, type.isSigned, letter, size)
    : undefined;
}

/** `isFormatFirst` says that the first argument is the one format. Otherwise each string literal is one. */
function format(run: Execution, args: Argument[], isFormatFirst: boolean, radix: string): string | undefined {
  const { lowering } = run;
  const pieces: (string | undefined)[] = [];
  for (let argument = args.shift(); argument; argument = args.shift()) {
    const { node, type, value } = argument;
    if (isFormatFirst ? pieces.length > 0 : node.kind !== 'StringLiteral') {
      pieces.push(formatOne(run, argument, type.kind === 'string' ? 's' : radix, ''));
      continue;
    }
    const text = lowering.textOf(convert(run, node, value, type, lowering.hierarchy.types.of('string')));
    if (text === undefined) return undefined;
    pieces.push('');
    for (const [whole, size, precision, letter] of text.matchAll(/%(\d*)(?:\.(\d+))?(.?)|[^%]+/gs)) {
      const next = letter === undefined || letter === '%' ? undefined : args.shift();
      pieces.push(
        letter === undefined
          ? whole
          : letter === '%'
            ? '%'
            : next && formatOne(run, next, letter.toLowerCase(), size, precision),
      );
    }
  }
  return pieces.includes(undefined) ? undefined : pieces.join('');
}

/** It gives nothing where an argument is not constant, or a format is not known. */
export function formatCall(run: Execution, node: ExpressionOf<'Call'>): Term | undefined {
  const { lowering, terms } = run;
  const { subroutine: name, arguments: all = [] } = node;
  const [target, ...rest] = all;
  const nodes = name === '$sformatf' ? all : rest;
  if (nodes.some((each) => each.kind === 'EmptyArgument' || lowering.typeOf(each).kind === 'other')) return undefined;
  const args = nodes.map((each) => ({ node: each, type: lowering.typeOf(each), value: run.evaluate(each) }));
  const text = format(run, args, name.startsWith('$sformat'), /^\$swrite([bho])$/.exec(name)?.[1] ?? 'd');
  if (text === undefined || name === '$sformatf') return text === undefined ? undefined : lowering.string(text);
  const left = target.kind === 'Assignment' ? target.left : target;
  run.assign(
    left,
    convert(run, left, lowering.string(text), lowering.hierarchy.types.of('string'), lowering.typeOf(left)),
  );
  return terms.number(0, 0);
}
