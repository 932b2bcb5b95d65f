import type { Pausing, Proof } from '../model/problem/finding.ts';
import { checkCertificate } from './invariant.ts';

export type CheckResult =
  { readonly kind: 'valid' | 'abandoned' } | { readonly kind: 'invalid'; readonly fault: string };

/** Checks each of `proofs`, but gives up at the first pause at which it `isLate`. */
export function* checkProofs(
  proofs: readonly Proof[],
  isSweep: boolean,
  pause: () => boolean,
  isLate: () => boolean,
): Pausing<CheckResult> {
  for (const { system, certificate } of proofs) {
    const check = checkCertificate(system, certificate, pause, isSweep);
    let step = check.next();
    for (; !step.done; step = check.next()) {
      if (isLate()) return { kind: 'abandoned' };
      yield;
    }
    if (step.value !== undefined) return { kind: 'invalid', fault: step.value };
  }
  return { kind: 'valid' };
}
