/** The rows of a waveform: one for each signal, or two where there are two runs. */
import type { Run, Track } from './run.ts';

/** The cycles from `from` to just before `to`. */
export interface Stretch {
  readonly from: number;
  readonly to: number;
}

export interface Row {
  readonly track: Track;
  /** The other run's track, where this row stands for both. */
  readonly twin?: Track;
  /** Which run it is from, where there are two. */
  readonly tag?: string;
  /** It is the second row of a pair. */
  readonly isSecond?: boolean;
  readonly differences: readonly Stretch[];
}

export const tagOf = (run: Run, runs: readonly Run[]): string | undefined =>
  runs.length > 1 ? (run.label ?? `run ${runs.indexOf(run) + 1}`) : undefined;

function differencesOf(one: Track, other: Track): Stretch[] {
  const starts = [...new Set([0, ...one.changes, ...other.changes])].sort((a, b) => a - b);
  const stretches: Stretch[] = [];
  starts.forEach((from, at) => {
    if (one.valueAt(from) === other.valueAt(from)) return;
    const before = stretches.at(-1)?.to === from ? stretches.pop() : undefined;
    stretches.push({ from: before?.from ?? from, to: starts[at + 1] ?? one.run.replay.length });
  });
  return stretches;
}

/** Where both runs agree and neither has causes to ask about, one row is enough. */
export function rowsOf(path: string, runs: readonly Run[]): Row[] {
  const tracks = runs.flatMap((run) => run.find(path) ?? []);
  const [first, second] = tracks;
  const differences = tracks.length > 1 ? differencesOf(first, second) : [];
  const isFree = ({ run, signal }: Track): boolean => run.isAbstract || signal.role === 'input' || !!signal.clock;
  if (tracks.length > 1 && differences.length === 0 && tracks.every(isFree))
    return [{ track: first, twin: second, tag: 'both', differences }];
  return tracks.map((track) => ({ track, tag: tagOf(track.run, runs), isSecond: track === second, differences }));
}
