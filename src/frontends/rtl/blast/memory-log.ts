import { FALSE, type Lit, not, TRUE, type Word } from '../../../model/aig/aig.ts';
import * as words from '../../../model/word/gates.ts';
import { atEdge, type MemoryPorts, type WritePort, type Steps } from './memory.ts';
import type { Wiring } from './wiring.ts';

/**
 * Models a memory by the accesses of the last `horizon` steps instead of by its words, so that its size costs nothing
 * but address bits. A read takes the newest write to its address, or else the initial value. If some words have no
 * initial value, reads are logged too, so that those that find no write agree with each other.
 *
 * The log is a shift register, so unrolling it gives the forwarding logic of Ganai, Gupta and Ashar's efficient memory
 * model. It is exact while `exact` holds. After that a read that misses the log takes any value, which includes every
 * real run: a proof holds for the real memory, but a longer counterexample may not be one.
 */
export function blastMemoryLog(ports: MemoryPorts, horizon: number, exact: Lit, clocks: Steps, wiring: Wiring): void {
  const { builder } = wiring;
  const { size, width } = ports.memory;
  const addressBits = Math.max(1, Math.ceil(Math.log2(size)));
  const inRange = (address: Word): Lit => {
    const bits = Math.max(address.length, addressBits + 1);
    return words.lessThan(builder, words.extend(address, bits), words.constant(size, bits));
  };
  const entryOf = ({ address, data, enable }: WritePort): WritePort => {
    const valid = inRange(address);
    return { address: words.extend(address, addressBits), data, enable: enable.map((lit) => builder.and(lit, valid)) };
  };

  const initial = initialContents(ports, wiring);
  const writes = ports.writePorts((cell, port) => atEdge(cell, port, clocks, wiring)).map(entryOf);
  const reads = ports.reads.map(({ connections: { ADDR, DATA } }) => {
    const address = ports.index(ADDR);
    const data = DATA.map(() => wiring.draft.forward());
    return { valid: inRange(address), entry: entryOf({ address, data, enable: data.map(() => TRUE) }) };
  });
  const loggedReads = initial.isComplete ? [] : reads.map(({ entry }) => entry);

  const earlier = (word: Word): Word => word.map((lit) => clocks.everyStep.past(lit, FALSE));
  const history = (now: readonly WritePort[]): WritePort[] => {
    const oldestFirst: WritePort[] = [];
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

  ports.reads.forEach((cell, number) => {
    const { valid, entry } = reads[number];
    const forgotten = ports.writes.length > 0 || !initial.isComplete ? not(exact) : FALSE;
    const { known, value } = initial.at(entry.address);
    // A forgotten word may have been `x`, or not.
    const anything = (): Lit => builder.mux(builder.and(forgotten, builder.input()), builder.input(), wiring.bit('x'));
    let data: Word = Array.from({ length: width }, (_, bit) =>
      builder.mux(builder.and(known[bit], not(forgotten)), value[bit], anything()),
    );
    for (const { address, data: stored, enable } of [...pastReads, ...loggedReads.slice(0, number), ...pastWrites]) {
      const hit = words.equal(builder, address, entry.address);
      data = data.map((lit, bit) => builder.mux(builder.and(hit, enable[bit]), stored[bit], lit));
    }
    data.forEach((lit, bit) => wiring.draft.define(entry.data[bit], lit));
    wiring.drive(
      cell,
      cell.connections.DATA,
      data.map((lit) => builder.mux(valid, lit, wiring.bit('x'))),
    );
  });
}

/** The initial contents as logic. Each distinct word is matched by one function of the address. */
function initialContents(
  { memory, initial }: MemoryPorts,
  { builder }: Wiring,
): { isComplete: boolean; at(address: Word): { known: Word; value: Word } } {
  const { size, width } = memory;
  const rows = new Map<string, Word>();
  const table = new Map<number, Word>();
  for (const [index, nets] of initial) {
    const bits = Array.from({ length: width }, (_, bit) => nets[bit] ?? 'x');
    const flags = [...bits.map((net) => net === '0' || net === '1'), ...bits.map((net) => net === '1')];
    const row = rows.get(bits.join('')) ?? flags.map((flag) => (flag ? TRUE : FALSE));
    rows.set(bits.join(''), row);
    table.set(index, row);
  }
  const open = words.constant(0, 2 * width);
  const at = (address: Word): { known: Word; value: Word } => {
    let level = table;
    for (const bit of address) {
      const parents = new Set([...level.keys()].map((index) => index >>> 1));
      const children = level;
      level = new Map(
        [...parents].map((parent) => {
          const [low, high] = [children.get(2 * parent) ?? open, children.get(2 * parent + 1) ?? open];
          return [parent, low === high ? low : words.mux(builder, bit, high, low)];
        }),
      );
    }
    const row = level.get(0) ?? open;
    return { known: row.slice(0, width), value: row.slice(width) };
  };
  return { isComplete: table.size === size && [...rows.keys()].every((row) => /^[01]*$/.test(row)), at };
}
