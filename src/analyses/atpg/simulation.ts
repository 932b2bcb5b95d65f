import type { Lit } from '../../model/aig/aig.ts';
import { Agenda, type Fault, type FaultCircuit, type Pattern, type Structure } from './circuit.ts';

export const LANES = 32;

/**
 * Simulates faults on 32 patterns at once.
 *
 * A fault shows in the lanes in which it flips its node, and a flip of that node shows. A flip is followed only as far as the
 * node's dominator, whose own lanes are known from then on. So most of the work is shared between the faults.
 */
export class FaultSimulator {
  readonly #circuit: FaultCircuit;
  readonly #structure: Structure;
  readonly #agenda: Agenda;
  readonly #isXor: Uint8Array;
  /** The operands of node `n` are from `#starts[n]` up to `#starts[n + 1]`. */
  readonly #starts: Int32Array;
  readonly #operands: Int32Array;
  /** The same for the fanouts that lead to an output. */
  readonly #fanoutStarts: Int32Array;
  readonly #fanouts: Int32Array;
  /** Nodes and their flipped lanes, side by side. */
  readonly #changes: Int32Array;
  readonly #values: Int32Array;
  /** The lanes in which a flip of each node shows, where that has been worked out. */
  readonly #shows: Int32Array;
  readonly #isKnown: Uint8Array;

  constructor(circuit: FaultCircuit, structure: Structure) {
    const { gates } = circuit;
    const size = gates.length + 1;
    this.#circuit = circuit;
    this.#structure = structure;
    this.#agenda = new Agenda(size);
    this.#isXor = Uint8Array.from([0, ...gates.map(({ kind }) => Number(kind === 'xor'))]);
    this.#operands = Int32Array.from(gates.flatMap(({ operands }) => operands));
    this.#starts = new Int32Array(size + 1);
    gates.forEach(({ operands }, index) => (this.#starts[index + 2] = this.#starts[index + 1] + operands.length));
    const fanouts = structure.fanouts.map((all) => all.filter((fanout) => structure.dominators[fanout] !== 0));
    this.#fanouts = Int32Array.from(fanouts.flat());
    this.#fanoutStarts = new Int32Array(size + 1);
    fanouts.forEach(({ length }, node) => (this.#fanoutStarts[node + 1] = this.#fanoutStarts[node] + length));
    this.#changes = new Int32Array(2 * size);
    this.#values = new Int32Array(size);
    this.#shows = new Int32Array(size + 1);
    this.#isKnown = new Uint8Array(size + 1);
  }

  /** `wordOf` gives each input's value in every lane. */
  load(wordOf: (input: number) => number): void {
    const values = this.#values;
    const { inputCount } = this.#circuit;
    for (let node = 1; node < values.length; node++)
      values[node] = node <= inputCount ? wordOf(node - 1) : this.#evaluate(node);
    this.#isKnown.fill(0);
    this.#isKnown[0] = this.#isKnown[values.length] = 1;
    this.#shows[values.length] = -1;
  }

  /** At most `LANES` of them. The spare lanes repeat the last. */
  loadPatterns(patterns: readonly Pattern[]): void {
    this.load((input) => {
      let word = 0;
      for (let lane = 0; lane < LANES; lane++) word |= patterns[Math.min(lane, patterns.length - 1)][input] << lane;
      return word;
    });
  }

  wordOf(lit: Lit): number {
    return this.#values[lit >> 1] ^ -(lit & 1);
  }

  /** The lanes that detect it. */
  detect(fault: Fault): number {
    const flips = ~this.wordOf(fault);
    if (flips === 0) return 0;
    if (this.#isKnown[fault >> 1]) return flips & this.#shows[fault >> 1];
    const { dominators } = this.#structure;
    const chain: number[] = [];
    for (let node = fault >> 1; !this.#isKnown[node]; node = dominators[node]) chain.push(node);
    for (const node of chain.reverse()) {
      this.#shows[node] = this.#follow(node, this.#shows[dominators[node]]);
      this.#isKnown[node] = 1;
    }
    return flips & this.#shows[fault >> 1];
  }

  /** In which of `lanes` a flip of a node reaches its dominator, or else an output. */
  #follow(start: number, lanes: number): number {
    const { isOutput, dominators } = this.#structure;
    if (lanes === 0 || isOutput[start]) return lanes;
    const values = this.#values;
    const agenda = this.#agenda;
    const changes = this.#changes;
    const fanouts = this.#fanouts;
    const starts = this.#fanoutStarts;
    const end = dominators[start];
    let count = 0;
    let seen = 0;
    for (let node = start; node !== 0; node = agenda.take()) {
      const change = node === start ? lanes : (values[node] ^ this.#evaluate(node)) & ~seen;
      if (node === end || isOutput[node]) seen |= change;
      else if (change !== 0) {
        values[node] ^= change;
        changes[count++] = node;
        changes[count++] = change;
        for (let at = starts[node]; at < starts[node + 1]; at++) agenda.add(fanouts[at]);
      }
    }
    for (let at = 0; at < count; at += 2) values[changes[at]] ^= changes[at + 1];
    return seen;
  }

  #evaluate(node: number): number {
    const values = this.#values;
    const operands = this.#operands;
    const isXor = this.#isXor[node];
    let word = isXor ? 0 : -1;
    for (let at = this.#starts[node]; at < this.#starts[node + 1]; at++) {
      const operand = values[operands[at] >> 1] ^ -(operands[at] & 1);
      word = isXor ? word ^ operand : word & operand;
    }
    return word;
  }
}
