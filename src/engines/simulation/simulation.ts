import { firstGate, firstLatch, latchCount } from '../../model/aig/aig.ts';
import type { System } from '../../model/aig/cone.ts';
import type { Trace } from '../../model/aig/trace.ts';
import type { Search } from '../../model/problem/finding.ts';
import { RandomRuns } from '../../solvers/simulator/random-runs.ts';
import { Random } from '../../solvers/simulator/random.ts';
import { WORDS } from '../../solvers/simulator/word-simulator.ts';
import { type Board, openTargets } from '../engine.ts';

/** The most input words kept for one round, which limits its length. */
const MAX_RECORD = 1 << 23;
const SHORTEST_ROUND = 32;
/** A round ends when no run has met the constraints for this many steps. */
const MAX_STALLS = 8;
/** With a depth limit the engine has to end, and does so after this many rounds. */
const BOUNDED_ROUNDS = 64;

/** The first state of a round, and for each step the runs that took it followed by the inputs. */
interface Recording {
  readonly state: Int32Array;
  readonly steps: Int32Array;
}

function traceOf({ aig }: System, { state, steps }: Recording, lastStep: number, word: number, bit: number): Trace {
  const stride = WORDS * firstLatch(aig);
  const read = (words: Int32Array, at: number): number => (words[at + word] >>> bit) & 1;
  const taken = Array.from({ length: lastStep + 1 }, (_, step) => step * stride).filter((at) => read(steps, at));
  const inputs = new Uint8Array(taken.length * aig.inputCount);
  taken.forEach((at, cycle) => {
    for (let i = 0; i < aig.inputCount; i++) inputs[cycle * aig.inputCount + i] = read(steps, at + WORDS * (1 + i));
  });
  const first = new Uint8Array(latchCount(aig)).map((_, latch) => read(state, WORDS * latch));
  return { state: first, inputs, length: taken.length };
}

/** Random simulation, in rounds from the initial states. Short and long rounds get about equal time. */
export function* simulation(system: System, board: Board, seed = 0): Search {
  const { aig, bads } = system;
  const runs = new RandomRuns(system, new Random(seed));
  const { simulator, legal } = runs;
  const stride = WORDS * firstLatch(aig);
  const longest = Math.min(board.depthLimit + 1, Math.max(SHORTEST_ROUND, Math.floor(MAX_RECORD / stride)));
  const rounds = board.depthLimit === Infinity ? Infinity : BOUNDED_ROUNDS;
  let steps = new Int32Array(0);
  for (let round = 1; round <= rounds; round++) {
    const targets = openTargets(system, board);
    if (targets.length === 0) return;
    const length = Math.min(longest, SHORTEST_ROUND * (round & -round) ** 2);
    if (steps.length < length * stride) steps = new Int32Array(length * stride);
    runs.restart();
    const recording = { state: simulator.values.slice(stride, WORDS * firstGate(aig)), steps };
    for (let step = 0, stalls = 0; step < length && stalls < MAX_STALLS; step++) {
      stalls = runs.evaluate() ? 0 : stalls + 1;
      steps.set(simulator.values.subarray(0, stride), step * stride);
      steps.set(legal, step * stride);
      for (const target of targets) {
        for (let word = 0; word < WORDS; word++) {
          const hits = simulator.word(bads[target], word) & legal[word];
          if (hits === 0 || !board.isOpen(target)) continue;
          yield { kind: 'trace', target, trace: traceOf(system, recording, step, word, 31 - Math.clz32(hits)) };
        }
      }
      runs.advance();
      if (board.pause()) yield;
    }
  }
}
