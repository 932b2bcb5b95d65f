/** A circuit in which every place that can be stuck is a node of its own. */
import { type Lit, nodeOf } from '../../model/aig/aig.ts';
import type { NetworkGate } from './learning/implications.ts';

export interface FaultCircuit {
  /** In topological order. The first is node 1, and the inputs come first. */
  readonly gates: readonly NetworkGate[];
  readonly inputCount: number;
  readonly outputs: readonly Lit[];
}

/** A node that is stuck, as the literal that is then always true. */
export type Fault = Lit;

/** One byte for each input. */
export type Pattern = Uint8Array;

export interface Structure {
  readonly fanouts: readonly (readonly number[])[];
  readonly isOutput: Uint8Array;
  /** The nearest node that every path from a node to the outputs passes. The number of nodes if there is none, and 0 if there is no path. */
  readonly dominators: Int32Array;
}

export function structureOf({ gates, outputs }: FaultCircuit): Structure {
  const size = gates.length + 1;
  const fanouts = Array.from({ length: size }, (): number[] => []);
  gates.forEach(({ operands }, index) => operands.forEach((lit) => fanouts[nodeOf(lit)].push(index + 1)));
  const isOutput = new Uint8Array(size);
  for (const lit of outputs) isOutput[nodeOf(lit)] = 1;
  const dominators = new Int32Array(size);
  for (let node = size - 1; node > 0; node--) {
    let common = isOutput[node] ? size : 0;
    for (let fanout of fanouts[node]) {
      if (dominators[fanout] === 0) continue;
      while (common !== 0 && common !== fanout) {
        if (common < fanout) common = dominators[common];
        else fanout = dominators[fanout];
      }
      common = fanout;
    }
    dominators[node] = common;
  }
  return { fanouts, isOutput, dominators };
}

/** Past any word, and still a small integer to the compiler. */
const NO_WORD = 2 ** 30 - 1;

/** Gives out each node once, lowest first, while higher ones are added. */
export class Agenda {
  readonly #words: Int32Array;
  #first = NO_WORD;
  #last = -1;

  constructor(size: number) {
    this.#words = new Int32Array((size >> 5) + 1);
  }

  add(node: number): void {
    const word = node >> 5;
    this.#words[word] |= 1 << node;
    if (word < this.#first) this.#first = word;
    if (word > this.#last) this.#last = word;
  }

  /** 0 once it is empty. */
  take(): number {
    const words = this.#words;
    for (; this.#first <= this.#last; this.#first++) {
      const bits = words[this.#first];
      if (bits === 0) continue;
      words[this.#first] = bits & (bits - 1);
      return (this.#first << 5) + 31 - Math.clz32(bits & -bits);
    }
    this.#first = NO_WORD;
    this.#last = -1;
    return 0;
  }
}
