/**
 * Word-level operators as gates. The two operands of a binary operator have the same width, and so has its result;
 * only the amount of a shift, and an index, may have any.
 */
import type { AigBuilder } from '../aig/aig-builder.ts';
import { FALSE, isConstant, type Lit, not, notIf, TRUE, type Word } from '../aig/aig.ts';

/** The low `width` bits of `value`, in two's complement. */
export function constant(value: bigint | number, width: number): Word {
  const digits = BigInt.asUintN(width, BigInt(value)).toString(2);
  return Array.from({ length: width }, (_, i) => (digits[digits.length - 1 - i] === '1' ? TRUE : FALSE));
}

/** The unsigned value of a word whose bits are all constant. */
export function constantValue(a: Word): bigint | undefined {
  return a.every(isConstant) ? BigInt(`0b0${a.toReversed().join('')}`) : undefined;
}

export const signOf = (a: Word): Lit => a.at(-1) ?? FALSE;

/** `a` at another width: cut short, or filled with zeros or its sign. */
export function extend(a: Word, width: number, signed = false): Word {
  const fill = signed ? signOf(a) : FALSE;
  return Array.from({ length: width }, (_, i) => (i < a.length ? a[i] : fill));
}

function requireSameWidth(a: Word, b: Word): void {
  if (a.length !== b.length) throw new Error(`the operands have different widths, ${a.length} and ${b.length}`);
}

function zip(a: Word, b: Word, combine: (x: Lit, y: Lit) => Lit): Word {
  requireSameWidth(a, b);
  return a.map((x, i) => combine(x, b[i]));
}

export const invert = (a: Word): Word => a.map(not);
export const and = (builder: AigBuilder, a: Word, b: Word): Word => zip(a, b, (x, y) => builder.and(x, y));
export const or = (builder: AigBuilder, a: Word, b: Word): Word => zip(a, b, (x, y) => builder.or(x, y));
export const xor = (builder: AigBuilder, a: Word, b: Word): Word => zip(a, b, (x, y) => builder.xor(x, y));

export const mux = (builder: AigBuilder, condition: Lit, whenTrue: Word, whenFalse: Word): Word =>
  zip(whenTrue, whenFalse, (x, y) => builder.mux(condition, x, y));

export const reduceAnd = (builder: AigBuilder, a: Word): Lit => builder.all(a);
export const reduceOr = (builder: AigBuilder, a: Word): Lit => builder.any(a);
export const reduceXor = (builder: AigBuilder, a: Word): Lit => a.reduce((x, y) => builder.xor(x, y), FALSE);

export const equal = (builder: AigBuilder, a: Word, b: Word): Lit => not(builder.any(xor(builder, a, b)));

/** `a < b`. */
export function lessThan(builder: AigBuilder, a: Word, b: Word, signed = false): Lit {
  requireSameWidth(a, b);
  let less = FALSE;
  for (let i = 0; i < a.length; i++) {
    // A sign bit has negative weight, so there the operands change roles.
    const [x, y] = signed && i === a.length - 1 ? [b[i], a[i]] : [a[i], b[i]];
    less = builder.or(builder.and(not(x), y), builder.and(builder.or(not(x), y), less));
  }
  return less;
}

/** `a <= b`. */
export const lessOrEqual = (builder: AigBuilder, a: Word, b: Word, signed = false): Lit =>
  not(lessThan(builder, b, a, signed));

/** A ripple-carry adder: the form with the fewest gates, and the easiest for a SAT solver to follow. */
export function addWithCarry(builder: AigBuilder, a: Word, b: Word, carryIn: Lit): { sum: Word; carry: Lit } {
  let carry = carryIn;
  const sum = zip(a, b, (x, y) => {
    const half = builder.xor(x, y);
    const bit = builder.xor(half, carry);
    carry = builder.or(builder.and(x, y), builder.and(half, carry));
    return bit;
  });
  return { sum, carry };
}

export const add = (builder: AigBuilder, a: Word, b: Word): Word => addWithCarry(builder, a, b, FALSE).sum;
export const subtract = (builder: AigBuilder, a: Word, b: Word): Word => addWithCarry(builder, a, invert(b), TRUE).sum;
export const negate = (builder: AigBuilder, a: Word): Word => negateIf(builder, TRUE, a);

function negateIf(builder: AigBuilder, condition: Lit, a: Word): Word {
  let oneBelow = FALSE;
  return a.map((bit) => {
    const result = builder.xor(bit, builder.and(condition, oneBelow));
    oneBelow = builder.or(oneBelow, bit);
    return result;
  });
}

/** The low half of the product, which is the same for both signs. */
export function multiply(builder: AigBuilder, a: Word, b: Word): Word {
  requireSameWidth(a, b);
  // The operand with more zeros picks the rows. Ties go by literal, so that a * b and b * a are the same gates.
  const zeros = (word: Word): number => word.filter((bit) => bit === FALSE).length;
  const differs = a.findIndex((bit, i) => bit !== b[i]);
  const order = zeros(a) - zeros(b) || (differs < 0 ? 0 : a[differs] - b[differs]);
  const [rows, columns] = order > 0 ? [a, b] : [b, a];
  // An operand that repeats its top bit is a shorter one in two's complement, whose top bit has negative weight. A
  // negative partial product p is added as !p, less a constant (Baugh and Wooley).
  const [rowSign, columnSign] = [rows, columns].map(signPositionOf);
  const partials: Word[] = [];
  let correction = 0n;
  rows.slice(0, rowSign + 1).forEach((row, i) => {
    const bits = row === FALSE ? [] : columns.slice(0, Math.min(columnSign + 1, a.length - i));
    partials[i] = bits.map((bit, j) => {
      const isNegative = (i === rowSign) !== (j === columnSign);
      if (isNegative) correction -= 1n << BigInt(i + j);
      return notIf(builder.and(bit, row), isNegative);
    });
  });
  const sum = partials.reduce(
    (sofar, partial, i) => [...sofar.slice(0, i), ...add(builder, sofar.slice(i), extend(partial, a.length - i))],
    constant(0, a.length),
  );
  return add(builder, sum, constant(correction, a.length));
}

/** Where the bits of `a` begin to repeat a top bit that is not 0, or its width if they do not. */
function signPositionOf(a: Word): number {
  const position = a.findLastIndex((bit) => bit !== signOf(a)) + 1;
  return signOf(a) === FALSE || position === a.length - 1 ? a.length : position;
}

/** Restoring division. The running remainder grows a bit a step, so early steps need only short subtractors. */
function longDivision(builder: AigBuilder, a: Word, b: Word): { quotient: Word; rest: Word } {
  requireSameWidth(a, b);
  const zeroFrom = new Array<Lit>(b.length + 1).fill(TRUE);
  for (let i = b.length - 1; i >= 0; i--) zeroFrom[i] = builder.and(zeroFrom[i + 1], not(b[i]));
  const quotient = new Array<Lit>(a.length).fill(FALSE);
  let rest: Word = [];
  for (let i = a.length - 1; i >= 0; i--) {
    rest = [a[i], ...rest];
    const { sum, carry } = addWithCarry(builder, rest, invert(b.slice(0, rest.length)), TRUE);
    quotient[i] = builder.and(carry, zeroFrom[rest.length]);
    rest = mux(builder, quotient[i], sum, rest);
  }
  return { quotient, rest };
}

const magnitude = (builder: AigBuilder, a: Word): Word => negateIf(builder, signOf(a), a);

/** Rounds towards zero. As in SMT-LIB, a zero divisor gives all ones, or 1 for a negative dividend. */
export function divide(builder: AigBuilder, a: Word, b: Word, signed = false): Word {
  if (!signed) return longDivision(builder, a, b).quotient;
  const { quotient } = longDivision(builder, magnitude(builder, a), magnitude(builder, b));
  return negateIf(builder, builder.xor(signOf(a), signOf(b)), quotient);
}

/** Takes the sign of the dividend. As in SMT-LIB, a zero divisor gives the dividend. */
export function remainder(builder: AigBuilder, a: Word, b: Word, signed = false): Word {
  if (!signed) return longDivision(builder, a, b).rest;
  return negateIf(builder, signOf(a), longDivision(builder, magnitude(builder, a), magnitude(builder, b)).rest);
}

/** Shifts towards the least significant bit by an unsigned amount. `fill` moves in. */
export function shiftRight(builder: AigBuilder, a: Word, amount: Word, fill: Lit = FALSE): Word {
  let result = a;
  let stage = 0;
  for (; stage < amount.length && 2 ** stage < a.length; stage++) {
    const before = result;
    const shifted = before.map((_, i) => before.at(i + 2 ** stage) ?? fill);
    result = mux(builder, amount[stage], shifted, before);
  }
  const tooFar = builder.any(amount.slice(stage));
  return result.map((bit) => builder.mux(tooFar, fill, bit));
}

export const shiftRightArithmetic = (builder: AigBuilder, a: Word, amount: Word): Word =>
  shiftRight(builder, a, amount, signOf(a));

export const shiftLeft = (builder: AigBuilder, a: Word, amount: Word, fill: Lit = FALSE): Word =>
  shiftRight(builder, a.toReversed(), amount, fill).toReversed();

/** `words[index]`, or `otherwise` (zero unless given) for an index past the end. */
export function select(builder: AigBuilder, index: Word, words: readonly Word[], otherwise?: Word): Word {
  const fallback = otherwise ?? constant(0, words.at(0)?.length ?? 0);
  let layer = words;
  for (const bit of index) {
    const below = layer;
    layer = Array.from({ length: (below.length + 1) >> 1 }, (_, i) =>
      mux(builder, bit, below.at(2 * i + 1) ?? fallback, below[2 * i]),
    );
  }
  return layer.at(0) ?? fallback;
}

/** For each number below `count`, whether `index` is that number. */
export function decode(builder: AigBuilder, index: Word, count: number): Lit[] {
  const needed = Math.min(index.length, Math.ceil(Math.log2(count)));
  let hits = [not(builder.any(index.slice(needed)))];
  for (const bit of index.slice(0, needed).toReversed()) {
    hits = hits.flatMap((hit) => [builder.and(hit, not(bit)), builder.and(hit, bit)]);
  }
  return Array.from({ length: count }, (_, value) => hits[value] ?? FALSE);
}
