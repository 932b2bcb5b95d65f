/** A run of the interpreter, kept for a person to read. */
import type { Interpreter, Step, Transfer } from '../../analyses/program-netlist/interpreter.ts';
import type { Stimulus } from '../../analyses/program-netlist/stimulus.ts';
import type { Target } from '../../analyses/program-netlist/target.ts';
import { formatPlace } from '../../model/errors.ts';
import { hex } from '../../model/program/instruction.ts';
import {
  accessLines,
  type ExecutedInstruction,
  type Execution,
  instructionLines,
  type IoAccess,
} from '../../model/result/execution.ts';
import type { Outbox } from '../../session/output/outbox.ts';

/** The last steps that a listing holds, and the last instructions and accesses that a result does. */
export const MAX_LISTED = 100_000;
const MAX_REPORTED = 1000;
const MAX_VALUE_BYTES = 64;

export interface TimedStep extends Step {
  /** The cycles in which it starts, and in which the bus first shows its access. */
  readonly cycle?: number;
  readonly busCycle?: number;
}

export const describeTransfer = ({ kind, address, bytes, value }: Transfer): string =>
  kind === 'write'
    ? `writes ${hex(value, 2 * bytes)} to ${hex(address)}`
    : `reads ${bytes === 4 ? '' : `${bytes} byte${bytes > 1 ? 's' : ''} of `}${hex(address)}`;

export class Transcript {
  readonly #target: Target;
  readonly #stimulus: Stimulus;
  readonly #interpreter: Interpreter;
  #steps: TimedStep[] = [];
  #transfers: TimedStep[] = [];
  #transferCount = 0;

  constructor(target: Target, stimulus: Stimulus, interpreter: Interpreter) {
    this.#target = target;
    this.#stimulus = stimulus;
    this.#interpreter = interpreter;
  }

  add(step: TimedStep): void {
    if (this.#steps.push(step) > 2 * MAX_LISTED) this.#steps = this.#steps.slice(-MAX_LISTED);
    if (!step.transfer) return;
    this.#transferCount++;
    if (this.#transfers.push(step) > 2 * MAX_LISTED) this.#transfers = this.#transfers.slice(-MAX_LISTED);
  }

  /** Writes the listing as `name`. */
  async finish(outbox: Outbox, name: string): Promise<Execution> {
    const instructions = this.#steps.slice(-MAX_LISTED).map((step) => this.#instructionOf(step));
    const accesses = this.#transfers.slice(-MAX_LISTED).flatMap((step) => this.#accessOf(step));
    const [length, accessCount, inputs] = [this.#interpreter.count, this.#transferCount, this.#inputs()];
    const heading = (shown: number, count: number, what: string): string =>
      `\n# ${shown < count ? `The last ${shown} of ` : ''}${count} ${what}`;
    const listing = await outbox.writeTrace(`${name}.txt`, () =>
      [
        `# A run of ${this.#target.name}`,
        ...Object.entries(inputs).map(([input, value]) => `${input} = ${value}`),
        heading(accesses.length, accessCount, 'I/O operations'),
        ...accessLines(accesses),
        heading(instructions.length, length, 'instructions'),
        ...instructionLines(instructions),
        '',
      ].join('\n'),
    );
    return {
      program: this.#target.program.file,
      length,
      inputs,
      accessCount,
      ...(listing && { listing }),
      instructions: instructions.slice(-MAX_REPORTED),
      accesses: accesses.slice(-MAX_REPORTED),
    };
  }

  #inputs(): Record<string, string> {
    const { isa, unknown } = this.#target;
    const stimulus = this.#stimulus;
    const registers = isa.arguments.filter((index) => this.#interpreter.usedFirst.has(index));
    const variables = [...unknown].map(([name, { start, end }]) => {
      const length = Math.min(end - start, MAX_VALUE_BYTES);
      const bytes = Array.from({ length }, (_, offset) => hex(stimulus.freeByte(start + offset), 2).slice(2));
      return [
        name,
        [1, 2, 4].includes(length)
          ? `0x${bytes.reverse().join('')}`
          : `{${bytes.join(' ')}${length < end - start ? ' …' : ''}}`,
      ];
    });
    return Object.fromEntries([
      ...registers.map((index) => [isa.registers[index], hex(stimulus.registers[index], 1)]),
      ...variables,
    ]);
  }

  #locate(address: number, cycle: number | undefined): Pick<IoAccess, 'function' | 'source' | 'cycle'> {
    const { program } = this.#target;
    const [name, place] = [program.functionOf(address), program.placeOf(address)];
    return {
      ...(name && { function: name }),
      ...(place && { source: formatPlace(place) }),
      ...(cycle !== undefined && { cycle }),
    };
  }

  #instructionOf({ instruction: { address, text }, effect, interrupt, cycle }: TimedStep): ExecutedInstruction {
    const changed =
      effect &&
      ('register' in effect ? this.#target.isa.registers[effect.register] : `[${this.#nameAt(effect.address)}]`);
    return {
      address: hex(address),
      text,
      ...(effect && { effect: `${changed} = ${hex(effect.value, 1)}` }),
      ...(interrupt && { interrupt: interrupt.name }),
      ...this.#locate(address, cycle),
    };
  }

  #nameAt(at: number): string {
    const variable = this.#target.variables.find(({ address, size }) => address <= at && at < address + size);
    return variable ? variable.name + (at > variable.address ? `+${at - variable.address}` : '') : hex(at);
  }

  #accessOf({ instruction, transfer, busCycle }: TimedStep): IoAccess[] {
    if (!transfer) return [];
    const { kind, address, bytes, value } = transfer;
    return [
      {
        kind,
        address: hex(address),
        bytes,
        value: hex(value, 2 * bytes),
        ...this.#locate(instruction.address, busCycle),
      },
    ];
  }
}
