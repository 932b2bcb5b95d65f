/**
 * Decides when to simplify, and for how long. Both follow the ticks spent in search, so easy calls never pay for it,
 * however large the formula. The work is cut into small steps, between any two of which the solver can pause.
 */
import { clauses, CORE_GLUE, MIDDLE_GLUE } from './clause';
import { beginElimination, endElimination, stepElimination } from './eliminate';
import { interval, options } from './options';
import { backtrack } from './order';
import { beginProbing, stepProbing } from './probe';
import { beginRebuild, representatives, stepRebuild } from './rebuild';
import { searchTicks, statistics } from './statistics';
import { beginSubstitution, endSubstitution, stepSubstitution } from './substitute';
import { trail } from './trail';
import { variableCount } from './variables';
import { beginVivification, endVivification, stepVivification } from './vivify';

/** Search ticks between rounds: a part that grows with each round, and one that pays for the passes over the formula. */
const ROUND_TICKS: i64 = 1000000;
const ROUND_TICKS_PER_CLAUSE: i64 = 20;
/** Search ticks between eliminations, times their number so far, unless the formula has grown by a quarter. */
const ELIMINATION_TICKS_PER_CLAUSE: i64 = 50;

/** Budgets, as shares of the search since the technique last ran. */
const VIVIFY_CORE_PERCENT = 10;
const VIVIFY_MIDDLE_PERCENT = 15;
const PROBE_PERCENT = 3;
const ELIMINATE_PERCENT = 25;
/** What elimination gets on top for each clause that it has not seen. */
const NEW_CLAUSE_TICKS: i64 = 200;
/** A rebuild is worth its cost if more than one variable in this many goes. */
const REBUILD_RARITY = 1000;
const UNLIMITED: i64 = 1 << 60;

/** The stages of a round, in order. */
enum Stage {
  Idle,
  VivifyCore,
  VivifyMiddle,
  Probe,
  Substitute,
  RebuildAfterSubstitution,
  Eliminate,
  RebuildAfterElimination,
}

let stage = Stage.Idle;
let stageEnd: i64 = 0;
let rounds: i64 = 0;
/** The search ticks at the last round, and between the last two. */
let lastRound: i64 = 0;
let earned: i64 = 0;
let eliminations: i64 = 0;
let lastElimination: i64 = 0;
/** The number of clauses that the last elimination left. */
let eliminatedSize = 0;

export function isInprocessing(): bool {
  return stage !== Stage.Idle;
}

export function inprocessingIsDue(): bool {
  const size = i64(clauses.length + variableCount);
  const wait = ROUND_TICKS_PER_CLAUSE * size + ROUND_TICKS * (rounds + 1);
  return searchTicks() - lastRound > interval(wait, 4 * size * (rounds & 3));
}

function eliminationIsDue(): bool {
  if (!options.eliminate) return false;
  if (clauses.length > eliminatedSize + (eliminatedSize >> 2)) return true;
  return searchTicks() - lastElimination > interval(ELIMINATION_TICKS_PER_CLAUSE * i64(clauses.length) * eliminations);
}

export function beginInprocessing(): void {
  backtrack(0);
  rounds++;
  earned = searchTicks() - lastRound;
  lastRound = searchTicks();
  const start = statistics.ticks;
  beginStage(Stage.VivifyCore);
  statistics.inprocessingTicks += statistics.ticks - start;
}

/** Works until the round is over or the clock reaches `pause`. */
export function continueInprocessing(pause: i64): void {
  const start = statistics.ticks;
  while (stage !== Stage.Idle && statistics.ticks < pause) {
    if (trail.inconsistent) stage = Stage.Idle;
    else if (statistics.ticks >= stageEnd || !step()) beginStage(endStage());
  }
  statistics.inprocessingTicks += statistics.ticks - start;
}

/** Cuts a paused round short, so that the formula or the assumptions can change. Only a rebuild is seen through. */
export function abandonInprocessing(): void {
  if (stage === Stage.Idle || trail.inconsistent) return;
  const start = statistics.ticks;
  if (stage === Stage.Eliminate) beginStage(endStage());
  if (stage === Stage.RebuildAfterSubstitution || stage === Stage.RebuildAfterElimination) while (stepRebuild());
  endStage();
  representatives.release();
  stage = Stage.Idle;
  statistics.inprocessingTicks += statistics.ticks - start;
}

function share(percent: i32): i64 {
  return interval((earned * percent) / 100, 1000);
}

function eliminationBudget(): i64 {
  const newClauses = i64(max(0, clauses.length - eliminatedSize));
  return interval(((searchTicks() - lastElimination) * ELIMINATE_PERCENT) / 100 + NEW_CLAUSE_TICKS * newClauses, 3000);
}

function beginStage(next: Stage): void {
  stage = trail.inconsistent ? Stage.Idle : next;
  let budget = UNLIMITED;
  switch (stage) {
    case Stage.VivifyCore:
      beginVivification(CORE_GLUE);
      budget = share(VIVIFY_CORE_PERCENT);
      break;
    case Stage.VivifyMiddle:
      beginVivification(MIDDLE_GLUE);
      budget = share(VIVIFY_MIDDLE_PERCENT);
      break;
    case Stage.Probe:
      beginProbing();
      budget = share(PROBE_PERCENT);
      break;
    case Stage.Substitute:
      beginSubstitution();
      break;
    case Stage.Eliminate:
      budget = eliminationBudget();
      beginElimination();
      break;
    case Stage.RebuildAfterSubstitution:
    case Stage.RebuildAfterElimination:
      beginRebuild();
      break;
    case Stage.Idle:
  }
  stageEnd = statistics.ticks + budget;
}

/** Does a small piece of the stage's work. Returns false when there is none left. */
function step(): bool {
  switch (stage) {
    case Stage.VivifyCore:
    case Stage.VivifyMiddle:
      return stepVivification();
    case Stage.Probe:
      return stepProbing();
    case Stage.Substitute:
      return stepSubstitution();
    case Stage.Eliminate:
      return stepElimination();
    default:
      return stepRebuild();
  }
}

/** Returns the stage that follows. */
function endStage(): Stage {
  switch (stage) {
    case Stage.VivifyCore:
    case Stage.VivifyMiddle:
      endVivification();
      break;
    case Stage.Substitute:
      if (isWorthRebuilding(endSubstitution())) break;
      representatives.release();
      return eliminationIsDue() ? Stage.Eliminate : Stage.Idle;
    case Stage.RebuildAfterSubstitution:
      return eliminationIsDue() ? Stage.Eliminate : Stage.Idle;
    case Stage.Eliminate:
      endElimination();
      break;
    case Stage.RebuildAfterElimination:
      eliminations++;
      lastElimination = searchTicks();
      eliminatedSize = clauses.length;
      return Stage.Idle;
    default:
  }
  return stage + 1;
}

function isWorthRebuilding(replaceable: i32): bool {
  const fixed = trail.size - 1;
  return i64(replaceable + fixed) * REBUILD_RARITY > variableCount;
}
