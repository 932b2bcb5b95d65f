import { FIELD_BITS, MAGIC, type Probe } from '../probe.ts';
import type { Cell, Net, Netlist, Nets } from '../yosys/netlist.ts';

/** One elaborated copy of a probe. */
export interface ProbeCell<Kind extends Probe = Probe> {
  readonly number: number;
  readonly probe: Kind;
  readonly cell: Cell;
  readonly anchor: Net;
  readonly values: readonly Nets[];
}

const binary = (nets: Nets): string => nets.toReversed().join('');

/** Finds the cells that carry the vector of `probe.ts`, and takes it apart. */
export function findProbeCells(netlist: Netlist, probes: readonly Probe[]): Map<Cell, ProbeCell> {
  const found = new Map<Cell, ProbeCell>();
  for (const cell of netlist.cells) {
    const vector = cell.type === '$print' ? cell.connections.ARGS : cell.type === '$shr' ? cell.connections.B : [];
    if (vector.length <= MAGIC.length || binary(vector.slice(1, 1 + MAGIC.length)) !== MAGIC) continue;
    let position = 1 + MAGIC.length;
    const take = (count: number): Nets => vector.slice(position, (position += count));
    const number = Number.parseInt(binary(take(FIELD_BITS)), 2);
    const values: Nets[] = [];
    while (position < vector.length) values.push(take(Number.parseInt(binary(take(FIELD_BITS)), 2)));
    found.set(cell, { number, probe: probes[number], cell, anchor: vector[0], values });
  }
  return found;
}
