/** Which results are about which operations and edges. */
import type { GraphPicture, OperationPicture } from '../../../../model/result/picture.ts';
import { type Entry, urgencyOf } from '../../contents.ts';

/** Gives the results with some names, the most urgent first. */
export type Finder = (names: readonly string[]) => Entry[];

export const isGap = ({ status }: Entry): boolean => status === 'failed' || status === 'unknown';

export function finderOf(entries: readonly Entry[]): Finder {
  const byName = new Map<string, Entry[]>();
  for (const entry of entries) byName.set(entry.name, [...(byName.get(entry.name) ?? []), entry]);
  return (names) => names.flatMap((name) => byName.get(name) ?? []).sort((a, b) => urgencyOf(a) - urgencyOf(b));
}

/** The tests of an edge are about the operation that it leads to, so their gaps are that operation's. */
export function resultsOf({ operations, edges }: GraphPicture, operation: OperationPicture, find: Finder): Entry[] {
  const entering = edges.filter(({ to }) => operations[to] === operation).map(({ result }) => result);
  return [...find(operation.results), ...find(entering).filter(isGap)].sort((a, b) => urgencyOf(a) - urgencyOf(b));
}

/** For a result about an edge, the operation that follows comes first, since its `t` is the result's. */
export const operationsAbout = (graphs: readonly GraphPicture[], name: string): OperationPicture[] =>
  graphs.flatMap(({ operations, edges }) => {
    const ends = edges.filter(({ result }) => result === name).flatMap(({ from, to }) => [to, from]);
    return [
      ...new Set([
        ...ends.map((end) => operations[end]),
        ...operations.filter(({ results }) => results.includes(name)),
      ]),
    ];
  });
