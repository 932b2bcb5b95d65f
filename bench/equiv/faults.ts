/** Faults in and-inverter graphs, and a simulator that shares nothing with gateproof's. */
import type { AigerFile } from '../../src/formats/aiger/index.ts';
import { AigBuilder } from '../../src/model/aig/aig-builder.ts';
import { firstGate, gateCount, type Lit, litOf, nodeCount, notIf, translate } from '../../src/model/aig/aig.ts';

/** Whole numbers below a bound, from a seed. */
export type Random = (bound: number) => number;

export function seeded(seed: number): Random {
  let state = seed;
  return (bound) => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) % bound;
  };
}

export interface Mutant {
  readonly circuit: AigerFile;
  readonly fault: string;
}

/** One operand of one gate is inverted, tied to 0 or 1, or taken from another node. */
export function mutate(circuit: AigerFile, random: Random): Mutant {
  const { aig } = circuit;
  const gates = aig.gates.slice();
  const operand = random(gates.length);
  const node = firstGate(aig) + (operand >> 1);
  const changed = [gates[operand] ^ 1, 0, 1, 2 + random(2 * node - 2)][random(4)];
  const fault = `node ${node} reads ${changed} for ${gates[operand]}`;
  gates[operand] = changed;
  return { circuit: { ...circuit, aig: { ...aig, gates } }, fault };
}

/** A combinational circuit in which one node is inverted only while `bits` of its inputs have certain values. */
export function withRareFault(circuit: AigerFile, where: 'output' | 'gate', bits: number, random: Random): Mutant {
  const { aig, outputs = [] } = circuit;
  const builder = new AigBuilder();
  const table = new Int32Array(nodeCount(aig));
  const inputs = Array.from({ length: aig.inputCount }, (_, index) => (table[1 + index] = builder.input()));
  const chosen = Array.from({ length: bits }, () => inputs.splice(random(inputs.length), 1)[0]);
  const trigger = builder.all(chosen.map((input) => notIf(input, random(2) === 1)));
  const victim = where === 'output' ? outputs[outputs.length >> 1] >> 1 : firstGate(aig) + (gateCount(aig) >> 1);
  for (let gate = 0, node = firstGate(aig); gate < gateCount(aig); gate++, node++) {
    const [left, right] = [0, 1].map((side) => translate(table, aig.gates[2 * gate + side] as Lit));
    table[node] = node === victim ? builder.xor(builder.and(left, right), trigger) : builder.and(left, right);
  }
  const { aig: faulty, map } = builder.finish();
  return {
    circuit: { ...circuit, aig: faulty, outputs: outputs.map((lit) => map(translate(table, lit))) },
    fault: `${where} ${litOf(victim)} is inverted for one input in 2^${bits}`,
  };
}

/** The outputs in the last cycle, as one number, for one number of inputs a cycle. */
export function simulate({ aig, outputs = [] }: AigerFile, cycles: readonly bigint[]): bigint {
  const values = new Uint8Array(nodeCount(aig));
  const valueOf = (lit: number): number => values[lit >> 1] ^ (lit & 1);
  let state = aig.reset;
  for (const inputs of cycles) {
    for (let index = 0; index < aig.inputCount; index++) values[1 + index] = Number((inputs >> BigInt(index)) & 1n);
    values.set(state, 1 + aig.inputCount);
    for (let gate = 0; gate < gateCount(aig); gate++) {
      values[firstGate(aig) + gate] = valueOf(aig.gates[2 * gate]) & valueOf(aig.gates[2 * gate + 1]);
    }
    state = aig.next.map(valueOf);
  }
  return outputs.reduce((word, lit, index) => word | (BigInt(valueOf(lit)) << BigInt(index)), 0n);
}
