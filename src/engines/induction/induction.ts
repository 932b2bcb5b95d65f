import { type Lit, nodeCount, not } from '../../model/aig/aig.ts';
import type { System } from '../../model/aig/cone.ts';
import type { Pausing, Search } from '../../model/problem/finding.ts';
import { bmc } from '../bmc/bmc.ts';
import { Unrolling } from '../bmc/unrolling.ts';
import { allTargets, type Board, openTargets } from '../engine.ts';
import { inductionCertificate } from './certificate.ts';
import { proofCore } from './core.ts';

/** A step that holds at one depth holds at all greater ones. So from here on, an easy one is followed by a leap. */
const STRIDE_FROM = 32;
const EASY_CONFLICTS = 10_000;

/** The inductive step, for any set of targets and any depth, on one unrolling from a free state. */
class Step {
  readonly unrolling: Unrolling;
  readonly #system: System;
  readonly #board: Board;
  /** For each target, a literal that says that it is false in the first `cycles` cycles. */
  readonly #hypotheses = new Map<number, { lit: number; cycles: number }>();

  constructor(system: System, board: Board) {
    this.unrolling = new Unrolling(system, false);
    this.#system = system;
    this.#board = board;
  }

  /**
   * The largest subset of the open targets that stays unreachable in cycle `depth` if all of it was before: those that
   * a counterexample reaches are dropped until there is none. Undefined if one was closed meanwhile.
   */
  *inductiveTargets(depth: number): Pausing<number[] | undefined> {
    const { unrolling } = this;
    const board = this.#board;
    let targets = openTargets(this.#system, board);
    while (targets.length > 0) {
      const bads = targets.map((target) => unrolling.at(this.#system.bads[target], depth));
      const assumptions = [...targets.map((target) => this.#hypothesis(target, depth)), unrolling.anyOf(bads)];
      const wanted = (): boolean => targets.every((target) => board.isOpen(target));
      const reachable = yield* unrolling.solve(assumptions, board.pause, wanted);
      if (reachable === undefined) return undefined;
      if (!reachable) break;
      targets = targets.filter((_, i) => !unrolling.solver.value(bads[i]));
      if (board.pause()) yield;
    }
    return targets;
  }

  #hypothesis(target: number, cycles: number): number {
    const { solver } = this.unrolling;
    let hypothesis = this.#hypotheses.get(target);
    if (hypothesis === undefined) {
      hypothesis = { lit: 2 * solver.newVariable(), cycles: 0 };
      solver.freeze(hypothesis.lit >> 1);
      // A lone target is never dropped, and as a fact its hypothesis simplifies the formula.
      if (this.#system.bads.length === 1) solver.addClause([hypothesis.lit]);
      this.#hypotheses.set(target, hypothesis);
    }
    for (; hypothesis.cycles < cycles; hypothesis.cycles++) {
      solver.addClause([hypothesis.lit ^ 1, this.unrolling.at(this.#system.bads[target], hypothesis.cycles) ^ 1]);
    }
    return hypothesis.lit;
  }
}

/**
 * k-induction (Sheeran, Singh and Stålmarck, "Checking safety properties using induction and a SAT-solver") on all
 * targets together, assuming those already proved. The base case is searched only when a step succeeds, and only as far
 * as no other engine has. A certificate that would have more than `largeHistory` nodes is first cut down to what the
 * proof needs, which makes it several times quicker to check.
 */
export function* induction(system: System, board: Board, largeHistory = 10_000): Search {
  const step = new Step(system, board);
  const assumed = new Set<number>();
  const facts: Lit[] = [...system.constraints];
  const deepest = Math.max(1, board.depthLimit);
  for (let depth = 0, constrained = 0; !step.unrolling.exceeds(board.room());) {
    const { conflicts } = step.unrolling.solver.statistics;
    for (; constrained <= depth; constrained++) step.unrolling.require(facts, constrained);
    for (;;) {
      for (const target of allTargets(system)) {
        if (assumed.has(target) || !board.isProved(target)) continue;
        assumed.add(target);
        facts.push(not(system.bads[target]));
        for (let cycle = 0; cycle <= depth; cycle++) step.unrolling.require(facts.slice(-1), cycle);
      }
      const targets = yield* step.inductiveTargets(depth);
      if (targets === undefined) continue;
      if (targets.length === 0) break;
      yield* bmc(system, board, { targets, depth: depth - 1 });
      const unfounded = targets.filter((target) => board.bound(target) < depth - 1);
      if (unfounded.length === 0) {
        const bads = targets.map((target) => system.bads[target]);
        const proved = { aig: system.aig, constraints: facts, bads };
        // A deep proof of a tiny system has nothing to leave out.
        const size = nodeCount(system.aig);
        const isLarge = depth < size && (depth - 1) * size > largeHistory;
        const core = isLarge ? yield* proofCore(proved, depth, board.pause) : undefined;
        const certificate = inductionCertificate(proved, depth, core);
        yield { kind: 'proof', targets, assumed: [...assumed], certificate };
        break;
      }
      if (unfounded.every((target) => board.isOpen(target))) return;
    }
    if (depth === deepest || openTargets(system, board).length === 0) return;
    const isEasy = depth >= STRIDE_FROM && step.unrolling.solver.statistics.conflicts - conflicts < EASY_CONFLICTS;
    depth = Math.min(deepest, depth + (isEasy ? depth >> 2 : 1));
    if (board.pause()) yield;
  }
}
