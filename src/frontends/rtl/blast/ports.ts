import { FALSE, type Lit, not, TRUE } from '../../../model/aig/aig.ts';
import type { Port } from '../../../model/aig/design.ts';
import type { Net, Netlist, Wire } from '../yosys/netlist.ts';
import { rangeOf } from './signals.ts';
import { tristateDrivers } from './storage.ts';
import type { Wiring } from './wiring.ts';

/** The top module's ports, each with its wire. */
export function portWires(netlist: Netlist): { direction: Port['direction']; wire: Wire }[] {
  const directions = new Map(netlist.ports.map(({ name, direction }) => [name, direction]));
  const wires = new Map(netlist.wires.filter(({ name }) => directions.has(name)).map((wire) => [wire.name, wire]));
  return [...directions].flatMap(([name, direction]) => {
    const wire = wires.get(name);
    return wire ? [{ direction, wire }] : [];
  });
}

/** Gives each bit of an `inout` port an input for what the outside drives, which shows while the design does not. */
export function connectOutside(wiring: Wiring): void {
  const { netlist, builder, outside } = wiring;
  for (const { direction, wire } of portWires(netlist)) {
    for (const bit of direction === 'inout' ? wire.bits : []) {
      const { net } = netlist.origin(bit);
      const input = outside.get(net) ?? builder.input();
      outside.set(net, input);
      if (!netlist.driver(net) && typeof net === 'number') wiring.set(net, input);
    }
  }
}

export function blastPorts(wiring: Wiring): Port[] {
  const { netlist, builder, outside } = wiring;
  const floats = (bit: Net): Lit => {
    const { net, inverted } = netlist.origin(bit);
    const driver = netlist.driver(net);
    if (!driver) return outside.has(net) && typeof net === 'number' && !netlist.inputNets.has(net) ? TRUE : FALSE;
    if (inverted || driver.type !== '$tribuf') return FALSE;
    return not(builder.any(tristateDrivers(driver, net, wiring).map(({ on }) => on)));
  };
  return portWires(netlist).map(({ direction, wire }): Port => {
    const port = { name: wire.name, direction, bits: wiring.word(wire.bits), range: rangeOf(wire) };
    if (direction === 'input') return port;
    const floating = wire.bits.map(floats);
    if (direction === 'output') return floating.some((lit) => lit !== FALSE) ? { ...port, floating } : port;
    return {
      ...port,
      floating,
      outside: wire.bits.map((bit) => outside.get(netlist.origin(bit).net) ?? builder.input()),
    };
  });
}
