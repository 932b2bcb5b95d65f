/** Answers "why has this signal this value?" in the design's own names. */
import { firstGate, firstLatch, isConstant, type Lit, litOf, nodeOf } from './aig.ts';
import type { Signal } from './design.ts';
import type { Point, Recording } from './recording.ts';

/** Some bits of a signal, which is an index into the design's, in one cycle. */
export interface Cause {
  readonly signal: number;
  readonly cycle: number;
  readonly bits: readonly number[];
}

/** Where a walk back ends without another signal. `open` is an `x`, an undriven net, or a choice of the prover. */
export type Origin = 'input' | 'constant' | 'initial' | 'uninitialised' | 'open';

export interface Reasons {
  /** The nearest signals that force the value, latest first. */
  readonly causes: readonly Cause[];
  readonly origins: readonly Origin[];
}

/** For each node, the signal that speaks for it. Many may carry one net. */
export class Names {
  readonly #owners = new Map<number, { signal: number; bit: number }>();
  readonly #signals: readonly Signal[];

  /** The lowest rank wins. By default an input or a register does, and then the signal nearest the top. */
  constructor(
    signals: readonly Signal[],
    rank = ({ role, scope }: Signal): number => scope.length + (role ? 0 : 1000),
  ) {
    this.#signals = signals;
    const order = signals.map((signal, index) => ({ index, rank: rank(signal), width: signal.bits.length }));
    // The narrowest is the most exact, as a flag is beside the word that packs it.
    for (const { index } of order.sort((a, b) => b.rank - a.rank || b.width - a.width || b.index - a.index))
      signals[index].bits.forEach(
        (lit, bit) => isConstant(lit) || this.#owners.set(nodeOf(lit), { signal: index, bit }),
      );
  }

  ownerOf(node: number): { readonly signal: number; readonly bit: number } | undefined {
    return this.#owners.get(node);
  }

  /** The reasons for the value of a signal, or of some of its bits. */
  explain(recording: Recording, signal: number, cycle: number, bits?: readonly number[]): Reasons {
    const all = this.#signals[signal].bits;
    const lits = bits?.map((bit) => all[bit]) ?? all;
    const points = lits.map((lit) => ({ lit, cycle }));
    const reasons = this.reasonsFor(recording, points, (owner, at) => owner === signal && at === cycle);
    return lits.every(isConstant) ? { causes: [], origins: ['constant'] } : reasons;
  }

  /** The nearest signals that force `points`, but for those that `isPassed` lets the walk go through. */
  reasonsFor(
    recording: Recording,
    points: readonly Point[],
    isPassed?: (signal: number, cycle: number) => boolean,
  ): Reasons {
    const { aig } = recording;
    const causes = new Map<string, Cause & { bits: number[] }>();
    const origins = new Set<Origin>();
    recording.justify(points, (node, cycle) => {
      const owner = this.#owners.get(node);
      if (owner && !isPassed?.(owner.signal, cycle)) {
        const key = `${owner.signal} ${cycle}`;
        const cause = causes.get(key) ?? { signal: owner.signal, cycle, bits: [] };
        causes.set(key, cause);
        cause.bits.push(owner.bit);
        return false;
      }
      if (node < firstLatch(aig)) origins.add(owner && this.#signals[owner.signal].role === 'input' ? 'input' : 'open');
      else if (node < firstGate(aig) && cycle === 0 && owner)
        origins.add((aig.reset[node - firstLatch(aig)] as Lit) === litOf(node) ? 'uninitialised' : 'initial');
      return true;
    });
    for (const { bits } of causes.values()) bits.sort((a, b) => a - b);
    return { causes: [...causes.values()], origins: [...origins] };
  }
}
