import type { InputError } from '../errors.ts';
import { allX, allZ, type Bits, bitsOf, concatBits, floatingBits, maskOf, sliceBits } from './bits.ts';
import { evaluate } from './evaluate.ts';
import {
  type BinaryOperator,
  type Clock,
  type Comparison,
  type Constant,
  type Input,
  type Memory,
  type Operator,
  type Origin,
  type Past,
  type Rail,
  type Reduction,
  type Register,
  type Settled,
  type ShiftOperator,
  type Term,
  valueOf,
  type Wire,
} from './term.ts';

const NONE: readonly Term[] = [];

/** These hand the bits of their operands on, so a `z` stays one. */
const CARRIES_Z = new Set<Term['op']>([
  ...(['slice', 'concat', 'signExtend', 'ite', 'blend', 'select'] as const),
  ...(['shl', 'lshr', 'ashr', 'settled'] as const),
]);

const isZero = (term: Term): boolean => valueOf(term) === 0n;
const isOnes = (term: Term): boolean => valueOf(term) === maskOf(term.width);
const partsOf = (term: Term): readonly Term[] => (term.op === 'concat' ? term.operands : [term]);

function requireSameWidth(op: string, a: Term, b: Term): void {
  if (a.width !== b.width) throw new Error(`the operands of '${op}' have different widths, ${a.width} and ${b.width}`);
}

/**
 * Builds terms, sharing equal ones and folding constants. Every simplification also holds in four states, so `a ^ a`
 * stays what it is: a later question may be whether it is `x`.
 */
export class Terms {
  readonly #shared = new Map<string, Term>();
  #count = 0;
  readonly false: Term = this.number(0, 1);
  readonly true: Term = this.number(1, 1);

  /** One more than the largest `id` so far. */
  get count(): number {
    return this.#count;
  }

  /** A constant with an `x` or a `z` is never shared, since each stands for a choice of its own. */
  constant(bits: Bits, origin?: Origin): Term {
    const key = bits.unknown === 0n ? `${bits.width}'${bits.ones.toString(32)}` : undefined;
    const known = key === undefined ? undefined : this.#shared.get(key);
    if (known) return known;
    const mayFloat = key === undefined && floatingBits(bits) !== 0n;
    const node = this.#node(bits.width, NONE, mayFloat);
    const term: Constant = { ...node, op: 'constant', bits, origin: key === undefined ? origin : undefined };
    if (key !== undefined) this.#shared.set(key, term);
    return term;
  }

  number(value: bigint | number, width: number): Term {
    return this.constant(bitsOf(value, width));
  }

  x(width: number, origin?: Origin): Term {
    return this.constant(allX(width), origin);
  }

  z(width: number, origin?: Origin): Term {
    return this.constant(allZ(width), origin);
  }

  input(width: number): Input {
    return { ...this.#node(width, NONE, false), op: 'input' };
  }

  wire(width: number, definition?: Term): Wire {
    return { ...this.#node(width, NONE, true), op: 'wire', definition };
  }

  fault(width: number, error: InputError): Term {
    return { ...this.#node(width, NONE, true), op: 'fault', error };
  }

  register(clock: Clock, initial: Bits, role: Register['role']): Register {
    const node = this.#node(initial.width, NONE, role !== 'symbol');
    return { ...node, op: 'register', clock, initial, role, next: undefined, shown: undefined };
  }

  past(operand: Term, clock: Clock, initial: Bits, enable: Term = this.true): Past {
    const mayFloat = operand.mayFloat || floatingBits(initial) !== 0n;
    return { ...this.#node(operand.width, [operand, enable], mayFloat), op: 'past', clock, initial };
  }

  firstTick(clock: Clock): Term {
    return { ...this.#node(1, NONE, false), op: 'firstTick', clock };
  }

  settled(operand: Term, signal: Term, edge: Settled['edge']): Term {
    if (operand.op === 'constant') return operand;
    return this.#share(`${edge} ${operand.id} ${signal.id}`, () => ({
      ...this.#node(operand.width, [operand, signal], operand.mayFloat),
      op: 'settled',
      edge,
    }));
  }

  read(memory: Memory, address: Term): Term {
    return { ...this.#node(memory.width, [address], false), op: 'read', memory };
  }

  not(a: Term): Term {
    return a.op === 'not' ? this.buffer(a.operands[0]) : this.#operation('not', a.width, [this.#unbuffered(a)]);
  }

  buffer(a: Term): Term {
    return a.mayFloat ? this.#operation('buffer', a.width, [a]) : a;
  }

  known(a: Term): Term {
    return a.op === 'known' || a.op === 'input' ? a : this.#operation('known', a.width, [a]);
  }

  rail(op: Rail, a: Term): Term {
    const isNever = op.startsWith('literal')
      ? a.op === 'constant' && a.origin?.kind !== 'literal'
      : op === 'floating' && !a.mayFloat;
    return isNever ? this.number(0, a.width) : this.#operation(op, a.width, [a]);
  }

  and(a: Term, b: Term): Term {
    requireSameWidth('and', a, b);
    if (isZero(a) || isOnes(b) || a === b) return this.buffer(a);
    return isZero(b) || isOnes(a) ? this.buffer(b) : this.#commuting('and', a.width, a, b);
  }

  or(a: Term, b: Term): Term {
    requireSameWidth('or', a, b);
    if (isOnes(a) || isZero(b) || a === b) return this.buffer(a);
    return isOnes(b) || isZero(a) ? this.buffer(b) : this.#commuting('or', a.width, a, b);
  }

  xor(a: Term, b: Term): Term {
    requireSameWidth('xor', a, b);
    if (isZero(a) || isZero(b)) return this.buffer(isZero(a) ? b : a);
    return this.#commuting('xor', a.width, a, b);
  }

  all(conditions: readonly Term[]): Term {
    return conditions.reduce((sofar, each) => this.and(sofar, each), this.true);
  }

  any(conditions: readonly Term[]): Term {
    return conditions.reduce((sofar, each) => this.or(sofar, each), this.false);
  }

  binary(op: BinaryOperator, a: Term, b: Term): Term {
    if (op === 'and' || op === 'or' || op === 'xor') return this[op](a, b);
    requireSameWidth(op, a, b);
    return this.#operation(op, a.width, [a, b]);
  }

  compare(op: Comparison, a: Term, b: Term): Term {
    requireSameWidth(op, a, b);
    if (op !== 'eq') return this.#operation(op, 1, [a, b]);
    const [fixed, other] = valueOf(a) === undefined ? [b, a] : [a, b];
    const value = valueOf(fixed);
    if (value === undefined || other.op === 'constant') return this.#commuting('eq', 1, a, b);
    if (a.width === 1) return value === 1n ? this.buffer(other) : this.not(other);
    // A narrow signal is often extended to meet a constant of 32 bits.
    const top = other.op === 'concat' ? other.operands[other.operands.length - 1] : other;
    if (valueOf(top) === undefined) return this.#commuting('eq', 1, a, b);
    const rest = a.width - top.width;
    if (value >> BigInt(rest) !== valueOf(top)) return this.false;
    return this.compare('eq', this.slice(other, 0, rest), this.number(value, rest));
  }

  reduce(op: Reduction, a: Term): Term {
    if (a.width === 1) return this.buffer(a);
    if (a.op !== 'concat' || op === 'reduceXor') return this.#operation(op, 1, [a]);
    const isNeutral = op === 'reduceOr' ? isZero : isOnes;
    const rest = a.operands.filter((part) => !isNeutral(part));
    if (rest.some((part) => valueOf(part) !== undefined)) return op === 'reduceOr' ? this.true : this.false;
    return rest.length < a.operands.length ? this.reduce(op, this.concat(rest)) : this.#operation(op, 1, [a]);
  }

  shift(op: ShiftOperator, a: Term, amount: Term): Term {
    const value = valueOf(amount);
    if (value === undefined || a.op === 'constant') return this.#operation(op, a.width, [a, amount]);
    const distance = Math.min(Number(value), op === 'ashr' ? a.width - 1 : a.width);
    if (op === 'shl') return this.concat([this.number(0, distance), this.slice(a, 0, a.width - distance)]);
    return this.extend(this.slice(a, distance, a.width - distance), a.width, op === 'ashr');
  }

  slice(a: Term, low: number, width: number): Term {
    if (low < 0 || width < 0 || low + width > a.width)
      throw new Error(`[${low} +: ${width}] is not within ${a.width} bits`);
    if (width === a.width) return a;
    if (width === 0) return this.number(0, 0);
    if (a.op === 'slice') return this.slice(a.operands[0], a.low + low, width);
    if (a.op === 'signExtend' && low + width <= a.operands[0].width) return this.slice(a.operands[0], low, width);
    if (a.op === 'concat') return this.#sliceOfParts(a.operands, low, width);
    if (a.op === 'constant' && a.bits.unknown === 0n) return this.constant(sliceBits(a.bits, low, width));
    return this.#share(`${a.id}[${low} ${width}`, () =>
      a.op === 'constant'
        ? this.constant(sliceBits(a.bits, low, width), a.origin)
        : { ...this.#node(width, [a], a.mayFloat), op: 'slice', low },
    );
  }

  /** `parts` come least significant first. */
  concat(parts: readonly Term[]): Term {
    if (parts.length === 1) return parts[0];
    const flat: Term[] = [];
    let known: Bits[] = [];
    const flush = (): void => {
      if (known.length > 0) flat.push(this.constant(concatBits(known)));
      known = [];
    };
    for (const whole of parts) {
      for (const part of partsOf(whole)) {
        if (part.width === 0) continue;
        if (part.op === 'constant' && part.bits.unknown === 0n) {
          known.push(part.bits);
          continue;
        }
        flush();
        const last = flat.at(-1);
        const continues = last?.op === 'slice' && part.op === 'slice' && last.operands[0] === part.operands[0];
        if (continues && last.low + last.width === part.low)
          flat[flat.length - 1] = this.slice(last.operands[0], last.low, last.width + part.width);
        else flat.push(part);
      }
    }
    flush();
    if (flat.length <= 1) return flat[0] ?? this.number(0, 0);
    const width = flat.reduce((sum, part) => sum + part.width, 0);
    return this.#operation('concat', width, flat);
  }

  repeat(a: Term, count: number): Term {
    return a.width === 1 && count > 0 ? this.extend(a, count, true) : this.concat(new Array<Term>(count).fill(a));
  }

  /** `a` at another width: cut short, or filled with zeros or its sign. */
  extend(a: Term, width: number, signed = false): Term {
    if (width <= a.width) return this.slice(a, 0, width);
    if (!signed || a.width === 0) return this.concat([a, this.number(0, width - a.width)]);
    return this.#operation('signExtend', width, a.op === 'signExtend' ? a.operands : [a]);
  }

  /** `base` with the bits from `low` up replaced by `part`. */
  insert(base: Term, low: number, part: Term): Term {
    if (part.width === base.width) return part;
    const high = low + part.width;
    return this.concat([this.slice(base, 0, low), part, this.slice(base, high, base.width - high)]);
  }

  ite(condition: Term, a: Term, b: Term): Term {
    requireSameWidth('ite', a, b);
    const choice = valueOf(condition);
    if (a === b || choice !== undefined) return choice === 0n ? b : a;
    if (condition.op === 'not') return this.ite(condition.operands[0], b, a);
    if (a === this.true && b === this.false) return this.buffer(condition);
    if (a === this.false && b === this.true) return this.not(condition);
    const choose = (left: Term, right: Term): Term =>
      this.#operation('ite', left.width, [this.#unbuffered(condition), left, right]);
    if (a.op !== 'concat' && b.op !== 'concat') return choose(a, b);
    // After an assignment to one field, most of both sides is the same, and stays outside the choice.
    const pieces = this.aligned([a, b]);
    if (pieces.every(([left, right]) => left !== right)) return choose(a, b);
    return this.concat(pieces.map(([left, right]) => this.ite(condition, left, right)));
  }

  /** The bits of `a` where `mask` is set, and those of `b` elsewhere. */
  blend(mask: Term, a: Term, b: Term): Term {
    requireSameWidth('blend', mask, a);
    requireSameWidth('blend', a, b);
    if (a === b || isOnes(mask)) return a;
    if (isZero(mask)) return b;
    if (mask.width === 1) return this.ite(mask, a, b);
    if (mask.op === 'signExtend' && mask.operands[0].width === 1) return this.ite(mask.operands[0], a, b);
    const fixed = valueOf(mask);
    if (fixed === undefined) return this.#operation('blend', a.width, [mask, a, b]);
    const digits = fixed.toString(2).padStart(a.width, '0');
    const runs = Array.from(digits.matchAll(/0+|1+/g), ({ 0: run, index }) =>
      this.slice(run[0] === '1' ? a : b, a.width - index - run.length, run.length),
    );
    return this.concat(runs.reverse());
  }

  /** `options[index]`, or `otherwise` for an index past the end. */
  select(index: Term, options: readonly Term[], otherwise: Term): Term {
    const choice = valueOf(index);
    if (choice !== undefined) return options[Number(choice)] ?? otherwise;
    return this.#operation('select', otherwise.width, [index, otherwise, ...options]);
  }

  /** Cuts terms of one width wherever any of them has a seam. Each entry has one piece of each, lowest first. */
  aligned(terms: readonly Term[]): Term[][] {
    const readers = terms.map((term) => ({ parts: partsOf(term), index: 0, used: 0 }));
    const pieces: Term[][] = [];
    for (let low = 0; low < terms[0].width;) {
      const width = Math.min(...readers.map(({ parts, index, used }) => parts[index].width - used));
      pieces.push(readers.map(({ parts, index, used }) => this.slice(parts[index], used, width)));
      for (const reader of readers) {
        reader.used += width;
        if (reader.used < reader.parts[reader.index].width) continue;
        reader.index++;
        reader.used = 0;
      }
      low += width;
    }
    return pieces;
  }

  #sliceOfParts(parts: readonly Term[], low: number, width: number): Term {
    const taken: Term[] = [];
    for (let index = 0, start = 0; start < low + width; start += parts[index++].width) {
      const from = Math.max(low, start);
      const to = Math.min(low + width, start + parts[index].width);
      if (from < to) taken.push(this.slice(parts[index], from - start, to - from));
    }
    return this.concat(taken);
  }

  /** Logic takes a `z` for an `x` anyway. */
  #unbuffered(a: Term): Term {
    return a.op === 'buffer' ? a.operands[0] : a;
  }

  #commuting(op: Operator, width: number, first: Term, second: Term): Term {
    const [a, b] = [this.#unbuffered(first), this.#unbuffered(second)];
    return this.#operation(op, width, a.id < b.id ? [a, b] : [b, a]);
  }

  #operation(op: Operator, width: number, operands: readonly Term[]): Term {
    let key = `${op}${width}`;
    let origin: Origin | undefined;
    const values: Bits[] = [];
    for (const operand of operands) {
      key += ` ${operand.id}`;
      if (operand.op !== 'constant') continue;
      values.push(operand.bits);
      // What a literal wrote stays a wildcard, whatever it is joined with.
      if (!origin || (operand.origin?.kind === 'literal' && origin.kind !== 'literal')) origin = operand.origin;
    }
    if (values.length < operands.length) {
      return this.#share(key, () => {
        const mayFloat = CARRIES_Z.has(op) && operands.some((operand) => operand.mayFloat);
        return { id: this.#count++, width, operands, mayFloat, op };
      });
    }
    const bits = evaluate(op, width, values);
    return bits.unknown === 0n ? this.constant(bits) : this.#share(key, () => this.constant(bits, origin));
  }

  #share(key: string, make: () => Term): Term {
    let term = this.#shared.get(key);
    if (!term) this.#shared.set(key, (term = make()));
    return term;
  }

  #node(
    width: number,
    operands: readonly Term[],
    mayFloat: boolean,
  ): Pick<Term, 'id' | 'width' | 'operands' | 'mayFloat'> {
    return { id: this.#count++, width, operands, mayFloat };
  }
}
