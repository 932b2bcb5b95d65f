/** Stuck-at faults, in the netlist's own nets and gates. */
import type { Lit } from '../aig/aig.ts';
import type { Place } from '../errors.ts';
import type { Gate, Net, Netlist, NetlistPort, NetlistRegister } from './netlist.ts';

/** What reads a net. A pin of a cell is one reader, however many of the cell's outputs depend on it. */
export type Reader =
  | { readonly kind: 'pin'; readonly uses: { readonly gate: Gate; readonly index: number }[] }
  | { readonly kind: 'register'; readonly register: NetlistRegister }
  | { readonly kind: 'output'; readonly port: NetlistPort; readonly bit: number };

/** A net as a whole, or the branch to one of several readers. */
export interface Site {
  readonly name: string;
  readonly net: Net;
  readonly reader?: Reader;
  readonly lit: Lit;
  readonly place: Place;
}

export interface SiteFault {
  readonly site: Site;
  readonly value: boolean;
}

/** A netlist under full scan: its flip-flops are inputs and outputs. */
export interface ScanCircuit {
  readonly netlist: Netlist;
  readonly inputs: readonly { readonly net: Net }[];
  readonly outputs: readonly { readonly net: Net }[];
  /** In topological order, without assignments. */
  readonly gates: readonly Gate[];
  /** The net that a chain of assignments starts from. */
  sourceOf(net: Net): Net;
}
