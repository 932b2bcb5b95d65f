/** Which value to try first: saved phases, target phases and rephasing (Biere and Fleury). */
import { Literal } from './clause';
import { interval } from './options';
import { stable } from './order';
import { statistics } from './statistics';
import { rootSize, trail } from './trail';
import { initialPhase, variableAt, variableCount, variableOf } from './variables';

const REPHASE_INTERVAL = 1000;

/** The size of the longest conflict-free trail since the last rephasing. */
let targetSize = 0;
let rephasings: i64 = 0;
let lastRephasing: i64 = 0;

export function preferredLiteral(index: i32): Literal {
  const variable = variableAt(index);
  const phase = stable && variable.targetPhase !== 0 ? variable.targetPhase : variable.savedPhase;
  return 2 * index + i32(phase < 0);
}

/** Takes the first `size` literals of the trail, which hold no conflict, as the target if they are a record. */
export function offerTarget(size: i32): void {
  if (size <= targetSize) return;
  targetSize = size;
  for (let i = rootSize(); i < size; i++) {
    const literal = trail.literals[i];
    variableOf(literal).targetPhase = i8(1 - 2 * (literal & 1));
  }
}

/** Lets any trail become the target. Sizes mean nothing once the formula or the question has changed. */
export function forgetTargetSize(): void {
  targetSize = 0;
}

export function rephasingIsDue(): bool {
  return stable && statistics.conflicts - lastRephasing > interval(REPHASE_INTERVAL * (rephasings + 1));
}

/** Resets the saved phases to the target, the initial ones, the target again and their opposite, in turn. */
export function rephase(): void {
  const turn = rephasings++ & 3;
  for (let index = 1; index < variableCount; index++) {
    const variable = variableAt(index);
    if (turn === 1) variable.savedPhase = initialPhase(index);
    else if (turn === 3) variable.savedPhase = -initialPhase(index);
    else if (variable.targetPhase !== 0) variable.savedPhase = variable.targetPhase;
    variable.targetPhase = 0;
  }
  targetSize = 0;
  lastRephasing = statistics.conflicts;
}
