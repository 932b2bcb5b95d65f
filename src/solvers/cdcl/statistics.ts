/** In the order of the fields in core/statistics.ts. */
export const COUNTERS = [
  'conflicts',
  'decisions',
  'propagations',
  'restarts',
  'reductions',
  'eliminated',
  'restored',
  'substituted',
  'subsumed',
  'strengthened',
  'vivified',
  'failedLiterals',
  'ticks',
  'inprocessingTicks',
] as const;

/** Totals since the solver was made. A tick is a deterministic measure of work: about one cache line touched. */
export type Statistics = Readonly<Record<(typeof COUNTERS)[number], number>>;
