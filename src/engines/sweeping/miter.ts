/**
 * Decides the targets of a system without latches that compares two circuits, by SAT sweeping, also known as fraiging
 * (Kuehlmann, "Dynamic transition relation simplification for bounded property checking"; Mishchenko et al.,
 * "Improvements to combinational equivalence checking"). A target is a node like any other, which is proved when it is
 * merged with the constant.
 *
 * Every round asks about every candidate, with a larger budget than the last. So a cheap question is never stuck behind
 * a hard one, and a rare difference is found through the signal that enables it, which looks constant.
 */
import type { System } from '../../model/aig/cone.ts';
import type { Pausing, Search } from '../../model/problem/finding.ts';
import type { Board } from '../engine.ts';
import type { Candidates } from './candidates.ts';
import { CHUNKS, Exchange } from './exchange.ts';
import { Pass } from './pass.ts';
import { Remainder } from './remainder.ts';
import { Sweeper } from './sweeper.ts';
import { Targets } from './targets.ts';
import { costOf, TruthTable } from './truth-tables.ts';

/** Budgets are in the solver's ticks. */
const FIRST_BUDGET = 50_000;
const GROWTH = 4;
/** A round starts with simulation: until so many batches have split nothing, for at most so many, and a share more. */
const PATIENCE = 8;
const BATCHES = 200;
const SIMULATION_SHARE = 1 / 16;
/** Trying all inputs is sure to finish, so it may cost this many times the work so far. */
const EXHAUSTION_FACTOR = 8;
/** But it leaves the checker with nothing to go on, so a pass gets this much first. */
const LEAST_PASS = 1e7;
/** The first worker adds the general solver from this round, with this share of the work, anew if the graph shrinks. */
const REMAINDER_ROUND = 3;
const REMAINDER_SHARE = 1 / 3;
const SHRUNK = 0.95;
/** While some targets are open, the others are reported after this much work, and whenever it has doubled. */
const FIRST_REPORT = 1e8;

export interface MiterOptions {
  /** From `Exchange.allocate`: the same memory for all the workers that have the same system. */
  readonly shared?: SharedArrayBuffer;
  /** Which of those workers this is, from 0. */
  readonly worker?: number;
  /** For tests: multiplies every budget, so that small circuits take the paths of hard ones. */
  readonly effort?: number;
}

export function miter(system: System, board: Board, options: MiterOptions = {}): Search {
  return new MiterSearch(system, board, options).run();
}

class MiterSearch {
  readonly #system: System;
  readonly #worker: number;
  readonly #sweeper: Sweeper;
  readonly #targets: Targets;
  #remainder?: Remainder;

  constructor(system: System, board: Board, { shared, worker = 0, effort }: MiterOptions) {
    const exchange = new Exchange(system.aig, system.bads.length, shared);
    const onSimulated = (candidates: Candidates): void => this.#targets.inspect(candidates);
    const pause = (): boolean => this.#targets.hasTraces || board.pause();
    this.#system = system;
    this.#worker = worker;
    this.#sweeper = new Sweeper(system, { seed: worker, effort, exchange, onSimulated }, pause);
    this.#targets = new Targets(system, board, this.#sweeper);
  }

  *run(): Search {
    const [sweeper, targets] = [this.#sweeper, this.#targets];
    const rounds = this.#rounds();
    yield* targets.reportProofs(this.#worker);
    for (let nextReport = FIRST_REPORT * sweeper.effort; !rounds.next().done; yield) {
      yield* targets.reportTraces();
      if (sweeper.ticks < nextReport) continue;
      nextReport = 2 * sweeper.ticks;
      yield* targets.reportProofs(this.#worker);
    }
    yield* targets.reportTraces();
    yield* targets.reportProofs(this.#worker);
  }

  *#rounds(): Pausing<void> {
    const [sweeper, targets] = [this.#sweeper, this.#targets];
    const { graph, effort } = sweeper;
    const candidates = yield* sweeper.start();
    if (candidates === undefined) return targets.undecided().forEach((target) => targets.prove(target));
    for (let round = 0, lastCost = 0; ; round++) {
      targets.update();
      if (targets.watched.size === 0) return;
      const start = sweeper.ticks;
      const budget = effort * FIRST_BUDGET * GROWTH ** round;
      const gates = graph.gatesUnder([...targets.watched.values()]);
      const watchedCount = targets.watched.size;
      candidates.restrictTo(gates);
      candidates.arrange(gates);
      const simulation = effort * (BATCHES * candidates.cost + SIMULATION_SHARE * lastCost);
      yield* sweeper.explore(candidates, PATIENCE * 2 ** round, simulation);
      // The cones of targets that fail so easily are not worth a pass.
      if (targets.watched.size < watchedCount / 2) continue;
      const limit = costOf(graph.aig.inputCount, gates.length) / EXHAUSTION_FACTOR;
      if (round > 0 && sweeper.ticks >= limit) return yield* this.#exhaust(candidates);
      if (round >= REMAINDER_ROUND && this.#worker === 0) {
        yield* this.#solveRemainder(candidates, gates.length, Math.max(budget, REMAINDER_SHARE * lastCost));
      }
      if (targets.undecided().length > 0)
        yield* new Pass(sweeper, candidates, gates, round, budget).run(Math.max(limit, effort * LEAST_PASS));
      lastCost = sweeper.ticks - start;
    }
  }

  /** Gives the targets to the general solver in turn, so that each that is proved helps with the next. */
  *#solveRemainder(candidates: Candidates, gateCount: number, budget: number): Pausing<void> {
    const [sweeper, targets] = [this.#sweeper, this.#targets];
    const { bads } = this.#system;
    const undecided = targets.undecided();
    if (this.#remainder === undefined || gateCount < SHRUNK * this.#remainder.gateCount) {
      this.#remainder = new Remainder(
        sweeper.graph,
        undecided.map((target) => bads[target]),
      );
    }
    const remainder = this.#remainder;
    const start = remainder.ticks;
    for (const target of undecided) {
      if (!targets.watched.has(target)) continue;
      const outcome = yield* remainder.refute(bads[target], start + budget, sweeper.pause);
      if (outcome === 'undecided') break;
      if (outcome === 'equal') targets.prove(target);
      else sweeper.refute(remainder.counterexample());
      sweeper.absorb(candidates);
      if (sweeper.pause()) yield;
    }
    sweeper.spend(remainder.ticks - start);
  }

  /** Tries every input, in chunks that the workers share out. */
  *#exhaust(candidates: Candidates): Pausing<void> {
    const [sweeper, targets] = [this.#sweeper, this.#targets];
    const { graph, exchange } = sweeper;
    const leaves = Array.from({ length: graph.aig.inputCount }, (_, input) => 1 + input);
    const tabulate = (): TruthTable => {
      const bads = [...targets.watched.values()].map((lit) => graph.resolve(lit));
      return new TruthTable(graph, { leaves, gates: graph.gatesUnder(bads) }, (builder, copyOf) =>
        builder.all([builder.any(bads.map(copyOf)), ...graph.constraints.map(copyOf)]),
      );
    };
    let table = tabulate();
    for (let chunk; (chunk = exchange.nextChunk()) >= 0; exchange.finishChunk(chunk)) {
      for (let block = chunk; block < table.blocks;) {
        const pattern = table.search(block);
        sweeper.spend(table.blockCost);
        if (pattern === undefined) {
          block += CHUNKS;
        } else {
          sweeper.refute(pattern);
          sweeper.absorb(candidates);
          table = tabulate();
        }
        // This reports any traces, so their targets are closed before other workers are told that the chunk is clear.
        if (sweeper.pause()) yield;
      }
    }
    for (const target of targets.undecided()) targets.prove(target);
  }
}
