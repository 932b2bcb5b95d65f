/** Finds the core's bus among the ports of the top module. */
import { bitsOf, type Value } from '../../analyses/program-netlist/values.ts';
import type { BusRole, CoreTiming } from '../../formats/core-timing/index.ts';
import { FALSE, type Lit, nodeOf, TRUE, type Word } from '../../model/aig/aig.ts';
import type { Design } from '../../model/aig/design.ts';
import { InputError } from '../../model/errors.ts';
import type { Width } from '../../model/program/instruction.ts';
import * as words from '../../model/word/gates.ts';

/** The bits of each port. One that is missing has none. */
export type Bus = Readonly<Record<BusRole, Word>>;

const PORTS: Readonly<Record<BusRole, { direction: 'input' | 'output'; width?: number }>> = {
  valid: { direction: 'input', width: 1 },
  address: { direction: 'input' },
  writeData: { direction: 'input' },
  writeStrobes: { direction: 'input', width: 4 },
  fetch: { direction: 'input', width: 1 },
  ready: { direction: 'output', width: 1 },
  readData: { direction: 'output' },
};

export interface Connection {
  readonly bus: Bus;
  /** The names of the ports that were not found. */
  readonly missing: readonly string[];
}

function prefixOf({ name, ports = [] }: Design, { valid, writeStrobes }: CoreTiming['bus']): string {
  const names = ports.map((port) => port.name);
  const prefixes = names.filter((each) => each.endsWith(valid)).map((each) => each.slice(0, -valid.length));
  const [prefix, other] = prefixes.filter((each) => names.includes(each + writeStrobes));
  if (other !== undefined)
    throw new InputError(`${name} has more than one bus`, { hint: `choose with --bus ${prefix} or --bus ${other}` });
  if (prefix !== undefined) return prefix;
  throw new InputError(`${name} has no bus for the core`, {
    hint: `it needs inputs such as mem_${valid} and mem_${writeStrobes}`,
  });
}

export function connect(design: Design, core: CoreTiming, prefix = prefixOf(design, core.bus)): Connection {
  const missing: string[] = [];
  const bitsFor = (role: BusRole): Word => {
    const [name, { direction, width }] = [prefix + core.bus[role], PORTS[role]];
    const port = design.ports?.find((each) => each.name === name);
    const place = design.signals.find((signal) => signal.scope.length === 1 && signal.name === name)?.place;
    if (!port && (role === 'valid' || role === 'writeStrobes'))
      throw new InputError(`${design.name} has no port '${name}'`);
    if (!port && role !== 'fetch') missing.push(name);
    if (!port) return [];
    const { bits, range } = port;
    if (port.direction !== direction) throw new InputError(`'${name}' must be an ${direction}`, { place });
    if (direction === 'input' && !bits.every((lit) => lit > TRUE && nodeOf(lit) <= design.aig.inputCount))
      throw new InputError(`'${name}' belongs to the bus, so it cannot be a clock or a reset`, { place });
    // A port declared as [7:2] takes those bits of the bus.
    const lowest = width === undefined && range && range[0] >= range[1] ? range[1] : 0;
    if (width === undefined ? lowest < 0 || lowest + bits.length > 32 : bits.length !== width)
      throw new InputError(
        `'${name}' must have ${width === undefined ? 'only bits from 31 to 0' : `a width of ${width}`}`,
        { place },
      );
    return [...new Array<Lit>(lowest).fill(FALSE), ...bits];
  };
  const bus = Object.fromEntries((Object.keys(PORTS) as BusRole[]).map((role) => [role, bitsFor(role)])) as Bus;
  return { bus, missing };
}

/** Values for inputs of the design's graph, by their nodes. */
export type Drive = ReadonlyMap<number, Lit>;

const driving = (...pairs: (readonly [port: Word, value: Word])[]): Drive =>
  new Map(
    pairs.flatMap(([port, value]) =>
      port.flatMap((lit, bit) => (lit === FALSE ? [] : [[nodeOf(lit), value[bit]] as const])),
    ),
  );

/** Between accesses the other lines carry the core's traffic with its memory, and may be anything. */
export const idleDrive = (bus: Bus): Drive => driving([bus.valid, [FALSE]]);

/** The address is that of the word, and narrow data is repeated in every lane. A read leaves the data lines free. */
export function accessDrive(bus: Bus, address: number, bytes: Width, data?: Value): Drive {
  const strobes = data === undefined ? 0 : (2 ** bytes - 1) << (address & 3);
  const lanes = data === undefined ? [] : bitsOf(data).map((_, bit, bits) => bits[bit % (8 * bytes)]);
  return driving(
    [bus.valid, [TRUE]],
    [bus.fetch, [FALSE]],
    [bus.address, bitsOf(address - (address & 3))],
    [bus.writeStrobes, words.constant(strobes, 4)],
    [data === undefined ? [] : bus.writeData, lanes],
  );
}
