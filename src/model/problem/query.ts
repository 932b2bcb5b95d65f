import type { AigBuilder } from '../aig/aig-builder.ts';
import type { Lit } from '../aig/aig.ts';

/** Do the goals follow from the premises? They are literals of a graph without latches. */
export interface Implication {
  readonly premises: readonly Lit[];
  readonly goals: readonly Lit[];
}

export interface Query extends Implication {
  readonly builder: AigBuilder;
}

/** The value of a literal of the query's builder, even of one made later. */
export type Valuation = (lit: Lit) => boolean;
