import { type Aig, firstGate, firstLatch, gateCount, litOf, nodeCount, TRUE } from '../../model/aig/aig.ts';
import { coneOfInfluence, NO_LIT, type System } from '../../model/aig/cone.ts';
import { type Chain, equalitiesOf, prune, reduce, type Reduction, sizeOf } from './reduction.ts';

const UNKNOWN = 2;
const MAX_ROUNDS = 8;
/** With more gates than this, rounds stop as soon as one gains little. */
const LARGE = 100_000;

/**
 * Ternary simulation to a fixed point: every latch keeps its reset value until its next state may differ. A node turns
 * unknown at most once, and only its fanouts are looked at again, so the time is linear however deep the design is.
 */
function ternaryValues(aig: Aig): Uint8Array {
  const latches = firstLatch(aig);
  const gates = firstGate(aig);
  const values = new Uint8Array(nodeCount(aig)).fill(UNKNOWN, 1);
  const read = (lit: number): number => (values[lit >> 1] === UNKNOWN ? UNKNOWN : values[lit >> 1] ^ (lit & 1));
  const evaluate = (node: number): number => {
    if (node < gates) return read(aig.next[node - latches]);
    const left = read(aig.gates[2 * (node - gates)]);
    const right = read(aig.gates[2 * (node - gates) + 1]);
    return left === 0 || right === 0 ? 0 : Math.max(left, right);
  };
  aig.reset.forEach((reset, latch) => (values[latches + latch] = Math.min(reset, UNKNOWN)));
  for (let node = gates; node < values.length; node++) values[node] = evaluate(node);

  // The fanouts of each node, as linked lists of edges: edge 2n + i is operand i of node n.
  const firstEdge = new Int32Array(values.length);
  const nextEdge = new Int32Array(2 * values.length);
  const link = (edge: number, lit: number): void => {
    nextEdge[edge] = firstEdge[lit >> 1];
    firstEdge[lit >> 1] = edge;
  };
  aig.next.forEach((lit, latch) => link(2 * (latches + latch), lit));
  for (let at = 0; at < aig.gates.length; at++) link(2 * gates + at, aig.gates[at]);

  const changed: number[] = [];
  const update = (node: number): void => {
    if (values[node] === UNKNOWN || evaluate(node) === values[node]) return;
    values[node] = UNKNOWN;
    changed.push(node);
  };
  for (let node = latches; node < gates; node++) update(node);
  for (let node = changed.pop(); node !== undefined; node = changed.pop()) {
    for (let edge = firstEdge[node]; edge !== 0; edge = nextEdge[edge]) update(edge >> 1);
  }
  return values;
}

/** Substitutes for the latches that never change, and for those with the same reset and next state as an earlier one. */
function redundantLatches(aig: Aig): Int32Array {
  const values = ternaryValues(aig);
  const substitutes = new Int32Array(nodeCount(aig)).fill(NO_LIT);
  // Indexed by a next-state literal: a literal that starts false and has that next state.
  const owners = new Int32Array(2 * substitutes.length);
  aig.reset.forEach((reset, latch) => {
    if (reset > TRUE) return;
    const node = firstLatch(aig) + latch;
    const next = aig.next[latch] ^ reset;
    if (values[node] !== UNKNOWN) substitutes[node] = reset;
    else if (owners[next] !== 0) substitutes[node] = owners[next] ^ reset;
    else owners[next] = litOf(node) ^ reset;
  });
  return substitutes;
}

/**
 * One round, or undefined if it would change nothing. A small cone is copied out before anything else looks at it, but
 * a large one is not worth a copy of its own.
 */
function simplifyOnce(system: System, isHashed: boolean): Reduction | undefined {
  const { aig, constraints, bads } = system;
  const cone = coneOfInfluence(aig, [...constraints, ...bads]);
  if (2 * (1 + cone.length) < nodeCount(aig)) return reduce(system);
  if (aig.next.length === 0) return isHashed && 1 + cone.length === nodeCount(aig) ? undefined : reduce(system);
  const substitutes = redundantLatches(aig);
  const equalities = equalitiesOf(substitutes, cone);
  const isDone = isHashed && equalities.length === 0 && 1 + cone.length === nodeCount(aig);
  return isDone ? undefined : reduce(system, substitutes, equalities);
}

/** The reductions that take linear time: cone of influence, structural hashing, constant and duplicate latches. */
export function simplify(source: System, isHashed = false): Chain {
  if (isHashed && source.aig.next.length === 0) return { source, steps: [prune(source)] };
  const steps: Reduction[] = [];
  for (let system = source; steps.length < MAX_ROUNDS;) {
    const step = simplifyOnce(system, steps.length > 0);
    if (step === undefined) break;
    const isSlow = steps.length > 0 && gateCount(system.aig) > LARGE && sizeOf(step.system) > 0.95 * sizeOf(system);
    steps.push(step);
    system = step.system;
    if (isSlow) break;
  }
  return { source, steps };
}
