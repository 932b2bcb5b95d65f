/** Starts an engine on the obligations of a group, and turns what it finds into claims about the problem. */
import type { Board, Engine, Setup } from '../engines/engine.ts';
import type { Claim } from '../evidence/verdict.ts';
import type { Finding, Pausing, Search } from '../model/problem/finding.ts';
import { type Problem, systemOf } from '../model/problem/obligation.ts';
import { type Chain, endOf, lifting, sizeOf } from '../transforms/reduction/reduction.ts';
import { simplify } from '../transforms/reduction/simplify.ts';
import type { Group } from './group.ts';

/** A search older than this, in milliseconds, starts again on a reduced system only if that is much smaller. */
const YOUNG = 1500;
const MUCH_SMALLER = 0.6;
/**
 * Properties are often written to be inductive together. Merging equal signals removes those that state the equalities,
 * which the others need. So induction on several spends this many milliseconds on the system as it was.
 */
const UNMERGED_TIME = 5000;

export interface SearchContext {
  readonly engine: Engine;
  readonly setup: Setup;
  readonly problem: Problem;
  readonly group: Group;
  /** A board whose targets are these obligations. */
  boardOf(indices: readonly number[]): Board;
  /** The milliseconds that the attempt has had. */
  age(): number;
  report(claim: Claim): Pausing<void>;
}

function safetySearch({ engine, setup }: SearchContext, chain: Chain, board: Board): Search {
  if (!engine.safety) throw new Error('it does not decide safety');
  return lifting(chain, engine.safety(endOf(chain), board, setup));
}

/** `indices` gives the obligation of each target, and `given` were among the constraints of the search. */
function claimOf(finding: Finding, indices: readonly number[], given: readonly number[]): Claim {
  const obligationsOf = (targets: readonly number[]): number[] => targets.map((target) => indices[target]);
  switch (finding.kind) {
    case 'trace':
      return { kind: 'trace', indices: [indices[finding.target]], trace: finding.trace };
    case 'proof': {
      const assumed = [...given, ...obligationsOf(finding.assumed)];
      return { kind: 'safety', indices: obligationsOf(finding.targets), assumed, certificate: finding.certificate };
    }
    case 'claim':
      return { kind: 'bare', indices: obligationsOf(finding.targets) };
  }
}

/** One search for all the safety obligations of the group. It starts again when a reduction makes that worthwhile. */
export function* searchTogether(context: SearchContext, startsUnmerged: boolean): Pausing<void> {
  const { group, age } = context;
  const keepsEqualities = startsUnmerged && group.indices.length > 1;
  for (let isStale = true; isStale;) {
    const isKept = keepsEqualities && age() < UNMERGED_TIME;
    const chain = isKept ? group.firstChain : group.chain;
    const system = endOf(chain);
    const started = age();
    isStale = false;
    for (const finding of safetySearch(context, chain, context.boardOf(group.indices))) {
      if (finding === undefined) yield;
      else yield* context.report(claimOf(finding, group.indices, []));
      if (isKept && age() < UNMERGED_TIME) continue;
      const isYoung = isKept || age() - started < YOUNG;
      isStale = group.system !== system && (isYoung || sizeOf(group.system) < MUCH_SMALLER * sizeOf(system));
      if (isStale) break;
    }
  }
}

/** A search for one obligation, on its own cone of influence. */
export function* searchAlone(context: SearchContext, index: number): Pausing<void> {
  const { engine, setup, problem, group } = context;
  const obligation = problem.obligations[index];
  const board = context.boardOf([index]);
  if (obligation.kind === 'safety') {
    const all = context.boardOf(group.indices);
    const proved = group.indices.filter((_, target) => all.isProved(target));
    const assumed = group.relevantTo(index, proved);
    for (const finding of safetySearch(context, simplify(systemOf(problem, [index], assumed)), board)) {
      if (finding === undefined) yield;
      else yield* context.report(claimOf(finding, [index], assumed));
    }
    return;
  }
  if (!engine.liveness) throw new Error('it does not decide liveness');
  const runs = { aig: problem.aig, constraints: problem.constraints, justice: obligation.justice };
  const found = yield* engine.liveness(runs, board, setup);
  if (found?.kind === 'lasso') yield* context.report({ kind: 'trace', indices: [index], trace: found.trace });
  else if (found?.kind === 'proof') yield* context.report({ kind: 'liveness', indices: [index], proof: found.proof });
  else if (found) yield* context.report({ kind: 'bare', indices: [index] });
}
