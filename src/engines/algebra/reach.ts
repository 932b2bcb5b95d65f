import { type Aig, firstGate, nodeCount } from '../../model/aig/aig.ts';

/** A search gives up after this many nodes. What an adder's output reads of its own column is never far. */
const MAX_VISITS = 4000;

/** Tells whether one node reads another. A guess that fails this test has mixed up the two circuits. */
export class Reach {
  readonly #aig: Aig;
  readonly #levels: Int32Array;
  readonly #stamps: Int32Array;
  #stamp = 0;

  constructor(aig: Aig) {
    const first = firstGate(aig);
    const levels = (this.#levels = new Int32Array(nodeCount(aig)));
    this.#aig = aig;
    this.#stamps = new Int32Array(levels.length);
    for (let node = first, at = 0; node < levels.length; node++, at += 2) {
      levels[node] = 1 + Math.max(levels[aig.gates[at] >> 1], levels[aig.gates[at + 1] >> 1]);
    }
  }

  /** An adder's output reads its two addends. The carry into it may be one that only a ripple adder would have. */
  readsAllButOne(node: number, leaves: readonly number[]): boolean {
    let misses = 0;
    return leaves.every((leaf) => this.reads(node, leaf) || ++misses === 1);
  }

  reads(node: number, other: number): boolean {
    const { gates } = this.#aig;
    const first = firstGate(this.#aig);
    const stamp = ++this.#stamp;
    const queue = [node];
    for (let i = 0; i < queue.length && i < MAX_VISITS; i++) {
      const next = queue[i];
      if (next === other) return true;
      if (next < other || !(this.#levels[next] > this.#levels[other])) continue;
      for (let at = 2 * (next - first), end = at + 2; at < end; at++) {
        if (this.#stamps[gates[at] >> 1] !== stamp) queue.push(gates[at] >> 1);
        this.#stamps[gates[at] >> 1] = stamp;
      }
    }
    return false;
  }
}
