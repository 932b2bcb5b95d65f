import { FALSE, isConstant, type Lit, not, notIf, type Word } from '../../../model/aig/aig.ts';
import type { Clocking, Register } from '../../../model/netlist/clocking.ts';
import { ASSIGNS_FIRST } from '../probe.ts';
import { type Cell, type Net, parameter } from '../yosys/netlist.ts';
import type { Wiring } from './wiring.ts';

function registerFor(net: Net, clocking: Clocking, wiring: Wiring): Register {
  const initial = wiring.netlist.initialValue(net);
  const register = clocking.register(initial);
  if (initial === undefined) wiring.uninitialised.push(register.latch);
  return register;
}

const active = (cell: Cell, port: string, wiring: Wiring): Lit =>
  cell.connections[port]
    ? notIf(wiring.bit(cell.connections[port][0]), parameter(cell, `${port}_POLARITY`) === 0)
    : FALSE;

export const FLIP_FLOPS: readonly string[] = ['$dff', '$dffe', '$aldff', '$aldffe'];

/**
 * An asynchronous load shows at once, and still holds at the next edge. Yosys also takes an assignment ahead of the
 * reset's `if` for a load. A simulator runs that when the reset is asserted, and hardware only at the clock, so in
 * that one step it may show or not.
 */
export function blastFlipFlop(cell: Cell, clocking: Clocking, wiring: Wiring): Word {
  const { builder } = wiring;
  const { D, Q, AD, EN } = cell.connections;
  const loading = active(cell, 'ALOAD', wiring);
  const asserted = builder.and(loading, not(builder.delay(loading, FALSE)));
  const holding = EN ? not(active(cell, 'EN', wiring)) : FALSE;
  return Q.map((net, bit) => {
    const register = registerFor(net, clocking, wiring);
    const loaded = AD ? wiring.bit(AD[bit]) : FALSE;
    const shows =
      cell.attributes[ASSIGNS_FIRST] && !isConstant(loaded) ? builder.and(asserted, builder.input()) : loading;
    const value = builder.mux(shows, loaded, register.value);
    register.drive(builder.mux(loading, loaded, builder.mux(holding, register.value, wiring.bit(D[bit]))), value);
    wiring.registers.push({ latch: register.latch, value });
    return value;
  });
}

/** With no `everyStep`, the latch stores nothing, and is any value while it is closed. */
export function blastLatch(cell: Cell, everyStep: Clocking | undefined, wiring: Wiring): Word {
  const open = active(cell, 'EN', wiring);
  return cell.connections.Q.map((net, bit) => {
    const register = everyStep && registerFor(net, everyStep, wiring);
    const value = wiring.builder.mux(open, wiring.bit(cell.connections.D[bit]), register?.value ?? wiring.bit('x'));
    register?.drive(value);
    if (register) wiring.registers.push({ latch: register.latch, value });
    return value;
  });
}

export function tristateDrivers(first: Cell, net: Net, wiring: Wiring): { on: Lit; value: Lit }[] {
  const drivers = [first, ...(wiring.netlist.rivals.get(net) ?? [])].filter(({ type }) => type === '$tribuf');
  return drivers.map(({ connections: { A, EN, Y } }) => ({
    on: wiring.bit(EN[0]),
    value: wiring.bit(A[Y.indexOf(net)]),
  }));
}

/** A bus is any value while nothing drives it, or while its drivers disagree. */
export function blastTristate(cell: Cell, wiring: Wiring): Word {
  const { builder } = wiring;
  return cell.connections.Y.map((net) => {
    const pulls = tristateDrivers(cell, net, wiring);
    const high = builder.any(pulls.map(({ on, value }) => builder.and(on, value)));
    const low = builder.any(pulls.map(({ on, value }) => builder.and(on, not(value))));
    const outside = wiring.outside.get(net);
    const open = outside === undefined ? wiring.bit('z') : builder.mux(high, wiring.bit('x'), outside);
    return builder.mux(builder.xor(high, low), high, open);
  });
}
