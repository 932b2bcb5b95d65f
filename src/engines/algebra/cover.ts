import { firstGate, nodeCount } from '../../model/aig/aig.ts';
import type { Pausing } from '../../model/problem/finding.ts';
import type { Adders, Definition } from './adders.ts';
import { carryFormOf } from './cuts.ts';
import { provedAmong } from './guesses.ts';

/** Each round replaces the guesses that failed in the one before. After this many, new ones are not even tried. */
const MAX_ROUNDS = 6;

/** Definitions for some nodes, and for all but the inputs among their leaves. */
export interface Cover {
  readonly nodes: readonly number[];
  /** With a place for every node, in the graph or invented. */
  readonly definitions: (Definition | undefined)[];
}

/** A true definition for each node that `roots` need. */
export function* coverOf(
  roots: readonly number[],
  adders: Adders,
  proved: Set<Definition>,
  pause: () => boolean,
): Pausing<Cover> {
  for (let round = 0; ; round++) {
    const cover = guessedCover(roots, adders, (definition) => round < MAX_ROUNDS || proved.has(definition));
    const isBorder = (node: number): boolean => {
      const definition = cover.definitions[node];
      return node < nodeCount(adders.aig) && definition !== undefined && !definition.isGuess;
    };
    const guesses = guessesIn(cover).filter(([, definition]) => !proved.has(definition));
    const shown = yield* provedAmong(guesses, adders, isBorder, pause);
    for (const [node, definition] of guesses) {
      if (shown.has(node)) proved.add(definition);
      else adders.reject(node);
    }
    if (shown.size === guesses.length) return cover;
  }
}

function guessesIn({ nodes, definitions }: Cover): [number, Definition][] {
  const guesses: [number, Definition][] = [];
  for (const node of nodes) if (definitions[node]?.isGuess) guesses.push([node, definitions[node]]);
  return guesses;
}

/**
 * Has each sum read from the same three leaves as the carry that is in use, so that their products cancel at once.
 * Returns the number of such carries.
 */
export function joinFullAdders({ nodes, definitions }: Cover, adders: Adders): number {
  const carries = nodes
    .map((node) => definitions[node])
    .filter((cell) => cell?.leaves.length === 3 && carryFormOf(cell));
  carries.forEach((carry) => {
    const adder = carry && adders.adderOf(carry.leaves);
    for (const sum of adder?.sums ?? []) {
      const whole = definitions[sum] && adders.sumsAt(sum).find(({ leaves }) => adders.adderOf(leaves) === adder);
      if (whole) definitions[sum] = whole;
    }
  });
  return carries.length;
}

/** Guesses that are not `isWanted`, or that would define a node by itself, are rejected on the way. */
function guessedCover(roots: readonly number[], adders: Adders, isWanted: (guess: Definition) => boolean): Cover {
  const nodes: number[] = [];
  const definitions = new Array<Definition | undefined>(adders.signatures.size).fill(undefined);
  const onPath = new Uint8Array(definitions.length);
  const first = firstGate(adders.aig);
  const isMissing = (node: number): boolean => node >= first && definitions[node] === undefined;
  const step = (path: number[]): void => {
    const node = path[path.length - 1];
    const definition = adders.definitionOf(node);
    if (!definition) throw new Error(`node ${node} has no definition left`);
    if (definition.isGuess && !isWanted(definition)) return adders.reject(node);
    const missing = definition.leaves.find(isMissing);
    onPath[node] = Number(missing !== undefined);
    if (missing === undefined) {
      definitions[node] = definition;
      nodes.push(node);
      path.pop();
    } else if (onPath[missing]) {
      const guess = path.findLastIndex((each) => adders.definitionOf(each)?.isGuess);
      adders.reject(path[guess]);
      for (const each of path.splice(guess + 1)) onPath[each] = 0;
    } else {
      path.push(missing);
    }
  };
  for (const root of roots) for (const path = isMissing(root) ? [root] : []; path.length > 0;) step(path);
  return { nodes, definitions };
}
