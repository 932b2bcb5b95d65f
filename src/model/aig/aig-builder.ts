import { InputError } from '../errors.ts';
import { type Aig, FALSE, type Lit, litOf, nodeOf, not, translate, TRUE } from './aig.ts';

/** The most nodes that one graph may have. It keeps a builder under 1 GB. */
export const MAX_NODES = 1 << 25;

const INPUT = -1;
const LATCH = -2;

/** Builds a graph in any order, folding constants and sharing equal gates as it goes. */
export class AigBuilder {
  /** Two entries a node: a gate's operands, or INPUT or LATCH and the node's index among its kind. */
  #nodes = new Int32Array(1024).fill(INPUT, 0, 2);
  #size = 1;
  /** Open-addressed hash table of gates; 0 is an empty slot. */
  #table = new Int32Array(1024);
  #inputCount = 0;
  readonly #next: Lit[] = [];
  readonly #reset: Lit[] = [];

  get size(): number {
    return this.#size;
  }

  input(): Lit {
    return this.#append(INPUT, this.#inputCount++);
  }

  /** A latch that keeps its value until `setNext` says otherwise. With no `reset` it starts at any value. */
  latch(reset?: Lit): Lit {
    const latch = this.#append(LATCH, this.#next.length);
    this.#next.push(latch);
    this.#reset.push(reset ?? latch);
    return latch;
  }

  setNext(latch: Lit, next: Lit): void {
    this.#next[this.#latchIndex(latch)] = next;
  }

  setReset(latch: Lit, reset: Lit): void {
    this.#reset[this.#latchIndex(latch)] = reset;
  }

  nextOf(latch: Lit): Lit {
    return this.#next[this.#latchIndex(latch)];
  }

  resetOf(latch: Lit): Lit {
    return this.#reset[this.#latchIndex(latch)];
  }

  /** `lit` one step ago. */
  delay(lit: Lit, reset?: Lit): Lit {
    const latch = this.latch(reset);
    this.setNext(latch, lit);
    return latch;
  }

  isGate(node: number): boolean {
    return this.#nodes[2 * node] >= 0;
  }

  isLatch(node: number): boolean {
    return this.#nodes[2 * node] === LATCH;
  }

  left(gate: number): Lit {
    return this.#nodes[2 * gate] as Lit;
  }

  right(gate: number): Lit {
    return this.#nodes[2 * gate + 1] as Lit;
  }

  and(a: Lit, b: Lit): Lit {
    const low = a < b ? a : b;
    const high = a < b ? b : a;
    if (low === FALSE || low === not(high)) return FALSE;
    if (low === TRUE || low === high) return high;
    const slot = this.#findSlot(high, low);
    if (this.#table[slot] !== 0) return litOf(this.#table[slot]);
    const gate = this.#append(high, low);
    this.#table[slot] = nodeOf(gate);
    if (2 * this.#size > this.#table.length) this.#rehash();
    return gate;
  }

  or(a: Lit, b: Lit): Lit {
    return not(this.and(not(a), not(b)));
  }

  xor(a: Lit, b: Lit): Lit {
    // Negations move to the output, so that all four polarities share the same three gates.
    const x = (a & ~1) as Lit;
    const y = (b & ~1) as Lit;
    return (this.and(not(this.and(x, y)), this.or(x, y)) ^ ((a ^ b) & 1)) as Lit;
  }

  same(a: Lit, b: Lit): Lit {
    return not(this.xor(a, b));
  }

  implies(a: Lit, b: Lit): Lit {
    return this.or(not(a), b);
  }

  mux(select: Lit, whenTrue: Lit, whenFalse: Lit): Lit {
    if (whenTrue === whenFalse) return whenTrue;
    if (whenTrue === TRUE) return this.or(select, whenFalse);
    if (whenFalse === TRUE) return this.implies(select, whenTrue);
    return this.or(this.and(select, whenTrue), this.and(not(select), whenFalse));
  }

  /** The conjunction of `lits`, as a balanced tree. */
  all(lits: readonly Lit[]): Lit {
    const layer = [...lits];
    for (let count = layer.length; count > 1; count = (count + 1) >> 1) {
      for (let i = 0; i < count; i += 2) layer[i >> 1] = i + 1 < count ? this.and(layer[i], layer[i + 1]) : layer[i];
    }
    return layer.length === 0 ? TRUE : layer[0];
  }

  any(lits: readonly Lit[]): Lit {
    return not(this.all(lits.map(not)));
  }

  /** The graph, with inputs and latches in the order of their creation, and where each literal went. */
  finish(): { aig: Aig; map: (lit: Lit) => Lit } {
    const firstLatch = 1 + this.#inputCount;
    const firstGate = firstLatch + this.#next.length;
    const table = new Int32Array(this.#size);
    const gates = new Int32Array(2 * (this.#size - firstGate));
    const map = (lit: Lit): Lit => translate(table, lit);
    for (let node = 1, gate = 0; node < this.#size; node++) {
      if (this.isGate(node)) {
        gates[2 * gate] = map(this.left(node));
        gates[2 * gate + 1] = map(this.right(node));
        table[node] = litOf(firstGate + gate++);
      } else {
        table[node] = litOf((this.isLatch(node) ? firstLatch : 1) + this.#nodes[2 * node + 1]);
      }
    }
    const next = Int32Array.from(this.#next, map);
    const reset = Int32Array.from(this.#reset, map);
    return { aig: { inputCount: this.#inputCount, next, reset, gates }, map };
  }

  #latchIndex(latch: Lit): number {
    if (latch & 1 || !this.isLatch(nodeOf(latch))) throw new Error(`literal ${latch} is not a latch`);
    return this.#nodes[latch + 1];
  }

  #append(first: number, second: number): Lit {
    if (2 * this.#size === this.#nodes.length) {
      if (this.#size >= MAX_NODES) {
        throw new InputError(`the design needs more than ${MAX_NODES} gates and registers`, {
          hint: 'check a smaller block, or shrink its memories',
        });
      }
      const grown = new Int32Array(2 * this.#nodes.length);
      grown.set(this.#nodes);
      this.#nodes = grown;
    }
    this.#nodes[2 * this.#size] = first;
    this.#nodes[2 * this.#size + 1] = second;
    return litOf(this.#size++);
  }

  #findSlot(left: number, right: number): number {
    const mask = this.#table.length - 1;
    const hash = Math.imul(left, 0x9e3779b1) ^ Math.imul(right, 0x85ebca6b);
    for (let slot = (hash ^ (hash >>> 15)) & mask; ; slot = (slot + 1) & mask) {
      const node = this.#table[slot];
      if (node === 0 || (this.#nodes[2 * node] === left && this.#nodes[2 * node + 1] === right)) return slot;
    }
  }

  #rehash(): void {
    let length = this.#table.length;
    while (2 * this.#size > length) length *= 2;
    this.#table = new Int32Array(length);
    for (let node = 1; node < this.#size; node++) {
      if (this.isGate(node)) this.#table[this.#findSlot(this.left(node), this.right(node))] = node;
    }
  }
}
