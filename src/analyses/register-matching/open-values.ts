/** The don't-cares of a gold design, and what each is wired to. */
import { firstGate, firstLatch, nodeCount, nodeOf } from '../../model/aig/aig.ts';
import type { OpenValue } from '../../model/aig/design.ts';
import type { Comparison } from './comparison.ts';
import { type Side, X_INPUT } from './side.ts';

export interface Reach extends Omit<OpenValue, 'bits'> {
  /** The numbers of the outputs that depend on it, in any number of steps. */
  readonly ports: ReadonlySet<number>;
  /** The same for the gold registers. */
  readonly registers: readonly number[];
}

const UNNAMED = 'a value that the design leaves open';

/** For each node of the cone, the gates and latches that read it, as linked lists. */
function readersOf({ aig, cone }: Side): { first: Int32Array; next: Int32Array } {
  const [latches, gates] = [firstLatch(aig), firstGate(aig)];
  // The entry for an operand is twice the number of its reader, and one more for the second operand.
  const [first, next] = [new Int32Array(nodeCount(aig)), new Int32Array(2 * nodeCount(aig))];
  const link = (entry: number, operand: number): void => {
    next[entry] = first[operand >> 1];
    first[operand >> 1] = entry;
  };
  for (const node of cone) {
    if (node >= gates) for (const side of [0, 1]) link(2 * node + side, aig.gates[2 * (node - gates) + side]);
    else if (node >= latches) link(2 * node, aig.next[node - latches]);
  }
  return { first, next };
}

/** The inputs that stand for an `x`, by their cause. Those for which the front end gives none come last. */
function groupsOf({ design, aig, cone, sources }: Side): (Omit<OpenValue, 'bits'> & { nodes: number[] })[] {
  const open = new Set(cone.filter((node) => node < firstLatch(aig) && sources[node - 1] === X_INPUT));
  const groups = new Map<string, ReturnType<typeof groupsOf>[number]>();
  for (const { what, place, bits } of design.openValues ?? []) {
    const key = JSON.stringify([place?.file, place?.line, what]);
    const group = groups.get(key) ?? { what, place, nodes: [] };
    for (const lit of bits) if (open.delete(nodeOf(lit))) group.nodes.push(nodeOf(lit));
    groups.set(key, group);
  }
  const named = [...groups.values()].sort(
    ({ place: a }, { place: b }) => (a?.file ?? '').localeCompare(b?.file ?? '') || (a?.line ?? 0) - (b?.line ?? 0),
  );
  return [...named, { what: UNNAMED, nodes: [...open] }].filter(({ nodes }) => nodes.length > 0);
}

/** Those that some compared bit depends on. Every `x` of the gold design comes from one of them. */
export function openValuesInReach({ gold, bits }: Comparison): Reach[] {
  const groups = groupsOf(gold);
  if (groups.length === 0) return [];
  const { first, next } = readersOf(gold);
  const [latches, gates] = [firstLatch(gold.aig), firstGate(gold.aig)];
  const marks = new Int32Array(first.length).fill(-1);
  return groups.map(({ nodes, ...about }, mark) => {
    const registers: number[] = [];
    for (let node = nodes.pop(); node !== undefined; node = nodes.pop()) {
      if (marks[node] === mark) continue;
      marks[node] = mark;
      if (node >= latches && node < gates) registers.push(node - latches);
      for (let entry = first[node]; entry !== 0; entry = next[entry]) nodes.push(entry >> 1);
    }
    const reached = bits.filter(
      ({ gold: { lit, floating } }) => marks[nodeOf(lit)] === mark || marks[nodeOf(floating)] === mark,
    );
    return { ...about, ports: new Set(reached.map(({ port }) => port)), registers };
  });
}
