/** From a netlist that SymbiYosys's passes have prepared, by way of the word-level model, to a design. */
import type { Design, Signal } from '../../model/aig/design.ts';
import { blastModel } from '../../model/word/design.ts';
import type { MemoryOptions } from '../../model/word/memories.ts';
import type { Model, WordMemory, WordPort, WordSignal } from '../../model/word/model.ts';
import type { Edge, Term } from '../../model/word/term.ts';
import { heldClockWarning } from '../../model/word/timing.ts';
import { lowerCells, tristateDrivers } from './cells.ts';
import { type Check, lowerChecks, monitorsOf } from './checks.ts';
import { lowerMemory } from './memories.ts';
import {
  inputsOf,
  type Memory,
  type ModulePort,
  type Net,
  type Netlist,
  rangeOf,
  REGISTER,
  type Wire,
} from './netlist.ts';
import { Wiring } from './wiring.ts';

/** `formalff` marks each wire that was a clock, with the level that it has after the edge. */
function formerClocks({ wires }: Netlist): Map<Net, Edge> {
  const clocks = new Map<Net, Edge>();
  for (const { bits, attributes } of wires) {
    [...(attributes.replaced_by_gclk ?? '')].reverse().forEach((level, bit) => {
      if (bit < bits.length && /[01]/.test(level)) clocks.set(bits[bit], level === '1' ? 'posedge' : 'negedge');
    });
  }
  return clocks;
}

function clockWarnings(netlist: Netlist, clocks: readonly Net[]): string[] {
  if (clocks.length > 1 || clocks.some((net) => !netlist.inputNets.has(net)))
    return [
      "the design has several clocks, or a derived one, and all tick in every step; 'multiclock on' tells them apart",
    ];
  return clocks
    .filter((net) => netlist.cells.some((cell) => inputsOf(cell, 'CLK').includes(net)))
    .map((net) => netlist.ports.find(({ direction, bits }) => direction === 'input' && bits.includes(net)))
    .map((port) => heldClockWarning(`'${port?.name}'`));
}

function declarationOf(netlist: Netlist, object: Wire | Memory): Pick<Signal, 'scope' | 'name' | 'place'> {
  const [path, place] = [netlist.pathOf(object), netlist.placeOf(object)];
  return {
    scope: path.slice(0, -1),
    name: path[path.length - 1],
    ...(place && { place: { file: place.file, line: place.line } }),
  };
}

/** The user's wires, but for those that nothing drives or reads. */
function signalsOf(wiring: Wiring): WordSignal[] {
  const { netlist } = wiring;
  const directions = new Map(netlist.ports.map(({ name, direction }) => [name, direction]));
  return netlist.wires
    .filter(
      ({ name, hide_name, bits }) => !hide_name && (directions.has(name) || bits.some((net) => wiring.isUsed(net))),
    )
    .map((wire) => ({
      ...declarationOf(netlist, wire),
      term: wiring.read(wire.bits),
      range: rangeOf(wire),
      role: directions.get(wire.name) === 'input' ? 'input' : wire.attributes[REGISTER] ? 'register' : undefined,
      declaration: netlist.placeOf(wire),
    }));
}

function portOf(port: ModulePort, wiring: Wiring): WordPort {
  const { terms } = wiring;
  const { name, direction, bits } = port;
  const floats = (net: Net): Term => {
    const drivers = tristateDrivers(net, wiring);
    return drivers.length === 0 ? terms.false : terms.not(terms.any(drivers.map(({ on }) => on)));
  };
  return {
    name,
    direction,
    range: rangeOf(port),
    term: wiring.read(bits),
    floating: direction === 'input' ? undefined : terms.concat(bits.map(floats)),
    outside: direction === 'inout' ? terms.input(bits.length) : undefined,
  };
}

/** Every register ticks in every step. The model has the former clocks among the inputs only so that they are held. */
function modelOf(wiring: Wiring, checks: readonly Check[], clocks: ReadonlyMap<Net, Edge>): Model {
  const { netlist, terms } = wiring;
  lowerCells(wiring);
  const memories = netlist.memories.map((declaration): WordMemory => ({
    ...declarationOf(netlist, declaration),
    memory: lowerMemory(declaration, wiring),
    suffix: (address) => `[${address + declaration.start_offset}]`,
  }));
  const held = [...clocks]
    .filter(([net]) => netlist.inputNets.has(net))
    .map(([net, edge]) => ({ edges: [{ signal: wiring.read([net]), edge }] }));
  return {
    name: netlist.top,
    place: netlist.topPlace,
    terms,
    signals: signalsOf(wiring),
    ports: netlist.ports.map((port) => portOf(port, wiring)),
    memories: memories.filter((_, at) => !netlist.memories[at].name.startsWith('$')),
    boxes: [],
    observers: [{ clocks: held, terms: checks.flatMap((check) => check.terms) }],
  };
}

export function designOf(netlist: Netlist, options: MemoryOptions & { readonly multiclock: boolean }): Design {
  const { multiclock, depth, isBounded } = options;
  const wiring = new Wiring(netlist);
  const [checks, clocks] = [lowerChecks(wiring), formerClocks(netlist)];
  const { timing, ...design } = blastModel(
    modelOf(wiring, checks, clocks),
    { depth, isBounded, yosysSteps: 'single' },
    (circuit) => monitorsOf(checks, circuit),
  );
  return {
    ...design,
    parameters: netlist.parameters,
    // With `multiclock on`, Yosys has already made each edge a matter of logic. A script has no reset to suggest.
    timing: multiclock
      ? { model: 'event', reason: 'multiclock is on', uninitialised: [] }
      : timing && { ...timing, uninitialised: [] },
    warnings: clockWarnings(netlist, [...clocks.keys()]),
  };
}
