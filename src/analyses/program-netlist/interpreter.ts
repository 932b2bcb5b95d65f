/** Runs a program on numbers, one instruction at a time. It shares only the instruction set with the netlist, and confirms each of its runs. */
import {
  type Access,
  type Algebra,
  type Assignment,
  compute,
  evaluate,
  type Expression,
  hex,
  type Instruction,
  registersOf,
  type Width,
  sharedRegisters,
} from '../../model/program/instruction.ts';
import type { Fault } from './netlist.ts';
import type { Stimulus } from './stimulus.ts';
import type { Handler, Target } from './target.ts';

export interface Transfer {
  readonly kind: 'read' | 'write';
  readonly address: number;
  readonly bytes: Width;
  readonly value: number;
}

export interface Step {
  readonly instruction: Instruction;
  /** The handler that an interrupt started just before it. */
  readonly interrupt?: Handler;
  /** The first register or the memory that it set, and to what. */
  readonly effect?: { readonly value: number } & (
    { readonly register: number } | { readonly address: number; readonly bytes: Width }
  );
  readonly transfer?: Transfer;
  /** For a branch or a statement. */
  readonly condition?: boolean;
  readonly amount: number;
  readonly next: number;
}

export type Ending =
  | { readonly kind: 'returned' | 'rejected' }
  | { readonly kind: 'fault'; readonly fault: Fault; readonly address: number; readonly message: string };

type Draft = { -readonly [Field in keyof Step]: Step[Field] };

export class Interpreter {
  pc: number;
  readonly registers: number[];
  /** The bytes that have been stored. */
  readonly memory = new Map<number, number>();
  count = 0;
  ending?: Ending;
  /** The registers that were read before they were set. */
  readonly usedFirst = new Set<number>();
  readonly #set = new Set<number>();
  readonly #target: Target;
  readonly #stimulus: Stimulus;
  readonly #supports: (instruction: Instruction) => boolean;
  readonly #readCounts = new Map<number, number>();
  #anyCount = 0;
  #interruptCount = 0;
  #isCodeChanged = false;
  #last?: Instruction;
  #interrupted?: {
    readonly handler: Handler;
    readonly pc: number;
    readonly saved: readonly number[];
    readonly found: readonly number[];
  };
  readonly #algebra: Algebra<number> = {
    register: (index) => this.registers[index],
    any: () => this.#stimulus.anys[this.#anyCount++] ?? 0,
    apply: compute,
    select: (condition, then, otherwise) => (condition === 0 ? otherwise : then),
  };

  constructor(target: Target, stimulus: Stimulus, supports: (instruction: Instruction) => boolean = () => true) {
    this.#target = target;
    this.#stimulus = stimulus;
    this.#supports = supports;
    this.pc = target.entry;
    this.registers = [...stimulus.registers];
  }

  /** How many of the stimulus's values have been taken. While this stays the same, so do the inputs. */
  get progress(): number {
    const reads = [...this.#readCounts.values()].reduce((sum, count) => sum + count, 0);
    return reads + Math.min(this.#anyCount, this.#stimulus.anys.length) + this.#interruptCount;
  }

  byteAt(address: number): number {
    return this.memory.get(address) ?? this.#target.layout.firstByte(address) ?? this.#stimulus.freeByte(address);
  }

  /** The next instruction, if one is run. The one that faults is. */
  step(): Step | undefined {
    if (this.ending) return undefined;
    const target = this.#target;
    const interrupt = this.#takeInterrupt();
    if (this.pc === target.layout.exit) return void (this.ending = { kind: 'returned' });
    const known = this.#isCodeChanged ? undefined : target.instructionAt(this.pc);
    const instruction = known ?? target.decode(this.pc, (address) => this.byteAt(address));
    if (!instruction) return this.#fail('mapping', `it goes to ${hex(this.pc)}, where there is no code`);

    this.#last = instruction;
    this.count++;
    const amount = this.#valueOf(instruction.amount ?? 0);
    const step: Draft = { instruction, interrupt, amount, next: (this.pc + instruction.size) >>> 0 };
    this.#execute(step);
    this.pc = step.next;
    if (this.#interrupted && this.pc === target.layout.exit) this.#leaveHandler(instruction);
    return step;
  }

  #valueOf(expression: Expression): number {
    if (!this.#interrupted)
      for (const index of registersOf(expression)) if (!this.#set.has(index)) this.usedFirst.add(index);
    return evaluate(expression, this.#algebra);
  }

  #assign(assignments: readonly Assignment[]): void {
    const values = assignments.map(({ value }) => this.#valueOf(value));
    assignments.forEach(({ register }, index) => {
      this.registers[register] = values[index];
      if (!this.#interrupted) this.#set.add(register);
    });
  }

  #fail(fault: Fault, message: string): undefined {
    this.ending = { kind: 'fault', fault, message, address: this.#last?.address ?? this.pc };
    return undefined;
  }

  #execute(step: Draft): void {
    const { action, assignments, text } = step.instruction;
    const { isa, layout } = this.#target;
    if (action.kind === 'trap') return this.#fail('trap', `it runs '${text}'`);
    if (action.kind === 'illegal') return this.#fail('instruction', `${text} is not an instruction of ${isa.name}`);
    if (!this.#supports(step.instruction)) return this.#fail('instruction', `the core cannot run '${text}'`);
    if (action.kind === 'load' || action.kind === 'store') return this.#access(step, action);
    if ('condition' in action) step.condition = this.#valueOf(action.condition) !== 0;
    if (action.kind === 'jump' || (action.kind === 'branch' && step.condition))
      step.next = this.#valueOf(action.target);
    if (action.kind === 'assume' && !step.condition) this.ending = { kind: 'rejected' };

    const before = this.registers[isa.stackPointer];
    this.#assign(assignments);
    if (assignments.length > 0)
      step.effect = { register: assignments[0].register, value: this.registers[assignments[0].register] };
    const { start, end } = layout.stack;
    const after = this.registers[isa.stackPointer];
    const isStep = action.kind === 'plain' && assignments.some(({ value }) => registersOf(value).length > 0);
    if (!isStep || before < start || before > end) return;
    if (after < start) this.#fail('stack', `the stack needs ${end - after} bytes, and has ${end - start}`);
    else if (after > end) this.#fail('stack', `the stack pointer leaves the stack, for ${hex(after)}`);
  }

  #access(step: Draft, access: Access): void {
    const { bytes, kind } = access;
    const address = this.#valueOf(access.address);
    const region = this.#target.layout.regionAt(address);
    const what = `it ${kind}s ${bytes} byte${bytes > 1 ? 's' : ''} at ${hex(address)}`;
    if (address % bytes !== 0) return this.#fail('alignment', `${what}, which is not a multiple of ${bytes}`);
    if (!region) return this.#fail('mapping', `${what}, where there is no memory and no device`);
    if (kind === 'store' && !region.isWritable) return this.#fail('mapping', `${what}, which is read-only`);
    const offsets = Array.from({ length: bytes }, (_, offset) => offset);
    if (access.kind === 'store') {
      const value = this.#valueOf(access.value) % 256 ** bytes;
      step.effect = { address, bytes, value };
      if (region.kind === 'io') step.transfer = { kind: 'write', address, bytes, value };
      else for (const offset of offsets) this.memory.set(address + offset, (value >>> (8 * offset)) & 255);
      this.#isCodeChanged ||= region.isExecutable;
      return;
    }
    const value =
      region.kind === 'io'
        ? this.#read(address) % 256 ** bytes
        : offsets.reduce((sum, offset) => sum + this.byteAt(address + offset) * 256 ** offset, 0);
    if (region.kind === 'io') step.transfer = { kind: 'read', address, bytes, value };
    if (access.register === undefined) return;
    const extended = (access.isSigned && value >= 256 ** bytes / 2 ? value - 256 ** bytes : value) >>> 0;
    this.#assign([{ register: access.register, value: extended }]);
    step.effect = { register: access.register, value: extended };
  }

  #read(address: number): number {
    const values = this.#stimulus.reads.get(address) ?? [];
    const count = Math.min((this.#readCounts.get(address) ?? 0) + 1, values.length);
    this.#readCounts.set(address, count);
    return values[count - 1] ?? 0;
  }

  #takeInterrupt(): Handler | undefined {
    const next = this.#stimulus.interrupts.at(this.#interruptCount);
    if (next?.after !== this.count) return undefined;
    const { isa, layout } = this.#target;
    const { handler, registers } = next;
    if (this.#interrupted || evaluate(isa.interrupts.isEnabled(handler.line), this.#algebra) === 0)
      throw new Error('a run has an interrupt where none can come');
    this.#interruptCount++;
    const saved = [...this.registers];
    const stays = sharedRegisters(isa);
    for (const link of isa.links) if (link >= isa.generalRegisters) saved[link] = registers[link];
    for (let index = 0; index < isa.generalRegisters; index++)
      if (!stays.includes(index)) this.registers[index] = registers[index];
    for (const link of isa.links) this.registers[link] = layout.exit;
    this.#interrupted = { handler, pc: this.pc, saved, found: [...this.registers] };
    this.#assign(isa.interrupts.enter(handler.line));
    this.pc = handler.address;
    return handler;
  }

  #leaveHandler({ action }: Instruction): void {
    if (!this.#interrupted) return;
    const { handler, pc, saved, found } = this.#interrupted;
    const { isa } = this.#target;
    const general = [...found.keys()].slice(0, isa.generalRegisters);
    const isBare = action.kind === 'jump' && action.role === 'resume';
    if (!isBare) this.#assign(isa.interrupts.leave);
    const lost = (isBare ? general : isa.calleeSaved).find((index) => this.registers[index] !== found[index]);
    if (lost !== undefined) return this.#fail('handler', `${handler.name} does not restore ${isa.registers[lost]}`);
    for (const index of [...general, ...isa.links]) this.registers[index] = saved[index];
    this.#interrupted = undefined;
    this.pc = pc;
  }
}
