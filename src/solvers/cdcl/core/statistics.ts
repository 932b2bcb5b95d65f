/** The host reads the counters by position: keep them in the order of `COUNTERS` in ../statistics.ts. */
@unmanaged
class Statistics {
  conflicts: i64 = 0;
  decisions: i64 = 0;
  propagations: i64 = 0;
  restarts: i64 = 0;
  reductions: i64 = 0;
  eliminated: i64 = 0;
  restored: i64 = 0;
  substituted: i64 = 0;
  subsumed: i64 = 0;
  strengthened: i64 = 0;
  vivified: i64 = 0;
  failedLiterals: i64 = 0;
  /** A deterministic clock: about one tick for each cache line touched. */
  ticks: i64 = 0;
  /** The part of `ticks` that was not search. */
  inprocessingTicks: i64 = 0;
}

export const statistics = new Statistics();

export function searchTicks(): i64 {
  return statistics.ticks - statistics.inprocessingTicks;
}
