import type { AigBuilder } from '../aig/aig-builder.ts';
import { FALSE, type Lit, not, TRUE, type Word } from '../aig/aig.ts';
import { type Bits, formatBits, knownOnes } from './bits.ts';
import type { Circuit } from './circuit.ts';
import type { Clocks } from './clocks.ts';
import * as gates from './gates.ts';
import { type PortBits, writePortsOf } from './memory-ports.ts';
import { faninOf, type Memory, type Read, type Term, visitInOrder } from './term.ts';

/** The number of steps that a log keeps, and a literal that is true up to and including that step. */
export interface Horizon {
  readonly horizon: number;
  readonly exact: Lit;
}

/**
 * Models a memory by the accesses of the last `horizon` steps instead of by its words, so that its size costs nothing
 * but address bits. A read takes the newest write to its address, or else the initial value. If some words have no
 * initial value, reads are logged too, so that those that find no write agree with each other.
 *
 * The log is a shift register, so unrolling it gives the forwarding logic of Ganai, Gupta and Ashar's efficient memory
 * model. It is exact while `exact` holds. After that a read that misses the log takes any value, which includes every
 * real run: a proof holds for the real memory, but a longer counterexample may not be one.
 */
export function blastMemoryLog(memory: Memory, { horizon, exact }: Horizon, circuit: Circuit, clocks: Clocks): void {
  const { builder, blaster, draft } = circuit;
  const { size, width } = memory;
  const addressBits = Math.max(1, Math.ceil(Math.log2(size)));
  const inRange = (address: Word): Lit => {
    const bits = Math.max(address.length, addressBits + 1);
    return gates.lessThan(builder, gates.extend(address, bits), gates.constant(size, bits));
  };
  const entryOf = ({ address, data, enable }: PortBits): PortBits => {
    const valid = inRange(address);
    return { address: gates.extend(address, addressBits), data, enable: enable.map((lit) => builder.and(lit, valid)) };
  };

  const initial = initialContents(memory, builder);
  const writes = writePortsOf(memory, circuit, clocks).map(entryOf);
  const reads = (circuit.memories.get(memory) ?? []).map((read) => {
    const [address, data] = [circuit.word(read.operands[0]), blaster.inputs(width)];
    return { read, valid: inRange(address), entry: entryOf({ address, data, enable: data.map(() => TRUE) }) };
  });
  const loggedReads = initial.isComplete ? [] : inDependencyOrder(reads).map(({ entry }) => entry);

  const earlier = (word: Word): Word => word.map((lit) => clocks.everyStep.past(lit, FALSE));
  const history = (now: readonly PortBits[]): PortBits[] => {
    const oldestFirst: PortBits[] = [];
    for (let age = 0, step = now; age < horizon; age++) {
      step = step.map(({ address, data, enable }) => ({
        address: earlier(address),
        data: earlier(data),
        enable: earlier(enable),
      }));
      oldestFirst.unshift(...step);
    }
    return oldestFirst;
  };
  const pastReads = history(loggedReads);
  // Where a step is a cycle, its writes come after its reads. Otherwise they show in the step itself.
  const pastWrites = [...history(writes), ...(clocks.stepIsCycle ? [] : writes)];

  for (const { read, valid, entry } of reads) {
    const forgotten = writes.length > 0 || !initial.isComplete ? not(exact) : FALSE;
    const { known, value } = initial.at(entry.address);
    // Even a bit with no first value reads `exact`, for that is how `withHorizon` finds the properties that it limits.
    const first = value.map((lit, bit) => builder.mux(known[bit], lit, builder.input()));
    let data = gates.mux(builder, forgotten, blaster.inputs(width), first);
    const before = loggedReads.slice(0, loggedReads.indexOf(entry));
    for (const { address, data: stored, enable } of [...pastReads, ...before, ...pastWrites]) {
      const hit = gates.equal(builder, address, entry.address);
      data = data.map((lit, bit) => builder.mux(builder.and(hit, enable[bit]), stored[bit], lit));
    }
    const result = gates.mux(builder, valid, data, blaster.inputs(width, memory.origin));
    data.forEach((lit, bit) => draft.define(entry.data[bit], lit));
    circuit.word(read).forEach((forward, bit) => draft.define(forward, result[bit]));
  }
}

/** Each read after those that its address depends on. */
function inDependencyOrder<Item extends { readonly read: Read }>(reads: readonly Item[]): Item[] {
  const items = new Map<Term, Item>(reads.map((item) => [item.read, item]));
  const order: Item[] = [];
  const done = new Set<Term>();
  const walk = {
    needs: (term: Term) => (term.op === 'past' ? [] : faninOf(term)),
    done: (term: Term) => done.has(term),
    onLoop: (term: Term) => void done.add(term),
    visit(term: Term): void {
      done.add(term);
      const item = items.get(term);
      if (item) order.push(item);
    },
  };
  for (const { read } of reads) visitInOrder(read, walk);
  return order;
}

/** The initial contents as logic. Each distinct word is matched by one function of the address. */
function initialContents(
  { size, width, initial, fill }: Memory,
  builder: AigBuilder,
): { isComplete: boolean; at(address: Word): { known: Word; value: Word } } {
  const rows = new Map<string, Word>();
  const rowOf = (bits: Bits): Word => {
    const row = rows.get(formatBits(bits)) ?? [
      ...gates.constant(~bits.unknown, width),
      ...gates.constant(knownOnes(bits), width),
    ];
    rows.set(formatBits(bits), row);
    return row;
  };
  const table = new Map([...initial].map(([index, bits]) => [index, rowOf(bits)]));
  const others = rowOf(fill);
  const at = (address: Word): { known: Word; value: Word } => {
    let level = table;
    for (const bit of address) {
      const parents = new Set([...level.keys()].map((index) => index >>> 1));
      const children = level;
      level = new Map(
        [...parents].map((parent) => {
          const [low, high] = [children.get(2 * parent) ?? others, children.get(2 * parent + 1) ?? others];
          return [parent, low === high ? low : gates.mux(builder, bit, high, low)];
        }),
      );
    }
    const row = level.get(0) ?? others;
    return { known: row.slice(0, width), value: row.slice(width) };
  };
  const isKnown = ({ unknown }: Bits): boolean => unknown === 0n;
  return { isComplete: (initial.size === size || isKnown(fill)) && [...initial.values()].every(isKnown), at };
}
