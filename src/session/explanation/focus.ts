/** Picks the signals that explain a run. */
import { type Lit, nodeOf } from '../../model/aig/aig.ts';
import { Names } from '../../model/aig/causes.ts';
import type { Design, Signal } from '../../model/aig/design.ts';
import type { Point, Recording } from '../../model/aig/recording.ts';
import { pathOf } from '../../model/result/exhibit.ts';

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

/** Whether all its bits are inputs of the graph. One that only passes on some among other bits is no input. */
export const isInput = ({ aig }: Design, { bits }: Signal): boolean =>
  bits.every((lit) => nodeOf(lit) <= aig.inputCount);

/** The inputs that have a marked bit which is not among the nodes of `shown`, the latest first. */
export function forcingSignals(
  design: Design,
  forcing: Uint8Array,
  shown: ReadonlySet<number>,
  rank?: (signal: Signal) => number,
): number[] {
  const inputs = design.signals.map((signal) => (isInput(design, signal) ? signal : { ...signal, bits: [] }));
  const names = new Names(inputs, rank);
  const found = new Set<number>();
  for (let at = forcing.lastIndexOf(1); at >= 0; at = at > 0 ? forcing.lastIndexOf(1, at - 1) : -1) {
    const node = 1 + (at % design.aig.inputCount);
    const owner = shown.has(node) ? undefined : names.ownerOf(node);
    if (owner) found.add(owner.signal);
  }
  return [...found];
}

/** `named`, then the signals that force `points` at first hand, the inputs that do in the end, and those in between. */
export function focusOf(
  design: Design,
  recording: Recording,
  points: readonly Point[],
  named: readonly string[],
  forcing: Uint8Array,
): string[] {
  const { signals } = design;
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
  const inputs = forcingSignals(design, forcing, new Set(), rank);
  const [first = [], ...others] = rounds;
  const found = [...first, ...inputs, ...others.flat()].map((signal) => pathOf(signals[signal]));
  return [...new Set([...named, ...found])].slice(0, MAX_FOCUS);
}

/**
 * The cycle in which the attempt that leads to `points` began: the one before its first `underway` state. With none, it is
 * the last in which a signal is read, if that is earlier than the outcome, as under Yosys's timing.
 */
export function attemptStart(
  design: Design,
  recording: Recording,
  points: readonly Point[],
  underway: readonly Lit[],
): number | undefined {
  const states = new Map(underway.map((lit) => [nodeOf(lit), lit]));
  const names = new Names(design.signals);
  let start: number | undefined;
  let lastRead: number | undefined;
  recording.justify(points, (node, cycle) => {
    const state = states.get(node);
    if (state === undefined && names.ownerOf(node)) lastRead ??= cycle;
    if (state === undefined) return !names.ownerOf(node);
    if (!recording.value(state, cycle)) return false;
    start = cycle - 1;
    return true;
  });
  return start ?? (recording.trace.loop === undefined && lastRead !== points[0].cycle ? lastRead : undefined);
}
