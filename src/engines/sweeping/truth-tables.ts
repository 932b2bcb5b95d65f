/**
 * Proofs by trying every value of a few signals. Exclusive-ors and tables, which cost a SAT solver dearly, cost this
 * nothing extra, and its price is known beforehand. So it is used wherever that price is within the budget.
 */
import { AigBuilder } from '../../model/aig/aig-builder.ts';
import { firstGate, gateCount, type Lit, nodeCount } from '../../model/aig/aig.ts';
import { UNASSIGNED } from '../../model/aig/lut-network.ts';
import { arraysIn, type Core, instantiate } from '../../solvers/wasm/instance.ts';
import type { MergedGraph } from '../../solvers/window/graph.ts';
import type { Pattern } from '../../solvers/window/window-solver.ts';

/** A block has 2 ** BLOCK_PINS assignments, as in solvers/window/core/exhaust.ts. */
const BLOCK_PINS = 10;
const ROW_WORDS = 1 << (BLOCK_PINS - 5);
const CACHE_LINE = 64;
/** Blocks are numbered by 32-bit integers. */
const MAX_LEAVES = 40;
/** In the solver's ticks: one gate in one block, and one gate in finding and copying a window. */
const BLOCK_TICKS = 0.3;
const SETUP_TICKS = 30;

/** Gates, in ascending order, and the other nodes that they read, which are taken to be free. */
export interface Window {
  readonly leaves: readonly number[];
  readonly gates: Int32Array;
}

const blocksFor = (leaves: number): number => 2 ** Math.max(0, leaves - BLOCK_PINS);

export const costOf = (leaves: number, gates: number): number =>
  leaves > MAX_LEAVES ? Infinity : (gates + 4 * leaves) * (SETUP_TICKS + BLOCK_TICKS * blocksFor(leaves));

/**
 * The deepest window under two literals whose truth table costs at most `budget`. The leaf of the highest level is
 * opened again and again, so that paths meet before they are followed.
 */
export function windowUnder(graph: MergedGraph, levels: Int32Array, roots: readonly Lit[], budget: number): Window {
  const reached = new Set([0]);
  const byLevel: number[][] = [];
  const opened: number[] = [];
  const top = Math.max(...roots.map((lit) => levels[lit >> 1]));
  let [depth, leafCount, affordable] = [0, 0, 0];
  const reach = (node: number): void => {
    if (reached.has(node)) return;
    reached.add(node);
    leafCount++;
    if (node >= graph.firstGate) (byLevel[Math.max(depth, top - levels[node])] ??= []).push(node);
  };
  for (const lit of roots) reach(lit >> 1);
  // Past a wide place, only the narrowness of the inputs makes it likely that a search will pay.
  const widest = costOf(graph.aig.inputCount, 0) <= budget ? Infinity : 4 * MAX_LEAVES;
  while (depth < byLevel.length && leafCount <= widest && costOf(0, opened.length) <= budget) {
    const gate = byLevel.at(depth)?.pop();
    if (gate === undefined) {
      depth++;
      continue;
    }
    opened.push(gate);
    leafCount--;
    reach(graph.left(gate) >> 1);
    reach(graph.right(gate) >> 1);
    if (costOf(leafCount, opened.length) <= budget) affordable = opened.length;
  }
  const gates = Int32Array.from(opened.slice(0, affordable)).sort();
  const leaves = new Set(roots.map((lit) => lit >> 1));
  for (const gate of gates) leaves.add(graph.left(gate) >> 1).add(graph.right(gate) >> 1);
  for (const node of [0, ...gates]) leaves.delete(node);
  return { leaves: [...leaves], gates };
}

/** One core serves all the tables of a thread, since making one takes longer than most tables do. */
class Workspace {
  #core?: Core;
  #memory: Int32Array = new Int32Array();
  #loaded?: Int32Array;

  run(program: Int32Array, rowCount: number, leaves: number, root: number, block: number): number {
    const length = program.length + (rowCount + 1) * ROW_WORDS;
    if (this.#core === undefined || this.#memory.length < length) {
      this.#core = instantiate();
      [this.#memory] = arraysIn(this.#core, [2 * length]);
    }
    if (this.#loaded !== program) this.#memory.set((this.#loaded = program));
    const code = this.#memory.byteOffset;
    const rows = Math.ceil((code + program.byteLength) / CACHE_LINE) * CACHE_LINE;
    return this.#core.exhaustBlock(code, program.length / 3, rows, leaves, root, block);
  }
}

const workspace = new Workspace();

/** A function of the nodes of a window, ready to be evaluated on all values of its leaves. */
export class TruthTable {
  readonly blocks: number;
  /** What one block costs, in the solver's ticks. */
  readonly blockCost: number;
  readonly #leaves: readonly number[];
  readonly #inputCount: number;
  readonly #evaluate: (block: number) => number;

  /** `define` builds the function, given the builder's literal for each resolved literal of the window. */
  constructor(
    graph: MergedGraph,
    { leaves, gates }: Window,
    define: (builder: AigBuilder, copyOf: (lit: Lit) => Lit) => Lit,
  ) {
    const builder = new AigBuilder();
    const copies = new Map<number, number>(leaves.map((leaf) => [leaf, builder.input()]));
    const copyOf = (lit: Lit): Lit => {
      const copy = lit < 2 ? 0 : copies.get(lit >> 1);
      if (copy === undefined) throw new Error(`literal ${lit} is outside the window`);
      return (copy ^ (lit & 1)) as Lit;
    };
    for (const gate of gates) copies.set(gate, builder.and(copyOf(graph.left(gate)), copyOf(graph.right(gate))));
    const { program, rowCount, root } = compile(builder, define(builder, copyOf));
    this.#evaluate = (block) => workspace.run(program, rowCount, leaves.length, root, block);
    this.#leaves = leaves;
    this.#inputCount = graph.aig.inputCount;
    this.blocks = blocksFor(leaves.length);
    this.blockCost = BLOCK_TICKS * (program.length / 3 + 4 * leaves.length);
  }

  /** If the function is true somewhere in a block, the values that those leaves which are inputs have there. */
  search(block: number): Pattern | undefined {
    const found = this.#evaluate(block);
    if (found < 0) return undefined;
    const pattern = new Uint8Array(this.#inputCount).fill(UNASSIGNED);
    this.#leaves.forEach((leaf, i) => {
      if (leaf <= pattern.length) pattern[leaf - 1] = (i < BLOCK_PINS ? found >> i : block >> (i - BLOCK_PINS)) & 1;
    });
    return pattern;
  }
}

/** Gives each gate a row, which it hands on once its last fanout has been evaluated. */
function compile(builder: AigBuilder, output: Lit): { program: Int32Array; rowCount: number; root: number } {
  const { aig, map } = builder.finish();
  const first = firstGate(aig);
  const lastUses = new Int32Array(nodeCount(aig));
  aig.gates.forEach((lit, at) => (lastUses[lit >> 1] = at));
  lastUses[map(output) >> 1] = -1;
  const rows = new Int32Array(lastUses.length).map((_, node) => node);
  const place = (lit: number): number => 2 * rows[lit >> 1] + (lit & 1);
  const program = new Int32Array(3 * gateCount(aig));
  const spare: number[] = [];
  let rowCount = first;
  for (let gate = 0; gate < gateCount(aig); gate++) {
    for (let side = 0; side < 2; side++) {
      const lit = aig.gates[2 * gate + side];
      program[3 * gate + 1 + side] = place(lit);
      if (lastUses[lit >> 1] === 2 * gate + side) spare.push(rows[lit >> 1]);
    }
    program[3 * gate] = rows[first + gate] = spare.pop() ?? rowCount++;
  }
  return { program, rowCount, root: place(map(output)) };
}
