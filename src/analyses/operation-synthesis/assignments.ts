/** Reads a commitment as assignments. */
import { formatCycle } from '../../frontends/itl/moment.ts';
import type { Fact } from '../../frontends/itl/spec.ts';
import { readingsOf, type Signal, type Term } from '../../frontends/itl/term.ts';
import type { Terms } from '../../frontends/itl/terms.ts';
import { InputError } from '../../model/errors.ts';

/** Some bits of a signal, in one cycle. */
export interface Part {
  readonly signal: Signal;
  readonly cycle: number;
  readonly low: number;
  readonly width: number;
}

export interface Assignment extends Part {
  readonly value: Term;
  readonly guard: Term;
  readonly fact: Fact;
}

/** The parts that a term is made of, lowest first, if it is nothing but parts. An extension adds none. */
export function partsOf(term: Term): Part[] | undefined {
  const { operator, operands, signal, width, low = 0 } = term;
  if (signal) return [{ signal, cycle: term.first, low: 0, width }];
  if (operator === 'extend') return partsOf(operands[0]);
  if (operator === 'slice')
    return operands[0].signal && [{ signal: operands[0].signal, cycle: term.first, low, width }];
  const parts =
    operator === 'concat' && operands.every((each) => each.operator !== 'extend') ? operands.map(partsOf) : [undefined];
  return parts.every((each) => each !== undefined) ? parts.flat() : undefined;
}

export class AssignmentReader {
  readonly #terms: Terms;
  readonly #isDriven: (signal: Signal) => boolean;

  constructor(terms: Terms, isDriven: (signal: Signal) => boolean) {
    this.#terms = terms;
    this.#isDriven = isDriven;
  }

  /** `term` is what is left of the fact in one variant of its operation. */
  read(term: Term, fact: Fact): Assignment[] {
    const found = this.#read(term, this.#terms.true, fact);
    if (found) return found;
    const [problem, hint] = this.#diagnosis(term);
    throw new InputError(`'${fact.text}' cannot be synthesised: ${problem}`, { place: fact.place, hint });
  }

  #read(term: Term, guard: Term, fact: Fact): Assignment[] | undefined {
    const terms = this.#terms;
    const { operator, operands } = term;
    const [a, b, c] = operands;
    const under = (condition: Term): Term => terms.all([guard, condition]);
    const every = (all: readonly (Assignment[] | undefined)[]): Assignment[] | undefined =>
      all.every((each) => each !== undefined) ? all.flat() : undefined;
    const either = (left: Term, right: Term, as = (value: Term): Term => value): Assignment[] | undefined =>
      this.#assign(left, as(right), guard, fact) ?? this.#assign(right, as(left), guard, fact);
    if (term === terms.true) return [];
    switch (operator) {
      case 'and':
        return every(operands.map((each) => this.#read(each, guard, fact)));
      case 'or': {
        // An implication. Its right side is the last that can be assigned in the latest cycle.
        const sides = operands.filter(({ last }) => last === term.last).reverse();
        for (const side of sides) {
          const found = this.#read(
            side,
            under(terms.all(operands.filter((each) => each !== side).map((each) => terms.not(each)))),
            fact,
          );
          if (found) return found;
        }
        return undefined;
      }
      case 'choose':
        return every([this.#read(b, under(a), fact), this.#read(c, under(terms.not(a)), fact)]);
      case 'equal':
        return either(a, b);
      case 'xor':
        return either(a, b, (value) => terms.not(value));
      case 'not':
        if (a.operator === 'or') return every(a.operands.map((each) => this.#read(terms.not(each), guard, fact)));
        if (a.operator === 'and') return this.#read(terms.any(a.operands.map((each) => terms.not(each))), guard, fact);
        if (a.operator === 'xor') return either(a.operands[0], a.operands[1]);
        if (a.operator === 'equal' && a.operands[0].width === 1)
          return either(a.operands[0], a.operands[1], (value) => terms.not(value));
        return this.#assign(a, terms.false, guard, fact);
      default:
        return this.#assign(term, terms.true, guard, fact);
    }
  }

  #assign(target: Term, value: Term, guard: Term, fact: Fact): Assignment[] | undefined {
    const parts = partsOf(target);
    if (!parts?.every(({ signal, cycle }) => this.#isDriven(signal) && cycle >= Math.max(value.last, guard.last)))
      return undefined;
    let low = 0;
    return parts.map((part) => ({
      ...part,
      guard,
      fact,
      value: this.#terms.slice(value, (low += part.width) - part.width, part.width),
    }));
  }

  #diagnosis(term: Term): [problem: string, hint: string] {
    const sides = term.operator === 'equal' ? term.operands : [term.operator === 'not' ? term.operands[0] : term];
    const parts = sides.flatMap((side) => partsOf(side) ?? []);
    const early = parts.find(({ signal, cycle }) => this.#isDriven(signal) && cycle < term.last);
    if (early) {
      const problem = `'${early.signal.name}' at ${formatCycle(early.cycle)} would depend on ${formatCycle(term.last)}, which is later`;
      return [problem, 'hardware can use only present and past values'];
    }
    if (parts.length > 0 && !readingsOf(term).some(({ signal }) => this.#isDriven(signal)))
      return [`'${parts[0].signal.name}' is driven from elsewhere`, 'move it to the assume part, or to an assertion'];
    return [
      'it does not give a signal one value',
      "write 'signal == expression', perhaps after 'condition ->'; for a variable index, 'foreach (i in …) … index == i -> array[i] == …'; a mere check belongs in an assertion",
    ];
  }
}
