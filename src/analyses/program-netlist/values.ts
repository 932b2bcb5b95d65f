/** The values of a program: numbers for as long as they are known, and gates from then on. */
import type { AigBuilder } from '../../model/aig/aig-builder.ts';
import { FALSE, type Lit, TRUE, type Word } from '../../model/aig/aig.ts';
import { compute, type Operator, type Width } from '../../model/program/instruction.ts';
import * as words from '../../model/word/gates.ts';

/** A word has 32 bits, not all constant. */
export type Value = number | Word;

export function bitsOf(value: Value): Word {
  if (typeof value !== 'number') return value;
  const bits = new Array<Lit>(32);
  for (let bit = 0; bit < 32; bit++) bits[bit] = ((value >>> bit) & 1) as Lit;
  return bits;
}

export const numberIn = (value: Value, isTrue: (lit: Lit) => boolean): number =>
  typeof value === 'number' ? value : value.reduce((sum, lit, bit) => sum | (Number(isTrue(lit)) << bit), 0) >>> 0;

/** Fewer than 32 bits are filled with zeros. */
export function valueOf(bits: Word): Value {
  if (bits.every((lit) => lit <= TRUE)) return numberIn(bits, (lit) => lit === TRUE);
  return bits.length === 32 ? bits : words.extend(bits, 32);
}

export const isSame = (a: Value, b: Value): boolean =>
  a === b || (typeof a !== 'number' && typeof b !== 'number' && a.every((lit, bit) => lit === b[bit]));

export const freeBits = (builder: AigBuilder, width = 32): Word => Array.from({ length: width }, () => builder.input());

export const truthOf = (builder: AigBuilder, value: Value): Lit =>
  typeof value === 'number' ? (value === 0 ? FALSE : TRUE) : builder.any(value.filter((lit) => lit !== FALSE));

export const equal = (builder: AigBuilder, a: Value, b: Value): Lit => words.equal(builder, bitsOf(a), bitsOf(b));

type Gates = (builder: AigBuilder, a: Word, b: Word) => Word;

const high =
  (isSigned: readonly [boolean, boolean]): Gates =>
  (builder, a, b) =>
    words.multiply(builder, words.extend(a, 64, isSigned[0]), words.extend(b, 64, isSigned[1])).slice(32);

const GATES: Readonly<Record<Operator, Gates>> = {
  add: words.add,
  subtract: words.subtract,
  and: words.and,
  or: words.or,
  xor: words.xor,
  shiftLeft: (builder, a, b) => words.shiftLeft(builder, a, b.slice(0, 5)),
  shiftRight: (builder, a, b) => words.shiftRight(builder, a, b.slice(0, 5)),
  shiftRightSigned: (builder, a, b) => words.shiftRightArithmetic(builder, a, b.slice(0, 5)),
  multiply: words.multiply,
  multiplyHigh: high([false, false]),
  multiplyHighSigned: high([true, true]),
  multiplyHighMixed: high([true, false]),
  divide: (builder, a, b) => words.divide(builder, a, b),
  divideSigned: (builder, a, b) => words.divide(builder, a, b, true),
  remainder: (builder, a, b) => words.remainder(builder, a, b),
  remainderSigned: (builder, a, b) => words.remainder(builder, a, b, true),
  equal: (builder, a, b) => [words.equal(builder, a, b)],
  less: (builder, a, b) => [words.lessThan(builder, a, b)],
  lessSigned: (builder, a, b) => [words.lessThan(builder, a, b, true)],
};

export function apply(builder: AigBuilder, operator: Operator, a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number') return compute(operator, a, b);
  if (operator === 'add' && (a === 0 || b === 0)) return a === 0 ? b : a;
  return valueOf(GATES[operator](builder, bitsOf(a), bitsOf(b)));
}

/** The bytes at `offset` of a word, extended. */
export function partOf(word: Value, offset: number, bytes: Width, isSigned = false): Value {
  if (bytes === 4) return word;
  if (typeof word !== 'number')
    return valueOf(words.extend(word.slice(8 * offset, 8 * (offset + bytes)), 32, isSigned));
  const top = word << (32 - 8 * (offset + bytes));
  return (isSigned ? top >> (32 - 8 * bytes) : top >>> (32 - 8 * bytes)) >>> 0;
}

export function withPart(word: Value, offset: number, bytes: Width, part: Value): Value {
  if (bytes === 4) return part;
  if (typeof word !== 'number' || typeof part !== 'number')
    return valueOf(bitsOf(word).toSpliced(8 * offset, 8 * bytes, ...bitsOf(part).slice(0, 8 * bytes)));
  const mask = (2 ** (8 * bytes) - 1) << (8 * offset);
  return ((word & ~mask) | ((part << (8 * offset)) & mask)) >>> 0;
}
