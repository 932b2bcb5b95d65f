/** What a term means: it is lowered to the word-level model, which has the values and the gates. */
import type { AigBuilder } from '../../model/aig/aig-builder.ts';
import type { Lit, Word } from '../../model/aig/aig.ts';
import { Blaster as WordBlaster } from '../../model/word/blaster.ts';
import { valueOf, type Term as WordTerm } from '../../model/word/term.ts';
import { Terms as WordTerms } from '../../model/word/terms.ts';
import { memoised, type Shape, type Signal, type Term } from './term.ts';

/** An operator on operands that are already lowered. A division by zero gives 0. */
function lower(words: WordTerms, shape: Shape, operands: readonly WordTerm[]): WordTerm {
  const { operator, width, signed, value = 0n, low = 0 } = shape;
  const [a, b, c] = operands;
  const unlessByZero = (result: WordTerm): WordTerm =>
    words.and(result, words.repeat(words.reduce('reduceOr', b), width));
  switch (operator) {
    case 'constant':
      return words.number(value, width);
    case 'signal':
      return words.input(width);
    case 'slice':
      return words.slice(a, low, width);
    case 'concat':
      return words.concat(operands);
    case 'extend':
      return words.extend(a, width, signed);
    case 'not':
      return words.not(a);
    case 'and':
    case 'or':
      // Only single bits have more than two operands.
      if (operands.length === 2) return words[operator](a, b);
      return words.reduce(operator === 'and' ? 'reduceAnd' : 'reduceOr', words.concat(operands));
    case 'xor':
    case 'add':
      return words.binary(operator, a, b);
    case 'subtract':
      return words.binary('sub', a, b);
    case 'multiply':
      return words.binary('mul', a, b);
    case 'divide':
      return unlessByZero(words.binary(signed ? 'sdiv' : 'udiv', a, b));
    case 'remainder':
      return unlessByZero(words.binary(signed ? 'srem' : 'urem', a, b));
    case 'shiftLeft':
      return words.shift('shl', a, b);
    case 'shiftRight':
      return words.shift(signed ? 'ashr' : 'lshr', a, b);
    case 'equal':
      return words.compare('eq', a, b);
    case 'less':
      return words.compare(signed ? 'slt' : 'ult', a, b);
    case 'parity':
      return words.reduce('reduceXor', a);
    case 'choose':
      return words.ite(a, b, c);
  }
}

/** The bits of a term, given those of its operands. */
export function compute(shape: Shape, bits: readonly bigint[]): bigint {
  const words = new WordTerms();
  const operands = bits.map((value, at) => words.number(value, shape.operands[at].width));
  const result = valueOf(lower(words, shape, operands));
  if (result === undefined) throw new Error(`'${shape.operator}' of constants is not a constant`);
  return result;
}

/** The values of terms on a run. */
export const evaluator = (read: (signal: Signal, cycle: number) => bigint): ((term: Term) => bigint) =>
  memoised<bigint>((term, operands) =>
    term.signal ? read(term.signal, term.first) : (term.value ?? compute(term, operands)),
  );

/** Turns terms into gates on one run, whose signals `read` supplies. */
export class Blaster {
  readonly read: (signal: Signal, cycle: number) => Word;
  readonly #builder: AigBuilder;
  readonly #words = new WordTerms();
  /** The signal, in its cycle, that each input stands for. */
  readonly #readings = new Map<WordTerm, Term>();
  readonly #byAnchor = new Map<number, WordBlaster>();
  readonly #lowered = memoised<WordTerm>((term, operands) => {
    const word = lower(this.#words, term, operands);
    if (term.signal) this.#readings.set(word, term);
    return word;
  });

  constructor(builder: AigBuilder, read: (signal: Signal, cycle: number) => Word) {
    this.#builder = builder;
    this.read = read;
  }

  /** The term's cycle 0 is the run's cycle `anchor`. */
  word(root: Term, anchor = 0): Word {
    let blaster = this.#byAnchor.get(anchor);
    if (!blaster) {
      const given = (word: WordTerm): Word | undefined => {
        const term = this.#readings.get(word);
        return term?.signal && this.read(term.signal, anchor + term.first);
      };
      this.#byAnchor.set(anchor, (blaster = new WordBlaster(this.#builder, { given })));
    }
    return blaster.word(this.#lowered(root));
  }

  bit(term: Term, anchor = 0): Lit {
    return this.word(term, anchor)[0];
  }
}
