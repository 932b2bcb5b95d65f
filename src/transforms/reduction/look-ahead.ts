import { AigBuilder } from '../../model/aig/aig-builder.ts';
import {
  firstGate,
  firstLatch,
  type Lit,
  litOf,
  nodeCount,
  nodeOf,
  not,
  translate,
  TRUE,
} from '../../model/aig/aig.ts';
import { NO_LIT, type System } from '../../model/aig/cone.ts';
import { clustersOf } from './clusters.ts';
import type { Reduction } from './reduction.ts';

/**
 * The system with gates added for what its nodes will be up to `cycles` from now, wherever that depends on no later
 * input (van Eijk). Retiming shifts a signal in time, and these give signal correspondence the other half of each pair.
 * It stops early rather than pass `mostNodes`. It also adds a gate for each state of each small cluster of latches,
 * which is constant if the state is never taken.
 */
export function lookAhead({ aig, constraints, bads }: System, cycles: number, mostNodes: number): Reduction {
  const [latches, gates, size] = [firstLatch(aig), firstGate(aig), nodeCount(aig)];
  const builder = new AigBuilder();
  const copy = (leaf: (node: number) => number): Int32Array => {
    const table = new Int32Array(size);
    for (let node = 1; node < gates; node++) table[node] = leaf(node);
    for (let node = gates, at = 0; node < size; node++, at += 2) {
      const [a, b] = [aig.gates[at] as Lit, aig.gates[at + 1] as Lit];
      const isKnown = table[nodeOf(a)] !== NO_LIT && table[nodeOf(b)] !== NO_LIT;
      table[node] = isKnown ? builder.and(translate(table, a), translate(table, b)) : NO_LIT;
    }
    return table;
  };
  const now = copy((node) => {
    const reset = aig.reset[node - latches] as Lit;
    return node < latches ? builder.input() : builder.latch(reset <= TRUE ? reset : undefined);
  });
  aig.next.forEach((next, latch) => builder.setNext(now[latches + latch] as Lit, translate(now, next as Lit)));
  for (const cluster of clustersOf(aig)) {
    let states = [TRUE];
    for (const latch of builder.size < mostNodes ? cluster.map((lit) => translate(now, lit)) : [])
      states = states.flatMap((state) => [builder.and(state, latch), builder.and(state, not(latch))]);
  }
  for (let cycle = 0, table = now; cycle < cycles && builder.size < mostNodes; cycle++) {
    const before = table;
    table = copy((node) => {
      const next = aig.next[node - latches] as Lit;
      return node < latches || before[nodeOf(next)] === NO_LIT ? NO_LIT : translate(before, next);
    });
  }

  const { aig: extended, map } = builder.finish();
  const move = (lit: Lit): Lit => map(translate(now, lit));
  const origin = new Int32Array(nodeCount(extended)).fill(NO_LIT, 1);
  for (let node = 1; node < size; node++) {
    const lit = move(litOf(node));
    if (origin[nodeOf(lit)] === NO_LIT) origin[nodeOf(lit)] = litOf(node) ^ (lit & 1);
  }
  const system = { aig: extended, constraints: constraints.map(move), bads: bads.map(move) };
  return { system, origin, equalities: new Int32Array() };
}
