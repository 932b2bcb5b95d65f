import type { Pausing } from '../engine.ts';
import type { Cube, Frames } from './frames.ts';
import type { Queries } from './queries.ts';

/** A query that only serves to improve a lemma is given up after this many conflicts. */
const SIDE_CONFLICTS = 2000;

/** How hard to fight the states that keep a literal from being dropped: counterexamples to generalisation. */
export interface Effort {
  /** How many to block for one literal. */
  readonly counterexamples: number;
  /** How many states to block for one counterexample, counting its predecessors. */
  readonly states: number;
}

export const NO_EFFORT: Effort = { counterexamples: 0, states: 0 };

/**
 * More effort where the search is stuck, measured by how often an obligation's successors have been tried (Su, Yang and
 * Ci, "Extended CTG generalization and dynamic adjustment of generalization strategies in IC3").
 */
export function effortFor(tries: number): Effort {
  if (tries < 10) return NO_EFFORT;
  if (tries < 40) return { counterexamples: 2 + Math.floor((tries - 10) / 10), states: 1 };
  return { counterexamples: 5, states: Math.round(5 + 2 * (tries - 40) ** 0.3) };
}

/** Turns blocked cubes into short lemmas. */
export class Generalizer {
  readonly #queries: Queries;
  readonly #frames: Frames;
  readonly #pause: () => boolean;
  #statesLeft = 0;

  constructor(queries: Queries, frames: Frames, pause: () => boolean) {
    this.#queries = queries;
    this.#frames = frames;
    this.#pause = pause;
  }

  /** Learns a lemma from a cube that has no predecessor in the frame before `frame`. Returns the frame it went to. */
  *learn(cube: Cube, frame: number, effort: Effort): Pausing<number> {
    const queries = this.#queries;
    let lemma = yield* this.#minimize(cube, frame, effort);
    queries.bump(lemma);
    queries.focus(lemma);
    for (; frame < this.#frames.top; frame++) {
      if (queries.hasPredecessor(frame, lemma, true, SIDE_CONFLICTS) !== 'unsat') break;
      lemma = queries.core(lemma);
    }
    this.#frames.add(lemma, frame);
    return frame;
  }

  /** Drops literals one at a time, the least active first, and last those of a lemma that the frame before has. */
  *#minimize(start: Cube, frame: number, effort: Effort): Pausing<Cube> {
    const queries = this.#queries;
    const parent = this.#frames.subsumingLemma(start, frame - 1)?.cube ?? [];
    let cube: Cube = queries.byActivity(start);
    if (parent.length > 0)
      cube = [...cube.filter((lit) => parent.includes(lit)), ...cube.filter((lit) => !parent.includes(lit))];
    queries.focus(cube);
    // The last `kept` literals could not be dropped.
    for (let kept = 0; kept < cube.length && cube.length > 1;) {
      if (this.#pause()) yield;
      const index = cube.length - 1 - kept;
      const candidate = cube.toSpliced(index, 1);
      const smaller =
        effort.counterexamples === 0 || frame === 1
          ? this.#down(candidate, kept, frame)
          : yield* this.#downBlocking(candidate, kept, frame, effort);
      if (smaller === undefined) {
        kept++;
        if (effort.counterexamples > 0) queries.focus(cube);
      } else {
        const untried = cube.slice(0, index);
        kept = smaller.filter((lit) => !untried.includes(lit)).length;
        queries.focus((cube = smaller));
      }
    }
    return cube;
  }

  /** After 'sat': the literals that the predecessor shares with `cube`, unless that loses one of the last `kept`. */
  #join(cube: Cube, kept: number): Cube | undefined {
    const { allows } = this.#queries;
    for (let at = cube.length - kept; at < cube.length; at++) if (!allows(cube[at])) return undefined;
    return cube.filter(allows);
  }

  /** Bradley's `down`: a subset of `start` that is inductive relative to the frame before. */
  #down(start: Cube, kept: number, frame: number): Cube | undefined {
    const queries = this.#queries;
    for (let cube: Cube | undefined = start; cube !== undefined; cube = this.#join(cube, kept)) {
      if (queries.hasInitialState(cube)) break;
      const answer = queries.hasPredecessor(frame - 1, cube, true, SIDE_CONFLICTS);
      if (answer !== 'sat') return answer === 'unsat' ? queries.core(cube) : undefined;
    }
    return undefined;
  }

  /** `down`, but a predecessor that can be blocked is blocked rather than joined (Hassan, Bradley and Somenzi). */
  *#downBlocking(start: Cube, kept: number, frame: number, effort: Effort): Pausing<Cube | undefined> {
    const queries = this.#queries;
    let cube: Cube | undefined = start;
    for (let blocked = 0; cube !== undefined && !queries.hasInitialState(cube);) {
      queries.focus(cube);
      const answer = queries.hasPredecessor(frame - 1, cube, true, SIDE_CONFLICTS);
      if (answer !== 'sat') return answer === 'unsat' ? queries.core(cube) : undefined;
      const joined = this.#join(cube, kept);
      this.#statesLeft = effort.states;
      if (blocked < effort.counterexamples && (yield* this.#block(queries.predecessor().cube, frame - 1))) {
        blocked++;
      } else {
        blocked = 0;
        cube = joined;
      }
    }
    return undefined;
  }

  /** Tries to block `start` in `frame`, and first its predecessors, as long as `statesLeft` lasts. */
  *#block(start: Cube, frame: number): Pausing<boolean> {
    const queries = this.#queries;
    const path = [start];
    while (path.length > 0) {
      const cube = queries.byActivity(path[path.length - 1]);
      const level = frame - path.length + 1;
      if (level === 0 || queries.hasInitialState(cube)) return false;
      queries.focus(cube);
      const answer = queries.hasPredecessor(level - 1, cube, true, SIDE_CONFLICTS);
      if (answer === 'unsat') {
        yield* this.learn(queries.core(cube), level, NO_EFFORT);
        path.pop();
      } else if (answer === 'sat' && --this.#statesLeft > 0) {
        path.push(queries.predecessor().cube);
      } else {
        return false;
      }
    }
    return true;
  }
}
