import { Vector } from '../../wasm/core/memory';
import { analyze, traceLiteralToDecisions } from './analyze';
import { Literal, NO_CLAUSE } from './clause';
import { saveModel } from './extend';
import { beginInprocessing, continueInprocessing, inprocessingIsDue, isInprocessing } from './inprocess';
import { interval } from './options';
import { backtrack, nextVariable } from './order';
import { preferredLiteral, rephase, rephasingIsDue } from './phases';
import { deriveEmptyClause } from './proof';
import { propagate } from './propagate';
import { reduce, reductionIsDue } from './reduce';
import { modeSwitchIsDue, restart, restartIsDue, switchMode } from './restart';
import { statistics } from './statistics';
import { assumptions, currentLevel, decide, openLevel, trail } from './trail';
import { values, variableCount, variableOf } from './variables';

/** The host knows these by number: see ../instance.ts. */
export enum Status {
  Paused,
  Satisfiable,
  Unsatisfiable,
  OutOfConflicts,
}

/** A millisecond or two. */
const TICKS_BETWEEN_PAUSES = 100000;

/** After `Unsatisfiable`: the indices of the assumptions that are to blame. */
export const core = new Vector<i32>();
/** The number of conflicts when it was last seen that no housekeeping was due. */
let lastChores: i64 = 0;

/**
 * Conflict-driven clause learning, until there is an answer or it is time for a pause. A pause changes nothing, so the
 * next call takes the very steps that this one would have. Returning often also lets the JavaScript engine swap in its
 * optimised code, which it cannot do for a running WebAssembly function.
 */
export function search(conflictLimit: i64): Status {
  const pause = statistics.ticks + interval(TICKS_BETWEEN_PAUSES);
  while (!trail.inconsistent) {
    if (statistics.ticks >= pause) return Status.Paused;
    if (isInprocessing()) {
      continueInprocessing(pause);
      continue;
    }
    const conflict = propagate();
    if (conflict !== NO_CLAUSE) {
      statistics.conflicts++;
      if (currentLevel() === 0) deriveEmptyClause();
      else analyze(conflict);
      if (statistics.conflicts >= conflictLimit && !trail.inconsistent) return Status.OutOfConflicts;
    } else if (currentLevel() < assumptions.length) {
      if (!assumeNext()) return Status.Unsatisfiable;
    } else if (trail.size === variableCount) {
      saveModel();
      return Status.Satisfiable;
    } else if (statistics.conflicts === lastChores || !doChore()) {
      statistics.decisions++;
      decide(preferredLiteral(nextVariable()));
    }
  }
  return Status.Unsatisfiable;
}

/** Does one piece of housekeeping, or returns false if none is due. It comes up only after a conflict. */
function doChore(): bool {
  if (modeSwitchIsDue()) switchMode();
  else if (restartIsDue()) restart();
  else if (reductionIsDue()) reduce();
  else if (rephasingIsDue()) {
    backtrack(assumptions.length);
    rephase();
  } else {
    lastChores = statistics.conflicts;
    if (!inprocessingIsDue()) return false;
    beginInprocessing();
  }
  return true;
}

/** Opens the level of the next assumption, or finds the core if that is false. */
function assumeNext(): bool {
  const literal: Literal = assumptions[currentLevel()];
  if (values[literal] === 0) decide(literal);
  else if (values[literal] > 0) openLevel();
  else {
    traceLiteralToDecisions(literal, core);
    for (let i = 0; i < core.length; i++) core[i] = variableOf(core[i]).level - 1;
    core.push(currentLevel());
    return false;
  }
  return true;
}
