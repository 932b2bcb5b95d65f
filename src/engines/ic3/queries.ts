import { UNASSIGNED } from '../../model/aig/lut-network.ts';
import type { Answer } from '../../solvers/cdcl/solver.ts';
import { CircuitSolver } from '../../solvers/circuit/circuit-solver.ts';
import { Random } from '../../solvers/simulator/random.ts';
import type { Cube } from './frames.ts';
import { Lifter, type Predecessor } from './lifting.ts';
import type { Transition } from './transition.ts';

const ACTIVITY_DECAY = 0.99;

/** The questions that IC3 asks of its frames. */
export class Queries {
  readonly solver: CircuitSolver;
  readonly #transition: Transition;
  readonly #lifter: Lifter;
  /** How often each state variable has been in a lemma lately. */
  readonly #activity: Float64Array;
  #increment = 1;
  #goal: readonly number[] = [];

  constructor(transition: Transition, seed: number) {
    const { network, constraints, firstLatch } = transition;
    const random = new Random(seed);
    this.solver = new CircuitSolver(network, constraints, transition.initial);
    this.#transition = transition;
    this.#activity = new Float64Array(network.size).map(() => (seed === 0 ? 0 : random.below(1024) * 1e-6));
    this.#lifter = new Lifter(transition, this.solver, this.#activity);
    for (let latch = firstLatch; latch < network.firstCell; latch++) {
      const value = transition.initial[latch];
      if (value !== UNASSIGNED) this.solver.exclude([2 * latch + value], 0);
    }
  }

  readonly excludesInitial = (lit: number): boolean => this.#transition.initial[lit >> 1] === (lit & 1);

  hasInitialState(cube: Cube): boolean {
    return !cube.some(this.excludesInitial);
  }

  /** The literals of `cube`, most active first. */
  byActivity(cube: Cube): number[] {
    const activity = this.#activity;
    return cube.toSorted((a, b) => activity[b >> 1] - activity[a >> 1] || b - a);
  }

  bump(cube: Cube): void {
    const activity = this.#activity;
    for (const lit of cube) activity[lit >> 1] += this.#increment;
    if ((this.#increment /= ACTIVITY_DECAY) < 1e100) return;
    activity.set(activity.map((value) => value * 1e-100));
    this.#increment *= 1e-100;
  }

  /** Whether a state of `frame` can make `bad` true. */
  reaches(frame: number, bad: number, conflicts: number): Answer {
    this.solver.clearDomain();
    this.solver.addToDomain(bad);
    return this.solver.solve(frame, (this.#goal = [bad]), undefined, conflicts);
  }

  /** Prepares for `hasPredecessor` on `cube` and on its subsets. */
  focus(cube: Cube): void {
    const { solver } = this;
    solver.clearDomain();
    for (const lit of cube) {
      solver.addToDomain(lit);
      solver.addToDomain(this.#next(lit));
    }
  }

  /** Whether a state of `frame` leads into `cube`. With `fromOutside`, states of the cube itself do not count. */
  hasPredecessor(frame: number, cube: Cube, fromOutside: boolean, conflicts: number): Answer {
    this.#goal = cube.map((lit) => this.#next(lit));
    return this.solver.solve(frame, this.#goal, fromOutside ? cube : undefined, conflicts);
  }

  /** After 'sat': states like the one found. */
  predecessor(): Predecessor {
    return this.#lifter.lift(this.#goal);
  }

  /** After 'unsat': the part of `cube` that was needed, and enough of it to exclude the initial states. */
  core(cube: Cube): Cube {
    const isNeeded = (lit: number): boolean => this.solver.failed(this.#next(lit));
    const core = cube.filter(isNeeded);
    if (!this.hasInitialState(core)) return core;
    const extra = cube.find(this.excludesInitial);
    return cube.filter((lit) => lit === extra || isNeeded(lit));
  }

  #next(lit: number): number {
    return this.#transition.next[lit >> 1] ^ (lit & 1);
  }
}
