import type { System } from '../aig/cone.ts';
import type { Trace } from '../aig/trace.ts';
import type { Certificate } from './certificate.ts';

/** A certificate, and the system whose bad states it is meant to exclude. */
export interface Proof {
  readonly system: System;
  readonly certificate: Certificate;
}

/** An unchecked answer. */
export type Finding =
  | { readonly kind: 'trace'; readonly target: number; readonly trace: Trace }
  | {
      readonly kind: 'proof';
      readonly targets: readonly number[];
      /** Proved targets whose negations the certificate needs as constraints. */
      readonly assumed: readonly number[];
      readonly certificate: Certificate;
    }
  /** A proof by a method that has no certificate. */
  | { readonly kind: 'claim'; readonly targets: readonly number[] };

/**
 * A search in progress. It yields its findings, and undefined to pause. The targets of a finding are closed by the time
 * it is resumed. It returns when it has nothing more to try, and may be dropped at any yield.
 */
export type Search<Result = void> = Generator<Finding | undefined, Result, void>;

/** A step of a search that pauses but finds nothing. */
export type Pausing<Result> = Generator<undefined, Result, void>;
