/** A run of a design, by the names of its signals. */
import { type Lit, nodeOf } from '../../../../model/aig/aig.ts';
import { Names } from '../../../../model/aig/causes.ts';
import { pathOf } from '../../../../model/result/exhibit.ts';
import type { PackedRun, PageSignal, Part } from '../../contents.ts';
import { unpackBits, unpackDesign } from '../../packing.ts';
import { legCountOf, Replay } from '../../replay.ts';
import { readBytes, remembering } from '../parts.ts';

const loadDesign = remembering(4, async (part: Part) => unpackDesign(await readBytes(part)));

export async function loadRun(packed: PackedRun): Promise<Run> {
  const { length } = packed;
  const { aig, signals } = await loadDesign(packed.design);
  const { next, inputCount } = aig;
  const read = async (part: Part, count: number): Promise<Uint8Array> => unpackBits(await readBytes(part), count);
  const [states, inputs, forcing] = await Promise.all([
    read(packed.states, legCountOf(length) * next.length),
    read(packed.inputs, length * inputCount),
    packed.forcing === undefined ? undefined : read(packed.forcing, length * inputCount),
  ]);
  return new Run(packed, signals, new Replay(aig, states, inputs, length), forcing);
}

/** How many of the ascending `cycles` are at most `cycle`. */
export function countUpTo(cycles: readonly number[], cycle: number): number {
  let low = 0;
  for (let high = cycles.length; low < high;) {
    const middle = (low + high) >> 1;
    if (cycles[middle] <= cycle) low = middle + 1;
    else high = middle;
  }
  return low;
}

export class Run {
  readonly label?: string;
  readonly isAbstract: boolean;
  readonly signals: readonly PageSignal[];
  readonly replay: Replay;
  readonly #forcing?: Uint8Array;
  readonly #indices: Map<string, number>;
  readonly #tracks = new Map<number, Track>();
  #names?: Names;

  constructor(
    { label, isAbstract = false }: PackedRun,
    signals: readonly PageSignal[],
    replay: Replay,
    forcing?: Uint8Array,
  ) {
    this.replay = replay;
    this.label = label;
    this.isAbstract = isAbstract;
    this.signals = signals;
    this.#forcing = forcing;
    this.#indices = new Map(signals.map((signal, index) => [pathOf(signal), index]));
  }

  get paths(): Iterable<string> {
    return this.#indices.keys();
  }

  find(path: string): Track | undefined {
    const index = this.#indices.get(path);
    return index === undefined ? undefined : this.track(index);
  }

  track(index: number): Track {
    const track = this.#tracks.get(index) ?? new Track(this, index);
    this.#tracks.set(index, track);
    return track;
  }

  /** The cycles in which one of `lits` forces the outcome, if they are all inputs. */
  forcingOf(lits: readonly Lit[]): number[] {
    const { aig, length } = this.replay;
    const forcing = this.#forcing;
    const inputs = lits.map((lit) => nodeOf(lit) - 1).filter((input) => input >= 0 && input < aig.inputCount);
    if (!forcing || inputs.length === 0 || lits.some((lit) => nodeOf(lit) > aig.inputCount)) return [];
    const cycles = Array.from({ length }, (_, cycle) => cycle);
    return cycles.filter((cycle) => inputs.some((input) => forcing[cycle * aig.inputCount + input]));
  }

  get names(): Names {
    return (this.#names ??= new Names(this.signals));
  }
}

/** One signal of one run. */
export class Track {
  readonly run: Run;
  readonly index: number;
  readonly signal: PageSignal;
  readonly path: string;
  #changes?: number[];
  #forcing?: number[];

  constructor(run: Run, index: number) {
    this.run = run;
    this.index = index;
    this.signal = run.signals[index];
    this.path = pathOf(this.signal);
  }

  /** The cycles whose value is not that of the cycle before. */
  get changes(): readonly number[] {
    return (this.#changes ??= this.run.replay.changesOf(this.signal.bits));
  }

  get forcing(): readonly number[] {
    return (this.#forcing ??= this.run.forcingOf(this.signal.bits));
  }

  valueAt(cycle: number): bigint {
    const digits = this.signal.bits.map((lit) => Number(this.run.replay.value(lit, cycle)));
    return BigInt(`0b0${digits.reverse().join('')}`);
  }
}
