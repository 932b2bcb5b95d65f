import { type Lit, nodeOf } from '../../../model/aig/aig.ts';
import type { Assumption, Property } from '../../../model/aig/design.ts';
import type { Draft } from '../../../model/aig/draft.ts';

/** Marks each property that a memory's log can affect, so that a run beyond the horizon is not taken for a real one. */
export function withHorizon(
  properties: readonly Property[],
  assumptions: readonly Assumption[],
  { exact, horizon }: { exact: Lit; horizon: number },
  draft: Draft,
): Property[] {
  const { builder } = draft;
  const affected = draft.dependentsOf(nodeOf(exact));
  const isAffected = (lits: readonly (Lit | undefined)[]): boolean =>
    lits.some((lit) => lit !== undefined && affected[nodeOf(lit)] === 1);
  const affectsAll = assumptions.some(({ always, fairness }) => isAffected([always, ...fairness]));
  return properties.map((property) => {
    const { target, justice } = property;
    if (target === undefined || !(affectsAll || isAffected([target, ...(justice ?? [])]))) return property;
    return { ...property, horizon: { steps: horizon + 1, target: builder.and(target, exact) } };
  });
}
