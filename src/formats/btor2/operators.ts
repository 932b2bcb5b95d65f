/** The bit-vector operators of BTOR2 that take only words: how their widths must agree, and their gates. */
import type { AigBuilder } from '../../model/aig/aig-builder.ts';
import { FALSE, type Lit, not, TRUE, type Word } from '../../model/aig/aig.ts';
import * as words from '../../model/word/gates.ts';

export interface Operator {
  readonly arity: 1 | 2;
  /** The width of the result: that of the operands, one bit, or one bit from operands of one bit. */
  readonly result: 'word' | 'bit' | 'boolean';
  readonly build: Binary<Word>;
}

type Binary<T> = (builder: AigBuilder, a: Word, b: Word) => T;

const unary = (build: (builder: AigBuilder, a: Word) => Word): Operator => ({ arity: 1, result: 'word', build });
const binary = (build: Binary<Word>): Operator => ({ arity: 2, result: 'word', build });
const predicate = (test: Binary<Lit>): Operator => ({ arity: 2, result: 'bit', build: (...all) => [test(...all)] });
const reduction = (test: (builder: AigBuilder, a: Word) => Lit): Operator => ({ ...predicate(test), arity: 1 });
const connective = (test: Binary<Lit>): Operator => ({ ...predicate(test), result: 'boolean' });

/** The sum of two numbers of one sign has the other. */
function signedSumOverflows(builder: AigBuilder, a: Word, b: Word, carry: Lit): Lit {
  const [x, y, sum] = [a, b, words.addWithCarry(builder, a, b, carry).sum].map(words.signOf);
  return builder.and(builder.same(x, y), builder.xor(x, sum));
}

function productOverflows(builder: AigBuilder, a: Word, b: Word, signed: boolean): Lit {
  const widen = (word: Word): Word => words.extend(word, 2 * a.length, signed);
  const product = words.multiply(builder, widen(a), widen(b));
  return not(words.equal(builder, product, widen(product.slice(0, a.length))));
}

const isMostNegative = (builder: AigBuilder, a: Word): Lit =>
  builder.and(words.signOf(a), not(builder.any(a.slice(0, -1))));

export const OPERATORS: ReadonlyMap<string, Operator> = new Map(
  Object.entries({
    not: unary((_, a) => words.invert(a)),
    neg: unary(words.negate),
    inc: unary((g, a) => words.add(g, a, words.constant(1, a.length))),
    dec: unary((g, a) => words.add(g, a, words.constant(-1, a.length))),
    redand: reduction(words.reduceAnd),
    redor: reduction(words.reduceOr),
    redxor: reduction(words.reduceXor),
    nego: reduction(isMostNegative),

    iff: connective(words.equal),
    implies: connective((g, a, b) => g.implies(a[0], b[0])),

    ult: predicate(words.lessThan),
    ulte: predicate(words.lessOrEqual),
    ugt: predicate((g, a, b) => words.lessThan(g, b, a)),
    ugte: predicate((g, a, b) => words.lessOrEqual(g, b, a)),
    slt: predicate((g, a, b) => words.lessThan(g, a, b, true)),
    slte: predicate((g, a, b) => words.lessOrEqual(g, a, b, true)),
    sgt: predicate((g, a, b) => words.lessThan(g, b, a, true)),
    sgte: predicate((g, a, b) => words.lessOrEqual(g, b, a, true)),

    and: binary(words.and),
    or: binary(words.or),
    xor: binary(words.xor),
    nand: binary((g, a, b) => words.invert(words.and(g, a, b))),
    nor: binary((g, a, b) => words.invert(words.or(g, a, b))),
    xnor: binary((g, a, b) => words.invert(words.xor(g, a, b))),

    sll: binary(words.shiftLeft),
    srl: binary(words.shiftRight),
    sra: binary(words.shiftRightArithmetic),
    rol: binary(words.rotateLeft),
    ror: binary(words.rotateRight),

    add: binary(words.add),
    sub: binary(words.subtract),
    mul: binary(words.multiply),
    udiv: binary(words.divide),
    urem: binary(words.remainder),
    sdiv: binary((g, a, b) => words.divide(g, a, b, true)),
    srem: binary((g, a, b) => words.remainder(g, a, b, true)),
    smod: binary(words.signedModulo),

    uaddo: predicate((g, a, b) => words.addWithCarry(g, a, b, FALSE).carry),
    usubo: predicate(words.lessThan),
    umulo: predicate((g, a, b) => productOverflows(g, a, b, false)),
    udivo: predicate(() => FALSE),
    saddo: predicate((g, a, b) => signedSumOverflows(g, a, b, FALSE)),
    ssubo: predicate((g, a, b) => signedSumOverflows(g, a, words.invert(b), TRUE)),
    smulo: predicate((g, a, b) => productOverflows(g, a, b, true)),
    sdivo: predicate((g, a, b) => g.and(isMostNegative(g, a), g.all(b))),
  }),
);
