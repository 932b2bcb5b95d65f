import type { Word } from '../../../model/aig/aig.ts';
import type { ClockSignal, Signal } from '../../../model/aig/design.ts';
import { PREFIX } from '../probe.ts';
import { type Memory, type Net, type Netlist, REGISTER, type Wire } from '../yosys/netlist.ts';
import type { Clock } from './timing.ts';
import type { Wiring } from './wiring.ts';

/** The most words of a memory that a waveform shows. */
const MAX_SHOWN_WORDS = 1024;

function nameParts(netlist: Netlist, object: Wire | Memory): { scope: string[]; name: string } {
  const path = netlist.pathOf(object);
  return { scope: path.slice(0, -1), name: path[path.length - 1] };
}

function aboutDeclaration(netlist: Netlist, object: Wire | Memory): Pick<Signal, 'labels' | 'place'> {
  const [labels, place] = [netlist.labelsOf(object), netlist.placeOf(object)];
  return { ...(labels && { labels }), ...(place && { place: { file: place.file, line: place.line } }) };
}

function roleOf(netlist: Netlist, { name, bits, attributes }: Wire): Signal['role'] {
  if (netlist.inputs.has(name)) return 'input';
  const isStored = (net: Net): boolean => /^\$(?:(?:al)?dffe?|dlatch)$/.test(netlist.driver(net)?.type ?? '');
  return attributes[REGISTER] || bits.every(isStored) ? 'register' : undefined;
}

export function rangeOf({ bits, offset = 0, upto }: Wire): Signal['range'] {
  const last = offset + bits.length - 1;
  return upto ? [offset, last] : offset === 0 ? undefined : [last, offset];
}

/** The user's wires. Where a step is a cycle, those that carry `clock` are listed apart, for they have no one value. */
export function wireSignals(wiring: Wiring, clock: Clock | undefined): { signals: Signal[]; clocks: ClockSignal[] } {
  const { netlist } = wiring;
  const ports = new Set(netlist.ports.map(({ name }) => name));
  const signals: Signal[] = [];
  const clocks: ClockSignal[] = [];
  for (const wire of netlist.wires) {
    const { bits } = wire;
    if (wire.hide_name || wire.name.includes(PREFIX)) continue;
    if (!ports.has(wire.name) && !bits.some((net) => wiring.has(net))) continue;
    const origin = bits.length === 1 ? netlist.origin(bits[0]) : undefined;
    if (clock && origin?.net === clock.net) {
      clocks.push({ ...nameParts(netlist, wire), rising: origin.inverted !== (clock.edge === 'posedge') });
      continue;
    }
    signals.push({
      ...nameParts(netlist, wire),
      bits: wiring.word(bits),
      range: rangeOf(wire),
      role: roleOf(netlist, wire),
      ...aboutDeclaration(netlist, wire),
    });
  }
  return { signals, clocks };
}

export function memorySignals(netlist: Netlist, memory: Memory, contents: readonly Word[]): Signal[] {
  const { scope, name } = nameParts(netlist, memory);
  if (contents.length > MAX_SHOWN_WORDS || memory.name.startsWith('$')) return [];
  const about = { role: 'memory', ...aboutDeclaration(netlist, memory) } as const;
  return contents.map((bits, index) => ({ ...about, scope, name: `${name}[${index + memory.start_offset}]`, bits }));
}
