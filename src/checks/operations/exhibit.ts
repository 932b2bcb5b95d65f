/** What a person is shown of a run that breaks an operation or an assertion. */
import type { Assertion, Fact, Operation } from '../../frontends/itl/spec.ts';
import { readingsOfAll } from '../../frontends/itl/term.ts';
import { type Lit, not } from '../../model/aig/aig.ts';
import type { Point } from '../../model/aig/recording.ts';
import type { Trace } from '../../model/aig/trace.ts';
import type { Exhibit } from '../../model/result/exhibit.ts';
import type { Outcome } from '../../session/check-list.ts';
import { exhibitOf } from '../../session/explanation/exhibits.ts';
import { minimized, minimizedViolation, inEveryCycle } from '../../session/explanation/minimization.ts';
import type { Machine } from './machine.ts';
import { breachOf } from './replay.ts';

/** With `constraints`, the run is one from reset: it is then minimised, and confirmed again. */
export function showBreach(
  machine: Machine,
  operation: Operation,
  found: Trace,
  constraints?: readonly Lit[],
): Pick<Outcome, 'start' | 'depth' | 'message' | 'details' | 'exhibit' | 'place'> {
  const { design } = machine;
  const { start, broken: first } = breachOf(machine, operation, found, constraints);
  const readingsOf = (fact: Fact): ReturnType<typeof readingsOfAll> =>
    [fact, ...operation.assumptions].flatMap(({ term }) => readingsOfAll([term]));
  const pointsOf = (fact: Fact): Point[] =>
    readingsOf(fact).flatMap(({ signal, cycle }) =>
      machine.bitsOf(signal).map((lit) => ({ lit, cycle: start + cycle })),
    );
  const marks = machine
    .startOf(operation)
    .flatMap(({ lit, cycle }) => (start + cycle < 0 ? [] : { lit, cycle: start + cycle }));
  const trace = constraints
    ? minimized(design, found, [...pointsOf(first), ...marks, ...inEveryCycle(constraints, found)])
    : found;
  const { broken, ...breach } = breachOf(machine, operation, trace, constraints);
  const named = readingsOf(broken).map(({ signal }) => signal.path);
  const exhibit = { ...exhibitOf(design, trace, pointsOf(broken), [...new Set(named)]), start, end: breach.depth };
  return { ...breach, exhibit, place: broken.place };
}

export function exhibitOfAssertion(machine: Machine, assertion: Assertion, found: Trace): Exhibit {
  const bad = not(machine.monitorsOf([assertion])[0]);
  const trace = minimizedViolation(machine.design, found, machine.monitorsOf(assertion.dependencies.constraints), {
    kind: 'safety',
    bad,
  });
  const named = readingsOfAll(assertion.rules.map(({ term }) => term)).map(({ signal }) => signal.path);
  const end = trace.length - 1;
  return { ...exhibitOf(machine.design, trace, [{ lit: bad, cycle: end }], [...new Set(named)]), end };
}
