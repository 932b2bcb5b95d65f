/**
 * Asks whether two literals can differ. The window starts as a few cells around them, with free leaves, and grows
 * outwards whenever the answer is yes, keeping what has been learnt. Equal signals nearly always are so for a local
 * reason, so most proofs never see the rest of the cone. A yes counts only once it rests on inputs alone.
 */
import { UNASSIGNED } from '../../circuit/core/state';
import { Heap } from '../../wasm/core/heap';
import { Vector } from '../../wasm/core/memory';
import { initializeAnalysis, learn, learnt } from './analyze';
import { addClause, clauseCount, clearClauses, reduceClauses } from './clauses';
import { cutOf, initializeCuts, isGate, isJoint, resolve, samples } from './cuts';
import { backtrack, clearDecisions, decide, initializeDecisions, introduce, openLevel, rescan } from './decide';
import { borrowClauses, returnClauses } from './library';
import { examine, propagate } from './propagate';
import { dependsOn, PINS } from './tables';
import { addLeaf, CELL_SHIFT, initializeWindow, NO_REASON, window } from './window';

/** The host knows these by number: see ../window-solver.ts. */
const DIFFERENT = 0;
const EQUAL = 1;
const UNDECIDED = 2;

const FIRST_WINDOW = 12;
const GROWTH = 2.5;
/** A node that two circuits share is a likely boundary, so going past it counts as this many steps. */
const JOINT_DISTANCE = 4;
/** In conflicts. A query that gets as far as a restart borrows clauses. */
const FIRST_RESTART = 20;
const RESTART_UNIT = 64;
const FIRST_CLAUSE_LIMIT = 2000;
const CLAUSE_LIMIT_STEP = 200;
const LOAD_TICKS = 12;

const constraints = new Vector<i32>();
/** The two literals are assumed, at level 1, to be true and false. Then both are negated, for the other half. */
let first = 0;
let second = 0;
let halvesLeft = 0;
/** The gates that are still leaves, scored by their nearness to the question. */
const leaves = new Heap();
/** The number of cells. */
let loaded = 0;
/** The size of the window when it last borrowed clauses. */
let borrowedAt = 0;
let clauseLimit = 0;
let restarts = 0;
let nextRestart = 0;

export function initializeQueries(nodeCount: i32): void {
  initializeCuts(nodeCount);
  initializeWindow(nodeCount);
  initializeDecisions(nodeCount);
  initializeAnalysis(nodeCount);
  leaves.reserve(nodeCount);
}

export function constrain(literal: i32): void {
  constraints.push(literal);
}

/** The window's literal for one of the graph. */
function reach(source: i32, nearness: f64): i32 {
  const literal = resolve(source);
  const node = literal >> 1;
  if (!window.has(node)) {
    const variable = addLeaf(node, samples[node]);
    introduce(variable);
    leaves.introduce(variable, nearness - (isJoint(node) ? JOINT_DISTANCE : 1));
    if (isGate(node)) leaves.insert(variable);
  }
  return 2 * window.variables[node] + (literal & 1);
}

/** False if the literal is false. */
function assume(literal: i32): bool {
  if (window.values[literal] === UNASSIGNED) window.assign(literal, NO_REASON);
  return window.values[literal] === 1;
}

function loadCell(variable: i32): void {
  const cut = cutOf(window.nodes[variable], 0);
  const cell = window.cell(variable);
  cell.table = cut.table;
  cell.count = cut.count;
  for (let pin = 0; pin < PINS; pin++) {
    const literal =
      pin < cut.count && dependsOn(cut.table, pin) ? reach(2 * cut.pins[pin], leaves.scores[variable]) : 0;
    cell.pins[pin] = literal;
    if (literal < 2) continue;
    const operand = window.cell(literal >> 1);
    cell.nextFanouts[pin] = operand.firstFanout;
    operand.firstFanout = (variable << CELL_SHIFT) + 4 * pin;
  }
  if (!examine(variable)) halvesLeft = 0;
  window.ticks += LOAD_TICKS;
}

/** Loads the nearest cells, until there are `limit`. */
function grow(limit: i32): void {
  backtrack(0);
  for (; loaded < limit && leaves.size > 0; loaded++) loadCell(leaves.pop());
  rescan();
}

export function beginQuery(a: i32, b: i32): void {
  returnClauses();
  clearClauses();
  clearDecisions();
  window.size = window.level = window.assigned = window.propagated = 0;
  leaves.size = loaded = borrowedAt = restarts = 0;
  nextRestart = window.conflicts + FIRST_RESTART;
  clauseLimit = FIRST_CLAUSE_LIMIT;
  halvesLeft = 2;
  assume(reach(1, 0));
  first = reach(a, 0);
  second = reach(b, 0) ^ 1;
  for (let i = 0; i < constraints.length; i++) if (!assume(reach(constraints[i], 0))) halvesLeft = 0;
  grow(FIRST_WINDOW + constraints.length);
}

/** Whether a gate that is still a leaf has a value, which its cone may not allow. */
function restsOnLeaves(): bool {
  for (let variable = window.size - 1; variable > 0; variable--) {
    if (window.values[2 * variable] !== UNASSIGNED && leaves.contains(variable)) return true;
  }
  return false;
}

/** Goes on with the query until it has an answer, or for about `ticks`. */
export function continueQuery(ticks: i32): i32 {
  const end = window.ticks + ticks;
  while (halvesLeft > 0) {
    const conflict = propagate();
    if (conflict !== NO_REASON) {
      resolveConflict(conflict);
    } else if (window.level === 0) {
      prepare();
      openLevel();
      if (!assume(first) || !assume(second)) finishHalf();
    } else if (window.ticks >= end) {
      return UNDECIDED;
    } else if (window.conflicts - nextRestart >= 0) {
      restarts++;
      nextRestart = window.conflicts + RESTART_UNIT * (restarts & -restarts);
      backtrack(borrowedAt < window.size || clauseCount >= clauseLimit ? 0 : 1);
    } else if (!decide()) {
      if (!restsOnLeaves()) return DIFFERENT;
      grow(i32(GROWTH * loaded) + 1);
    }
  }
  return EQUAL;
}

/** Housekeeping that needs level 0. */
function prepare(): void {
  if (clauseCount >= clauseLimit) {
    reduceClauses();
    clauseLimit = max(clauseLimit, clauseCount) + CLAUSE_LIMIT_STEP;
  }
  if (restarts === 0 || borrowedAt === window.size) return;
  borrowedAt = window.size;
  borrowClauses();
  clauseLimit = max(clauseLimit, clauseCount + FIRST_CLAUSE_LIMIT / 2);
}

function finishHalf(): void {
  backtrack(0);
  halvesLeft--;
  first ^= 1;
  second ^= 1;
}

function resolveConflict(conflict: i32): void {
  window.conflicts++;
  if (window.level === 0) {
    halvesLeft = 0;
    return;
  }
  const glue = learn(conflict);
  if (glue === 0) {
    finishHalf();
  } else if (learnt.length === 1) {
    backtrack(0);
    window.assign(learnt[0], NO_REASON);
  } else {
    backtrack(window.levels[learnt[1] >> 1]);
    window.assign(learnt[0], addClause(learnt, glue, window.conflicts));
  }
}

/** After DIFFERENT: 0, 1, or UNASSIGNED if either will do. */
export function inputValue(input: i32): u8 {
  return window.has(input) ? window.values[2 * window.variables[input]] : UNASSIGNED;
}

export function queryTicks(): f64 {
  return f64(window.ticks);
}
