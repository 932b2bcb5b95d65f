/** A program netlist as it grows, and all that is noted on the way for the questions that follow. */
import type { AigBuilder } from '../../model/aig/aig-builder.ts';
import type { Lit, Word } from '../../model/aig/aig.ts';
import type { Instruction, Width } from '../../model/program/instruction.ts';
import type { Path } from './feasibility.ts';
import { Memory } from './memory.ts';
import type { Paths } from './paths.ts';
import { mergeStates, type State } from './state.ts';
import type { Handler, Target } from './target.ts';
import { bitsOf, freeBits, type Value, valueOf } from './values.ts';

/** What ends a run as a failure. */
export type Fault = 'instruction' | 'trap' | 'alignment' | 'mapping' | 'stack' | 'handler';

/** What a path did. Those of one run, in the order in which they were noted, are enough to repeat it. */
export type Event = { readonly path: Path } & (
  | { readonly kind: 'steps'; count: number }
  | { readonly kind: 'read'; readonly address: number; readonly value: Value }
  | { readonly kind: 'any'; readonly value: Value }
  | { readonly kind: 'interrupt'; readonly handler: Handler; readonly registers: readonly Value[] }
  /** A cycle of the hardware, with the inputs of its graph that were not left at 0. */
  | { readonly kind: 'cycle'; readonly inputs: readonly (readonly [node: number, lit: Lit])[] }
);

/** Runs that were not followed to their end, so that nothing is proved unless there are none. */
export interface Gap {
  readonly active: Lit;
  readonly address: number;
  readonly message: string;
  readonly hint?: string;
}

/** The world outside the program. A state that it gives back replaces the one that it was given. */
export interface Environment {
  /** Whether time passes in it, so that a wait may end of itself and a program that hangs still has a run. */
  readonly isTimed?: boolean;
  read(
    state: State,
    address: number,
    bytes: Width,
    instruction: Instruction,
  ): { state: State; value: Value } | undefined;
  write(state: State, address: number, bytes: Width, value: Value, instruction: Instruction): State | undefined;
  /** A value that the program asks for without an address. It is a new free one by default. */
  any?(state: State): Value;
  /** After each instruction, with the address that comes next. */
  retire?(state: State, step: Retirement): State | undefined;
  /** Which of the states at one address to merge: all, by default. */
  groupsOf?(states: readonly State[]): (readonly State[])[];
  /** Once the program has ended. */
  finish?(states: readonly State[]): State[];
  /** Whether it can run the instruction at all. */
  supports?(instruction: Instruction): boolean;
  /** The condition under which a run that is still polling these addresses may be left out. It is TRUE by default. */
  mayStopPolling?(state: State, addresses: readonly number[]): Lit;
}

export interface Retirement {
  readonly instruction: Instruction;
  readonly next: number;
  /** Whether it jumped, even if to the instruction that follows. */
  readonly isTaken: boolean;
  readonly isIo: boolean;
  /** The value of the instruction's `amount`. */
  readonly amount: Value;
}

export class ProgramNetlist {
  readonly target: Target;
  readonly paths: Paths;
  readonly builder: AigBuilder;
  readonly events: Event[] = [];
  readonly faults = new Map<Fault, Lit[]>();
  /** By the address of each assertion and cover: when it is reached, and when it then fails or is covered. */
  readonly statements = new Map<number, { instruction: Instruction; reached: Lit[]; hit: Lit[] }>();
  readonly gaps: Gap[] = [];
  /** Runs that an assumption, or a bound on a loop, leaves out. */
  readonly rejected: Lit[] = [];
  /** Runs that `--poll` leaves out, and what they were reading. */
  readonly waiting: { readonly active: Lit; readonly addresses: readonly number[] }[] = [];
  /** What those rest on, as sentences. */
  readonly assumptions = new Set<string>();
  /** States in which the program does nothing more, in an environment where time goes on. */
  readonly idle: State[] = [];
  /** What has come in from outside, and how often something went out. A loop's rounds are judged by these. */
  readonly inputs: { readonly address?: number; readonly value: Value }[] = [];
  outputCount = 0;
  cells = 0;
  firstRegisters: readonly Value[] = [];
  /** The bytes that start with any value, as far as they have been needed. */
  readonly freeBytes = new Map<number, Word>();
  /** The words that some path has stored to, where they could be run. */
  readonly changedCode = new Set<number>();
  readonly #firstWords = new Map<number, Value>();
  readonly #sharedByte?: (address: number) => Word | undefined;

  /** `sharedByte` gives the first values that this program has in common with another. */
  constructor(target: Target, paths: Paths, sharedByte?: (address: number) => Word | undefined) {
    this.target = target;
    this.paths = paths;
    this.builder = paths.builder;
    this.#sharedByte = sharedByte;
  }

  /** `shared` gives the registers that it has in common with another program. */
  firstState(shared: (register: number) => Value | undefined = () => undefined): State {
    const { isa, firstRegisters } = this.target;
    this.firstRegisters = isa.registers.map(
      (_, index) => firstRegisters.get(index) ?? shared(index) ?? freeBits(this.builder),
    );
    const rest = { interrupts: 0, positions: new Map(), latches: [], cycles: 0 };
    return { path: this.paths.root, registers: this.firstRegisters.slice(), memory: new Memory(), ...rest };
  }

  firstByte(address: number): Word {
    const known = this.target.layout.firstByte(address);
    if (known !== undefined) return bitsOf(known).slice(0, 8);
    const bits = this.freeBytes.get(address) ?? this.#sharedByte?.(address) ?? freeBits(this.builder, 8);
    this.freeBytes.set(address, bits);
    return bits;
  }

  /** The aligned word around an address. */
  wordIn({ memory }: State, address: number): Value {
    return memory.get(address) ?? this.#firstWord(address - (address & 3));
  }

  readonly #firstWord = (address: number): Value => {
    const value =
      this.#firstWords.get(address) ?? valueOf([0, 1, 2, 3].flatMap((byte) => this.firstByte(address + byte)));
    this.#firstWords.set(address, value);
    return value;
  };

  /** Undefined if there is no state. */
  merge(states: readonly (State | undefined)[]): State | undefined {
    const present = states.filter((state) => state !== undefined);
    return present.length > 0 ? mergeStates(this.paths, present, this.#firstWord) : undefined;
  }

  countStep(path: Path): void {
    const last = this.events.at(-1);
    if (last?.kind === 'steps' && last.path === path) last.count++;
    else this.events.push({ kind: 'steps', path, count: 1 });
    this.cells++;
  }

  noteFault(fault: Fault, active: Lit): void {
    if (!this.faults.get(fault)?.push(active)) this.faults.set(fault, [active]);
  }
}
