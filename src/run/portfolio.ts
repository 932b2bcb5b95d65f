import type { Share } from '../engines/engine.ts';
import type { Ic3Options } from '../engines/ic3/ic3.ts';
import { type Configuration, engineIds, engineOf } from '../engines/registry.ts';

export const ENGINE_NAMES = ['auto', 'simulation', 'bmc', 'induction', 'ic3'] as const;
export type EngineName = (typeof ENGINE_NAMES)[number];

/**
 * How a problem is to be worked on: by the user's choice of engines; as one without latches that a solver decides
 * alone; or by the engines whose proofs are clauses over the problem's own latches, for a person to read; or as
 * one that compares two circuits, without latches or with them.
 */
export type Plan = EngineName | 'sat' | 'clauses' | 'miter' | 'product';

/** One way to work on a group of obligations. */
export type Strategy = Configuration &
  Share & {
    /** Take the obligations one at a time, each on its own cone of influence. Liveness obligations always are. */
    readonly separately?: boolean;
    /** With several obligations, it does not at once take up what correspondence has merged. */
    readonly startsUnmerged?: boolean;
  };

/** A strategy, the obligations that it is to take, and where. */
export interface Assignment {
  readonly strategy: Strategy;
  readonly worker: number;
  /** It takes every `shards`-th obligation of the group, from number `shard`. */
  readonly shard: number;
  readonly shards: number;
  /** Once it has had this many milliseconds, it rests while another strategy leads. */
  readonly restsAfter?: number;
}

/** A strategy with less weight than this does not deserve a worker of its own. */
const BUSY = 0.1;
const THOROUGH = { ctgs: 3, states: 1 };
const PLAIN = { ctgs: 0, states: 0 };

/** The engines that ask for a share in their rows of the registry. */
const joiners = (kind: 'safety' | 'liveness'): Strategy[] =>
  engineIds().flatMap((engine) => {
    const share = engineOf(engine).joins?.[kind];
    return share ? [{ engine, ...share }] : [];
  });

const SAFETY: readonly Strategy[] = [
  { engine: 'ic3', weight: 1, burst: { milliseconds: 700, weight: 20 } },
  { engine: 'bmc', options: { stride: 0.25 }, weight: 0.7, burst: { milliseconds: 200, weight: 3 } },
  { engine: 'induction', startsUnmerged: true, weight: 0.7, burst: { milliseconds: 200, weight: 3 } },
  { engine: 'ic3', options: { abstraction: true }, weight: 0.8 },
  { engine: 'ic3', options: { signals: true }, weight: 0.5 },
  ...joiners('safety'),
];

const LIVENESS: readonly Strategy[] = [
  { engine: 'ic3', options: { abstraction: true }, weight: 1 },
  { engine: 'bmc', weight: 0.7 },
  ...joiners('liveness'),
];

/** What further workers run, in this order and then again with other seeds. */
const SPARE: readonly Ic3Options[] = [
  { ctgLimits: THOROUGH },
  { ctgLimits: PLAIN },
  { ctgLimits: THOROUGH, abstraction: true },
  { ctgLimits: THOROUGH, signals: true },
  {},
  { signals: true },
];

/** A run with a depth limit cannot end before BMC does, so that goes first and weighs as much as all the rest. */
const BOUNDED: readonly Strategy[] = [{ engine: 'bmc', weight: 5 }, ...SAFETY.filter(({ engine }) => engine !== 'bmc')];

const CLAUSES = SAFETY.filter(({ engine, options }) =>
  engine === 'ic3' ? !options?.signals : engine === 'bmc' || engine === 'simulation',
);

/** Every worker sweeps. Algebra, which answers early or not at all, shares the first. */
const MITER: readonly Strategy[] = [
  { engine: 'algebra', weight: 0.4, burst: { milliseconds: 2500, weight: 5 } },
  { engine: 'sweeping', weight: 1 },
];

/** The milliseconds in which a sweep finds the differences that simulation shows at once. */
const FIRST_LOOK = 250;

/**
 * Algebra needs two cores when it leads: its code is new to each process, and V8 takes as long to compile that, on other
 * threads, as algebra takes to run it. So the sweeps of the first two workers rest, one of them after a first look.
 */
function restOfSweep(worker: number, workers: number): number | undefined {
  if (worker > 1) return undefined;
  return worker === 0 && workers > 1 ? 0 : FIRST_LOOK;
}

/** Two similar machines are mostly proved equal by correspondence, and told apart by a short run. */
const PRODUCT: readonly Strategy[] = [
  { engine: 'correspondence', options: { mayBeRetimed: true }, weight: 6 },
  { engine: 'simulation', weight: 0.7, burst: { milliseconds: 200, weight: 10 } },
  ...SAFETY.filter(({ engine }) => engine !== 'correspondence' && engine !== 'simulation').map((strategy) =>
    strategy.engine === 'bmc' ? { ...strategy, weight: 1.5 } : { ...strategy, burst: undefined, startsUnmerged: false },
  ),
];

export interface Workload {
  readonly engine: Plan;
  readonly kind: 'safety' | 'liveness';
  /** The number of obligations. */
  readonly count: number;
  readonly isBounded: boolean;
}

function strategiesFor({ engine, kind, count, isBounded }: Workload): Strategy[] {
  if (engine === 'sat') return [{ engine, weight: 1 }];
  if (engine === 'clauses') return CLAUSES;
  if (engine === 'miter') return [...MITER];
  const all =
    kind === 'liveness'
      ? LIVENESS.map((strategy) => ({ ...strategy, separately: true }))
      : [...(engine === 'product' ? PRODUCT : isBounded ? BOUNDED : SAFETY)];
  if (kind === 'safety' && count > 1) all.splice(2, 0, { engine: 'ic3', separately: true, weight: 1.5 });
  const helpers = { simulation: [], bmc: [], induction: ['bmc'], ic3: ['k-liveness'] };
  if (engine === 'auto' || engine === 'product') return all;
  const chosen = all.filter((strategy) => [engine, ...helpers[engine]].includes(strategy.engine));
  return engine === 'induction' && kind === 'liveness' ? [...chosen, { engine, separately: true, weight: 1 }] : chosen;
}

/**
 * Deals out strategies for a group of obligations. Few workers each get several, to run in slices of time. With more
 * workers than strategies, the obligations are split among copies, or other variants of IC3 are added.
 */
export function assign(workload: Workload, workers: number): Assignment[] {
  const { engine, kind, count } = workload;
  const strategies = strategiesFor(workload);
  const separate = strategies.filter((strategy) => strategy.separately && strategy.weight >= BUSY);
  const busy = strategies.filter((strategy) => strategy.weight >= BUSY).length;
  const shards = Math.min(count, 1 + Math.floor(Math.max(0, workers - busy) / Math.max(1, separate.length)));
  const tasks = strategies.flatMap((strategy) => {
    if (engineOf(strategy.engine).allocate)
      return Array.from({ length: workers }, () => ({ strategy, shard: 0, shards: 1 }));
    const copies = separate.includes(strategy) ? shards : 1;
    return Array.from({ length: copies }, (_, shard) => ({ strategy, shard, shards: copies }));
  });
  const spare =
    engine === 'auto' || engine === 'product' || engine === 'ic3' ? workers - busy - (shards - 1) * separate.length : 0;
  for (let i = 0; i < spare; i++) {
    const options = { ...SPARE[i % SPARE.length], seed: 1 + i };
    tasks.push({
      strategy: { engine: 'ic3', options, separately: kind === 'liveness', weight: 1 },
      shard: 0,
      shards: 1,
    });
  }
  const loads = new Array<number>(workers).fill(0);
  return tasks.map((task) => {
    const worker = loads.indexOf(Math.min(...loads));
    loads[worker] += task.strategy.weight;
    return {
      ...task,
      worker,
      ...(task.strategy.engine === 'sweeping' && { restsAfter: restOfSweep(worker, workers) }),
    };
  });
}
