import { type Aig, FALSE, firstGate, type Lit, litOf, nodeCount, TRUE } from '../../model/aig/aig.ts';
import { coneOfInfluence, NO_LIT, type System } from '../../model/aig/cone.ts';

/** An entry of the hash table: two operands, and the gate that conjoins them. */
const ENTRY = 3;

/**
 * A graph without latches whose nodes are merged in place. Nothing is renumbered, so that workers can tell each other
 * of merges, and a certificate can name them. A node is only ever replaced by a lower one, which keeps the graph acyclic.
 *
 * Merges hold under the constraints. The constraints' own cones are never merged, or they would assume themselves away.
 */
export class MergedGraph {
  readonly aig: Aig;
  readonly size: number;
  readonly firstGate: number;
  readonly constraints: readonly Lit[];
  /** For each node, the literal of a lower node that it equals, or NO_LIT. */
  readonly substitutes: Int32Array;
  readonly #isFixed: Uint8Array;
  /** Open-addressed, and emptied for each pass. */
  readonly #table: Int32Array;

  constructor({ aig, constraints }: System) {
    if (aig.next.length > 0) throw new Error('sweeping needs a system without latches');
    this.aig = aig;
    this.size = nodeCount(aig);
    this.firstGate = firstGate(aig);
    this.constraints = constraints;
    this.substitutes = new Int32Array(this.size).fill(NO_LIT);
    this.#isFixed = new Uint8Array(this.size).fill(1, 0, this.firstGate);
    for (const node of coneOfInfluence(aig, constraints)) this.#isFixed[node] = 1;
    this.#table = new Int32Array(ENTRY * 2 ** Math.ceil(Math.log2(1.5 * this.size + 1)));
  }

  /** The literal that stands for `start` now. */
  resolve(start: number): Lit {
    const { substitutes } = this;
    let lit = start;
    while (substitutes[lit >> 1] !== NO_LIT) lit = substitutes[lit >> 1] ^ (lit & 1);
    return lit as Lit;
  }

  left(gate: number): Lit {
    return this.resolve(this.aig.gates[2 * (gate - this.firstGate)]);
  }

  right(gate: number): Lit {
    return this.resolve(this.aig.gates[2 * (gate - this.firstGate) + 1]);
  }

  isMerged(node: number): boolean {
    return this.substitutes[node] !== NO_LIT;
  }

  /** Whether two resolved literals could be merged, if they were equal. */
  canMerge(a: Lit, b: Lit): boolean {
    return a >> 1 !== b >> 1 && this.#isFixed[Math.max(a, b) >> 1] === 0;
  }

  /** Records that two literals are equal. Returns the node that is replaced, or 0 if none is. */
  merge(first: Lit, second: Lit): number {
    const a = this.resolve(first);
    const b = this.resolve(second);
    if (!this.canMerge(a, b)) return 0;
    const high = Math.max(a, b);
    this.substitutes[high >> 1] = Math.min(a, b) ^ (high & 1);
    return high >> 1;
  }

  /** The unmerged gates that `roots` and the constraints read, in ascending order. */
  gatesUnder(roots: readonly Lit[]): Int32Array {
    const cone = coneOfInfluence(this.aig, [...roots, ...this.constraints], this.substitutes);
    let count = 0;
    for (let i = 0; i < cone.length; i++) {
      if (cone[i] >= this.firstGate && !this.isMerged(cone[i])) cone[count++] = cone[i];
    }
    return cone.subarray(0, count);
  }

  forgetStructure(): void {
    this.#table.fill(0);
  }

  /** A literal that `gate` equals by its structure alone, which may be its own. Once for each gate and pass. */
  twinOf(gate: number): Lit {
    const left = this.left(gate);
    const right = this.right(gate);
    const low = left < right ? left : right;
    const high = left < right ? right : left;
    if (low === FALSE || low === (high ^ 1)) return FALSE;
    if (low === TRUE || low === high) return high;
    const table = this.#table;
    const mask = table.length / ENTRY - 1;
    const hash = Math.imul(low, 0x9e3779b1) ^ Math.imul(high, 0x85ebca6b);
    for (let slot = (hash ^ (hash >>> 15)) & mask; ; slot = (slot + 1) & mask) {
      const at = ENTRY * slot;
      if (table[at] === 0) {
        table[at] = low;
        table[at + 1] = high;
        table[at + 2] = gate;
      }
      if (table[at] === low && table[at + 1] === high) return litOf(table[at + 2]);
    }
  }
}
