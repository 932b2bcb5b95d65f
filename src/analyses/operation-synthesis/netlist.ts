/** One generated module. Its terms read cycle 0 alone: everything that lasts is a signal of its own. */
import { Names } from '../../formats/verilog/names.ts';
import type { Signal, Term } from '../../frontends/itl/term.ts';
import type { Terms } from '../../frontends/itl/terms.ts';
import { type Type, vector } from '../../frontends/itl/types.ts';
import type { Place } from '../../model/errors.ts';

/** Gives the bits of a signal from `low` on a value: at once, or if it is a register at the next edge. */
export interface Drive {
  readonly signal: Signal;
  readonly low: number;
  readonly value: Term;
  readonly guard: Term;
  readonly place: Place;
}

export interface Choice {
  readonly when: Term;
  readonly value: Term;
  readonly comment?: string;
}

/** The first choice that applies. With none, a wire has `otherwise`, and a register has that or keeps its value. */
export interface Process {
  readonly signal: Signal;
  readonly low: number;
  readonly width: number;
  readonly isRegister: boolean;
  readonly choices: readonly Choice[];
  readonly otherwise?: Omit<Choice, 'when'>;
}

export class Netlist {
  readonly terms: Terms;
  readonly names = new Names();
  /** Those that the properties do not declare. */
  readonly registers: Signal[] = [];
  readonly comments = new Map<Signal, string>();
  /** Terms that deserve a wire, and what to call it. */
  readonly wires = new Map<Term, string>();
  /** Free-running registers, by what each delays. */
  readonly delays = new Map<Term, Signal>();
  readonly #prefix: string;
  readonly #place: Place;

  /** `prefix` leads from the top of the design to this instance. */
  constructor(terms: Terms, prefix: string, place: Place) {
    this.terms = terms;
    this.#prefix = prefix;
    this.#place = place;
  }

  register(wish: string, type: Type, place: Place, comment?: string): Signal {
    const name = this.names.fresh(wish);
    const signal: Signal = { name, role: 'internal', type, isUnpacked: false, path: this.#prefix + name, place };
    this.registers.push(signal);
    if (comment !== undefined) this.comments.set(signal, comment);
    return signal;
  }

  suggest(term: Term, name: string): Term {
    if (!this.wires.has(term) && !term.signal && term.value === undefined) this.wires.set(term, name);
    return term;
  }

  delayed(term: Term, cycles: number): Term {
    const stem = term.signal?.name ?? this.wires.get(term) ?? 'value';
    let tap = term;
    for (let age = 1; age <= cycles && term.value === undefined; age++) {
      const signal = this.delays.get(tap) ?? this.register(`${stem}_past${age}`, vector(term.width), this.#place);
      this.delays.set(tap, signal);
      tap = this.terms.signal(signal, 0);
    }
    return tap;
  }
}
