/** Compares our model of random designs with a simulator. Every bit that the simulator knows must be equal. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../../../bench/reading/random.ts';
import { pathOf, Simulation } from '../../../../bench/reading/simulation.ts';
import { elaborate } from '../../../../src/frontends/systemverilog/elaborate.ts';
import type { Design } from '../../../../src/model/aig/design.ts';
import { InputError } from '../../../../src/model/errors.ts';
import { type Batch, benchOf, outputOf, sourceOf } from './batch.ts';
import { flavourOf, type RandomDesign, randomDesign } from './design.ts';
import { simulate } from './simulators.ts';
import { randomSteps } from './stimulus.ts';

export interface Failure {
  readonly seed: number;
  /** A design is `unsimulated` if the simulator fails on it, which is the generator's fault. */
  readonly kind: 'differs' | 'refused' | 'crashed' | 'unsimulated';
  readonly detail: string;
  /** Holds the design alone, and a bench with its stimulus. */
  readonly folder: string;
}

export interface Options {
  readonly first: number;
  readonly count: number;
  /** For the tools' files, and for the designs that fail. */
  readonly scratch: string;
  /** Only pieces with such names are used. */
  readonly pieces?: RegExp;
  readonly onFailure?: (failure: Failure) => void;
}

export interface Totals {
  agreed: number;
  /** The bits that the simulator knew, and those that it had as `x` or `z`. */
  knownBits: number;
  unknownBits: number;
  readonly failures: Failure[];
}

/** Seeds share their stimulus in runs of this length, so a design that is run again alone gets the same. */
const SEEDS_PER_STIMULUS = 1000;
const DESIGNS_PER_BATCH = 100;

function* batchesOf({ first, count, pieces }: Options): Generator<Batch> {
  for (let seed = first; seed < first + count;) {
    const run = Math.floor(seed / SEEDS_PER_STIMULUS);
    const groups = new Map<string, RandomDesign[]>();
    for (; seed < Math.min(first + count, (run + 1) * SEEDS_PER_STIMULUS); seed++) {
      const [design, key] = [randomDesign(seed, pieces), JSON.stringify(flavourOf(seed))];
      if (design) groups.set(key, [...(groups.get(key) ?? []), design]);
    }
    for (const designs of groups.values()) {
      const flavour = flavourOf(designs[0].seed);
      const steps = randomSteps(run, flavour.timing);
      const size = Math.ceil(designs.length / Math.max(1, Math.round(designs.length / DESIGNS_PER_BATCH)));
      for (let at = 0; at < designs.length; at += size) yield { flavour, steps, designs: designs.slice(at, at + size) };
    }
  }
}

function write(batch: Batch, folder: string): void {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'top.sv'), sourceOf(batch));
  writeFileSync(join(folder, 'bench.sv'), benchOf(batch));
}

function firstDifference({ outputs }: RandomDesign, ours: string, theirs: string): string | undefined {
  if (ours.length !== theirs.length) return `the outputs have ${ours.length} bits, not ${theirs.length}`;
  let end = 0;
  for (const { name, width, piece } of outputs) {
    const [mine, other] = [ours, theirs].map((digits) => digits.slice(end, end + width));
    end += width;
    const differs = [...other].some((digit, at) => '01'.includes(digit) && digit !== mine[at]);
    if (differs) return `${name} (${piece}) is ${mine}, not ${other}`;
  }
  return undefined;
}

class Run {
  readonly totals: Totals = { agreed: 0, knownBits: 0, unknownBits: 0, failures: [] };
  readonly #options: Options;
  readonly #work: string;

  constructor(options: Options) {
    this.#options = options;
    this.#work = join(options.scratch, 'work');
  }

  #fail(batch: Batch, design: RandomDesign, kind: Failure['kind'], detail: string): void {
    const failure = { seed: design.seed, kind, detail, folder: join(this.#options.scratch, design.name) };
    write({ ...batch, designs: [design] }, failure.folder);
    this.totals.failures.push(failure);
    this.#options.onFailure?.(failure);
  }

  /** Tries a tool on a batch, and on its halves if it fails, until each design that is at fault stands alone. */
  async #narrowing(
    batch: Batch,
    attempt: (part: Batch) => Promise<void>,
    kindOf: (error: unknown) => Failure['kind'],
  ): Promise<void> {
    const { designs } = batch;
    try {
      write(batch, this.#work);
      await attempt(batch);
    } catch (error) {
      if (designs.length === 1) return this.#fail(batch, designs[0], kindOf(error), describe(error));
      const half = designs.length >> 1;
      for (const part of [designs.slice(0, half), designs.slice(half)])
        await this.#narrowing({ ...batch, designs: part }, attempt, kindOf);
    }
  }

  /** What the model leaves open is filled at random. */
  #compare(batch: Batch, model: Design, expected: ReadonlyMap<RandomDesign, readonly string[]>): void {
    if (model.timing?.model !== batch.flavour.timing) throw new Error(`the timing model is '${model.timing?.model}'`);
    const noise = new Random(batch.designs[0].seed);
    const simulation = new Simulation(model, () => noise.below(2));
    const signals = new Map(model.signals.map((signal) => [pathOf(signal), signal.bits]));
    const agreeing = new Set(batch.designs);
    batch.steps
      .filter(({ isCompared }) => isCompared)
      .forEach(({ values }, step) => {
        simulation.step(values);
        for (const design of agreeing) {
          const [ours, theirs] = [
            simulation.digits(signals.get(outputOf(design)) ?? []),
            expected.get(design)?.[step] ?? '',
          ];
          const unknown = theirs.replace(/[01]/g, '').length;
          this.totals.unknownBits += unknown;
          this.totals.knownBits += theirs.length - unknown;
          const difference = ours === theirs ? undefined : firstDifference(design, ours, theirs);
          if (difference === undefined) continue;
          agreeing.delete(design);
          this.#fail(batch, design, 'differs', `in step ${step}, ${difference} as in ${batch.flavour.simulator}`);
        }
      });
    this.totals.agreed += agreeing.size;
  }

  async check(batch: Batch): Promise<void> {
    const expected = new Map<RandomDesign, string[]>();
    const simulatePart = async (part: Batch): Promise<void> => {
      const rows = simulate(part, this.#work);
      part.designs.forEach((design, index) =>
        expected.set(
          design,
          rows.map((row) => row[index]),
        ),
      );
    };
    await this.#narrowing(batch, simulatePart, () => 'unsimulated');
    if (expected.size === 0) return;
    const readPart = async (part: Batch): Promise<void> => {
      const outside = { signals: part.designs.map(outputOf), parameters: [], cuts: [] };
      this.#compare(
        part,
        await elaborate([join(this.#work, 'top.sv')], { top: 'top', cache: false, outside }),
        expected,
      );
    };
    await this.#narrowing({ ...batch, designs: [...expected.keys()] }, readPart, (error) =>
      error instanceof InputError ? 'refused' : 'crashed',
    );
  }
}

function describe(error: unknown): string {
  if (error instanceof InputError) return `line ${error.place?.line ?? '?'}: ${error.message}`;
  return (error instanceof Error ? (error.stack ?? error.message) : String(error)).slice(0, 1000);
}

export async function checkDesigns(options: Options): Promise<Totals> {
  const run = new Run(options);
  for (const batch of batchesOf(options)) await run.check(batch);
  return run.totals;
}

export const describeFailure = ({ seed, kind, detail, folder }: Failure): string =>
  `seed ${seed} ${kind}: ${detail} (${join(folder, 'top.sv')})`;
