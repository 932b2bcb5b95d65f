/**
 * The peripherals as a program's environment.
 *
 * Their latches are part of the program's state, and each cell runs them for the cycles that its instruction takes. So
 * paths that take different times merge like any others, a device may take as long to answer as it likes, and what the
 * hardware does prunes the program: a wait ends when the device is ready, with no bound from the user.
 */
import type { Environment, ProgramNetlist, Retirement } from '../../analyses/program-netlist/netlist.ts';
import { copyOf, type State } from '../../analyses/program-netlist/state.ts';
import { apply, equal, partOf, truthOf, type Value, valueOf } from '../../analyses/program-netlist/values.ts';
import { FALSE, firstLatch, type Lit, not, TRUE, type Word } from '../../model/aig/aig.ts';
import type { Design } from '../../model/aig/design.ts';
import { groupBy } from '../../model/groups.ts';
import { hex, type Instruction, type Width } from '../../model/program/instruction.ts';
import { accessDrive, type Bus, type Drive, idleDrive } from './bus.ts';
import { Frame } from './frame.ts';
import type { CoverifyOptions } from './options.ts';
import type { Schedule } from './schedule.ts';

/** Without `unroll`, the most cycles that a device is waited for. */
export const MAX_WAIT_STATES = 256;
const MAX_GROUPS = 64;
/** What is spent on letting the hardware come to rest after the program's end. */
const SETTLING = { cycles: 10_000, gates: 300_000, evaluations: 30_000_000 };

export interface System {
  readonly design: Design;
  readonly bus: Bus;
  readonly schedule: Schedule;
  /** The cycle in which the first instruction starts. */
  readonly start: number;
}

export class Hardware implements Environment {
  readonly isTimed = true;
  readonly frame: Frame;
  readonly firstLatches: Word;
  /** For each property: the runs that fail or cover it, and those that put it to the test. */
  readonly hits: Lit[][];
  readonly triggers: Lit[][];
  readonly #system: System;
  readonly #netlist: ProgramNetlist;
  readonly #options: CoverifyOptions;
  readonly #idle: Drive;

  constructor(system: System, netlist: ProgramNetlist, options: CoverifyOptions) {
    const { design, bus } = system;
    const { aig, properties, assumptions } = design;
    this.#system = system;
    this.#netlist = netlist;
    this.#options = options;
    this.#idle = idleDrive(bus);
    const watched = [
      bus.ready.at(0) ?? TRUE,
      ...bus.readData,
      ...assumptions.map(({ always }) => always),
      ...properties.flatMap(({ target = FALSE, trigger = TRUE }) => [target, trigger]),
      ...properties.flatMap(({ justice = [] }) => justice),
      ...assumptions.flatMap(({ fairness }) => fairness),
    ];
    this.frame = new Frame(aig, watched, netlist.builder);
    this.firstLatches = this.frame.latchNodes
      .map((node) => aig.reset[node - firstLatch(aig)] as Lit)
      .map((reset) => (reset <= TRUE ? reset : netlist.builder.input()));
    this.hits = properties.map(() => []);
    this.triggers = properties.map(() => []);
  }

  /** Runs the reset, and the core up to its first instruction. */
  begin(state: State): State | undefined {
    state.latches = this.firstLatches;
    return this.#wait(state, this.#system.start);
  }

  supports(instruction: Instruction): boolean {
    return this.#system.schedule.supports(instruction);
  }

  read(
    state: State,
    address: number,
    bytes: Width,
    instruction: Instruction,
  ): { state: State; value: Value } | undefined {
    const answer = this.#transfer(state, accessDrive(this.#system.bus, address, bytes), address, instruction);
    return answer && { state: answer.state, value: partOf(answer.data, address & 3, bytes) };
  }

  write(state: State, address: number, bytes: Width, value: Value, instruction: Instruction): State | undefined {
    return this.#transfer(state, accessDrive(this.#system.bus, address, bytes, value), address, instruction)?.state;
  }

  retire(given: State, { instruction, next, isTaken, isIo, amount }: Retirement): State | undefined {
    const { schedule } = this.#system;
    const { builder, paths } = this.#netlist;
    if (isIo) return this.#wait(given, schedule.around(instruction).after);
    if (typeof amount === 'number') return this.#wait(given, schedule.cyclesOf(instruction, next, isTaken, amount));

    const lengths = Array.from({ length: 32 }, (_, each) => schedule.cyclesOf(instruction, next, isTaken, each));
    const done: State[] = [];
    let [state, waited]: [State | undefined, number] = [given, 0];
    for (const length of [...new Set(lengths)].sort((a, b) => a - b)) {
      [state, waited] = [state && this.#wait(state, length - waited), length];
      if (!state) break;
      const isOver = builder.any(lengths.flatMap((each, at) => (each === length ? equal(builder, amount, at) : [])));
      const [over, going] = paths.fork(state.path, isOver);
      if (over) done.push(copyOf(state, over));
      state = going && copyOf(state, going);
    }
    return this.#netlist.merge(done);
  }

  /**
   * A merge turns the hardware's timers into gates, and all that follows from them. So states stay apart where constants
   * differ, or failing that where their times do, as long as that makes few groups.
   */
  groupsOf(states: readonly State[]): (readonly State[])[] {
    const timeOf = ({ cycles }: State): string => (typeof cycles === 'number' ? String(cycles) : '');
    const constantsOf = (state: State): string =>
      state.latches.map((lit) => Math.min(lit, 2)).join('') + (this.#options.cycles === undefined ? '' : timeOf(state));
    for (const keyOf of [constantsOf, timeOf]) {
      const groups = groupBy(states, keyOf);
      if (groups.size <= MAX_GROUPS) return [...groups.values()];
    }
    return [states];
  }

  /** Work that is under way is far easier to finish here, where its timers are constants, than by induction. */
  finish(states: readonly State[]): State[] {
    const { builder } = this.#netlist;
    return states.flatMap((state) => {
      const mostNodes = builder.size + SETTLING.gates / states.length;
      const mostCycles = Math.min(SETTLING.cycles, SETTLING.evaluations / (states.length * this.frame.size));
      for (let cycle = 0; cycle < mostCycles && builder.size < mostNodes; cycle++) {
        const before = state.latches;
        if (!this.#step(state, this.#idle)) return [];
        // Some bits may be guessed afresh for ever, so it is enough that the constants stay.
        if (before.every((lit, latch) => lit === state.latches[latch] || (lit > TRUE && state.latches[latch] > TRUE)))
          break;
      }
      return [state];
    });
  }

  #transfer(
    given: State,
    drive: Drive,
    address: number,
    instruction: Instruction,
  ): { state: State; data: Value } | undefined {
    const netlist = this.#netlist;
    const { unroll = MAX_WAIT_STATES } = this.#options;
    const done: State[] = [];
    let state = this.#wait(given, this.#system.schedule.around(instruction).before);
    for (let waited = 0, answer; state && (answer = this.#cycle(state, drive)); waited++) {
      const [ready, going] = netlist.paths.fork(state.path, answer.ready);
      // The data rides through the merge as one more register.
      if (ready) done.push({ ...copyOf(state, ready), registers: [...state.registers, answer.data] });
      state = going && copyOf(state, going);
      if (!state || waited < unroll) continue;
      const message = `the device has not answered ${netlist.target.describe(instruction.address)} at ${hex(address)} after ${unroll} cycles`;
      netlist.gaps.push({
        active: state.path.active,
        address: instruction.address,
        message,
        hint: 'if it does in the end, raise --unroll',
      });
      break;
    }
    const merged = netlist.merge(done);
    return merged && { state: merged, data: merged.registers.pop() as Value };
  }

  #wait(state: State, cycles: number): State | undefined {
    for (let cycle = 0; cycle < cycles; cycle++) if (!this.#cycle(state, this.#idle)) return undefined;
    return state;
  }

  /** Undefined if no run of the state has this cycle. */
  #cycle(state: State, drive: Drive): { ready: Lit; data: Value } | undefined {
    return this.#isWithinLimit(state) ? this.#step(state, drive) : undefined;
  }

  #step(state: State, drive: Drive): { ready: Lit; data: Value } | undefined {
    const { builder, paths, events } = this.#netlist;
    const { design, bus } = this.#system;
    const { latches, values, inputs } = this.frame.copy(state.latches, drive);
    const [ready, ...rest] = values;
    const data = valueOf(rest.splice(0, bus.readData.length));
    state.path = paths.narrow(state.path, builder.all(rest.splice(0, design.assumptions.length)));
    state.latches = latches;
    const { active } = state.path;
    if (active === FALSE) return undefined;
    events.push({ kind: 'cycle', path: state.path, inputs });
    const note = (list: Lit[], lit: Lit): unknown => lit === FALSE || list.at(-1) === lit || list.push(lit);
    design.properties.forEach((_, index) => {
      note(this.hits[index], builder.and(active, rest[2 * index]));
      note(this.triggers[index], builder.and(active, rest[2 * index + 1]));
    });
    return { ready, data };
  }

  #isWithinLimit(state: State): boolean {
    const { builder, paths, gaps, target } = this.#netlist;
    const { cycles } = this.#options;
    if (cycles === undefined) {
      if (typeof state.cycles === 'number') state.cycles++;
      return true;
    }
    const [late, within] = paths.fork(
      state.path,
      not(truthOf(builder, apply(builder, 'less', state.cycles, cycles + 1))),
    );
    if (late)
      gaps.push({
        active: late.active,
        address: target.layout.exit,
        message: `the program is still running after cycle ${cycles}`,
      });
    if (within) state.path = within;
    state.cycles = apply(builder, 'add', state.cycles, 1);
    return within !== undefined;
  }
}
