/** The clocking analysis: it decides what one step of a model stands for. docs/rtl.md has the rules. */
import type { Lit } from '../aig/aig.ts';
import { InputError, type Place } from '../errors.ts';
import type { Edge } from './term.ts';

/** An edge of a signal that is not just a copy or the inverse of another. */
export interface Tick<Signal = Lit> {
  readonly signal: Signal;
  readonly edge: Edge;
}

export interface StepOptions {
  /**
   * Steps as SymbiYosys counts them. With `single`, every clock ticks in every step, and a clocked property fails one
   * step after it is sampled. With `multiclock`, the model is the event model, and clocks may stop.
   * With either, a cover of an implication needs its left side to match.
   */
  readonly yosysSteps?: 'single' | 'multiclock';
}

/** What the analysis needs to know of a design, whose signals are literals or the nets of a netlist. */
export interface ClockFacts<Signal = Lit> {
  /** Each once. The global clock is not among them. */
  readonly ticks: readonly Tick<Signal>[];
  readonly usesGlobalClock: boolean;
  /** The outputs of the latches that something depends on. */
  readonly latches: readonly Signal[];
  /** Whether the environment drives a signal, rather than the design. */
  isExternal(signal: Signal): boolean;
  /** Whether a register, an assertion or an output takes the value of a signal. */
  isData(signal: Signal): boolean;
  /** The signal's name in quotes, and where it is declared. */
  describe(signal: Signal): { name: string; place?: Place };
}

export interface TimingAnalysis {
  /** Why a step cannot be one cycle, if it cannot. */
  readonly reason?: string;
  /** Whether the design's own assumptions, and nothing else, keep its input clocks running. */
  readonly clocksMayStop: boolean;
  readonly warnings: readonly string[];
}

/** Where SymbiYosys takes a step for a cycle, it assumes that a clock is at its level before the edge. */
export const heldClockWarning = (name: string): string =>
  `the clock ${name} is also read as data, where it never changes; 'multiclock on' lets it`;

export function analyseTiming<Signal>(facts: ClockFacts<Signal>, { yosysSteps }: StepOptions = {}): TimingAnalysis {
  const { ticks, usesGlobalClock, latches } = facts;
  const nameOf = ({ signal }: Pick<Tick<Signal>, 'signal'>): string => facts.describe(signal).name;
  const first = ticks.at(0);
  const derived = ticks.find(({ signal }) => !facts.isExternal(signal));
  const other = ticks.find(({ signal }) => signal !== first?.signal);
  const both = ticks.find(
    ({ signal, edge }) => edge === 'edge' || ticks.some((each) => each.signal === signal && each.edge !== edge),
  );
  let reason: string | undefined;
  if (derived) reason = `the clock ${nameOf(derived)} is gated or derived`;
  else if (first && other) reason = `${nameOf(first)} and ${nameOf(other)} are both clocks`;
  else if (both) reason = `both edges of ${nameOf(both)} are used`;
  else if (first && facts.isData(first.signal)) reason = `the clock ${nameOf(first)} is also read as data`;

  if (yosysSteps === 'single') {
    if (both) {
      throw new InputError(`both edges of ${nameOf(both)} are used, so a step cannot be a cycle`, {
        place: facts.describe(both.signal).place,
        hint: "say 'multiclock on' under [options]",
      });
    }
    const merged = `${reason}, but with several clocks or a derived one, all tick in every step; 'multiclock on' tells them apart`;
    const held = first && reason ? [heldClockWarning(nameOf(first))] : [];
    return { clocksMayStop: false, warnings: derived || other ? [merged] : held };
  }
  if (first && usesGlobalClock) reason ??= `${nameOf(first)} is a clock beside the global clock`;
  if (latches.length > 0) reason ??= `${nameOf({ signal: latches[0] })} is a latch`;
  if (yosysSteps) reason ??= 'multiclock is on';
  return { reason, clocksMayStop: usesGlobalClock || yosysSteps !== undefined, warnings: [] };
}
