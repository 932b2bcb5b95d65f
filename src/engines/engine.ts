import type { Certificate } from '../model/certificate.ts';
import type { System } from '../model/cone.ts';
import type { Trace } from '../model/trace.ts';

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
  /** Says whether this search is at work on something that the others have no hope with, so that they may make way. */
  readonly lead?: (isLeading: boolean) => void;
  /** True when the engine should yield. */
  readonly pause: () => boolean;
}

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

export type Engine = (system: System, board: Board) => Search;

export const allTargets = (system: System): number[] => system.bads.map((_, target) => target);

export const openTargets = (system: System, board: Board): number[] =>
  allTargets(system).filter((target) => board.isOpen(target));
