import type { Pausing } from '../../model/problem/finding.ts';
import type { Cube, Frames } from './frames.ts';
import type { Queries } from './queries.ts';

/** A query that only serves to improve a lemma is given up after this many conflicts. */
const SIDE_CONFLICTS = 2000;

/** Limits on blocking counterexamples to generalisation (CTGs): the states that keep a literal from being dropped. */
export interface CtgLimits {
  /** How many CTGs to block for one literal. */
  readonly ctgs: number;
  /** How many states to block for one CTG, counting its predecessors. */
  readonly states: number;
}

export const NO_CTGS: CtgLimits = { ctgs: 0, states: 0 };

/**
 * Higher limits where the search is stuck, measured by how often an obligation's successors have been tried (Su, Yang and
 * Ci, "Extended CTG generalization and dynamic adjustment of generalization strategies in IC3").
 */
export function ctgLimitsFor(tries: number): CtgLimits {
  if (tries < 10) return NO_CTGS;
  if (tries < 40) return { ctgs: 2 + Math.floor((tries - 10) / 10), states: 1 };
  return { ctgs: 5, states: Math.round(5 + 2 * (tries - 40) ** 0.3) };
}

/** Turns blocked cubes into short lemmas. */
export class Generalizer {
  readonly #queries: Queries;
  readonly #frames: Frames;
  readonly #pause: () => boolean;

  constructor(queries: Queries, frames: Frames, pause: () => boolean) {
    this.#queries = queries;
    this.#frames = frames;
    this.#pause = pause;
  }

  /** Learns a lemma from a cube that has no predecessor in the frame before `frame`. Returns the frame it went to. */
  *learn(cube: Cube, frame: number, limits: CtgLimits): Pausing<number> {
    const queries = this.#queries;
    let lemma = yield* this.#mic(cube, frame, limits);
    queries.bump(lemma);
    queries.focus(lemma);
    for (; frame < this.#frames.top; frame++) {
      if (queries.hasPredecessor(frame, lemma, true, SIDE_CONFLICTS) !== 'unsat') break;
      lemma = queries.core(lemma);
    }
    this.#frames.add(lemma, frame);
    return frame;
  }

  /**
   * Finds a minimal inductive clause (MIC). It drops literals one at a time, the least active first, and last those of a
   * lemma that the frame before has. A CTG is blocked if `limits` allow (Hassan, Bradley and Somenzi, "Better
   * generalization in IC3").
   */
  *#mic(start: Cube, frame: number, limits: CtgLimits): Pausing<Cube> {
    const queries = this.#queries;
    const parent = this.#frames.subsumingLemma(start, frame - 1)?.cube ?? [];
    let cube: Cube = queries.byActivity(start);
    if (parent.length > 0)
      cube = [...cube.filter((lit) => parent.includes(lit)), ...cube.filter((lit) => !parent.includes(lit))];
    queries.focus(cube);
    for (let untried = cube.length; untried > 0 && cube.length > 1;) {
      if (this.#pause()) yield;
      const candidate = cube.toSpliced(--untried, 1);
      let answer = queries.hasInitialState(candidate)
        ? undefined
        : queries.hasPredecessor(frame - 1, candidate, true, SIDE_CONFLICTS);
      for (let blocked = 0; answer === 'sat' && frame > 1 && blocked < limits.ctgs; blocked++) {
        const isBlocked = yield* this.#block(queries.predecessor().cube, frame - 1, limits.states);
        queries.focus(cube);
        answer = isBlocked ? queries.hasPredecessor(frame - 1, candidate, true, SIDE_CONFLICTS) : undefined;
      }
      if (answer !== 'unsat') continue;
      const core = queries.core(candidate);
      // The core keeps the order of the cube, so what is left of the untried literals comes first.
      const end = untried;
      untried = 0;
      for (let at = 0; at < end; at++) if (core[untried] === cube[at]) untried++;
      queries.focus((cube = core));
    }
    return cube;
  }

  /** Tries to block `start` in `frame`, and first its predecessors, looking at no more than `states` states. */
  *#block(start: Cube, frame: number, states: number): Pausing<boolean> {
    const queries = this.#queries;
    const path = [start];
    while (path.length > 0) {
      const cube = queries.byActivity(path[path.length - 1]);
      const level = frame - path.length + 1;
      if (level === 0 || queries.hasInitialState(cube)) return false;
      queries.focus(cube);
      const answer = queries.hasPredecessor(level - 1, cube, true, SIDE_CONFLICTS);
      if (answer === 'unsat') {
        yield* this.learn(queries.core(cube), level, NO_CTGS);
        path.pop();
      } else if (answer === 'sat' && --states > 0) {
        path.push(queries.predecessor().cube);
      } else {
        return false;
      }
    }
    return true;
  }
}
