import { FALSE, type Lit, not, TRUE, type Word } from '../../../model/aig/aig.ts';

import { InputError } from '../../../model/errors.ts';
import * as words from '../../../model/word/gates.ts';
import { type Cell, type Memory, type Nets, parameter } from '../yosys/netlist.ts';
import type { Clocks } from './clocks.ts';
import { decode } from './operators.ts';
import { clockOfCell } from './timing.ts';
import type { Wiring } from './wiring.ts';

/** What a memory needs to know of time. */
export type Steps = Pick<Clocks, 'everyStep' | 'stepIsCycle' | 'edgeOf'>;

export interface WritePort {
  readonly address: Word;
  readonly data: Word;
  /** One for each bit of the data. */
  readonly enable: Word;
}

/** First values, reads at once and writes at an edge, each of one word. */
const isPlain = (cell: Cell, { width }: Memory): boolean =>
  /^\$meminit(?:_v2)?$/.test(cell.type) ||
  (cell.type === (parameter(cell, 'CLK_ENABLE') ? '$memwr_v2' : '$memrd_v2') && cell.connections.DATA.length === width);

/** A memory and the cells that use it. */
export class MemoryPorts {
  readonly memory: Memory;
  readonly reads: readonly Cell[];
  /** Later ones win. */
  readonly writes: readonly Cell[];
  readonly initial: ReadonlyMap<number, Nets>;
  readonly #wiring: Wiring;

  constructor(memory: Memory, cells: readonly Cell[], wiring: Wiring) {
    this.memory = memory;
    this.#wiring = wiring;

    const odd = cells.find((cell) => !isPlain(cell, memory));
    if (odd) {
      const place = wiring.netlist.placeOf(odd) ?? wiring.netlist.placeOf(memory);
      throw new InputError(`this kind of memory port is not supported (Yosys makes it a ${odd.type} cell)`, { place });
    }
    this.reads = cells.filter(({ type }) => type === '$memrd_v2');
    this.writes = cells
      .filter(({ type }) => type === '$memwr_v2')
      .sort((a, b) => parameter(a, 'PORTID') - parameter(b, 'PORTID'));
    this.initial = wiring.netlist.initialWords(memory);
  }

  /** An address as the distance from the first word. One before the first comes out too large, not negative. */
  index(address: Nets): Word {
    const word = this.#wiring.word(address);
    const offset = this.memory.start_offset;
    if (offset === 0) return word;
    const width = Math.max(word.length, 32) + 1;
    return words.subtract(this.#wiring.builder, words.extend(word, width, offset < 0), words.constant(offset, width));
  }

  /** Ports in different procedures race, so where they meet either may win. */
  writePorts(sample: (cell: Cell, port: WritePort) => WritePort): WritePort[] {
    const { builder } = this.#wiring;
    const ports: WritePort[] = [];
    for (const cell of this.writes) {
      const { ADDR, DATA, EN } = cell.connections;
      const port = sample(cell, {
        address: this.index(ADDR),
        data: this.#wiring.word(DATA),
        enable: this.#wiring.word(EN),
      });
      let { enable } = port;
      ports.forEach((earlier, number) => {
        if (cell.parameters.PRIORITY_MASK?.at(-1 - parameter(this.writes[number], 'PORTID')) === '1') return;
        const width = Math.max(earlier.address.length, port.address.length);
        const meets = words.equal(builder, words.extend(earlier.address, width), words.extend(port.address, width));
        const loses = builder.and(meets, builder.input());
        enable = enable.map((lit, bit) => builder.and(lit, not(builder.and(loses, earlier.enable[bit]))));
      });
      ports.push({ ...port, enable });
    }
    return ports;
  }
}

/** A port as it acts in the step that shows its clock's edge. Where a step is a cycle, it stays as it is. */
export function atEdge(cell: Cell, port: WritePort, clocks: Steps, wiring: Wiring): WritePort {
  const clock = clockOfCell(wiring.netlist, cell);
  const edge = clock && clocks.edgeOf(clock);
  if (edge === undefined) return port;
  const before = (word: Word): Word => word.map((lit) => clocks.everyStep.past(lit, FALSE));
  const enable = before(port.enable).map((lit) => wiring.builder.and(edge, lit));
  return { address: before(port.address), data: before(port.data), enable };
}

/** Gives the memory a flip-flop a bit, drives its read ports, and returns its words. */
export function blastFlatMemory(ports: MemoryPorts, clocks: Steps, wiring: Wiring): Word[] {
  const { builder } = wiring;
  const { memory } = ports;
  const stored = Array.from({ length: memory.size }, (_, index) =>
    Array.from({ length: memory.width }, (_, bit): Lit => {
      const initial = ports.initial.get(index)?.[bit];
      if (initial === '0' || initial === '1') {
        const value = initial === '1' ? TRUE : FALSE;
        return ports.writes.length > 0 ? builder.latch(value) : value;
      }
      return builder.latch();
    }),
  );
  let written: Word[] = stored;
  for (const { address, data, enable } of ports.writePorts((cell, port) => atEdge(cell, port, clocks, wiring))) {
    const hits = decode(builder, address, memory.size);
    written = written.map((word, index) =>
      word.map((lit, bit) => builder.mux(builder.and(hits[index], enable[bit]), data[bit], lit)),
    );
  }
  if (ports.writes.length > 0) {
    stored.forEach((word, index) => word.forEach((latch, bit) => builder.setNext(latch, written[index][bit])));
  }
  const visible = clocks.stepIsCycle ? stored : written;
  for (const cell of ports.reads) {
    const { ADDR, DATA } = cell.connections;
    wiring.drive(
      cell,
      DATA,
      words.select(
        builder,
        ports.index(ADDR),
        visible,
        DATA.map(() => wiring.bit('x')),
      ),
    );
  }
  return visible;
}
