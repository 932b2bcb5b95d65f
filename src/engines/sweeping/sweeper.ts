import { FALSE, type Lit, TRUE } from '../../model/aig/aig.ts';
import type { System } from '../../model/aig/cone.ts';
import type { Pausing } from '../../model/problem/finding.ts';
import { Random } from '../../solvers/simulator/random.ts';
import { MergedGraph } from '../../solvers/window/graph.ts';
import { type Outcome, type Pattern, WindowSolver } from '../../solvers/window/window-solver.ts';
import { Candidates } from './candidates.ts';
import { Exchange } from './exchange.ts';
import { LANES } from './stimuli.ts';
import { TruthTable, windowUnder } from './truth-tables.ts';

/** The ticks between two looks at the clock. */
const STRETCH = 100_000;
/** A query that has taken this long is worth looking for a truth table for. */
const TABLE_THRESHOLD = 30_000;
/** Counterexamples that split classes are followed by at most this many batches of variations. */
const VARIATIONS = 3;

export interface SweeperOptions {
  readonly seed?: number;
  /** For tests: multiplies every budget. */
  readonly effort?: number;
  /** Shared with others that sweep the same system. */
  readonly exchange?: Exchange;
  /** Called after each simulation, while its values can be read. */
  readonly onSimulated?: (candidates: Candidates) => void;
}

/**
 * The state of a sweep that outlasts its passes: what has been merged, and the means to compare two literals. All work
 * is counted in the solver's ticks, so that one worker alone takes the same steps on every machine.
 */
export class Sweeper {
  readonly graph: MergedGraph;
  readonly solver: WindowSolver;
  readonly exchange: Exchange;
  readonly effort: number;
  readonly pause: () => boolean;
  /** Literals, side by side, that were merged for more than their structure. */
  readonly equalities: number[] = [];
  /** Counterexamples that wait to be simulated. */
  readonly #waiting: Pattern[] = [];
  readonly #random: Random;
  readonly #onSimulated?: (candidates: Candidates) => void;
  #otherTicks = 0;
  #lastSimulation = 0;

  constructor(system: System, { seed = 0, effort = 1, exchange, onSimulated }: SweeperOptions, pause: () => boolean) {
    this.#random = new Random(seed);
    this.#onSimulated = onSimulated;
    this.graph = new MergedGraph(system);
    this.solver = new WindowSolver(this.graph, this.#random);
    this.exchange = exchange ?? new Exchange(system.aig, 0);
    this.effort = effort;
    this.pause = pause;
  }

  /** All the work so far, in the solver's ticks. */
  get ticks(): number {
    return this.solver.ticks + this.#otherTicks;
  }

  spend(ticks: number): void {
    this.#otherTicks += ticks;
  }

  /** The first guess at the classes, or undefined if no input meets the constraints. */
  *start(): Pausing<Candidates | undefined> {
    this.solver.begin(TRUE, FALSE);
    let outcome: Outcome;
    while ((outcome = this.solver.proceed(STRETCH)) === 'undecided') if (this.pause()) yield;
    return outcome === 'equal' ? undefined : new Candidates(this.graph, this.solver.counterexample(), this.#random);
  }

  /** Simulates until `patience` batches in a row have split nothing, or for about `budget`. */
  *explore(candidates: Candidates, patience: number, budget: number): Pausing<void> {
    const end = this.ticks + budget;
    for (let batch = 0, idle = 0; idle < patience && this.ticks < end; batch++) {
      if (batch % 2 === 0) candidates.stimuli.fresh();
      else candidates.stimuli.varied();
      idle = this.#simulate(candidates) > 0 ? 0 : idle + 1;
      if (this.pause()) yield;
    }
  }

  /** Whether the waiting counterexamples are enough, or have waited long enough, to pay for a simulation. */
  isSimulationDue(candidates: Candidates): boolean {
    const count = this.#waiting.length;
    return count >= LANES / 2 || (count > 0 && this.ticks - this.#lastSimulation >= candidates.cost);
  }

  get hasWaiting(): boolean {
    return this.#waiting.length > 0;
  }

  /** Simulates the waiting counterexamples and those of other workers, and then variations while they pay. */
  absorb(candidates: Candidates): void {
    const patterns = [...this.#waiting.splice(0), ...this.exchange.readPatterns(LANES / 2)];
    if (patterns.length === 0) return;
    const allowance = this.ticks + Math.min(VARIATIONS * candidates.cost, this.ticks - this.#lastSimulation);
    candidates.stimuli.around(patterns);
    let splits = this.#simulate(candidates);
    while (splits > 0 && this.ticks < allowance) {
      candidates.stimuli.varied();
      splits = this.#simulate(candidates);
    }
  }

  /** Takes over what other workers have proved. */
  listen(): void {
    this.exchange.readMerges(this.#record);
  }

  /** Merges two literals that have the same structure. */
  identify(a: Lit, b: Lit): number {
    const node = this.graph.merge(a, b);
    if (node !== 0) this.solver.noteMerge(node);
    return node;
  }

  /** Merges two literals that have been proved equal. */
  merge(a: Lit, b: Lit): void {
    const node = this.#record(a, b);
    if (node !== 0) this.exchange.publishMerge(node, this.graph.substitutes[node]);
  }

  /** Has a pattern simulated soon, here and by the other workers. */
  refute(pattern: Pattern): void {
    this.#waiting.push(pattern);
    this.exchange.publishPattern(pattern);
  }

  /** Tries to prove two resolved literals equal, for about `budget`, and acts on the outcome. */
  *compare(a: Lit, b: Lit, budget: number, levels: Int32Array): Pausing<Outcome> {
    const threshold = this.effort * TABLE_THRESHOLD;
    const brief = Math.min(budget, Math.max(threshold, budget / 8));
    this.solver.begin(a, b);
    let outcome = yield* this.#search(a, b, brief);
    if (outcome === 'undecided' && budget > threshold) outcome = yield* this.#tabulate(a, b, budget / 2, levels);
    if (outcome === 'undecided') outcome = yield* this.#search(a, b, budget - brief);
    if (outcome === 'equal') this.merge(a, b);
    return outcome;
  }

  *#search(a: Lit, b: Lit, budget: number): Pausing<Outcome> {
    const { graph, solver } = this;
    const stretch = Math.ceil(this.effort * STRETCH);
    for (let left = Math.ceil(budget); left > 0; left -= stretch) {
      const outcome = solver.proceed(Math.min(left, stretch));
      if (outcome === 'different') this.refute(solver.counterexample());
      if (outcome !== 'undecided') return outcome;
      if (left > stretch && this.pause()) yield;
      this.listen();
      if (graph.resolve(a) === graph.resolve(b)) return 'equal';
    }
    return 'undecided';
  }

  *#tabulate(first: Lit, second: Lit, budget: number, levels: Int32Array): Pausing<Outcome> {
    const { graph } = this;
    const [a, b] = [graph.resolve(first), graph.resolve(second)];
    const window = windowUnder(graph, levels, [a, b], budget);
    const table = new TruthTable(graph, window, (builder, copyOf) => builder.xor(copyOf(a), copyOf(b)));
    for (let block = 0; block < table.blocks; block++) {
      const pattern = table.search(block);
      this.spend(table.blockCost);
      if (pattern !== undefined) {
        if (graph.constraints.length > 0 || window.leaves.some((leaf) => leaf >= graph.firstGate)) return 'undecided';
        this.refute(pattern);
        return 'different';
      }
      if (block % 16 === 15 && this.pause()) yield;
    }
    return 'equal';
  }

  readonly #record = (a: Lit, b: Lit): number => {
    const node = this.identify(a, b);
    if (node !== 0) this.equalities.push(2 * node, this.graph.substitutes[node]);
    return node;
  };

  #simulate(candidates: Candidates): number {
    this.spend(candidates.cost);
    this.#lastSimulation = this.ticks;
    const splits = candidates.simulate();
    this.#onSimulated?.(candidates);
    return splits;
  }
}
