import { specOf } from '../../../src/frontends/itl/index.ts';
import { SourceFile } from '../../../src/frontends/systemverilog/source/token.ts';

export const specFrom = (text, options) => specOf([new SourceFile('m.itl', text)], options);

/** A small seeded generator, for tests that build their cases by hand. */
export function randomSource(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  const next = () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state >>> 0;
  };
  const below = (count) => next() % count;
  return { below, pick: (items) => items[below(items.length)], chance: (share) => below(1000) < 1000 * share };
}

export const SCALE = Number(process.env.TEST_SCALE ?? 1);
