@unmanaged
class Options {
  eliminate: bool = true;
  /** Shrinks every interval to almost nothing, so that tiny formulas exercise every technique. */
  eager: bool = false;
  /** Whether the host wants to hear of each derived clause. */
  trace: bool = false;
  seed: u32 = 0;
}

export const options = new Options();

/** The distance to the next run of some technique, in conflicts or ticks. */
export function interval(usual: i64, eager: i64 = 2): i64 {
  return options.eager ? eager : usual;
}
