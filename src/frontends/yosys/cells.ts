/** Lowers the cells of a netlist whose flip-flops all tick in every step. */
import { InputError } from '../../model/errors.ts';
import { allX, parseBits } from '../../model/word/bits.ts';
import { EVERY_STEP, type Term } from '../../model/word/term.ts';
import { CHECKS } from './checks.ts';
import { MEMORY_CELLS } from './memories.ts';
import type { Cell, Net } from './netlist.ts';
import { lowerOperator, OPERATORS } from './operators.ts';
import type { Wiring } from './wiring.ts';

const REGISTERS = ['$ff', '$_FF_', '$anyinit'];
const QUANTIFIED = ['$allconst', '$allseq'];
const OTHERS = ['$anyconst', '$anyseq', '$initstate', '$tribuf'];

/** False for a type of cell that Yosys must first break down into gates. */
export const isKnownCell = (type: string): boolean =>
  [OPERATORS, REGISTERS, QUANTIFIED, CHECKS, MEMORY_CELLS, OTHERS].some((types) => types.includes(type));

/** Whether each tristate driver of `net` is on, and what it drives. */
export const tristateDrivers = (net: Net, wiring: Wiring): { on: Term; value: Term }[] =>
  wiring.netlist
    .driversOf(net)
    .filter(({ type }) => type === '$tribuf')
    .map(({ connections: { A, EN, Y } }) => ({ on: wiring.read(EN), value: wiring.read([A[Y.indexOf(net)]]) }));

/** A bus is any value while nothing drives it, or while its drivers disagree. */
function resolve(net: Net, wiring: Wiring): Term {
  const { terms } = wiring;
  const drivers = tristateDrivers(net, wiring);
  const high = terms.any(drivers.map(({ on, value }) => terms.and(on, value)));
  const low = terms.any(drivers.map(({ on, value }) => terms.and(on, terms.not(value))));
  return terms.ite(terms.xor(high, low), high, terms.input(1));
}

function lowerCell(cell: Cell, wiring: Wiring): Term {
  const { netlist, terms } = wiring;
  const { type, connections } = cell;
  if (type === '$anyconst') return terms.register(EVERY_STEP, allX(connections.Y.length), 'symbol');
  if (type === '$anyseq') return terms.input(connections.Y.length);
  if (type === '$initstate') return terms.firstTick(EVERY_STEP);
  if (type === '$tribuf') return terms.concat(connections.Y.map((net) => resolve(net, wiring)));
  if (REGISTERS.includes(type)) {
    const register = terms.register(EVERY_STEP, parseBits(netlist.initialDigits(connections.Q)), 'flip-flop');
    register.next = wiring.read(connections.D);
    return register;
  }
  const term = lowerOperator(cell, wiring);
  if (term) return term;
  const place = netlist.placeOf(cell) ?? netlist.topPlace;
  if (!QUANTIFIED.includes(type)) throw new InputError(`Yosys's cell ${type} is not supported`, { place });
  const hint = 'gateproof looks for one run, not for all values within it';
  throw new InputError(`${type} is not supported`, { place, hint });
}

/** Drives the outputs of every cell but those of memories. */
export function lowerCells(wiring: Wiring): void {
  for (const cell of wiring.netlist.cells)
    if (!MEMORY_CELLS.includes(cell.type) && !CHECKS.includes(cell.type)) wiring.drive(cell, lowerCell(cell, wiring));
}
