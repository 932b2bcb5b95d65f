/** The values of expressions, and the operators on them. Arithmetic is exact: a result is as wide as it needs to be. */
import { errorAt, type Span } from '../systemverilog/source/token.ts';
import type { Term } from './term.ts';
import type { Terms } from './terms.ts';
import { checkWidth, indexAt, lengthOf, MAX_WIDTH, positionOf, type Type, vector } from './types.ts';

export interface Bits {
  readonly term: Term;
  readonly type: Type;
  /** False for a plain number and for the result of arithmetic, whose widths are not the user's to rely on. */
  readonly isSized: boolean;
}

const GIVE_A_WIDTH = "give it one, as in 8'(a + b) or 8'd5";
/** A variable shift to the left by more bits than this would make a value too wide to be of use. */
const MAX_SHIFT_BITS = 10;

export const sized = (term: Term, type: Type = vector(term.width)): Bits => ({ term, type, isSized: true });

const exact = (term: Term, signed: boolean): Bits => ({ term, type: vector(term.width, signed), isSized: false });

export function constantOf({ term, type }: Bits): bigint | undefined {
  return term.value !== undefined && type.signed ? BigInt.asIntN(term.width, term.value) : term.value;
}

export class Operators {
  readonly terms: Terms;
  readonly #numbers = new Map<bigint, Bits>();

  constructor(terms: Terms) {
    this.terms = terms;
  }

  number(value: bigint, span: Span): Bits {
    let number = this.#numbers.get(value);
    if (!number) {
      const width = value < 0n ? (~value).toString(2).length + 1 : value.toString(2).length;
      this.#numbers.set(value, (number = exact(this.terms.constant(value, checkWidth(width, span)), value < 0n)));
    }
    return number;
  }

  truth({ term }: Bits): Term {
    const { terms } = this;
    return term.width === 1 ? term : terms.not(terms.test('equal', [term, terms.constant(0n, term.width)]));
  }

  /** The low bits of the value, in two's complement. */
  resize({ term, type }: Bits, width: number): Term {
    return this.terms.resize(term, width, type.signed);
  }

  requireSized(value: Bits, span: Span): Bits {
    if (value.isSized) return value;
    throw errorAt(span, 'this is a number with no width of its own', GIVE_A_WIDTH);
  }

  unary(operator: string, a: Bits, span: Span): Bits {
    const { terms } = this;
    if (operator === '+') return a;
    if (operator === '-') return this.binary('-', this.number(0n, span), a, span);
    if (operator === '!') return sized(terms.not(this.truth(a)));
    const known = constantOf(a);
    if (operator === '~' && !a.isSized && known !== undefined) return this.number(~known, span);
    const { term, type } = this.requireSized(a, span);
    if (operator === '~') return sized(terms.not(term), vector(term.width, type.signed));
    const reduced = operator.includes('^')
      ? terms.test('parity', [term])
      : operator.includes('|')
        ? this.truth(a)
        : terms.test('equal', [term, terms.constant(-1n, term.width)]);
    return sized(operator.includes('~') ? terms.not(reduced) : reduced);
  }

  binary(operator: string, a: Bits, b: Bits, span: Span): Bits {
    const result = this.#binary(operator, a, b, span);
    const known = result.isSized ? undefined : constantOf(result);
    return known === undefined ? result : this.number(known, span);
  }

  #binary(operator: string, a: Bits, b: Bits, span: Span): Bits {
    const { terms } = this;
    switch (operator) {
      case '<->':
        return sized(terms.test('equal', [this.truth(a), this.truth(b)]));
      case '==':
      case '===':
        return sized(this.equal(a, b));
      case '!=':
      case '!==':
        return sized(terms.not(this.equal(a, b)));
      case '<':
        return sized(this.less(a, b));
      case '>':
        return sized(this.less(b, a));
      case '<=':
        return sized(terms.not(this.less(b, a)));
      case '>=':
        return sized(terms.not(this.less(a, b)));
      case '&':
        return this.#combine(a, b, (x, y) => (x.width === 1 ? terms.all([x, y]) : terms.apply('and', [x, y])));
      case '|':
        return this.#combine(a, b, (x, y) => (x.width === 1 ? terms.any([x, y]) : terms.apply('or', [x, y])));
      case '^':
        return this.#combine(a, b, (x, y) => terms.apply('xor', [x, y]));
      case '~^':
      case '^~':
        return this.unary('~', this.#binary('^', a, b, span), span);
      case '**':
        return this.#power(a, b, span);
      case '<<':
      case '<<<':
      case '>>':
      case '>>>':
        return this.#shift(operator, a, b, span);
      default:
        return this.#arithmetic(operator, a, b, span);
    }
  }

  /** Two values of one declared width are equal if their bits are, as in SystemVerilog. Others are numbers. */
  equal(a: Bits, b: Bits): Term {
    const { width } = a.isSized && b.isSized && a.term.width === b.term.width ? a.term : commonType(a, b);
    return this.terms.test('equal', [this.resize(a, width), this.resize(b, width)]);
  }

  less(a: Bits, b: Bits): Term {
    const { width, signed } = commonType(a, b);
    return this.terms.test('less', [this.resize(a, width), this.resize(b, width)], signed);
  }

  choose(condition: Term, yes: Bits, no: Bits): Bits {
    const chosen = this.#combine(yes, no, (x, y) => this.terms.choose(condition, x, y));
    return chosen.isSized && yes.type === no.type ? { ...chosen, type: yes.type } : chosen;
  }

  /** An element, or with `count` several from it upwards in index. Those that do not exist are 0. */
  select(base: Bits, index: Bits, count: number | undefined, span: Span): Bits {
    const { terms } = this;
    const { range, element = vector(1) } = base.type;
    const length = lengthOf(range);
    const width = checkWidth((count ?? 1) * element.width, span);
    const type =
      count === undefined ? element : { ...vector(width), element: base.type.element, range: [count - 1, 0] as const };
    const back = range[0] >= range[1] ? 0 : (count ?? 1) - 1;
    const known = constantOf(index);
    if (known !== undefined) {
      const position = positionOf(range, Number(known)) - back;
      if (position >= 0 && position + (count ?? 1) <= length)
        return sized(terms.slice(base.term, position * element.width, width), type);
      // Arithmetic has all the bits that anyone asks for.
      if (!base.isSized && position >= 0)
        return sized(
          terms.slice(terms.resize(base.term, checkWidth(position + width, span), base.type.signed), position, width),
        );
      throw errorAt(span, `this is outside the declared range, [${range.join(':')}]`);
    }
    this.requireSized(base, span);
    const padding = count === undefined || count === 1 ? [] : [terms.constant(0n, width - element.width)];
    const padded = terms.concat([...padding, base.term, ...padding]);
    let result = terms.constant(0n, width);
    for (let step = length + (count ?? 1) - 2; step >= 0; step--) {
      const at = this.number(BigInt(indexAt(range, step - (count ?? 1) + 1 + back)), span);
      result = terms.choose(this.equal(index, at), terms.slice(padded, step * element.width, width), result);
    }
    return sized(result, type);
  }

  /** For operators that work bit by bit. The result has a width if the operands agree on one. */
  #combine(a: Bits, b: Bits, operate: (x: Term, y: Term) => Term): Bits {
    const common = commonType(a, b);
    const isSame = a.isSized && b.isSized && a.term.width === b.term.width;
    const { width, signed } = isSame ? vector(a.term.width, a.type.signed && b.type.signed) : common;
    const term = operate(this.resize(a, width), this.resize(b, width));
    const isSized = [a, b].some((each) => each.isSized && each.term.width === width && each.type.signed === signed);
    return isSame || isSized ? sized(term, vector(width, signed)) : exact(term, signed);
  }

  #arithmetic(operator: string, a: Bits, b: Bits, span: Span): Bits {
    const common = commonType(a, b);
    const signed = common.signed || operator === '-';
    const width = checkWidth(
      operator === '*' ? a.term.width + b.term.width : common.width + Number(signed || operator === '+'),
      span,
    );
    if (constantOf(b) === 0n && '/%'.includes(operator)) throw errorAt(span, 'this divides by zero');
    const name = ({ '+': 'add', '-': 'subtract', '*': 'multiply', '/': 'divide' } as const)[operator] ?? 'remainder';
    const isDivision = name === 'divide' || name === 'remainder';
    return exact(this.terms.apply(name, [this.resize(a, width), this.resize(b, width)], signed && isDivision), signed);
  }

  #shift(operator: string, a: Bits, b: Bits, span: Span): Bits {
    const known = constantOf(b);
    if (known !== undefined && known < 0n) throw errorAt(span, 'the amount of a shift cannot be negative');
    if (known === undefined && b.type.signed && !b.isSized) {
      throw errorAt(span, 'the amount of this shift could be negative', "cut it to a width, as in 5'(a - b)");
    }
    if (operator.startsWith('>')) {
      const isArithmetic = a.type.signed && (operator === '>>>' || !a.isSized);
      const term = this.terms.apply('shiftRight', [a.term, b.term], isArithmetic);
      return { term, type: vector(term.width, a.type.signed), isSized: a.isSized };
    }
    if (known === undefined && b.term.width > MAX_SHIFT_BITS) {
      throw errorAt(
        span,
        `a shift to the left loses no bits, so its amount may have ${MAX_SHIFT_BITS} bits at most`,
        'select the low bits of the amount',
      );
    }
    const width = checkWidth(a.term.width + Number(known ?? 2 ** b.term.width - 1), span);
    return exact(this.terms.apply('shiftLeft', [this.resize(a, width), b.term]), a.type.signed);
  }

  #power(a: Bits, b: Bits, span: Span): Bits {
    const [base, exponent] = [a, b].map(constantOf);
    if (base === undefined || exponent === undefined || exponent < 0n) {
      throw errorAt(span, "'**' needs a constant, and a constant exponent that is not negative");
    }
    if (exponent * BigInt(a.term.width) > 2 * MAX_WIDTH) throw errorAt(span, `this has more than ${MAX_WIDTH} bits`);
    return this.number(base ** exponent, span);
  }
}

/** The narrowest type that holds every value of both. */
function commonType(a: Bits, b: Bits): Type {
  const signed = a.type.signed || b.type.signed;
  const widthOf = ({ term, type }: Bits): number => term.width + Number(signed && !type.signed);
  return vector(Math.max(widthOf(a), widthOf(b)), signed);
}
