/** What the parts of the symbolic execution of one procedure know of each other. `Executor` puts them together. */
import type { Clock, Term } from '../../../model/word/term.ts';
import type { Terms } from '../../../model/word/terms.ts';
import type { Choice, Expression, Statement, TreeNode, TreeSymbol } from '../slang/tree.ts';
import type { Type } from '../slang/types.ts';
import type { Scope } from './hierarchy.ts';
import type { Lowering } from './lowering.ts';
import type { Step } from './selection.ts';
import type { Store, Target } from './store.ts';
import type { Cell, Variable } from './variable.ts';

/** The value of a cell, or with `isLater` the one that non-blocking assignments have scheduled for it. */
export interface Slot {
  readonly cell: Cell;
  readonly isLater: boolean;
}

/** An index into an unpacked array that is not constant. It is unsigned, and counts from the lowest element. */
export interface Subscript {
  readonly index: Term;
  readonly length: number;
  /** The number of cells in one element. */
  readonly stride: number;
}

/** A part of a variable, with its indices evaluated. */
export interface Reference {
  readonly variable: Variable;
  readonly node: TreeNode;
  readonly type: Type;
  /** Its first cell where all `subscripts` are 0. It is NaN if a constant index is out of range. */
  readonly cell: number;
  readonly subscripts: readonly Subscript[];
  /** Selects within the cell. With none, it is as many whole cells as its type has. */
  readonly steps: readonly Step[];
}

/** How a procedure runs, and what it sees of the variables that it has not assigned. */
export interface Setting {
  /** An `initial` procedure or an initialiser runs in four states, as in a simulator. */
  readonly mode: 'combinational' | 'latch' | 'clocked' | 'initial';
  readonly scope: Scope;
  readonly clock?: Clock;
  /** What reading a cell gives before it is assigned. */
  current(cell: Cell): Term;
  /** What the bits of a slot hold that no assignment reaches. */
  kept(slot: Slot): Term;
  /** Whether a memory is to be taken word by word, as it is while it gets its first values. */
  readonly usesCells?: (variable: Variable) => boolean;
  /** Whether to keep track of the assigned bits even though none can make a latch. */
  readonly tracksBits?: boolean;
  /** The variables that a clocked procedure assigns with `=`. */
  readonly blocking?: ReadonlySet<Variable>;
  /** Whether assertions are recorded. Some procedures are run a second time only for their values. */
  readonly records: boolean;
  /** Whether a path is taken only while an asynchronous reset is active, and so does not wait for the clock. */
  readonly isAsynchronous?: (guard: Term) => boolean;
  /** Stands between every expression and its value. */
  readonly filter?: (value: Term) => Term;
  /** Is told of every condition, with a function that evaluates it. */
  readonly decide?: (node: TreeNode, condition: () => Term) => Term;
  /** Ends an `initial` procedure at a `$finish`. */
  readonly onFinish?: () => void;
  /** Is told of a delay under `initial`. */
  readonly onDelay?: (node: TreeNode, isZero: boolean) => void;
}

/** One call of a subroutine, or the procedure itself. */
export interface Frame {
  /** What its automatic variables and `ref` arguments stand for. */
  readonly locals: Map<number, Reference>;
  /** The automatic variables of the blocks that are running. */
  readonly declared: Variable[];
  /** The ends of the named blocks around the present statement, and of the subroutine, by their addresses. */
  readonly blocks: Map<number, Target<Slot>>;
  readonly loops: { readonly end: Target<Slot>; readonly turn: Target<Slot> }[];
  /** The names of the scopes around the present statement. */
  path: readonly string[];
  readonly subroutine?: TreeSymbol;
  result?: Reference;
}

/** An assignment that has been run. */
export interface Write {
  readonly slot: Slot;
  /** The bits that it may have reached. */
  readonly reach: bigint;
}

export interface Execution {
  readonly lowering: Lowering;
  readonly terms: Terms;
  readonly setting: Setting;
  readonly store: Store<Slot>;
  readonly frames: Frame[];
  readonly frame: Frame;
  /** Every assignment so far to a cell that outlives the procedure, in order. */
  readonly writes: readonly Write[];
  /** The values that `LValueReference` and `EmptyArgument` stand for in the assignments that are under way. */
  readonly operands: Term[];
  /** The variables that count the loops that are running. */
  readonly counters: Set<Variable>[];
  /** The clock of the sampled-value functions that name none, within a property. */
  readonly sampling?: Clock;
  /** Whether this evaluates a part of a property, or the argument of a sampled-value function. */
  readonly isSampled: boolean;
  /** Whether this is the condition of an immediate assumption. */
  isAssuming: boolean;
  /** Whether a deferred or a concurrent assertion has been reached, which is checked only after the procedure. */
  hasPending: boolean;
  /** How many times loops have turned so far. */
  turns: number;

  evaluate(node: Expression): Term;
  /** The value of an expression as a condition. */
  test(node: Expression): Term;
  /** The condition of an `if` or a `?:`. */
  decide(node: TreeNode, conditions: readonly Choice[]): Term;
  /** The value of `const'(node)`, which is not sampled. */
  captured(node: Expression): Term;
  run(node: Statement): void;
  /** Gives `value`, which has its width, to the left side of an assignment. */
  assign(target: Expression, value: Term, isLater?: boolean): void;
  read(reference: Reference): Term;
  /** What reading gives, if no assignment has reached the cell yet. */
  unassigned(reference: Reference): Term | undefined;
  write(reference: Reference, value: Term, isLater?: boolean): void;
  /** Changes a slot by other means than an assignment of the user's. */
  overwrite(write: Write, value: (before: Term, assigned: Term | undefined) => Term): void;
  /** Makes an automatic variable of the present frame. */
  declare(symbol: TreeSymbol, type: Type, value?: Term): Reference;
  /** Ends the automatic variables of the present frame, but for the first `count`. */
  release(count: number): void;
  /** An execution that reads the sampled values of signals (16.5.1), and the constants among this one's variables. */
  sampled(clock: Clock, isProperty?: boolean): Execution;
}

export const wholeOf = (variable: Variable, node: TreeNode): Reference => ({
  variable,
  node,
  type: variable.type,
  cell: 0,
  subscripts: [],
  steps: [],
});

export const newFrame = (path: readonly string[], subroutine?: TreeSymbol): Frame => ({
  locals: new Map(),
  declared: [],
  blocks: new Map(),
  loops: [],
  path,
  subroutine,
});
