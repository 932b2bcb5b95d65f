/** Picks a model for each memory, and tells which properties that choice limits. */
import { FALSE, type Lit, nodeOf, not, TRUE, type Word } from '../aig/aig.ts';
import type { Assumption, Property } from '../aig/design.ts';
import type { Draft } from '../aig/draft.ts';
import type { Circuit } from './circuit.ts';
import type { Clocks } from './clocks.ts';
import { blastMemoryLog, type Horizon } from './memory-log.ts';
import { blastFlatMemory } from './memory-ports.ts';
import type { Memory } from './term.ts';

export interface MemoryOptions {
  /** The last step that will be searched for failures. */
  readonly depth?: number;
  /** Nothing is asked about later steps, so flip-flops would buy no proof. */
  readonly isBounded?: boolean;
}

/** Up to this size a memory always has a flip-flop a bit. */
export const TINY_BITS = 1 << 10;
/** Up to this size it has them if a proof is wanted. */
const SMALL_BITS = 1 << 14;
/** Up to this size it has them unless the search is bounded, since they allow proofs that a log does not. */
export const MEDIUM_BITS = 1 << 18;
const DEFAULT_HORIZON = 32;
const MAX_HORIZON = 1000;

export interface Memories {
  /** The words of each memory that has flip-flops. */
  readonly contents: ReadonlyMap<Memory, readonly Word[]>;
  /** Present if some memory is modelled by a log. */
  readonly log?: Horizon;
}

export function blastMemories(circuit: Circuit, clocks: Clocks, { depth, isBounded }: MemoryOptions): Memories {
  const horizon = Math.min(depth ?? DEFAULT_HORIZON, MAX_HORIZON);
  const isLogged = ({ size, width }: Memory, ports: number): boolean =>
    // A memory that is read or written word by word has as many ports as words, and a log would be the larger.
    (size * width > MEDIUM_BITS && ports < size) ||
    (depth !== undefined &&
      size * width > (isBounded ? TINY_BITS : SMALL_BITS) &&
      depth <= horizon &&
      4 * ports * depth < size);

  const contents = new Map<Memory, Word[]>();
  let log: Horizon | undefined;
  for (const [memory, reads] of circuit.memories) {
    if (!isLogged(memory, reads.length + memory.writes.length)) {
      contents.set(memory, blastFlatMemory(memory, circuit, clocks));
      continue;
    }
    const isOver = (): Lit =>
      Array.from({ length: horizon + 1 }).reduce<Lit>((lit) => clocks.everyStep.past(lit, FALSE), TRUE);
    log ??= { horizon, exact: not(isOver()) };
    blastMemoryLog(memory, log, circuit, clocks);
  }
  return { contents, log };
}

/** Marks each property that a memory's log can affect, so that a run beyond the horizon is not taken for a real one. */
export function withHorizon(
  properties: readonly Property[],
  assumptions: readonly Assumption[],
  { exact, horizon }: Horizon,
  draft: Draft,
): Property[] {
  const { builder } = draft;
  const affected = draft.dependentsOf(nodeOf(exact));
  const isAffected = (lits: readonly (Lit | undefined)[]): boolean =>
    lits.some((lit) => lit !== undefined && affected[nodeOf(lit)] === 1);
  const affectsAll = assumptions.some(({ always, fairness }) => isAffected([always, ...fairness]));
  return properties.map((property) => {
    const { target, justice } = property;
    if (target === undefined || !(affectsAll || isAffected([target, ...(justice ?? [])]))) return property;
    return { ...property, horizon: { steps: horizon + 1, target: builder.and(target, exact) } };
  });
}
