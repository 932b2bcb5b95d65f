/** Settles a question about two literals by a truth table of the gates just below them, with the rest taken as free. */
import { type Aig, firstGate, type Lit, nodeCount } from '../../model/aig/aig.ts';

const MAX_LEAVES = 8;
const MAX_GATES = 32;
/** The columns of the first five leaves. The others are constant within a word. */
const COLUMNS = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000].map((column) => column | 0);

export class Nearby {
  readonly #gates: Int32Array;
  readonly #first: number;
  readonly #values: Int32Array;
  /** The nodes of the current window have the current stamp. */
  readonly #stamps: Int32Array;
  #stamp = 0;

  constructor(aig: Aig) {
    this.#gates = aig.gates;
    this.#first = firstGate(aig);
    this.#values = new Int32Array(nodeCount(aig));
    this.#stamps = new Int32Array(nodeCount(aig));
  }

  /** True only if `a` and `b` are never true together. */
  excludes(a: Lit, b: Lit): boolean {
    const { leaves, inner } = this.#windowOf(a >> 1, b >> 1);
    const values = this.#values;
    for (let word = 0; word < 1 << Math.max(0, leaves.length - COLUMNS.length); word++) {
      for (let i = 0; i < leaves.length; i++)
        values[leaves[i]] = i < COLUMNS.length ? COLUMNS[i] : ((word >> (i - COLUMNS.length)) << 31) >> 31;
      for (const node of inner) values[node] = this.#read(this.#operand(node, 0)) & this.#read(this.#operand(node, 1));
      if ((this.#read(a) & this.#read(b)) !== 0) return false;
    }
    return true;
  }

  #read(lit: number): number {
    return this.#values[lit >> 1] ^ ((lit << 31) >> 31);
  }

  #operand(gate: number, side: number): number {
    return this.#gates[2 * (gate - this.#first) + side];
  }

  /** Grows by the gate that adds the fewest leaves, and of those the highest. `inner` is in ascending order. */
  #windowOf(a: number, b: number): { leaves: number[]; inner: number[] } {
    const stamps = this.#stamps;
    const stamp = (stamps[a] = stamps[b] = ++this.#stamp);
    const leaves = a === b ? [a] : [a, b];
    const inner: number[] = [];
    while (inner.length < MAX_GATES) {
      let best = -1;
      let fewest = MAX_LEAVES + 1 - leaves.length;
      for (let i = 0; i < leaves.length; i++) {
        if (leaves[i] < this.#first) continue;
        let added = 0;
        for (let side = 0; side < 2; side++) if (stamps[this.#operand(leaves[i], side) >> 1] !== stamp) added++;
        if (added > fewest || (added === fewest && best >= 0 && leaves[i] < leaves[best])) continue;
        best = i;
        fewest = added;
      }
      if (best < 0) break;
      const gate = leaves[best];
      leaves[best] = leaves[leaves.length - 1];
      leaves.pop();
      let place = inner.length;
      for (; place > 0 && inner[place - 1] > gate; place--) inner[place] = inner[place - 1];
      inner[place] = gate;
      for (let side = 0; side < 2; side++) {
        const node = this.#operand(gate, side) >> 1;
        if (stamps[node] !== stamp) leaves.push(node);
        stamps[node] = stamp;
      }
    }
    return { leaves, inner };
  }
}
