/**
 * The control automata of Jan Langer, "High-Level-Synthese von Operationseigenschaften" (2011).
 *
 * A path is an operation together with the unfinished tails of those before it, oldest first. All successors of an operation
 * start at once, each on a path of its own, and a path dies when one of its assumptions turns out false.
 */
import type { Term } from '../../frontends/itl/term.ts';
import { contradict, type Plan, type Position } from './plan.ts';

/** The most states beyond one for each position. */
export const MAX_EXTRA_STATES = 20_000;

export type Path = readonly Position[];

export interface Edge {
  /** It is taken if the conditions of all of these hold. */
  readonly tested: readonly Position[];
  readonly to: number;
}

export interface Node {
  readonly paths: readonly Path[];
  readonly edges: Edge[];
}

export interface Automaton {
  /** If so, one node is active and takes its first edge that can be taken. Otherwise every active node takes every such edge. */
  readonly isDeterministic: boolean;
  readonly nodes: readonly Node[];
  readonly initial: readonly number[];
}

const keyOf = (path: Path): string => path.map(({ id }) => id).join();

/** Each way for a path to go on, where its youngest operation has come to its end. */
function withSuccessors(path: Path): Path[] {
  const youngest = path.at(-1);
  if (!youngest || youngest.cycle !== youngest.variant.length) return youngest ? [path] : [];
  return youngest.variant.successors.map(({ positions }) => [...path, positions[0]]);
}

const stepped = (path: Path): Path[] =>
  withSuccessors(path.flatMap(({ variant, cycle }) => variant.positions.at(cycle + 1) ?? []));

/** Numbers the nodes as they are found. Undefined if there are too many. */
function explore(
  plan: Plan,
  first: readonly (readonly Path[])[],
  edgesOf: (paths: readonly Path[]) => { tested: readonly Position[]; paths: readonly Path[] }[],
): Omit<Automaton, 'isDeterministic'> | undefined {
  const nodes: Node[] = [];
  const numbers = new Map<string, number>();
  const numberOf = (paths: readonly Path[]): number => {
    const unique = new Map(paths.map((path) => [keyOf(path), path]));
    const key = [...unique.keys()].sort().join(' ');
    if (!numbers.has(key)) numbers.set(key, nodes.push({ paths: [...unique.values()], edges: [] }) - 1);
    return numbers.get(key) as number;
  };
  const initial = [...new Set(first.map(numberOf))];
  for (const node of nodes) {
    if (nodes.length > plan.positions.length + MAX_EXTRA_STATES || node.paths.length > MAX_EXTRA_STATES / 10)
      return undefined;
    for (const { tested, paths } of edgesOf(node.paths)) node.edges.push({ tested, to: numberOf(paths) });
  }
  return { nodes, initial };
}

const firstPaths = ({ start }: Plan): Path[] => withSuccessors([start.positions[0]]);

/** A tail that is certain goes on alone. So a pipeline takes one register a stage, and not one for each mix of operations. */
function apart(path: Path): Path[] {
  const isCertain = ({ cycle, variant }: Position): boolean =>
    cycle >= variant.length && (cycle > variant.final || cycle === 0);
  const doubtful = path.findIndex((position) => !isCertain(position));
  const count = doubtful < 0 ? path.length : doubtful;
  return [...path.slice(0, count).map((position) => [position]), ...(count < path.length ? [path.slice(count)] : [])];
}

/** One node, and so one register, for each path. */
export function multipleHot(plan: Plan): Automaton | undefined {
  const edgesOf = ([path]: readonly Path[]): { tested: Path; paths: Path[] }[] => {
    const tested = path.filter(({ tests }) => tests.length > 0);
    return stepped(path)
      .flatMap(apart)
      .map((next) => ({ tested, paths: [next] }));
  };
  const found = explore(
    plan,
    firstPaths(plan)
      .flatMap(apart)
      .map((path) => [path]),
    edgesOf,
  );
  return found && { ...found, isDeterministic: false };
}

/**
 * Whether `other` is a rival of the operation at `winner`: it has the same history, and not that operation. Age counts from an
 * operation's start. Counted from its end, as published, a shorter rival looks older and survives.
 */
function isRival(path: Path, winner: Position, other: Path): boolean {
  const older = (each: Path): string => keyOf(each.filter(({ cycle }) => cycle > winner.cycle));
  return !other.includes(winner) && older(path) === older(other);
}

/**
 * The sets of paths that can be alive together. With `hasWinners`, an operation whose last assumption holds ends its rivals.
 * Only what is still in doubt is tested, and an outcome that leaves no path is left out, since a complete set has none.
 */
export function subsets(plan: Plan, hasWinners: boolean): Automaton | undefined {
  const { terms } = plan;
  const decide = (
    all: readonly Path[],
    holding: readonly Position[],
    failing: readonly Position[],
  ): { tested: Position[]; paths: Path[] }[] => {
    const denied = failing.map(({ tests }) => terms.not(terms.all(tests)));
    const known = [...holding.flatMap(({ tests }) => tests), ...denied];
    const isTrue = ({ tests }: Position): boolean => tests.every((test) => known.includes(test));
    const isFalse = (position: Position): boolean =>
      position.tests.length > 0 && (failing.includes(position) || contradict(terms, known, position.tests));
    const winners = all.flatMap((path) =>
      path.flatMap((position) =>
        hasWinners && position.cycle === position.variant.final && isTrue(position) ? { path, position } : [],
      ),
    );
    const alive = all.filter(
      (other) => !other.some(isFalse) && !winners.some(({ path, position }) => isRival(path, position, other)),
    );
    const open = alive.flat().find((position) => !isTrue(position));
    if (!open) return alive.length > 0 ? [{ tested: [], paths: alive.flatMap(stepped) }] : [];
    const [yes, no] = [decide(all, [...holding, open], failing), decide(all, holding, [...failing, open])];
    return no.length === 0 ? yes : [...yes.map((edge) => ({ ...edge, tested: [open, ...edge.tested] })), ...no];
  };
  const edgesOf = (paths: readonly Path[]): ReturnType<typeof decide> =>
    paths.every((path) => path.every(({ tests, cycle, variant }) => tests.length === 0 && cycle !== variant.final))
      ? [{ tested: [], paths: paths.flatMap(stepped) }]
      : decide(paths, [], []);
  const found = explore(plan, [firstPaths(plan)], edgesOf);
  return found && { ...found, isDeterministic: true };
}

/** What must still come true for the youngest operation of a path to be a real one, as seen from this cycle. */
export function pendingOf({ terms }: Plan, path: Path): Term {
  const later = path
    .slice(0, -1)
    .flatMap(({ variant, cycle }) =>
      variant.positions
        .slice(cycle, variant.final + 1)
        .flatMap(({ conditions }) => conditions.map((each) => terms.shifted(each, -cycle))),
    );
  return terms.all(later);
}
