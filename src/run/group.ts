import { coneOfInfluence, type System } from '../model/aig/cone.ts';
import { type Problem, systemOf } from '../model/problem/obligation.ts';
import { type Chain, endOf, type Reduction } from '../transforms/reduction/reduction.ts';
import { simplify } from '../transforms/reduction/simplify.ts';

/** Obligations that are solved together, and what a worker's attempts at them share. */
export class Group {
  readonly indices: readonly number[];
  readonly #problem: Problem;
  readonly #isHashed: boolean;
  #simplified?: Chain;
  #further: readonly Reduction[] = [];
  /** For each obligation, the latches that its bad state reads in the same cycle. */
  readonly #supports = new Map<number, Int32Array>();

  constructor(problem: Problem, indices: readonly number[], isHashed = false) {
    this.#isHashed = isHashed;
    this.#problem = problem;
    this.indices = indices;
  }

  /** The reductions that merge no signals for being equal in the states that can be reached. */
  get firstChain(): Chain {
    return (this.#simplified ??= simplify(systemOf(this.#problem, this.indices), this.#isHashed));
  }

  /** The way to the smallest system known for a group of safety obligations. */
  get chain(): Chain {
    const { source, steps } = this.firstChain;
    return { source, steps: [...steps, ...this.#further] };
  }

  get system(): System {
    return this.#further.at(-1)?.system ?? endOf(this.chain);
  }

  get further(): readonly Reduction[] {
    return this.#further;
  }

  extend(further: readonly Reduction[]): void {
    if (further.length > this.#further.length) this.#further = further;
  }

  /** Those of `candidates` that speak only of the cone of obligation `index`, and so cost nothing to assume. */
  relevantTo(index: number, candidates: readonly number[]): number[] {
    if (candidates.length === 0) return [];
    const { aig, constraints, bads } = systemOf(this.#problem, [index]);
    const cone = new Set(coneOfInfluence(aig, [...constraints, ...bads]).filter((node) => this.#isLatch(node)));
    return candidates.filter((other) => this.#supportOf(other).every((latch) => cone.has(latch)));
  }

  #isLatch(node: number): boolean {
    const { inputCount, next } = this.#problem.aig;
    return node > inputCount && node <= inputCount + next.length;
  }

  #supportOf(index: number): Int32Array {
    let support = this.#supports.get(index);
    if (support === undefined) {
      const { aig, bads } = systemOf(this.#problem, [index]);
      const cone = coneOfInfluence({ ...aig, next: new Int32Array(aig.next.length) }, bads);
      this.#supports.set(index, (support = cone.filter((node) => this.#isLatch(node))));
    }
    return support;
  }
}
