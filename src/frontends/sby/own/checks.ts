/** A design's checks, as Yosys would hold them. */
import { type Clock, EVERY_STEP, type Term } from '../../../model/word/term.ts';
import type { Model } from '../../../model/word/model.ts';
import { groupBy } from '../../../model/groups.ts';
import type { Check } from '../../systemverilog/lowering/check.ts';
import type { Hierarchy, Scope } from '../../systemverilog/lowering/hierarchy.ts';

/** A check, and where Yosys keeps it. */
export interface Cell {
  readonly check: Check;
  /** The instance that it belongs to. */
  readonly scope: Scope;
  /** Its label, or the name that is made from its line. */
  readonly leaf: string;
  readonly isLabelled: boolean;
}

export function cellsOf(checks: readonly Check[], hierarchy: Hierarchy): Cell[] {
  const instances = new Map(
    hierarchy.scopes.filter(({ instance }) => instance).map((scope) => [scope.path.join('.'), scope]),
  );
  return checks.map((check) => {
    const parts = check.name.split('.');
    const outer = parts.map((_, at) => instances.get(parts.slice(0, at).join('.')));
    const isLabelled = hierarchy.tokens[check.order + 1]?.text === ':';
    return { check, scope: outer.findLast(Boolean) ?? hierarchy.top, leaf: parts[parts.length - 1], isLabelled };
  });
}

/** Yosys's own reader names a check after its instances, but not its blocks. Labels that would then clash keep those. */
export function withYosysNames(cells: readonly Cell[]): Cell[] {
  const shortName = ({ scope, leaf }: Cell): string => [...scope.path, leaf].join('.');
  const namesakes = groupBy(cells, shortName);
  return cells.map((cell) => {
    const name = shortName(cell);
    const clashes = cell.isLabelled && (namesakes.get(name)?.length ?? 0) > 1;
    return clashes ? cell : { ...cell, check: { ...cell.check, name } };
  });
}

/** The check, made in every step instead of at its clock. */
export function unclocked(cell: Cell): Cell {
  const { check } = cell;
  const clocks = check.body.clocks.map(({ gate }): Clock => (gate ? { edges: 'step', gate } : EVERY_STEP));
  return { ...cell, check: { ...check, body: { ...check.body, clocks } } };
}

/** Whether a check waits for nothing but the global clock, which Yosys's own reader takes for no clock at all. */
export function isOnGlobalClock({ check: { body } }: Cell, { globalClock }: Model): boolean {
  const isGlobal = (signal: Term): boolean => {
    const seen = new Set([signal]);
    for (const term of seen) if (term.op === 'wire' && term.definition) seen.add(term.definition);
    return globalClock !== undefined && seen.has(globalClock);
  };
  return body.clocks.every(({ edges }) => typeof edges !== 'string' && edges.every(({ signal }) => isGlobal(signal)));
}
