/**
 * Removes combinational loops that are never open, such as one through two latches of opposite phases. A loop is
 * simulated in three values, from "undefined" on, with two rails of gates for each value. If every node ends up defined
 * for all values from outside the loop, those gates replace it (Malik, "Analysis of cyclic combinational circuits", 1994).
 */
import type { AigBuilder } from './aig-builder.ts';
import { FALSE, isNegated, type Lit, litOf, nodeOf, not, TRUE } from './aig.ts';
import { Cycle, type Draft } from './draft.ts';

/** Whether a literal of the draft can be true, where forward literals stand for their definitions. `opaque` are free. */
export type Oracle = (draft: Draft, opaque: ReadonlySet<number>) => (lit: Lit) => boolean;

/** True where the value is known to be 1, and true where it is known to be 0. */
type Rails = readonly [one: Lit, zero: Lit];

function faninsOf(draft: Draft, node: number): number[] {
  const { builder } = draft;
  if (builder.isGate(node)) return [nodeOf(builder.left(node)), nodeOf(builder.right(node))];
  const definition = draft.definitionOf(node);
  return definition === undefined ? [] : [nodeOf(definition)];
}

/** The strongly connected components that hold a loop, each after those that it reads (Tarjan, 1972). */
function loopsOf(draft: Draft): number[][] {
  const { size } = draft.builder;
  const [order, lowest] = [new Int32Array(size), new Int32Array(size)];
  const DONE = size + 1;
  const [loops, members]: [number[][], number[]] = [[], []];
  let count = 0;
  for (let root = 1; root < size; root++) {
    for (const path = order[root] ? [] : [root]; path.length > 0;) {
      const node = path[path.length - 1];
      if (!order[node]) {
        order[node] = lowest[node] = ++count;
        members.push(node);
      }
      const fanins = faninsOf(draft, node);
      const unseen = fanins.find((fanin) => fanin > 0 && !order[fanin]);
      if (unseen !== undefined) {
        path.push(unseen);
        continue;
      }
      path.pop();
      for (const fanin of fanins) if (fanin > 0) lowest[node] = Math.min(lowest[node], lowest[fanin]);
      if (lowest[node] < order[node]) continue;
      const component = members.splice(members.lastIndexOf(node));
      for (const member of component) lowest[member] = DONE;
      if (component.length > 1 || fanins.includes(node)) loops.push(component);
    }
  }
  return loops;
}

/** One pass over a loop, in which each node takes the newest values of what it reads. */
function simulateOnce(builder: AigBuilder, nodes: readonly number[], values: Map<number, Rails>, draft: Draft): void {
  const railsOf = (lit: Lit): Rails => {
    const [one, zero] = values.get(nodeOf(lit)) ?? [litOf(nodeOf(lit)), not(litOf(nodeOf(lit)))];
    return isNegated(lit) ? [zero, one] : [one, zero];
  };
  for (const node of nodes) {
    const definition = draft.definitionOf(node);
    const [a, b] = definition === undefined ? [builder.left(node), builder.right(node)] : [definition, TRUE];
    const [left, right] = [railsOf(a), railsOf(b)];
    values.set(node, [builder.and(left[0], right[0]), builder.or(left[1], right[1])]);
  }
}

/** The nodes of a loop with each after what it reads, but for as few as a depth-first search leaves. */
function inOrder(draft: Draft, loop: readonly number[]): number[] {
  const waiting = new Set(loop);
  const order: number[] = [];
  for (const path = waiting.delete(loop[0]) ? [loop[0]] : []; path.length > 0;) {
    const next = faninsOf(draft, path[path.length - 1]).find((fanin) => waiting.delete(fanin));
    if (next === undefined) order.push(...path.splice(-1));
    else path.push(next);
  }
  return order;
}

/** Defines the forward literals of each loop anew, so that none is left. It throws a `Cycle` for one that can be open. */
export function removeFalseLoops(draft: Draft, oracle: Oracle): void {
  const { builder } = draft;
  for (const loop of loopsOf(draft)) {
    const nodes = inOrder(draft, loop);
    const forwards = nodes.filter((node) => !builder.isGate(node));
    const canHold = oracle(draft, new Set(nodes));
    const values = new Map<number, Rails>(nodes.map((node) => [node, [FALSE, FALSE]]));
    const isDefined = (node: number): Lit => builder.or(...(values.get(node) ?? [FALSE, FALSE]));
    for (let before = nodes.map(() => FALSE); ;) {
      simulateOnce(builder, nodes, values, draft);
      if (!canHold(not(builder.all(forwards.map(isDefined))))) break;
      const after = nodes.map(isDefined);
      if (!canHold(builder.any(after.map((lit, at) => builder.and(lit, not(before[at])))))) throw new Cycle(loop);
      before = after;
    }
    for (const node of forwards) draft.define(litOf(node), values.get(node)?.[0] ?? FALSE);
  }
}
