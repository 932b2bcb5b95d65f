import type { FairRuns, LivenessProof } from '../evidence/liveness.ts';
import type { Aig } from '../model/aig/aig.ts';
import type { System } from '../model/aig/cone.ts';
import type { Trace } from '../model/aig/trace.ts';
import type { Pausing, Search } from '../model/problem/finding.ts';
import type { Reduction } from '../transforms/reduction/reduction.ts';

/** What an engine shares with the others that work on the same targets. A target is an index into `System.bads`. */
export interface Board {
  /** The last cycle to search. */
  readonly depthLimit: number;
  isOpen(target: number): boolean;
  /** A proved target may be assumed unreachable. */
  isProved(target: number): boolean;
  /** The last cycle up to which the target is known to be unreachable, or -1. */
  bound(target: number): number;
  raiseBound(target: number, depth: number): void;
  /** The share of the usual memory that this search may take. It is less than 1 while others like it are open. */
  room(): number;
  /** Asks the sweeps to rest, or lets them go on. A search leads while it works on arithmetic that SAT cannot decide. */
  readonly lead?: (isLeading: boolean) => void;
  /** True when the engine should yield. */
  readonly pause: () => boolean;
}

/** What distinguishes one attempt of an engine from another. */
export interface Setup<Options = object> {
  /** From the portfolio. */
  readonly options?: Options;
  /** The number of the thread, from 0. */
  readonly worker: number;
  /** What `Engine.allocate` gave. */
  readonly shared?: SharedArrayBuffer;
}

export type SafetySearch<Options = object> = (system: System, board: Board, setup: Setup<Options>) => Search;

/** An unchecked answer to whether there is a fair run. A `claim` is a proof with no certificate. */
export type LivenessFinding =
  | { readonly kind: 'lasso'; readonly trace: Trace }
  | { readonly kind: 'proof'; readonly proof: LivenessProof }
  | { readonly kind: 'claim' };

/** The obligation is the board's only target. */
export type LivenessSearch<Options = object> = (
  runs: FairRuns,
  board: Board,
  setup: Setup<Options>,
) => Pausing<LivenessFinding | undefined>;

/** A share of a worker's time. */
export interface Share {
  /** Against the other strategies on that worker. */
  readonly weight: number;
  /** A higher weight for the start of its own time, because it tends to answer early or not at all. */
  readonly burst?: { readonly milliseconds: number; readonly weight: number };
}

/** An algorithm, as the scheduler sees it. It is not trusted: `evidence/verdict.ts` judges all that it finds. */
export interface Engine<Options = object> {
  safety?(system: System, board: Board, setup: Setup<Options>): Search;
  liveness?(runs: FairRuns, board: Board, setup: Setup<Options>): Pausing<LivenessFinding | undefined>;
  /** For an engine that shrinks the system for the others. It yields undefined to pause, or all its steps so far. */
  reduce?(system: System, pause: () => boolean, setup: Setup<Options>): Iterable<readonly Reduction[] | undefined>;
  /** For an engine that runs on every worker at once: the memory through which those attempts cooperate. */
  allocate?(aig: Aig, targets: number): SharedArrayBuffer;
  /** Its share in the default portfolios, unless `run/portfolio.ts` lists variants of it. */
  readonly joins?: { readonly safety?: Share; readonly liveness?: Share };
  /** It goes on with a target that has a trace, to find a shorter one. */
  readonly shortensTraces?: boolean;
  /** Its invariants are many equalities with local reasons, which the checker takes one by one. */
  readonly certifiesEqualities?: boolean;
  /** It calls `Board.lead`. */
  readonly mayLead?: boolean;
}

export const allTargets = (system: System): number[] => system.bads.map((_, target) => target);

export const openTargets = (system: System, board: Board): number[] =>
  allTargets(system).filter((target) => board.isOpen(target));
