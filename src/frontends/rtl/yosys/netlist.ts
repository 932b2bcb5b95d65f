import { FALSE, type Lit, TRUE } from '../../../model/aig/aig.ts';
import type { Port, Signal } from '../../../model/aig/design.ts';
import type { Place } from '../../../model/errors.ts';
import { placeOf, type Span } from '../../systemverilog/source/token.ts';
import { MODULE } from '../probe.ts';

/** A net's number, or a constant. */
export type Net = number | '0' | '1' | 'x' | 'z';
export type Nets = readonly Net[];

type Attributes = Readonly<Record<string, string | undefined>>;

/** A cell of Yosys's word-level library, as `write_json` gives it. */
export interface Cell {
  readonly type: string;
  readonly name: string;
  readonly parameters: Readonly<Record<string, string | undefined>>;
  readonly attributes: Attributes;
  readonly port_directions?: Readonly<Record<string, string>>;
  readonly connections: Readonly<Record<string, Nets>>;
}

export interface Wire {
  readonly name: string;
  readonly hide_name: number;
  readonly bits: Nets;
  readonly offset?: number;
  readonly upto?: number;
  readonly attributes: Attributes;
}

export interface Memory {
  readonly name: string;
  readonly width: number;
  readonly start_offset: number;
  readonly size: number;
  readonly attributes: Attributes;
}

interface Module {
  readonly attributes: Attributes;
  readonly ports: Record<string, { readonly direction: Port['direction']; readonly bits: Nets }>;
  readonly cells: Record<string, Omit<Cell, 'name'>>;
  readonly netnames: Record<string, Omit<Wire, 'name'>>;
  readonly parameter_default_values?: Record<string, string>;
  readonly memories?: Record<string, Omit<Memory, 'name'>>;
}

/** The attribute of a wire that was a register before Yosys's passes rebuilt it. */
export const REGISTER = 'gateproof_register';

export const parameter = (cell: Cell, name: string): number => Number.parseInt(cell.parameters[name] ?? '0', 2);

const isOutput = (cell: Cell, port: string): boolean => cell.port_directions?.[port] === 'output';

export const outputsOf = (cell: Cell): Nets =>
  Object.entries(cell.connections).flatMap(([port, nets]) => (isOutput(cell, port) ? nets : []));

export const inputsOf = (cell: Cell, except: readonly string[] = []): Nets =>
  Object.entries(cell.connections).flatMap(([port, nets]) =>
    isOutput(cell, port) || except.includes(port) ? [] : nets,
  );

const named = <Value>(table: Record<string, Value> = {}): (Value & { name: string })[] =>
  Object.entries(table).map(([name, value]) => Object.assign(value as Value & object, { name }));

/** Where a variable is declared, and what the source gives it. */
export interface Variable {
  readonly span: Span;
  readonly given: 'first value' | 'later values' | 'nothing';
  readonly labels?: Signal['labels'];
}

/** The variables of each module, by the module's number and their name. */
export type Variables = readonly ReadonlyMap<string, Variable>[];

/** The flattened top module. */
export class Netlist {
  readonly top: string;
  readonly topPlace?: Place;
  /** The values of the top module's parameters, as Verilog, where Yosys's own reader has recorded them. */
  readonly parameters: Readonly<Record<string, string>>;
  readonly cells: readonly Cell[];
  readonly wires: readonly Wire[];
  readonly memories: readonly Memory[];
  readonly ports: readonly Pick<Port, 'name' | 'direction'>[];
  /** The top module's input ports. */
  readonly inputs = new Map<string, Nets>();
  readonly inputNets = new Set<Net>();
  /** The second and later drivers of nets that have several. */
  readonly rivals = new Map<Net, Cell[]>();
  readonly #drivers: Cell[] = [];
  /** Which of its driver's outputs each net is. */
  readonly #positions: number[] = [];
  readonly #locate: (source: string) => Place | undefined;
  readonly #initialValues = new Map<Net, Lit>();
  readonly #instances = new Map<string, Variables[number]>();
  readonly #initialWords = new Map<Memory, ReadonlyMap<number, Nets>>();
  #wireOfNet?: Map<Net, Wire>;

  /** `locate` turns a `src` attribute into a place in the user's files. */
  constructor(json: string, top: string, locate: (source: string) => Place | undefined, variables: Variables) {
    const modules = Object.values((JSON.parse(json) as { modules: Record<string, Module> }).modules);
    const module = modules.find(({ attributes }) => attributes.top) ?? modules[0];
    this.top = top;
    this.#locate = locate;
    this.parameters = Object.fromEntries(
      Object.entries(module.parameter_default_values ?? {}).flatMap(([name, bits]) =>
        /^[01]+$/.test(bits)
          ? [[name, `${bits.length}'${bits.length === 32 ? 's' : ''}b${bits}`]]
          : /^[01xz]+$/.test(bits)
            ? []
            : [[name, JSON.stringify(bits.replace(/^([01xz]* *) $/, '$1'))]],
      ),
    );
    this.topPlace = locate(module.attributes.src ?? '');
    this.wires = named(module.netnames);
    this.memories = named(module.memories);
    this.ports = Object.entries(module.ports).map(([name, { direction }]) => ({ name, direction }));
    for (const [name, { direction, bits }] of Object.entries(module.ports)) {
      if (direction !== 'input') continue;
      this.inputs.set(name, bits);
      for (const net of bits) this.inputNets.add(net);
    }
    for (const wire of this.wires) {
      const module = wire.attributes[MODULE];
      if (module) this.#instances.set(this.pathOf(wire).slice(0, -1).join(' '), variables[Number.parseInt(module, 2)]);
    }
    const givenTo = (object: Wire | Memory): Variable['given'] => this.#variable(object)?.given ?? 'first value';
    const unfilled = new Set(
      this.memories.filter((memory) => givenTo(memory) !== 'first value').map(({ name }) => `\\${name}`),
    );
    this.cells = named(module.cells).filter(
      ({ type, parameters }) =>
        type !== '$scopeinfo' && !(type.startsWith('$meminit') && unfilled.has(parameters.MEMID ?? '')),
    );
    for (const cell of this.cells) {
      const { A, E, Y } = cell.connections;
      if (cell.type === '$_TBUF_') Object.assign(cell, { type: '$tribuf', connections: { A, EN: E, Y } });
    }
    const undriven = new Set<Net>();
    for (const wire of this.wires) {
      const { bits, attributes } = wire;
      const given = wire.hide_name ? 'first value' : givenTo(wire);
      if (given === 'nothing') for (const net of bits) undriven.add(net);
      if (given !== 'first value' && !attributes.init?.includes('1')) continue;
      [...(attributes.init ?? '')].toReversed().forEach((value, bit) => {
        if (value === '0' || value === '1') this.#initialValues.set(bits[bit], value === '1' ? TRUE : FALSE);
      });
    }
    for (const cell of this.cells) {
      outputsOf(cell).forEach((net, position) => {
        if (typeof net !== 'number') return;
        if (
          undriven.has(net) &&
          cell.type === '$buf' &&
          cell.connections.A[position] !== '1' &&
          typeof cell.connections.A[position] === 'string'
        )
          return;
        const source = cell.type === '$buf' ? cell.connections.A[position] : undefined;
        const first = this.copied(net);
        // An assignment that is merely repeated is no rival.
        if (typeof source === 'number' && first?.net === source && !first.inverted) return;
        if (this.#drivers[net] || this.inputNets.has(net)) {
          this.rivals.set(net, [...(this.rivals.get(net) ?? []), cell]);
        } else {
          this.#drivers[net] = cell;
          this.#positions[net] = position;
        }
      });
    }
  }

  driver(net: Net): Cell | undefined {
    return typeof net === 'number' ? this.#drivers[net] : undefined;
  }

  /** The net that `net` copies or inverts, if it is driven by a buffer or an inverter. */
  copied(net: Net): { net: Net; inverted: boolean } | undefined {
    const cell = this.driver(net);
    if (!cell || typeof net !== 'number' || this.rivals.has(net)) return undefined;
    const source = cell.connections.A?.[this.#positions[net]];
    const isOneBit = cell.connections.A?.length === 1;
    const inverted = cell.type === '$not' || (cell.type === '$logic_not' && isOneBit);
    return source !== undefined &&
      (inverted || cell.type === '$buf' || cell.type === '$pos' || (cell.type === '$reduce_xor' && isOneBit))
      ? { net: source, inverted }
      : undefined;
  }

  /** Where a chain of buffers and inverters begins. */
  origin(net: Net): { net: Net; inverted: boolean } {
    const seen = new Set<Net>();
    let origin = { net, inverted: false };
    for (let step = this.copied(net); step && !seen.has(step.net); step = this.copied(step.net)) {
      seen.add(step.net);
      origin = { net: step.net, inverted: origin.inverted !== step.inverted };
    }
    return origin;
  }

  /** A wire of the user's that holds `net`. */
  wireOf(net: Net): Wire | undefined {
    this.#wireOfNet ??= new Map(
      this.wires.flatMap((wire) => (wire.hide_name ? [] : wire.bits.map((bit) => [bit, wire] as const))),
    );
    return typeof net === 'number' ? this.#wireOfNet.get(net) : undefined;
  }

  /** The value that the register behind `net` starts with, if it has one. */
  initialValue(net: Net): Lit | undefined {
    return this.#initialValues.get(net);
  }

  memoryOf(cell: Cell): Memory | undefined {
    return this.memories.find(({ name }) => cell.parameters.MEMID?.replace(/^\\/, '') === name);
  }

  /** The first value of each word that has one, by its distance from the first word. */
  initialWords(memory: Memory): ReadonlyMap<number, Nets> {
    const known = this.#initialWords.get(memory);
    if (known) return known;
    const words = new Map<number, Net[]>();
    const cells = this.cells.filter((cell) => cell.type.startsWith('$meminit') && this.memoryOf(cell) === memory);
    for (const { connections } of cells.sort((a, b) => parameter(a, 'PRIORITY') - parameter(b, 'PRIORITY'))) {
      const first = (Number.parseInt(connections.ADDR.toReversed().join(''), 2) | 0) - memory.start_offset;
      connections.DATA.forEach((value, position) => {
        const [index, bit] = [first + Math.floor(position / memory.width), position % memory.width];
        if (connections.EN && connections.EN[bit] !== '1') return;
        const word = words.get(index) ?? [];
        word[bit] = value;
        words.set(index, word);
      });
    }
    this.#initialWords.set(memory, words);
    return words;
  }

  placeOf(object: Cell | Wire | Memory | undefined): Place | undefined {
    const variable = object && !('type' in object) ? this.#variable(object) : undefined;
    return variable ? placeOf(variable.span) : this.#locate(object?.attributes.src ?? '');
  }

  labelsOf(object: Wire | Memory): Signal['labels'] {
    return this.#variable(object)?.labels;
  }

  /** The scopes around a wire or memory, from the top module down, and its own name last. */
  pathOf({ name, attributes }: Wire | Memory): string[] {
    // Yosys puts a space after a text that could be read as bits, such as `x`.
    return [this.top, ...(attributes.hdlname?.trimEnd().split(' ') ?? name.split('.'))];
  }

  #variable(object: Wire | Memory): Variable | undefined {
    const path = this.pathOf(object);
    for (let length = path.length - 1; length > 0; length--) {
      const variables = this.#instances.get(path.slice(0, length).join(' '));
      if (variables) return variables.get(path[path.length - 1]);
    }
    return undefined;
  }
}
