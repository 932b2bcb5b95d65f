/** The plain simulator of the word-level model: four states, no cleverness, and one tick of every clock in each step. */
import { allX, areSameBits, type Bits, bitsOf, sliceBits } from './bits.ts';
import { evaluate } from './evaluate.ts';
import { faninOf, type Memory, type Past, type Register, type Term, termsOfPort, visitInOrder } from './term.ts';

/**
 * The values of `roots` within one step. `given` has the value of each term that comes from outside, and may have that
 * of any other; state that it leaves out is `x`. Loops start at `x` and are repeated until nothing changes, which is
 * Malik's ternary analysis ("Analysis of cyclic combinational circuits", 1994).
 */
export function simulate(
  roots: readonly Term[],
  given: (term: Term) => Bits | undefined,
  read: (memory: Memory, address: Bits) => Bits = ({ width }) => allX(width),
): Bits[] {
  const guesses = new Map<Term, Bits>();
  for (let rounds = 0, limit = 2; ; rounds++) {
    const values = new Map<Term, Bits>();
    const valueOf = (term: Term): Bits => values.get(term) ?? allX(term.width);
    const compute = (term: Term): Bits => {
      const operands = faninOf(term).map(valueOf);
      switch (term.op) {
        case 'constant':
          return term.bits;
        case 'slice':
          return sliceBits(operands[0], term.low, term.width);
        case 'wire':
        case 'settled':
          return operands[0] ?? allX(term.width);
        case 'read':
          return evaluate('buffer', term.width, [read(term.memory, operands[0])]);
        case 'input':
        case 'fault':
        case 'register':
        case 'past':
        case 'firstTick':
          return allX(term.width);
        default:
          return evaluate(term.op, term.width, operands);
      }
    };
    const walk = {
      needs: (term: Term) => (given(term) ? [] : faninOf(term)),
      done: (term: Term) => values.has(term),
      visit: (term: Term) => void values.set(term, given(term) ?? compute(term)),
      onLoop(term: Term): void {
        if (!guesses.has(term)) limit += term.width;
        guesses.set(term, guesses.get(term) ?? allX(term.width));
        values.set(term, guesses.get(term) ?? allX(term.width));
      },
    };
    for (const root of roots) visitInOrder(root, walk);
    const isStable = [...guesses].every(([term, guess]) => areSameBits(guess, valueOf(term)));
    if (isStable || rounds > limit) return roots.map(valueOf);
    for (const term of guesses.keys()) guesses.set(term, valueOf(term));
  }
}

/** Runs the terms that `roots` depend on, step by step. */
export class Simulator {
  readonly #state = new Map<Register | Past, Bits>();
  readonly #memories = new Map<Memory, Map<number, Bits>>();
  #isFirst = true;

  constructor(roots: readonly Term[]) {
    const cone = new Set(roots);
    for (const term of cone) {
      const later = term.op === 'register' ? [term.next, term.shown, term.clock.gate] : [];
      if (term.op === 'register' || term.op === 'past') this.#state.set(term, term.initial);
      if (term.op === 'past') later.push(term.clock.gate);
      if (term.op === 'read' && !this.#memories.has(term.memory)) {
        this.#memories.set(term.memory, new Map(term.memory.initial));
        later.push(...term.memory.writes.flatMap(termsOfPort));
      }
      for (const next of [...faninOf(term), ...later]) if (next) cone.add(next);
    }
  }

  /** The values of `terms` in the present step. */
  values(terms: readonly Term[], inputs: ReadonlyMap<Term, Bits>): Bits[] {
    const given = (term: Term): Bits | undefined => {
      if (term.op === 'register' || term.op === 'past') return this.#state.get(term);
      return term.op === 'firstTick' ? bitsOf(BigInt(this.#isFirst), 1) : inputs.get(term);
    };
    return simulate(terms, given, (memory, { ones, unknown }) =>
      unknown !== 0n || ones >= memory.size
        ? allX(memory.width)
        : (this.#memories.get(memory)?.get(Number(ones)) ?? memory.fill),
    );
  }

  /** Goes to the next step. */
  advance(inputs: ReadonlyMap<Term, Bits>): void {
    const valueOf = (term: Term | undefined): Bits => (term ? this.values([term], inputs)[0] : bitsOf(1, 1));
    const choose = (condition: Term | undefined, a: Bits, b: Bits): Bits =>
      evaluate('ite', a.width, [valueOf(condition), a, b]);
    const state = [...this.#state].map(([term, now]): [Register | Past, Bits] => {
      if (term.op === 'register')
        return [term, choose(term.clock.gate, valueOf(term.next ?? term), valueOf(term.shown ?? term))];
      return [term, choose(term.clock.gate, choose(term.operands[1], valueOf(term.operands[0]), now), now)];
    });
    const writes = [...this.#memories].flatMap(([memory, words]) =>
      memory.writes.map(({ clock, address, data, enable }) => ({
        memory,
        words,
        address: valueOf(address),
        data: valueOf(data),
        enable: choose(clock.gate, valueOf(enable), bitsOf(0, memory.width)),
      })),
    );
    for (const [term, value] of state) this.#state.set(term, value);
    for (const { memory, words, address, data, enable } of writes) {
      if (address.unknown !== 0n) continue;
      const index = Number(address.ones);
      words.set(index, evaluate('blend', memory.width, [enable, data, words.get(index) ?? memory.fill]));
    }
    this.#isFirst = false;
  }
}
