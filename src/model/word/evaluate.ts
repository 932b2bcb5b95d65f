/** The value of each operator on four-state constants, as clause 11 of IEEE 1800-2017 defines it. */
import {
  allX,
  type Bits,
  bitsOf,
  blendBits,
  concatBits,
  floatingBits,
  knownOnes,
  knownZeros,
  maskOf,
  sliceBits,
} from './bits.ts';
import type { Operator, ShiftOperator } from './term.ts';

/** A bit that is in neither set is `x`. */
function fromSets(width: number, ones: bigint, zeros: bigint): Bits {
  const mask = maskOf(width);
  return { width, ones: mask & ~zeros, unknown: mask & ~(ones | zeros) };
}

const truth = (isTrue: boolean, isFalse: boolean): Bits => fromSets(1, BigInt(isTrue), BigInt(isFalse));

/** What a choice on an `x` gives: the bits on which both sides agree. As in Icarus, they may agree on a `z`. */
const merged = (a: Bits, b: Bits): Bits => blendBits((a.ones ^ b.ones) | (a.unknown ^ b.unknown), allX(a.width), a);

function shift(op: ShiftOperator, { width, ones, unknown }: Bits, amount: Bits): Bits {
  if (amount.unknown !== 0n) return allX(width);
  const distance = amount.ones > BigInt(width) ? BigInt(width) : amount.ones;
  const moved = (plane: bigint): bigint =>
    maskOf(width) &
    (op === 'shl' ? plane << distance : (op === 'ashr' ? BigInt.asIntN(width, plane) : plane) >> distance);
  return { width, ones: moved(ones), unknown: moved(unknown) };
}

/** The operators whose whole result is `x` if any bit of an operand is. */
function arithmetic(op: Operator, { width, ones: a }: Bits, { ones: b }: Bits): bigint {
  const signed = (value: bigint): bigint => BigInt.asIntN(width, value);
  switch (op) {
    case 'add':
      return a + b;
    case 'sub':
      return a - b;
    case 'mul':
      return a * b;
    case 'udiv':
      return b === 0n ? -1n : a / b;
    case 'urem':
      return b === 0n ? a : a % b;
    case 'sdiv':
      return b !== 0n ? signed(a) / signed(b) : signed(a) < 0n ? 1n : -1n;
    case 'srem':
      return b === 0n ? a : signed(a) % signed(b);
    case 'ult':
      return BigInt(a < b);
    case 'slt':
      return BigInt(signed(a) < signed(b));
    default:
      throw new Error(`'${op}' is not arithmetic`);
  }
}

export function evaluate(op: Operator, width: number, operands: readonly Bits[]): Bits {
  const [a, b, c] = operands;
  switch (op) {
    case 'not':
      return fromSets(width, knownZeros(a), knownOnes(a));
    case 'buffer':
      return fromSets(width, knownOnes(a), knownZeros(a));
    case 'known':
      return bitsOf(knownOnes(a), width);
    case 'and':
      return fromSets(width, knownOnes(a) & knownOnes(b), knownZeros(a) | knownZeros(b));
    case 'or':
      return fromSets(width, knownOnes(a) | knownOnes(b), knownZeros(a) & knownZeros(b));
    case 'xor':
      return { width, ones: (a.ones ^ b.ones) | a.unknown | b.unknown, unknown: a.unknown | b.unknown };
    case 'reduceAnd':
      return truth(knownOnes(a) === maskOf(a.width), knownZeros(a) !== 0n);
    case 'reduceOr':
      return truth(knownOnes(a) !== 0n, knownZeros(a) === maskOf(a.width));
    case 'reduceXor':
      return a.unknown === 0n ? bitsOf(a.ones.toString(2).replaceAll('0', '').length, 1) : allX(1);
    case 'eq': {
      const unknown = a.unknown | b.unknown;
      return truth(unknown === 0n && a.ones === b.ones, ((a.ones ^ b.ones) & ~unknown) !== 0n);
    }
    case 'shl':
    case 'lshr':
    case 'ashr':
      return shift(op, a, b);
    case 'signExtend': {
      const extended = (plane: bigint): bigint => BigInt.asIntN(a.width, plane) & maskOf(width);
      return { width, ones: extended(a.ones), unknown: extended(a.unknown) };
    }
    case 'concat':
      return concatBits(operands);
    case 'ite':
      return a.unknown !== 0n ? merged(b, c) : a.ones === 1n ? b : c;
    case 'blend':
      return blendBits(a.unknown, merged(b, c), blendBits(a.ones, b, c));
    case 'select':
      return a.unknown !== 0n ? allX(width) : (operands[Number(a.ones) + 2] ?? b);
    case 'unknown':
    case 'literalUnknown':
      return bitsOf(a.unknown, width);
    case 'floating':
    case 'literalFloating':
      return bitsOf(floatingBits(a), width);
    default:
      return (a.unknown | b.unknown) === 0n ? bitsOf(arithmetic(op, a, b), width) : allX(width);
  }
}

/** `base` with the bits from `low` up replaced by `part`. */
export const insertBits = (base: Bits, low: number, part: Bits): Bits =>
  concatBits([sliceBits(base, 0, low), part, sliceBits(base, low + part.width, base.width - low - part.width)]);
