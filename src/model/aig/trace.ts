/** A run of a graph: one byte, 0 or 1, for each value. */
export interface Trace {
  /** The latches in cycle 0. */
  readonly state: Uint8Array;
  /** The inputs, cycle after cycle: input `i` in cycle `t` is at `t * inputCount + i`. */
  readonly inputs: Uint8Array;
  /** The number of cycles. A safety trace fails in the last one. */
  readonly length: number;
  /** For a lasso, the cycle that follows the last one. */
  readonly loop?: number;
}
