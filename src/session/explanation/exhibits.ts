/** From a trace to what a person is shown of it. */
import { type Lit, TRUE } from '../../model/aig/aig.ts';
import type { Design, Property } from '../../model/aig/design.ts';
import { type Point, Recording } from '../../model/aig/recording.ts';
import type { Trace } from '../../model/aig/trace.ts';
import type { Obligation } from '../../model/problem/obligation.ts';
import { type Exhibit, pathOf } from '../../model/result/exhibit.ts';
import { attemptStart, focusOf, namedIn } from './focus.ts';
import { minimizedViolation, forcingInputs, isSmallEnough, outcomeOf } from './minimization.ts';

function plainExhibit(design: Design, trace: Trace, named: readonly string[]): Exhibit {
  const inputs = design.signals.filter(({ role }) => role === 'input').map(pathOf);
  return { waveforms: [{ design, trace }], focus: [...new Set([...named, ...inputs])] };
}

/** A run with the inputs and signals that force `points`. `named` go first, and `underway` tell when the attempt began. */
export function exhibitOf(
  design: Design,
  trace: Trace,
  points: readonly Point[],
  named: readonly string[],
  underway?: readonly Lit[],
): Exhibit {
  if (!isSmallEnough(design.aig, trace)) return plainExhibit(design, trace, named);
  const paths = new Set(design.signals.map(pathOf));
  const recording = new Recording(design.aig, trace);
  const forcing = forcingInputs(recording, points);
  return {
    waveforms: [{ design, trace, forcing }],
    focus: focusOf(
      design,
      recording,
      points,
      named.filter((path) => paths.has(path)),
      forcing,
    ),
    start: underway && attemptStart(design, recording, points, underway),
  };
}

/** A minimised version of a run that fails or covers `property`. `text` is its source. */
export function exhibitOfProperty(
  design: Design,
  property: Property,
  found: Trace,
  text: string,
  { isHurried, mayChange }: { readonly isHurried: boolean; readonly mayChange: boolean },
): Exhibit {
  const { target, justice = [], horizon, underway = [] } = property;
  const constraints = design.assumptions.map(({ always }) => always).filter((lit) => lit !== TRUE);
  const own: Obligation =
    found.loop === undefined && target !== undefined
      ? { kind: 'safety', bad: horizon?.target ?? target }
      : { kind: 'liveness', justice };
  const whole: Obligation =
    own.kind === 'safety'
      ? own
      : { ...own, justice: [...justice, ...design.assumptions.flatMap(({ fairness }) => fairness)] };
  const named = namedIn(design, text, property.name);
  const end = own.kind === 'safety' ? found.length - 1 : undefined;
  if (isHurried) return { ...plainExhibit(design, found, named), end };
  const trace = mayChange ? minimizedViolation(design, found, constraints, whole) : found;
  return { ...exhibitOf(design, trace, outcomeOf(design.aig, trace, own), named, underway), end };
}
