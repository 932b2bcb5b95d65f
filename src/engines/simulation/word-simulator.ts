import { type Aig, firstGate, nodeCount } from '../../model/aig.ts';

/** The 32-bit words that hold one node's values: 128 runs at a time. */
export const WORDS = 4;

/** Evaluates a graph on 128 assignments at once. */
export class WordSimulator {
  /** WORDS words for each node. The caller sets those of the inputs and latches. */
  readonly values: Int32Array;
  readonly #aig: Aig;

  constructor(aig: Aig) {
    this.#aig = aig;
    this.values = new Int32Array(WORDS * nodeCount(aig));
  }

  word(lit: number, index: number): number {
    return this.values[(lit >> 1) * WORDS + index] ^ -(lit & 1);
  }

  evaluate(): void {
    const { values } = this;
    const { gates } = this.#aig;
    for (let at = 0, out = WORDS * firstGate(this.#aig); at < gates.length; at += 2, out += WORDS) {
      const left = (gates[at] >> 1) * WORDS;
      const right = (gates[at + 1] >> 1) * WORDS;
      const leftSign = -(gates[at] & 1);
      const rightSign = -(gates[at + 1] & 1);
      values[out] = (values[left] ^ leftSign) & (values[right] ^ rightSign);
      values[out + 1] = (values[left + 1] ^ leftSign) & (values[right + 1] ^ rightSign);
      values[out + 2] = (values[left + 2] ^ leftSign) & (values[right + 2] ^ rightSign);
      values[out + 3] = (values[left + 3] ^ leftSign) & (values[right + 3] ^ rightSign);
    }
  }
}
