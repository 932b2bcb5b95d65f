import { NO_LIT } from '../../model/aig/cone.ts';
import type { MergedGraph } from '../../solvers/window/graph.ts';
import type { Candidates } from './candidates.ts';

/** How one pass goes through the graph. */
export interface Schedule {
  /** Gates, each after its operands and its likely partner. Neighbours seldom depend on each other. */
  readonly order: Int32Array;
  /** For each node, the longest path from an input. */
  readonly levels: Int32Array;
  /** For each node, the fanouts that it will have if the candidates are merged. */
  readonly fanouts: Int32Array;
}

/** Plans a pass over `gates`, which are in ascending order, and arranges the candidates for it. */
export function schedule(graph: MergedGraph, candidates: Candidates, gates: Int32Array): Schedule {
  const levels = new Int32Array(graph.size);
  const stages = new Int32Array(graph.size);
  const fanouts = new Int32Array(graph.size);
  const starts = new Int32Array(gates.length + 2);
  const countFanout = (operand: number, isKept: boolean): void => {
    const leader = candidates.leaderOf(operand);
    if (isKept || leader === NO_LIT) fanouts[operand]++;
    if (isKept && leader !== NO_LIT) fanouts[leader >> 1]++;
  };
  candidates.arrange(gates);
  for (let i = 0; i < gates.length; i++) {
    const gate = gates[i];
    const left = graph.left(gate) >> 1;
    const right = graph.right(gate) >> 1;
    const leader = candidates.leaderOf(gate);
    const isKept = leader === NO_LIT || leader < 2;
    levels[gate] = 1 + Math.max(levels[left], levels[right]);
    stages[gate] = 1 + Math.max(stages[left], stages[right], isKept ? 0 : stages[leader >> 1]);
    starts[stages[gate] + 1]++;
    countFanout(left, isKept);
    countFanout(right, isKept);
  }
  for (let stage = 1; stage < starts.length; stage++) starts[stage] += starts[stage - 1];
  const order = new Int32Array(gates.length);
  for (let i = 0; i < gates.length; i++) order[starts[stages[gates[i]]]++] = gates[i];
  candidates.arrange(order);
  return { order, levels, fanouts };
}
