/** A property set, elaborated. Cycle 0 is the first after the reset; within an operation it is `t`. */
import type { Place } from '../../model/errors.ts';
import type { Case, Moment } from './moment.ts';
import type { Signal, Term } from './term.ts';
import type { Terms } from './terms.ts';

export interface Spec {
  readonly terms: Terms;
  readonly top: Block;
  /** The parameters of the top module that `-G` can set. */
  readonly parameters: readonly string[];
  readonly warnings: readonly string[];
}

/** A module, or one instance of it. */
export interface Block {
  /** Hierarchical, from the top module. */
  readonly name: string;
  readonly module: string;
  /** The value of each parameter, and whether it was set from outside. */
  readonly parameters: ReadonlyMap<string, { readonly value: bigint; readonly isSet: boolean }>;
  readonly place: Place;
  readonly clock?: { readonly name: string; readonly edge: 'posedge' | 'negedge'; readonly place: Place };
  readonly signals: readonly Signal[];
  /** The first holds what is written outside any cluster. */
  readonly clusters: readonly Cluster[];
  readonly instances: readonly Instance[];
  /** What the inputs do before cycle 0: the reset sequences of all clusters and instances. */
  readonly reset: readonly Fact[];
  /** Those that no graph of its own answers for, which must follow from its clusters and instances. */
  readonly requirements: readonly Requirement[];
  readonly ignored: readonly Signal[];
}

export interface Instance {
  readonly block: Block;
  readonly place: Place;
  /** What the ports are in the block around it, in cycle 0. */
  readonly connections: ReadonlyMap<Signal, { readonly term: Term; readonly place: Place }>;
}

export interface Cluster {
  readonly name: string;
  /** Signals of the design that it treats as inputs. */
  readonly cuts: readonly Signal[];
  /** Its own, without the module's. */
  readonly constraints: readonly Constraint[];
  readonly assertions: readonly Assertion[];
  readonly givens: readonly Determination[];
  readonly operations: readonly Operation[];
  readonly graph?: Graph;
}

/** The completeness description of a cluster. */
export interface Graph {
  readonly reset: Operation;
  /** For each operation that the reset leads to. */
  readonly successors: ReadonlyMap<Operation, readonly Operation[]>;
  /** The cluster's and the module's. */
  readonly givens: readonly Determination[];
  readonly requirements: readonly Requirement[];
  readonly dependencies: Dependencies;
}

/** A truth value, and the words that it came from. */
export interface Fact {
  readonly term: Term;
  /** The cycle that the statement speaks of, if it is one cycle. */
  readonly cycle?: number;
  readonly text: string;
  readonly place: Place;
}

/** True in each cycle from `since` on: the first in which it reads nothing from before cycle 0. */
export interface Rule extends Fact {
  readonly since: number;
}

export interface Constraint {
  readonly name: string;
  readonly text: string;
  readonly place: Place;
  readonly rules: readonly Rule[];
}

export interface Assertion extends Constraint {
  readonly dependencies: Dependencies;
}

/** Closed: the dependencies of each assertion are in it too. */
export interface Dependencies {
  readonly constraints: readonly Constraint[];
  readonly assertions: readonly Assertion[];
}

/** Two runs agree on the value in each cycle, from `since` on, in which the guard is true in either. */
export interface Determination {
  readonly guard: Term;
  readonly value: Term;
  readonly since: number;
  /** The value, as written. */
  readonly name: string;
  /** The same with its guard. */
  readonly text: string;
  readonly place: Place;
}

export interface Requirement extends Determination {
  /** How much later than usual its windows lie. */
  readonly offset: number;
}

export interface Operation {
  /** With the values of its time variables, if it is one of several variants. */
  readonly name: string;
  readonly place: Place;
  /** For a reset property, the first cycle after its reset sequence. */
  readonly resetEnd?: number;
  readonly assumptions: readonly Fact[];
  readonly commitments: readonly Fact[];
  /** The time variables that wait for something. */
  readonly waits: readonly { readonly name: string; readonly moment: Moment; readonly place: Place }[];
  /** Where its successors start. Every operation of a graph has one. */
  readonly end?: Moment;
  /** What it leaves determined for its successors. Each is read as it stands, in cycles counted from `t`. */
  readonly locals: readonly (Case & { readonly determination: Determination })[];
  /** The cycles in which it answers for a requirement, where they are not the usual ones. */
  readonly windows: ReadonlyMap<Requirement, readonly [from: Moment, to: Moment]>;
  readonly dependencies: Dependencies;
}

/** A block and all those within it, outermost first. */
export const blocksOf = (block: Block): Block[] => [block, ...block.instances.flatMap((each) => blocksOf(each.block))];

export function endOf({ name, end }: Operation): Moment {
  if (!end) throw new Error(`${name} is in a graph, but has no end`);
  return end;
}
