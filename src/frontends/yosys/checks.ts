/** Yosys's cells for assertions, assumptions and covers. */
import type { AigBuilder } from '../../model/aig/aig-builder.ts';
import { FALSE, type Lit, not, TRUE } from '../../model/aig/aig.ts';
import type { Assumption, Property } from '../../model/aig/design.ts';
import { numberedApart } from '../../model/aig/names.ts';
import type { Place } from '../../model/errors.ts';
import type { Circuit } from '../../model/word/circuit.ts';
import type { Monitors } from '../../model/word/design.ts';
import type { Term } from '../../model/word/term.ts';
import type { Cell, Netlist } from './netlist.ts';
import type { Wiring } from './wiring.ts';

export const CHECKS: readonly string[] = ['$assert', '$assume', '$cover', '$live', '$fair'];

export interface Check {
  readonly type: string;
  readonly name: string;
  readonly place?: Place;
  /** The condition, and when it counts. */
  readonly terms: readonly [condition: Term, enabled: Term];
}

/** The instances around it and its label, or else its kind and line. */
function nameOf(cell: Cell, netlist: Netlist): string {
  if (!cell.name.startsWith('$')) return `${netlist.top}.${cell.name}`;
  const [scope] = /^(?:\$flatten\\?.*?\.(?=\$))*/.exec(cell.name) ?? [''];
  const kind = { $live: 'assert', $fair: 'assume' }[cell.type] ?? cell.type.slice(1);
  return `${netlist.top}.${scope.replace(/\$flatten|\\/g, '')}${kind}_${netlist.placeOf(cell)?.line ?? 0}`;
}

/** In the order of the source. */
export function lowerChecks(wiring: Wiring): Check[] {
  const { netlist } = wiring;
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
  return numberedApart(found).map(({ cell: { type, connections }, ...about }) => ({
    ...about,
    type,
    terms: [wiring.read(connections.A), wiring.read(connections.EN)],
  }));
}

/** True from each `start` until `met` is. */
function waiting(builder: AigBuilder, start: Lit, met: Lit): Lit {
  const before = builder.latch(FALSE);
  const now = builder.and(builder.or(before, start), not(met));
  builder.setNext(before, now);
  return now;
}

/** True for good on a run where some `start` is never followed by `met`. A free input picks that start. */
function waitingForEver(builder: AigBuilder, start: Lit, met: Lit): Lit {
  const [isPicked, isSpoiled] = [builder.latch(FALSE), builder.latch(FALSE)];
  const picked = builder.or(isPicked, builder.and(start, builder.input()));
  builder.setNext(isPicked, picked);
  builder.setNext(isSpoiled, builder.or(isSpoiled, builder.and(picked, met)));
  return builder.and(isPicked, not(isSpoiled));
}

export function monitorsOf(checks: readonly Check[], circuit: Circuit): Monitors {
  const { builder } = circuit;
  const properties: Property[] = [];
  const assumptions: Assumption[] = [];
  for (const { type, terms, ...about } of checks) {
    const [condition, enabled] = terms.map((term) => circuit.bit(term));
    const holds = builder.implies(enabled, condition);
    if (type === '$assert') properties.push({ ...about, kind: 'assert', target: not(holds) });
    else if (type === '$cover') properties.push({ ...about, kind: 'cover', target: builder.and(enabled, condition) });
    else if (type === '$assume') assumptions.push({ ...about, always: holds, fairness: [] });
    else if (type === '$fair')
      assumptions.push({ ...about, always: TRUE, fairness: [not(waiting(builder, enabled, condition))] });
    else properties.push({ ...about, kind: 'assert', justice: [waitingForEver(builder, enabled, condition)] });
  }
  return { properties, assumptions, warnings: [] };
}
