/** One design of a comparison, and how a step of it is copied. */
import type { AigBuilder } from '../../model/aig/aig-builder.ts';
import {
  type Aig,
  FALSE,
  firstGate,
  firstLatch,
  type Lit,
  nodeCount,
  nodeOf,
  translate,
  TRUE,
} from '../../model/aig/aig.ts';
import type { Design } from '../../model/aig/design.ts';

export interface Side {
  readonly design: Design;
  readonly aig: Aig;
  /** For each input of the graph, the number of the shared input that drives it, or X_INPUT. */
  readonly sources: Int32Array;
  /** The nodes that the outputs depend on, in ascending order. */
  readonly cone: Int32Array;
  /** The number of its first register. */
  readonly offset: number;
  /** The latches that are `x` for ever. */
  readonly voids: ReadonlySet<number>;
}

/** Marks an input of a graph that is no port. */
export const X_INPUT = -1;

/** A literal for each register. */
export interface State {
  readonly values: readonly Lit[];
  /** Whether it is `x`, which only a register of the gold design can be. */
  readonly unknown: readonly Lit[];
}

/** What a step depends on, apart from the state. */
export interface Stimulus {
  readonly inputs: readonly Lit[];
  /** For each input of the gate design's graph that is an `x`, the value that it takes. */
  readonly choices: readonly Lit[];
}

/** If the gate at `node` is the negation of `select ? high : low`, those three. */
export function multiplexerAt(aig: Aig, node: number): [select: Lit, high: Lit, low: Lit] | undefined {
  const first = firstGate(aig);
  const [left, right] = [aig.gates[2 * (node - first)], aig.gates[2 * (node - first) + 1]];
  if (!(left & right & 1) || left >> 1 < first || right >> 1 < first) return undefined;
  const [a, b] = [2 * ((left >> 1) - first), 2 * ((right >> 1) - first)];
  for (let i = 0; i < 2; i++) {
    for (let k = 0; k < 2; k++) {
      if ((aig.gates[a + i] ^ aig.gates[b + k]) === 1)
        return [aig.gates[a + i], aig.gates[a + 1 - i], aig.gates[b + 1 - k]] as [Lit, Lit, Lit];
    }
  }
  return undefined;
}

export function copyValues(builder: AigBuilder, side: Side, state: State, { inputs, choices }: Stimulus): Int32Array {
  const { aig, cone, sources, offset, voids } = side;
  const [latches, gates] = [firstLatch(aig), firstGate(aig)];
  const table = new Int32Array(nodeCount(aig));
  for (const node of cone) {
    const at = 2 * (node - gates);
    if (at >= 0)
      table[node] = builder.and(translate(table, aig.gates[at] as Lit), translate(table, aig.gates[at + 1] as Lit));
    else if (node >= latches) table[node] = voids.has(node - latches) ? FALSE : state.values[offset + node - latches];
    else table[node] = sources[node - 1] === X_INPUT ? (choices.at(node - 1) ?? FALSE) : inputs[sources[node - 1]];
  }
  return table;
}

/** For each node, whether it is `x`. As in Verilog, a multiplexer whose inputs agree does not mind its select. */
export function copyUnknowns(builder: AigBuilder, side: Side, state: State, values: Int32Array): Int32Array {
  const { aig, cone, sources, voids } = side;
  const [latches, gates] = [firstLatch(aig), firstGate(aig)];
  const table = new Int32Array(nodeCount(aig));
  if (aig.next.length === 0 && !sources.includes(X_INPUT)) return table;
  const unknown = (lit: Lit): Lit => table[nodeOf(lit)] as Lit;
  const value = (lit: Lit): Lit => translate(values, lit);
  const gateAt = (node: number): Lit => {
    const [a, b] = [aig.gates[2 * (node - gates)] as Lit, aig.gates[2 * (node - gates) + 1] as Lit];
    if (unknown(a) === FALSE && unknown(b) === FALSE) return FALSE;
    const multiplexer = multiplexerAt(aig, node);
    if (!multiplexer) {
      if (unknown(a) === FALSE) return builder.and(value(a), unknown(b));
      if (unknown(b) === FALSE) return builder.and(value(b), unknown(a));
      const neitherIsZero = builder.and(builder.or(value(a), unknown(a)), builder.or(value(b), unknown(b)));
      return builder.and(builder.or(unknown(a), unknown(b)), neitherIsZero);
    }
    const [select, high, low] = multiplexer;
    const chosen = builder.mux(value(select), unknown(high), unknown(low));
    if (unknown(select) === FALSE) return chosen;
    const disagree = builder.any([unknown(high), unknown(low), builder.xor(value(high), value(low))]);
    return builder.mux(unknown(select), disagree, chosen);
  };
  for (const node of cone) {
    if (node >= gates) table[node] = gateAt(node);
    else if (node >= latches) table[node] = voids.has(node - latches) ? TRUE : state.unknown[node - latches];
    else table[node] = sources[node - 1] === X_INPUT ? TRUE : FALSE;
  }
  return table;
}
