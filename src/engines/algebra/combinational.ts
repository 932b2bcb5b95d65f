import { FALSE, nodeCount, nodeOf, notIf } from '../../model/aig.ts';
import { NO_LIT, type System } from '../../model/cone.ts';
import { Stepper } from '../../model/stepper.ts';
import { satisfiability } from '../combinational/sat.ts';
import { type Board, type Finding, openTargets, type Search } from '../engine.ts';
import { lifting, reduce } from '../reduction/reduction.ts';
import { sweep } from '../sweeping/sweep.ts';
import { Cuts } from './cuts.ts';
import { compareWords } from './equal-words.ts';
import { cofactor, operandSelect, resultSelect } from './selects.ts';
import type { WordPair } from './words.ts';

/** With fewer full adders than this there is no multiplier that a solver could not handle. */
const MIN_ADDERS = 40;
const MAX_ROUNDS = 4;
const MAX_SPLITS = 4;
const SWEEP_CONFLICTS = 100;

/** Latches count as inputs here. */
export const hasArithmetic = ({ aig }: System): boolean => new Cuts(aig).majorityCount() >= MIN_ADDERS;

/** Merges the words of a system without latches that rewriting shows equal, and leaves the rest to a solver. */
export function* decideWithAlgebra(
  system: System,
  board: Board,
  rounds = MAX_ROUNDS,
  splits = MAX_SPLITS,
  mustSolve = false,
): Search {
  const closed = openTargets(system, board).filter((target) => system.bads[target] === FALSE);
  if (closed.length > 0) yield { kind: 'claim', targets: closed };
  if (openTargets(system, board).length === 0) return;
  const isTouched = mustSolve || rounds < MAX_ROUNDS || splits < MAX_SPLITS;
  const goOn = (substitutes: Int32Array): Search => {
    const step = reduce(system, substitutes);
    return lifting(
      { source: system, steps: [step, reduce(step.system)] },
      decideWithAlgebra(reduce(step.system).system, board, rounds - 1, splits),
    );
  };
  if (rounds > 0 && hasArithmetic(system)) {
    const steering = splits > 0 ? resultSelect(system.aig, openTargets(system, board).map((target) => system.bads[target])) : undefined;
 const { equal, examples } = yield* compareWords(system.aig, board.pause, steering === undefined);
    for (const inputs of examples) yield* failuresOn(system, board, inputs);
    if (equal.length > 0) return yield* goOn(substitutesOf(system, equal));
    if (steering !== undefined) return yield* byCases(system, board, steering, splits - 1);
 // Each circuit may have its own copy of the operands, or of the select.
    if (rounds === MAX_ROUNDS) {
      const substitutes = yield* sweep(system, { conflicts: SWEEP_CONFLICTS }, board.pause);
      if (substitutes.some((lit) => lit !== NO_LIT)) return yield* goOn(substitutes);
    }
    const select = splits > 0 ? operandSelect(system.aig) : undefined;
    return select === undefined ? undefined : yield* byCases(system, board, select, splits - 1);
  }
  if (!isTouched) return;
  for (const finding of satisfiability(system, board))
    yield finding?.kind === 'proof' ? { kind: 'claim', targets: finding.targets } : finding;
}

function substitutesOf({ aig }: System, words: readonly WordPair[]): Int32Array {
  const substitutes = new Int32Array(nodeCount(aig)).fill(NO_LIT);
  for (const pair of words.flat()) {
    const [low, high] = pair.toSorted((a, b) => a - b);
    if (nodeOf(low) !== nodeOf(high)) substitutes[nodeOf(high)] = notIf(low, (high & 1) === 1);
  }
  return substitutes;
}

function* failuresOn(system: System, board: Board, inputs: Uint8Array): Search {
  const trace = { state: new Uint8Array(), inputs, length: 1 };
  const stepper = new Stepper(system.aig, trace.state);
  stepper.evaluate(inputs, 0);
  if (!system.constraints.every(stepper.value)) return;
  for (const target of openTargets(system, board))
    if (stepper.value(system.bads[target])) yield { kind: 'trace', target, trace };
}

/** The targets that a search proves. Those that it does not are none of the board's business. */
export function* provedBy(
  search: (board: Board) => Search,
  board: Board,
  among: readonly number[],
  onTrace?: (finding: Finding & { kind: 'trace' }) => Finding,
): Search<number[]> {
  const open = new Set(among);
  const proved: number[] = [];
  for (const finding of search({ ...board, isOpen: (target) => open.has(target) && board.isOpen(target) })) {
    if (finding === undefined) {
      yield;
    } else if (finding.kind === 'trace') {
      open.delete(finding.target);
      if (onTrace) yield onTrace(finding);
    } else {
      for (const target of finding.targets) if (open.delete(target)) proved.push(target);
    }
  }
  return proved;
}

function* byCases(system: System, board: Board, select: number, splits: number): Search {
  let targets = openTargets(system, board);
  for (const value of [true, false]) {
    const step = cofactor(system, select, value);
    const search = (inner: Board): Search =>
      lifting({ source: system, steps: [step] }, decideWithAlgebra(step.system, inner, MAX_ROUNDS, splits));
    targets = yield* provedBy(search, board, targets, (finding) => {
      // An input that has become a constant is no longer in the trace.
      if (select <= system.aig.inputCount) finding.trace.inputs[select - 1] = Number(value);
      return finding;
    });
  }
  targets = targets.filter((target) => board.isOpen(target));
  if (targets.length > 0) yield { kind: 'claim', targets };
}
