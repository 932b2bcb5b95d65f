import { type FairRuns, type Hints, kLiveness, type LivenessProof } from '../../evidence/liveness.ts';
import type { Pausing } from '../../model/problem/finding.ts';
import { endOf, lifting } from '../../transforms/reduction/reduction.ts';
import { simplify } from '../../transforms/reduction/simplify.ts';
import type { Board, LivenessFinding, Setup } from '../engine.ts';
import { ic3, type Ic3Options } from '../ic3/ic3.ts';
import { findHints } from './hints.ts';

/** The numbers of rounds that successive counters can tell apart. */
const CAPACITIES = [16, 128, 1024, 8192];

/**
 * k-liveness (Claessen and Sörensson, "A liveness checking algorithm that counts"): looks for a number of rounds of the
 * justice conditions that no run completes, trying 1, 2, 3, … on the same frames of IC3. `board` has the liveness
 * obligation as its only target.
 */
export function* countRounds(
  runs: FairRuns,
  hints: Hints,
  board: Board,
  options: Ic3Options = {},
): Pausing<LivenessProof | undefined> {
  let reached = 0;
  const counting: Board = {
    ...board,
    isOpen: (target) => target >= reached && board.isOpen(0),
    isProved: () => false,
    bound: () => -1,
    raiseBound: () => undefined,
  };
  for (const capacity of CAPACITIES) {
    const { system } = kLiveness(runs, hints, capacity);
    const chain = simplify(system);
    for (const finding of lifting(chain, ic3(endOf(chain), counting, { ...options, inOrder: true }))) {
      if (finding === undefined) yield;
      else if (finding.kind === 'trace') reached = finding.target + 1;
      else if (finding.kind === 'proof')
        return { hints, counter: { capacity, rounds: finding.targets[0] }, certificate: finding.certificate };
    }
    if (reached < capacity) break;
  }
  return undefined;
}

export function* kLivenessSearch(
  runs: FairRuns,
  board: Board,
  { options }: Setup<Ic3Options>,
): Pausing<LivenessFinding | undefined> {
  const proof = yield* countRounds(runs, yield* findHints(runs, board.pause), board, options);
  return proof && { kind: 'proof', proof };
}
