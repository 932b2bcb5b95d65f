/** One symbolic execution of a procedure. With constants alone it is also the interpreter, since terms fold. */
import { type Clock, type Term, valueOf } from '../../../model/word/term.ts';
import type { Terms } from '../../../model/word/terms.ts';
import type { Choice, Expression, Statement, TreeNode, TreeSymbol } from '../slang/tree.ts';
import { lengthOf, type Type } from '../slang/types.ts';
import { Access } from './access.ts';
import { sharesOf } from './assignments.ts';
import {
  type Execution,
  type Frame,
  newFrame,
  type Reference,
  type Setting,
  type Slot,
  wholeOf,
  type Write,
} from './execution.ts';
import { evaluate } from './expressions.ts';
import type { Scope } from './hierarchy.ts';
import type { Lowering } from './lowering.ts';
import { truthOf } from './operators.ts';
import { outOfRange } from './references.ts';
import { extract } from './selection.ts';
import { execute } from './statements.ts';
import type { Store } from './store.ts';
import { type Cell, Variable } from './variable.ts';

/** What a simulator gives a variable that has not been assigned: `x` for four states, and 0 for two (6.8). */
export function defaultOf(lowering: Lowering, symbol: TreeSymbol, type: Type): Term {
  const { terms } = lowering;
  const { kind, array, fields } = type;
  const isInDoubt = lowering.options.hasMemberDefaults && kind === 'unpacked';
  if (isInDoubt && fields) return terms.input(type.width);
  if (!type.isFourState && !isInDoubt) return terms.number(0, type.width);
  const parts =
    kind !== 'unpacked'
      ? undefined
      : array
        ? new Array<Type>(lengthOf(array)).fill(array.element)
        : fields?.map((field) => field.type);
  if (parts) return terms.concat(parts.map((part) => defaultOf(lowering, symbol, part)).reverse());
  return lowering.open(type.width, symbol, `'${symbol.name}' before it is assigned`);
}

/** The value of a cell in the present step. A variable that nothing changes is its first value, so that it folds. */
export function signalOf(lowering: Lowering, cell: Cell): Term {
  const constant = cell.variable.isDriven || cell.variable.fault ? undefined : cell.first?.constant;
  return constant && valueOf(constant) !== undefined ? constant : lowering.wireOf(cell);
}

export class Executor implements Execution {
  readonly lowering: Lowering;
  readonly terms: Terms;
  readonly setting: Setting;
  readonly access: Access;
  readonly store: Store<Slot>;
  readonly writes: readonly Write[];
  readonly frames: Frame[];
  readonly operands: Term[] = [];
  readonly counters: Set<Variable>[] = [];
  sampling?: Clock;
  isAssuming = false;
  hasPending = false;
  turns = 0;
  /** The execution that this one samples for. */
  #procedure?: Executor;

  constructor(lowering: Lowering, setting: Setting) {
    this.lowering = lowering;
    this.terms = lowering.terms;
    this.setting = setting;
    this.access = new Access(lowering, setting);
    this.store = this.access.store;
    this.writes = this.access.writes;
    this.frames = [newFrame(setting.scope.path)];
  }

  /** An execution for expressions that only read signals. */
  static reading(lowering: Lowering, scope: Scope): Executor {
    const current = (cell: Cell): Term => signalOf(lowering, cell);
    return new Executor(lowering, {
      mode: 'clocked',
      scope,
      records: false,
      current,
      kept: ({ cell }) => current(cell),
    });
  }

  get isSampled(): boolean {
    return this.#procedure !== undefined;
  }

  get frame(): Frame {
    return this.frames[this.frames.length - 1];
  }

  evaluate(node: Expression): Term {
    const value = evaluate(this, node);
    return this.setting.filter?.(value) ?? value;
  }

  test(node: Expression): Term {
    return truthOf(this, node, this.evaluate(node));
  }

  decide(node: TreeNode, conditions: readonly Choice[]): Term {
    if (conditions.length > 1 || conditions[0].pattern)
      throw this.lowering.errorAt(node, "'matches' and '&&&' are not supported");
    const condition = (): Term => this.test(conditions[0].expr);
    return this.setting.decide?.(node, condition) ?? condition();
  }

  captured(node: Expression): Term {
    const procedure = this.#procedure;
    if (!procedure || (!procedure.setting.clock && procedure.store.guard === this.terms.true))
      return this.evaluate(node);
    return this.#constantOnly(procedure.evaluate(node), node, `const'(${this.lowering.hierarchy.textNear(node, 0)})`);
  }

  run(node: Statement): void {
    if (this.store.isAlive) execute(this, node);
  }

  assign(target: Expression, value: Term, isLater = false): void {
    for (const [reference, part] of sharesOf(this, target, value)) this.write(reference, part, isLater);
  }

  read(reference: Reference): Term {
    return this.access.read(reference, outOfRange(this, reference.node, reference.variable.leaf));
  }

  unassigned({ variable, cell, steps, type }: Reference): Term | undefined {
    const wire = variable.cells.get(cell)?.wire;
    const isPlain = steps.every(({ kind }) => kind === 'fixed') && (steps.length > 0 || type === variable.leaf);
    return wire && isPlain && !this.access.entryOf(variable.cell(cell)) ? extract(this.terms, wire, steps) : undefined;
  }

  write(reference: Reference, value: Term, isLater = false): void {
    this.access.write(reference, value, isLater);
  }

  overwrite(write: Write, value: (before: Term, assigned: Term | undefined) => Term): void {
    this.access.overwrite(write, value);
  }

  declare(symbol: TreeSymbol, type: Type, value?: Term): Reference {
    if (type.kind === 'other')
      throw this.lowering.errorAt(symbol, `'${symbol.name}' has the type '${type.text}', which is not supported`);
    const reference = wholeOf(new Variable(symbol, type), symbol);
    this.frame.locals.set(symbol.addr, reference);
    this.frame.declared.push(reference.variable);
    this.write(reference, value ?? defaultOf(this.lowering, symbol, type));
    return reference;
  }

  release(count: number): void {
    for (const { cells } of this.frame.declared.splice(count))
      for (const cell of cells.values()) this.access.forget(cell);
  }

  sampled(clock: Clock, isProperty = false): Execution {
    const { lowering, setting } = this;
    const current = (cell: Cell): Term => {
      const { variable } = cell;
      const entry = this.access.entryOf(cell);
      const isOwn = variable.isAutomatic || variable.isHidden;
      if (!entry) return this.#procedure ? setting.current(cell) : signalOf(lowering, cell);
      if (variable.symbol.kind === 'LocalAssertionVar' || (isOwn && this.#procedure)) return entry.value;
      if (isOwn) return this.#constantOnly(entry.value, variable.symbol, variable.symbol.name);
      const isCounter = entry.value.op === 'constant' && this.counters.some((counters) => counters.has(variable));
      if (isCounter && isProperty && !lowering.options.isYosysDialect)
        lowering.warn(
          variable.symbol,
          `a property takes the static counter '${variable.symbol.name}' as it is in each turn, where a simulator samples it; declare it in the 'for'`,
        );
      return isCounter ? entry.value : signalOf(lowering, cell);
    };
    const { scope, records } = setting;
    const inner = new Executor(lowering, {
      mode: 'clocked',
      scope,
      clock,
      records,
      current,
      kept: ({ cell }) => current(cell),
    });
    inner.frames[0] = { ...newFrame(this.frame.path), locals: new Map(this.frame.locals) };
    inner.#procedure = this.#procedure ?? this;
    inner.isAssuming = this.isAssuming;
    inner.sampling = isProperty ? clock : undefined;
    return inner;
  }

  /** Each attempt would have to keep a value of its own (16.14.6.1). */
  #constantOnly(value: Term, node: TreeNode, name: string): Term {
    if (value.op === 'constant') return value;
    const message = `'${name}' is taken from the procedure and is not constant, which is not supported`;
    const hint = 'use a signal of the module, or a local variable of the property';
    return this.lowering.fault(value.width, this.lowering.errorAt(node, message, hint));
  }
}
