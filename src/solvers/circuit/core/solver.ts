/** The circuit solver's entry points and its search loop. ../circuit-solver.ts says what they mean. */
import { emptySpan, Span, Vector } from '../../wasm/core/memory';
import { payloadOf, Ranked, ranked, sortByKey } from '../../wasm/core/sort';
import { initializeAnalysis, learn, learnt, markDecisions } from './analyze';
import { addClause, Clause, initializeClauses, removeClause } from './clauses';
import { coverLemma, initializeCompletion, isDefault } from './completion';
import { backtrack, decide, finishRootLevel, newLevel } from './decide';
import { initializePropagation, propagate } from './propagate';
import { initializeQueue } from './queue';
import { CONSTRAINT_MARK, FACT_LEVEL, LEMMA_MARK, NO_REASON, NONE, state, UNASSIGNED, zeroed } from './state';

const SAT = 0;
const UNSAT = 1;
const UNKNOWN = 2;
const RESTART_INTERVAL = 100;
/** In choosing learnt clauses to drop, each literal counts as this many conflicts without use. */
const LITERAL_AGE = 20;

/** The arguments of the next call: constraints, a lemma or assumptions, and a temporary clause. */
const literals = new Vector<i32>();
const temporaryLiterals = new Vector<i32>();
const scratch = new Vector<i32>();
/** One more than the last frame in which each literal is a fact. */
let unitReaches = emptySpan<i32>();
/** The facts of frame 0, and those of later frames. */
const firstUnits = new Vector<i32>();
const laterUnits = new Vector<i32>();
const learntClauses = new Vector<Ranked>();
/** The temporary clause, and what was learnt from it. */
const temporaryClauses = new Vector<Clause>();
/** For each literal, the last query that had it in its core. */
let core = emptySpan<i32>();
let query = 0;

export function pushLiteral(literal: i32): void {
  literals.push(literal);
}

export function pushClauseLiteral(literal: i32): void {
  temporaryLiterals.push(literal);
}

/** The pushed literals are the constraints. Returns the address of the value of each literal. */
export function initialize(cells: usize, firstCell: i32, size: i32, defaults: usize): usize {
  const variables = size + 1;
  state.cells = cells;
  state.firstCell = firstCell;
  state.activation = size;
  state.values = zeroed<u8>(2 * variables);
  state.phases = zeroed<u8>(variables);
  state.levels = zeroed<i32>(variables);
  state.reasons = zeroed<i32>(variables);
  state.positions = zeroed<i32>(variables);
  state.trail = zeroed<i32>(variables);
  state.marks = zeroed<i32>(variables);
  unitReaches = zeroed<i32>(2 * variables);
  core = zeroed<i32>(2 * variables);
  initializeClauses(variables);
  initializePropagation();
  initializeQueue(variables);
  initializeAnalysis(variables);
  initializeCompletion(variables, changetype<Span<u8>>(defaults));
  memory.fill(changetype<usize>(state.values), UNASSIGNED, 2 * variables);
  state.marks[0] = state.marks[size] = LEMMA_MARK;
  state.assign(1, NO_REASON);
  for (let variable = firstCell; variable < size; variable++) {
    const table = state.cell(variable).table;
    if (table === 0 || table === -1) state.assign(2 * variable + i32(table === 0), NO_REASON);
  }
  let isConsistent = true;
  for (let i = 0; i < literals.length; i++) {
    markCone(literals[i] >> 1, CONSTRAINT_MARK);
    if (!assertFact(literals[i])) isConsistent = false;
  }
  if (!isConsistent || propagate() !== NO_REASON) addUnit(0, LEMMA_MARK);
  finishRootLevel();
  literals.clear();
  return changetype<usize>(state.values);
}

/** Adds the pushed literals as a lemma. Returns its clause, or 0 if it needs none. */
export function addLemma(frame: i32): i32 {
  backtrack(0);
  scratch.clear();
  const isTrue = !keepUnassigned(literals);
  literals.clear();
  if (isTrue) return 0;
  if (scratch.length === 0) scratch.push(0);
  const clause = scratch.length > 1 ? addClause(scratch, frame) : changetype<Clause>(0);
  if (scratch.length === 1) addUnit(scratch[0], frame);
  coverLemma(scratch, clause, frame);
  if (scratch.length > 1 || !isDefault(scratch[0])) {
    for (let i = 0; i < scratch.length; i++) markCone(scratch[i] >> 1, LEMMA_MARK);
  }
  return changetype<i32>(clause);
}

export function removeLemma(clause: i32): void {
  backtrack(0);
  if (clause !== 0) removeClause(changetype<Clause>(clause));
}

export function clearDomain(): void {
  backtrack(0);
  if (++state.queryMark < CONSTRAINT_MARK) return;
  for (let i = 0; i < state.activation; i++) if (state.marks[i] < CONSTRAINT_MARK) state.marks[i] = 0;
  state.queryMark = 1;
}

export function addToDomain(literal: i32): void {
  markCone(literal >> 1, state.queryMark);
}

export function failed(literal: i32): bool {
  return core[literal] === query;
}

export function positionOf(variable: i32): i32 {
  return state.positions[variable];
}

/** The pushed literals are the assumptions. */
export function solve(frame: i32, hasClause: bool, conflicts: i32): i32 {
  query++;
  let answer = prepare(frame, hasClause) ? UNKNOWN : UNSAT;
  const start = state.conflicts;
  for (let round = 1; answer === UNKNOWN && state.conflicts - start < conflicts; round++) {
    backtrack(FACT_LEVEL);
    if (learntClauses.length > 1000 + (state.activation >> 3) + 20 * round) reduce();
    answer = search(min(conflicts - (state.conflicts - start), RESTART_INTERVAL * (round & -round)));
  }
  literals.clear();
  temporaryLiterals.clear();
  return answer;
}

/** Sets up the facts of `frame` and the temporary clause. False if that is already a contradiction. */
function prepare(frame: i32, hasClause: bool): bool {
  const switchedOff = 2 * state.activation + 1;
  backtrack(frame === state.frame ? FACT_LEVEL : 0);
  // The facts may have come to contradict the last temporary clause, and so to switch off the next.
  if (state.values[switchedOff] === 1) backtrack(0);
  while (temporaryClauses.length > 0) removeClause(temporaryClauses.pop());
  state.frame = frame;
  state.domainMark = state.queryMark;
  if (state.level === 0 && !assertFacts()) {
    backtrack(0);
    return false;
  }
  scratch.clear();
  scratch.push(switchedOff);
  if (!hasClause || !keepUnassigned(temporaryLiterals)) return true;
  if (scratch.length > 1) temporaryClauses.push(addClause(scratch, frame));
  return scratch.length > 1;
}

/** Appends the unassigned literals of `clause` to `scratch`. False if the clause is true. */
function keepUnassigned(clause: Vector<i32>): bool {
  for (let i = 0; i < clause.length; i++) {
    if (state.values[clause[i]] === 1) return false;
    if (state.values[clause[i]] === UNASSIGNED) scratch.push(clause[i]);
  }
  return true;
}

function search(conflicts: i32): i32 {
  while (true) {
    const conflict = propagate();
    if (conflict !== NO_REASON) {
      if (!resolve(conflict)) return UNSAT;
      conflicts--;
      continue;
    }
    if (conflicts <= 0) return UNKNOWN;
    const index = state.level - FACT_LEVEL - 1;
    const literal =
      index < 0 ? 2 * state.activation : index < literals.length ? literals[index] : decide(temporaryLiterals);
    if (literal === NONE) return SAT;
    const value = state.values[literal];
    if (value === 0) {
      core[literal] = query;
      markDecisions(literal >> 1, core, query);
      return UNSAT;
    }
    newLevel();
    if (value === UNASSIGNED) state.assign(literal, NO_REASON);
  }
}

/** Learns from a conflict and jumps back. False if the query is unsatisfiable without its assumptions. */
function resolve(conflict: i32): bool {
  const switchedOff = 2 * state.activation + 1;
  learn(conflict);
  if (learnt.length === 0 || (learnt.length === 1 && learnt[0] === switchedOff)) {
    backtrack(learnt.length === 0 ? 0 : FACT_LEVEL);
    return false;
  }
  backtrack(learnt.length === 1 ? FACT_LEVEL : state.levels[learnt[1] >> 1]);
  if (learnt.length === 1) {
    addUnit(learnt[0], state.frame);
    state.assign(learnt[0], NO_REASON);
    return true;
  }
  const clause = addClause(learnt, state.frame);
  clause.lastUse = state.conflicts;
  let at = 0;
  while (at < learnt.length && learnt[at] !== switchedOff) at++;
  if (at < learnt.length) temporaryClauses.push(clause);
  else learntClauses.push(ranked(0, changetype<u32>(clause)));
  state.assign(learnt[0], changetype<i32>(clause));
  return true;
}

function assertFact(literal: i32): bool {
  if (state.values[literal] === UNASSIGNED) state.assign(literal, NO_REASON);
  return state.values[literal] === 1;
}

function assertFacts(): bool {
  const units = state.frame === 0 ? firstUnits : laterUnits;
  newLevel();
  for (let i = 0; i < units.length; i++) {
    const unit = units[i];
    if (unitReaches[unit] > state.frame && state.marks[unit >> 1] >= state.domainMark && !assertFact(unit))
      return false;
  }
  return propagate() === NO_REASON;
}

function addUnit(literal: i32, frame: i32): void {
  if (unitReaches[literal] === 0) firstUnits.push(literal);
  if (unitReaches[literal] <= 1 && frame >= 1) laterUnits.push(literal);
  unitReaches[literal] = max(unitReaches[literal], frame + 1);
}

const stack = new Vector<i32>();

function markCone(root: i32, mark: i32): void {
  const marks = state.marks;
  if (marks[root] >= mark) return;
  marks[root] = mark;
  stack.push(root);
  while (stack.length > 0) {
    const cell = state.cell(stack.pop());
    for (let pin = cell.pinCount - 1; pin >= 0; pin--) {
      const operand = cell.pin(pin);
      if (marks[operand] >= mark) continue;
      marks[operand] = mark;
      if (operand >= state.firstCell) stack.push(operand);
    }
  }
}

/** Drops the half of the learnt clauses that has gone longest without use. */
function reduce(): void {
  for (let i = 0; i < learntClauses.length; i++) {
    const address = payloadOf(learntClauses[i]);
    const clause = changetype<Clause>(address);
    learntClauses[i] = ranked(state.conflicts - clause.lastUse + LITERAL_AGE * clause.size, address);
  }
  sortByKey(learntClauses);
  const kept = learntClauses.length >> 1;
  while (learntClauses.length > kept) removeClause(changetype<Clause>(payloadOf(learntClauses.pop())));
}
