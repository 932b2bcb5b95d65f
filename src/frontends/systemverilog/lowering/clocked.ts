/**
 * Clocked procedures. One execution gives what each variable becomes at the clock. An event that the body itself tests
 * is an asynchronous load, and one more execution, with that signal held active, gives the value that it loads. So
 * the shape of the code does not matter.
 */
import { bitsOf, runsOf } from '../../../model/word/bits.ts';
import { type Clock, type ClockEdge, EVERY_STEP, type Term, valueOf, type Wire } from '../../../model/word/term.ts';
import type { Statement, Timing, TreeNode } from '../slang/tree.ts';
import { originOf, supportOf } from './aliases.ts';
import { edgeOf } from './clocks.ts';
import { firstBitsOf, reachesOf } from './combinational.ts';
import { type Effects, namesIn } from './effects.ts';
import type { Setting, Slot } from './execution.ts';
import { Executor, signalOf } from './executor.ts';
import type { Scope } from './hierarchy.ts';
import type { Lowering } from './lowering.ts';
import { warnOfMixedDelays, warnOfRaces } from './races.ts';
import { leavesOf } from './sampled.ts';
import type { Cell } from './variable.ts';

export interface ClockedProcedure {
  readonly node: TreeNode;
  readonly scope: Scope;
  readonly events: readonly Extract<Timing, { kind: 'SignalEvent' }>[];
  readonly body: Statement;
  readonly effects: Effects;
}

/** The outcome of one execution. */
interface Outcome {
  readonly run: Executor;
  /** What a cell holds when the procedure has ended. */
  readonly valueOf: (cell: Cell) => Term;
}

interface Load extends Outcome {
  readonly edge: ClockEdge;
  /** True while it loads. */
  readonly active: Term;
  /** Whether the body tests something else before it reads this signal. */
  readonly isNested: boolean;
  /** A condition that reads its signal, and that the signal does not decide. */
  readonly undecided?: TreeNode;
}

/** The widest vector in which a bit is recognised as a reset. */
const MAX_RESET_VECTOR = 64;

function assignedBits({ terms, store, access }: Executor, cell: Cell): Term {
  const [now, later] = [false, true].map(
    (isLater) => store.changes.get(access.slotOf(cell, isLater))?.assigned ?? terms.number(0, cell.width),
  );
  return terms.or(now, later);
}

class ClockedLowering {
  readonly #lowering: Lowering;
  readonly #procedure: ClockedProcedure;
  /** For each cell that the procedure assigns, what its flip-flops hold, whatever a load shows. */
  readonly #stored = new Map<Cell, Wire>();

  constructor(lowering: Lowering, procedure: ClockedProcedure) {
    this.#lowering = lowering;
    this.#procedure = procedure;
  }

  lower(group: number): void {
    const lowering = this.#lowering;
    const { terms, conditions } = lowering;
    const { events, scope, node, effects } = this.#procedure;
    const reader = Executor.reading(lowering, scope);
    const edges = events.map((event) => edgeOf(reader, event));
    const loads = this.#loads(edges);
    const ticks = edges.filter((edge) => !loads.some((load) => load.edge === edge));
    const gated = events.filter(({ iff }) => iff);
    if (gated.length > 1 || (gated.length > 0 && (ticks.length > 1 || edges[events.indexOf(gated[0])] !== ticks[0])))
      throw lowering.errorAt(gated[0], "'iff' is supported only on the one clock of a procedure");
    const gate = gated.at(0)?.iff;
    const read = new Set<Term>();
    const hasSeveral = ticks.length > 1 || ticks[0].edge === 'edge';
    const allowed = hasSeveral ? this.#unlessClocksAreRead(ticks, read) : terms.true;
    const enable = terms.and(gate ? reader.test(gate) : terms.true, allowed);
    const clock: Clock = {
      edges: ticks,
      gate: gate || hasSeveral ? enable : undefined,
      place: lowering.hierarchy.placeOf(node),
    };

    const [{ signal, edge }] = ticks;
    const settle = (value: Term): Term => {
      read.add(value);
      return ticks.length > 1 || edge === 'edge' ? value : terms.settled(value, signal, edge);
    };
    lowering.deferred.push(() => warnOfRaces(lowering, node, edges, signal, read));
    // The body runs before a load takes effect. Yosys shows its assertions the loaded value instead.
    const own = (cell: Cell): Term =>
      loads.length > 0 && !lowering.options.isYosysDialect ? this.#storedOf(cell) : signalOf(lowering, cell);
    const anyLoad = terms.any(loads.map(({ active }) => active));
    const main = this.#execute((cell) => (this.#owns(cell) ? own(cell) : settle(signalOf(lowering, cell))), {
      clock,
      records: true,
      blocking: effects.now,
      tracksBits: [...effects.now, ...effects.later].some(({ isShared }) => isShared),
      isAsynchronous: (guard) =>
        guard !== terms.true && loads.length > 0 && !conditions.canBeTrue(terms.and(guard, terms.not(anyLoad))),
    });

    const writes = main.run.access.memoryWrites;
    for (const { memory, address, data, enable } of [
      ...writes.filter(({ isLater }) => !isLater),
      ...writes.filter(({ isLater }) => isLater),
    ])
      memory.writes.push({ clock, address, data, enable, group });
    warnOfMixedDelays(lowering, this.#procedure.body);
    this.#addRegisters(main, loads, clock, group);
    for (const [cell, wire] of this.#stored) wire.definition ??= lowering.wireOf(cell);
  }

  /** Makes a register for each run of bits that the procedure assigns. */
  #addRegisters(main: Outcome, loads: readonly Load[], clock: Clock, group: number): void {
    const lowering = this.#lowering;
    const { terms } = lowering;
    const { node } = this.#procedure;
    let idle: Outcome | undefined;
    const withoutLoads = (): Outcome =>
      (idle ??= this.#forced(new Map(loads.map(({ active }) => [active, terms.false]))));
    for (const [cell, reach] of reachesOf(main.run)) {
      const port = cell.variable.isShared
        ? { clock, address: terms.false, data: main.valueOf(cell), enable: assignedBits(main.run, cell), group }
        : undefined;
      let stored: Term = lowering.wireOf(cell);
      for (const { low, width } of runsOf(reach)) {
        const register = terms.register(
          clock,
          firstBitsOf(cell, low, width),
          cell.variable.isHidden ? 'helper' : 'flip-flop',
        );
        register.next = terms.slice(main.valueOf(cell), low, width);
        const part = (outcome: Outcome): Term => terms.slice(outcome.valueOf(cell), low, width);
        const own = terms.slice(this.#storedOf(cell), low, width);
        const shown = loads.reduceRight<Term>(
          (rest, load) => this.#loaded(load.active, part(load), own, () => part(withoutLoads()), rest),
          register,
        );
        if (shown !== register) register.shown = shown;
        if (loads.some((load) => this.#isMoving(loads, part(load), own, () => part(withoutLoads()))))
          lowering.warn(
            node,
            `'${cell.variable.symbol.name}' is loaded asynchronously with a value that is not constant, and follows it for as long as that lasts; a simulator takes it only at an edge`,
          );
        cell.drivers.push({ low, value: shown, node, stores: true, port });
        stored = terms.insert(stored, low, register);
      }
      this.#storedOf(cell).definition = stored;
    }
  }

  /** Whether a load gives a value that can change while it lasts. One that the loads alone decide cannot. */
  #isMoving(loads: readonly Load[], loaded: Term, own: Term, clocked: () => Term): boolean {
    const { terms } = this.#lowering;
    if (this.#isPlain(loaded, own)) return false;
    const controls = new Set(
      [...loads.map(({ active }) => active), ...(loads.length > 1 ? [own] : [])].flatMap(leavesOf),
    );
    return terms
      .aligned([loaded, own, clocked()])
      .some(
        ([part, kept, otherwise]) =>
          part !== kept && part !== otherwise && !leavesOf(part).every((leaf) => controls.has(leaf)),
      );
  }

  /** Whether a load only gives constants, and leaves the other bits alone. */
  #isPlain(loaded: Term, own: Term): boolean {
    return this.#lowering.terms.aligned([loaded, own]).every(([part, kept]) => part.op === 'constant' || part === kept);
  }

  /**
   * What a register shows, given that it is `rest` unless this load acts. A value that is assigned whether the load is
   * active or not is no load. A simulator runs that assignment when the reset is asserted, and hardware only at the
   * clock, so in that one step it may show or not.
   */
  #loaded(active: Term, loaded: Term, own: Term, clocked: () => Term, rest: Term): Term {
    const { terms } = this.#lowering;
    const pieces = terms
      .aligned([loaded, own, this.#isPlain(loaded, own) ? own : clocked(), rest])
      .map(([part, kept, otherwise, before]) => {
        if (part === kept) return before;
        if (part !== otherwise || valueOf(part) !== undefined) return terms.ite(active, part, before);
        const isAsserted = terms.and(active, terms.not(terms.past(active, EVERY_STEP, bitsOf(0, 1))));
        return terms.ite(terms.and(isAsserted, terms.input(1)), part, before);
      });
    return terms.concat(pieces);
  }

  #owns({ variable }: Cell): boolean {
    const { now, later } = this.#procedure.effects;
    return now.has(variable) || later.has(variable);
  }

  #storedOf(cell: Cell): Wire {
    const wire = this.#stored.get(cell) ?? this.#lowering.terms.wire(cell.width);
    this.#stored.set(cell, wire);
    return wire;
  }

  #execute(current: (cell: Cell) => Term, rest: Omit<Setting, 'mode' | 'scope' | 'current' | 'kept'>): Outcome {
    const { terms } = this.#lowering;
    const { scope, body, effects } = this.#procedure;
    // A non-blocking assignment lands on top of the blocking ones, which are not all known until the end.
    const underneath = new Map<Cell, Wire>();
    const kept = ({ cell, isLater }: Slot): Term => {
      if (!isLater || !effects.now.has(cell.variable)) return current(cell);
      const wire = underneath.get(cell) ?? terms.wire(cell.width);
      underneath.set(cell, wire);
      return wire;
    };
    const run = new Executor(this.#lowering, { ...rest, mode: 'clocked', scope, current, kept });
    run.run(body);
    const final = (cell: Cell, isLater: boolean): Term | undefined =>
      run.store.changes.get(run.access.slotOf(cell, isLater))?.value;
    for (const [cell, wire] of underneath) wire.definition = final(cell, false) ?? current(cell);
    return { run, valueOf: (cell) => final(cell, true) ?? final(cell, false) ?? current(cell) };
  }

  /** An execution in which some one-bit terms have fixed values. `onRead` is told of each use of one. */
  #forced(values: ReadonlyMap<Term, Term>, onRead?: () => void, decide?: Setting['decide']): Outcome {
    const lowering = this.#lowering;
    const { terms } = lowering;
    const fixed = new Map<Term, Term>();
    const fix = (term: Term, value: Term): void => {
      fixed.set(term, value).set(terms.not(term), terms.not(value));
      if (term.op === 'not' || term.op === 'buffer')
        fix(term.operands[0], term.op === 'not' ? terms.not(value) : value);
    };
    for (const [term, value] of values) for (const name of [term, originOf(lowering, term, 0)]) fix(name, value);
    const replaced = new Map<Term, Term>();
    const replace = (term: Term): Term => {
      const bits = Array.from({ length: term.width }, (_, bit) => fixed.get(originOf(lowering, term, bit)));
      return bits.some(Boolean) ? terms.concat(bits.map((value, bit) => value ?? terms.slice(term, bit, 1))) : term;
    };
    const filter = (term: Term): Term => {
      const isSignal = (term.op === 'wire' || term.op === 'slice') && term.width <= MAX_RESET_VECTOR;
      if (isSignal && !replaced.has(term)) replaced.set(term, replace(term));
      const value = fixed.get(term) ?? replaced.get(term) ?? term;
      if (value !== term) onRead?.();
      return value;
    };
    const current = (cell: Cell): Term => (this.#owns(cell) ? this.#storedOf(cell) : signalOf(lowering, cell));
    return this.#execute(current, { records: false, filter, decide, clock: { edges: 'implicit' } });
  }

  /** The events that are asynchronous loads. If the body tests them all, the one that it tests last is the clock. */
  #loads(edges: readonly ClockEdge[]): Load[] {
    const lowering = this.#lowering;
    const { events, body } = this.#procedure;
    if (edges.length === 1) return [];
    const named = namesIn(lowering, body);
    const candidates = edges.filter(
      ({ edge }, at) => edge !== 'edge' && [...namesIn(lowering, events[at].expr)].every((name) => named.has(name)),
    );
    let loads = candidates.flatMap((edge) => this.#load(edge) ?? []);
    // The body may test a signal under another name. Trying an event costs an execution, so those come second.
    if (loads.length < edges.length - 1)
      loads = edges.filter(({ edge }) => edge !== 'edge').flatMap((edge) => this.#load(edge) ?? []);
    if (loads.length === edges.length) {
      const clock = loads.find(({ isNested }) => isNested) ?? loads[0];
      loads = loads.filter((load) => load !== clock);
    }
    for (const { undecided, run } of loads) {
      const hint = "test the reset alone, as in 'if (!rst_n) … else …'";
      if (undecided) throw lowering.errorAt(undecided, 'this shape of asynchronous reset is not supported', hint);
      if (run.access.memoryWrites.length > 0)
        throw lowering.errorAt(this.#procedure.node, 'an asynchronous reset of a large memory is not supported');
    }
    return loads;
  }

  #load(edge: ClockEdge): Load | undefined {
    const { terms } = this.#lowering;
    const active = edge.edge === 'posedge' ? edge.signal : terms.not(edge.signal);
    let [reads, open] = [0, 0];
    let [isNested, undecided]: [boolean, TreeNode | undefined] = [false, undefined];
    const decide = (node: TreeNode, evaluate: () => Term): Term => {
      const before = reads;
      const condition = evaluate();
      if (valueOf(condition) === undefined && reads > before) undecided ??= node;
      if (valueOf(condition) === undefined) open++;
      return condition;
    };
    const onRead = (): void => {
      if (reads++ === 0) isNested = open > 0;
    };
    const outcome = this.#forced(new Map([[active, terms.true]]), onRead, decide);
    return reads > 0 ? { ...outcome, edge, active, isNested, undecided } : undefined;
  }

  /**
   * With several edges, what the body sees of a clock, or of anything that changes with it, depends on which edge it
   * was. That shows only once every signal is defined, so this gives a gate that is then either true or a fault.
   */
  #unlessClocksAreRead(ticks: readonly ClockEdge[], read: ReadonlySet<Term>): Term {
    const lowering = this.#lowering;
    const gate = lowering.terms.wire(1);
    lowering.deferred.push(() => {
      const sources = supportOf(ticks.map(({ signal }) => signal));
      const message = 'this procedure has several clock edges, and reads a signal that changes with them';
      const hint = "test an asynchronous reset just as its event names it, as in 'negedge rst_n' and 'if (!rst_n)'";
      gate.definition = [...supportOf([...read])].some((source) => sources.has(source))
        ? lowering.fault(1, lowering.errorAt(this.#procedure.node, message, hint))
        : lowering.terms.true;
    });
    return gate;
  }
}

/** `group` tells its writes to a memory from those of other procedures. */
export const lowerClocked = (lowering: Lowering, procedure: ClockedProcedure, group: number): void =>
  new ClockedLowering(lowering, procedure).lower(group);
