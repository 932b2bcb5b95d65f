/** Instruction cells: what one instruction makes of a state. */
import type { AigBuilder } from '../../model/aig/aig-builder.ts';
import { FALSE, type Lit, not, TRUE } from '../../model/aig/aig.ts';
import {
  type Access,
  type Algebra,
  type Assignment,
  evaluate,
  type Expression,
  type Instruction,
  registersOf,
  type Statement,
  sharedRegisters,
} from '../../model/program/instruction.ts';
import { contains, type Range, type Region } from './layout.ts';
import type { Environment, Fault, ProgramNetlist } from './netlist.ts';
import type { Case } from './paths.ts';
import { copyOf, type State } from './state.ts';
import { apply, equal, freeBits, numberIn, partOf, truthOf, type Value, withPart } from './values.ts';

/** The most addresses that one access or jump is followed to, and the same for one that can also miss the memory. */
export const MAX_ADDRESSES = 4096;
const MAX_WILD_ADDRESSES = 256;
/** With no more addresses than this, the value for each is simplified on its own. */
const MAX_SIMPLIFIED_CASES = 32;

/** What a cell needs to know of interrupts. */
export interface Interruption {
  /** Sees every access to memory, and says whether a handler could tell if it ran before or after it. */
  conflicts(addresses: readonly number[], isStore: boolean): boolean;
  /** Is shown each instruction that runs. */
  see?(instruction: Instruction): void;
  /** The same for an instruction that sets the stack pointer. */
  conflictsWithStack(before: Value, after: Value): boolean;
  /** The state after any interrupts that may come now. */
  offer(state: State): State;
}

export interface Successor {
  readonly state: State;
  readonly address: number;
}

export class Cells {
  readonly #netlist: ProgramNetlist;
  readonly #builder: AigBuilder;
  readonly #environment: Environment;
  readonly #interruption?: Interruption;
  #current?: State;
  /** The free values of the instruction at hand. They are noted once it is known which interrupts came before it. */
  readonly #anys: Value[] = [];
  readonly #algebra: Algebra<Value>;

  constructor(netlist: ProgramNetlist, environment: Environment, interruption?: Interruption) {
    const { builder } = netlist;
    const { selections } = netlist.paths;
    this.#netlist = netlist;
    this.#builder = builder;
    this.#environment = environment;
    this.#interruption = interruption;
    this.#algebra = {
      register: (index) => selections.on((this.#current as State).path, (this.#current as State).registers[index]),
      any: () => this.#anys[this.#anys.push(environment.any?.(this.#current as State) ?? freeBits(builder)) - 1],
      apply: (operator, left, right) => apply(builder, operator, left, right),
      select: (condition, then, otherwise) => selections.choose(truthOf(builder, condition), then, otherwise),
    };
  }

  valueIn(state: State, expression: Expression): Value {
    this.#current = state;
    return this.#netlist.paths.selections.on(state.path, evaluate(expression, this.#algebra));
  }

  assign(state: State, assignments: readonly Assignment[]): void {
    const values = assignments.map(({ value }) => this.valueIn(state, value));
    assignments.forEach(({ register }, index) => (state.registers[register] = values[index]));
    if (this.#anys.length === 0) return;
    for (const value of this.#anys.splice(0)) {
      this.#netlist.events.push({ kind: 'any', path: state.path, value });
      this.#netlist.inputs.push({ value });
    }
  }

  /** A run that ends here could still be interrupted first. */
  lastChance(state: State): State {
    return this.#interruption?.offer(state) ?? state;
  }

  giveUp(state: State, address: number, message: string, hint?: string): void {
    this.lastChance(copyOf(state));
    this.#netlist.gaps.push({ active: state.path.active, address, message, hint });
  }

  /** Undefined if the run ends for want of an instruction. */
  fetch(state: State, address: number): Instruction | undefined {
    const netlist = this.#netlist;
    const { target, changedCode } = netlist;
    const mayHaveChanged =
      changedCode.size > 0 && (changedCode.has(address >>> 2) || changedCode.has((address + 2) >>> 2));
    let instruction = mayHaveChanged ? undefined : target.instructionAt(address);
    let isKnown = true;
    instruction ??= target.decode(address, (at) => {
      const byte = partOf(netlist.wordIn(state, at), at & 3, 1);
      isKnown &&= typeof byte === 'number';
      return typeof byte === 'number' ? byte : undefined;
    });
    if (!isKnown) this.giveUp(state, address, `the code at ${target.describe(address)} is not known`);
    else if (!instruction) this.#fail(state, 'mapping');
    return instruction;
  }

  /** The cell takes the state over. */
  run(given: State, instruction: Instruction): Successor[] {
    const { action, assignments } = instruction;
    this.#interruption?.see?.(instruction);
    if (action.kind === 'trap') return this.#fail(given, 'trap');
    if (action.kind === 'illegal' || this.#environment.supports?.(instruction) === false)
      return this.#fail(given, 'instruction');
    if (action.kind === 'load' || action.kind === 'store') return this.#access(given, instruction, action);

    const state = this.#interruption && this.#isVisible(given, instruction) ? this.#interruption.offer(given) : given;
    const next = (instruction.address + instruction.size) >>> 0;
    const pointer = state.registers[this.#netlist.target.isa.stackPointer];
    const amount = instruction.amount === undefined ? 0 : this.valueIn(state, instruction.amount);
    const operand =
      action.kind === 'jump'
        ? this.valueIn(state, action.target)
        : 'condition' in action
          ? this.valueIn(state, action.condition)
          : 0;
    this.#netlist.countStep(state.path);
    this.assign(state, assignments);
    if (action.kind === 'jump') return this.#jump(state, instruction, operand);
    if (action.kind === 'branch') return this.#branch(state, instruction, operand, action.target);
    const goesOn =
      'label' in action
        ? this.#noteStatement(state, instruction, action, operand)
        : this.#keepsStack(state, instruction, pointer);
    return goesOn ? this.#retire(state, instruction, next, { amount }) : [];
  }

  /** Whether it matters that an interrupt comes before this instruction, and not after. */
  #isVisible(state: State, { action, assignments }: Instruction): boolean {
    const { generalRegisters, stackPointer, pointers } = this.#netlist.target.isa;
    if (action.kind === 'assume') return true;
    return assignments.some(({ register, value }) => {
      if ([register, ...registersOf(value)].some((each) => each >= generalRegisters)) return true;
      if (register !== stackPointer) return pointers.some((each) => each.register === register);
      const after = this.valueIn(state, value);
      this.#anys.length = 0;
      return this.#interruption?.conflictsWithStack(state.registers[stackPointer], after);
    });
  }

  #retire(
    state: State,
    instruction: Instruction,
    next: number,
    about?: { isTaken?: boolean; isIo?: boolean; amount?: Value },
  ): Successor[] {
    const environment = this.#environment;
    const after = environment.retire
      ? environment.retire(state, { instruction, next, isTaken: false, isIo: false, amount: 0, ...about })
      : state;
    return after ? [{ state: after, address: next }] : [];
  }

  #fail(state: State, fault: Fault): [] {
    const { path } = this.lastChance(state);
    this.#netlist.countStep(path);
    this.#netlist.noteFault(fault, path.active);
    return [];
  }

  /** Ends the runs on which `condition` holds, and says whether any are left. */
  #failIf(state: State, condition: Lit, fault: Fault): boolean {
    const [failing, rest] = this.#netlist.paths.fork(state.path, condition);
    if (failing) this.#fail(copyOf(state, failing), fault);
    if (rest) state.path = rest;
    return rest !== undefined;
  }

  /** An overflow is a step of the stack pointer out of the stack. To load it, or set it to a constant, is to switch stacks. */
  #keepsStack(state: State, { assignments }: Instruction, before: Value): boolean {
    const { builder, target, paths } = this.#netlist;
    const { stackPointer } = target.isa;
    const after = state.registers[stackPointer];
    if (after === before || !assignments.some(({ value }) => registersOf(value).length > 0)) return true;
    const { start, end } = target.layout.stack;
    const [wasInside, isInside] = [before, after].map((pointer) => this.#within(pointer, { start, end: end + 1 }));
    const [failing, rest] = paths.fork(state.path, builder.and(wasInside, not(isInside)));
    if (failing) this.#netlist.noteFault('stack', failing.active);
    if (rest) state.path = rest;
    return rest !== undefined;
  }

  #noteStatement(state: State, instruction: Instruction, { kind }: Statement, operand: Value): boolean {
    const { builder, paths, statements, rejected } = this.#netlist;
    const holds = truthOf(builder, operand);
    if (kind === 'assume') {
      const [kept, dropped] = paths.fork(state.path, holds);
      if (dropped) rejected.push(dropped.active);
      if (kept) state.path = kept;
      return kept !== undefined;
    }
    const record = statements.get(instruction.address) ?? { instruction, reached: [], hit: [] };
    statements.set(instruction.address, record);
    record.reached.push(state.path.active);
    record.hit.push(builder.and(state.path.active, kind === 'cover' ? holds : not(holds)));
    return true;
  }

  #branch(state: State, instruction: Instruction, operand: Value, target: number): Successor[] {
    const { builder, paths } = this.#netlist;
    const [taken, untaken] = paths.fork(state.path, truthOf(builder, operand));
    const next = (instruction.address + instruction.size) >>> 0;
    if (!taken || !untaken)
      return (taken ?? untaken) ? this.#retire(state, instruction, taken ? target : next, { isTaken: !!taken }) : [];
    return [
      ...this.#retire(copyOf(state, taken), instruction, target, { isTaken: true }),
      ...this.#retire(copyOf(state, untaken), instruction, next),
    ];
  }

  #jump(state: State, instruction: Instruction, address: Value): Successor[] {
    if (typeof address === 'number') return this.#retire(state, instruction, address, { isTaken: true });
    const { paths, target } = this.#netlist;
    const isCode = this.#builder.or(
      this.#isIn(address, ({ isExecutable }) => isExecutable),
      equal(this.#builder, address, target.layout.exit),
    );
    const before = state.path;
    if (!this.#failIf(state, not(isCode), 'mapping')) return [];
    const cases = this.#addressesOf(state, instruction, address, state.path !== before);
    return cases.flatMap(({ key, guard }) =>
      this.#retire(copyOf(state, paths.narrow(state.path, guard)), instruction, key, { isTaken: true }),
    );
  }

  #within(value: Value, range: Range): Lit {
    if (typeof value === 'number') return contains(range, value) ? TRUE : FALSE;
    const below = (limit: number): Lit =>
      limit >= 2 ** 32 ? TRUE : truthOf(this.#builder, apply(this.#builder, 'less', value, limit));
    return this.#builder.and(not(below(range.start)), below(range.end));
  }

  #isIn(address: Value, isWanted: (region: Region) => boolean): Lit {
    const { layout } = this.#netlist.target;
    if (typeof address === 'number') {
      const region = layout.regionAt(address);
      return region && isWanted(region) ? TRUE : FALSE;
    }
    return layout.regions.reduceRight(
      (rest, region) => this.#builder.mux(this.#within(address, region), isWanted(region) ? TRUE : FALSE, rest),
      FALSE,
    );
  }

  /** The exact set. If it is too large, the state goes on with some, and the others are given up. */
  #addressesOf(state: State, instruction: Instruction, address: Value, isWild: boolean): Case<number>[] {
    if (typeof address === 'number') return [{ key: address, guard: TRUE }];
    const { builder, paths, target } = this.#netlist;
    const limit = isWild ? MAX_WILD_ADDRESSES : MAX_ADDRESSES;
    const { found, rest } = paths.cases(
      state.path,
      (example) => {
        const key = numberIn(address, example);
        return { key, guard: equal(builder, address, key) };
      },
      limit,
    );
    if (rest !== FALSE) {
      const reason = found.length < limit ? 'addresses that could not be worked out' : `more than ${limit} addresses`;
      const message = `'${instruction.text}' in ${target.describe(instruction.address)} can use ${reason}`;
      this.giveUp(copyOf(state, paths.narrow(state.path, rest)), instruction.address, message);
      state.path = paths.narrow(state.path, not(rest));
    }
    return found.sort((a, b) => a.key - b.key);
  }

  #access(given: State, instruction: Instruction, access: Access): Successor[] {
    const netlist = this.#netlist;
    const { builder, paths, target } = netlist;
    const [address, isStore, before] = [this.valueIn(given, access.address), access.kind === 'store', given.path];
    const isMisaligned = truthOf(builder, apply(builder, 'and', address, access.bytes - 1));
    if (!this.#failIf(given, isMisaligned, 'alignment')) return [];
    if (!this.#failIf(given, not(this.#isIn(address, ({ isWritable }) => isWritable || !isStore)), 'mapping'))
      return [];
    const cases = this.#addressesOf(given, instruction, address, given.path !== before);
    const isIo = ({ key }: Case<number>): boolean => target.layout.regionAt(key)?.kind === 'io';
    const [io, plain] = [cases.filter(isIo), cases.filter((each) => !isIo(each))];
    const setsPointer = access.kind === 'load' && sharedRegisters(target.isa).some((each) => each === access.register);
    const isVisible = this.#interruption?.conflicts(
      plain.map(({ key }) => key),
      isStore,
    );
    const state = isVisible || setsPointer ? this.lastChance(given) : given;
    netlist.countStep(state.path);

    const next = (instruction.address + instruction.size) >>> 0;
    const on = (guard: () => Lit): State =>
      io.length + Math.sign(plain.length) === 1 ? state : copyOf(state, paths.narrow(state.path, guard()));
    const successors = io.flatMap(({ key, guard }) => {
      const after = this.#accessIo(
        on(() => guard),
        instruction,
        access,
        key,
      );
      return after ? this.#retire(after, instruction, next, { isIo: true }) : [];
    });
    if (plain.length === 0) return successors;
    const after = on(() => builder.any(plain.map(({ guard }) => guard)));
    this.#accessMemory(after, access, plain);
    return [...successors, ...this.#retire(after, instruction, next)];
  }

  #accessIo(state: State, instruction: Instruction, access: Access, address: number): State | undefined {
    const netlist = this.#netlist;
    if (access.kind === 'store') {
      netlist.outputCount++;
      const value = partOf(this.valueIn(state, access.value), 0, access.bytes);
      return this.#environment.write(state, address, access.bytes, value, instruction);
    }
    const read = this.#environment.read(state, address, access.bytes, instruction);
    if (!read) return undefined;
    const value = partOf(read.value, 0, access.bytes, access.isSigned);
    netlist.events.push({ kind: 'read', path: read.state.path, address, value: read.value });
    netlist.inputs.push({ address, value });
    if (access.register !== undefined) read.state.registers[access.register] = value;
    return read.state;
  }

  #accessMemory(state: State, access: Access, cases: readonly Case<number>[]): void {
    const netlist = this.#netlist;
    const { paths, target } = netlist;
    const { selections } = paths;
    const simplified = (value: Value, guard: Lit): Value =>
      cases.length > 1 && cases.length <= MAX_SIMPLIFIED_CASES
        ? selections.on(paths.narrow(state.path, guard), value)
        : value;
    if (access.kind === 'load') {
      const values = cases.map(({ key, guard }) =>
        simplified(partOf(netlist.wordIn(state, key), key & 3, access.bytes, access.isSigned), guard),
      );
      if (access.register !== undefined)
        state.registers[access.register] = selections.merge(
          cases.map(({ guard }) => guard),
          values,
        );
      return;
    }
    const value = this.valueIn(state, access.value);
    for (const { key, guard } of cases) {
      const old = access.bytes === 4 && cases.length === 1 ? value : netlist.wordIn(state, key);
      const stored = withPart(old, key & 3, access.bytes, simplified(value, guard));
      state.memory.set(key, cases.length === 1 ? stored : selections.choose(guard, stored, old));
      if (target.layout.regionAt(key)?.isExecutable) netlist.changedCode.add(key >>> 2);
    }
  }
}
