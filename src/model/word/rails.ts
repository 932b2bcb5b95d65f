/**
 * Four-state simulation as two-state logic. The model gives each `x` an arbitrary 0 or 1. Beside that value, and only
 * where the design asks, runs a second rail that says which bits a simulator would show as `x` or `z` (Bryant's
 * dual-rail encoding of ternary simulation). Each rule below restates one of `evaluate.ts`.
 */
import { type Bits, bitsOf, floatingBits } from './bits.ts';
import type { Memory, Rail, Term } from './term.ts';
import type { Terms } from './terms.ts';

export const isRail = (op: Term['op']): op is Rail =>
  op === 'unknown' || op === 'floating' || op === 'literalUnknown' || op === 'literalFloating';

export class Rails {
  readonly #terms: Terms;
  readonly #expansions = new Map<Term, Term>();
  readonly #memories = new Map<Memory, Memory>();

  constructor(terms: Terms) {
    this.#terms = terms;
  }

  /** A question about a term, put as questions about its operands. Every wire must have its definition by now. */
  expand(rail: Rail, question: Term): Term {
    let expansion = this.#expansions.get(question);
    if (!expansion) this.#expansions.set(question, (expansion = this.#rule(rail, question.operands[0])));
    return expansion;
  }

  #rule(rail: Rail, term: Term): Term {
    const terms = this.#terms;
    const of = (operand: Term): Term => terms.rail(rail, operand);
    const [a, b, c] = term.operands;
    const never = terms.number(0, term.width);
    const isUnknown = rail === 'unknown';
    const first = (bits: Bits): Bits => bitsOf(isUnknown ? bits.unknown : floatingBits(bits), bits.width);
    /** All bits are `x` if any of `control` is. */
    const spoiled = (control: Term, result: Term): Term =>
      isUnknown ? terms.or(result, terms.repeat(terms.reduce('reduceOr', of(control)), term.width)) : result;
    const merged = (): Term => terms.or(terms.or(of(b), of(c)), terms.xor(b, c));

    switch (term.op) {
      case 'wire':
        return term.definition ? of(term.definition) : never;
      case 'fault':
        return term;
      case 'settled':
        return of(a);
      case 'slice':
        return terms.slice(of(a), term.low, term.width);
      case 'concat':
        return terms.concat(term.operands.map(of));
      case 'signExtend':
        return terms.extend(of(a), term.width, true);
      case 'shl':
      case 'lshr':
      case 'ashr':
        return spoiled(b, terms.shift(term.op, of(a), b));
      case 'select':
        return spoiled(a, terms.select(a, term.operands.slice(2).map(of), of(b)));
      case 'ite':
        return isUnknown ? terms.ite(of(a), merged(), terms.ite(a, of(b), of(c))) : terms.ite(a, of(b), of(c));
      case 'blend':
        return isUnknown ? terms.blend(of(a), merged(), terms.blend(a, of(b), of(c))) : terms.blend(a, of(b), of(c));
      case 'register': {
        if (term.role === 'symbol' || rail.startsWith('literal')) return never;
        const shadow = terms.register(term.clock, first(term.initial), 'helper');
        return Object.assign(shadow, { next: term.next && of(term.next), shown: term.shown && of(term.shown) });
      }
      case 'past':
        return rail.startsWith('literal') ? never : terms.past(of(a), term.clock, first(term.initial), b);
      case 'read': {
        if (!isUnknown) return never;
        const width = Math.max(a.width, 32);
        const inside = terms.compare('ult', terms.extend(a, width), terms.number(term.memory.size, width));
        return spoiled(a, terms.ite(inside, terms.read(this.#shadowOf(term.memory), a), terms.not(never)));
      }
      default:
        return isUnknown ? this.#ofLogic(term) : never;
    }
  }

  /** Which bits are `x`, for the terms that never give a `z`. */
  #ofLogic(term: Term): Term {
    const terms = this.#terms;
    const of = (operand: Term): Term => terms.rail('unknown', operand);
    const some = (operand: Term): Term => terms.reduce('reduceOr', operand);
    const mayBeOne = (operand: Term): Term => terms.or(operand, of(operand));
    const mayBeZero = (operand: Term): Term => terms.or(terms.not(operand), of(operand));
    const [a, b] = term.operands;
    switch (term.op) {
      case 'input':
      case 'firstTick':
      case 'known':
      case 'unknown':
      case 'literalUnknown':
      case 'literalFloating':
        return terms.number(0, term.width);
      case 'not':
      case 'buffer':
        return of(a);
      case 'floating':
        // Whether a driver is off is itself unknown while its enable is.
        return of(this.expand('floating', term));
      case 'xor':
        return terms.or(of(a), of(b));
      case 'and':
        return terms.and(terms.or(of(a), of(b)), terms.and(mayBeOne(a), mayBeOne(b)));
      case 'or':
        return terms.and(terms.or(of(a), of(b)), terms.and(mayBeZero(a), mayBeZero(b)));
      case 'reduceAnd':
        return terms.and(some(of(a)), terms.reduce('reduceAnd', mayBeOne(a)));
      case 'reduceOr':
        return terms.and(some(of(a)), terms.reduce('reduceAnd', mayBeZero(a)));
      case 'eq': {
        const either = terms.or(of(a), of(b));
        return terms.and(some(either), terms.not(some(terms.and(terms.xor(a, b), terms.not(either)))));
      }
      default:
        return terms.repeat(terms.any(term.operands.map((operand) => some(of(operand)))), term.width);
    }
  }

  /** The memory that says which bits of `memory` are unknown. */
  #shadowOf(memory: Memory): Memory {
    const known = this.#memories.get(memory);
    if (known) return known;
    const terms = this.#terms;
    const of = (operand: Term): Term => terms.rail('unknown', operand);
    const first = ({ unknown, width }: Bits): Bits => bitsOf(unknown, width);
    const shadow: Memory = {
      ...memory,
      initial: new Map([...memory.initial].map(([index, bits]) => [index, first(bits)])),
      fill: first(memory.fill),
      writes: memory.writes.map((port) => {
        const astray = terms.repeat(terms.reduce('reduceOr', of(port.address)), memory.width);
        const data = terms.or(terms.or(of(port.data), of(port.enable)), astray);
        return { ...port, data, enable: terms.or(port.enable, of(port.enable)) };
      }),
    };
    this.#memories.set(memory, shadow);
    return shadow;
  }
}
