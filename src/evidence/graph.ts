/** Confirms that a directed graph has, or has not, a cycle through one of its strict edges. */
import type { Evidence } from '../model/problem/evidence.ts';

export interface Arc<Vertex> {
  readonly source: Vertex;
  readonly target: Vertex;
  readonly isStrict: boolean;
}

/** There is no such cycle if no edge leads to a lower rank, and each strict one leads to a higher. */
export function confirmRanking<Vertex>(arcs: readonly Arc<Vertex>[], ranks: ReadonlyMap<Vertex, number>): Evidence {
  for (const { source, target, isStrict } of arcs) {
    const rise = (ranks.get(target) ?? NaN) - (ranks.get(source) ?? NaN);
    if (!(isStrict ? rise > 0 : rise >= 0)) throw new Error('the order that was found does not fit the graph');
  }
  return { kind: 'graph' };
}

export function confirmCycle<Vertex>(arcs: readonly Arc<Vertex>[], cycle: readonly Arc<Vertex>[]): Evidence {
  const isClosed = cycle.every((arc, at) => arcs.includes(arc) && arc.target === cycle[(at + 1) % cycle.length].source);
  if (!isClosed || !cycle.some(({ isStrict }) => isStrict))
    throw new Error('the cycle that was found is not one of the graph');
  return { kind: 'graph' };
}
