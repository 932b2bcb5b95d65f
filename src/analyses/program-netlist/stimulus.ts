/** From values for a netlist's inputs to all that an interpreter needs to repeat the run. */
import type { Valuation } from '../../model/problem/query.ts';
import type { ProgramNetlist } from './netlist.ts';
import type { Handler } from './target.ts';
import { numberIn } from './values.ts';

export interface Stimulus {
  readonly registers: readonly number[];
  /** The first value of a byte that may start with any. */
  freeByte(address: number): number;
  /** What each address gives, in order. The last value is given for ever. */
  readonly reads: ReadonlyMap<number, readonly number[]>;
  readonly anys: readonly number[];
  /** Each comes once `after` instructions have run, and its handler finds `registers`. */
  readonly interrupts: readonly {
    readonly after: number;
    readonly handler: Handler;
    readonly registers: readonly number[];
  }[];
  /** How many instructions the netlist has of the run. */
  readonly length: number;
}

export function stimulusOf(netlist: ProgramNetlist, isTrue: Valuation): Stimulus {
  const reads = new Map<number, number[]>();
  const anys: number[] = [];
  const interrupts: Stimulus['interrupts'][number][] = [];
  let length = 0;
  for (const event of netlist.events) {
    if (!isTrue(event.path.active)) continue;
    if (event.kind === 'steps') length += event.count;
    else if (event.kind === 'any') anys.push(numberIn(event.value, isTrue));
    else if (event.kind === 'interrupt')
      interrupts.push({
        after: length,
        handler: event.handler,
        registers: event.registers.map((each) => numberIn(each, isTrue)),
      });
    else if (event.kind === 'read' && !reads.get(event.address)?.push(numberIn(event.value, isTrue)))
      reads.set(event.address, [numberIn(event.value, isTrue)]);
  }
  const registers = netlist.firstRegisters.map((value) => numberIn(value, isTrue));
  return {
    registers,
    reads,
    anys,
    interrupts,
    length,
    freeByte: (address) => numberIn(netlist.firstByte(address), isTrue),
  };
}
