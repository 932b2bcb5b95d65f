/** One step of both designs, with a three-valued simulation of the gold one beside it. */
import type { AigBuilder } from '../../model/aig/aig-builder.ts';
import {
  type Aig,
  FALSE,
  firstGate,
  firstLatch,
  type Lit,
  nodeCount,
  nodeOf,
  not,
  translate,
  TRUE,
} from '../../model/aig/aig.ts';
import type { Comparison, Side } from './comparison.ts';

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

export interface Frame {
  readonly next: State;
  /** For each compared bit, whether the gold design knows its value and the gate design has the other. */
  readonly differs: readonly Lit[];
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

/** Free inputs, but for those that `fixed` gives a level. */
export function stimulusOf(
  builder: AigBuilder,
  { inputCount, gate }: Comparison,
  fixed: (input: number) => boolean | undefined = () => undefined,
): Stimulus {
  const inputs = Array.from({ length: inputCount }, (_, input) => {
    const level = fixed(input);
    return level === undefined ? builder.input() : level ? TRUE : FALSE;
  });
  return { inputs, choices: Array.from(gate.sources, (source) => (source === X_INPUT ? builder.input() : FALSE)) };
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

export function copyFrame(builder: AigBuilder, comparison: Comparison, state: State, stimulus: Stimulus): Frame {
  const { gold, gate, registerCount, registers, bits } = comparison;
  // A value that is known is the same for every choice of the gold design's `x`s, so they may as well be 0.
  const goldValues = copyValues(builder, gold, state, { ...stimulus, choices: [] });
  const gateValues = copyValues(builder, gate, state, stimulus);
  const unknowns = copyUnknowns(builder, gold, state, goldValues);
  const values = new Array<Lit>(registerCount).fill(FALSE);
  const unknown = [...values];
  for (const register of registers) {
    if (comparison.isGold(register)) {
      values[register] = translate(goldValues, gold.aig.next[register] as Lit);
      unknown[register] = unknowns[gold.aig.next[register] >> 1] as Lit;
    } else {
      values[register] = translate(gateValues, gate.aig.next[register - gate.offset] as Lit);
    }
  }
  const isKnown = (lit: Lit): Lit => not(unknowns[nodeOf(lit)] as Lit);
  const contradicts = (one: Lit, other: Lit): Lit =>
    builder.and(isKnown(one), builder.xor(translate(goldValues, one), translate(gateValues, other)));
  const differs = bits.map((bit) => {
    // To float is allowed where the gold design drives an `x`.
    const floats = translate(goldValues, bit.gold.floating);
    const mattersIfFloating = builder.or(floats, isKnown(bit.gold.lit));
    const inFloating = builder.and(contradicts(bit.gold.floating, bit.gate.floating), mattersIfFloating);
    return builder.or(contradicts(bit.gold.lit, bit.gate.lit), inFloating);
  });
  return { next: { values, unknown }, differs };
}
