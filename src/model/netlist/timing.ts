import { InputError } from '../errors.ts';
import { analyseTiming } from '../word/timing.ts';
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

/** Finds the clocks, and has `analyseTiming` decide what a step is. `eventReason` is one from outside the netlist. */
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
  const { reason = eventReason } = analyseTiming<Net>({
    ticks: clocks.map(({ net, rising }) => ({ signal: net, edge: rising ? 'posedge' : 'negedge' })),
    usesGlobalClock: false,
    latches: registers.filter(isLatch).map(({ output }) => output),
    isExternal: (net) => inputs.has(net),
    isData: (net) => readAsData(graph).has(net),
    describe: (net) => ({ name: nameOf(net) }),
  });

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
