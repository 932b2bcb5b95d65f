import type { InputError, Place } from '../../model/errors.ts';
import type { Edge } from '../sva/clock-event.ts';
import type { Temporal, ValueId } from '../sva/syntax.ts';

/**
 * Yosys cannot read the temporal layer of SystemVerilog, so it is lifted out of the source before elaboration. In its
 * place stands a probe: plain code that holds the construct's ordinary expressions, and that Yosys types, copies and
 * wires up like any other. An assertion's probe is a `$display`, and a function's is a shift. Each carries one vector:
 *
 *     { value n, its width, …, value 0, its width, probe number, MAGIC, anchor }
 *
 * The anchor is an undriven wire. It keeps the vector from being folded away, and its name tells the scope.
 */
export const MAGIC = '0110011101100001011101000110010101110000011100100110111101101111';

/** The width of a probe's number and of each value's width. */
export const FIELD_BITS = 32;

/** The start of every name that is added to the user's source. */
export const PREFIX = '__gateproof_';

export interface ClockSlot {
  readonly edge: Edge;
  readonly signal: ValueId;
  readonly gate?: ValueId;
}

export interface TemporalBody {
  readonly syntax: Temporal;
  readonly localNames: ReadonlyMap<ValueId, string>;
}

interface Clocked {
  readonly place: Place;
  /** All must turn out to be one clock. With none, it is the design's only one. */
  readonly clocks: readonly ClockSlot[];
}

export interface AssertionProbe extends Clocked {
  readonly kind: 'assertion';
  readonly role: 'assert' | 'assume' | 'cover';
  /** Its name within its module or generate block. */
  readonly name: string;
  /** Whether it stands under `initial`. */
  readonly once: boolean;
  /** Absent for an immediate assertion, whose condition is value 0. */
  readonly temporal?: TemporalBody;
  /** Whether its property needs no clock and is given none, so that it applies in every step. */
  readonly isClockless: boolean;
  /** Values that it takes from its procedure rather than sampling them. They must be constant where it stands. */
  readonly captured: ReadonlyMap<ValueId, string>;
  readonly assignsInAction: boolean;
}

/** The operand of a sampled-value function is what the probe shifts. */
export type FunctionProbe = Clocked &
  (
    | { readonly kind: 'past'; readonly ticks: ValueId; readonly enable: ValueId }
    | { readonly kind: 'rose' | 'fell' | 'stable'; readonly inAssumption: boolean }
    | { readonly kind: 'initstate' | 'anyconst' | 'anyseq' }
    | { readonly kind: 'triggered'; readonly temporal: TemporalBody }
  );

/** Something unsupported. It is an error only if its anchor is elaborated. */
export interface FaultProbe {
  readonly kind: 'fault';
  readonly error: InputError;
  /** What the item that it replaces would have declared. */
  readonly names: readonly string[];
}

export type Probe = AssertionProbe | FunctionProbe | FaultProbe;

export const anchorName = (probe: number): string => `${PREFIX}anchor${probe}`;

/** The anchor that all function probes of a module share. */
export const SHARED_ANCHOR = `${PREFIX}shared`;

/** The wire that stands for `$global_clock` in a design that declares no `global clocking`. */
export const GLOBAL_CLOCK = `${PREFIX}global_clock`;

/** An attribute of the shared anchor, which tells what module a scope of the flat netlist is an instance of. */
export const MODULE = `${PREFIX}module`;

/** Marks a procedure that is meant to be combinational, so that a latch in it is a path left open. */
export const COMBINATIONAL = `${PREFIX}combinational`;

/** Marks a procedure that assigns something ahead of the test of its asynchronous reset. */
export const ASSIGNS_FIRST = `${PREFIX}assigns_first`;

/** Marks an assertion that is left in a function, where elaboration may evaluate it. Its probe stands beside it. */
export const PROBED = `${PREFIX}probed`;
