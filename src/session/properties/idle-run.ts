/**
 * An endless run without a lasso. A design with a 64-bit counter has no lasso that a search could find, but most
 * assumptions are met by an environment that soon falls idle: one that repeats two input vectors for ever.
 */
import { setImmediate as pause } from 'node:timers/promises';
import { FALSE, firstGate, firstLatch, latchCount, type Lit, litOf, nodeCount, TRUE } from '../../model/aig/aig.ts';
import { ConeCopy, type System } from '../../model/aig/cone.ts';
import type { Trace } from '../../model/aig/trace.ts';

const PERIOD = 2;
/** The cycles before the inputs start to repeat, and the length of the run that is asked for. */
const FREE_CYCLES = 6;
const LENGTH = 24;
const MAX_WIDENINGS = 256;

/**
 * A system whose bad state ends a candidate run. `runs.bads` are the justice conditions. It has the inputs of
 * `runs`, and its first latches are those of `runs`.
 */
export function idleCandidates(runs: System): System {
  const copy = new ConeCopy(
    runs.aig,
    Array.from({ length: nodeCount(runs.aig) }, (_, node) => litOf(node)),
  );
  const { builder, copyOf } = copy;
  const delayed = (lit: Lit, cycles: number): Lit =>
    cycles === 0 ? lit : builder.delay(delayed(lit, cycles - 1), FALSE);
  const inputs = Array.from({ length: runs.aig.inputCount }, (_, input) => copyOf(litOf(1 + input)));
  const repeats = builder.all(inputs.map((input) => builder.same(input, delayed(input, PERIOD))));
  const fair = runs.bads.map((lit) => builder.or(copyOf(lit), delayed(copyOf(lit), 1)));
  const constraints = [...runs.constraints.map(copyOf), builder.implies(delayed(TRUE, FREE_CYCLES), repeats)];
  return copy.finish(constraints, [builder.all([delayed(TRUE, LENGTH - 1), ...fair])]).system;
}

/** A value is a set of these. */
const [MAY_BE_0, MAY_BE_1] = [1, 2];

/**
 * Whether `candidate`, with its last inputs repeated for ever, meets the constraints and the justice conditions. It is
 * simulated on sets of values, and a latch that keeps changing is widened to both, until the set of states is closed.
 */
export async function goesOnForEver(
  { aig, constraints, bads }: System,
  candidate: Trace,
  signal: AbortSignal,
): Promise<boolean> {
  const values = new Uint8Array(nodeCount(aig)).fill(MAY_BE_0, 0, 1);
  const valueOf = (lit: number): number =>
    lit & 1 ? ((values[lit >> 1] & 1) << 1) | (values[lit >> 1] >> 1) : values[lit >> 1];
  const isTrue = (lit: Lit): boolean => valueOf(lit) === MAY_BE_1;
  let state: Uint8Array = candidate.state.subarray(0, latchCount(aig)).map((bit) => 1 << bit);
  const step = (cycle: number): boolean => {
    values.set(
      candidate.inputs.subarray(cycle * aig.inputCount, (cycle + 1) * aig.inputCount).map((bit) => 1 << bit),
      1,
    );
    values.set(state, firstLatch(aig));
    for (let at = 0, node = firstGate(aig); at < aig.gates.length; at += 2, node++) {
      const left = valueOf(aig.gates[at]);
      const right = valueOf(aig.gates[at + 1]);
      values[node] = ((left | right) & MAY_BE_0) | (left & right & MAY_BE_1);
    }
    state = Uint8Array.from(aig.next, valueOf);
    return constraints.every(isTrue);
  };

  for (let cycle = 0; cycle < candidate.length; cycle++) if (!step(cycle)) return false;
  for (let round = 0; round < MAX_WIDENINGS && !signal.aborted; round++) {
    const before = state;
    let unmet = bads;
    for (let cycle = candidate.length - PERIOD; cycle < candidate.length; cycle++) {
      if (!step(cycle)) return false;
      unmet = unmet.filter((lit) => !isTrue(lit));
    }
    state = state.map((value, latch) => value | before[latch]);
    if (state.every((value, latch) => value === before[latch])) return unmet.length === 0;
    await pause();
  }
  return false;
}
