import { type Aig, firstGate, firstLatch, type Lit, litOf, nodeCount } from '../../model/aig/aig.ts';

const WIDEST_SUPPORT = 24;
const WIDEST_CLUSTER = 8;

/** The latches that each latch's next state reads, by node, unless they are many. */
function supportsOf(aig: Aig): Map<number, readonly number[]> {
  const [latches, gates] = [firstLatch(aig), firstGate(aig)];
  const supports: (readonly number[] | undefined)[] = [];
  for (let node = 0; node < gates; node++) supports.push(node < latches ? [] : [node]);
  for (let at = 0; supports.length < nodeCount(aig); at += 2) {
    const [a, b] = [supports[aig.gates[at] >> 1], supports[aig.gates[at + 1] >> 1]];
    const union = a && b && [...a, ...b.filter((node) => !a.includes(node))];
    supports.push(union && union.length <= WIDEST_SUPPORT ? union : undefined);
  }
  return new Map(Array.from(aig.next, (next, latch) => [latches + latch, supports[next >> 1] ?? []]));
}

/**
 * Small groups of latches that read each other, as those of a counter or a state machine do. An optimiser may have relied
 * on a state that such a group never takes, and left no gate that says so.
 */
export function clustersOf(aig: Aig): Lit[][] {
  const supports = supportsOf(aig);
  const clusters: Lit[][] = [];
  const seen = new Set<number>();
  for (const first of supports.keys()) {
    if (seen.has(first)) continue;
    const cluster = new Set([first]);
    for (const node of cluster) {
      seen.add(node);
      for (const other of supports.get(node) ?? []) if (supports.get(other)?.includes(node)) cluster.add(other);
    }
    if (cluster.size > 1 && cluster.size <= WIDEST_CLUSTER) clusters.push([...cluster].map(litOf));
  }
  return clusters;
}
