import { AigBuilder } from './aig-builder.ts';
import { type Aig, FALSE, firstGate, firstLatch, type Lit, litOf, nodeCount, translate, TRUE } from './aig.ts';

/** Marks an entry of a table of literals that has none. */
export const NO_LIT = -1;

/** Safety questions on one graph: can a run that meets the constraints reach each of `bads`? */
export interface System {
  readonly aig: Aig;
  readonly constraints: readonly Lit[];
  readonly bads: readonly Lit[];
}

/** A system made from part of another graph, its source. */
export interface Projection {
  readonly system: System;
  /** For each node, the source's literal that it stands for, or NO_LIT if it is new. */
  readonly origin: Int32Array;
}

/**
 * The nodes that `roots` depend on, in any number of steps, in ascending order and without the constant.
 * A node that has a substitute, which must be a lower node, depends on that alone.
 */
export function coneOfInfluence(aig: Aig, roots: Iterable<Lit>, substitutes?: Int32Array): Int32Array {
  const latches = firstLatch(aig);
  const gates = firstGate(aig);
  const reached = new Uint8Array(nodeCount(aig)).fill(1, 0, 1);
  const cone = new Int32Array(reached.length);
  let size = 0;
  const reach = (lit: number): void => {
    if (reached[lit >> 1]) return;
    reached[lit >> 1] = 1;
    cone[size++] = lit >> 1;
  };
  for (const root of roots) reach(root);
  for (let i = 0; i < size; i++) {
    const node = cone[i];
    if (substitutes !== undefined && substitutes[node] !== NO_LIT) {
      reach(substitutes[node]);
    } else if (node >= gates) {
      reach(aig.gates[2 * (node - gates)]);
      reach(aig.gates[2 * (node - gates) + 1]);
    } else if (node >= latches) {
      reach(aig.next[node - latches]);
    }
  }
  for (let node = 1, i = 0; i < size; node++) if (reached[node]) cone[i++] = node;
  return cone.subarray(0, size);
}

/** A cone of influence, copied into a builder so that more logic can be added to it. */
export class ConeCopy {
  readonly builder = new AigBuilder();
  /** The copies of the cone's latches. */
  readonly latches: Lit[] = [];
  readonly #cone: Int32Array;
  readonly #table: Int32Array;

  constructor(aig: Aig, roots: Iterable<Lit>, substitutes?: Int32Array) {
    const { builder } = this;
    const latches = firstLatch(aig);
    const gates = firstGate(aig);
    const table = (this.#table = new Int32Array(nodeCount(aig)));
    const next: Lit[] = [];
    this.#cone = coneOfInfluence(aig, roots, substitutes);
    for (const node of this.#cone) {
      if (substitutes !== undefined && substitutes[node] !== NO_LIT) {
        table[node] = translate(table, substitutes[node] as Lit);
      } else if (node >= gates) {
        const at = 2 * (node - gates);
        table[node] = builder.and(translate(table, aig.gates[at] as Lit), translate(table, aig.gates[at + 1] as Lit));
      } else if (node >= latches) {
        const reset = aig.reset[node - latches] as Lit;
        table[node] = builder.latch(reset === FALSE || reset === TRUE ? reset : undefined);
        this.latches.push(table[node] as Lit);
        next.push(aig.next[node - latches] as Lit);
      } else {
        table[node] = builder.input();
      }
    }
    this.latches.forEach((latch, i) => builder.setNext(latch, this.copyOf(next[i])));
  }

  readonly copyOf = (lit: Lit): Lit => translate(this.#table, lit);

  /** The finished system. `constraints` and `bads` are literals of the builder. */
  finish(constraints: readonly Lit[], bads: readonly Lit[]): Projection {
    const { aig, map } = this.builder.finish();
    const origin = new Int32Array(nodeCount(aig)).fill(NO_LIT, 1);
    for (const node of this.#cone) {
      const copy = map(this.#table[node] as Lit);
      if (origin[copy >> 1] === NO_LIT) origin[copy >> 1] = litOf(node) ^ (copy & 1);
    }
    const kept = new Set(constraints.map(map));
    kept.delete(TRUE);
    return { system: { aig, constraints: [...kept], bads: bads.map(map) }, origin };
  }
}
