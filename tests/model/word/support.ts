/** Random terms, each built twice: through `Terms`, and as it was asked for, with no simplification. */
import type { Aig, Word } from '../../../src/model/aig/aig.ts';
import { Stepper } from '../../../src/model/aig/stepper.ts';
import { type Bits, formatBits, parseBits } from '../../../src/model/word/bits.ts';
import type { Model } from '../../../src/model/word/model.ts';
import type { Input, Operator, Term } from '../../../src/model/word/term.ts';
import type { Terms } from '../../../src/model/word/terms.ts';
import type { Random } from '../netlist/support.ts';

export interface Twin {
  readonly term: Term;
  readonly plain: Term;
}

export const leaf = (term: Term): Twin => ({ term, plain: term });

/** Each digit is one of `digits`. A third of the values repeat one digit, as most simplifications need. */
export function randomBits({ below, pick }: Random, width: number, digits = '01'): Bits {
  const some = below(3) === 0 ? [pick([...digits])] : [...digits];
  return parseBits(Array.from({ length: width }, () => pick(some)).join(''));
}

const BINARY = ['and', 'or', 'xor', 'and', 'or', 'add', 'sub', 'mul', 'udiv', 'urem', 'sdiv', 'srem'] as const;
const UNARY = ['not', 'buffer'] as const;

export interface Vocabulary {
  /** The digits of constants. */
  readonly digits: string;
  readonly unary?: readonly ('known' | 'unknown' | 'floating')[];
}

export class Expressions {
  readonly pool: Twin[];
  readonly #random: Random;
  readonly #terms: Terms;
  readonly #vocabulary: Vocabulary;

  constructor(random: Random, terms: Terms, leaves: readonly Term[], vocabulary: Vocabulary) {
    this.#random = random;
    this.#terms = terms;
    this.#vocabulary = vocabulary;
    this.pool = leaves.map(leaf);
  }

  /** Adds `count` expressions over what is in the pool. */
  grow(count: number): void {
    for (let made = 0; made < count; made++) this.pool.push(this.#operation(1 + this.#random.below(5)));
  }

  /** A constant, or something from the pool that is cut or extended to `width`. */
  operand(width: number): Twin {
    const { below, pick } = this.#random;
    const terms = this.#terms;
    if (below(5) === 0) return leaf(terms.constant(randomBits(this.#random, width, this.#vocabulary.digits)));
    const fitting = this.pool.filter(({ term }) => term.width === width);
    const a = pick(fitting.length > 0 && below(2) ? fitting.slice(-3) : this.pool);
    const missing = width - a.term.width;
    if (missing === 0) return a;
    if (missing < 0) return this.#slice(a, below(1 - missing), width);
    if (below(3) === 0) return twin(terms.extend(a.term, width, true), 'signExtend', [a]);
    const zeros = leaf(terms.number(0, missing));
    return below(2) ? twin(terms.extend(a.term, width), 'concat', [a, zeros]) : this.#concat(a, this.operand(missing));
  }

  #slice(a: Twin, low: number, width: number): Twin {
    const plain: Term = { id: -1, op: 'slice', width, low, operands: [a.plain], mayFloat: true };
    return { term: this.#terms.slice(a.term, low, width), plain };
  }

  #concat(...parts: Twin[]): Twin {
    return twin(this.#terms.concat(parts.map(({ term }) => term)), 'concat', parts);
  }

  /** `base` with some of its bits replaced. */
  #insert(base: Twin): Twin {
    const { width } = base.term;
    const low = this.#random.below(width);
    const part = this.operand(1 + this.#random.below(width - low));
    const high = low + part.term.width;
    const parts = [this.#slice(base, 0, low), part, this.#slice(base, high, width - high)];
    return twin(this.#terms.insert(base.term, low, part.term), 'concat', parts);
  }

  #operation(width: number): Twin {
    const { below, pick } = this.#random;
    const terms = this.#terms;
    const a = this.operand(width);
    const b = below(8) === 0 ? a : below(5) === 0 ? this.#insert(a) : this.operand(width);
    return pick<() => Twin>([
      () => {
        const op = pick([...UNARY, ...(this.#vocabulary.unary ?? [])]);
        return twin(op === 'unknown' || op === 'floating' ? terms.rail(op, a.term) : terms[op](a.term), op, [a]);
      },
      (op = pick(BINARY)) => twin(terms.binary(op, a.term, b.term), op, [a, b]),
      (op = pick(BINARY)) => twin(terms.binary(op, b.term, a.term), op, [b, a]),
      (op = pick(['eq', 'eq', 'ult', 'slt'] as const)) => twin(terms.compare(op, a.term, b.term), op, [a, b]),
      (op = pick(['reduceAnd', 'reduceOr', 'reduceXor'] as const)) => twin(terms.reduce(op, a.term), op, [a]),
      (op = pick(['shl', 'lshr', 'ashr'] as const), by = this.operand(1 + below(4))) =>
        twin(terms.shift(op, a.term, by.term), op, [a, by]),
      (condition = this.operand(1)) => twin(terms.ite(condition.term, a.term, b.term), 'ite', [condition, a, b]),
      (mask = this.operand(width)) => twin(terms.blend(mask.term, a.term, b.term), 'blend', [mask, a, b]),
      () => {
        const index = this.operand(1 + below(3));
        const options = Array.from({ length: below(6) }, () => this.operand(width));
        const chosen = terms.select(
          index.term,
          options.map(({ term }) => term),
          a.term,
        );
        return twin(chosen, 'select', [index, a, ...options]);
      },
      (count = 1 + below(2)) => twin(terms.repeat(a.term, count), 'concat', new Array<Twin>(count).fill(a)),
      () => this.#concat(a, this.operand(1 + below(3))),
      () => b,
    ])();
  }
}

const twin = (term: Term, op: Operator, operands: readonly Twin[]): Twin => ({
  term,
  plain: { id: -1, op, width: term.width, operands: operands.map(({ plain }) => plain), mayFloat: true },
});

/** A model that has only ports. */
export const modelOf = (terms: Terms, inputs: readonly Input[], outputs: readonly Term[]): Model => ({
  name: 'top',
  terms,
  ports: [
    ...inputs.map((term, at) => ({ name: `in${at}`, direction: 'input' as const, term })),
    ...outputs.map((term, at) => ({ name: `out${at}`, direction: 'output' as const, term })),
  ],
  signals: [],
  memories: [],
  boxes: [],
  observers: [],
});

export const NO_MONITORS = () => ({ properties: [], assumptions: [], warnings: [] });

/** Runs a graph whose open inputs and first values are random. Each call is a step, and gives the digits of words. */
export function runner(
  aig: Aig,
  random: Random,
): (inputs: readonly Word[], values: readonly Bits[], outputs: readonly Word[]) => string[] {
  const stepper = new Stepper(
    aig,
    Uint8Array.from(aig.reset, (lit) => (lit < 2 ? lit : random.below(2))),
  );
  return (inputs, values, outputs) => {
    const row = Uint8Array.from(random.bits(aig.inputCount));
    inputs.forEach((word, at) => {
      const digits = formatBits(values[at]);
      word.forEach((lit, bit) => (row[(lit >> 1) - 1] = Number(digits.at(-1 - bit))));
    });
    stepper.evaluate(row, 0);
    const found = outputs.map((word) => word.reduce((low, lit) => `${Number(stepper.value(lit))}${low}`, ''));
    stepper.advance();
    return found;
  };
}
