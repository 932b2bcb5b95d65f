/**
 * A clock gate is a latch that is open while the clock is low, and an AND of that with the clock. A flip-flop behind it
 * behaves just as one on the clock itself with an enable, which is how the RTL has it, and which keeps a step one cycle.
 */
import { choice, evaluateFormula, input, negationIf } from './formula.ts';
import { Graph, isGate, isLatch, operandsOf } from './graph.ts';
import type { Gate, Net, Netlist, NetlistRegister } from './netlist.ts';
import { type Clock, clockAt } from './timing.ts';

/** An edge of a gated clock is an edge of `clock` while the input of `holder` is `level`. */
interface Gating {
  readonly clock: Clock;
  readonly holder: NetlistRegister;
  readonly level: boolean;
}

/** No real clock passes through more gates. It also ends a ring of them. */
const MAX_GATES = 32;

function gatingOf(graph: Graph, { net, rising }: Clock): Gating | undefined {
  const gate = graph.drivers[net];
  if (!gate || !isGate(gate) || gate.inputs.length !== 2) return undefined;
  // The edge must lead into the one case in which the gate is at its active level.
  const active = [0, 1, 2, 3].filter((values) => evaluateFormula(gate.formula, values) === rising);
  if (active.length !== 1) return undefined;
  const pins = gate.inputs.map((pin, at) => clockAt(graph, pin, ((active[0] >> at) & 1) === 1));
  for (const [clock, held] of [pins, pins.toReversed()]) {
    const holder = graph.drivers[held.net];
    if (!holder || isGate(holder) || !holder.clock || holder.load) continue;
    // A latch holds from the edge at which it closes.
    const holds = clockAt(graph, holder.clock.net, holder.clock.on === 'rising' || holder.clock.on === 'low');
    if (holds.net === clock.net && holds.rising === clock.rising) return { clock, holder, level: held.rising };
  }
  return undefined;
}

/** The netlist with enables in place of its clock gates, if it has any. */
export function withoutClockGates(graph: Graph): Netlist | undefined {
  const { netlist } = graph;
  const gates: Gate[] = [];
  const holders = new Set<Net>();
  const registers = netlist.registers.map((register): NetlistRegister => {
    if (!register.clock || isLatch(register)) return register;
    let { data } = register;
    let clock = clockAt(graph, register.clock.net, register.clock.on === 'rising');
    for (let count = 0; count < MAX_GATES; count++) {
      const gating = gatingOf(graph, clock);
      if (!gating) break;
      const formula = choice(negationIf(input(0), !gating.level), input(1), input(2));
      const inputs = [gating.holder.data, data, register.output];
      data = netlist.nets.length + gates.length;
      gates.push({ type: 'enable', output: data, inputs, formula, place: register.place });
      holders.add(gating.holder.output);
      ({ clock } = gating);
    }
    return { ...register, data, clock: { net: clock.net, on: clock.rising ? 'rising' : 'falling' } };
  });
  if (gates.length === 0) return undefined;

  const nets = [...netlist.nets, ...gates.map(() => undefined)];
  const enabled = { ...netlist, nets, gates: [...netlist.gates, ...gates], registers };
  const { drivers } = new Graph(enabled);
  const read = new Set([
    ...netlist.ports.flatMap((port) => port.nets),
    ...registers.flatMap(({ output }) => (holders.has(output) ? [] : output)),
  ]);
  for (const net of read) {
    const driver = drivers[net];
    for (const operand of driver ? operandsOf(driver) : []) read.add(operand);
    if (driver && !isGate(driver)) read.add(driver.data);
  }
  return { ...enabled, registers: registers.filter(({ output }) => read.has(output)) };
}
