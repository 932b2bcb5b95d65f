/**
 * When to restart, and when to change mode. Focused mode restarts as soon as the glue of new clauses rises (Audemard
 * and Simon), which suits proofs. Stable mode follows the Luby sequence with a long period, which suits models.
 */
import { interval } from './options';
import { backtrack, nextVariable, precedes, setStable, stable } from './order';
import { forgetTargetSize } from './phases';
import { searchTicks, statistics } from './statistics';
import { assumptions, currentLevel, levelStarts, trail } from './trail';
import { variableCount } from './variables';

const FAST_WINDOW = 33.0;
const SLOW_WINDOW = 1e5;
const RESTART_MARGIN = 1.1;
const FOCUSED_PERIOD = 4;
const LUBY_PERIOD = 1024;
const FIRST_MODE_CONFLICTS = 1000;

let fastGlue = 0.0;
let slowGlue = 0.0;
let samples = 0.0;
let earliestRestart: i64 = 0;
/** Knuth's reluctant doubling, whose second number runs through the Luby sequence. */
let lubyIndex: i64 = 1;
let lubyValue: i64 = 1;

let stablePhases: i64 = 0;
/** The ticks that the first focused phase took. Later phases are multiples of it. */
let modeUnit: i64 = 0;
let modeEnd: i64 = 0;

export function recordGlue(glue: i32): void {
  if (stable) return;
  samples += 1;
  fastGlue += (f64(glue) - fastGlue) / min(samples, FAST_WINDOW);
  slowGlue += (f64(glue) - slowGlue) / min(samples, SLOW_WINDOW);
}

export function restartIsDue(): bool {
  return statistics.conflicts >= earliestRestart && (stable || fastGlue > RESTART_MARGIN * slowGlue);
}

/** Keeps the decisions that would be made again at once (van der Tak, Ramos and Heule). */
export function restart(): void {
  statistics.restarts++;
  const next = nextVariable();
  let level = assumptions.length;
  while (level < currentLevel() && precedes(trail.literals[levelStarts[level]] >> 1, next)) level++;
  backtrack(level);
  if (stable) {
    const wraps = (lubyIndex & -lubyIndex) === lubyValue;
    lubyIndex += i64(wraps);
    lubyValue = wraps ? 1 : 2 * lubyValue;
  }
  scheduleRestart();
}

function scheduleRestart(): void {
  earliestRestart = statistics.conflicts + interval(stable ? LUBY_PERIOD * lubyValue : FOCUSED_PERIOD);
}

export function modeSwitchIsDue(): bool {
  return modeUnit === 0 ? statistics.conflicts >= interval(FIRST_MODE_CONFLICTS) : searchTicks() >= modeEnd;
}

/** Modes share ticks rather than conflicts, because a conflict costs much more in one than in the other. */
export function switchMode(): void {
  if (modeUnit === 0) modeUnit = searchTicks() + 1;
  backtrack(assumptions.length);
  setStable(!stable);
  stablePhases += i64(stable);
  const length = max(modeUnit * stablePhases * stablePhases, 20 * i64(variableCount));
  modeEnd = searchTicks() + interval(length, 2000);
  lubyIndex = lubyValue = 1;
  scheduleRestart();
  forgetTargetSize();
}
