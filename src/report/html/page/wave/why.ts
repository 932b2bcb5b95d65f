/** Questions about a value, and their answers. */
import { nodeCount } from '../../../../model/aig/aig.ts';
import type { Origin } from '../../../../model/aig/causes.ts';
import { countUpTo, type Track } from './run.ts';

/** Looking back through held cycles stops after so many nodes times cycles, and goes to the last change instead. */
const MAX_EVALUATIONS = 100_000_000;

/** A value, or some bits of it. */
export interface Spot {
  readonly track: Track;
  readonly cycle: number;
  readonly bits?: readonly number[];
}

export interface Answer {
  readonly question: Spot;
  readonly causes: readonly Spot[];
  readonly origins: readonly Origin[];
  /** For a register that only kept its value, the cycle in which it got it. */
  readonly written?: Spot;
}

export function answerTo(question: Spot): Answer {
  const { track, cycle, bits } = question;
  const { run } = track;
  if (track.signal.clock) return { question, causes: [], origins: ['input'] };
  const { causes, origins } = run.names.explain(run.replay, track.index, cycle, bits);
  const spots = causes.map(({ signal, cycle, bits }): Spot => {
    const isWhole = bits.length === run.signals[signal].bits.length;
    return { track: run.track(signal), cycle, bits: isWhole ? undefined : bits };
  });
  const since = heldSince(question);
  return { question, causes: spots, origins, written: since < cycle ? { ...question, cycle: since } : undefined };
}

/** A write of the value that it already had ends the search too, since that write is then the cause. */
function heldSince({ track, cycle, bits }: Spot): number {
  const { run, index, signal } = track;
  const lits = bits?.map((bit) => signal.bits[bit]) ?? signal.bits;
  // The way back to itself may lead through wires, as in `q <= d` with `d = enable ? data : q`.
  const readsItself = (at: number): boolean => {
    const isPassed = (other: number, when: number): boolean =>
      other === index ? when === at : when === at - 1 && !run.signals[other].role;
    const points = lits.map((lit) => ({ lit, cycle: at }));
    return run.names
      .reasonsFor(run.replay, points, isPassed)
      .causes.some((cause) => cause.signal === index && cause.cycle === at - 1);
  };
  const changes = run.replay.changesOf(lits);
  const changed = changes[countUpTo(changes, cycle) - 1] ?? 0;
  const earliest = cycle - MAX_EVALUATIONS / nodeCount(run.replay.aig);
  let since = cycle;
  while (since > changed && readsItself(since)) if (--since < earliest) return changed;
  return since;
}
