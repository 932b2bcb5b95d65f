/** A memory with a flip-flop a bit, and the write ports that every model of a memory shares. */
import { FALSE, type Lit, not, TRUE, type Word } from '../aig/aig.ts';
import { type Bits, formatBits } from './bits.ts';
import type { Circuit } from './circuit.ts';
import type { Clocks } from './clocks.ts';
import * as gates from './gates.ts';
import type { Memory } from './term.ts';

export interface PortBits {
  readonly address: Word;
  readonly data: Word;
  /** One for each bit of the data. */
  readonly enable: Word;
}

/** The first value of each bit, least significant first, or nothing for one that starts at any. */
export const firstValuesOf = (bits: Bits): (Lit | undefined)[] =>
  Array.from(formatBits(bits), (digit) => (digit === '0' ? FALSE : digit === '1' ? TRUE : undefined)).reverse();

/** The write ports as they act in the step that shows their clock's edge. Later ones win. */
export function writePortsOf(memory: Memory, circuit: Circuit, clocks: Clocks): PortBits[] {
  const { builder } = circuit;
  const ports: PortBits[] = [];
  for (const { clock, group, ...terms } of memory.writes) {
    const edge = clocks.edgeOf(clock);
    const gate = clocks.gateOf(clock);
    const sampled = (word: Word): Word =>
      edge === undefined ? word : word.map((lit) => clocks.everyStep.past(lit, lit === TRUE ? TRUE : FALSE));
    const [address, data] = [sampled(circuit.word(terms.address)), sampled(circuit.word(terms.data))];
    let enable = sampled(circuit.word(terms.enable).map((lit) => builder.and(lit, gate))).map((lit) =>
      builder.and(lit, edge ?? TRUE),
    );
    const fixed = gates.constantValue(address);
    ports.forEach((earlier, number) => {
      if (memory.writes[number].group === group) return;
      const other = fixed === undefined ? undefined : gates.constantValue(earlier.address);
      if (other !== undefined && other !== fixed) return;
      const width = Math.max(earlier.address.length, address.length);
      const meets = gates.equal(builder, gates.extend(earlier.address, width), gates.extend(address, width));
      const loses = builder.and(meets, builder.input());
      enable = enable.map((lit, bit) => builder.and(lit, not(builder.and(loses, earlier.enable[bit]))));
    });
    ports.push({ address, data, enable });
  }
  return ports;
}

/** Gives the memory a flip-flop a bit, defines its reads, and returns its words. */
export function blastFlatMemory(memory: Memory, circuit: Circuit, clocks: Clocks): Word[] {
  const { builder, blaster, draft } = circuit;
  const isWritten = memory.writes.length > 0;
  const stored = Array.from({ length: memory.size }, (_, index) =>
    firstValuesOf(memory.initial.get(index) ?? memory.fill).map((first) =>
      first === undefined || isWritten ? builder.latch(first) : first,
    ),
  );
  const written: Word[] = [...stored];
  for (const { address, data, enable } of writePortsOf(memory, circuit, clocks)) {
    const write = (hit: Lit, index: number): void => {
      if (hit === FALSE || index >= memory.size) return;
      written[index] = written[index].map((lit, bit) => builder.mux(builder.and(hit, enable[bit]), data[bit], lit));
    };
    const fixed = gates.constantValue(address);
    if (fixed === undefined) gates.decode(builder, address, memory.size).forEach(write);
    else write(TRUE, Number(fixed));
  }
  if (isWritten)
    stored.forEach((word, index) => word.forEach((latch, bit) => builder.setNext(latch, written[index][bit])));
  const visible = clocks.stepIsCycle ? stored : written;
  for (const read of circuit.memories.get(memory) ?? []) {
    const address = circuit.word(read.operands[0]);
    const word =
      visible[Number(gates.constantValue(address))] ??
      gates.select(builder, address, visible, blaster.inputs(memory.width, memory.origin));
    circuit.word(read).forEach((forward, bit) => draft.define(forward, word[bit]));
  }
  return visible;
}
