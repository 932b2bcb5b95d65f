/** The one bit-blaster: it gives each term its gates. */
import type { AigBuilder } from '../aig/aig-builder.ts';
import { FALSE, isConstant, type Lit, nodeOf, not, notIf, TRUE, type Word } from '../aig/aig.ts';
import type { Draft } from '../aig/draft.ts';
import { formatBits } from './bits.ts';
import * as gates from './gates.ts';
import { isRail, type Rails } from './rails.ts';
import { type Constant, faninOf, type Operation, type Origin, type Settled, type Term, visitInOrder } from './term.ts';

export interface BlasterOptions {
  /**
   * The bits of a term that is given from outside, or nothing for one that the blaster is to build. It is asked once
   * for each term. It must answer for registers, memory reads and other state; an input that it leaves gets new inputs.
   */
  readonly given: (term: Term) => Word | undefined;
  /** Needed if wires form loops, as a vector that feeds its own higher bits does. */
  readonly draft?: Draft;
  /** Needed if some term asks whether another is `x` or `z`. */
  readonly rails?: Rails;
}

export class Blaster {
  readonly builder: AigBuilder;
  /** Why each input that stands for an `x` or a `z` does, by its node. */
  readonly origins = new Map<number, Origin>();
  readonly #options: BlasterOptions;
  readonly #words = new Map<Term, Word>();
  readonly #given = new Map<Term, Word>();
  readonly #walk: Parameters<typeof visitInOrder>[1];

  constructor(builder: AigBuilder, options: BlasterOptions) {
    this.builder = builder;
    this.#options = options;
    this.#walk = {
      needs: (term) => this.#needs(term),
      done: (term) => this.#words.has(term),
      visit: (term) => this.#visit(term),
      onLoop: options.draft && ((term) => this.#words.set(term, this.inputs(term.width))),
    };
  }

  word(term: Term): Word {
    visitInOrder(term, this.#walk);
    return this.#words.get(term) ?? [];
  }

  bit(term: Term): Lit {
    return this.word(term)[0];
  }

  inputs(width: number, origin?: Origin): Lit[] {
    const word = Array.from({ length: width }, () => this.builder.input());
    if (origin) for (const lit of word) this.origins.set(nodeOf(lit), origin);
    return word;
  }

  #needs(term: Term): readonly Term[] {
    const given = this.#options.given(term);
    if (given) {
      this.#given.set(term, given);
      return [];
    }
    const { rails } = this.#options;
    return isRail(term.op) && rails ? [rails.expand(term.op, term)] : faninOf(term);
  }

  #visit(term: Term): void {
    const word = this.#given.get(term) ?? this.#build(term);
    this.#given.delete(term);
    this.#words.get(term)?.forEach((forward, bit) => this.#options.draft?.define(forward, word[bit]));
    this.#words.set(term, word);
  }

  #build(term: Term): Word {
    const { rails } = this.#options;
    if (isRail(term.op) && rails) return this.word(rails.expand(term.op, term));
    const operands = faninOf(term).map((operand) => this.#words.get(operand) ?? []);
    switch (term.op) {
      case 'constant':
        return this.#constant(term);
      case 'input':
        return this.inputs(term.width);
      case 'slice':
        return operands[0].slice(term.low, term.low + term.width);
      case 'settled':
        return this.#settled(term, operands[0], operands[1][0]);
      case 'fault':
        throw term.error;
      case 'wire':
        if (!term.definition) throw new Error(`the wire ${term.id} was never defined`);
        return operands[0];
      case 'register':
      case 'past':
      case 'firstTick':
      case 'read':
        throw new Error(`no bits are given for the ${term.op} ${term.id}`);
      default:
        return gatesOf(this.builder, term, operands);
    }
  }

  #constant({ bits, origin }: Constant): Word {
    if (bits.unknown === 0n) return gates.constant(bits.ones, bits.width);
    return Array.from(formatBits(bits))
      .reverse()
      .map((digit) => (digit === '0' ? FALSE : digit === '1' ? TRUE : this.inputs(1, origin)[0]));
  }

  /** After the edge the clock has its new level, and so has every operand of a gate that passes it on. */
  #settled({ edge }: Settled, word: Word, clock: Lit): Word {
    const { builder } = this;
    const high = [notIf(clock, edge === 'negedge')];
    for (const lit of high) {
      const node = nodeOf(lit);
      if (!(lit & 1) && builder.isGate(node) && high.length < 64) high.push(builder.left(node), builder.right(node));
    }
    const level = (lit: Lit): Lit =>
      isConstant(lit) ? lit : high.includes(lit) ? TRUE : high.includes(not(lit)) ? FALSE : lit;
    return word.some((lit) => level(lit) !== lit) ? word.map(level) : word;
  }
}

function gatesOf(builder: AigBuilder, { op, width }: Operation, operands: readonly Word[]): Word {
  const [a, b, c] = operands;
  switch (op) {
    case 'buffer':
    case 'known':
      return a;
    case 'not':
      return gates.invert(a);
    case 'and':
    case 'or':
    case 'xor':
    case 'add':
      return gates[op](builder, a, b);
    case 'sub':
      return gates.subtract(builder, a, b);
    case 'mul':
      return gates.multiply(builder, a, b);
    case 'udiv':
    case 'sdiv':
      return gates.divide(builder, a, b, op === 'sdiv');
    case 'urem':
    case 'srem':
      return gates.remainder(builder, a, b, op === 'srem');
    case 'shl':
      return gates.shiftLeft(builder, a, b);
    case 'lshr':
      return gates.shiftRight(builder, a, b);
    case 'ashr':
      return gates.shiftRightArithmetic(builder, a, b);
    case 'eq':
      return [gates.equal(builder, a, b)];
    case 'ult':
    case 'slt':
      return [gates.lessThan(builder, a, b, op === 'slt')];
    case 'reduceAnd':
    case 'reduceOr':
    case 'reduceXor':
      return [gates[op](builder, a)];
    case 'signExtend':
      return gates.extend(a, width, true);
    case 'concat':
      return operands.flat();
    case 'ite':
      return gates.mux(builder, a[0], b, c);
    case 'blend':
      return a.map((lit, bit) => builder.mux(lit, b[bit], c[bit]));
    case 'select':
      return gates.select(builder, a, operands.slice(2), b);
    case 'unknown':
    case 'floating':
    case 'literalUnknown':
    case 'literalFloating':
      throw new Error(`'${op}' needs rails`);
  }
}
