import { type Aig, FALSE, firstGate, type Lit, nodeCount, nodeOf, notIf, TRUE } from '../../model/aig/aig.ts';
import { ConeCopy, NO_LIT, type System } from '../../model/aig/cone.ts';
import type { Reduction } from '../../transforms/reduction/reduction.ts';

/** An operand of a multiplier has at least this many fanouts, and a select picks at least this many operand bits. */
const WIDE = 5;
/** How many gates lie between a comparison of two bits and the select of a multiplexer before it. */
const SELECT_DEPTH = 4;

/**
 * The node that steers most bits of a multiplier's operands, if one does. `s ? a * b : c * d` has no word in common
 * with `(s ? a : c) * (s ? b : d)` until `s` is a constant.
 */
export function operandSelect(aig: Aig): number | undefined {
  const first = firstGate(aig);
  const fanouts = new Int32Array(nodeCount(aig));
  for (const lit of aig.gates) fanouts[lit >> 1]++;
  const operandsOf = (node: number): number[] =>
    node < first ? [] : [0, 1].map((i) => aig.gates[2 * (node - first) + i] >> 1);
  const steered = new Int32Array(fanouts.length);
  for (let node = first; node < fanouts.length; node++) {
    if (fanouts[node] < WIDE) continue;
    const near = operandsOf(node).flatMap((operand) => [
      operand,
      ...(fanouts[operand] < WIDE ? operandsOf(operand) : []),
    ]);
    for (const other of new Set(near)) steered[other]++;
  }
  const best = steered.reduce((most, count, node) => (count > steered[most] ? node : most), 0);
  return steered[best] >= WIDE ? best : undefined;
}

/**
 * The node that steers most of the bits that `roots` compare, if one does. Synthesis folds a multiplexer into the last
 * gates of a sum, so the bits of the result may not exist until its select is a constant.
 */
export function resultSelect(aig: Aig, roots: readonly Lit[]): number | undefined {
  const first = firstGate(aig);
  const counts = new Map<number, number>();
  const open = [...new Set(roots.map(nodeOf))].filter((node) => node >= first);
  for (const root of open) {
    const depths = new Map([[root, 0]]);
    for (const [node, depth] of depths) {
      counts.set(node, (counts.get(node) ?? 0) + 1);
      if (node < first || depth === SELECT_DEPTH) continue;
      for (const lit of aig.gates.subarray(2 * (node - first), 2 * (node - first + 1)))
        if (!depths.has(lit >> 1)) depths.set(lit >> 1, depth + 1);
    }
  }
  const [best, count] = [...counts].reduce((most, each) => (each[1] > most[1] ? each : most), [0, 0]);
  return count >= Math.max(WIDE, open.length / 4) ? best : undefined;
}

/** The runs of `system` on which `node` has `value`. */
export function cofactor({ aig, constraints, bads }: System, node: number, value: boolean): Reduction {
  const at = 2 * (node - firstGate(aig));
  const operands = at < 0 ? [] : ([...aig.gates.subarray(at, at + 2)] as Lit[]);
  const substitutes = new Int32Array(nodeCount(aig)).fill(NO_LIT);
  substitutes[node] = value ? TRUE : FALSE;
  const copy = new ConeCopy(aig, [...constraints, ...bads, ...operands], substitutes);
  const own = at < 0 ? [] : [notIf(copy.builder.all(operands.map(copy.copyOf)), !value)];
  return {
    ...copy.finish([...constraints.map(copy.copyOf), ...own], bads.map(copy.copyOf)),
    equalities: new Int32Array(),
  };
}
