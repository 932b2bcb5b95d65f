import { InputError } from '../../model/errors.ts';
import { parseBits } from '../../model/word/bits.ts';
import type { Term, Wire } from '../../model/word/term.ts';
import { Terms } from '../../model/word/terms.ts';
import { type Cell, inputsOf, type Net, type Netlist, type Nets, outputsOf } from './netlist.ts';

interface Source {
  readonly term: Term;
  readonly bit: number;
}

/**
 * The term of each net. A net may be read before its driver is lowered. Yosys's formal flow has two states, so each
 * `x`, each `z` and each undriven net is an input.
 */
export class Wiring {
  readonly netlist: Netlist;
  readonly terms = new Terms();
  readonly #sources = new Map<Net, Source>();
  readonly #outputs = new Map<Cell, Wire>();

  /** It refuses a net that some cell reads and that has several drivers, unless all are tristate. */
  constructor(netlist: Netlist) {
    this.netlist = netlist;
    for (const { direction, bits } of netlist.ports)
      if (direction === 'input') this.#connect(bits, this.terms.input(bits.length));
    for (const cell of netlist.cells) {
      for (const net of inputsOf(cell)) this.#refuseRivals(net);
      const nets = outputsOf(cell);
      const wire = this.terms.wire(nets.length);
      this.#outputs.set(cell, wire);
      this.#connect(nets, wire);
    }
  }

  read(nets: Nets): Term {
    const { terms } = this;
    const parts: Term[] = [];
    for (let low = 0, high = 1; low < nets.length; low = high++) {
      const net = nets[low];
      if (isKnown(net)) {
        while (isKnown(nets[high])) high++;
        parts.push(terms.constant(parseBits(nets.slice(low, high).reverse().join(''))));
        continue;
      }
      const { term, bit } = this.#sourceOf(net);
      const continues = (next?: Source): boolean => next?.term === term && next.bit === bit + high - low;
      while (continues(this.#sources.get(nets[high]))) high++;
      parts.push(terms.slice(term, bit, high - low));
    }
    return terms.concat(parts);
  }

  /** Gives the outputs of `cell` their value, which is cut short or filled with zeros to fit. */
  drive(cell: Cell, value: Term): void {
    const wire = this.#outputs.get(cell);
    if (wire) wire.definition = this.terms.extend(value, wire.width);
  }

  /** Whether anything drives `net`, or has read it. */
  isUsed(net: Net): boolean {
    return typeof net !== 'number' || this.#sources.has(net);
  }

  #sourceOf(net: Net): Source {
    const source = this.#sources.get(net) ?? { term: this.terms.input(1), bit: 0 };
    if (typeof net === 'number') this.#sources.set(net, source);
    return source;
  }

  /** A net follows the first of its drivers. */
  #connect(nets: Nets, term: Term): void {
    nets.forEach((net, bit) => {
      if (typeof net === 'number' && !this.#sources.has(net)) this.#sources.set(net, { term, bit });
    });
  }

  #refuseRivals(net: Net): void {
    const { netlist } = this;
    const [drivers, isInput] = [netlist.driversOf(net), netlist.inputNets.has(net)];
    if (isInput ? drivers.length === 0 : drivers.length < 2 || drivers.every(({ type }) => type === '$tribuf')) return;
    const wire = netlist.wires.findLast(({ hide_name, bits }) => !hide_name && bits.includes(net));
    const name = wire ? `'${netlist.pathOf(wire).join('.')}'` : 'a net';
    throw new InputError(isInput ? `the input ${name} is also assigned` : `${name} has more than one driver`, {
      place: netlist.placeOf(wire) ?? netlist.placeOf(drivers[isInput ? 0 : 1]),
      hint: "assign it in one place, or drive a bus as `enable ? value : 'z`",
    });
  }
}

const isKnown = (net: Net | undefined): boolean => net === '0' || net === '1';
