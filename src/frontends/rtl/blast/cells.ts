import type { Word } from '../../../model/aig/aig.ts';

import { InputError, located } from '../../../model/errors.ts';
import type { Comparison } from '../lift/context.ts';
import { PREFIX, PROBED } from '../probe.ts';
import { type Cell, type Memory, type Net, outputsOf, type Wire } from '../yosys/netlist.ts';
import { blastBlackBox } from './black-box.ts';
import type { Clocks } from './clocks.ts';
import { blastOperator, type Reader } from './operators.ts';
import type { ProbeCell } from './probe-cells.ts';
import { blastFunction } from './sampled.ts';
import { blastFlipFlop, blastLatch, blastTristate, FLIP_FLOPS } from './storage.ts';
import { clockOfCell, type TimingAnalysis } from './timing.ts';
import type { Wiring } from './wiring.ts';

const isMarked = ({ attributes }: Wire | Memory, attribute: string): boolean => /1/.test(attributes[attribute] ?? '');

/**
 * Cuts loose the wires that stand for any value: those marked so, the `cuts`, and the local variables of properties.
 * It returns the nets of the `cuts`.
 */
export function freeWires(wiring: Wiring, cuts: ReadonlySet<string>): Set<Net> {
  const { netlist, builder, unknowns } = wiring;
  for (const object of [...netlist.wires, ...netlist.memories]) {
    if (!isMarked(object, 'allconst') && !isMarked(object, 'allseq')) continue;
    const place = netlist.placeOf(object);
    throw new InputError("the attributes 'allconst' and 'allseq' are not supported", { place });
  }
  const moving = netlist.memories.find((memory) => isMarked(memory, 'anyseq'));
  if (moving) {
    const hint = 'make it a packed array';
    throw new InputError('a memory that is free in each step is not supported', {
      place: netlist.placeOf(moving),
      hint,
    });
  }
  const cut = new Set<Net>();
  for (const wire of netlist.wires) {
    const { name, bits } = wire;
    const isCut = cuts.size > 0 && !wire.hide_name && cuts.has(netlist.pathOf(wire).slice(1).join('.'));
    if (isCut) for (const net of bits) cut.add(net);
    if (isMarked(wire, 'anyconst') && !isCut) for (const net of bits) wiring.set(net, unknowns.constant());
    else if (isCut || isMarked(wire, 'anyseq') || name.includes(`${PREFIX}local`))
      for (const net of bits) wiring.set(net, builder.input());
  }
  return cut;
}

/** Blasts every cell but those of memories and assertions, and returns warnings. */
export function blastCells(
  cells: Iterable<Cell>,
  wiring: Wiring,
  clocks: Clocks,
  timing: TimingAnalysis,
  probes: ReadonlyMap<Cell, ProbeCell>,
  comparison: Comparison | undefined,
  cut: ReadonlySet<Net>,
): string[] {
  const isCompared = comparison !== undefined;
  const { netlist, builder, unknowns } = wiring;
  const reader: Reader = {
    builder,
    bit: (net) => wiring.bit(net),
    // Silicon cannot tell an `x` from the value that it has.
    isUnknown: (lit) =>
      comparison?.isSilicon ? builder.and(unknowns.isUnknown(lit), unknowns.make()) : unknowns.isUnknown(lit),
    isWildcard: (net) => netlist.origin(net).net === 'x',
    chainsCases: isCompared,
  };
  const warnings: string[] = [];

  const valueOf = (cell: Cell): Word => {
    const probeCell = probes.get(cell);
    if (probeCell && probeCell.probe.kind !== 'assertion' && probeCell.probe.kind !== 'fault') {
      return blastFunction({ ...probeCell, probe: probeCell.probe }, clocks, wiring, (other) => probes.has(other), cut);
    }
    const clock = clockOfCell(netlist, cell);
    if (clock && FLIP_FLOPS.includes(cell.type)) return blastFlipFlop(cell, clocks.of(clock), wiring);
    if (cell.type === '$dlatch')
      return blastLatch(cell, timing.latches.has(cell) ? clocks.everyStep : undefined, wiring);
    if (cell.type === '$tribuf') return blastTristate(cell, wiring);
    const word = blastOperator(cell, reader);
    if (word) return word;
    const place = netlist.placeOf(cell);
    if (cell.type.startsWith('$'))
      throw new InputError(`this construct is not supported (Yosys makes it a ${cell.type} cell)`, { place });
    if (!isCompared) warnings.push(located(place, `'${cell.name}' is a black box, so its outputs take any value`));
    return blastBlackBox(cell, wiring, isCompared);
  };

  for (const cell of cells) {
    if (cell.type.startsWith('$mem') || cell.type === '$print' || cell.attributes[PROBED]) continue;
    wiring.drive(cell, outputsOf(cell), valueOf(cell));
  }
  return warnings;
}
