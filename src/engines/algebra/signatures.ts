import { type Aig, firstGate, type Lit, nodeCount, nodeOf } from '../../model/aig/aig.ts';
import { Random } from '../../solvers/simulator/random.ts';

const WORDS = 24;
const NONE = -1;
/** By the number of its leaves, from one: the factor that repeats a truth table to eight rows. */
const REPEATS = [0x55, 0x11, 1];

/**
 * Patterns for the inputs, in turn. Fair coins seldom carry far or reach the top columns of a product, so others are
 * dense, or have long runs of equal bits, or are coins with such runs in them.
 */
function fillInputs(values: Int32Array, count: number): void {
  const random = new Random(0);
  const coin = (): number => random.word();
  const rare = (halvings: number): number => (halvings === 1 ? coin() : coin() & rare(halvings - 1));
  const runs = Int32Array.from({ length: WORDS }, coin);
  for (let at = WORDS; at < WORDS * (1 + count); at++) {
    const word = at % WORDS;
    const run = (runs[word] ^= rare(3 + (word % 4)));
    values[at] =
      word < 8 ? coin() : word < 11 ? ~rare(word - 6) : word < 15 ? run : word < 21 ? run & coin() : run | coin();
    if (word === 0) values[at] &= ~1;
  }
}

/** A function's values on the patterns. */
export type Signature = Int32Array;

/** Whether the function is 1 on the first pattern, in which every input is 0. Tables hold each function in the phase in which it is not. */
export const phaseOf = (signature: Signature): number => signature[0] & 1;

/** The same for a function and its inverse. The hash of an exclusive or is the exclusive or of the hashes. */
export function hashOf(signature: Signature, from = 0): number {
  const mask = -(signature[from] & 1);
  let hash = 0;
  for (let i = 0; i < WORDS; i++) hash = ((hash << 7) | (hash >>> 25)) ^ signature[from + i] ^ mask;
  return (hash ^ (hash >>> 30)) & 0x3fffffff;
}

/** Equal or opposite. */
export function isAlike(a: Signature, b: Signature): boolean {
  const mask = -(phaseOf(a) ^ phaseOf(b));
  for (let i = 0; i < WORDS; i++) if ((a[i] ^ b[i]) !== mask) return false;
  return true;
}

/** What every node does on 768 random inputs. Nodes with one signature are guessed to be equal, never taken to be. */
export class Signatures {
  readonly #values: Int32Array;
  readonly #hashes: Int32Array;
  readonly #scratch = new Int32Array(WORDS);
  readonly #added: Signature[] = [];
  /** An open-addressed table of the lowest node with each hash, and for each node the next higher one. */
  readonly #lowest: Int32Array;
  readonly #higher: Int32Array;
  /** 1 for a node that shares its hash. */
  readonly #hasTwin: Uint8Array;
  #classCount = 0;

  constructor(aig: Aig) {
    const size = nodeCount(aig);
    const first = firstGate(aig);
    this.#values = new Int32Array(WORDS * (size + 3));
    this.#hashes = new Int32Array(size);
    this.#lowest = new Int32Array(2 ** Math.ceil(Math.log2(2 * size))).fill(NONE);
    this.#higher = new Int32Array(size);
    this.#hasTwin = new Uint8Array(size);
    fillInputs(this.#values, first - 1);
    for (let node = first, at = 0; node < size; node++, at += 2) this.#evaluate(node, aig.gates[at], aig.gates[at + 1]);
    for (let node = size - 1; node >= 0; node--) this.#classify(node);
  }

  #evaluate(node: number, left: number, right: number): void {
    const values = this.#values;
    const a = WORDS * (left >> 1);
    const b = WORDS * (right >> 1);
    const aMask = (left << 31) >> 31;
    const bMask = (right << 31) >> 31;
    for (let i = 0, to = WORDS * node; i < WORDS; i++)
      values[to + i] = (values[a + i] ^ aMask) & (values[b + i] ^ bMask);
  }

  #classify(node: number): void {
    const slot = this.#slotOf((this.#hashes[node] = hashOf(this.#values, WORDS * node)));
    const higher = (this.#higher[node] = this.#lowest[slot]);
    this.#lowest[slot] = node;
    if (higher === NONE) this.#classCount++;
    else this.#hasTwin[node] = this.#hasTwin[higher] = 1;
  }

  #slotOf(hash: number): number {
    const lowest = this.#lowest;
    const mask = lowest.length - 1;
    let slot = Math.imul(hash, 0x9e3779b1) >>> Math.clz32(mask);
    while (lowest[slot] !== NONE && this.#hashes[lowest[slot]] !== hash) slot = (slot + 1) & mask;
    return slot;
  }

  /** The number of nodes, in the graph or added. */
  get size(): number {
    return this.#hashes.length + this.#added.length;
  }

  of(node: number): Signature {
    const added = node - this.#hashes.length;
    return added < 0 ? this.#values.subarray(WORDS * node, WORDS * (node + 1)) : this.#added[added];
  }

  phase(node: number): number {
    return node < this.#hashes.length ? this.#values[WORDS * node] & 1 : phaseOf(this.of(node));
  }

  hash(node: number): number {
    return node < this.#hashes.length ? this.#hashes[node] : hashOf(this.of(node));
  }

  /** A function of up to three nodes, given by its truth table. */
  compute(leaves: readonly number[], table: number): Signature {
    const a = this.of(leaves[0]);
    const b = leaves.length > 1 ? this.of(leaves[1]) : a;
    const c = leaves.length > 2 ? this.of(leaves[2]) : a;
    const rows = table * REPEATS[leaves.length - 1];
    const result = new Int32Array(WORDS);
    for (let row = 0; row < 8; row++) {
      if (((rows >> row) & 1) === 0) continue;
      const x = (row & 1) - 1;
      const y = ((row >> 1) & 1) - 1;
      const z = (row >> 2) - 1;
      for (let i = 0; i < WORDS; i++) result[i] |= (a[i] ^ x) & (b[i] ^ y) & (c[i] ^ z);
    }
    return result;
  }

  /** The hashes of the carry of two or three nodes, with neither of the first two inverted, the first, the second and both. */
  carryHashes(leaves: readonly number[]): number[] {
    const scratch = this.#scratch;
    const values = this.#values;
    const third = leaves.length > 2 ? leaves[2] : 0;
    const a = this.#rowOf(leaves[0], 0);
    const b = this.#rowOf(leaves[1], 1);
    const c = this.#rowOf(third, 2);
    for (let i = 0; i < WORDS; i++)
      scratch[i] = (values[a + i] & values[b + i]) | ((values[a + i] ^ values[b + i]) & values[c + i]);
    // To invert one leaf of a majority changes it where the other two differ.
    const plain = hashOf(scratch);
    const x = this.hash(leaves[0]);
    const y = this.hash(leaves[1]);
    const z = this.hash(third);
    return [plain, plain ^ y ^ z, plain ^ x ^ z, plain ^ x ^ y];
  }

  /** Where a node's words are. One that is not in the graph is copied to spare row `spare`. */
  #rowOf(node: number, spare: number): number {
    const size = this.#hashes.length;
    if (node >= size) this.#values.set(this.of(node), WORDS * (size + spare));
    return WORDS * (node < size ? node : size + spare);
  }

  /** Gives a function that is not in the graph a number after the graph's last. */
  add(signature: Signature): number {
    return this.#hashes.length + this.#added.push(signature) - 1;
  }

  /** The graph's nodes with a hash, lowest first. */
  withHash(hash: number): number[] {
    const nodes: number[] = [];
    for (let node = this.#lowest[this.#slotOf(hash)]; node !== NONE; node = this.#higher[node]) nodes.push(node);
    return nodes;
  }

  /** The first of `withHash`, or -1. */
  lowestWithHash(hash: number): number {
    return this.#lowest[this.#slotOf(hash)];
  }

  /** Whether another node of the graph has the same hash. */
  hasTwin(node: number): boolean {
    return this.#hasTwin[node] === 1;
  }

  /** The nodes from `first` on that have a twin, highest first. */
  twinsFrom(first: number): number[] {
    const nodes: number[] = [];
    for (let node = this.#hasTwin.length - 1; node >= first; node--) if (this.#hasTwin[node] === 1) nodes.push(node);
    return nodes;
  }

  /** The graph's nodes that look equal or opposite to a function, lowest first. */
  alike(signature: Signature): number[] {
    return this.withHash(hashOf(signature)).filter((node) => isAlike(this.of(node), signature));
  }

  /** Whether two literals of the graph are true together on any pattern. */
  meet(a: Lit, b: Lit): boolean {
    const values = this.#values;
    for (let i = 0; i < WORDS; i++) {
      if ((values[WORDS * (a >> 1) + i] ^ -(a & 1)) & (values[WORDS * (b >> 1) + i] ^ -(b & 1))) return true;
    }
    return false;
  }

  /** The share of the nodes that look like another. */
  get duplication(): number {
    return 1 - this.#classCount / this.#hashes.length;
  }

  looksConstant(node: number): boolean {
    return this.hash(node) === 0 && isAlike(this.of(node), this.of(0));
  }

  /** The literal of `other` that looks equal to `lit`. */
  matching(lit: Lit, other: number): Lit {
    return (2 * other + ((lit & 1) ^ this.phase(nodeOf(lit)) ^ this.phase(other))) as Lit;
  }
}
