/**
 * Decisions and backtracking. Decisions only justify: they go to the pins of cells that have a value which their pins
 * do not yet imply. So a query assigns only the logic that its answer depends on.
 */
import { Vector } from '../../wasm/core/memory';
import { complete, restartCompletion } from './completion';
import { activityOf, clearQueue, dequeue, enqueue } from './queue';
import { FACT_LEVEL, LEMMA_MARK, NONE, pinTable, state, UNASSIGNED } from './state';

/** For each level from 1, where it starts in the trail and in `justified`. */
const levelStarts = new Vector<i32>();
/** Cells that left the queue because they were justified, and go back when that is undone. */
const justified = new Vector<i32>();
/** The cells that the constraints leave unjustified at level 0, and the length of the trail there. */
const rootCells = new Vector<i32>();
let rootEnd = 0;
/** How much of the trail has been searched for cells to justify, or NONE if the queue has to be built afresh. */
let scanned = NONE;

export function finishRootLevel(): void {
  state.propagated = rootEnd = state.assigned;
  for (let at = 0; at < rootEnd; at++) {
    const variable = state.trail[at] >> 1;
    if (variable >= state.firstCell && openPin(variable) !== 0) rootCells.push(variable);
  }
}

/** The next decision: justify a cell, or meet the temporary `clause`, or else the lemmas. NONE when all is done. */
export function decide(clause: Vector<i32>): i32 {
  const values = state.values;
  queueNewCells();
  for (let cell = dequeue(); cell !== 0; cell = dequeue()) {
    if (values[2 * cell] === UNASSIGNED) continue;
    const pin = openPin(cell);
    if (pin === 0) {
      justified.push(cell);
      continue;
    }
    enqueue(cell, pin);
    return state.savedPhase(pin);
  }
  if (state.domainMark !== LEMMA_MARK) {
    let choice = NONE;
    let at = 0;
    for (; at < clause.length && values[clause[at]] !== 1; at++) {
      if (choice === NONE && values[clause[at]] === UNASSIGNED) choice = clause[at];
    }
    if (at === clause.length && choice !== NONE) return choice;
    // With every cell justified, only the lemmas can object to further decisions.
    state.domainMark = LEMMA_MARK;
  }
  return complete();
}

function queueNewCells(): void {
  if (scanned === NONE) {
    clearQueue();
    justified.clear();
    for (let i = 1; i < levelStarts.length; i += 2) levelStarts[i] = 0;
    for (let i = 0; i < rootCells.length; i++) queueCell(rootCells[i]);
    scanned = rootEnd;
  }
  for (; scanned < state.assigned; scanned++) {
    const variable = state.trail[scanned] >> 1;
    if (variable < state.firstCell || state.reasons[variable] === ~variable) continue;
    if (variable !== state.activation) queueCell(variable);
  }
}

function queueCell(cell: i32): void {
  const pin = openPin(cell);
  if (pin !== 0) enqueue(cell, pin);
  else if (state.levels[cell] < state.level) justified.push(cell);
}

/** The most active unassigned pin that matters to an assigned cell, or 0 if the cell is justified. */
function openPin(variable: i32): i32 {
  const values = state.values;
  const cell = state.cell(variable);
  const wrong = cell.possible(values) & (cell.table ^ -i32(values[2 * variable]));
  if (wrong === 0) return 0;
  let best = 0;
  let bestActivity: f32 = -1;
  for (let pin = cell.pinCount - 1; pin >= 0; pin--) {
    const operand = cell.pin(pin);
    const matters = ((wrong ^ (wrong >>> (1 << pin))) & ~pinTable(pin)) !== 0;
    const activity = activityOf(operand);
    const isBetter = i32(values[2 * operand] === UNASSIGNED) & i32(matters) & i32(activity > bestActivity);
    best = select<i32>(operand, best, isBetter !== 0);
    bestActivity = select<f32>(activity, bestActivity, isBetter !== 0);
  }
  return best;
}

export function newLevel(): void {
  state.level++;
  levelStarts.push(state.assigned);
  levelStarts.push(justified.length);
}

export function backtrack(level: i32): void {
  if (state.level <= level) return;
  const values = state.values;
  const phases = state.phases;
  const start = levelStarts[2 * level];
  let kept = levelStarts[2 * level + 1];
  for (let at = state.assigned - 1; at >= start; at--) {
    const literal = state.trail[at];
    phases[literal >> 1] = u8(~literal & 1);
    values[literal] = UNASSIGNED;
    values[literal ^ 1] = UNASSIGNED;
  }
  levelStarts.length = 2 * level;
  state.assigned = state.propagated = start;
  state.level = level;
  state.domainMark = state.queryMark;
  restartCompletion();
  scanned = level <= FACT_LEVEL ? NONE : min(scanned, start);
  if (scanned === NONE) return;
  for (let at = kept; at < justified.length; at++) {
    const cell = justified[at];
    if (values[2 * cell] === UNASSIGNED) continue;
    const pin = openPin(cell);
    if (pin !== 0) enqueue(cell, pin);
    else justified[kept++] = cell;
  }
  justified.length = kept;
}
