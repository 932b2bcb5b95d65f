/** What each operator of a term means: on numbers, and as gates. */
import type { AigBuilder } from '../../model/aig/aig-builder.ts';
import { FALSE, type Lit, type Word } from '../../model/aig/aig.ts';
import * as words from '../../model/word/gates.ts';
import { memoised, type Shape, type Signal, type Term } from './term.ts';

/** The bits of a term, given those of its operands. A division by zero gives 0. */
export function compute({ operator, width, operands, signed, value = 0n, low = 0 }: Shape, bits: bigint[]): bigint {
  const [a, b] = bits.map((each, i) => (signed ? BigInt.asIntN(operands[i].width, each) : each));
  const amount = (): bigint => (bits[1] < width ? bits[1] : BigInt(width));
  const exact = (): bigint | boolean => {
    switch (operator) {
      case 'constant':
      case 'signal':
        return value;
      case 'slice':
        return a >> BigInt(low);
      case 'concat':
        return bits.reduceRight((high, each, i) => (high << BigInt(operands[i].width)) | each, 0n);
      case 'extend':
        return a;
      case 'not':
        return ~a;
      case 'and':
        return bits.reduce((x, y) => x & y);
      case 'or':
        return bits.reduce((x, y) => x | y);
      case 'xor':
        return a ^ b;
      case 'add':
        return a + b;
      case 'subtract':
        return a - b;
      case 'multiply':
        return a * b;
      case 'divide':
        return b === 0n ? 0n : a / b;
      case 'remainder':
        return b === 0n ? 0n : a % b;
      case 'shiftLeft':
        return a << amount();
      case 'shiftRight':
        return a >> amount();
      case 'equal':
        return a === b;
      case 'less':
        return a < b;
      case 'parity':
        return a.toString(2).replaceAll('0', '').length % 2 === 1;
      case 'choose':
        return bits[0] === 1n ? bits[1] : bits[2];
    }
  };
  return BigInt.asUintN(width, BigInt(exact()));
}

/** The values of terms on a run. */
export const evaluator = (valueOf: (signal: Signal, cycle: number) => bigint): ((term: Term) => bigint) =>
  memoised<bigint>((term, operands) => (term.signal ? valueOf(term.signal, term.first) : compute(term, operands)));

function gatesOf(builder: AigBuilder, { operator, width, signed, value = 0n, low = 0 }: Term, operands: Word[]): Word {
  const [a, b, c] = operands;
  const bitwise = (combine: (lits: Lit[]) => Lit): Word => a.map((_, i) => combine(operands.map((word) => word[i])));
  const unlessByZero = (result: Word): Word => result.map((bit) => builder.and(builder.any(b), bit));
  switch (operator) {
    case 'constant':
    case 'signal':
      return words.constant(value, width);
    case 'slice':
      return a.slice(low, low + width);
    case 'concat':
      return operands.flat();
    case 'extend':
      return words.extend(a, width, signed);
    case 'not':
      return words.invert(a);
    case 'and':
      return bitwise((lits) => builder.all(lits));
    case 'or':
      return bitwise((lits) => builder.any(lits));
    case 'xor':
    case 'add':
    case 'subtract':
    case 'multiply':
    case 'shiftLeft':
      return words[operator](builder, a, b);
    case 'divide':
    case 'remainder':
      return unlessByZero(words[operator](builder, a, b, signed));
    case 'shiftRight':
      return words.shiftRight(builder, a, b, signed ? words.signOf(a) : FALSE);
    case 'equal':
      return [words.equal(builder, a, b)];
    case 'less':
      return [words.lessThan(builder, a, b, signed)];
    case 'parity':
      return [words.reduceXor(builder, a)];
    case 'choose':
      return words.mux(builder, a[0], b, c);
  }
}

/** Turns terms into gates on one run, whose signals `read` supplies. */
export class Blaster {
  readonly read: (signal: Signal, cycle: number) => Word;
  readonly #builder: AigBuilder;
  readonly #byAnchor = new Map<number, (term: Term) => Word>();

  constructor(builder: AigBuilder, read: (signal: Signal, cycle: number) => Word) {
    this.#builder = builder;
    this.read = read;
  }

  /** The term's cycle 0 is the run's cycle `anchor`. */
  word(root: Term, anchor = 0): Word {
    let blast = this.#byAnchor.get(anchor);
    if (!blast) {
      blast = memoised<Word>((term, operands) =>
        term.signal ? this.read(term.signal, anchor + term.first) : gatesOf(this.#builder, term, operands),
      );
      this.#byAnchor.set(anchor, blast);
    }
    return blast(root);
  }

  bit(term: Term, anchor = 0): Lit {
    return this.word(term, anchor)[0];
  }
}
