import { formatPlace, InputError, type Place } from '../errors.ts';
import { type Formula, input } from './formula.ts';
import type { CellInstance, Gate, Net, Netlist, NetlistPort, NetlistRegister } from './netlist.ts';

/** The most nets that a flattened netlist may have. It keeps a reader within Node's default heap. */
export const MAX_NETS = 1 << 22;

export const COPY = input(0);

/** Collects a netlist in any order, and sees to it that no net is driven twice. */
export class NetlistBuilder {
  readonly #file: string;
  readonly #names: (string | undefined)[] = [];
  readonly #drivers: (Place | undefined)[] = [];
  readonly #ports: NetlistPort[] = [];
  readonly #gates: Gate[] = [];
  readonly #registers: NetlistRegister[] = [];
  readonly #open: Net[] = [];
  readonly #references: (string | undefined)[] = [];
  readonly #cells: CellInstance[] = [];

  constructor(file: string) {
    this.#file = file;
  }

  net(name?: string, reference?: string): Net {
    if (reference !== undefined) this.#references[this.#names.length] = reference;
    if (this.#names.length === MAX_NETS) throw tooLarge({ file: this.#file });
    this.#drivers.push(undefined);
    return this.#names.push(name) - 1;
  }

  /** Finds nets by name, and makes each when it is first named. `known` are those that the scope shares with another. */
  scope(prefix = '', known = new Map<string, Net>()): (name: string) => Net {
    return (name) => {
      let net = known.get(name);
      if (net === undefined) known.set(name, (net = this.net(prefix + name)));
      return net;
    };
  }

  port(port: NetlistPort): void {
    if (port.direction === 'input') for (const net of port.nets) this.#drive(net, port.place);
    this.#ports.push(port);
  }

  gate(gate: Gate): void {
    this.#drive(gate.output, gate.place);
    this.#gates.push(gate);
  }

  /** A net with no name for a function of `inputs`. */
  logic(
    formula: Formula,
    inputs: readonly Net[],
    type: string,
    place: Place,
    origin?: Pick<Gate, 'instance' | 'pins' | 'cell'>,
  ): Net {
    if (formula.kind === 'input') return inputs[formula.index];
    const output = this.net();
    this.gate({ type, output, inputs, formula, place, ...origin });
    return output;
  }

  /** One with no name gets one. */
  cell({ name, ...rest }: Omit<CellInstance, 'name'> & { readonly name?: string }): CellInstance {
    return this.#cells[this.#cells.push({ ...rest, name: name ?? `${rest.type}$${this.#cells.length}` }) - 1];
  }

  register(register: NetlistRegister): void {
    this.#drive(register.output, register.place);
    this.#registers.push(register);
  }

  /** Lets `net` take any value in each step. */
  open(net: Net, place: Place): Net {
    this.#drive(net, place);
    this.#open.push(net);
    return net;
  }

  /** Lets each net that is read, but has no driver, take any value in each step. */
  openUndriven(): void {
    const visit = (net: Net | undefined, place: Place): void => {
      if (net !== undefined && !this.#drivers[net]) this.open(net, place);
    };
    for (const { nets, place } of this.#ports) for (const net of nets) visit(net, place);
    for (const { inputs, place } of this.#gates) for (const net of inputs) visit(net, place);
    for (const { data, clock, load, place } of this.#registers) {
      for (const net of [data, clock?.net, load?.active, load?.value]) visit(net, place);
    }
  }

  finish(name: string): Netlist {
    const [file, nets, ports, gates, registers] = [this.#file, this.#names, this.#ports, this.#gates, this.#registers];
    return {
      name,
      file,
      nets,
      ports,
      gates,
      registers,
      open: this.#open,
      cells: this.#cells,
      references: this.#references.length > 0 ? this.#references : undefined,
    };
  }

  #drive(net: Net, place: Place): void {
    const other = this.#drivers[net];
    if (other) {
      const hint = `it is also driven at ${formatPlace(other)}`;
      throw new InputError(`'${this.#names[net] ?? 'a net'}' has more than one driver`, { place, hint });
    }
    this.#drivers[net] = place;
  }
}

export const tooLarge = (place: Place): InputError =>
  new InputError(`the netlist has more than ${MAX_NETS} nets or instances`, { place, hint: 'check a smaller block' });
