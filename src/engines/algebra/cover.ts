import { nodeCount } from '../../model/aig.ts';
import type { Pausing } from '../engine.ts';
import type { Adders, Definition } from './adders.ts';
import { carryFormOf } from './cuts.ts';
import { provedAmong } from './guesses.ts';

/** Each round replaces the guesses that failed in the one before. After this many, new ones are not even tried. */
const MAX_ROUNDS = 6;

/** A true definition for each node that `roots` need, leaves first.  */
export function* coverOf(
  roots: readonly number[],
  adders: Adders,
  proved: Set<Definition>,
  pause: () => boolean,
): Pausing<Map<number, Definition>> {
  for (let round = 0; ; round++) {
    const cover = guessedCover(roots, adders, (definition) => round < MAX_ROUNDS || proved.has(definition));
    const isBorder = (node: number): boolean => {
      const definition = cover.get(node);
      return node < nodeCount(adders.aig) && definition !== undefined && !definition.isGuess;
    };
    const guesses = [...cover].filter(([, definition]) => definition.isGuess && !proved.has(definition));
    const shown = yield* provedAmong(guesses, adders, isBorder, pause);
    for (const [node, definition] of guesses) {
      if (shown.has(node)) proved.add(definition);
      else adders.reject(node);
    }
    if (shown.size === guesses.length) return withFullAdders(cover, adders);
  }
}

/** A sum is read from the same three leaves as the carry that is in use, so that their products cancel at once. */
function withFullAdders(cover: Map<number, Definition>, adders: Adders): Map<number, Definition> {
  for (const cell of [...cover.values()]) {
    const adder = cell.leaves.length === 3 && carryFormOf(cell) ? adders.adderOf(cell.leaves) : undefined;
    for (const sum of adder?.sums.filter((node) => cover.has(node)) ?? []) {
      const whole = adders.sumsAt(sum).find(({ leaves }) => adders.adderOf(leaves) === adder);
      if (whole) cover.set(sum, whole);
    }
  }
  return cover;
}

/** Guesses that are not `isWanted`, or that would define a node by itself, are rejected on the way. */
function guessedCover(
  roots: readonly number[],
  adders: Adders,
  isWanted: (guess: Definition) => boolean,
): Map<number, Definition> {
  const cover = new Map<number, Definition>();
  const onPath = new Set<number>();
  for (const root of roots) {
    for (const path = [root]; path.length > 0;) {
      const node = path[path.length - 1];
      const definition = cover.has(node) ? undefined : adders.definitionOf(node);
      if (definition?.isGuess && !isWanted(definition)) {
        adders.reject(node);
        continue;
      }
      const missing = definition?.leaves.find((leaf) => !cover.has(leaf) && adders.definitionOf(leaf));
      onPath.add(node);
      if (missing === undefined) {
        if (definition) cover.set(node, definition);
        onPath.delete(path.pop() ?? node);
      } else if (onPath.has(missing)) {
        const guess = path.findLastIndex((each) => adders.definitionOf(each)?.isGuess);
        adders.reject(path[guess]);
        for (const each of path.splice(guess + 1)) onPath.delete(each);
      } else {
        path.push(missing);
      }
    }
  }
  return cover;
}
