import { compute } from './meaning.ts';
import { memoised, type Operator, type Shape, type Signal, type Term } from './term.ts';

/** Operators whose low bits depend only on the low bits of their operands. */
const LOW_BITS_FIRST: readonly Operator[] = ['add', 'subtract', 'multiply'];
/** How far a slice is pushed into a chain of them. */
const MAX_NARROWING = 64;
/** A longer conjunction or disjunction stays one operand of the next, so that a chain of them grows in linear time. */
const MAX_FLATTENED = 256;

/** Makes terms, folding constants and sharing equal terms as it goes. */
export class Terms {
  /** How many terms have been asked for. */
  work = 0;
  readonly #table = new Map<string, Term>();
  /** By signal and cycle, and by the operand: the commonest terms, which are spared a key. */
  readonly #readings = new Map<Signal, Map<number, Term>>();
  readonly #negations = new Map<Term, Term>();
  #count = 0;
  readonly false = this.constant(0n, 1);
  readonly true = this.constant(1n, 1);
  /** The user's names for terms, from macros and freeze variables, and the cycle in which each was named. */
  readonly labels = new Map<Term, { readonly name: string; readonly cycle?: number }>();

  constant(value: bigint, width: number): Term {
    return this.#intern({ operator: 'constant', width, operands: [], value: BigInt.asUintN(width, value) });
  }

  signal(signal: Signal, cycle: number): Term {
    let byCycle = this.#readings.get(signal);
    if (!byCycle) this.#readings.set(signal, (byCycle = new Map<number, Term>()));
    this.work++;
    let term = byCycle.get(cycle);
    if (!term)
      byCycle.set(
        cycle,
        (term = this.#create({ operator: 'signal', width: signal.type.width, operands: [], signal }, cycle)),
      );
    return term;
  }

  /** An operator whose result has the width of its first operand. */
  apply(operator: Operator, operands: readonly Term[], signed = false): Term {
    return this.#make({ operator, width: operands[0].width, operands, signed });
  }

  /** An operator whose result is one bit. */
  test(operator: 'equal' | 'less' | 'parity', operands: readonly Term[], signed = false): Term {
    const [a, b] = operands;
    if (a === b) return operator === 'equal' ? this.true : this.false;
    if (operator === 'equal' && a.width === 1 && b.value !== undefined) return b.value === 1n ? a : this.not(a);
    return this.#make({ operator, width: 1, operands, signed });
  }

  not(a: Term): Term {
    if (a.operator === 'not') return a.operands[0];
    let term = this.#negations.get(a);
    if (!term) this.#negations.set(a, (term = this.apply('not', [a])));
    return term;
  }

  all(operands: readonly Term[]): Term {
    return this.#junction('and', operands, this.true);
  }

  any(operands: readonly Term[]): Term {
    return this.#junction('or', operands, this.false);
  }

  implies(a: Term, b: Term): Term {
    return a === this.true ? b : this.any([this.not(a), b]);
  }

  choose(condition: Term, yes: Term, no: Term): Term {
    if (condition.value !== undefined || yes === no) return condition === this.true ? yes : no;
    return this.#make({ operator: 'choose', width: yes.width, operands: [condition, yes, no] });
  }

  concat(parts: readonly Term[]): Term {
    const width = parts.reduce((sum, part) => sum + part.width, 0);
    return parts.length === 1 ? parts[0] : this.#make({ operator: 'concat', width, operands: parts });
  }

  slice(a: Term, low: number, width: number, depth = 0): Term {
    if (width === a.width) return a;
    const [inner] = a.operands;
    if (depth < MAX_NARROWING) {
      if (a.operator === 'slice') return this.slice(inner, low + (a.low ?? 0), width, depth + 1);
      if (a.operator === 'extend' && low + width <= inner.width) return this.slice(inner, low, width, depth + 1);
      if (a.operator === 'extend' && low === 0) return this.resize(inner, width, a.signed);
      if (low === 0 && LOW_BITS_FIRST.includes(a.operator)) {
        const lowOf = (operand: Term): Term => this.slice(operand, 0, width, depth + MAX_NARROWING / 8);
        return this.apply(a.operator, a.operands.map(lowOf));
      }
    }
    return this.#make({ operator: 'slice', width, operands: [a], low });
  }

  /** Cut short, or filled with zeros or the sign. */
  resize(a: Term, width: number, signed = false): Term {
    return width <= a.width
      ? this.slice(a, 0, width)
      : this.#make({ operator: 'extend', width, operands: [a], signed });
  }

  /** A function that replaces each signal in a term. */
  substitution(replace: (signal: Signal, cycle: number) => Term): (term: Term) => Term {
    return memoised<Term>((term, operands) =>
      term.signal ? replace(term.signal, term.first) : this.#make({ ...term, operands }),
    );
  }

  /** The same operator on other operands. */
  rebuilt(term: Term, operands: readonly Term[]): Term {
    const { operator, width, low = 0, signed } = term;
    const [a, b, c] = operands;
    if (operands.every((operand, index) => operand === term.operands[index])) return term;
    if (width === 1 && (operator === 'and' || operator === 'or'))
      return operator === 'and' ? this.all(operands) : this.any(operands);
    if (operator === 'equal' || operator === 'less') return this.test(operator, operands, signed);
    if (operator === 'slice') return this.slice(a, low, width);
    return operator === 'not'
      ? this.not(a)
      : operator === 'choose'
        ? this.choose(a, b, c)
        : this.#make({ ...term, operands });
  }

  /** A function that replaces any parts of a term, and folds what it then can. */
  rewriting(replace: (term: Term) => Term | undefined): (term: Term) => Term {
    return memoised<Term>((term, operands) => {
      const rebuilt = replace(term) ?? this.rebuilt(term, operands);
      return replace(rebuilt) ?? rebuilt;
    });
  }

  shifted(term: Term, cycles: number): Term {
    return cycles === 0 ? term : this.substitution((signal, cycle) => this.signal(signal, cycle + cycles))(term);
  }

  #junction(operator: 'and' | 'or', operands: readonly Term[], neutral: Term): Term {
    if (operands.length < 2) return operands.at(0) ?? neutral;
    const isOpened = (term: Term): boolean => term.operator === operator && term.operands.length < MAX_FLATTENED;
    const flat = new Set(operands.flatMap((term) => (isOpened(term) ? term.operands : [term])));
    flat.delete(neutral);
    const decisive = neutral === this.true ? this.false : this.true;
    if (flat.has(decisive)) return decisive;
    return flat.size <= 1 ? ([...flat].at(0) ?? neutral) : this.apply(operator, [...flat]);
  }

  #make(shape: Shape): Term {
    if (shape.operands.some(({ value }) => value === undefined)) return this.#intern(shape);
    return this.constant(
      compute(
        shape,
        shape.operands.map(({ value = 0n }) => value),
      ),
      shape.width,
    );
  }

  #intern(shape: Shape): Term {
    const { operator, width, operands, signed, value, low } = shape;
    let key = `${operator} ${width} ${value?.toString(32) ?? low ?? signed ?? false}`;
    for (const { id } of operands) key += ` ${id}`;
    this.work++;
    let term = this.#table.get(key);
    if (!term) this.#table.set(key, (term = this.#create(shape)));
    return term;
  }

  #create({ operator, width, operands, signed, value, low, signal }: Shape, cycle?: number): Term {
    const first = operands.reduce((least, each) => Math.min(least, each.first), cycle ?? Infinity);
    const last = operands.reduce((most, each) => Math.max(most, each.last), cycle ?? -Infinity);
    return { id: this.#count++, operator, width, operands, signed, value, low, signal, first, last };
  }
}
