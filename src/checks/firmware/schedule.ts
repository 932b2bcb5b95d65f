/** A core's timing, applied to one program. */
import type { Target } from '../../analyses/program-netlist/target.ts';
import { type CoreTiming, countCycles, type Cycles, type Fetch } from '../../formats/core-timing/index.ts';
import type { Instruction } from '../../model/program/instruction.ts';

export class Schedule {
  readonly #core: CoreTiming;
  readonly #target: Target;

  constructor(core: CoreTiming, target: Target) {
    this.#core = core;
    this.#target = target;
  }

  /** From the end of the reset to the first instruction. */
  get start(): number {
    return this.#count(this.#core.start, this.#target.entry, this.#target.entry);
  }

  supports({ group }: Instruction): boolean {
    return this.#core.cycles[group] !== undefined;
  }

  /** For one that does not use a device. */
  cyclesOf({ address, size, group, action }: Instruction, next: number, isTaken: boolean, amount: number): number {
    const cycles = this.#core.cycles[action.kind === 'branch' && isTaken ? 'takenBranch' : group] ?? 0;
    return this.#count(cycles, next, address + size, amount);
  }

  /** The cycles before the bus shows an access to a device, and those after the one in which it is answered. */
  around({ address, size }: Instruction): { before: number; after: number } {
    const [before, after] = [this.#core.beforeAccess, this.#core.afterAccess].map((cycles) =>
      this.#count(cycles, address + size, address + size),
    );
    return { before, after };
  }

  #count(cycles: Cycles, next: number, following: number, amount = 0): number {
    return countCycles(cycles, { next: this.#fetchAt(next), following: this.#fetchAt(following), amount });
  }

  /** What lies past the program is taken to be zeros. */
  #fetchAt(address: number): Fetch {
    const { isa, layout } = this.#target;
    const isLong = (at: number): boolean => isa.sizeOf(layout.firstByte(at) ?? 0) > 2;
    if (address % 4 === 0) return isLong(address + 2) ? 'alignedBeforeLong' : 'aligned';
    return isLong(address) ? 'split' : 'short';
  }
}
