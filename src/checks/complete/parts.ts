/** What a block or a cluster assumes of its inputs, in parts that each choose some inputs in one cycle. */
import type { Constraint, Determination } from '../../frontends/itl/spec.ts';
import { conjunctsOf, readingsOf, readingsOfAll, type Signal, type Term } from '../../frontends/itl/term.ts';
import type { Terms } from '../../frontends/itl/terms.ts';
import type { Place } from '../../model/errors.ts';
import { quoted } from './gaps.ts';
import { type Condition, termsOf } from './runs.ts';

/** A condition that is assumed, and the declaration that it is a part of. */
export interface Assumed {
  readonly condition: Condition;
  readonly origin: Constraint | Determination;
}

export interface Part extends Assumed {
  /** The last cycle in which it reads an input. That is the cycle for which it chooses. */
  readonly cycle: number;
  /** The inputs that it chooses. There are none only if it reads none. */
  readonly targets: readonly Signal[];
  /** All that it reads in that cycle. */
  readonly reads: readonly Signal[];
}

export const labelOf = ({ origin }: Assumed): string =>
  'rules' in origin ? `constraint ${quoted(origin.name)}` : quoted(`given ${origin.text}`);

export const placeOf = ({ origin }: Assumed): Place => origin.place;

/** `a -> b && c` is two parts, so that `b` and `c` can be chosen one after the other. */
export function assumedBy(
  terms: Terms,
  constraints: readonly Constraint[],
  givens: readonly Determination[],
): Assumed[] {
  const split = (term: Term): Term[] => {
    const options = term.operator === 'or' ? term.operands : [term];
    return conjunctsOf(options[options.length - 1]).map((each) => terms.any([...options.slice(0, -1), each]));
  };
  return [
    ...constraints.flatMap((origin) =>
      origin.rules.flatMap((rule) => split(rule.term).map((term) => ({ origin, condition: { ...rule, term } }))),
    ),
    ...givens.map((origin) => ({ origin, condition: origin })),
  ].filter(({ condition }) => !('term' in condition) || condition.term !== terms.true);
}

export function partOf({ condition, origin }: Assumed, inputs: readonly Signal[]): Part {
  const readings = readingsOfAll(termsOf(condition));
  const cycle = Math.max(...readings.filter(({ signal }) => inputs.includes(signal)).map((each) => each.cycle));
  const readsOf = (found: typeof readings): Signal[] =>
    found.filter((each) => each.cycle === cycle).map(({ signal }) => signal);
  const consequent =
    'term' in condition
      ? (condition.term.operator === 'or' && condition.term.operands.at(-1)) || condition.term
      : condition.value;
  const reads = readsOf(readings);
  const [preferred, all] = [readsOf(readingsOf(consequent)), reads].map((signals) =>
    signals.filter((signal) => inputs.includes(signal)),
  );
  return { condition, origin, cycle, targets: preferred.length > 0 ? preferred : all, reads };
}
