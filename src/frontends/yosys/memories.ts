/** Lowers a memory and the cells that fill, read and write it. */
import { InputError } from '../../model/errors.ts';
import { allX, type Bits, parseBits } from '../../model/word/bits.ts';
import { EVERY_STEP, type Memory, type Term, type WritePort } from '../../model/word/term.ts';
import { type Cell, type Memory as Declaration, parameter } from './netlist.ts';
import type { Wiring } from './wiring.ts';

export const MEMORY_CELLS: readonly string[] = ['$memrd_v2', '$memwr_v2', '$meminit', '$meminit_v2'];

const isInitial = ({ type }: Cell): boolean => type.startsWith('$meminit');

/** First values, reads at once and writes at an edge, each of one word. */
const isPlain = (cell: Cell, { width }: Declaration): boolean =>
  isInitial(cell) ||
  (cell.type === (parameter(cell, 'CLK_ENABLE') ? '$memwr_v2' : '$memrd_v2') && cell.connections.DATA.length === width);

const sortedBy = (name: string, cells: readonly Cell[]): Cell[] =>
  cells.toSorted((a, b) => parameter(a, name) - parameter(b, name));

function initialWords({ size, width, start_offset }: Declaration, cells: readonly Cell[]): Map<number, Bits> {
  const words = new Map<number, string[]>();
  for (const { connections } of sortedBy('PRIORITY', cells)) {
    const first = (Number.parseInt(connections.ADDR.toReversed().join(''), 2) | 0) - start_offset;
    connections.DATA.forEach((net, position) => {
      const [index, bit] = [first + Math.floor(position / width), position % width];
      if (index < 0 || index >= size || ('EN' in connections && connections.EN[bit] !== '1')) return;
      const digits = words.get(index) ?? new Array<string>(width).fill('x');
      digits[width - 1 - bit] = net === '0' || net === '1' ? net : 'x';
      words.set(index, digits);
    });
  }
  return new Map(Array.from(words, ([index, digits]) => [index, parseBits(digits.join(''))]));
}

/** An address as the distance from the first word. One before the first comes out too large, not negative. */
function addressOf({ connections }: Cell, { start_offset }: Declaration, wiring: Wiring): Term {
  const [{ terms }, address] = [wiring, wiring.read(connections.ADDR)];
  if (start_offset === 0) return address;
  const width = Math.max(address.width, 32) + 1;
  return terms.binary('sub', terms.extend(address, width, start_offset < 0), terms.number(start_offset, width));
}

/**
 * Where a port meets an earlier one that it has no priority over, either may win. Yosys states priority pair by pair,
 * which groups cannot express, so all ports are of one group and a port that loses is disabled.
 */
function writePorts(declaration: Declaration, cells: readonly Cell[], wiring: Wiring): WritePort[] {
  const { terms } = wiring;
  const ports: WritePort[] = [];
  for (const cell of cells) {
    const address = addressOf(cell, declaration, wiring);
    let enable = wiring.read(cell.connections.EN);
    ports.forEach((earlier, at) => {
      if (cell.parameters.PRIORITY_MASK?.at(-1 - parameter(cells[at], 'PORTID')) === '1') return;
      const width = Math.max(earlier.address.width, address.width);
      const meets = terms.compare('eq', terms.extend(earlier.address, width), terms.extend(address, width));
      const loses = terms.repeat(terms.and(meets, terms.input(1)), enable.width);
      enable = terms.and(enable, terms.not(terms.and(loses, earlier.enable)));
    });
    ports.push({ clock: EVERY_STEP, address, data: wiring.read(cell.connections.DATA), enable, group: 0 });
  }
  return ports;
}

/** Drives the read ports of the memory. */
export function lowerMemory(declaration: Declaration, wiring: Wiring): Memory {
  const { netlist, terms } = wiring;
  const { name, size, width } = declaration;
  const cells = netlist.cells.filter(({ parameters }) => parameters.MEMID?.replace(/^\\/, '') === name);
  const odd = cells.find((cell) => !isPlain(cell, declaration));
  if (odd) {
    const place = netlist.placeOf(odd) ?? netlist.placeOf(declaration);
    throw new InputError(`this kind of memory port is not supported (Yosys makes it a ${odd.type} cell)`, { place });
  }
  const ofType = (wanted: string): Cell[] => cells.filter(({ type }) => type === wanted);
  const initial = initialWords(declaration, cells.filter(isInitial));
  const writes = writePorts(declaration, sortedBy('PORTID', ofType('$memwr_v2')), wiring);
  const memory: Memory = { size, width, initial, fill: allX(width), writes };
  for (const cell of ofType('$memrd_v2')) wiring.drive(cell, terms.read(memory, addressOf(cell, declaration, wiring)));
  return memory;
}
