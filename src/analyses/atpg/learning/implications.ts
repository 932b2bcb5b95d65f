import { FALSE, type Lit, litOf, nodeOf, not, TRUE } from '../../../model/aig/aig.ts';

export type GateKind = 'input' | 'and' | 'xor';

/** A node of a network: an AND of any number of literals, or an XOR of two. Node 0 is false. */
export interface NetworkGate {
  readonly kind: GateKind;
  readonly operands: readonly Lit[];
}

const [INPUT, AND, XOR] = [0, 1, 2];
const CODES: Readonly<Record<GateKind, number>> = { input: INPUT, and: AND, xor: XOR };

/**
 * Values on a network of gates, and all that follows from them one gate at a time, forwards and backwards.
 *
 * Gates can be added for one question and taken off again, so the faulty copy of a circuit is only ever as large as the part
 * that the fault can still reach.
 */
export class Implications {
  /** The literals that are true, in the order in which they became so. */
  readonly trail: Lit[] = [];
  /** The places on the trail of those that were asked for, and did not follow from their gate's inputs. */
  readonly demands: number[] = [];
  readonly operands: (readonly Lit[])[] = [[]];
  readonly fanouts: number[][] = [[]];
  /** For each literal, roughly how many signals must be set to make it true (Goldstein's controllability). */
  readonly costs: number[] = [Infinity, 0];
  readonly #kinds: number[] = [INPUT];
  /** For each literal: 1 if it is true. */
  #isTrue = new Uint8Array(1024).fill(1, TRUE, TRUE + 1);
  #head = 0;
  #isContradictory = false;

  /** `gates` are in topological order, and the first is node 1. */
  constructor(gates: Iterable<NetworkGate>) {
    for (const { kind, operands } of gates) this.add(kind, operands);
  }

  get size(): number {
    return this.#kinds.length;
  }

  isTrue(lit: Lit): boolean {
    return this.#isTrue[lit] === 1;
  }

  isOpen(lit: Lit): boolean {
    return (this.#isTrue[lit] | this.#isTrue[lit ^ 1]) === 0;
  }

  kindOf(node: number): GateKind {
    return this.#kinds[node] === INPUT ? 'input' : this.#kinds[node] === AND ? 'and' : 'xor';
  }

  /** A new node. Everything must have been propagated. */
  add(kind: GateKind, operands: readonly Lit[]): Lit {
    const { costs } = this;
    const node = this.#kinds.push(CODES[kind]) - 1;
    if (2 * node >= this.#isTrue.length) {
      const grown = new Uint8Array(4 * node);
      grown.set(this.#isTrue);
      this.#isTrue = grown;
    }
    this.operands.push(operands);
    this.fanouts.push([]);
    let [one, zero] = [0, kind === 'and' ? Infinity : 0];
    for (const lit of operands) {
      this.fanouts[lit >> 1].push(node);
      one += costs[lit];
      zero = Math.min(zero, costs[lit ^ 1]);
    }
    if (kind === 'xor') {
      const [a, b] = operands;
      one = Math.min(costs[a] + costs[b ^ 1], costs[a ^ 1] + costs[b]);
      zero = Math.min(costs[a] + costs[b], costs[a ^ 1] + costs[b ^ 1]);
    }
    costs.push(one + 1, zero + 1);
    this.#examine(node);
    this.propagate();
    return litOf(node);
  }

  /** A literal for the conjunction, given the present values, which must outlast it. */
  and(lits: readonly Lit[]): Lit {
    const open: Lit[] = [];
    for (const lit of lits) {
      if (this.#isTrue[lit ^ 1]) return FALSE;
      if (!this.#isTrue[lit]) open.push(lit);
    }
    return open.length > 1 ? this.add('and', open) : (open[0] ?? TRUE);
  }

  /** The same for an exclusive or. */
  xor(a: Lit, b: Lit): Lit {
    if (nodeOf(a) === nodeOf(b)) return a === b ? FALSE : TRUE;
    if (this.isOpen(a) && this.isOpen(b)) return this.add('xor', [a, b]);
    const [known, other] = this.isOpen(a) ? [b, a] : [a, b];
    return this.and([this.isTrue(known) ? not(other) : other]);
  }

  /** Takes off the nodes from `size` on. Their values must have been undone. */
  truncate(size: number): void {
    for (let node = this.size - 1; node >= size; node--)
      for (const lit of this.operands[node]) this.fanouts[lit >> 1].pop();
    this.#kinds.length = this.operands.length = this.fanouts.length = size;
    this.costs.length = 2 * size;
  }

  /** Makes a node a constant for good. Nothing may have been assumed. */
  tie(node: number, value: boolean): void {
    const constants = this.trail.map(nodeOf);
    this.undo(0);
    for (const lit of this.operands[node]) this.fanouts[lit >> 1].splice(this.fanouts[lit >> 1].indexOf(node), 1);
    this.#kinds[node] = AND;
    this.operands[node] = [value ? TRUE : FALSE];
    this.fanouts[0].push(node);
    for (const each of [node, ...constants]) this.#examine(each);
    this.propagate();
  }

  assume(lit: Lit): void {
    if (!this.#isTrue[lit] && !this.#isTrue[lit ^ 1]) this.demands.push(this.trail.length);
    this.#set(lit);
  }

  /** False if the values contradict each other. */
  propagate(): boolean {
    const { trail, fanouts } = this;
    while (this.#head < trail.length && !this.#isContradictory) {
      const node = trail[this.#head++] >> 1;
      this.#examine(node);
      const next = fanouts[node];
      for (let index = 0; index < next.length; index++) this.#examine(next[index]);
    }
    return !this.#isContradictory;
  }

  /** Back to when the trail had this length, and had been propagated. */
  undo(length: number): void {
    const { trail, demands } = this;
    while (trail.length > length) this.#isTrue[trail.pop() as Lit] = 0;
    while (demands.length > 0 && demands[demands.length - 1] >= length) demands.pop();
    this.#head = length;
    this.#isContradictory = false;
  }

  /** Whether a gate has a value that its inputs do not yet give it. Everything must have been propagated. */
  isUnjustified(node: number): boolean {
    const isTrue = this.#isTrue;
    const operands = this.operands[node];
    if (this.#kinds[node] === XOR) return !this.isOpen(litOf(node)) && this.isOpen(operands[0]);
    if (this.#kinds[node] === INPUT || !isTrue[2 * node + 1]) return false;
    for (let index = 0; index < operands.length; index++) if (isTrue[operands[index] ^ 1]) return false;
    return true;
  }

  /** Literals of which one must become true, and any would settle the gate or bring it closer. */
  justificationsOf(node: number): Lit[] {
    const open = this.operands[node].filter((lit) => this.isOpen(lit));
    if (this.#kinds[node] === XOR) return [open[0], not(open[0])];
    return [...open.map(not), ...(this.isOpen(litOf(node)) ? [litOf(node)] : [])];
  }

  #set(lit: number): void {
    if (this.#isTrue[lit ^ 1]) this.#isContradictory = true;
    else if (!this.#isTrue[lit]) {
      this.#isTrue[lit] = 1;
      this.trail.push(lit as Lit);
    }
  }

  #examine(node: number): void {
    const isTrue = this.#isTrue;
    const operands = this.operands[node];
    const output = 2 * node;
    if (this.#kinds[node] === AND) {
      let open = 0;
      let last = 0;
      for (let index = 0; index < operands.length; index++) {
        const lit = operands[index];
        if (isTrue[lit ^ 1]) return this.#set(output ^ 1);
        if (isTrue[lit]) continue;
        open++;
        last = lit;
      }
      if (open === 0) this.#set(output);
      else if (isTrue[output]) for (let index = 0; index < operands.length; index++) this.assume(operands[index]);
      else if (isTrue[output ^ 1] && open === 1) this.assume((last ^ 1) as Lit);
    } else if (this.#kinds[node] === XOR) {
      const a = operands[0];
      const b = operands[1];
      const hasA = isTrue[a] | isTrue[a ^ 1];
      const hasB = isTrue[b] | isTrue[b ^ 1];
      if (hasA && hasB) this.#set(output ^ 1 ^ isTrue[a] ^ isTrue[b]);
      else if ((hasA || hasB) && (isTrue[output] || isTrue[output ^ 1]))
        this.assume((hasA ? b ^ 1 ^ isTrue[a] ^ isTrue[output] : a ^ 1 ^ isTrue[b] ^ isTrue[output]) as Lit);
    }
  }
}
