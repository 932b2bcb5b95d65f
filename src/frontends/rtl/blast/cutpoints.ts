import { InputError, located, type Place } from '../../../model/errors.ts';
import type { Scope } from '../../systemverilog/source/scope.ts';
import { nameOf } from '../../systemverilog/source/token.ts';
import { MODULE, PREFIX } from '../probe.ts';
import type { Cell, Net, Netlist } from '../yosys/netlist.ts';
import { chainOf } from './global-clock.ts';
import type { ProbeCell } from './probe-cells.ts';

/** Yosys's `cutpoint module/name`. Both may hold `*` and `?`, and with no module any will do. */
export interface Cutpoint {
  readonly module?: string;
  /** A wire, which then takes any value in each step, or an instance, whose outputs do. */
  readonly name: string;
  readonly place?: Place;
}

/** What is cut out of a design. */
export interface Cuts {
  /** Paths from below the top module. */
  readonly wires: readonly string[];
  /** Paths from the top module's name on. Their assertions and assumptions go with them. */
  readonly instances?: readonly string[];
}

function matcher(glob: string): RegExp {
  const literal = glob.replace(/[\\^$.+()[\]{}|/]/g, '\\$&');
  return new RegExp(`^${literal.replaceAll('?', '.').replace(/\*+/g, '.*')}$`, 's');
}

/** `modules` are by the number on their shared anchor. */
export function findCuts(netlist: Netlist, modules: readonly Scope[], cutpoints: readonly Cutpoint[]): Cuts {
  if (cutpoints.length === 0) return { wires: [] };
  const instances = new Map<string, { path: string[]; module: Scope }>();
  const wires: string[][] = [];
  for (const wire of netlist.wires) {
    const number = wire.attributes[MODULE];
    const path = netlist.pathOf(wire);
    if (number) {
      path.pop();
      instances.set(path.join('.'), { path, module: modules[Number.parseInt(number, 2)] });
    } else if (!wire.hide_name && !wire.name.includes(PREFIX)) wires.push(path);
  }
  const blackBoxes = netlist.cells.flatMap(({ type, name }) =>
    type.startsWith('$') ? [] : [[netlist.top, ...name.split('.')]],
  );
  /** The module that holds the thing at `path`, and its name there. */
  const localName = (path: readonly string[]): [module: string, name: string] => {
    for (let length = path.length - 1; length > 0; length--) {
      const module = instances.get(path.slice(0, length).join('.'))?.module.name;
      if (module) return [nameOf(module), path.slice(length).join('.')];
    }
    return ['', ''];
  };

  const cuts = { wires: [] as string[], instances: [] as string[] };
  for (const { module = '*', name, place } of cutpoints) {
    const patterns = [matcher(module), matcher(name)];
    const matches = (path: readonly string[]): boolean =>
      path.length > 1 && localName(path).every((part, index) => patterns[index].test(part));
    const cutWires = wires.filter(matches);
    const cutInstances = [...instances.values()].filter(({ path }) => matches(path));
    if (cutWires.length === 0 && cutInstances.length === 0 && !blackBoxes.some(matches)) {
      const where = module === '*' ? 'the design' : `a module '${module}' of the design`;
      throw new InputError(`no wire or instance in ${where} matches the cutpoint '${name}'`, { place });
    }
    for (const path of cutWires) cuts.wires.push(path.slice(1).join('.'));
    for (const { path, module: scope } of cutInstances) {
      cuts.instances.push(path.join('.'));
      for (const port of scope.declarations)
        if (port.isOutput) cuts.wires.push([...path.slice(1), nameOf(port.name)].join('.'));
    }
  }
  return cuts;
}

/** The properties that lie outside all instances that are cut, and a warning for each that does not. */
export function withoutCutInstances<Occurrence extends { name: string; probe: { place: Place } }>(
  occurrences: readonly Occurrence[],
  { instances = [] }: Cuts,
): { kept: Occurrence[]; warnings: string[] } {
  const isCut = ({ name }: Occurrence): boolean => instances.some((path) => name.startsWith(`${path}.`));
  return {
    kept: occurrences.filter((each) => !isCut(each)),
    warnings: occurrences
      .filter(isCut)
      .map(({ name, probe }) => located(probe.place, `'${name}' is left out, since its instance is a cutpoint`)),
  };
}

/** A clock is traced back through buffers to where it begins, which would pass over a cut on the way. */
export function refuseCutClocks(netlist: Netlist, probes: ReadonlyMap<Cell, ProbeCell>, cut: ReadonlySet<Net>): void {
  const clocks = new Set([
    ...netlist.cells.flatMap(({ type, connections: { CLK, TRG } }) => (type.startsWith('$') ? (CLK ?? TRG ?? []) : [])),
    ...[...probes.values()].flatMap(({ probe, values }) =>
      probe.kind === 'fault' ? [] : probe.clocks.map(({ signal }) => values[signal][0]),
    ),
  ]);
  for (const clock of clocks) {
    const passed = chainOf(netlist, clock)
      .slice(0, -1)
      .find((net) => cut.has(net));
    if (passed === undefined) continue;
    const wire = netlist.wireOf(passed);
    throw new InputError(`a cutpoint on the clock '${wire?.name}' is not supported`, { place: netlist.placeOf(wire) });
  }
}
