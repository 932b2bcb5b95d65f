/**
 * A clock gate is a latch that is open while the clock is low, and an AND of that with the clock. A flip-flop behind it
 * behaves just as one on the clock itself with an enable, which is how the RTL has it, and which keeps a step one cycle.
 */
import { choice, evaluateFormula, input, negationIf } from '../../model/formula.ts';
import type { Gate, Net, Netlist, NetlistRegister } from '../../model/netlist.ts';
import { type Graph, isGate, isLatch, operandsOf } from './graph.ts';
import { type Clock, clockAt } from './timing.ts';

/** An edge of a gated clock is an edge of `clock` while `enable` is `level`. */
interface Gating {
  readonly clock: Clock;
  readonly enable: Net;
  readonly level: boolean;
}

function gatingOf(graph: Graph, { net, rising }: Clock): Gating | undefined {
  const gate = graph.drivers[net];
  if (!gate || !isGate(gate) || gate.inputs.length !== 2) return undefined;
  // The edge must lead into the one case in which the gate is at its active level.
  const active = [0, 1, 2, 3].filter((values) => evaluateFormula(gate.formula, values) === rising);
  if (active.length !== 1) return undefined;
  const pins = gate.inputs.map((pin, at) => clockAt(graph, pin, ((active[0] >> at) & 1) === 1));
  for (const [clock, held] of [pins, pins.toReversed()]) {
    const latch = graph.drivers[held.net];
    if (!latch || isGate(latch) || !latch.clock || !isLatch(latch) || latch.load) continue;
    const opens = clockAt(graph, latch.clock.net, latch.clock.on === 'high');
    if (opens.net === clock.net && opens.rising !== clock.rising)
      return { clock, enable: latch.data, level: held.rising };
  }
  return undefined;
}

/** The netlist with enables in place of its clock gates, if it has any. */
export function withoutClockGates(graph: Graph): Netlist | undefined {
  const { netlist } = graph;
  if (!netlist.registers.some(isLatch)) return undefined;
  const nets = [...netlist.nets];
  const gates: Gate[] = [];
  const registers = netlist.registers.map((register): NetlistRegister => {
    if (!register.clock || isLatch(register)) return register;
    let { data } = register;
    let clock = clockAt(graph, register.clock.net, register.clock.on === 'rising');
    for (let gating = gatingOf(graph, clock); gating; gating = gatingOf(graph, clock)) {
      const formula = choice(negationIf(input(0), !gating.level), input(1), input(2));
      const inputs = [gating.enable, data, register.output];
      data = nets.push(undefined) - 1;
      gates.push({ type: 'enable', output: data, inputs, formula, place: register.place });
      ({ clock } = gating);
    }
    return { ...register, data, clock: { net: clock.net, on: clock.rising ? 'rising' : 'falling' } };
  });
  if (gates.length === 0) return undefined;

  const read = new Set([
    ...netlist.ports.flatMap((port) => port.nets),
    ...registers.flatMap((register) => (isLatch(register) ? [] : [register.data, ...operandsOf(register)])),
    ...gates.flatMap(({ inputs }) => inputs),
  ]);
  for (const net of read) {
    const driver = graph.drivers.at(net);
    if (driver && (isGate(driver) || isLatch(driver))) for (const operand of operandsOf(driver)) read.add(operand);
  }
  const kept = registers.filter((register) => !isLatch(register) || read.has(register.output));
  return { ...netlist, nets, gates: [...netlist.gates, ...gates], registers: kept };
}
