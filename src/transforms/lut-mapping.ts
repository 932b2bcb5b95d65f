import { type Aig, firstGate, nodeCount } from '../model/aig/aig.ts';
import type { System } from '../model/aig/cone.ts';
import { CELL_SHIFT, emptyNetwork, FIRST_PIN, type Network, PIN_COUNT, TABLE } from '../model/aig/lut-network.ts';
import { cover, PIN, PINS, redirectPin } from '../model/aig/truth-table.ts';

/** What a variable costs, in clauses. */
const VARIABLE_COST = 2;
/** Above this many gates, each keeps one cut instead of several. */
const LARGE = 400_000;
/** A cut is laid out as a cell: table, pin count, pins. */
const CUT = FIRST_PIN + PINS;
/** A flag on a node's count of cuts. */
const BOUNDARY = 0x80;

const clauseCounts = new Int32Array(2 << 12);

/** The size of a function's CNF, through a direct-mapped cache. */
function clauseCount(table: number): number {
  const slot = (Math.imul(table, 0x9e3779b1) >>> 20) << 1;
  if (clauseCounts[slot] !== table || clauseCounts[slot + 1] === 0) {
    clauseCounts[slot] = table;
    clauseCounts[slot + 1] = cover(table).length + cover(~table).length;
  }
  return clauseCounts[slot + 1];
}

/**
 * Priority cuts ranked by area flow, with a cell's clauses as its area (Eén, Mishchenko and Sörensson, "Applying logic
 * synthesis for speeding up SAT").
 */
class Cuts {
  /** For each node, its best cuts, best first, and then the cut that is the node alone. */
  readonly cuts: Int32Array;
  readonly #limit: number;
  readonly #counts: Uint8Array;
  readonly #flows: Float32Array;
  readonly #costs: Float64Array;
  readonly #merged = new Int32Array(CUT);

  constructor(size: number, limit: number) {
    this.#limit = limit;
    this.cuts = new Int32Array(size * (this.#limit + 1) * CUT);
    this.#counts = new Uint8Array(size);
    this.#flows = new Float32Array(size);
    this.#costs = new Float64Array(this.#limit);
  }

  best(node: number): number {
    return node * (this.#limit + 1) * CUT;
  }

  /** Lets fanouts use `node` as a pin. With `isBoundary` they cannot see past it. */
  close(node: number, fanouts: number, isBoundary: boolean): void {
    const count = this.#counts[node];
    const at = this.best(node) + count * CUT;
    this.cuts[at + TABLE] = PIN[0];
    this.cuts[at + PIN_COUNT] = 1;
    this.cuts[at + FIRST_PIN] = node;
    if (!isBoundary) this.#flows[node] = this.#costs[0] / fanouts;
    else this.#counts[node] |= BOUNDARY;
  }

  enumerate(node: number, left: number, right: number): void {
    const rightStart = this.#firstUsable(right >> 1);
    const leftEnd = this.#last(left >> 1);
    const rightEnd = this.#last(right >> 1);
    for (let a = this.#firstUsable(left >> 1); a <= leftEnd; a += CUT) {
      for (let b = rightStart; b <= rightEnd; b += CUT) {
        if (!this.#mergePins(a, b)) continue;
        this.#merged[TABLE] = (this.#widen(a) ^ -(left & 1)) & (this.#widen(b) ^ -(right & 1));
        this.#offer(node);
      }
    }
  }

  #last(node: number): number {
    return this.best(node) + (this.#counts[node] & ~BOUNDARY) * CUT;
  }

  #firstUsable(node: number): number {
    return this.#counts[node] & BOUNDARY ? this.#last(node) : this.best(node);
  }

  #mergePins(a: number, b: number): boolean {
    const cuts = this.cuts;
    const merged = this.#merged;
    let i = a + FIRST_PIN;
    let j = b + FIRST_PIN;
    const iEnd = i + cuts[a + PIN_COUNT];
    const jEnd = j + cuts[b + PIN_COUNT];
    let count = 0;
    while (i < iEnd || j < jEnd) {
      if (count === PINS) return false;
      const x = i < iEnd ? cuts[i] : 0x3fffffff;
      const y = j < jEnd ? cuts[j] : 0x3fffffff;
      merged[FIRST_PIN + count++] = x < y ? x : y;
      if (x <= y) i++;
      if (y <= x) j++;
    }
    merged[PIN_COUNT] = count;
    return true;
  }

  /** The function of cut `at` over the merged pins. */
  #widen(at: number): number {
    const cuts = this.cuts;
    const merged = this.#merged;
    let table = cuts[at + TABLE];
    for (let from = cuts[at + PIN_COUNT] - 1, to = merged[PIN_COUNT] - 1; from >= 0 && to > from; to--) {
      if (merged[FIRST_PIN + to] === cuts[at + FIRST_PIN + from]) table = redirectPin(table, from--, to);
    }
    return table;
  }

  #offer(node: number): void {
    const cuts = this.cuts;
    const merged = this.#merged;
    const costs = this.#costs;
    const base = this.best(node);
    const pins = merged[PIN_COUNT];
    let cost = VARIABLE_COST + clauseCount(merged[TABLE]) + pins / 64;
    for (let pin = 0; pin < pins; pin++) cost += this.#flows[merged[FIRST_PIN + pin]];
    const count = this.#counts[node];
    let place = 0;
    while (place < count && costs[place] < cost) place++;
    if (place === this.#limit) return;
    if (place < count && costs[place] === cost && cuts[base + place * CUT + TABLE] === merged[TABLE]) return;
    if (count < this.#limit) this.#counts[node]++;
    for (let i = this.#counts[node] - 1; i > place; i--) {
      costs[i] = costs[i - 1];
      for (let k = base + i * CUT, end = k + CUT; k < end; k++) cuts[k] = cuts[k - CUT];
    }
    costs[place] = cost;
    for (let k = 0; k < CUT; k++) cuts[base + place * CUT + k] = merged[k];
  }
}

/** Covers the logic under `roots` with cells, so that each root has a variable. Trying more cuts gives fewer cells. */
export function mapToCells(aig: Aig, roots: Iterable<number>, cutLimit = nodeCount(aig) > LARGE ? 1 : 4): Network {
  const size = nodeCount(aig);
  const first = firstGate(aig);
  const kept = new Uint8Array(size);
  const fanouts = new Int32Array(size);
  for (const root of roots) kept[root >> 1] = 1;
  for (let node = size - 1; node >= first; node--) {
    if (!kept[node] && fanouts[node] === 0) continue;
    fanouts[aig.gates[2 * (node - first)] >> 1]++;
    fanouts[aig.gates[2 * (node - first) + 1] >> 1]++;
  }
  const choices = new Cuts(size, cutLimit);
  for (let node = 0; node < size; node++) {
    if (!kept[node] && fanouts[node] === 0) continue;
    if (node >= first) choices.enumerate(node, aig.gates[2 * (node - first)], aig.gates[2 * (node - first) + 1]);
    choices.close(node, fanouts[node], node < first || kept[node] === 1);
  }
  const { cuts } = choices;
  for (let node = size - 1; node >= first; node--) {
    if (!kept[node]) continue;
    const at = choices.best(node);
    for (let pin = 0; pin < cuts[at + PIN_COUNT]; pin++) kept[cuts[at + FIRST_PIN + pin]] = 1;
  }
  const network = emptyNetwork(aig, (gate) => kept[gate] === 1);
  const { cells, literals, nodes } = network;
  for (let variable = first; variable < network.size; variable++) {
    const at = choices.best(nodes[variable]);
    const cell = variable << CELL_SHIFT;
    cells[cell + TABLE] = cuts[at + TABLE];
    cells[cell + PIN_COUNT] = cuts[at + PIN_COUNT];
    for (let pin = 0; pin < cuts[at + PIN_COUNT]; pin++) {
      cells[cell + FIRST_PIN + pin] = literals[cuts[at + FIRST_PIN + pin]] >> 1;
    }
  }
  return network;
}

const networks = new WeakMap<System, Network>();

/** The cells of a system, made once for all the engines that work on it. */
export function networkOf(system: System): Network {
  let network = networks.get(system);
  if (network === undefined) {
    network = mapToCells(system.aig, [...system.bads, ...system.constraints, ...system.aig.next]);
    networks.set(system, network);
  }
  return network;
}
