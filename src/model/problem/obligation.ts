import type { Aig, Lit } from '../aig/aig.ts';
import type { Trace } from '../aig/trace.ts';
import type { Certificate } from './certificate.ts';

/** The claim that a graph has no run of some kind. */
export type Obligation = (
  | /** No run reaches `bad`, with the constraints met up to and including that cycle. */
    { readonly kind: 'safety'; readonly bad: Lit }
    /** No endless run meets the constraints in every cycle and each of `justice` again and again. */
  | { readonly kind: 'liveness'; readonly justice: readonly Lit[] }
) & {
  /** A side question, which gets a small share of the time while others are open. */
  readonly background?: boolean;
};

/** Obligations on one graph. Plain data: engines know nothing of where it came from. */
export interface Problem {
  readonly aig: Aig;
  readonly constraints: readonly Lit[];
  readonly obligations: readonly Obligation[];
}

/** An answer, with evidence on the problem's own graph. */
export type Verdict =
  /** Safety proofs carry their certificate. A liveness proof is certified on the safety problem that it reduces to. */
  | {
      readonly status: 'holds';
      readonly engine: string;
      readonly certificate?: Certificate;
      /** Nothing but the engine vouches for it. */
      readonly isUnchecked?: true;
    }
  | { readonly status: 'violated'; readonly engine: string; readonly trace: Trace }
  /** Cycles 0 to `depth` have no violation; -1 if not even the first was checked. */
  | { readonly status: 'unknown'; readonly depth: number };
