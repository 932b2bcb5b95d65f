import { AigBuilder } from '../../model/aig/aig-builder.ts';
import { type Aig, firstGate, firstLatch, type Lit, nodeCount, translate, TRUE } from '../../model/aig/aig.ts';
import { NO_LIT, type System } from '../../model/aig/cone.ts';
import { networkLit, UNASSIGNED } from '../../model/aig/lut-network.ts';
import type { Pausing } from '../../model/problem/finding.ts';
import { CircuitSolver } from '../../solvers/circuit/circuit-solver.ts';
import { RandomRuns } from '../../solvers/simulator/random-runs.ts';
import { Random } from '../../solvers/simulator/random.ts';
import { WordSimulator, WORDS } from '../../solvers/simulator/word-simulator.ts';
import { mapToCells } from '../lut-mapping.ts';
import { Classes } from './classes.ts';

export interface CorrespondenceOptions {
  /** Whether gates are candidates as well as latches. */
  readonly gates: boolean;
  /** Whether the cycle before is constrained to meet every guess and constraint, or just built as if it did. */
  readonly hypotheses: boolean;
}

/** A guess that takes more conflicts than this is given up. */
const CONFLICTS = 500;
const RUNS = 32 * WORDS;
const SIMULATION_ROUNDS = 3;
/** Random runs go on until this many cycles in a row split no class: from reset, and from a counterexample. */
const PATIENCE = 16;
const FOLLOW_UP_PATIENCE = 3;
const MAX_CYCLES = 512;

/** A combinational graph in which every guess is built in, and what must be shown to justify that. */
interface Speculation {
  readonly aig: Aig;
  readonly hypotheses: readonly Lit[];
  /** The value of each latch in the cycle under test. Its inputs are the graph's last ones. */
  readonly state: Int32Array;
  /** `node`, computed from its operands, is `own`, and its substitute is `guess`. */
  readonly claims: readonly { node: number; own: Lit; guess: Lit }[];
}

/** The first cycle, or with `isStep` any cycle after one where the guesses held. */
function speculate(
  { aig, constraints }: System,
  substitutes: Int32Array,
  isStep: boolean,
  assume: boolean,
): Speculation {
  const builder = new AigBuilder();
  const [latches, gates] = [firstLatch(aig), firstGate(aig)];
  const copy = (state: readonly Lit[], onGuess: (node: number, own: Lit, guess: Lit) => void): Int32Array => {
    const table = new Int32Array(substitutes.length);
    for (let node = 1; node < table.length; node++) {
      const at = 2 * (node - gates);
      let own: Lit;
      if (at >= 0)
        own = builder.and(translate(table, aig.gates[at] as Lit), translate(table, aig.gates[at + 1] as Lit));
      else own = node < latches ? builder.input() : state[node - latches];
      const guess = substitutes[node] === NO_LIT ? own : translate(table, substitutes[node] as Lit);
      if (guess !== own) onGuess(node, own, guess);
      table[node] = guess;
    }
    return table;
  };
  const hypotheses: Lit[] = [];
  let state = Array.from(aig.reset, (reset) => (isStep || reset > TRUE ? builder.input() : (reset as Lit)));
  if (isStep) {
    const before = copy(
      state,
      (node, own, guess) => assume && node >= gates && hypotheses.push(builder.same(own, guess)),
    );
    if (assume) for (const lit of constraints) hypotheses.push(translate(before, lit));
    state = Array.from(aig.next, (next) => translate(before, next as Lit));
  }
  const claims: { node: number; own: Lit; guess: Lit }[] = [];
  copy(state, (node, own, guess) => claims.push({ node, own, guess }));
  const { aig: graph, map } = builder.finish();
  return {
    aig: graph,
    hypotheses: hypotheses.map(map),
    state: Int32Array.from(state, map),
    claims: claims.map(({ node, own, guess }) => ({ node, own: map(own), guess: map(guess) })),
  };
}

/** Refines a guess at equal signals until induction proves all of it. */
class Refiner {
  readonly #system: System;
  readonly #classes: Classes;
  readonly #runs: RandomRuns;
  readonly #random: Random;
  readonly #pause: () => boolean;

  constructor(system: System, classes: Classes, runs: RandomRuns, random: Random, pause: () => boolean) {
    this.#system = system;
    this.#classes = classes;
    this.#runs = runs;
    this.#random = random;
    this.#pause = pause;
  }

  /** Tests every guess once, in the first cycle or in a step. Returns whether all of them held. */
  *round(isStep: boolean, assume: boolean): Pausing<boolean> {
    const { substitutes } = this.#classes;
    const speculation = speculate(this.#system, substitutes, isStep, assume);
    const { aig, hypotheses, claims } = speculation;
    if (claims.length === 0) return true;
    const network = mapToCells(aig, [...hypotheses, ...claims.flatMap(({ own, guess }) => [own, guess])], 1);
    const solver = new CircuitSolver(
      network,
      hypotheses.map((lit) => networkLit(network, lit)),
    );
    const patterns = new WordSimulator(aig);
    const guessed = substitutes.slice();
    let count = 0;
    let allHeld = true;
    for (const { node, own, guess } of claims) {
      if (substitutes[node] !== guessed[node]) continue;
      if (this.#pause()) yield;
      const [a, b] = [networkLit(network, own), networkLit(network, guess)];
      solver.clearDomain();
      solver.addToDomain(a);
      solver.addToDomain(b);
      let answer = solver.solve(0, [b ^ 1, a], undefined, CONFLICTS);
      if (answer === 'unsat') answer = solver.solve(0, [b, a ^ 1], undefined, CONFLICTS);
      if (answer === 'unsat') continue;
      allHeld = false;
      if (answer === 'unknown') {
        this.#classes.remove(node);
        continue;
      }
      this.#record(solver.values, aig.inputCount, patterns, count++);
      if (count < RUNS) continue;
      yield* this.#simulate(speculation, patterns);
      count = 0;
    }
    if (count > 0) yield* this.#simulate(speculation, patterns);
    return allHeld;
  }

  /** Puts an assignment in run `run`. The first also fills the other runs, so that every run meets the hypotheses. */
  #record(assignment: Uint8Array, inputCount: number, { values }: WordSimulator, run: number): void {
    for (let input = 1; input <= inputCount; input++) {
      const value = assignment[2 * input];
      if (run === 0) {
        for (let i = 0; i < WORDS; i++) values[WORDS * input + i] = value === UNASSIGNED ? this.#random.word() : -value;
      } else if (value !== UNASSIGNED) {
        const at = WORDS * input + (run >> 5);
        values[at] = (values[at] & ~(1 << run)) | (value << run);
      }
    }
  }

  /** Splits classes on the cycle under test of each counterexample, and on a few cycles after it. */
  *#simulate({ aig, state }: Speculation, patterns: WordSimulator): Pausing<void> {
    const runs = this.#runs;
    const { simulator } = runs;
    const { inputCount } = this.#system.aig;
    patterns.evaluate();
    simulator.values.set(
      patterns.values.subarray(WORDS * (1 + aig.inputCount - inputCount), WORDS * (1 + aig.inputCount)),
      WORDS,
    );
    state.forEach((lit, latch) => {
      for (let i = 0; i < WORDS; i++) simulator.values[WORDS * (1 + inputCount + latch) + i] = patterns.word(lit, i);
    });
    runs.evaluateAsSet();
    yield* this.followRuns(FOLLOW_UP_PATIENCE);
  }

  /** Splits classes on the cycle that the runs have evaluated, and on those that follow. */
  *followRuns(patience: number): Pausing<void> {
    const runs = this.#runs;
    for (let cycle = 0, idle = 0; cycle < MAX_CYCLES; cycle++) {
      idle = this.#classes.refine(runs.simulator) ? 0 : idle + 1;
      if (idle === patience) return;
      if (this.#pause()) yield;
      runs.advance();
      runs.evaluate();
    }
  }
}

/**
 * Signal correspondence (van Eijk, "Sequential equivalence checking based on structural similarities"): substitutes for
 * nodes that equal a lower one in every reachable state, proved together by induction. It includes SAT sweeping, or
 * fraiging, as the case where the step needs no hypothesis.
 *
 * The equalities hold for all inputs, even those that break a constraint in the same cycle, so that substituting them
 * into the constraints does not weaken these.
 */
export function* correspondence(
  system: System,
  options: CorrespondenceOptions,
  pause: () => boolean,
): Pausing<Int32Array> {
  const { aig } = system;
  const random = new Random(0);
  const runs = new RandomRuns(system, random);
  const first = firstLatch(aig);
  const candidates = new Int32Array((options.gates ? nodeCount(aig) : firstGate(aig)) - first).map((_, i) => first + i);
  runs.restart();
  runs.evaluate();
  const classes = new Classes(candidates, runs.simulator);
  const refiner = new Refiner(system, classes, runs, random, pause);
  for (let round = 0; round < SIMULATION_ROUNDS; round++) {
    runs.restart();
    runs.evaluate();
    yield* refiner.followRuns(PATIENCE);
  }
  for (const isStep of [false, true]) while (!(yield* refiner.round(isStep, options.hypotheses))) if (pause()) yield;
  return classes.substitutes;
}
