import type { Lit } from '../../model/aig/aig.ts';
import type { Random } from '../simulator/random.ts';
import { type Core, instantiate } from '../wasm/instance.ts';
import type { MergedGraph } from './graph.ts';

const OUTCOMES = ['different', 'equal', 'undecided'] as const;
export type Outcome = (typeof OUTCOMES)[number];

/** For each input: 0, 1, or UNASSIGNED if either will do. */
export type Pattern = Uint8Array;

/**
 * A SAT solver for the question whether two literals of a graph can differ under its constraints. The work is done in
 * core/. Effort is counted in ticks, of some tens of nanoseconds each.
 */
export class WindowSolver {
  readonly #core: Core = instantiate();
  readonly #graph: MergedGraph;

  constructor(graph: MergedGraph, random: Random) {
    const core = this.#core;
    this.#graph = graph;
    core.initializeQueries(graph.size);
    for (const lit of graph.constraints) core.constrain(lit);
    for (let input = 1; input < graph.firstGate; input++) core.setSample(input, random.word() & 1);
    const fanouts = new Int32Array(graph.size);
    for (const lit of graph.aig.gates) fanouts[lit >> 1]++;
    for (let gate = graph.firstGate; gate < graph.size; gate++) this.refresh(gate, fanouts[gate]);
  }

  /** Spent on all queries so far. */
  get ticks(): number {
    return this.#core.queryTicks();
  }

  /** Looks at a gate afresh, after merges below it. */
  refresh(gate: number, fanouts: number): void {
    this.#core.defineGate(gate, this.#graph.left(gate), this.#graph.right(gate), fanouts);
  }

  /** Takes over the graph's substitute for `node`. */
  noteMerge(node: number): void {
    this.#core.substitute(node, this.#graph.substitutes[node]);
  }

  begin(a: Lit, b: Lit): void {
    this.#core.beginQuery(a, b);
  }

  /** Works on the current query for about `ticks`. */
  proceed(ticks: number): Outcome {
    return OUTCOMES[this.#core.continueQuery(ticks)];
  }

  /** After 'different'. */
  counterexample(): Pattern {
    const pattern = new Uint8Array(this.#graph.aig.inputCount);
    for (let input = 0; input < pattern.length; input++) pattern[input] = this.#core.inputValue(1 + input);
    return pattern;
  }
}
