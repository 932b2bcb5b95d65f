/** Finds what depends on code that could not be modelled. */
import type { InputError } from '../../../model/errors.ts';
import { faninOf, type Memory, type Term, termsOfClock, termsOfPort } from '../../../model/word/term.ts';

type Node = Term | Memory;

/** What a term or a memory reads, in this step or an earlier one. */
function sourcesOf(node: Node): readonly Node[] {
  if (!('op' in node)) return node.writes.flatMap(termsOfPort);
  if (node.op === 'read') return [...node.operands, node.memory];
  if (node.op === 'register') return [node.next ?? node, node.shown ?? node, ...termsOfClock(node.clock)];
  return node.op === 'past' || node.op === 'firstTick'
    ? [...node.operands, ...termsOfClock(node.clock)]
    : faninOf(node);
}

export function coneOf(roots: readonly Node[], onEdge?: (source: Node, reader: Node) => void): Set<Node> {
  const cone = new Set(roots);
  for (const node of cone) {
    for (const source of sourcesOf(node)) {
      cone.add(source);
      onEdge?.(source, node);
    }
  }
  return cone;
}

const isFault = (node: Node): node is Extract<Term, { op: 'fault' }> => 'op' in node && node.op === 'fault';

/** The errors of the faults that `roots` depend on. */
export const faultsUnder = (roots: readonly Node[]): InputError[] =>
  [...coneOf(roots)].filter(isFault).map(({ error }) => error);

/** The nodes under `roots` that depend on a fault. */
export function spoiledUnder(roots: readonly Node[]): Set<Node> {
  const readers = new Map<Node, Node[]>();
  const cone = coneOf(roots, (source, reader) => {
    if ('op' in source && source.op === 'constant') return;
    if (!readers.get(source)?.push(reader)) readers.set(source, [reader]);
  });
  const spoiled = new Set<Node>([...cone].filter(isFault));
  for (const node of spoiled) for (const reader of readers.get(node) ?? []) spoiled.add(reader);
  return spoiled;
}
