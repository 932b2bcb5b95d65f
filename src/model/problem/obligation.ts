import { type Aig, type Lit, not } from '../aig/aig.ts';
import type { System } from '../aig/cone.ts';
import type { Trace } from '../aig/trace.ts';
import type { Evidence } from './evidence.ts';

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

/** An answer. Only `evidence/verdict.ts` turns what an engine claims into one. */
export type Verdict =
  | { readonly status: 'holds'; readonly engine: string; readonly evidence: Evidence }
  /** The trace is the evidence. It is on the problem's own graph, and has been replayed there. */
  | { readonly status: 'violated'; readonly engine: string; readonly trace: Trace }
  | {
      readonly status: 'unknown';
      /** The engines found no violation in cycles 0 to `depth`, which nothing confirms. It is -1 at first. */
      readonly depth: number;
      /** Why a proof that was found does not count, where only checked ones do. */
      readonly withheld?: string;
    };

/** The safety obligations `indices` of a problem, as a system in which those of `assumed` are taken to hold. */
export function systemOf(problem: Problem, indices: readonly number[], assumed: readonly number[] = []): System {
  const badOf = (index: number): Lit => {
    const obligation = problem.obligations[index];
    if (obligation.kind !== 'safety') throw new Error(`obligation ${index} has no bad state`);
    return obligation.bad;
  };
  const constraints = [...problem.constraints, ...assumed.map(badOf).map(not)];
  return { aig: problem.aig, constraints, bads: indices.map(badOf) };
}
