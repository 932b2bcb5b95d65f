import type { Design } from '../../../model/aig/design.ts';
import { mapLiterals } from '../../../model/aig/map-design.ts';
import { InputError } from '../../../model/errors.ts';
import { PREFIX } from '../probe.ts';
import { Cycle, Resolver } from '../../../model/aig/draft.ts';
import type { Wiring } from './wiring.ts';

/** Gives a design on the wiring's draft a graph of its own, and refuses a combinational loop. */
export function finishDesign(draft: Omit<Design, 'aig'>, wiring: Wiring): Design {
  try {
    const resolver = new Resolver(wiring.draft);
    const resolved = mapLiterals(draft, (lit) => resolver.copy(lit));
    const { aig, map } = resolver.builder.finish();
    return { ...mapLiterals(resolved, map), aig };
  } catch (error) {
    throw error instanceof Cycle ? loopError(error, wiring) : error;
  }
}

function loopError({ nodes }: Cycle, wiring: Wiring): InputError {
  const { netlist } = wiring;
  const wires = [...new Set(wiring.netsAt(nodes).flatMap((net) => netlist.wireOf(net) ?? []))].filter(
    ({ name }) => !name.includes(PREFIX),
  );
  const names = wires.slice(0, 6).map((wire) => `'${netlist.pathOf(wire).join('.')}'`);
  return new InputError(
    `a combinational loop runs through ${names.join(', ') || 'the design'}${wires.length > 6 ? ', …' : ''}`,
    {
      place: netlist.placeOf(wires[0]) ?? netlist.topPlace,
      hint: 'an open latch is part of such a loop, and so is a register whose asynchronous reset depends on its own value',
    },
  );
}
