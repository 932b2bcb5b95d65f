/** Finds exclusive ors and majorities by their function rather than their shape, on cuts of up to three nodes. */
import { type Aig, firstGate, nodeCount } from '../../model/aig.ts';

/** A node as a function of a few others. Bit `m` of the table is its value where leaf `i` is bit `i` of `m`. */
export interface Cell {
  readonly leaves: readonly number[];
  readonly table: number;
}

const MAX_CUTS = 14;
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
const SPREAD = new Uint8Array(8 * 256).map((_, at) => {
  const places = [0, 1, 2].filter((place) => at & (1 << place));
  const rowOf = (row: number): number => places.reduce((sum, place, leaf) => sum | (((row >> place) & 1) << leaf), 0);
  return [0, 1, 2, 3, 4, 5, 6, 7].reduce((table, row) => table | (((at >> (3 + rowOf(row))) & 1) << row), 0);
});

export class Cuts {
  readonly #cuts: Int32Array;
  readonly #counts: Uint8Array;

  constructor(aig: Aig) {
    const size = nodeCount(aig);
    const first = firstGate(aig);
    const cuts = (this.#cuts = new Int32Array(size * MAX_CUTS * STRIDE).fill(NONE));
    const counts = (this.#counts = new Uint8Array(size).fill(1));
    for (let node = 0; node < size; node++) {
      cuts[node * MAX_CUTS * STRIDE] = node;
      cuts[node * MAX_CUTS * STRIDE + 3] = FIRST_LEAF;
      if (node < first) continue;
      const [left, right] = [aig.gates[2 * (node - first)], aig.gates[2 * (node - first) + 1]];
      for (let i = 0; i < counts[left >> 1]; i++) {
        for (let j = 0; j < counts[right >> 1] && counts[node] < MAX_CUTS; j++) {
          this.#merge(
            node,
            ((left >> 1) * MAX_CUTS + i) * STRIDE,
            ((right >> 1) * MAX_CUTS + j) * STRIDE,
            left & 1,
            right & 1,
          );
        }
      }
    }
  }

  /** How many nodes are the carry of a full adder that two other full adders feed. A lone adder has none. */
  networkedCarryCount(): number {
    const cuts = this.#cuts;
    const isAdderOutput = new Uint8Array(this.#counts.length);
    let count = 0;
    for (let node = 0; node < isAdderOutput.length; node++) {
      let isNetworked = false;
      for (let i = 1, at = (node * MAX_CUTS + 1) * STRIDE; i < this.#counts[node]; i++, at += STRIDE) {
        const isCarry = CARRIES[1].has(cuts[at + 3]);
        if (cuts[at + 2] === NONE || !(isCarry || cuts[at + 3] === 0x96 || cuts[at + 3] === 0x69)) continue;
        isAdderOutput[node] = 1;
        isNetworked ||=
          isCarry && isAdderOutput[cuts[at]] + isAdderOutput[cuts[at + 1]] + isAdderOutput[cuts[at + 2]] >= 2;
      }
      count += Number(isNetworked);
    }
    return count;
  }

  /** The cuts on which `node` is an exclusive or or a carry. */
  arithmeticOf(node: number): Cell[] {
    const cuts = this.#cuts;
    const cells: Cell[] = [];
    for (let i = 1, at = (node * MAX_CUTS + 1) * STRIDE; i < this.#counts[node]; i++, at += STRIDE) {
      const table = cuts[at + 3];
      if (cuts[at + 1] === NONE) continue;
      if (cuts[at + 2] === NONE) {
        const cell = { leaves: [cuts[at], cuts[at + 1]], table: table & 15 };
        if (isExclusiveOr(cell) || carryFormOf(cell)) cells.push(cell);
      } else if (table === 0x96 || table === 0x69 || CARRIES[1].has(table)) {
        cells.push({ leaves: [cuts[at], cuts[at + 1], cuts[at + 2]], table });
      }
    }
    return cells;
  }

  /** Whether `node` is a function of some of `leaves` alone. */
  hasCutAmong(node: number, leaves: readonly number[]): boolean {
    const cuts = this.#cuts;
    const isAmong = (at: number): boolean => cuts[at] === NONE || leaves.includes(cuts[at]);
    for (let i = 1, at = (node * MAX_CUTS + 1) * STRIDE; i < this.#counts[node]; i++, at += STRIDE) {
      if (isAmong(at) && isAmong(at + 1) && isAmong(at + 2)) return true;
    }
    return false;
  }

  #merge(node: number, a: number, b: number, isANegated: number, isBNegated: number): void {
    const cuts = this.#cuts;
    const start = node * MAX_CUTS * STRIDE;
    const to = start + this.#counts[node] * STRIDE;
    let placesOfA = 0;
    let placesOfB = 0;
    let i = 0;
    let j = 0;
    for (let place = 0; place < 3; place++) {
      const leaf = (cuts[to + place] = Math.min(cuts[a + i], cuts[b + j]));
      if (leaf === NONE) continue;
      if (cuts[a + i] === leaf) placesOfA |= 1 << place;
      if (cuts[b + j] === leaf) placesOfB |= 1 << place;
      i += (placesOfA >> place) & 1;
      j += (placesOfB >> place) & 1;
    }
    if ((i < 3 && cuts[a + i] !== NONE) || (j < 3 && cuts[b + j] !== NONE)) return;
    for (let at = start + STRIDE; at < to; at += STRIDE) {
      if (cuts[at] === cuts[to] && cuts[at + 1] === cuts[to + 1] && cuts[at + 2] === cuts[to + 2]) return;
    }
    cuts[to + 3] =
      (SPREAD[8 * cuts[a + 3] + placesOfA] ^ -isANegated) & (SPREAD[8 * cuts[b + 3] + placesOfB] ^ -isBNegated) & 0xff;
    this.#counts[node]++;
  }
}
