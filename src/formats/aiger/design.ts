import { firstGate, firstLatch, latchCount, type Lit, litOf, nodeOf, notIf, TRUE } from '../../model/aig/aig.ts';
import type { Design, Port, Property, Signal } from '../../model/aig/design.ts';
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

/** The file as a circuit with ports and no properties. Where it has no outputs, its bad states stand for them. */
export function portedDesignOfAiger(file: AigerFile, name: string): Design {
  const { aig, outputs = [], bad, symbols } = file;
  const port = (position: string, direction: Port['direction'], lit: Lit): Port => {
    const symbol = symbols?.get(position);
    return { name: symbol ?? position, direction, bits: [lit], isUnnamed: symbol === undefined };
  };
  const [kind, lits] = outputs.length > 0 ? ['o', outputs] : ['b', bad];
  // Yosys gives all the names of a register on one line.
  const signals = Array.from(aig.next).flatMap((_, i) =>
    (symbols?.get(`l${i}`) ?? `l${i}`).split(/\s+/).map((alias): Signal => {
      const isInverted = alias.length > 1 && alias.startsWith('!');
      return {
        scope: [name],
        name: alias.slice(Number(isInverted)),
        bits: [notIf(litOf(firstLatch(aig) + i), isInverted)],
      };
    }),
  );
  const ports = [
    ...Array.from({ length: aig.inputCount }, (_, i) => port(`i${i}`, 'input', litOf(1 + i))),
    ...lits.map((lit, i) => port(`${kind}${i}`, 'output', lit)),
  ];
  return {
    name,
    aig,
    ports,
    assumptions: designOfAiger(file, name).assumptions,
    properties: [],
    signals: [...ports.map((each) => ({ scope: [name], name: each.name, bits: each.bits })), ...signals],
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
