import type { AigBuilder } from '../../../model/aig/aig-builder.ts';
import { FALSE, type Lit, nodeOf, TRUE, type Word } from '../../../model/aig/aig.ts';
import type { BlackBox } from '../../../model/aig/design.ts';
import type { Cell, Net, Netlist, Nets } from '../yosys/netlist.ts';
import { Draft } from '../../../model/aig/draft.ts';
import { Unknowns } from './unknowns.ts';

/** The literal of each net. A net may be read before its driver is blasted. */
export class Wiring {
  readonly netlist: Netlist;
  readonly draft = new Draft();
  readonly builder: AigBuilder = this.draft.builder;
  readonly unknowns = new Unknowns(this.draft);
  /** The latches of registers that have no initial value. */
  readonly uninitialised: Lit[] = [];
  /** The latch behind each register's value. */
  readonly registers: { readonly latch: Lit; readonly value: Lit }[] = [];
  readonly boxes: BlackBox[] = [];
  /** What is driven from outside onto the nets of `inout` ports. Only a comparison has any. */
  readonly outside = new Map<Net, Lit>();
  readonly #lits: Lit[] = [];
  readonly #forward = new Set<Net>();

  constructor(netlist: Netlist) {
    this.netlist = netlist;
  }

  /** Each `x`, each `z` and each undriven net is any value, in each step. */
  bit(net: Net): Lit {
    if (typeof net !== 'number') return net === '0' ? FALSE : net === '1' ? TRUE : this.unknowns.make();
    if (this.#lits[net] === undefined && this.netlist.driver(net)) {
      this.#forward.add(net);
      this.#lits[net] = this.draft.forward();
    }
    return (this.#lits[net] ??= this.unknowns.make());
  }

  word(nets: Nets): Word {
    return nets.map((net) => this.bit(net));
  }

  /** Whether anything has read or driven `net`. */
  has(net: Net): boolean {
    return typeof net !== 'number' || this.#lits[net] !== undefined;
  }

  /** Gives a net its value, unless it already has one: `anyseq` and the like override a driver. */
  set(net: Net, lit: Lit): void {
    if (typeof net !== 'number') return;
    if (this.#forward.delete(net)) this.draft.define(this.#lits[net], lit);
    else if (this.#lits[net] !== undefined) return;
    this.#lits[net] = lit;
  }

  /** Sets the nets of which `cell` is the first driver. */
  drive(cell: Cell, nets: Nets, word: Word): void {
    nets.forEach((net, bit) => {
      if (this.netlist.driver(net) === cell) this.set(net, word[bit] ?? FALSE);
    });
  }

  /** A net that was read but never driven would silently be a free input. */
  checkComplete(): void {
    for (const net of this.#forward)
      throw new Error(`the ${this.netlist.driver(net)?.type} cell of net ${net} was not blasted`);
  }

  /** The nets whose value is one of `nodes`. */
  netsAt(nodes: readonly number[]): number[] {
    const wanted = new Set(nodes);
    return this.#lits.flatMap((lit, net) => (wanted.has(nodeOf(lit)) ? [net] : []));
  }
}
