/** Constants as slang prints them, and reals and strings as terms. */
import { type Bits, bitsOf, parseBits } from '../../../model/word/bits.ts';
import { type Origin, type Term, valueOf } from '../../../model/word/term.ts';
import type { Terms } from '../../../model/word/terms.ts';
import { lengthOf, type Type } from '../slang/types.ts';
import type { Lowering } from './lowering.ts';

const DIGIT_BITS: Readonly<Record<string, number | undefined>> = { b: 1, o: 3, h: 4 };

/** The digits of a number in base 2, 8 or 16, at a width. As in a literal, a leading `x` or `z` fills the rest. */
export function parseDigits(digits: string, bitsPerDigit: number, width: number): Bits {
  const binary = Array.from(digits.toLowerCase(), (digit) =>
    /[xz]/.test(digit)
      ? digit.repeat(bitsPerDigit)
      : Number.parseInt(digit, 16).toString(2).padStart(bitsPerDigit, '0'),
  ).join('');
  return parseBits(binary.padStart(width, /^[xz]/.test(binary) ? binary[0] : '0').slice(-width));
}

export function parseInteger(text: string, width: number): Bits | undefined {
  const [, sign, base = 'd', digits] = /^(-?)(?:\d+'s?([bodh]))?([\da-fxz]+)$/.exec(text) ?? [];
  if (digits === undefined) return undefined;
  if (/[xz]/.test(digits)) return parseDigits(digits, DIGIT_BITS[base] ?? 1, width);
  const value = BigInt(base === 'd' ? digits : `0${base.replace('h', 'x')}${digits}`);
  return bitsOf(sign ? -value : value, width);
}

const view = new DataView(new ArrayBuffer(8));

export function realTerm(terms: Terms, value: number): Term {
  view.setFloat64(0, value);
  return terms.number(view.getBigUint64(0), 64);
}

export function realOf(term: Term): number | undefined {
  const bits = valueOf(term);
  if (bits === undefined) return undefined;
  view.setBigUint64(0, bits);
  return view.getFloat64(0);
}

/** The value of a constant term as a number of the given sign. */
export function integerOf(term: Term, isSigned: boolean): bigint | undefined {
  const value = valueOf(term);
  return value !== undefined && isSigned ? BigInt.asIntN(term.width, value) : value;
}

export const bitsOfText = (text: string, width: number): Bits =>
  bitsOf(BigInt(`0x0${Buffer.from(text, 'latin1').toString('hex')}`), width);

/** The characters of an integer, without those that are 0 (6.16). */
export function textOfInteger(value: bigint): string {
  const digits = value.toString(16);
  return Buffer.from(digits.length % 2 ? `0${digits}` : digits, 'hex')
    .toString('latin1')
    .replaceAll('\0', '');
}

/** The value that `text` describes, or nothing if it is not one of `type`. */
export function parseConstant(lowering: Lowering, text: string, type: Type, origin: () => Origin): Term | undefined {
  const { terms } = lowering;
  let at = 0;
  const take = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = at;
    const found = pattern.exec(text)?.[0];
    at += found?.length ?? 0;
    return found;
  };
  const parse = ({ kind, width, array, fields }: Type): Term | undefined => {
    if (kind === 'string') {
      const quoted = take(text.startsWith('"') ? /".*"$/sy : /".*?"(?=[,}])/sy);
      return quoted === undefined ? undefined : lowering.string(quoted.slice(1, -1));
    }
    if (kind === 'unpacked') {
      const types = array
        ? new Array<Type>(lengthOf(array)).fill(array.element)
        : (fields ?? []).map((field) => field.type);
      const parts = types.map((each, index) => (take(index === 0 ? /'\{/y : /,/y) ? parse(each) : undefined));
      return take(/\}/y) && parts.every((part) => part !== undefined) ? terms.concat(parts.reverse()) : undefined;
    }
    const word = take(/[^,}]+/y) ?? '';
    const real = Number(word.replace('inf', 'Infinity'));
    if (kind === 'real') return Number.isNaN(real) ? undefined : realTerm(terms, real);
    const bits = kind === 'integral' ? parseInteger(word, width) : undefined;
    return bits && terms.constant(bits, bits.unknown === 0n ? undefined : origin());
  };
  const value = parse(type);
  return at === text.length ? value : undefined;
}
