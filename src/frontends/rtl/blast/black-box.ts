import type { Word } from '../../../model/aig/aig.ts';
import type { Port } from '../../../model/aig/design.ts';
import { InputError } from '../../../model/errors.ts';
import { isPowerPin } from '../../../model/netlist/cell.ts';
import type { Cell } from '../yosys/netlist.ts';
import type { Wiring } from './wiring.ts';

/** Free values for the outputs of an instance that has no body. A comparison also gets to know the instance. */
export function blastBlackBox(cell: Cell, wiring: Wiring, isCompared: boolean): Word {
  const ports = Object.entries(cell.connections).flatMap(([name, nets]): Port[] => {
    const direction = cell.port_directions?.[name];
    if (direction === 'output') return [{ name, direction, bits: nets.map(() => wiring.builder.input()) }];
    if (!isCompared) return [];
    if (direction !== 'inout') return [{ name, direction: 'input', bits: wiring.word(nets) }];
    if (nets.length === 0 || isPowerPin(name)) return [];
    throw new InputError(`the inout pin '${name}' of the black box '${cell.name}' cannot be compared`, {
      place: wiring.netlist.placeOf(cell),
      hint: `give '${cell.type}' a body, such as a tristate driver for a pad`,
    });
  });
  if (isCompared) wiring.boxes.push({ name: cell.name, module: cell.type, parameters: cell.parameters, ports });
  return ports.flatMap(({ direction, bits }) => (direction === 'output' ? bits : []));
}
