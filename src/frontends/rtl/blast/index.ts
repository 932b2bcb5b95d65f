import type { Lit } from '../../../model/aig/aig.ts';
import type { ClockSignal, Design, Timing } from '../../../model/aig/design.ts';
import { located } from '../../../model/errors.ts';

import type { Comparison } from '../lift/context.ts';
import { COMBINATIONAL, type Probe } from '../probe.ts';
import { inputsOf, type Netlist, type Nets } from '../yosys/netlist.ts';
import { findOccurrences, Monitors } from './assertions.ts';
import { blastCells, freeWires } from './cells.ts';
import { Clocks, type ResetOptions } from './clocks.ts';
import { type Cuts, refuseCutClocks, withoutCutInstances } from './cutpoints.ts';
import { withHorizon } from './horizon.ts';
import { finishDesign } from './finish.ts';
import { blastMemories, type MemoryOptions } from './memories.ts';
import { inDependencyOrder } from './order.ts';
import { blastPorts, connectOutside, portWires } from './ports.ts';
import { findProbeCells } from './probe-cells.ts';
import { wireSignals } from './signals.ts';
import { analyseTiming, type Clock, type StepOptions, type TimingAnalysis } from './timing.ts';
import { Wiring } from './wiring.ts';

export interface ComparisonOptions {
  /** Present if the design is read to be compared with another, so that its outputs matter, and not its assertions. */
  readonly comparison?: Comparison & {
    /** A reason to take the event model even if the design does not need it. */
    readonly eventReason?: string;
    /** Parameters that are meant for the other design too, and that this one need not have. */
    readonly spareParameters?: readonly string[];
  };
}

/** Turns a netlist into a bit-level design, with a monitor for each assertion. The wires in `cuts` become inputs. */
export function blast(
  netlist: Netlist,
  probes: readonly Probe[],
  options: ResetOptions &
    MemoryOptions &
    StepOptions &
    ComparisonOptions & { readonly outside?: { readonly signals: readonly string[] } },
  cuts: Cuts = { wires: [] },
): Design {
  const probeCells = findProbeCells(netlist, probes);
  const occurrences = withoutCutInstances(findOccurrences(netlist, probes, [...probeCells.values()]), cuts);
  const { comparison } = options;
  const own = analyseTiming(
    netlist,
    probeCells,
    comparison ? observedNets(netlist) : netsNamed(netlist, options.outside?.signals ?? []),
    options,
  );
  const analysis = { ...own, reason: own.reason ?? comparison?.eventReason };

  const wiring = new Wiring(netlist);
  const clocks = new Clocks(wiring, analysis, options);
  const cut = freeWires(wiring, new Set(cuts.wires));
  if (cut.size > 0 && !clocks.stepIsCycle && !options.outside) refuseCutClocks(netlist, probeCells, cut);
  if (comparison) connectOutside(wiring);
  const cells = inDependencyOrder(netlist);
  const warnings = [
    ...(analysis.warnings ?? []),
    ...occurrences.warnings,
    ...blastCells(cells, wiring, clocks, analysis, probeCells, comparison, cut),
    ...openPathWarnings(netlist, analysis),
  ];

  const { signals, log } = blastMemories(cells, clocks, wiring, options);
  const monitors = new Monitors(wiring, clocks, options);
  for (const occurrence of occurrences.kept) monitors.add(occurrence);
  const wires = wireSignals(wiring, clocks.stepIsCycle ? inputClock(netlist, analysis) : undefined);
  const ports = blastPorts(wiring);
  wiring.unknowns.finish();
  wiring.checkComplete();

  const draft: Omit<Design, 'aig'> = {
    name: netlist.top,
    properties: log ? withHorizon(monitors.properties, monitors.assumptions, log, wiring.draft) : monitors.properties,
    assumptions: [...monitors.assumptions, ...clocks.assumptions],
    signals: [...wires.signals, ...signals],
    timing: timingOf(netlist, analysis, wires.clocks, clocks.hasReset ? [] : wiring.uninitialised),
    ports,
    ...(comparison && { registers: wiring.registers, boxes: wiring.boxes }),
    exactSteps: log && log.horizon + 1,
    warnings: [...warnings, ...monitors.warnings],
  };
  return finishDesign(draft, wiring);
}

/** The outputs, and the inputs of black boxes. */
const observedNets = (netlist: Netlist): Nets => [
  ...portWires(netlist).flatMap(({ direction, wire }) => (direction === 'input' ? [] : wire.bits)),
  ...netlist.cells.flatMap((cell) => (cell.type.startsWith('$') ? [] : inputsOf(cell))),
];

function netsNamed(netlist: Netlist, paths: readonly string[]): Nets {
  const named = new Set(paths);
  const wires =
    named.size === 0
      ? []
      : netlist.wires.filter((wire) => !wire.hide_name && named.has(netlist.pathOf(wire).slice(1).join('.')));
  return wires.flatMap(({ bits }) => bits);
}

const inputClock = (netlist: Netlist, { clocks }: TimingAnalysis): Clock | undefined =>
  clocks.find(({ net }) => netlist.inputNets.has(net));

function timingOf(netlist: Netlist, analysis: TimingAnalysis, clocks: ClockSignal[], uninitialised: Lit[]): Timing {
  const { reason } = analysis;
  const clock = inputClock(netlist, analysis) ?? analysis.clocks.at(0);
  if (reason !== undefined) {
    const clockInputs = [...netlist.inputs].flatMap(([name, nets]) =>
      analysis.clocks.some(({ net }) => nets.includes(net)) ? name : [],
    );
    return { model: 'event', reason, clockInputs, uninitialised };
  }
  if (!clock) return { model: 'free', uninitialised };
  const [name] = [...netlist.inputs].find(([, nets]) => nets.includes(clock.net)) ?? [
    netlist.wireOf(clock.net)?.name ?? 'the clock',
  ];
  return { model: 'cycle', clock: name, edge: clock.edge === 'negedge' ? 'negedge' : 'posedge', clocks, uninitialised };
}

function openPathWarnings(netlist: Netlist, { openPaths }: TimingAnalysis): Set<string> {
  const unclaimed = openPaths.filter(({ attributes }) => Number.parseInt(attributes[COMBINATIONAL] ?? '', 2) === 1);
  return new Set(
    unclaimed.map((cell) => {
      const place = netlist.placeOf(cell);
      const name = netlist.wireOf(cell.connections.Q[0])?.name;
      return located(place, `this 'always_comb' may leave '${name}' unassigned, and it then takes any value`);
    }),
  );
}
