/** Yosys's cells for assertions, assumptions and covers. Each has a condition `A`, which counts while `EN` is true. */
import type { AigBuilder } from '../../../model/aig/aig-builder.ts';
import { FALSE, type Lit, not, TRUE } from '../../../model/aig/aig.ts';
import type { Assumption, Property } from '../../../model/aig/design.ts';
import { numberedApart } from '../../rtl/blast/names.ts';
import type { Wiring } from '../../rtl/blast/wiring.ts';
import type { Cell, Netlist } from '../../rtl/yosys/netlist.ts';

export const CHECKS: readonly string[] = ['$assert', '$assume', '$cover', '$live', '$fair'];

/** The instances around it and its label, or else its kind and line. */
function nameOf(cell: Cell, netlist: Netlist): string {
  if (!cell.name.startsWith('$')) return `${netlist.top}.${cell.name}`;
  const [scope] = /^(?:\$flatten\\?.*?\.(?=\$))*/.exec(cell.name) ?? [''];
  const kind = { $live: 'assert', $fair: 'assume' }[cell.type] ?? cell.type.slice(1);
  return `${netlist.top}.${scope.replace(/\$flatten|\\/g, '')}${kind}_${netlist.placeOf(cell)?.line ?? 0}`;
}

/** True from each `start` until `met` is. */
function waiting(builder: AigBuilder, start: Lit, met: Lit): Lit {
  const before = builder.latch(FALSE);
  const now = builder.and(builder.or(before, start), not(met));
  builder.setNext(before, now);
  return now;
}

export function monitorsOf(wiring: Wiring): { properties: Property[]; assumptions: Assumption[] } {
  const { netlist, builder } = wiring;
  const { compare } = new Intl.Collator('en', { numeric: true });
  const found = netlist.cells
    .filter(({ type }) => CHECKS.includes(type))
    .map((cell) => ({ cell, name: nameOf(cell, netlist), place: netlist.placeOf(cell) }))
    .sort(
      (a, b) =>
        compare(a.place?.file ?? '', b.place?.file ?? '') ||
        (a.place?.line ?? 0) - (b.place?.line ?? 0) ||
        compare(a.cell.name, b.cell.name),
    );
  const properties: Property[] = [];
  const assumptions: Assumption[] = [];
  for (const { cell, ...about } of numberedApart(found)) {
    const [condition, enabled] = [cell.connections.A, cell.connections.EN].map(([net]) => wiring.bit(net));
    const holds = builder.implies(enabled, condition);
    if (cell.type === '$assert') properties.push({ ...about, kind: 'assert', target: not(holds) });
    else if (cell.type === '$cover')
      properties.push({ ...about, kind: 'cover', target: builder.and(enabled, condition) });
    else if (cell.type === '$assume') assumptions.push({ ...about, always: holds, fairness: [] });
    else if (cell.type === '$fair')
      assumptions.push({ ...about, always: TRUE, fairness: [not(waiting(builder, enabled, condition))] });
    else {
      // A free input picks the moment from which the wait never ends.
      const [isPicked, isSpoiled] = [builder.latch(FALSE), builder.latch(FALSE)];
      const picked = builder.or(isPicked, builder.and(enabled, builder.input()));
      builder.setNext(isPicked, picked);
      builder.setNext(isSpoiled, builder.or(isSpoiled, builder.and(picked, condition)));
      properties.push({ ...about, kind: 'assert', justice: [builder.and(isPicked, not(isSpoiled))] });
    }
  }
  return { properties, assumptions };
}
