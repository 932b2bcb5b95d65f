import { type Aig, firstGate, gateCount, nodeCount } from '../../model/aig/aig.ts';
import { copyInto, instantiate } from '../wasm/instance.ts';

/** The 32-bit words that hold one node's values: 128 runs at a time. */
export const WORDS = 4;

/** Evaluates a graph on 128 assignments at once, with WebAssembly's SIMD instructions. */
export class WordSimulator {
  /** WORDS words for each node. The caller sets those of the inputs and latches. */
  readonly values: Int32Array;
  /** Computes the gates. */
  readonly evaluate: () => void;

  constructor(aig: Aig) {
    const core = instantiate();
    const gates = copyInto(core, aig.gates);
    const values = core.allocate(nodeCount(aig), WORDS * Int32Array.BYTES_PER_ELEMENT);
    this.values = new Int32Array(core.memory.buffer, values, WORDS * nodeCount(aig));
    this.evaluate = () => core.evaluateGates(gates, gateCount(aig), values, firstGate(aig));
  }

  word(lit: number, index: number): number {
    return this.values[(lit >> 1) * WORDS + index] ^ -(lit & 1);
  }
}
