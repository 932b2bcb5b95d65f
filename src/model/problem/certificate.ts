import { type Lit, TRUE } from '../aig/aig.ts';

/**
 * A safety proof: logic added to a model, and an inductive invariant over both that excludes the bad states.
 *
 * Nodes are numbered on from the model's last: first the added latches, then the added gates.
 */
export interface Certificate {
  readonly next: Int32Array;
  readonly reset: Int32Array;
  readonly gates: Int32Array;
  readonly invariant: Lit;
  /** Earlier proofs that this one builds on: its invariant is inductive where theirs hold. */
  readonly premises?: readonly Certificate[];
}

/** The proof for bad states that no state reaches under the constraints. */
export const TRIVIAL: Certificate = {
  next: new Int32Array(),
  reset: new Int32Array(),
  gates: new Int32Array(),
  invariant: TRUE,
};
