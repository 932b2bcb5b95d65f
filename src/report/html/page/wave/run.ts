/** A trace, simulated once, so that any signal can be read in any cycle. */
import { type Lit, litOf, nodeOf } from '../../../../model/aig.ts';
import { Names } from '../../../../model/causes.ts';
import { pathOf } from '../../../../model/exhibit.ts';
import { Recording } from '../../../../model/recording.ts';
import type { Trace } from '../../../../model/trace.ts';
import type { PackedRun, PageSignal, Part } from '../../contents.ts';
import { type PageDesign, unpackBits, unpackDesign } from '../../packing.ts';
import { readBytes, remembering } from '../parts.ts';

const loadDesign = remembering(4, async (part: Part) => unpackDesign(await readBytes(part)));

export async function loadRun(packed: PackedRun): Promise<Run> {
  const { length, loop } = packed;
  const design = await loadDesign(packed.design);
  const { next, inputCount } = design.aig;
  const read = async (part: Part, count: number): Promise<Uint8Array> => unpackBits(await readBytes(part), count);
  const [state, inputs, forcing] = await Promise.all([
    read(packed.state, next.length),
    read(packed.inputs, length * inputCount),
    packed.forcing === undefined ? undefined : read(packed.forcing, length * inputCount),
  ]);
  return new Run(packed, design, { state, inputs, length, loop }, forcing);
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
  readonly recording: Recording;
  readonly #forcing?: Uint8Array;
  readonly #indices: Map<string, number>;
  /** For each node that some signal has, its column in the history. */
  readonly #columns = new Map<number, number>();
  /** A row holds 32 cycles. */
  readonly #history: Int32Array;
  readonly #tracks = new Map<number, Track>();
  #names?: Names;

  constructor(
    { label, isAbstract = false }: PackedRun,
    { aig, signals }: PageDesign,
    trace: Trace,
    forcing?: Uint8Array,
  ) {
    this.label = label;
    this.isAbstract = isAbstract;
    this.signals = signals;
    this.#forcing = forcing;
    this.#indices = new Map(signals.map((signal, index) => [pathOf(signal), index]));
    const columns = this.#columns;
    for (const { bits } of signals)
      for (const lit of bits) if (!columns.has(nodeOf(lit))) columns.set(nodeOf(lit), columns.size);
    const lits = Int32Array.from(columns.keys(), litOf);
    const history = (this.#history = new Int32Array(lits.length * Math.ceil(trace.length / 32)));
    this.recording = new Recording(aig, trace, (value, cycle) => {
      const row = (cycle >> 5) * lits.length;
      for (let column = 0; column < lits.length; column++)
        history[row + column] |= +value(lits[column] as Lit) << cycle;
    });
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

  /** The values of `lit`, which is a bit of a signal, in the 32 cycles from `32 * block` on. */
  blockOf(lit: Lit, block: number): number {
    return this.#history[block * this.#columns.size + (this.#columns.get(nodeOf(lit)) ?? 0)] ^ -(lit & 1);
  }

  /** The cycles in which one of `lits` is an input that forces the outcome. */
  forcingOf(lits: readonly Lit[]): number[] {
    const { aig, trace } = this.recording;
    const forcing = this.#forcing;
    const inputs = lits.map((lit) => nodeOf(lit) - 1).filter((input) => input >= 0 && input < aig.inputCount);
    if (!forcing || inputs.length === 0) return [];
    const cycles = Array.from({ length: trace.length }, (_, cycle) => cycle);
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
    return (this.#changes ??= this.changesOf(this.signal.bits));
  }

  get forcing(): readonly number[] {
    return (this.#forcing ??= this.run.forcingOf(this.signal.bits));
  }

  changesOf(lits: readonly Lit[]): number[] {
    const { run } = this;
    const { length } = run.recording.trace;
    const changes: number[] = [];
    for (let block = 0; 32 * block < length; block++) {
      let flips = 0;
      for (const lit of lits) {
        const values = run.blockOf(lit, block);
        flips |= values ^ ((values << 1) | (block > 0 ? run.blockOf(lit, block - 1) >>> 31 : values & 1));
      }
      for (let cycle = 32 * block; flips !== 0 && cycle < length; cycle++, flips >>>= 1)
        if (flips & 1) changes.push(cycle);
    }
    return changes;
  }

  valueAt(cycle: number): bigint {
    const digits = this.signal.bits.map((lit) => (this.run.blockOf(lit, cycle >> 5) >>> cycle) & 1);
    return BigInt(`0b0${digits.reverse().join('')}`);
  }
}
