/** The simulator's WebAssembly loop against the same loop on typed arrays. */
import { type Aig, firstGate, gateCount } from '../../src/model/aig/aig.ts';
import { WORDS, WordSimulator } from '../../src/solvers/simulator/word-simulator.ts';

const GATE_EVALUATIONS = 3e8;

function evaluateOnTypedArrays(gates: Int32Array, values: Int32Array, first: number): void {
  for (let at = 0, out = WORDS * first; at < gates.length; at += 2, out += WORDS) {
    const left = (gates[at] >> 1) * WORDS;
    const right = (gates[at + 1] >> 1) * WORDS;
    const leftSign = -(gates[at] & 1);
    const rightSign = -(gates[at + 1] & 1);
    values[out] = (values[left] ^ leftSign) & (values[right] ^ rightSign);
    values[out + 1] = (values[left + 1] ^ leftSign) & (values[right + 1] ^ rightSign);
    values[out + 2] = (values[left + 2] ^ leftSign) & (values[right + 2] ^ rightSign);
    values[out + 3] = (values[left + 3] ^ leftSign) & (values[right + 3] ^ rightSign);
  }
}

/** The nanoseconds that each takes for one gate on 128 runs. */
export function simulationSpeeds(aig: Aig): { typedArrays: number; webAssembly: number } {
  const simulator = new WordSimulator(aig);
  const values = simulator.values.slice();
  const passes = Math.ceil(GATE_EVALUATIONS / gateCount(aig));
  const time = (evaluate: () => void): number => {
    const start = performance.now();
    for (let pass = 0; pass < passes; pass++) evaluate();
    return (1e6 * (performance.now() - start)) / (passes * gateCount(aig));
  };
  return {
    typedArrays: time(() => evaluateOnTypedArrays(aig.gates, values, firstGate(aig))),
    webAssembly: time(simulator.evaluate),
  };
}
