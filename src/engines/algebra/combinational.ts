import { FALSE, type Lit } from '../../model/aig/aig.ts';
import { NO_LIT, type System } from '../../model/aig/cone.ts';
import { Stepper } from '../../model/aig/stepper.ts';
import type { Finding, Pausing, Search } from '../../model/problem/finding.ts';
import { lifting, prune, reduce } from '../../transforms/reduction/reduction.ts';
import { type Board, openTargets } from '../engine.ts';
import { miter } from '../sweeping/miter.ts';
import { sweep } from '../sweeping/sweep.ts';
import { Adders } from './adders.ts';
import { Cuts, FULL_SUM } from './cuts.ts';
import { WordComparison } from './equal-words.ts';
import { cofactor, operandSelect, resultSelect } from './selects.ts';
import { Signatures } from './signatures.ts';
import { closedBy, substitutesOf } from './substitutes.ts';
import type { WordPair } from './words.ts';

/** With fewer full adders than this there is no multiplier that a solver could not handle. */
const MIN_ADDERS = 24;
/** Circuits with this much in common are swept first, which is quicker and may leave nothing to do. */
const MUCH_IN_COMMON = 0.3;
/** Where no more of the sums than this have a twin, sweeping has nothing to work with. */
const FEW_IN_COMMON = 0.15;
const SWEEP_CONFLICTS = 100;

/** What is left to try. */
interface Effort {
  readonly merges: number;
  readonly splits: number;
  readonly isSwept: boolean;
}

const FULL: Effort = { merges: 4, splits: 4, isSwept: false };

export const hasArithmetic = (cuts: Cuts): boolean => cuts.networkedCarryCount() >= MIN_ADDERS;

/** Decides systems without latches: it merges the words that rewriting shows equal, and leaves the rest to sweeping. */
export class AlgebraicSearch {
  /** Whether any word has been merged. Until then it has proved nothing that others cannot, with a certificate. */
  isUsed = false;

  /** Unless `mustSolve`, it gives up on a system in which it finds nothing to merge. */
  *decide(system: System, board: Board, mustSolve: boolean, effort = FULL): Search {
    const closed = openTargets(system, board).filter((target) => system.bads[target] === FALSE);
    if (closed.length > 0) yield { kind: 'claim', targets: closed };
    if (openTargets(system, board).every((target) => system.bads[target] === FALSE)) return;
    const cuts = new Cuts(system.aig);
    if (effort.merges > 0 && hasArithmetic(cuts)) {
      const roots = openTargets(system, board).map((target) => system.bads[target]);
      const steering = effort.splits > 0 ? resultSelect(system.aig, roots) : undefined;
      const comparison = yield* compare(system, roots, cuts, steering === undefined, effort.isSwept, board);
      for (const inputs of comparison?.examples ?? []) yield* failuresOn(system, board, inputs);
      if (comparison?.equal.length) {
        this.isUsed = true;
        return yield* this.#withEqual(system, comparison.equal, board, { ...effort, merges: effort.merges - 1 });
      }
      if (comparison && steering !== undefined) return yield* this.#byCases(system, board, steering, effort);
      // Each circuit may have its own copy of the operands, or of their select.
      const substitutes = effort.isSwept
        ? undefined
        : yield* sweep(system, { conflicts: SWEEP_CONFLICTS }, board.pause);
      if (substitutes && (!comparison || substitutes.some((lit) => lit !== NO_LIT))) {
        return yield* this.#merged(system, substitutes, board, mustSolve, { ...effort, isSwept: true });
      }
      const select = effort.splits > 0 ? operandSelect(system.aig) : undefined;
      if (select !== undefined) return yield* this.#byCases(system, board, select, effort);
    }
    if (!mustSolve) return;
    for (const finding of miter(system, board))
      yield finding?.kind === 'proof' ? { kind: 'claim', targets: finding.targets } : finding;
  }

  /** Most targets compare two bits of the words, and are closed without a copy of the logic below. */
  *#withEqual(system: System, words: readonly WordPair[], board: Board, effort: Effort): Search {
    const substitutes = substitutesOf(system, words);
    const targets = closedBy(system, substitutes, openTargets(system, board));
    if (targets.length > 0) yield { kind: 'claim', targets };
    const closed = new Set(targets);
    const bads = system.bads.map((bad, target) => (closed.has(target) ? FALSE : bad));
    yield* this.#merged({ ...system, bads }, substitutes, board, true, effort);
  }

  #merged(system: System, substitutes: Int32Array, board: Board, mustSolve: boolean, effort: Effort): Search {
    const merged = reduce(system, substitutes);
    const pruned = prune(merged.system);
    return lifting({ source: system, steps: [merged, pruned] }, this.decide(pruned.system, board, mustSolve, effort));
  }

  *#byCases(system: System, board: Board, select: number, { splits }: Effort): Search {
    let targets = openTargets(system, board);
    for (const value of [true, false]) {
      const step = cofactor(system, select, value);
      const pruned = prune(step.system);
      const search = (inner: Board): Search =>
        lifting(
          { source: system, steps: [step, pruned] },
          this.decide(pruned.system, inner, true, { ...FULL, splits: splits - 1 }),
        );
      targets = yield* provedBy(search, board, targets, (finding) => {
        // An input that has become a constant is no longer in the trace.
        if (select <= system.aig.inputCount) finding.trace.inputs[select - 1] = Number(value);
        return finding;
      });
    }
    targets = targets.filter((target) => board.isOpen(target));
    if (targets.length > 0) yield { kind: 'claim', targets };
  }
}

/** Undefined if the system had better be swept first. */
function* compare(
  { aig }: System,
  roots: readonly Lit[],
  cuts: Cuts,
  looksInside: boolean,
  isSwept: boolean,
  { pause, lead }: Board,
): Pausing<WordComparison | undefined> {
  const signatures = new Signatures(aig);
  if (!isSwept && signatures.duplication > MUCH_IN_COMMON) return undefined;
  // Sweeping is quick to find a difference that simulation shows, and may well finish what one pass has begun.
  const looksEqual = !roots.some((root) => signatures.meet(root, root));
  lead?.(looksEqual && !isSwept && sharedSums(cuts, signatures) < FEW_IN_COMMON);
  if (pause()) yield;
  const comparison = new WordComparison(new Adders(aig, signatures, cuts), pause);
  if (pause()) yield;
  yield* comparison.run(looksInside);
  lead?.(false);
  return comparison;
}

/** The share of the sums of full adders that look like another node. */
function sharedSums(cuts: Cuts, signatures: Signatures): number {
  const sums = cuts.nodesOf(FULL_SUM);
  return sums.filter((node) => signatures.hasTwin(node)).length / sums.length;
}

function* failuresOn(system: System, board: Board, inputs: Uint8Array): Search {
  const trace = { state: new Uint8Array(), inputs, length: 1 };
  const stepper = new Stepper(system.aig, trace.state);
  stepper.evaluate(inputs, 0);
  if (!system.constraints.every(stepper.value)) return;
  for (const target of openTargets(system, board))
    if (stepper.value(system.bads[target])) yield { kind: 'trace', target, trace };
}

/** Those of `among` that a search proves. Its traces are passed on only through `onTrace`. */
export function* provedBy(
  search: (board: Board) => Search,
  board: Board,
  among: readonly number[],
  onTrace?: (finding: Finding & { kind: 'trace' }) => Finding,
): Search<number[]> {
  const open = new Set(among);
  const proved: number[] = [];
  const inner: Board = {
    ...board,
    isOpen: (target) => open.has(target) && board.isOpen(target),
    isProved: () => false,
    raiseBound: () => {},
  };
  for (const finding of search(inner)) {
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
