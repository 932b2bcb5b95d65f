import type { Netlist } from './netlist.ts';

/** A name for every net: its own, unless it has none or a port's net or an earlier one has that. */
export function uniqueNetNames({ nets, ports }: Netlist, reserved: Iterable<string> = []): string[] {
  const taken = new Set(reserved);
  const written = new Set(nets);
  const names = new Array<string>(nets.length);
  for (const net of new Set([...ports.flatMap((port) => port.nets), ...nets.keys()])) {
    let name = nets[net] ?? `n${net}`;
    while (taken.has(name) || (name !== nets[net] && written.has(name))) name += '_';
    taken.add((names[net] = name));
  }
  return names;
}
