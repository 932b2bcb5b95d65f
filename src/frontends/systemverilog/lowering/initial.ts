/** Initialisers and `initial` procedures, which an interpreter runs at time 0 (IEEE 1800-2017, 6.8 and 9.2.1). */
import type { InputError } from '../../../model/errors.ts';
import { allX, areSameBits, type Bits, blendBits, maskOf } from '../../../model/word/bits.ts';
import { simulate } from '../../../model/word/simulator.ts';
import { type Term, valueOf } from '../../../model/word/term.ts';
import type { Expression, Statement, TreeNode } from '../slang/tree.ts';
import { reachesOf } from './combinational.ts';
import type { Effects } from './effects.ts';
import { type Setting, type Slot, wholeOf } from './execution.ts';
import { defaultOf, Executor, signalOf } from './executor.ts';
import type { Scope } from './hierarchy.ts';
import type { Lowering } from './lowering.ts';
import { leavesOf } from './sampled.ts';
import type { Cell, Variable } from './variable.ts';

export interface InitialProcedure {
  readonly node: TreeNode;
  readonly scope: Scope;
  readonly body: Statement;
  readonly effects: Effects;
}

/** What a cell has been given so far. */
interface Given {
  readonly value: Term;
  readonly reach: bigint;
  /** The procedure that assigned it last, unless only its declaration has. */
  readonly by?: InitialProcedure;
}

const isConstant = (term: Term): boolean => leavesOf(term).length === 0;

/** The cells that an alias or a port joins to another. */
function joinedCells({ joins, variables }: Lowering): Set<Cell> {
  const ofPorts = [...variables.values()].flatMap(({ cells }) =>
    [...cells.values()].flatMap((each) => each.drivers.flatMap(({ join }) => join ?? [])),
  );
  return new Set([...joins.flat(), ...ofPorts].map(({ cell }) => cell));
}

export class TimeZero {
  readonly #lowering: Lowering;
  readonly #given = new Map<Cell, Given>();
  readonly #initialisers: Map<Variable, Expression>;
  /** What each procedure found in the cells that it read, for the run that records its assertions. */
  readonly #found = new Map<InitialProcedure, Map<Cell, Term>>();

  /** The variables that each procedure assigns more than once. */
  readonly #changing = new Map<InitialProcedure, Set<Variable>>();
  #joined?: ReadonlySet<Cell>;

  constructor(lowering: Lowering, initialisers: Map<Variable, Expression>) {
    this.#lowering = lowering;
    this.#initialisers = initialisers;
  }

  /** Runs the initialiser of a variable, unless it has run. One that reads another variable runs that one's first. */
  initialise(variable: Variable): void {
    const node = this.#initialisers.get(variable);
    if (!node || !variable.scope) return;
    this.#initialisers.delete(variable);
    const run = this.executor(variable.scope);
    run.write(wholeOf(variable, node), run.evaluate(node));
    this.#commit(run, node);
  }

  /** An execution that sees the values so far. */
  executor(scope: Scope, more: Partial<Setting> = {}): Executor {
    const current = more.current ?? ((cell: Cell): Term => this.#current(cell));
    const setting = { mode: 'initial', scope, records: false, current, usesCells: () => true, ...more } as const;
    // What `<=` leaves alone is never looked at, since the assigned bits are known.
    const kept = ({ cell, isLater }: Slot): Term =>
      isLater ? this.#lowering.terms.number(0, cell.width) : current(cell);
    return new Executor(this.#lowering, { ...setting, kept });
  }

  /** Takes the first values that a procedure gives. What it assigns after a delay is a stimulus, and no first value. */
  run(procedure: InitialProcedure): void {
    const lowering = this.#lowering;
    const found = new Map<Cell, Term>();
    this.#found.set(procedure, found);
    let delay: { error: InputError; first: number } | undefined;
    const run = this.#execute(procedure, (executor) => ({
      current: (cell) => {
        if (!found.has(cell)) found.set(cell, this.#current(cell));
        return found.get(cell) ?? this.#current(cell);
      },
      onDelay(node, isZero) {
        const hint = 'a property cannot depend on a stimulus; make it an input';
        if (!isZero)
          delay ??= {
            error: lowering.errorAt(node, 'a delay between statements is not supported', hint),
            first: executor().writes.length,
          };
      },
    }));
    const seen = new Map<Cell, bigint>();
    const changed = run.writes.filter(({ slot: { cell }, reach }) => {
      const before = seen.get(cell) ?? 0n;
      seen.set(cell, before | reach);
      return (before & reach) !== 0n;
    });
    this.#changing.set(procedure, new Set(changed.map(({ slot }) => slot.cell.variable)));
    this.#commit(run, procedure.node, procedure);
    const late = delay ? run.writes.slice(delay.first) : [];
    for (const { slot } of late) slot.cell.variable.fault ??= delay?.error;
    if (delay && late.length > 0) lowering.omissions.push(delay.error);
  }

  /** Gives each cell its first value. Call it once, when all procedures have run. */
  finish(): void {
    for (const [cell, { value, reach }] of this.#given) {
      const { variable, width } = cell;
      const bits: Bits = blendBits(
        reach,
        value.op === 'constant' ? value.bits : simulate([value], () => undefined)[0],
        allX(width),
      );
      cell.first = { bits, constant: reach === maskOf(width) && isConstant(value) ? value : undefined };
      variable.memory?.initial.set(cell.index, bits);
      const leaves = value.op === 'constant' ? [] : leavesOf(value);
      for (const leaf of leaves) if (leaf.op === 'fault') variable.fault ??= leaf.error;
      if (leaves.some(({ op }) => op === 'wire') && !variable.isHidden)
        this.#lowering.warn(
          variable.symbol,
          `the first value of '${variable.symbol.name}' depends on a signal, so it starts at any value`,
        );
    }
  }

  /** Runs a procedure again for its assertions. A signal that it has not assigned now has its value in the design. */
  check(procedure: InitialProcedure, downstreamOf: (sources: ReadonlySet<Variable>) => ReadonlySet<Variable>): void {
    const lowering = this.#lowering;
    const { now, later } = procedure.effects;
    const isOwn = (variable: Variable): boolean => now.has(variable) || later.has(variable);
    const land = (run: Executor): void => this.#land(run);
    let [hasWaited, racing]: [boolean, ReadonlySet<Variable> | undefined] = [false, undefined];
    let delay: TreeNode | undefined;
    const current = (cell: Cell): Term => {
      const { variable, width } = cell;
      if (variable.isDriven && !variable.isHidden && !isOwn(variable)) {
        if (delay)
          lowering.warn(delay, `this delay is ignored, so what follows sees '${variable.symbol.name}' as it starts`);
        delay = undefined;
        racing ??= downstreamOf(this.#changing.get(procedure) ?? new Set());
        if (racing.has(variable)) {
          // The design has the value that follows from the last assignment, and this read may come before that.
          const message = `this procedure changes what '${variable.symbol.name}' depends on, and reads it`;
          if (hasWaited || variable.symbol.kind === 'Net')
            return lowering.fault(
              width,
              lowering.errorAt(procedure.node, `${message}, which is not supported`, 'make the stimulus an input'),
            );
          lowering.warn(procedure.node, `${message} before it has been assigned`);
          return this.#given.get(cell)?.value ?? defaultOf(lowering, variable.symbol, variable.leaf);
        }
      }
      const found =
        isOwn(cell.variable) &&
        (!cell.variable.isDriven || cell.variable.isHidden) &&
        this.#found.get(procedure)?.get(cell);
      const constant = cell.variable.isDriven || cell.variable.fault ? undefined : cell.first?.constant;
      return found || (constant ?? this.#tiedValue(cell) ?? signalOf(lowering, cell));
    };
    this.#execute(procedure, (executor) => ({
      current,
      records: true,
      usesCells: (variable) => isOwn(variable) && !variable.isDriven,
      onDelay(node, isZero) {
        hasWaited = true;
        if (isZero) return;
        delay = node;
        land(executor());
      },
    }));
  }

  /** Evaluates an initialiser again, for the assertions in the functions that it calls. */
  checkInitialiser(node: Expression, scope: Scope): void {
    this.executor(scope, { records: true }).evaluate(node);
  }

  /** The `x` or `z` that the declaration of a net ties it to, if nothing else can reach the net. */
  #tiedValue(cell: Cell): Term | undefined {
    const { variable, drivers } = cell;
    const { freeValues } = this.#lowering;
    const value = drivers.length === 1 && drivers[0].node === variable.symbol ? drivers[0].value : undefined;
    if (value?.op !== 'constant' || value.bits.unknown === 0n || freeValues.has(variable)) return undefined;
    if (variable.symbol.kind !== 'Net' || variable.symbol.netType.name !== 'wire') return undefined;
    return (this.#joined ??= joinedCells(this.#lowering)).has(cell) ? undefined : value;
  }

  #execute(procedure: InitialProcedure, setting: (executor: () => Executor) => Partial<Setting>): Executor {
    let finish = (): void => {};
    const run: Executor = this.executor(procedure.scope, { ...setting(() => run), onFinish: () => finish() });
    run.store.withTarget((end) => {
      finish = () => run.store.jump(end);
      run.run(procedure.body);
    });
    return run;
  }

  /** Lets the non-blocking assignments so far take effect. */
  #land(run: Executor): void {
    const { terms } = this.#lowering;
    for (const [cell, reach] of reachesOf(run)) {
      const slot = run.access.slotOf(cell, true);
      const { value, assigned } = run.store.get(slot) ?? {};
      if (!value || !assigned || valueOf(assigned) === 0n) continue;
      run.overwrite({ slot: run.access.slotOf(cell), reach }, (before) => terms.blend(assigned, value, before));
      run.store.set(slot, { value, assigned: terms.number(0, cell.width) });
    }
  }

  #current(cell: Cell): Term {
    const { variable } = cell;
    this.initialise(variable);
    const given = this.#given.get(cell);
    if (given) return given.value;
    const isSignal = variable.symbol.kind === 'Net' || (variable.isDriven && !variable.isHidden && !variable.memory);
    return isSignal ? this.#lowering.wireOf(cell) : defaultOf(this.#lowering, variable.symbol, variable.leaf);
  }

  #commit(run: Executor, node: TreeNode, by?: InitialProcedure): void {
    const lowering = this.#lowering;
    const { terms } = lowering;
    this.#land(run);
    for (const [cell, reach] of reachesOf(run)) {
      const { variable, width } = cell;
      const before = this.#given.get(cell);
      const entry = run.access.entryOf(cell);
      if (!entry) continue;
      let value = terms.blend(
        terms.number(reach, width),
        entry.value,
        before?.value ?? defaultOf(lowering, variable.symbol, variable.leaf),
      );
      const shared = before?.by && before.by !== by && !variable.isHidden ? before.reach & reach : 0n;
      const bitsOf = (term: Term): Bits => blendBits(shared, simulate([term], () => undefined)[0], allX(width));
      if (before && shared !== 0n && !areSameBits(bitsOf(before.value), bitsOf(value))) {
        value = terms.blend(terms.number(shared, width), terms.ite(terms.input(1), value, before.value), value);
        lowering.warn(node, `another 'initial' also sets '${variable.symbol.name}', so it may start at either value`);
      }
      this.#given.set(cell, { value, reach: reach | (before?.reach ?? 0n), by });
    }
  }
}
