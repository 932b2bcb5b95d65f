/**
 * Decisions and backtracking. Decisions only justify: the most active variable is taken among the pins of cells whose
 * value does not yet follow from their pins. So a satisfiable query ends without assigning what it does not depend on.
 */
import { UNASSIGNED } from '../../circuit/core/state';
import { Heap } from '../../wasm/core/heap';
import { Vector } from '../../wasm/core/memory';
import { spread } from './tables';
import { CELL_SHIFT, NO_REASON, window } from './window';

const DECAY = 0.9;
const RESCALE_AT = 1e100;

const heap = new Heap();
let increment: f64 = 1;
/** For each level from 1, where it starts in the trail and in `removed`. */
const levelStarts = new Vector<i32>();
/** Variables that left the heap, and go back when the level at which they did is undone. */
const removed = new Vector<i32>();
/** How much of the trail has been searched for cells to justify. */
let scanned = 0;

export function initializeDecisions(capacity: i32): void {
  heap.reserve(capacity);
}

export function clearDecisions(): void {
  heap.size = 0;
  increment = 1;
  levelStarts.clear();
  rescan();
}

/** After cells have been added at level 0. */
export function rescan(): void {
  removed.clear();
  scanned = 0;
}

/** Until conflicts say otherwise, the variables nearest to the question come first. */
export function introduce(variable: i32): void {
  heap.introduce(variable, 1 / f64(variable + 1));
}

export function bump(variable: i32): void {
  heap.update(variable, heap.scores[variable] + increment);
}

export function decay(): void {
  increment /= DECAY;
  if (increment < RESCALE_AT) return;
  increment /= RESCALE_AT;
  for (let variable = 0; variable < window.size; variable++) heap.scores[variable] = heap.scores[variable] / RESCALE_AT;
}

/** The minterms that agree with the pins of an assigned cell and not with its value. */
function objections(variable: i32): u64 {
  const cell = window.cell(variable);
  return cell.possible(window.values) & (cell.table ^ spread(window.values[2 * variable]));
}

function isWanted(variable: i32): bool {
  for (let edge = window.cell(variable).firstFanout; edge !== 0; edge = load<i32>(window.cells + edge, 40)) {
    const fanout = edge >> CELL_SHIFT;
    if (window.values[2 * fanout] !== UNASSIGNED && objections(fanout) !== 0) return true;
  }
  return false;
}

export function openLevel(): void {
  levelStarts.push(window.assigned);
  levelStarts.push(removed.length);
  window.level++;
}

/** Opens a level with a decision. False if every cell is justified. */
export function decide(): bool {
  const values = window.values;
  for (; scanned < window.assigned; scanned++) {
    const variable = window.trail[scanned] >> 1;
    const cell = window.cell(variable);
    if (cell.count <= 0 || window.reasons[variable] === ~variable || objections(variable) === 0) continue;
    for (let pin = 0; pin < cell.count; pin++) {
      if (values[cell.pins[pin]] === UNASSIGNED) heap.insert(cell.pins[pin] >> 1);
    }
  }
  while (heap.size > 0) {
    const variable = heap.pop();
    window.ticks += 6;
    const isChosen = values[2 * variable] === UNASSIGNED && isWanted(variable);
    if (isChosen) {
      openLevel();
      window.assign(2 * variable + 1 - window.phases[variable], NO_REASON);
    }
    removed.push(variable);
    if (isChosen) return true;
  }
  return false;
}

export function backtrack(level: i32): void {
  if (window.level <= level) return;
  const values = window.values;
  const start = levelStarts[2 * level];
  for (let at = window.assigned - 1; at >= start; at--) {
    const literal = window.trail[at];
    window.phases[literal >> 1] = u8(~literal & 1);
    store<u16>(changetype<usize>(values) + (literal & ~1), 0x101 * UNASSIGNED);
  }
  let kept = levelStarts[2 * level + 1];
  for (let at = kept; at < removed.length; at++) {
    const variable = removed[at];
    if (values[2 * variable] === UNASSIGNED) heap.insert(variable);
    else removed[kept++] = variable;
  }
  removed.length = kept;
  levelStarts.length = 2 * level;
  window.assigned = window.propagated = start;
  window.level = level;
  scanned = min(scanned, start);
}
