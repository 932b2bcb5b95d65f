/** Finds equal literals as the strongly connected components of the binary clauses, by Tarjan's algorithm. */
import { Vector } from '../../wasm/core/memory';
import { BINARY, Literal } from './clause';
import { deriveEmptyClause, deriveUnit } from './proof';
import { representatives } from './rebuild';
import { statistics } from './statistics';
import { NO_LITERAL, values, variableCount } from './variables';
import { Watch, watchesOf } from './watches';

const FINISHED = i32.MAX_VALUE;

/** By literal: 0 if unvisited, `FINISHED` once in a component, else the least height on `open` that it reaches. */
const lowLinks = new Vector<i32>();
/** Visited literals whose component is not complete. */
const open = new Vector<Literal>();
/** The depth-first path: for each literal its height on `open`, and the next of its watches to follow. */
const heights = new Vector<i32>();
const cursors = new Vector<Watch>();

let nextRoot: Literal = 0;
let replaceable = 0;

export function beginSubstitution(): void {
  lowLinks.reset(2 * variableCount, 0);
  representatives.reset(2 * variableCount, NO_LITERAL);
  nextRoot = replaceable = 0;
}

/** Takes one step of the depth-first search. Returns false once `representatives` is complete. */
export function stepSubstitution(): bool {
  statistics.ticks++;
  if (heights.length > 0) advance();
  else if (nextRoot === 2 * variableCount) return false;
  else if (lowLinks[nextRoot] === 0) enter(nextRoot);
  else nextRoot++;
  return true;
}

/** Returns how many variables a rebuild would replace, if the search was completed. */
export function endSubstitution(): i32 {
  lowLinks.release();
  open.release();
  heights.release();
  cursors.release();
  return replaceable;
}

function enter(literal: Literal): void {
  open.push(literal);
  lowLinks[literal] = open.length;
  heights.push(open.length);
  cursors.push(values[literal] === 0 ? watchesOf(literal ^ 1).begin : watchesOf(literal ^ 1).end);
}

function advance(): void {
  const height = heights[heights.length - 1];
  const literal = open[height - 1];
  const end = watchesOf(literal ^ 1).end;
  for (let watch = cursors[cursors.length - 1]; watch !== end; watch = watch.next) {
    if (!(watch.reference & BINARY) || values[watch.blocker] !== 0) continue;
    if (lowLinks[watch.blocker] === 0) {
      // The same watch is looked at again on the way back, for its low link.
      cursors[cursors.length - 1] = watch;
      enter(watch.blocker);
      return;
    }
    lowLinks[literal] = min(lowLinks[literal], lowLinks[watch.blocker]);
  }
  heights.pop();
  cursors.pop();
  if (lowLinks[literal] === height) closeComponent(height - 1);
}

function closeComponent(start: i32): void {
  let least = open[start];
  for (let i = start; i < open.length; i++) least = min(least, open[i]);
  while (open.length > start) {
    const literal = open.pop();
    lowLinks[literal] = FINISHED;
    representatives[literal] = least;
    if (literal !== least && (literal & 1) === 0) replaceable++;
    if (literal !== (least ^ 1)) continue;
    deriveUnit(least);
    deriveEmptyClause();
  }
}
