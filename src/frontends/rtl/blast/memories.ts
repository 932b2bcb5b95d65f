import { FALSE, type Lit, not, TRUE } from '../../../model/aig/aig.ts';
import type { Signal } from '../../../model/aig/design.ts';
import { append } from '../../systemverilog/source/token.ts';
import type { Cell, Memory } from '../yosys/netlist.ts';
import { blastMemoryLog } from './memory-log.ts';
import { blastFlatMemory, MemoryPorts, type Steps } from './memory.ts';
import { memorySignals } from './signals.ts';
import type { Wiring } from './wiring.ts';

export interface MemoryOptions {
  /** The last step that will be searched for failures. */
  readonly depth?: number;
  /** Nothing is asked about later steps, so flip-flops would buy no proof. */
  readonly isBounded?: boolean;
}

/** Up to this size a memory always has a flip-flop a bit. */
const TINY_BITS = 1 << 10;
/** Up to this size it has them if a proof is wanted. */
const SMALL_BITS = 1 << 14;
/** Up to this size it has them unless the search is bounded, since they allow proofs that a log does not. */
const MEDIUM_BITS = 1 << 18;
const DEFAULT_HORIZON = 32;
const MAX_HORIZON = 1000;

export interface Memories {
  readonly signals: readonly Signal[];
  /** Present if some memory is modelled by a log. `exact` is true up to and including step `horizon`. */
  readonly log?: { readonly exact: Lit; readonly horizon: number };
}

/** `cells` are in dependency order, so a read's address depends only on the reads before it. */
export function blastMemories(
  cells: Iterable<Cell>,
  clocks: Steps,
  wiring: Wiring,
  { depth, isBounded }: MemoryOptions,
): Memories {
  const { netlist } = wiring;
  const users = new Map<Memory | undefined, Cell[]>(netlist.memories.map((memory) => [memory, []]));
  for (const cell of cells) if (cell.type.startsWith('$mem')) users.get(netlist.memoryOf(cell))?.push(cell);
  const horizon = Math.min(depth ?? DEFAULT_HORIZON, MAX_HORIZON);
  const isLogged = ({ size, width }: Memory, ports: number): boolean =>
    size * width > MEDIUM_BITS ||
    (depth !== undefined &&
      size * width > (isBounded ? TINY_BITS : SMALL_BITS) &&
      depth <= horizon &&
      4 * ports * depth < size);

  const signals: Signal[] = [];
  let exact: Lit | undefined;
  for (const memory of netlist.memories) {
    const ports = new MemoryPorts(memory, users.get(memory) ?? [], wiring);
    if (isLogged(memory, ports.reads.length + ports.writes.length)) {
      exact ??= not(Array.from({ length: horizon + 1 }).reduce<Lit>((lit) => clocks.everyStep.past(lit, FALSE), TRUE));
      blastMemoryLog(ports, horizon, exact, clocks, wiring);
    } else {
      append(signals, memorySignals(netlist, memory, blastFlatMemory(ports, clocks, wiring)));
    }
  }
  return { signals, log: exact === undefined ? undefined : { exact, horizon } };
}
