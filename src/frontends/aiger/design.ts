import { firstGate, firstLatch, latchCount, type Lit, litOf, nodeOf, TRUE } from '../../model/aig.ts';
import type { Design, Property, Signal } from '../../model/design.ts';
import { type AigerFile, circuitOf, outputsAreBad, type SymbolKind } from './aiger-file.ts';

/** The properties are the file's bad states and then its justice properties, in order. */
export function designOfAiger(file: AigerFile, name: string): Design {
  const { aig, bad, constraints, justice, fairness } = circuitOf(file);
  const symbol = (kind: SymbolKind, index: number): string | undefined => file.symbols?.get(`${kind}${index}`);
  const badKind = outputsAreBad(file) ? 'o' : 'b';
  let signals: Signal[] | undefined;
  return {
    name,
    aig,
    assumptions: [
      ...constraints.map((always, i) => ({ name: symbol('c', i) ?? `c${i}`, always, fairness: [] })),
      ...fairness.map((lit, i) => ({ name: symbol('f', i) ?? `f${i}`, always: TRUE, fairness: [lit] })),
    ],
    properties: [
      ...bad.map((target, i): Property => ({ name: symbol(badKind, i) ?? `b${i}`, kind: 'assert', target })),
      ...justice.map((set, i): Property => ({ name: symbol('j', i) ?? `j${i}`, kind: 'assert', justice: set })),
    ],
    // There may be millions, and only a waveform needs them.
    get signals() {
      return (signals ??= signalsOf(file, name));
    },
    warnings: [],
  };
}

/** Inputs cost no bytes in a binary file. Beyond this many, those with no name and no reader are left out. */
const MAX_IDLE_INPUTS = 10_000;

function signalsOf(file: AigerFile, top: string): Signal[] {
  const { aig, outputs = [], bad, constraints, justice, fairness } = file;
  const scope = [top];
  const signals: Signal[] = [];
  const add = (position: string, lit: Lit, suffix = ''): void => {
    signals.push({ scope, name: (file.symbols?.get(position) ?? position) + suffix, bits: [lit] });
  };
  const used = new Uint8Array(firstGate(aig));
  for (const lits of [aig.gates, aig.next, outputs, bad, constraints, fairness, ...justice]) {
    for (const lit of lits) if (nodeOf(lit as Lit) < used.length) used[nodeOf(lit as Lit)] = 1;
  }
  for (let i = 0; i < aig.inputCount; i++) {
    if (i < MAX_IDLE_INPUTS || used[1 + i]) add(`i${i}`, litOf(1 + i));
  }
  for (let i = 0; i < latchCount(aig); i++) add(`l${i}`, litOf(firstLatch(aig) + i));
  outputs.forEach((lit, i) => add(`o${i}`, lit));
  bad.forEach((lit, i) => add(`b${i}`, lit));
  constraints.forEach((lit, i) => add(`c${i}`, lit));
  justice.forEach((set, i) => set.forEach((lit, k) => add(`j${i}`, lit, `_${k}`)));
  fairness.forEach((lit, i) => add(`f${i}`, lit));
  return signals;
}
