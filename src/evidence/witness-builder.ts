import {
  type Aig,
  type Circuit,
  firstGate,
  gateCount,
  type Lit,
  litOf,
  nodeCount,
  not,
  TRUE,
} from '../model/aig/aig.ts';
import type { Certificate } from '../model/problem/certificate.ts';

/**
 * One witness circuit for all that `certificates` prove: the model, with its inputs and latches in their places, the
 * logic of every certificate, and the conjunction of their invariants as its property.
 */
export function witnessCircuit(aig: Aig, constraints: readonly Lit[], certificates: readonly Certificate[]): Circuit {
  const parts = new Set(certificates);
  for (const part of parts) for (const premise of part.premises ?? []) parts.add(premise);
  let addedLatches = 0;
  let addedGates = parts.size;
  for (const part of parts) {
    addedLatches += part.next.length;
    addedGates += part.gates.length >> 1;
  }
  const next = new Int32Array(aig.next.length + addedLatches);
  const reset = new Int32Array(next.length);
  const gates = new Int32Array(2 * (gateCount(aig) + addedGates));
  const modelGates = litOf(firstGate(aig));
  const modelEnd = litOf(nodeCount(aig));
  const gatesStart = modelGates + 2 * addedLatches;
  const fromModel = (lit: number): Lit => (lit < modelGates ? lit : lit + 2 * addedLatches) as Lit;
  let latchEnd = 0;
  let gateEnd = 0;
  const append = (logic: Aig | Certificate, move: (lit: number) => Lit): void => {
    next.set(logic.next.map(move), latchEnd);
    reset.set(logic.reset.map(move), latchEnd);
    gates.set(logic.gates.map(move), gateEnd);
    latchEnd += logic.next.length;
    gateEnd += logic.gates.length;
  };

  append(aig, fromModel);
  let invariant = TRUE;
  for (const part of parts) {
    const partGates = modelEnd + 2 * part.next.length;
    const latchShift = litOf(1 + aig.inputCount + latchEnd) - modelEnd;
    const gateShift = gatesStart + gateEnd - partGates;
    const move = (lit: number): Lit =>
      lit < modelEnd ? fromModel(lit) : ((lit + (lit < partGates ? latchShift : gateShift)) as Lit);
    append(part, move);
    gates.set([move(part.invariant), invariant], gateEnd);
    invariant = (gatesStart + gateEnd) as Lit;
    gateEnd += 2;
  }
  return {
    aig: { inputCount: aig.inputCount, next, reset, gates },
    bad: [not(invariant)],
    constraints: constraints.map(fromModel),
    justice: [],
    fairness: [],
  };
}
