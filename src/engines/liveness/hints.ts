import type { FairRuns, Hints, Stabilizer, Trap } from '../../evidence/liveness.ts';
import { firstLatch, latchCount, type Lit, litOf, translate } from '../../model/aig/aig.ts';
import type { Pausing } from '../../model/problem/finding.ts';
import { reduce } from '../../transforms/reduction/reduction.ts';
import { Unrolling } from '../bmc/unrolling.ts';

const QUERY_CONFLICTS = 200;
/** No more is learnt once the size of the formula, summed over its queries, comes to this. */
const MAX_WORK = 5e7;

/** A latch or its negation: as a literal of the graph, and of the solver in two successive cycles. */
interface Signal {
  readonly lit: Lit;
  readonly now: number;
  readonly next: number;
}

/** Questions about one step from any state, under the hints found so far. */
class HintFinder {
  readonly #unrolling: Unrolling;
  readonly #signals: Signal[] = [];
  readonly #justice: readonly number[];
  readonly #pause: () => boolean;
  #work = 0;

  constructor({ aig, constraints, justice }: FairRuns, pause: () => boolean) {
    const { system, origin } = reduce({ aig, constraints, bads: justice });
    const unrolling = (this.#unrolling = new Unrolling(system, false));
    unrolling.require(system.constraints, 0);
    this.#justice = system.bads.map((lit) => unrolling.at(lit, 0));
    this.#pause = pause;
    for (let at = 0; at < 2 * latchCount(system.aig); at++) {
      const lit = (litOf(firstLatch(system.aig)) + at) as Lit;
      this.#signals.push({ lit: translate(origin, lit), now: unrolling.at(lit, 0), next: unrolling.at(lit, 1) });
    }
  }

  /** Single signals, and signals together with one that is true in all cycles but the first. */
  *findTraps(): Pausing<Trap[]> {
    const { solver } = this.#unrolling;
    const traps: Trap[] = [];
    const started = this.#signals.filter(({ next }) => next === 1).slice(0, 1);
    const open = new Set(this.#signals);
    for (let before = -1; before < traps.length;) {
      before = traps.length;
      for (const signal of yield* this.#neverFalling(open, started)) {
        const cubes = [[signal], [signal, ...started]];
        const cube = this.#isImpossible([signal.now, signal.next ^ 1]) ? cubes[0] : cubes[1];
        const needed = this.#contradicted(cube.map(({ now }) => now));
        if (needed < 0) continue;
        traps.push({ cube: cube.map(({ lit }) => lit), needed });
        solver.addClause(cube.map(({ now }) => now ^ 1));
        solver.addClause(cube.map(({ next }) => next ^ 1));
        open.delete(signal);
      }
    }
    return traps;
  }

  *findStabilizers(): Pausing<Stabilizer[]> {
    const { solver } = this.#unrolling;
    const stabilizers: Stabilizer[] = [];
    const open = new Set(this.#signals);
    const settled = new Set<number>();
    for (let before = -1; before < stabilizers.length;) {
      before = stabilizers.length;
      for (const signal of yield* this.#neverFalling(open, [])) {
        const { lit, now, next } = signal;
        solver.addClause([now, next ^ 1]);
        solver.addClause([now ^ 1, next]);
        const needed = this.#contradicted([now]);
        if (needed >= 0) {
          stabilizers.push({ rising: lit, needed });
          solver.addClause([now ^ 1]);
          open.delete(signal);
        } else if (!settled.has(lit >> 1)) {
          stabilizers.push({ rising: lit });
        }
        settled.add(lit >> 1);
      }
    }
    return stabilizers;
  }

  *#neverFalling(candidates: Iterable<Signal>, given: readonly Signal[]): Pausing<Signal[]> {
    const { solver } = this.#unrolling;
    const left = new Set(candidates);
    for (const signal of left) {
      if (this.#pause()) yield;
      const answer = this.#ask([...given.map(({ now }) => now), signal.now, signal.next ^ 1]);
      if (answer === 'unknown') left.delete(signal);
      if (answer !== 'sat') continue;
      for (const other of left) if (solver.value(other.now) && !solver.value(other.next)) left.delete(other);
    }
    return [...left];
  }

  /** The number of a justice condition that is false whenever `lits` are true, or -1. */
  #contradicted(lits: readonly number[]): number {
    return this.#justice.findIndex((lit) => this.#isImpossible([...lits, lit]));
  }

  #isImpossible(lits: readonly number[]): boolean {
    return this.#ask(lits) === 'unsat';
  }

  #ask(lits: readonly number[]): 'sat' | 'unsat' | 'unknown' {
    const { solver } = this.#unrolling;
    this.#work += solver.variableCount;
    return this.#work > MAX_WORK ? 'unknown' : solver.solve(lits, { conflicts: QUERY_CONFLICTS });
  }
}

/** What single steps show about the latches of every fair run. */
export function* findHints(runs: FairRuns, pause: () => boolean): Pausing<Hints> {
  const finder = new HintFinder(runs, pause);
  return { traps: yield* finder.findTraps(), stabilizers: yield* finder.findStabilizers() };
}
