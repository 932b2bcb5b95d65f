import { type Aig, firstGate, firstLatch, type Lit, nodeCount } from './aig.ts';
import type { Trace } from './trace.ts';

/** The value of a literal, 0 or 1, in one cycle. */
export type Valuation = (lit: Lit) => number;

/** The cycles of a trace, for waveforms and witness files. A valuation is good until the next one is asked for. */
export function* replay(aig: Aig, trace: Trace): Generator<Valuation> {
  const values = new Uint8Array(nodeCount(aig));
  const valueOf = (lit: number): number => values[lit >> 1] ^ (lit & 1);
  let state = trace.state;
  for (let cycle = 0; cycle < trace.length; cycle++) {
    values.set(inputsAt(aig, trace, cycle), 1);
    values.set(state, firstLatch(aig));
    evaluateGates(aig.gates, values, firstGate(aig));
    yield valueOf;
    state = Uint8Array.from(aig.next, valueOf);
  }
}

function evaluateGates(gates: Int32Array, values: Uint8Array, first: number): void {
  for (let i = 0, node = first; i < gates.length; i += 2, node++) {
    const left = gates[i];
    const right = gates[i + 1];
    values[node] = (values[left >> 1] ^ left) & (values[right >> 1] ^ right) & 1;
  }
}

export const inputsAt = (aig: Aig, trace: Trace, cycle: number): Uint8Array =>
  trace.inputs.subarray(cycle * aig.inputCount, (cycle + 1) * aig.inputCount);

/** The earliest cycle whose state comes back after the last one. Witness files leave this for the reader to find. */
export function findLoop(aig: Aig, trace: Trace): number | undefined {
  const states = [trace.state];
  for (const valueOf of replay(aig, trace)) states.push(Uint8Array.from(aig.next, valueOf));
  const last = states[trace.length];
  const loop = states.findIndex((state) => state.every((bit, i) => bit === last[i]));
  return loop < trace.length ? loop : undefined;
}
