/** One run of a program and its hardware. It plays the hardware's trace, and checks that each access is where the timing puts it. */
import type { Step, Transfer } from '../../analyses/program-netlist/interpreter.ts';
import type { ProgramNetlist } from '../../analyses/program-netlist/netlist.ts';
import { numberIn, partOf } from '../../analyses/program-netlist/values.ts';
import { writeVcd } from '../../formats/vcd/writer.ts';
import { firstLatch, type Lit, TRUE } from '../../model/aig/aig.ts';
import { play } from '../../model/aig/playback.ts';
import type { Trace } from '../../model/aig/trace.ts';
import type { Valuation } from '../../model/problem/query.ts';
import { hex, type Instruction } from '../../model/program/instruction.ts';
import type { Outbox } from '../../session/output/outbox.ts';
import { accessDrive } from './bus.ts';
import type { Observer, Shown } from './claims.ts';
import type { Hardware, System } from './hardware.ts';
import type { TimedStep } from './transcript.ts';

export function traceOf(
  { design: { aig } }: System,
  { frame, firstLatches }: Hardware,
  { events }: ProgramNetlist,
  isTrue: Valuation,
): Trace {
  const cycles = events.flatMap((event) => (event.kind === 'cycle' && isTrue(event.path.active) ? event : []));
  const state = Uint8Array.from(aig.reset, (reset) => Number(reset === TRUE));
  frame.latchNodes.forEach((node, latch) => (state[node - firstLatch(aig)] = Number(isTrue(firstLatches[latch]))));
  const inputs = new Uint8Array(cycles.length * aig.inputCount);
  cycles.forEach((cycle, index) => {
    for (const [node, lit] of cycle.inputs) inputs[index * aig.inputCount + node - 1] = Number(isTrue(lit));
  });
  return { state, inputs, length: cycles.length };
}

export const upTo = (trace: Trace, length: number, inputCount: number): Trace => ({
  state: trace.state,
  inputs: trace.inputs.subarray(0, length * inputCount),
  length,
});

export class Cosimulation implements Observer {
  /** The first cycle that no step has taken yet. */
  cycle = 0;
  readonly #system: System;
  readonly #trace: Trace;
  readonly #cycles: Iterator<(lit: Lit) => number>;

  constructor(system: System, trace: Trace) {
    this.#system = system;
    this.#trace = trace;
    this.#cycles = play(system.design.aig, trace);
    this.#idle(system.start);
  }

  supports(instruction: Instruction): boolean {
    return this.#system.schedule.supports(instruction);
  }

  see(step: Step): TimedStep {
    const { instruction, transfer, next, condition = false, amount } = step;
    const { schedule } = this.#system;
    const { cycle } = this;
    if (!transfer) {
      this.#idle(schedule.cyclesOf(instruction, next, condition, amount));
      return { ...step, cycle };
    }
    const { before, after } = schedule.around(instruction);
    this.#idle(before);
    while (!this.#isAnswered(transfer));
    this.#idle(after);
    return { ...step, cycle, busCycle: cycle + before };
  }

  async finish(outbox: Outbox, file: string): Promise<Shown> {
    const { design } = this.#system;
    const length = Math.min(this.cycle, this.#trace.length);
    if (length === 0) return {};
    const trace = await outbox.writeTrace(`${file}.vcd`, () =>
      writeVcd(design, upTo(this.#trace, length, design.aig.inputCount), file),
    );
    return { depth: length - 1, ...(trace && { trace }) };
  }

  /** Undefined past the trace's end. */
  #next(): ((lit: Lit) => number) | undefined {
    this.cycle++;
    return this.#cycles.next().value as ((lit: Lit) => number) | undefined;
  }

  #idle(cycles: number): void {
    for (let count = 0; count < cycles; count++)
      if (this.#next()?.(this.#system.bus.valid[0]))
        throw new Error(`a run has an access in cycle ${this.cycle - 1} that its program does not make`);
  }

  #isAnswered({ kind, address, bytes, value }: Transfer): boolean {
    const { bus } = this.#system;
    const valueOf = this.#next();
    if (!valueOf) return true;
    const drive = accessDrive(bus, address, bytes, kind === 'write' ? value : undefined);
    const isReady = valueOf(bus.ready.at(0) ?? TRUE) === 1;
    const data = partOf(
      numberIn(bus.readData, (lit) => valueOf(lit) === 1),
      address & 3,
      bytes,
    );
    if (
      [...drive].some(([node, lit]) => valueOf((2 * node) as Lit) !== lit) ||
      (isReady && kind === 'read' && data !== value)
    )
      throw new Error(
        `in cycle ${this.cycle - 1} of a run, the bus does not show the program's access to ${hex(address)}`,
      );
    return isReady;
  }
}
