/**
 * Reductions from liveness to safety. A liveness proof is a certificate for one of these systems, so this file is
 * trusted like the checker: if a bad state and the objection are both unreachable, there is no fair run.
 */
import type { AigBuilder } from './aig-builder.ts';
import { type Aig, FALSE, isNegated, type Lit, not, notIf, TRUE } from './aig.ts';
import { ConeCopy, type Projection } from './cone.ts';

/** A fair run is an endless one that meets the constraints in every cycle, and each of `justice` again and again. */
export interface FairRuns {
  readonly aig: Aig;
  readonly constraints: readonly Lit[];
  readonly justice: readonly Lit[];
}

/**
 * A stabilising constraint (Claessen and Sörensson): a claim that something holds for ever, from some cycle on, in
 * every fair run. Its reason may rely on the claims before it in a list. It is not trusted.
 */
export interface Stabilizer {
  /** A latch or its negation that never falls, and so in the end never changes. */
  readonly rising: Lit;
  /** The value that it ends with, because with the other one justice condition number `needed` is false. */
  readonly final?: { readonly value: boolean; readonly needed: number };
}

export interface LivenessReduction extends Projection {
  /** True in a cycle that contradicts the reason for some stabiliser. */
  readonly objection: Lit;
}

/** The cone of `runs` in a builder, with literals for "every stabiliser's claim holds now" and for the objection. */
function copyOf(runs: FairRuns, stabilizers: readonly Stabilizer[]): [ConeCopy, settled: Lit, objection: Lit] {
  const copy = new ConeCopy(runs.aig, [
    ...runs.constraints,
    ...runs.justice,
    ...stabilizers.map(({ rising }) => rising),
  ]);
  const { builder } = copy;
  let settled = TRUE;
  const objections: Lit[] = [];
  for (const { rising, final } of stabilizers) {
    const now = copy.copyOf(rising);
    const next = notIf(builder.nextOf(notIf(now, isNegated(now))), isNegated(now));
    objections.push(builder.all([settled, now, not(next)]));
    settled = builder.and(settled, builder.same(now, next));
    if (final === undefined) continue;
    const isFinal = notIf(now, !final.value);
    objections.push(builder.all([settled, not(isFinal), copy.copyOf(runs.justice[final.needed])]));
    settled = builder.and(settled, isFinal);
  }
  return [copy, settled, builder.any(objections)];
}

function finish(copy: ConeCopy, constraints: readonly Lit[], bads: readonly Lit[], objection: Lit): LivenessReduction {
  const { system, origin } = copy.finish(constraints, [objection, ...bads]);
  return { system: { ...system, bads: system.bads.slice(1) }, origin, objection: system.bads[0] };
}

/** Whether `lit` has been true before this cycle, and up to and including it. `keep` false clears the memory. */
function remember(builder: AigBuilder, lit: Lit, keep: Lit = TRUE): { before: Lit; now: Lit } {
  const before = builder.latch(FALSE);
  const now = builder.or(before, lit);
  builder.setNext(before, builder.and(keep, now));
  return { before, now };
}

/**
 * Liveness to safety (Biere, Artho and Schuppan). A new input, the last, picks the cycle whose state is saved. The bad
 * state is the last cycle of a lasso: each justice condition has been true since, and the next state is the saved one.
 */
export function livenessToSafety(runs: FairRuns, stabilizers: readonly Stabilizer[]): LivenessReduction {
  const [copy, settled, objection] = copyOf(runs, stabilizers);
  const { builder } = copy;
  const inLoop = remember(builder, builder.input());
  const returns = copy.latches.map((latch) => {
    const shadow = builder.latch(FALSE);
    const saved = builder.mux(inLoop.before, shadow, builder.and(inLoop.now, latch));
    builder.setNext(shadow, saved);
    return builder.same(saved, builder.nextOf(latch));
  });
  const fair = runs.justice.map((lit) => remember(builder, builder.and(inLoop.now, copy.copyOf(lit))).now);
  const constraints = [...runs.constraints.map(copy.copyOf), builder.implies(inLoop.now, settled)];
  return finish(copy, constraints, [builder.all([inLoop.now, ...fair, ...returns])], objection);
}

/**
 * k-liveness (Claessen and Sörensson). A round is complete when each justice condition has been true since the last.
 * Bad state k, for k below `count`, is the completion of k + 1 rounds in a stretch where the stabilisers' claims hold.
 * A fair run reaches all of them.
 */
export function kLiveness(runs: FairRuns, stabilizers: readonly Stabilizer[], count: number): LivenessReduction {
  const [copy, settled, objection] = copyOf(runs, stabilizers);
  const { builder } = copy;
  const justice = runs.justice.map(copy.copyOf);
  const earlier = justice.map(() => (justice.length > 1 ? builder.latch(FALSE) : FALSE));
  const seen = justice.map((lit, i) => builder.or(earlier[i], lit));
  const completed = builder.all([settled, ...seen]);
  const goesOn = builder.and(settled, not(completed));
  if (justice.length > 1) earlier.forEach((latch, i) => builder.setNext(latch, builder.and(goesOn, seen[i])));
  const bads = [completed];
  while (bads.length < count) {
    bads.push(builder.and(completed, remember(builder, bads[bads.length - 1], settled).before));
  }
  return finish(copy, runs.constraints.map(copy.copyOf), bads, objection);
}
