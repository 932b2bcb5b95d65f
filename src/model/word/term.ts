/** The terms of the word-level model. `Terms` builds them, `evaluate` gives them a value and `Blaster` gives them gates. */
import type { InputError, Place } from '../errors.ts';
import type { Bits } from './bits.ts';

/** Both operands and the result have one width. Division by zero is as in SMT-LIB. */
export type BinaryOperator = 'and' | 'or' | 'xor' | 'add' | 'sub' | 'mul' | 'udiv' | 'urem' | 'sdiv' | 'srem';

/** The amount is unsigned, and may have any width. */
export type ShiftOperator = 'shl' | 'lshr' | 'ashr';

export type Comparison = 'eq' | 'ult' | 'slt';
export type Reduction = 'reduceAnd' | 'reduceOr' | 'reduceXor';

/**
 * A question about each bit of the operand, as a four-state simulation would answer it: whether it is `x` or `z`, or
 * whether it is `z`. The last two count only what the source wrote as a literal, which is what makes a wildcard.
 */
export type Rail = 'unknown' | 'floating' | 'literalUnknown' | 'literalFloating';

/**
 * An operator whose value follows from those of its operands.
 *
 * - `buffer` turns `z` into `x`. `known` says that its operand counts as neither, as in a two-state variable.
 * - `concat` takes its parts least significant first.
 * - `ite` takes a one-bit condition and two values, and `blend` a condition for each bit.
 * - `select` takes an unsigned index, the value for an index past the end, and the options.
 */
export type Operator =
  | BinaryOperator
  | ShiftOperator
  | Comparison
  | Reduction
  | Rail
  | 'not'
  | 'buffer'
  | 'known'
  | 'signExtend'
  | 'concat'
  | 'ite'
  | 'blend'
  | 'select';

interface Node {
  readonly id: number;
  readonly width: number;
  /** The terms that it reads in the same step. */
  readonly operands: readonly Term[];
  /** False if no bit can be `z`. */
  readonly mayFloat: boolean;
}

export interface Operation extends Node {
  readonly op: Operator;
}

export interface Slice extends Node {
  readonly op: 'slice';
  readonly low: number;
}

/** Why a value is `x` or `z`. */
export interface Origin {
  /** A noun phrase, such as "an index out of range". */
  readonly what: string;
  readonly place?: Place;
  /** A literal may be a wildcard. An undriven signal of the top module may be a clock that the environment drives. */
  readonly kind?: 'literal' | 'environment';
}

/** Each `x` or `z` in it is any value in each step, apart from those of every other constant. */
export interface Constant extends Node {
  readonly op: 'constant';
  readonly bits: Bits;
  readonly origin?: Origin;
}

/** Any value in each step. It is never `x`. */
export interface Input extends Node {
  readonly op: 'input';
}

/** A name for a term that is given later, so that terms can form loops. */
export interface Wire extends Node {
  readonly op: 'wire';
  definition?: Term;
}

/** A value that could not be modelled. Nothing that is checked may depend on it. */
export interface Fault extends Node {
  readonly op: 'fault';
  readonly error: InputError;
}

export type Edge = 'posedge' | 'negedge' | 'edge';

export interface ClockEdge {
  readonly signal: Term;
  readonly edge: Edge;
}

/** When something samples its operands: at any of `edges`, if `gate` holds. */
export interface Clock {
  /** `step` ticks in every step. `implicit` is the only clock of the design, or every step if that has none. */
  readonly edges: readonly ClockEdge[] | 'step' | 'implicit';
  readonly gate?: Term;
  readonly place?: Place;
}

export const EVERY_STEP: Clock = { edges: 'step' };

/** A flip-flop, or the storage of a latch. */
export interface Register extends Node {
  readonly op: 'register';
  readonly clock: Clock;
  /** An `x` in it is any value. */
  readonly initial: Bits;
  /** A `latch` makes a step any change. A `symbol` starts at any value but is never `x`. A `helper` is not the user's. */
  readonly role: 'flip-flop' | 'latch' | 'symbol' | 'helper';
  /** What it becomes at a tick. With none, it keeps its value. */
  next?: Term;
  /** What its signal shows, and so what it becomes between ticks, where an asynchronous load or an open latch differs. */
  shown?: Term;
}

/** The first operand, as it was at the last tick at which the second one held. */
export interface Past extends Node {
  readonly op: 'past';
  readonly clock: Clock;
  initial: Bits;
  /** Whether it is a sampled-value function. On the global clock, those start at any value. */
  isSampled?: boolean;
}

/** True up to and including the first tick of a clock, but never for the global clock, which has a past of any value. */
export interface FirstTick extends Node {
  readonly op: 'firstTick';
  readonly clock: Clock;
}

/** The first operand as a procedure reads it after `edge` of the second one: a bit that is the clock has its new level. */
export interface Settled extends Node {
  readonly op: 'settled';
  readonly edge: 'posedge' | 'negedge';
}

export interface WritePort {
  readonly clock: Clock;
  /** Unsigned. An address past the end writes nothing. */
  readonly address: Term;
  readonly data: Term;
  /** One for each bit of the data. */
  readonly enable: Term;
  /** Of two ports in one group the later wins. Where ports of different groups meet, either may. */
  readonly group: number;
}

export interface Memory {
  readonly size: number;
  readonly width: number;
  /** The first value of each word that does not start as `fill`. An `x` is any value. */
  readonly initial: Map<number, Bits>;
  readonly fill: Bits;
  readonly writes: WritePort[];
  /** For an address past the end. */
  readonly origin?: Origin;
}

/** The word at the operand, which is an unsigned address. Past the end it is `x`, and so is a stored `z`. */
export interface Read extends Node {
  readonly op: 'read';
  readonly memory: Memory;
}

export type Term = Operation | Slice | Constant | Input | Wire | Fault | Register | Past | FirstTick | Settled | Read;

/** The value of a constant that has no `x` and no `z`. */
export const valueOf = (term: Term): bigint | undefined =>
  term.op === 'constant' && term.bits.unknown === 0n ? term.bits.ones : undefined;

/** What `term` reads in the same step, through a wire too. */
export const faninOf = (term: Term): readonly Term[] =>
  term.op === 'wire' && term.definition ? [term.definition] : term.operands;

export const termsOfClock = ({ edges, gate }: Clock): Term[] => [
  ...(typeof edges === 'string' ? [] : edges.map(({ signal }) => signal)),
  ...(gate ? [gate] : []),
];

export const termsOfPort = ({ clock, address, data, enable }: WritePort): Term[] => [
  ...termsOfClock(clock),
  address,
  data,
  enable,
];

/**
 * Calls `visit` once for each term that `root` needs and that is not `done`, operands first. `visit` must make its
 * term done. It uses no recursion, since terms are as deep as the design. A term that needs itself goes to `onLoop`,
 * which must make it done for the time being; it is still visited.
 */
export function visitInOrder(
  root: Term,
  walk: {
    needs(term: Term): readonly Term[];
    done(term: Term): boolean;
    visit(term: Term): void;
    onLoop?(term: Term): void;
  },
): void {
  if (walk.done(root)) return;
  const open = new Set([root]);
  const stack = [{ term: root, needed: walk.needs(root), at: 0 }];
  while (stack.length > 0) {
    const top = stack[stack.length - 1];
    if (top.at === top.needed.length) {
      stack.pop();
      open.delete(top.term);
      walk.visit(top.term);
      continue;
    }
    const term = top.needed[top.at++];
    if (walk.done(term)) continue;
    if (!open.has(term)) {
      open.add(term);
      stack.push({ term, needed: walk.needs(term), at: 0 });
    } else if (walk.onLoop) walk.onLoop(term);
    else throw new Error(`the term ${term.id} depends on itself`);
  }
}
