/** The bit-vector operators of BTOR2 that take only words: how their widths must agree, and their terms. */
import type { BinaryOperator, Comparison, Reduction, ShiftOperator, Term } from '../../model/word/term.ts';
import type { Terms } from '../../model/word/terms.ts';

export interface Operator {
  readonly arity: 1 | 2;
  /** The width of the result: that of the operands, one bit, or one bit from operands of one bit. */
  readonly result: 'word' | 'bit' | 'boolean';
  readonly lower: Lower;
}

type Lower = (terms: Terms, a: Term, b: Term) => Term;

const unary = (lower: Lower): Operator => ({ arity: 1, result: 'word', lower });
const binary = (lower: Lower): Operator => ({ arity: 2, result: 'word', lower });
const predicate = (lower: Lower): Operator => ({ arity: 2, result: 'bit', lower });
const connective = (lower: Lower): Operator => ({ arity: 2, result: 'boolean', lower });

const plain = (op: BinaryOperator): Operator => binary((terms, a, b) => terms.binary(op, a, b));
const shift = (op: ShiftOperator): Operator => binary((terms, a, b) => terms.shift(op, a, b));
const comparison = (op: Comparison): Operator => predicate((terms, a, b) => terms.compare(op, a, b));
const reduction = (op: Reduction): Operator => ({ arity: 1, result: 'bit', lower: (terms, a) => terms.reduce(op, a) });

const inverted = (op: Operator): Operator => ({ ...op, lower: (terms, a, b) => terms.not(op.lower(terms, a, b)) });
const swapped = (op: Operator): Operator => ({ ...op, lower: (terms, a, b) => op.lower(terms, b, a) });

const signOf = (terms: Terms, a: Term): Term => terms.slice(a, a.width - 1, 1);

const isMostNegative = (terms: Terms, a: Term): Term =>
  terms.and(signOf(terms, a), terms.not(terms.reduce('reduceOr', terms.slice(a, 0, a.width - 1))));

/** One stage for each bit of the amount, which rotates by that bit's weight. */
const rotation = (isLeft: boolean): Operator =>
  binary((terms, a, amount) => {
    const { width } = a;
    let result = a;
    for (let bit = 0, distance = 1 % width; bit < width && distance > 0; bit++, distance = (2 * distance) % width) {
      const cut = isLeft ? width - distance : distance;
      const rotated = terms.concat([terms.slice(result, cut, width - cut), terms.slice(result, 0, cut)]);
      result = terms.ite(terms.slice(amount, bit, 1), rotated, result);
    }
    return result;
  });

/** The signed remainder that takes the sign of the divisor. */
function signedModulo(terms: Terms, a: Term, b: Term): Term {
  const rest = terms.binary('srem', a, b);
  const hasWrongSign = terms.and(terms.reduce('reduceOr', rest), terms.xor(signOf(terms, a), signOf(terms, b)));
  return terms.ite(hasWrongSign, terms.binary('add', rest, b), rest);
}

const carry: Lower = (terms, a, b) =>
  signOf(terms, terms.binary('add', terms.extend(a, a.width + 1), terms.extend(b, b.width + 1)));

/** The sum of two numbers of one sign has the other. */
const signedOverflow = (op: 'add' | 'sub'): Operator =>
  predicate((terms, a, b) => {
    const [x, y, result] = [a, b, terms.binary(op, a, b)].map((word) => signOf(terms, word));
    return terms.and(terms.xor(x, op === 'add' ? terms.not(y) : y), terms.xor(x, result));
  });

const productOverflow = (isSigned: boolean): Operator =>
  predicate((terms, a, b) => {
    const widen = (word: Term): Term => terms.extend(word, 2 * a.width, isSigned);
    const product = terms.binary('mul', widen(a), widen(b));
    return terms.not(terms.compare('eq', product, widen(terms.slice(product, 0, a.width))));
  });

export const OPERATORS: ReadonlyMap<string, Operator> = new Map(
  Object.entries({
    not: unary((terms, a) => terms.not(a)),
    neg: unary((terms, a) => terms.binary('sub', terms.number(0, a.width), a)),
    inc: unary((terms, a) => terms.binary('add', a, terms.number(1, a.width))),
    dec: unary((terms, a) => terms.binary('add', a, terms.number(-1, a.width))),
    redand: reduction('reduceAnd'),
    redor: reduction('reduceOr'),
    redxor: reduction('reduceXor'),
    nego: { arity: 1, result: 'bit', lower: isMostNegative },

    iff: connective((terms, a, b) => terms.compare('eq', a, b)),
    implies: connective((terms, a, b) => terms.or(terms.not(a), b)),

    ult: comparison('ult'),
    ulte: inverted(swapped(comparison('ult'))),
    ugt: swapped(comparison('ult')),
    ugte: inverted(comparison('ult')),
    slt: comparison('slt'),
    slte: inverted(swapped(comparison('slt'))),
    sgt: swapped(comparison('slt')),
    sgte: inverted(comparison('slt')),

    and: plain('and'),
    or: plain('or'),
    xor: plain('xor'),
    nand: inverted(plain('and')),
    nor: inverted(plain('or')),
    xnor: inverted(plain('xor')),

    sll: shift('shl'),
    srl: shift('lshr'),
    sra: shift('ashr'),
    rol: rotation(true),
    ror: rotation(false),

    add: plain('add'),
    sub: plain('sub'),
    mul: plain('mul'),
    udiv: plain('udiv'),
    urem: plain('urem'),
    sdiv: plain('sdiv'),
    srem: plain('srem'),
    smod: binary(signedModulo),

    uaddo: predicate(carry),
    usubo: comparison('ult'),
    umulo: productOverflow(false),
    udivo: predicate((terms) => terms.false),
    saddo: signedOverflow('add'),
    ssubo: signedOverflow('sub'),
    smulo: productOverflow(true),
    sdivo: predicate((terms, a, b) => terms.and(isMostNegative(terms, a), terms.reduce('reduceAnd', b))),
  } satisfies Record<string, Operator>),
);
