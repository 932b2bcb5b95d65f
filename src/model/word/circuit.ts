/** The logic of a model as gates, with its state left open until it is known what a step is. */
import type { AigBuilder } from '../aig/aig-builder.ts';
import { type Lit, nodeOf, type Word } from '../aig/aig.ts';
import { Draft } from '../aig/draft.ts';
import { Blaster } from './blaster.ts';
import { Rails } from './rails.ts';
import {
  type Clock,
  type FirstTick,
  type Memory,
  type Past,
  type Read,
  type Register,
  type Term,
  termsOfClock,
  termsOfPort,
} from './term.ts';
import type { Terms } from './terms.ts';

export type State = Register | Past | FirstTick | Read;

/** What a piece of state samples, apart from its clock's edges. */
export function dataOf(state: State | Memory): Term[] {
  if (!('op' in state)) {
    return state.writes.flatMap(({ clock, address, data, enable }) => [address, data, enable, clock.gate ?? enable]);
  }
  const sampled = state.op === 'register' ? [state.next, state.shown] : state.operands;
  return [...sampled, state.op === 'read' ? undefined : state.clock.gate].filter((term) => term !== undefined);
}

export class Circuit {
  readonly draft = new Draft();
  readonly builder: AigBuilder = this.draft.builder;
  readonly blaster: Blaster;
  /** The bits of each piece of state are forward literals, which `Draft.define` has yet to fill. */
  readonly state = new Map<State, Word>();
  /** The reads of each memory. */
  readonly memories = new Map<Memory, Read[]>();
  readonly clocks = new Set<Clock>();
  readonly #pending: State[] = [];

  /** The wires in `cuts` ignore their definitions, and are inputs. */
  constructor(terms: Terms, cuts: ReadonlySet<Term>) {
    const given = (term: Term): Word | undefined => {
      if (cuts.has(term)) return this.blaster.inputs(term.width);
      if (term.op !== 'register' && term.op !== 'past' && term.op !== 'firstTick' && term.op !== 'read')
        return undefined;
      const word = this.blaster.inputs(term.width);
      this.state.set(term, word);
      this.#pending.push(term);
      return word;
    };
    this.blaster = new Blaster(this.builder, { given, draft: this.draft, rails: new Rails(terms) });
  }

  /** Builds `term`, and all that it depends on in this step or an earlier one. */
  word(term: Term): Word {
    const word = this.blaster.word(term);
    for (let state = this.#pending.pop(); state; state = this.#pending.pop()) {
      for (const data of dataOf(state)) this.blaster.word(data);
      if (state.op === 'read') this.#noteMemory(state.memory).push(state);
      else this.#noteClock(state.clock);
    }
    return word;
  }

  bit(term: Term): Lit {
    return this.word(term)[0];
  }

  addClock(clock: Clock): void {
    this.clocks.add(clock);
    for (const term of termsOfClock(clock)) this.word(term);
  }

  addMemory(memory: Memory): void {
    this.#noteMemory(memory);
    for (const term of memory.writes.flatMap(termsOfPort)) this.word(term);
  }

  /** Follows forward literals to the gate, input or state behind them. */
  origin(lit: Lit): Lit {
    const seen = new Set<number>();
    for (let next = this.draft.definitionOf(nodeOf(lit)); next !== undefined;) {
      if (seen.has(nodeOf(lit))) break;
      seen.add(nodeOf(lit));
      lit = (next ^ (lit & 1)) as Lit;
      next = this.draft.definitionOf(nodeOf(lit));
    }
    return lit;
  }

  #noteClock(clock: Clock): void {
    this.clocks.add(clock);
    for (const term of termsOfClock(clock)) this.blaster.word(term);
  }

  #noteMemory(memory: Memory): Read[] {
    let reads = this.memories.get(memory);
    if (reads) return reads;
    this.memories.set(memory, (reads = []));
    for (const data of dataOf(memory)) this.blaster.word(data);
    for (const { clock } of memory.writes) this.#noteClock(clock);
    return reads;
  }
}
