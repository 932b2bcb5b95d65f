/** Picks the signals that explain a run. */
import { type Lit, nodeOf } from '../../model/aig.ts';
import { Names } from '../../model/causes.ts';
import type { Design, Signal } from '../../model/design.ts';
import { pathOf } from '../../model/exhibit.ts';
import type { Point, Recording } from '../../model/recording.ts';

const MAX_FOCUS = 24;
/** How many signals back from the outcome the walk goes. */
const ROUNDS = 4;

/** The signals that a property's source names, each from the nearest scope around it. */
export function namedIn({ signals }: Design, text: string, property: string): string[] {
  const paths = new Set(signals.map(pathOf));
  const steps = property.split('.').slice(0, -1);
  return [
    ...text.replace(/\/\/.*|"[^"]*"/g, '').matchAll(/(?<![\w$'`.])[A-Za-z_][\w$]*(?:\.[A-Za-z_][\w$]*)*/g),
  ].flatMap(([name]) => {
    const candidates = steps.map((_, dropped) => [...steps.slice(1, steps.length - dropped), name].join('.'));
    return candidates.find((path) => paths.has(path)) ?? [];
  });
}

/** `named`, then the signals that force `points` at first hand, the inputs that do in the end, and those in between. */
export function focusOf(
  design: Design,
  recording: Recording,
  points: readonly Point[],
  named: readonly string[],
  forcing: Uint8Array,
): string[] {
  const { signals, aig } = design;
  const isNamed = new Set(named);
  const rank = (signal: Signal): number =>
    isNamed.has(pathOf(signal)) ? 0 : signal.scope.length + (signal.role ? 0 : 1000);
  const names = new Names(signals, rank);
  const passed = new Set<number>();
  const rounds: number[][] = [];
  while (rounds.length < ROUNDS && passed.size < MAX_FOCUS && rounds.at(-1)?.length !== 0) {
    const { causes } = names.reasonsFor(recording, points, (signal) => passed.has(signal));
    rounds.push([...new Set(causes.map(({ signal }) => signal))]);
    for (const { signal } of causes) passed.add(signal);
  }
  const inputs = new Set<number>();
  for (let at = forcing.lastIndexOf(1); at >= 0; at = at > 0 ? forcing.lastIndexOf(1, at - 1) : -1) {
    const owner = names.ownerOf(1 + (at % aig.inputCount));
    if (owner) inputs.add(owner.signal);
  }
  const [first = [], ...others] = rounds;
  const found = [...first, ...inputs, ...others.flat()].map((signal) => pathOf(signals[signal]));
  return [...new Set([...named, ...found])].slice(0, MAX_FOCUS);
}

/** The cycle in which the attempt that leads to `points` began, if that was before one of its `underway` states. */
export function attemptStart(
  design: Design,
  recording: Recording,
  points: readonly Point[],
  underway: readonly Lit[],
): number | undefined {
  const states = new Map(underway.map((lit) => [nodeOf(lit), lit]));
  const names = new Names(design.signals);
  let start: number | undefined;
  recording.justify(points, (node, cycle) => {
    const state = states.get(node);
    if (state === undefined) return !names.ownerOf(node);
    if (!recording.value(state, cycle)) return false;
    start = cycle - 1;
    return true;
  });
  return start;
}
