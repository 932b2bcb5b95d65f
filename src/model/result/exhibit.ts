/** All that is needed to show a trace to a person. Unlike a result, it holds whole designs. */
import type { Design, Signal } from '../aig/design.ts';
import type { Trace } from '../aig/trace.ts';
import type { GraphPicture } from './picture.ts';

export interface Waveform {
  readonly design: Design;
  readonly trace: Trace;
  /** Such as `gold`, where there are two. */
  readonly label?: string;
  /** Laid out like the trace's inputs: 1 for those that force the outcome, whatever the others are. */
  readonly forcing?: Uint8Array;
  /** No design is behind it: its signals are free, as in a test of completeness. */
  readonly isAbstract?: boolean;
}

export interface Exhibit {
  /** One run, or two of one length that differ. Their signals correspond by `pathOf`. */
  readonly waveforms: readonly Waveform[];
  /** The paths of the signals that matter, the most telling first. */
  readonly focus: readonly string[];
  /** The cycle in which the failing attempt or operation starts. */
  readonly start?: number;
  /** The cycle in which it fails, or is covered. An endless run has none. */
  readonly end?: number;
}

/** What an HTML report shows beside the results. */
export interface Gallery {
  /** One entry for each of the report's results, in their order. */
  readonly exhibits: readonly (Exhibit | undefined)[];
  /** For `complete`, one for each cluster that has operations. */
  readonly graphs: readonly GraphPicture[];
}

/** What a command returns to the command line. The library passes on the report alone. */
export interface Illustrated<Made> {
  readonly report: Made;
  /** Makes the gallery, which only an HTML report needs. */
  gallery(): Gallery;
}

export const withoutExhibits = <Made>(report: Made): Illustrated<Made> => ({
  report,
  gallery: () => ({ exhibits: [], graphs: [] }),
});

/** The scope of the signals that gateproof adds to a waveform. */
export const OWN_SCOPE = 'gateproof';

/** A signal's name from below the top module. */
export const pathOf = ({ scope, name }: Pick<Signal, 'scope' | 'name'>): string =>
  [...scope.slice(scope[0] === OWN_SCOPE ? 0 : 1), name].join('.');
