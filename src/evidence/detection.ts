/** Confirms that patterns detect stuck-at faults, by event-driven simulation of the netlist's own gates. */
import type { ScanCircuit, SiteFault } from '../model/netlist/fault.ts';
import type { Formula } from '../model/netlist/formula.ts';
import type { Net } from '../model/netlist/netlist.ts';

/** The patterns that are simulated at once, one in each bit of a word. */
export const BATCH = 32;

function wordOf(formula: Formula, inputs: Int32Array): number {
  if (formula.kind === 'input') return inputs[formula.index];
  if (formula.kind === 'not') return ~wordOf(formula.operand, inputs);
  let word = formula.kind === 'and' ? -1 : 0;
  for (const operand of formula.operands) {
    const value = wordOf(operand, inputs);
    word = formula.kind === 'and' ? word & value : formula.kind === 'or' ? word | value : word ^ value;
  }
  return word;
}

/** A set of gates, which gives them up in topological order. It holds one bit for each. */
class Events {
  size = 0;
  readonly #words: Int32Array;
  #first = Infinity;

  constructor(gates: number) {
    this.#words = new Int32Array(1 + (gates >> 5));
  }

  add(gate: number): void {
    if (this.#words[gate >> 5] & (1 << gate)) return;
    this.#words[gate >> 5] |= 1 << gate;
    this.#first = Math.min(this.#first, gate >> 5);
    this.size++;
  }

  take(): number {
    while (this.#words[this.#first] === 0) this.#first++;
    const word = this.#words[this.#first];
    const gate = 32 * this.#first + 31 - Math.clz32(word & -word);
    this.#words[this.#first] &= word - 1;
    if (--this.size === 0) this.#first = Infinity;
    return gate;
  }
}

export class Detection {
  readonly #circuit: ScanCircuit;
  readonly #positions: ReadonlyMap<object, number>;
  /** For each gate, the nets that it reads. */
  readonly #fanins: readonly (readonly Net[])[];
  readonly #fanouts: number[][];
  readonly #isObserved: Uint8Array;
  readonly #good: Int32Array;
  /** The patterns in which the present fault inverts each net. */
  readonly #flips: Int32Array;
  /** The patterns in which inverting a net, and no other, has been seen to change an output. */
  readonly #observable: Int32Array;
  readonly #operands: Int32Array;
  readonly #events: Events;

  constructor(circuit: ScanCircuit) {
    const { netlist, gates, outputs } = circuit;
    const size = netlist.nets.length;
    this.#circuit = circuit;
    this.#positions = new Map(gates.map((gate, position) => [gate, position]));
    this.#fanins = gates.map(({ inputs }) => inputs.map((net) => circuit.sourceOf(net)));
    this.#fanouts = Array.from({ length: size }, () => []);
    this.#fanins.forEach((nets, gate) => nets.forEach((net) => this.#fanouts[net].push(gate)));
    this.#isObserved = new Uint8Array(size);
    for (const { net } of outputs) this.#isObserved[circuit.sourceOf(net)] = 1;
    this.#good = new Int32Array(size);
    this.#flips = new Int32Array(size);
    this.#observable = new Int32Array(size);
    this.#operands = new Int32Array(gates.reduce((most, { inputs }) => Math.max(most, inputs.length), 0));
    this.#events = new Events(gates.length);
  }

  /** Simulates at most `BATCH` patterns without a fault. The other methods take an index into them. */
  load(patterns: readonly Uint8Array[]): void {
    const { inputs, gates } = this.#circuit;
    inputs.forEach(({ net }, input) => {
      this.#good[net] = patterns.reduce((word, pattern, lane) => word | (pattern[input] << lane), 0);
    });
    gates.forEach(({ output }, gate) => (this.#good[output] = this.#evaluate(gate)));
    this.#observable.fill(0);
  }

  valueOf(net: Net, pattern: number): number {
    return (this.#good[this.#circuit.sourceOf(net)] >>> pattern) & 1;
  }

  detects(pattern: number, fault: SiteFault): boolean {
    const { net, reader } = fault.site;
    if (this.valueOf(net, pattern) === Number(fault.value)) return false;
    if (reader && reader.kind !== 'pin') return true;
    const lane = 1 << pattern;
    const events = this.#events;
    const flipped: Net[] = [];
    /** The nets that were in turn the only way on for the fault. */
    const dominators: Net[] = [];
    const flip = (each: Net): boolean => {
      if (events.size === 0) dominators.push(each);
      if (this.#isObserved[each] || (events.size === 0 && this.#observable[each] & lane)) return true;
      this.#flips[each] = lane;
      flipped.push(each);
      for (const gate of this.#fanouts[each]) events.add(gate);
      return false;
    };
    for (const { gate } of reader?.uses ?? []) {
      const position = this.#positions.get(gate);
      if (position !== undefined) events.add(position);
    }
    let isDetected = !reader && flip(net);
    while (events.size > 0) {
      const gate = events.take();
      const { output } = this.#circuit.gates[gate];
      if (!isDetected && (this.#evaluate(gate, fault) ^ this.#good[output]) & lane) isDetected = flip(output);
    }
    for (const each of flipped) this.#flips[each] = 0;
    if (isDetected) for (const each of dominators) this.#observable[each] |= lane;
    return isDetected;
  }

  #evaluate(position: number, fault?: SiteFault): number {
    const gate = this.#circuit.gates[position];
    const nets = this.#fanins[position];
    const operands = this.#operands;
    // An input with no pin reads a register's state inside its cell, which a fault on the net does not reach.
    for (let index = 0; index < nets.length; index++)
      operands[index] = this.#good[nets[index]] ^ (gate.pins?.[index] === '' ? 0 : this.#flips[nets[index]]);
    if (fault?.site.reader?.kind === 'pin')
      for (const use of fault.site.reader.uses) if (use.gate === gate) operands[use.index] = -Number(fault.value);
    return wordOf(gate.formula, operands);
  }
}
