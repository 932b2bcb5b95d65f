import type { Comparison } from '../../analyses/register-matching/comparison.ts';
import { copyFrame, stimulusOf } from '../../analyses/register-matching/frame.ts';
import { type State, type Stimulus, X_INPUT } from '../../analyses/register-matching/side.ts';
import { AigBuilder } from '../../model/aig/aig-builder.ts';
import { FALSE, firstLatch, isConstant, type Lit, nodeCount, not, TRUE } from '../../model/aig/aig.ts';
import { play } from '../../model/aig/playback.ts';
import type { Trace } from '../../model/aig/trace.ts';
import type { Problem } from '../../model/problem/obligation.ts';
import type { Run } from './replay.ts';
import { levelAfterReset, type StartOptions, startOf } from './start.ts';

/** Both designs as one machine. Without registers it has no latches. */
export interface Product {
  /** One obligation for each of the bits that were asked for. */
  readonly problem: Problem;
  /** The run of the two designs, from power-up, that a trace of the problem stands for. */
  runOf(trace: Trace): Run;
}

/** The gold registers that an `x` can reach. */
function reachedByUnknowns(
  { gold: { aig, cone, sources, voids } }: Comparison,
  start: State,
): (register: number) => boolean {
  const latches = firstLatch(aig);
  const readers = new Map<number, number[]>();
  const pending: number[] = [];
  const isSource = (node: number): boolean =>
    node < latches
      ? sources[node - 1] === X_INPUT
      : node - latches < aig.next.length && (start.unknown[node - latches] !== FALSE || voids.has(node - latches));
  for (const node of cone) if (isSource(node)) pending.push(node);
  for (const node of pending.length > 0 ? cone : []) {
    const at = 2 * (node - latches - aig.next.length);
    const operands = at >= 0 ? [aig.gates[at], aig.gates[at + 1]] : node >= latches ? [aig.next[node - latches]] : [];
    for (const lit of operands)
      readers
        .set(lit >> 1, readers.get(lit >> 1) ?? [])
        .get(lit >> 1)
        ?.push(node);
  }
  const reached = new Uint8Array(nodeCount(aig));
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    if (reached[node]) continue;
    reached[node] = 1;
    for (const reader of readers.get(node) ?? []) pending.push(reader);
  }
  return (register) => register < aig.next.length && reached[latches + register] === 1;
}

/**
 * The reset is folded into the first state, so that what holds after it holds in every step of the product, where signal
 * correspondence can find it.
 */
export function productOf(comparison: Comparison, options: StartOptions, bits: readonly number[]): Product {
  const builder = new AigBuilder();
  const start = startOf(builder, comparison, options);
  let isFirst: Lit | undefined;
  const latches: { latch: Lit; rail: keyof State; register: number }[] = [];
  const state = { values: start.state.values.map(() => FALSE), unknown: start.state.values.map(() => FALSE) };
  const mayBeUnknown = reachedByUnknowns(comparison, start.state);
  for (const register of comparison.registers) {
    for (const rail of mayBeUnknown(register) ? (['values', 'unknown'] as const) : (['values'] as const)) {
      const first = start.state[rail][register];
      const latch = builder.latch(isConstant(first) ? first : FALSE);
      latches.push({ latch, rail, register });
      state[rail][register] = isConstant(first)
        ? latch
        : builder.mux((isFirst ??= not(builder.delay(TRUE, FALSE))), first, latch);
    }
  }
  const stimulus = stimulusOf(builder, comparison, (input) => levelAfterReset(comparison, input));
  const { next, differs } = copyFrame(builder, comparison, state, stimulus);
  for (const { latch, rail, register } of latches) builder.setNext(latch, next[rail][register]);
  const { aig, map } = builder.finish();
  return {
    problem: { aig, constraints: [], obligations: bits.map((bit) => ({ kind: 'safety', bad: map(differs[bit]) })) },
    runOf(trace) {
      let powerUp = new Uint8Array();
      const steps: Run['steps'][number][] = [];
      for (const valueOf of play(aig, trace)) {
        const read = (lits: readonly Lit[]): Uint8Array<ArrayBuffer> =>
          Uint8Array.from(lits, (lit) => valueOf(map(lit)));
        const add = ({ inputs, choices }: Stimulus): number =>
          steps.push({ inputs: read(inputs), choices: read(choices) });
        if (steps.length === 0) {
          powerUp = read(start.powerUp.values);
          start.stimuli.forEach(add);
        }
        add(stimulus);
      }
      return { powerUp, steps };
    },
  };
}
