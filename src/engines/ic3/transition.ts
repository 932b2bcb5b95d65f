import { type Aig, firstGate, firstLatch, type Lit, litOf, nodeCount, translate, TRUE } from '../../model/aig/aig.ts';
import { NO_LIT, type System } from '../../model/aig/cone.ts';
import {
  agreeing,
  CELL_SHIFT,
  FIRST_PIN,
  type Network,
  networkLit,
  PIN_COUNT,
  TABLE,
  UNASSIGNED,
} from '../../model/aig/lut-network.ts';
import { mapToCells, networkOf } from '../../transforms/lut-mapping.ts';

/** A system as IC3 sees it. All literals are the network's. */
export interface Transition {
  readonly network: Network;
  readonly firstLatch: number;
  /** For each state variable, which lemmas may mention, its value one step later. NO_LIT for other variables. */
  readonly next: Int32Array;
  /** For each state variable, its value in every initial state, or UNASSIGNED. */
  readonly initial: Uint8Array;
  readonly constraints: readonly number[];
  readonly bads: readonly number[];
}

/** The value of each variable that the reset values decide. */
function initialValues(aig: Aig, { size, firstCell, cells }: Network): Uint8Array {
  const values = new Uint8Array(size).fill(UNASSIGNED, 1);
  aig.reset.forEach((reset, latch) => (values[firstLatch(aig) + latch] = reset <= TRUE ? reset : UNASSIGNED));
  for (let variable = firstCell; variable < size; variable++) {
    const cell = variable << CELL_SHIFT;
    let possible = -1;
    for (let pin = 0; pin < cells[cell + PIN_COUNT]; pin++)
      possible &= agreeing(pin, values[cells[cell + FIRST_PIN + pin]]);
    const ones = possible & cells[cell + TABLE];
    if (ones === 0 || ones === possible) values[variable] = +(ones !== 0);
  }
  return values;
}

/** The gates with cells of their own that read no input and have one value in all initial states. */
function internalSignals(system: System): number[] {
  const network = networkOf(system);
  const { size, firstCell, cells, nodes } = network;
  const initial = initialValues(system.aig, network);
  const isEligible = initial.map((_, variable) => +(variable >= firstLatch(system.aig)));
  const signals: number[] = [];
  for (let variable = firstCell; variable < size; variable++) {
    const cell = variable << CELL_SHIFT;
    for (let pin = 0; pin < cells[cell + PIN_COUNT]; pin++)
      isEligible[variable] &= isEligible[cells[cell + FIRST_PIN + pin]];
    if (isEligible[variable] && initial[variable] !== UNASSIGNED) signals.push(nodes[variable]);
  }
  return signals;
}

/** `aig` with more gates, and for each latch and each of `signals` the literal of its value one step later. */
function withNextValues(aig: Aig, signals: readonly number[]): { aig: Aig; later: Int32Array } {
  const first = firstGate(aig);
  const later = new Int32Array(nodeCount(aig));
  const isNeeded = new Uint8Array(later.length);
  for (const signal of signals) isNeeded[signal] = 1;
  for (let at = aig.gates.length - 1; at >= 0; at--) isNeeded[aig.gates[at] >> 1] |= isNeeded[first + (at >> 1)];
  later.set(aig.next, firstLatch(aig));
  const gates = new Int32Array(2 * aig.gates.length);
  gates.set(aig.gates);
  let end = aig.gates.length;
  for (let node = first; node < later.length; node++) {
    if (!isNeeded[node]) continue;
    later[node] = 2 * first + end;
    gates[end++] = translate(later, aig.gates[2 * (node - first)] as Lit);
    gates[end++] = translate(later, aig.gates[2 * (node - first) + 1] as Lit);
  }
  return { aig: { ...aig, gates: gates.subarray(0, end) }, later };
}

/** With `useSignals`, internal signals are state variables too (Dureja, Gurfinkel, Ivrii and Vizel). */
export function transitionOf(system: System, useSignals: boolean): Transition {
  const { aig, constraints, bads } = system;
  const signals = useSignals ? internalSignals(system) : [];
  let network = networkOf(system);
  let signalsLater: Lit[] = [];
  if (signals.length > 0) {
    const extended = withNextValues(aig, signals);
    signalsLater = signals.map((signal) => extended.later[signal] as Lit);
    network = mapToCells(extended.aig, [...bads, ...constraints, ...aig.next, ...signals.map(litOf), ...signalsLater]);
  }
  const inNetwork = (lit: number): number => networkLit(network, lit as Lit);
  const initial = initialValues(aig, network);
  const next = new Int32Array(network.size).fill(NO_LIT);
  next.set(aig.next.map(inNetwork), firstLatch(aig));
  signals.forEach((signal, i) => {
    const variable = network.literals[signal] >> 1;
    if (initial[variable] !== UNASSIGNED) next[variable] = inNetwork(signalsLater[i]);
  });
  return {
    network,
    firstLatch: firstLatch(aig),
    next,
    initial,
    constraints: constraints.map(inNetwork),
    bads: bads.map(inNetwork),
  };
}

/** Makes a state variable of a latch that abstraction had hidden. */
export function reveal({ next, network }: Transition, aig: Aig, latch: number): void {
  next[latch] = networkLit(network, aig.next[latch - firstLatch(aig)] as Lit);
}
