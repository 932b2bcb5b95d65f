import type { AigBuilder } from '../../model/aig/aig-builder.ts';
import {
  type Aig,
  FALSE,
  firstGate,
  firstLatch,
  type Lit,
  nodeCount,
  translate,
  type Word,
} from '../../model/aig/aig.ts';
import { coneOfInfluence, NO_LIT } from '../../model/aig/cone.ts';
import type { Drive } from './bus.ts';

export interface Cycle {
  /** The latches of the next cycle, and the literals that were asked for. */
  readonly latches: Word;
  readonly values: Word;
  /** The inputs that were driven or needed. */
  readonly inputs: readonly (readonly [node: number, lit: Lit])[];
}

/** Copies one cycle of a graph at a time into another. A free input is made only if something depends on it. */
export class Frame {
  /** The nodes of the latches that `watched` depend on. */
  readonly latchNodes: readonly number[];
  readonly #aig: Aig;
  readonly #builder: AigBuilder;
  readonly #roots: readonly Lit[];
  readonly #gates: Int32Array;
  readonly #table: Int32Array;
  readonly #isNeeded: Uint8Array;

  constructor(aig: Aig, watched: readonly Lit[], builder: AigBuilder) {
    this.#aig = aig;
    this.#builder = builder;
    const cone = coneOfInfluence(aig, watched);
    this.#gates = cone.filter((node) => node >= firstGate(aig));
    this.latchNodes = [...cone.filter((node) => node >= firstLatch(aig) && node < firstGate(aig))];
    this.#roots = [...this.latchNodes.map((node) => aig.next[node - firstLatch(aig)] as Lit), ...watched];
    this.#table = new Int32Array(nodeCount(aig));
    this.#isNeeded = new Uint8Array(nodeCount(aig));
  }

  get size(): number {
    return 1 + this.#gates.length + this.#roots.length;
  }

  copy(latches: Word, drive: Drive): Cycle {
    const [aig, builder, table, isNeeded] = [this.#aig, this.#builder, this.#table, this.#isNeeded];
    const { gates } = aig;
    const first = firstGate(aig);
    const inputs = [...drive].filter(([, lit]) => lit !== FALSE);
    table.fill(NO_LIT, 1, firstLatch(aig));
    for (const [node, lit] of drive) table[node] = lit;
    this.latchNodes.forEach((node, latch) => (table[node] = latches[latch]));

    // First whatever does not wait for a free input. With its lowest bit flipped, NO_LIT is still negative.
    for (const node of this.#gates) {
      const left = translate(table, gates[2 * (node - first)] as Lit);
      const right = translate(table, gates[2 * (node - first) + 1] as Lit);
      table[node] =
        left === FALSE || right === FALSE ? FALSE : left < 0 || right < 0 ? NO_LIT : builder.and(left, right);
    }
    const open: number[] = [];
    const need = (lit: number): void => {
      if (table[lit >> 1] !== NO_LIT || isNeeded[lit >> 1]) return;
      isNeeded[lit >> 1] = 1;
      open.push(lit >> 1);
    };
    this.#roots.forEach(need);
    for (const node of open)
      if (node >= first) gates.subarray(2 * (node - first), 2 * (node - first) + 2).forEach(need);
    for (const node of Int32Array.from(open).sort()) {
      isNeeded[node] = 0;
      if (node < first) inputs.push([node, (table[node] = builder.input())]);
      else
        table[node] = builder.and(
          translate(table, gates[2 * (node - first)] as Lit),
          translate(table, gates[2 * (node - first) + 1] as Lit),
        );
    }
    const copies = this.#roots.map((lit) => translate(table, lit));
    return { latches: copies.slice(0, latches.length), values: copies.slice(latches.length), inputs };
  }
}
