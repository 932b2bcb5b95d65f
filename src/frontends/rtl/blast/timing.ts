import { FALSE, TRUE } from '../../../model/aig/aig.ts';
import { InputError } from '../../../model/errors.ts';
import type { Edge } from '../../sva/clock-event.ts';
import { COMBINATIONAL } from '../probe.ts';
import { type Cell, inputsOf, type Net, type Netlist, type Nets, parameter } from '../yosys/netlist.ts';
import { ExpressionCone } from './expression-cone.ts';
import { isGlobalClock } from './global-clock.ts';
import type { ProbeCell } from './probe-cells.ts';
import { refuseRivals } from './rivals.ts';

/** An edge of a net that is not just a copy or the inverse of another. */
export interface Clock {
  readonly net: Net;
  readonly edge: Edge;
  /** Yosys's global clock ticks in every step, and has no net. */
  readonly isGlobal?: boolean;
}

const GLOBAL: Clock = { net: 'x', edge: 'posedge', isGlobal: true };

export interface StepOptions {
  /**
   * Steps as SymbiYosys counts them. With `single`, every clock ticks in every step, and a clocked property fails one
   * step after it is sampled. With `multiclock`, the model is the event model, and clocks may stop.
   * With either, a cover of an implication needs its left side to match.
   */
  readonly yosysSteps?: 'single' | 'multiclock';
}

export const clockKey = ({ net, edge, isGlobal }: Clock): string => (isGlobal ? 'global' : `${edge} ${net}`);

/** Where SymbiYosys takes a step for a cycle, it assumes that a clock is at its level before the edge. */
export const heldClockWarning = (name: string): string =>
  `the clock ${name} is also read as data, where it never changes; 'multiclock on' lets it`;

export function clockAt(netlist: Netlist, net: Net, edge: Edge): Clock {
  if (isGlobalClock(netlist, net)) return GLOBAL;
  const origin = netlist.origin(net);
  const flipped = edge === 'posedge' ? 'negedge' : 'posedge';
  return { net: origin.net, edge: origin.inverted && edge !== 'edge' ? flipped : edge };
}

/** The clock of a flip-flop, a memory's write port, or an immediate assertion in a clocked procedure. */
export function clockOfCell(netlist: Netlist, cell: Cell): Clock | undefined {
  const port = cell.type === '$print' ? 'TRG' : 'CLK';
  const net = cell.connections[port]?.[0];
  if (net === undefined || cell.type.startsWith('$memrd') || !cell.type.startsWith('$')) return undefined;
  return clockAt(netlist, net, parameter(cell, `${port}_POLARITY`) & 1 ? 'posedge' : 'negedge');
}

export interface TimingAnalysis {
  /** The global clock is not among them. */
  readonly clocks: readonly Clock[];
  /** Whether the design's own assumptions, and nothing else, keep its input clocks running. */
  readonly clocksMayStop?: boolean;
  readonly usesGlobalClock?: boolean;
  readonly warnings?: readonly string[];
  /** Why a step cannot be one cycle, if it cannot. */
  readonly reason?: string;
  /** The `$dlatch` cells that store something. */
  readonly latches: ReadonlySet<Cell>;
  /** The others that something reads: they come from a procedure that may leave a variable unassigned. */
  readonly openPaths: readonly Cell[];
}

/**
 * Decides what a step of the model is. It also refuses a net with several drivers, if anything depends on it. `observed`
 * are nets that matter even if no register or assertion reads them.
 */
export function analyseTiming(
  netlist: Netlist,
  probes: ReadonlyMap<Cell, ProbeCell>,
  observed: Nets,
  { yosysSteps }: StepOptions = {},
): TimingAnalysis {
  const clocks = new Map<string, Clock>();
  const data: Nets[] = [observed];
  for (const cell of netlist.cells) {
    const probeCell = probes.get(cell);
    const clock = probeCell || cell.type !== '$print' ? clockOfCell(netlist, cell) : undefined;
    if (clock) clocks.set(clockKey(clock), clock);
    if (probeCell && probeCell.probe.kind !== 'fault') {
      const slots = probeCell.probe.clocks;
      for (const { signal, edge } of slots) {
        const each = clockAt(netlist, probeCell.values[signal][0], edge);
        clocks.set(clockKey(each), each);
      }
      data.push(inputsOf(cell, ['TRG', 'ARGS', 'B']));
      probeCell.values.forEach((nets, id) => slots.some(({ signal }) => signal === id) || data.push(nets));
    } else if (clock && !isContested(netlist, cell)) {
      data.push(inputsOf(cell, ['CLK']));
    }
  }
  const usesGlobalClock = clocks.delete(clockKey(GLOBAL));
  const list = [...clocks.values()];
  const derived = list.filter(({ net }) => netlist.driver(net)).map(({ net }) => net);
  const live = liveNets(netlist, [...data.flat(), ...derived], probes);
  for (const net of live) refuseRivals(netlist, net);

  const read = netlist.cells.filter(
    (cell) => cell.type === '$dlatch' && cell.connections.Q.some((net) => live.has(net)),
  );
  const stateful = read.filter((cell) => !isAlwaysOpen(netlist, cell));
  const latches = new Set(stateful.filter((cell) => !cell.attributes[COMBINATIONAL]));
  const nameOf = (net: Net): string => {
    const wire =
      netlist.wireOf(net) ?? netlist.wires.find((each) => !each.hide_name && netlist.origin(each.bits[0]).net === net);
    return wire ? `'${netlist.pathOf(wire).slice(1).join('.')}'` : 'an expression';
  };
  const [first] = list;
  const other = list.find(({ net }) => net !== first.net);
  let reason: string | undefined;
  if (derived.length > 0) reason = `the clock ${nameOf(derived[0])} is gated or derived`;
  else if (other) reason = `${nameOf(first.net)} and ${nameOf(other.net)} are both clocks`;
  else if (list.length > 1 || first?.edge === 'edge') reason = `both edges of ${nameOf(first.net)} are used`;
  else if (first && !netlist.inputNets.has(first.net)) reason = 'the clock is not an input of the top module';
  else if (first && live.has(first.net)) reason = `the clock ${nameOf(first.net)} is also read as data`;
  const analysis = { clocks: list, usesGlobalClock, latches, openPaths: stateful.filter((cell) => !latches.has(cell)) };

  if (yosysSteps === 'single') {
    const hint = "say 'multiclock on' under [options]";
    const both = list.find(
      ({ net, edge }) => edge === 'edge' || list.some((each) => each.net === net && each.edge !== edge),
    );
    if (both) {
      const place = netlist.placeOf(netlist.wireOf(both.net)) ?? netlist.topPlace;
      throw new InputError(`both edges of ${nameOf(both.net)} are used, so a step cannot be a cycle`, { place, hint });
    }
    const warning = `${reason}, but every clock ticks in every step; 'multiclock on' models such clocks`;
    const held = list.filter(({ net }) => netlist.inputNets.has(net) && live.has(net));
    const warnings = derived.length > 0 || other ? [warning] : held.map(({ net }) => heldClockWarning(nameOf(net)));
    return { ...analysis, warnings };
  }
  if (first && usesGlobalClock) reason ??= `${nameOf(first.net)} is a clock beside the global clock`;
  for (const latch of latches) reason ??= `${nameOf(latch.connections.Q[0])} is a latch`;
  if (yosysSteps) reason ??= 'multiclock is on';
  return { ...analysis, reason, clocksMayStop: usesGlobalClock || yosysSteps !== undefined };
}

/** A loop counter that several procedures share is a register with several drivers. That is harmless if nothing reads it. */
const isContested = (netlist: Netlist, { connections }: Cell): boolean =>
  connections.Q?.every((net) => netlist.rivals.has(net)) ?? false;

/** The nets that `roots` depend on within one step. */
function liveNets(netlist: Netlist, roots: Nets, probes: ReadonlyMap<Cell, ProbeCell>): Set<Net> {
  const live = new Set(roots);
  const visited = new Set<Cell>();
  for (const net of live) {
    const copied = netlist.copied(net);
    if (copied) live.add(copied.net);
    for (const cell of copied ? [] : [netlist.driver(net), ...(netlist.rivals.get(net) ?? [])]) {
      if (!cell || visited.has(cell) || probes.has(cell)) continue;
      visited.add(cell);
      for (const input of inputsOf(cell, ['CLK'])) live.add(input);
    }
  }
  return live;
}

const MAX_ENUMERATED_BITS = 10;

/** A `case` that lists every value, and has no default, gives a latch that never closes. */
function isAlwaysOpen(netlist: Netlist, latch: Cell): boolean {
  const cone = new ExpressionCone(netlist, latch.connections.EN, () => false);
  if (cone.leaves.length > MAX_ENUMERATED_BITS) return false;
  const open = parameter(latch, 'EN_POLARITY') ? TRUE : FALSE;
  for (let values = 0; values < 1 << cone.leaves.length; values++) {
    if (cone.evaluate((leaf) => ((values >> cone.leaves.indexOf(leaf)) & 1 ? TRUE : FALSE))[0] !== open) return false;
  }
  return true;
}
