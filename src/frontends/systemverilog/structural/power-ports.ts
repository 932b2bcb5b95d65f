import { type Lit, nodeOf } from '../../../model/aig/aig.ts';
import type { Design, Port } from '../../../model/aig/design.ts';
import { isPowerPin } from '../../../model/netlist/cell.ts';

/** Drops the power ports that no logic reads or drives, since RTL does not have them. */
export function withoutPowerPorts<D extends Design>(design: D): D {
  const { aig, ports = [], boxes = [] } = design;
  const isSupply = ({ name, direction, bits, outside }: Port): boolean =>
    isPowerPin(name) && (direction === 'input' || bits.every((bit, at) => bit === outside?.[at]));
  if (!ports.some(isSupply)) return design;
  const others = [...ports.filter((port) => !isSupply(port)), ...boxes.flatMap((box) => box.ports)];
  const isRead = new Uint8Array(1 + aig.inputCount);
  for (const lits of [aig.gates, aig.next, ...others.flatMap(({ bits, floating = [] }) => [bits, floating])]) {
    for (const lit of lits) if (nodeOf(lit as Lit) < isRead.length) isRead[nodeOf(lit as Lit)] = 1;
  }
  const isIdle = (port: Port): boolean => isSupply(port) && port.bits.every((bit) => bit > 1 && !isRead[nodeOf(bit)]);
  return { ...design, ports: ports.filter((port) => !isIdle(port)) };
}
