import { InputError } from '../errors.ts';
import { type Graph, isGate, isLatch, operandsOf } from './graph.ts';
import type { Net } from './netlist.ts';

/** An edge of a net that is not just a copy or the inverse of another. */
export interface Clock {
  readonly net: Net;
  readonly rising: boolean;
}

export interface Clocks {
  readonly clocks: readonly Clock[];
  /** Why a step cannot be one cycle, if it cannot. */
  readonly reason?: string;
}

export function clockAt(graph: Graph, net: Net, rising: boolean): Clock {
  const origin = graph.origin(net);
  return { net: origin.net, rising: rising !== origin.inverted };
}

/** Decides what a step is, by the same rules as for RTL. `eventReason` is one from outside the netlist. */
export function analyseClocks(graph: Graph, inputs: ReadonlySet<Net>, eventReason?: string): Clocks {
  const { registers, nets } = graph.netlist;
  const found = new Map<string, Clock>();
  for (const register of registers) {
    if (!register.clock || isLatch(register)) continue;
    const clock = clockAt(graph, register.clock.net, register.clock.on === 'rising');
    found.set(`${clock.net} ${clock.rising}`, clock);
  }
  const clocks = [...found.values()];
  const nameOf = (net: Net): string => {
    const name = nets[net] ?? nets.find((each, other) => each !== undefined && graph.origin(other).net === net);
    return name === undefined ? 'an expression' : `'${name}'`;
  };
  const first = clocks.at(0);
  const derived = clocks.find(({ net }) => !inputs.has(net));
  const other = clocks.find(({ net }) => net !== first?.net);
  const latch = registers.find(isLatch);
  let reason = eventReason;
  if (derived) reason = `the clock ${nameOf(derived.net)} is gated or derived`;
  else if (first && other) reason = `${nameOf(first.net)} and ${nameOf(other.net)} are both clocks`;
  else if (first && clocks.length > 1) reason = `both edges of ${nameOf(first.net)} are used`;
  else if (first && readAsData(graph).has(first.net)) reason = `the clock ${nameOf(first.net)} is also read as data`;
  else if (latch) reason = `${nameOf(latch.output)} is a latch`;

  const unclocked = registers.find(({ clock }) => !clock);
  if (reason !== undefined && unclocked) {
    throw new InputError(`${nameOf(unclocked.output)} has no clock, but ${reason}`, {
      place: unclocked.place,
      hint: 'name the clock of every register',
    });
  }
  return { clocks, reason };
}

/** The nets that outputs and registers depend on within a step, other than through clock pins. */
function readAsData(graph: Graph): Set<Net> {
  const read = new Set(graph.netlist.ports.flatMap(({ direction, nets }) => (direction === 'output' ? nets : [])));
  for (const register of graph.netlist.registers) {
    read.add(register.data);
    if (register.load) read.add(register.load.active).add(register.load.value);
  }
  for (const net of read) {
    const driver = graph.drivers[net];
    if (driver && (isGate(driver) || isLatch(driver))) for (const operand of operandsOf(driver)) read.add(operand);
  }
  return read;
}
