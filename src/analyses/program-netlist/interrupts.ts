/**
 * Inserts interrupt handlers into a program netlist.
 *
 * A handler commutes with every instruction that shares nothing with it, so an interrupt can be put off until just before
 * the next one that does, or until the run ends. Only those places get a copy. What the handlers touch is learnt as they
 * are unrolled, so the netlist is built again until that has stopped growing.
 */
import { FALSE, TRUE } from '../../model/aig/aig.ts';
import { type Instruction, registersOf, sharedRegisters } from '../../model/program/instruction.ts';
import { Cells, type Interruption } from './cell.ts';
import { contains } from './layout.ts';

import { copyOf, type State } from './state.ts';
import type { Handler } from './target.ts';
import { apply, equal, freeBits, truthOf, type Value } from './values.ts';
import { type Tools, SymbolicExecutor } from './symbolic-execution.ts';

/** What the handlers touch. */
export class Footprint {
  /** Words, apart from the handlers' own frames. */
  readonly read = new Set<number>();
  readonly written = new Set<number>();
  /** The most bytes of stack that one uses. */
  depth = 0;
  /** One can tell where the stack pointer was: it computes with it, or looks at the program's frames. */
  seesStack = false;

  get extent(): string {
    return [this.read.size, this.written.size, this.depth, this.seesStack].join();
  }
}

export interface Setting {
  readonly tools: Omit<Tools, 'cells'>;

  readonly footprint: Footprint;
  /** The most interrupts in a run. */
  readonly bound: number;
  /** Runs a walk to its end, or to that of the budget. */
  readonly finish: (walk: SymbolicExecutor) => void;
}

export class Interrupts implements Interruption {
  readonly #setting: Setting;
  readonly #cells: Cells;
  /** The stack pointer at which the running handler was entered. */
  #base: Value = 0;

  constructor(setting: Setting) {
    const { tools, footprint } = setting;
    const { stack } = tools.netlist.target.layout;
    this.#setting = setting;
    this.#cells = new Cells(tools.netlist, tools.environment, {
      conflicts: (addresses, isStore) => {
        const base = this.#base;
        for (const address of addresses) {
          if (typeof base === 'number' && address < base && contains(stack, address)) this.#noteDepth(address);
          else {
            footprint[isStore ? 'written' : 'read'].add(address >>> 2);
            footprint.seesStack ||= contains(stack, address);
          }
        }
        return false;
      },
      see: ({ assignments, action }) => {
        const { stackPointer } = tools.netlist.target.isa;
        const used = assignments.flatMap(({ register, value }) => (register === stackPointer ? [] : [value]));
        if ('condition' in action) used.push(action.condition);
        if ('value' in action) used.push(action.value);
        footprint.seesStack ||= used.flatMap(registersOf).includes(stackPointer);
      },
      conflictsWithStack: (_, after) => (this.#noteDepth(after), false),
      offer: (state) => state,
    });
  }

  conflicts(addresses: readonly number[], isStore: boolean): boolean {
    const { read, written } = this.#setting.footprint;
    return addresses.some((address) => written.has(address >>> 2) || (isStore && read.has(address >>> 2)));
  }

  /** An interrupt that would overflow the stack cannot be put off until there is room again. */
  conflictsWithStack(before: Value, after: Value): boolean {
    const { footprint, tools } = this.#setting;
    const { start, end } = tools.netlist.target.layout.stack;
    if (footprint.seesStack || typeof before !== 'number' || typeof after !== 'number') return true;
    return before - footprint.depth < start || after < start || after > end;
  }

  offer(given: State): State {
    const { netlist } = this.#setting.tools;
    const { builder, paths, target } = netlist;
    const { outputCount } = netlist;
    let state = given;
    // Each further interrupt in a row follows one of the round before.
    for (let round = 0, follows = TRUE; round < this.#setting.bound && follows !== FALSE; round++) {
      const hasRoom = builder.and(
        follows,
        truthOf(builder, apply(builder, 'less', state.interrupts, this.#setting.bound)),
      );
      const interrupted: (State | undefined)[] = [];
      follows = FALSE;
      for (const handler of target.handlers) {
        const choice = builder.input();
        const isEnabled = truthOf(builder, this.#cells.valueIn(state, target.isa.interrupts.isEnabled(handler.line)));
        const comes = builder.all([choice, isEnabled, hasRoom]);
        const [taken, spared] = paths.fork(state.path, comes);
        if (!taken || !spared) continue;
        netlist.inputs.push({ value: [choice] });
        follows = builder.or(follows, comes);
        interrupted.push(this.#run(handler, copyOf(state, taken)));
        state = copyOf(state, spared);
      }
      state = netlist.merge([...interrupted, state]) as State;
    }
    netlist.outputCount = outputCount;
    return state;
  }

  #noteDepth(address: Value): void {
    const { footprint } = this.#setting;
    const depth = typeof address === 'number' && typeof this.#base === 'number' ? this.#base - address : Infinity;
    footprint.depth = Math.max(footprint.depth, depth);
  }

  /** The handler finds any values in the registers, since it stands for one that came at any time since the last place. */
  #run(handler: Handler, state: State): State | undefined {
    const { tools, finish } = this.#setting;
    const { netlist } = tools;
    const { isa, layout } = netlist.target;
    const saved = state.registers.slice();
    const stays = sharedRegisters(isa);
    for (let index = 0; index < isa.generalRegisters; index++)
      if (!stays.includes(index)) state.registers[index] = freeBits(netlist.builder);
    // The core's own link is left with the address of one of those times.
    for (const link of isa.links)
      if (link >= isa.generalRegisters) state.registers[link] = saved[link] = freeBits(netlist.builder);
    netlist.events.push({ kind: 'interrupt', path: state.path, handler, registers: state.registers.slice() });
    for (const link of isa.links) state.registers[link] = layout.exit;
    this.#cells.assign(state, isa.interrupts.enter(handler.line));
    state.interrupts = apply(netlist.builder, 'add', state.interrupts, 1);
    const found = state.registers.slice();
    this.#base = found[isa.stackPointer];

    const walk = new SymbolicExecutor({ ...tools, cells: this.#cells }, state, handler.address);
    finish(walk);
    const ends = walk.ends.map(({ state: end, instruction }) => this.#leave(end, instruction, found));
    const after = netlist.merge(ends);
    saved.forEach(
      (value, index) =>
        after && (index < isa.generalRegisters || isa.links.includes(index)) && (after.registers[index] = value),
    );
    return after;
  }

  /** One that returns as a function does has a wrapper, which saves the registers that a function need not. */
  #leave(state: State, { action }: Instruction, found: readonly Value[]): State | undefined {
    const { netlist } = this.#setting.tools;
    const { builder, paths, target } = netlist;
    const isBare = action.kind === 'jump' && action.role === 'resume';
    if (!isBare) this.#cells.assign(state, target.isa.interrupts.leave);
    const kept = isBare ? [...found.keys()].slice(0, target.isa.generalRegisters) : target.isa.calleeSaved;
    const keeps = builder.all(kept.map((index) => equal(builder, found[index], state.registers[index])));
    const [good, bad] = paths.fork(state.path, keeps);
    if (bad) netlist.noteFault('handler', bad.active);
    return good && { ...state, path: good };
  }
}
