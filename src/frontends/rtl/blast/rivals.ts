import { InputError } from '../../../model/errors.ts';
import type { Net, Netlist } from '../yosys/netlist.ts';

/** Only tristate drivers may share a net. */
export function refuseRivals(netlist: Netlist, net: Net): void {
  const rivals = netlist.rivals.get(net);
  if (!rivals || [netlist.driver(net), ...rivals].every((cell) => cell?.type === '$tribuf')) return;
  const wire = netlist.wireOf(net);
  const name = wire ? `'${netlist.pathOf(wire).join('.')}'` : 'a net';
  throw new InputError(
    netlist.inputNets.has(net) ? `the input ${name} is also assigned` : `${name} has more than one driver`,
    {
      place: netlist.placeOf(wire) ?? netlist.placeOf(rivals[0]),
      hint: "assign it in one place, or drive a bus as `enable ? value : 'z`",
    },
  );
}
