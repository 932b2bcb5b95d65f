/** SMT-LIB's bit-vector operators on BigInt, under their BTOR2 names. Results are taken modulo the width. */
import fc from 'fast-check';

type Reference = (a: bigint, b: bigint, width: number) => bigint | boolean;

const signed =
  (compute: Reference): Reference =>
  (a, b, width) =>
    compute(BigInt.asIntN(width, a), BigInt.asIntN(width, b), width);
const overflows = (value: bigint, width: number): boolean => BigInt.asIntN(width, value) !== value;
const clamp = (amount: bigint, width: number): bigint => (amount > width ? BigInt(width) : amount);

export const UNARY: Record<string, Reference> = {
  not: (a) => ~a,
  neg: (a) => -a,
  inc: (a) => a + 1n,
  dec: (a) => a - 1n,
  redand: signed((a) => a === -1n),
  redor: (a) => a !== 0n,
  redxor: (a) => a.toString(2).replaceAll('0', '').length % 2 === 1,
  nego: signed((a, _, width) => overflows(-a, width)),
};

export const BINARY: Record<string, Reference> = {
  eq: (a, b) => a === b,
  neq: (a, b) => a !== b,
  ult: (a, b) => a < b,
  ulte: (a, b) => a <= b,
  ugt: (a, b) => a > b,
  ugte: (a, b) => a >= b,
  slt: signed((a, b) => a < b),
  slte: signed((a, b) => a <= b),
  sgt: signed((a, b) => a > b),
  sgte: signed((a, b) => a >= b),
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  nand: (a, b) => ~(a & b),
  nor: (a, b) => ~(a | b),
  xnor: (a, b) => ~(a ^ b),
  sll: (a, b, width) => a << clamp(b, width),
  srl: (a, b, width) => a >> clamp(b, width),
  sra: (a, b, width) => BigInt.asIntN(width, a) >> clamp(b, width),
  rol: (a, b, width) => (((a << BigInt(width)) | a) << (b % BigInt(width))) >> BigInt(width),
  ror: (a, b, width) => ((a << BigInt(width)) | a) >> (b % BigInt(width)),
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  udiv: (a, b) => (b === 0n ? -1n : a / b),
  urem: (a, b) => (b === 0n ? a : a % b),
  sdiv: signed((a, b) => (b === 0n ? (a < 0n ? 1n : -1n) : a / b)),
  srem: signed((a, b) => (b === 0n ? a : a % b)),
  smod: signed((a, b) => (b === 0n ? a : ((a % b) + b) % b)),
  uaddo: (a, b, width) => (a + b) >> BigInt(width) > 0n,
  usubo: (a, b) => a < b,
  umulo: (a, b, width) => (a * b) >> BigInt(width) > 0n,
  udivo: () => false,
  saddo: signed((a, b, width) => overflows(a + b, width)),
  ssubo: signed((a, b, width) => overflows(a - b, width)),
  smulo: signed((a, b, width) => overflows(a * b, width)),
  sdivo: signed((a, b, width) => b !== 0n && overflows(a / b, width)),
};

export const widths = fc.constantFrom(1, 2, 3, 5, 7, 8, 13, 33, 65);

/** Values of one width, with the corners more often than chance would give them. */
export function valuesOf(width: number): fc.Arbitrary<bigint> {
  const half = 1n << BigInt(width - 1);
  const corners = [0n, 1n, -1n, half, half - 1n, BigInt(width), BigInt(width - 1)];
  return fc.oneof(fc.constantFrom(...corners), fc.bigInt(0n, 2n * half - 1n)).map((x) => BigInt.asUintN(width, x));
}

export const bitsOf = (value: bigint, width: number): number[] =>
  Array.from({ length: width }, (_, i) => Number((value >> BigInt(i)) & 1n));

export const numberOf = (bits: readonly number[]): bigint => BigInt(`0b0${bits.toReversed().join('')}`);
