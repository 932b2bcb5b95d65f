/**
 * Reductions from liveness to safety. A liveness proof is a certificate for one of these systems, so this file is
 * trusted like the checker: if the system is safe, there is no fair endless run.
 */
import type { AigBuilder } from './aig-builder.ts';
import { type Aig, FALSE, type Lit, not, TRUE } from './aig.ts';
import { ConeCopy, type Projection } from './cone.ts';

/** True in each cycle that completes a round: each of `justice` has been true since the last round. */
function roundCompleted(builder: AigBuilder, justice: readonly Lit[]): Lit {
  if (justice.length <= 1) return justice.at(0) ?? TRUE;
  const earlier = justice.map(() => builder.latch(FALSE));
  const seen = justice.map((lit, i) => builder.or(earlier[i], lit));
  const completed = builder.all(seen);
  earlier.forEach((latch, i) => builder.setNext(latch, builder.and(seen[i], not(completed))));
  return completed;
}

/**
 * Liveness to safety (Biere, Artho and Schuppan). A new input, the last, picks the cycle whose state is saved. The bad
 * state is the last cycle of a lasso: a round has been completed since then, and the next state is the saved one.
 */
export function livenessToSafety(aig: Aig, constraints: readonly Lit[], justice: readonly Lit[]): Projection {
  const copy = new ConeCopy(aig, [...constraints, ...justice]);
  const { builder } = copy;
  const sticky = (lit: Lit): { before: Lit; now: Lit } => {
    const before = builder.latch(FALSE);
    const now = builder.or(before, lit);
    builder.setNext(before, now);
    return { before, now };
  };
  const inLoop = sticky(builder.input());
  const returns = copy.latches.map((latch) => {
    const shadow = builder.latch(FALSE);
    const saved = builder.mux(inLoop.before, shadow, builder.and(inLoop.now, latch));
    builder.setNext(shadow, saved);
    return builder.same(saved, builder.nextOf(latch));
  });
  const fair = justice.map((lit) => sticky(builder.and(inLoop.now, copy.copyOf(lit))).now);
  return copy.finish(constraints.map(copy.copyOf), [builder.all([inLoop.now, ...fair, ...returns])]);
}

/**
 * k-liveness (Claessen and Sörensson). Bad state k, for k below `count`, is the completion of round k + 1. A fair run
 * completes every round, so it is enough that any one of them is unreachable.
 */
export function kLiveness(aig: Aig, constraints: readonly Lit[], justice: readonly Lit[], count: number): Projection {
  const copy = new ConeCopy(aig, [...constraints, ...justice]);
  const { builder } = copy;
  const bads = [roundCompleted(builder, justice.map(copy.copyOf))];
  while (bads.length < count) {
    const happened = builder.latch(FALSE);
    builder.setNext(happened, builder.or(happened, bads[bads.length - 1]));
    bads.push(builder.and(happened, bads[0]));
  }
  return copy.finish(constraints.map(copy.copyOf), bads);
}
