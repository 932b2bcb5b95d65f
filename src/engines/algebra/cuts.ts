/** Finds exclusive ors and majorities by their function rather than their shape, on cuts of up to three nodes. */
import { type Aig, firstGate, nodeCount } from '../../model/aig/aig.ts';

/** A node as a function of a few others. Bit `m` of the table is its value where leaf `i` is bit `i` of `m`. */
export interface Cell {
  readonly leaves: readonly number[];
  readonly table: number;
}

const MAX_CUTS = 14;
const USUAL_CUTS = 7;
/** A cut is three leaves in ascending order, of which those not needed are NONE, and a table. */
const STRIDE = 4;
const NONE = 0x3fffffff;
const FIRST_LEAF = 0xaa;

export const isExclusiveOr = ({ leaves, table }: Cell): boolean =>
  leaves.length === 2 ? table === 0x6 || table === 0x9 : leaves.length === 3 && (table === 0x96 || table === 0x69);

/** The table of the carry of `count` leaves, of which those in `flips` are inverted. */
export function carryTable(count: number, flips: number): number {
  let table = 0;
  for (let row = 0; row < 1 << count; row++) {
    const bits = row ^ flips;
    if (bits & (bits - 1)) table |= 1 << row;
  }
  return table;
}

export const inverse = ({ leaves, table }: Cell): Cell => ({
  leaves,
  table: table ^ ((1 << (1 << leaves.length)) - 1),
});

/** For two and for three leaves, by table: which leaves are inverted, and whether the carry is. */
const CARRIES = [2, 3].map((count) => {
  const forms = new Map<number, { flips: number; isInverted: boolean }>();
  for (const isInverted of [true, false]) {
    for (let flips = 0; flips < 1 << count; flips++) {
      forms.set(carryTable(count, flips) ^ (isInverted ? (1 << (1 << count)) - 1 : 0), { flips, isInverted });
    }
  }
  return forms;
});

export const carryFormOf = ({ leaves, table }: Cell): { flips: number; isInverted: boolean } | undefined =>
  CARRIES[leaves.length - 2]?.get(table);

/** At `8 * table + places`: the table once its leaves have moved to the places whose bits are set. */
const SPREAD = new Uint8Array(8 * 256);
for (let places = 0; places < 8; places++) {
  for (let row = 0; row < 8; row++) {
    let source = 0;
    for (let place = 2; place >= 0; place--) if (places & (1 << place)) source = 2 * source + ((row >> place) & 1);
    for (let table = 0; table < 256; table++) SPREAD[8 * table + places] |= ((table >> source) & 1) << row;
  }
}

/** What a node is on a cut, as bits of a set. */
export const HALF_SUM = 1;
export const FULL_SUM = 2;
export const HALF_CARRY = 4;
export const FULL_CARRY = 8;

/** By a cut's table, and 256 further on if it has three leaves. */
const KINDS = new Uint8Array(512).map((_, at) => {
  const cell = at < 256 ? { leaves: [0, 1], table: at & 15 } : { leaves: [0, 1, 2], table: at & 255 };
  return (isExclusiveOr(cell) ? HALF_SUM : carryFormOf(cell) ? HALF_CARRY : 0) << (at >> 8);
});

const NO_CELLS: readonly Cell[] = [];

export class Cuts {
  /** The cuts of all nodes, end to end. The first of each is the node alone. */
  #cuts: Int32Array;
  /** Where each node's begin. */
  readonly #starts: Int32Array;
  /** For each node, the kinds of all its cuts. */
  readonly #kinds: Uint8Array;

  constructor(aig: Aig) {
    const size = nodeCount(aig);
    const first = firstGate(aig);
    this.#cuts = new Int32Array(STRIDE * (USUAL_CUTS * size + MAX_CUTS));
    this.#starts = new Int32Array(size + 1);
    this.#kinds = new Uint8Array(size);
    for (let node = 0; node < first; node++) this.#begin(node);
    for (let node = first, at = 0; node < size; node++, at += 2)
      this.#enumerate(node, aig.gates[at], aig.gates[at + 1]);
  }

  /** How many nodes are the carry of a full adder that two other full adders feed. A lone adder has none. */
  networkedCarryCount(): number {
    const cuts = this.#cuts;
    const kinds = this.#kinds;
    const isOutput = (leaf: number): number => (kinds[leaf] & (FULL_SUM | FULL_CARRY) ? 1 : 0);
    let count = 0;
    for (let node = 0; node < kinds.length; node++) {
      if ((kinds[node] & FULL_CARRY) === 0) continue;
      for (let at = this.#starts[node] + STRIDE; at < this.#starts[node + 1]; at += STRIDE) {
        if (this.#kindAt(at) !== FULL_CARRY) continue;
        if (isOutput(cuts[at]) + isOutput(cuts[at + 1]) + isOutput(cuts[at + 2]) < 2) continue;
        count++;
        break;
      }
    }
    return count;
  }

  /** The nodes that are of one of `kinds`, lowest first. */
  nodesOf(kinds: number): number[] {
    const nodes: number[] = [];
    for (let node = 0; node < this.#kinds.length; node++) if (this.#kinds[node] & kinds) nodes.push(node);
    return nodes;
  }

  /** The cuts on which `node` is of one of `kinds`. */
  cellsOf(node: number, kinds: number): readonly Cell[] {
    if ((this.#kinds[node] & kinds) === 0) return NO_CELLS;
    const cuts = this.#cuts;
    const cells: Cell[] = [];
    for (let at = this.#starts[node] + STRIDE; at < this.#starts[node + 1]; at += STRIDE) {
      if ((this.#kindAt(at) & kinds) === 0) continue;
      if (cuts[at + 2] === NONE) cells.push({ leaves: [cuts[at], cuts[at + 1]], table: cuts[at + 3] & 15 });
      else cells.push({ leaves: [cuts[at], cuts[at + 1], cuts[at + 2]], table: cuts[at + 3] });
    }
    return cells;
  }

  /** Whether `node` is a function of some of `leaves` alone. */
  hasCutAmong(node: number, leaves: readonly number[]): boolean {
    const cuts = this.#cuts;
    for (let at = this.#starts[node] + STRIDE; at < this.#starts[node + 1]; at += STRIDE) {
      let place = 0;
      while (place < 3 && (cuts[at + place] === NONE || leaves.includes(cuts[at + place]))) place++;
      if (place === 3) return true;
    }
    return false;
  }

  #kindAt(at: number): number {
    const cuts = this.#cuts;
    return cuts[at + 1] === NONE ? 0 : KINDS[cuts[at + 3] + (cuts[at + 2] === NONE ? 0 : 256)];
  }

  /** Makes room for a node's cuts, and gives it the first. */
  #begin(node: number): void {
    const start = this.#starts[node];
    if (start + STRIDE * MAX_CUTS > this.#cuts.length) {
      const larger = new Int32Array(2 * this.#cuts.length);
      larger.set(this.#cuts);
      this.#cuts = larger;
    }
    const cuts = this.#cuts;
    cuts[start] = node;
    cuts[start + 1] = cuts[start + 2] = NONE;
    cuts[start + 3] = FIRST_LEAF;
    this.#starts[node + 1] = start + STRIDE;
  }

  /** Merges each cut of one operand with each of the other. */
  #enumerate(node: number, left: number, right: number): void {
    this.#begin(node);
    const cuts = this.#cuts;
    const starts = this.#starts;
    const start = starts[node];
    const limit = start + STRIDE * MAX_CUTS;
    const aEnd = starts[(left >> 1) + 1];
    const bEnd = starts[(right >> 1) + 1];
    let to = start + STRIDE;
    for (let a = starts[left >> 1]; a < aEnd; a += STRIDE) {
      for (let b = starts[right >> 1]; b < bEnd && to < limit; b += STRIDE) {
        let placesOfA = 0;
        let placesOfB = 0;
        let i = a;
        let j = b;
        for (let place = 0; place < 3; place++) {
          const x = cuts[i];
          const y = cuts[j];
          cuts[to + place] = x < y ? x : y;
          if (x <= y && x !== NONE) {
            placesOfA |= 1 << place;
            i++;
          }
          if (y <= x && y !== NONE) {
            placesOfB |= 1 << place;
            j++;
          }
        }
        if ((i < a + 3 && cuts[i] !== NONE) || (j < b + 3 && cuts[j] !== NONE)) continue;
        let at = start + STRIDE;
        while (cuts[at] !== cuts[to] || cuts[at + 1] !== cuts[to + 1] || cuts[at + 2] !== cuts[to + 2]) at += STRIDE;
        if (at < to) continue;
        cuts[to + 3] =
          (SPREAD[8 * cuts[a + 3] + placesOfA] ^ (0xff * (left & 1))) &
          (SPREAD[8 * cuts[b + 3] + placesOfB] ^ (0xff * (right & 1)));
        this.#kinds[node] |= this.#kindAt(to);
        to += STRIDE;
      }
    }
    starts[node + 1] = to;
  }
}
