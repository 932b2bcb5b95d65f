import type { CircuitSolver, LemmaHandle } from '../../solvers/circuit/circuit-solver.ts';

/** A conjunction of literals of state variables, in any order. */
export type Cube = readonly number[];

/** No state of `cube` can be reached in `frame` steps or fewer. */
export interface Lemma {
  readonly cube: Cube;
  /** One bit for each literal, hashed, to rule out most subsumptions at once. */
  readonly signature: number;
  /** REMOVED once another lemma has replaced it. */
  frame: number;
  readonly handle: LemmaHandle;
}

export const REMOVED = -1;

function signatureOf(cube: Cube): number {
  let signature = 0;
  for (const lit of cube) signature |= 1 << ((Math.imul(lit, 0x9e3779b1) >>> 16) % 30);
  return signature;
}

/** The lemmas of IC3, each in the last frame where it holds, with none subsumed by another. */
export class Frames {
  /** Frame 0 is the initial states and has no lemmas. */
  readonly lemmas: Lemma[][] = [[]];
  /** The lowest frame that has gained a lemma since this was last raised. */
  lowestChanged = 1;
  readonly #solver: CircuitSolver;
  readonly #stamps: Int32Array;
  #stamp = 0;

  constructor(solver: CircuitSolver, variables: number) {
    this.#solver = solver;
    this.#stamps = new Int32Array(2 * variables);
  }

  get top(): number {
    return this.lemmas.length - 1;
  }

  /** The highest frame, from `frame` up, with a lemma that excludes `cube`, or -1. */
  blockingFrame(cube: Cube, frame: number): number {
    const signature = this.#select(cube);
    for (let index = this.top; index >= frame; index--) {
      if (this.#findSubset(index, signature) !== undefined) return index;
    }
    return -1;
  }

  /** A lemma of exactly `frame` that excludes `cube`. */
  subsumingLemma(cube: Cube, frame: number): Lemma | undefined {
    return this.#findSubset(frame, this.#select(cube));
  }

  add(cube: Cube, frame: number): void {
    const signature = this.#select(cube);
    let newFrom = 1;
    for (let index = frame; index >= newFrom; index--) {
      const lemmas = this.lemmas[index];
      for (let at = lemmas.length - 1; at >= 0; at--) {
        const lemma = lemmas[at];
        if ((signature & ~lemma.signature) !== 0 || this.#selectedIn(lemma.cube) < cube.length) continue;
        // The frames below an equal lemma have been cleared already.
        if (lemma.cube.length === cube.length) newFrom = index + 1;
        lemma.frame = REMOVED;
        this.#solver.removeLemma(lemma.handle);
        lemmas[at] = lemmas[lemmas.length - 1];
        lemmas.pop();
      }
    }
    this.lemmas[frame].push({ cube, signature, frame, handle: this.#solver.exclude(cube, frame) });
    this.lowestChanged = Math.min(this.lowestChanged, newFrom);
  }

  #select(cube: Cube): number {
    this.#stamp++;
    for (const lit of cube) this.#stamps[lit] = this.#stamp;
    return signatureOf(cube);
  }

  #selectedIn(cube: Cube): number {
    let count = 0;
    for (const lit of cube) if (this.#stamps[lit] === this.#stamp) count++;
    return count;
  }

  #findSubset(frame: number, signature: number): Lemma | undefined {
    const stamps = this.#stamps;
    const stamp = this.#stamp;
    for (const lemma of this.lemmas[frame]) {
      if ((lemma.signature & ~signature) !== 0) continue;
      const { cube } = lemma;
      let at = 0;
      while (at < cube.length && stamps[cube[at]] === stamp) at++;
      if (at === cube.length) return lemma;
    }
    return undefined;
  }
}
