/** The order in which inputs can be chosen within one cycle. */
import { type Arc, confirmCycle, confirmRanking } from '../../evidence/graph.ts';
import type { Signal } from '../../frontends/itl/term.ts';
import type { Evidence } from '../../model/problem/evidence.ts';
import { quoted } from './gaps.ts';
import { labelOf, type Part } from './parts.ts';

/** Inputs that are chosen together, and the parts that say how. */
export interface Group {
  readonly inputs: readonly Signal[];
  readonly parts: readonly Part[];
}

export interface Ordering {
  /** Each reads only earlier ones, and signals of the design that depend only on earlier ones. */
  readonly groups: readonly Group[];
  /** An input and all those that must be chosen no later than it. */
  ancestorsOf(input: Signal): ReadonlySet<Signal>;
  /** If a choice depends on itself through the design, the part that closes the loop, and the way round it. */
  readonly loop?: { readonly part: Part; readonly steps: readonly string[] };
  /** For the loop, or that there is none. */
  readonly evidence: Evidence;
}

/** It is strict if it leads through the design. */
interface Edge extends Arc<Signal> {
  readonly part: Part;
  /** The signal of the design that leads from `source` to the part. */
  readonly via?: Signal;
}

/** `supportOf` gives the inputs that a signal of the design depends on within a cycle. */
export function orderingOf(
  inputs: readonly Signal[],
  parts: readonly Part[],
  supportOf: (signal: Signal) => readonly Signal[],
): Ordering {
  const edges = new Map<Signal, Edge[]>(inputs.map((input) => [input, []]));
  for (const part of parts) {
    const sources = part.reads.flatMap((read): Omit<Edge, 'target' | 'isStrict'>[] =>
      inputs.includes(read) ? [{ source: read, part }] : supportOf(read).map((source) => ({ source, part, via: read })),
    );
    for (const target of part.targets)
      edges.get(target)?.push(...sources.map((each) => ({ ...each, target, isStrict: each.via !== undefined })));
  }
  /** For each ancestor, the edge that leaves it on a way to `input`. */
  const search = (input: Signal): Map<Signal, Edge | undefined> => {
    const found = new Map<Signal, Edge | undefined>([[input, undefined]]);
    for (const target of found.keys()) {
      for (const edge of edges.get(target) ?? []) if (!found.has(edge.source)) found.set(edge.source, edge);
    }
    return found;
  };
  const ways = new Map(inputs.map((input) => [input, search(input)]));
  const ancestorsOf = (input: Signal): Set<Signal> => new Set(ways.get(input)?.keys());
  const precedes = (a: Signal, b: Signal): boolean => ways.get(b)?.has(a) ?? false;

  const groups: Group[] = [];
  for (const input of inputs.toSorted((a, b) => ancestorsOf(a).size - ancestorsOf(b).size)) {
    if (groups.some((group) => group.inputs.includes(input))) continue;
    const members = inputs.filter((other) => precedes(other, input) && precedes(input, other));
    groups.push({ inputs: members, parts: parts.filter(({ targets }) => members.includes(targets[0])) });
  }

  const arcs = [...edges.values()].flat();
  for (const [target, into] of edges) {
    const closing = into.find(({ source, via }) => via && precedes(target, source));
    if (!closing) continue;
    const path: Edge[] = [];
    for (let edge = ways.get(closing.source)?.get(target); edge; edge = ways.get(closing.source)?.get(edge.target))
      path.push(edge);
    const steps = [...path, closing].flatMap(({ source, via, part }) => [
      quoted(source.name),
      ...(via ? [quoted(via.name)] : []),
      labelOf(part),
    ]);
    const loop = { part: closing.part, steps: [...steps, quoted(target.name)] };
    return { groups, ancestorsOf, loop, evidence: confirmCycle(arcs, [...path, closing]) };
  }
  const ranks = new Map(groups.flatMap((group, rank) => group.inputs.map((input) => [input, rank] as const)));
  return { groups, ancestorsOf, evidence: confirmRanking(arcs, ranks) };
}
