import type { Net, Netlist } from '../yosys/netlist.ts';

const marked = new WeakMap<Netlist, ReadonlySet<Net>>();

/** `net`, and the nets that it copies or inverts, back to where that chain begins. */
export function chainOf(netlist: Netlist, net: Net): Net[] {
  const chain = new Set([net]);
  for (const each of chain) chain.add(netlist.copied(each)?.net ?? each);
  return [...chain];
}

/** Whether `net` carries a wire that is marked `(* gclk *)`. Such a clock ticks in every step. */
export function isGlobalClock(netlist: Netlist, net: Net): boolean {
  const nets =
    marked.get(netlist) ??
    new Set(netlist.wires.flatMap(({ attributes, bits }) => (attributes.gclk?.includes('1') ? bits : [])));
  marked.set(netlist, nets);
  return nets.size > 0 && chainOf(netlist, net).some((each) => typeof each === 'number' && nets.has(each));
}
