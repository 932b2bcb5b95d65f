import type { Answer } from '../../sat/solver.ts';
import { CELL_SHIFT, FIRST_PIN, type Network, PIN_COUNT, TABLE } from '../network/network.ts';
import { PIN } from '../network/truth-table.ts';
import { ActivityQueue } from './activity-queue.ts';
import { Analysis, FACT_LEVEL } from './analysis.ts';
import { LAST_USE, SIZE } from './clause-store.ts';
import { Completion } from './completion.ts';
import { NO_REASON, NONE, possibleMinterms, Propagator, UNASSIGNED } from './propagator.ts';

/** Domain marks that outlast every query: the cones of the lemmas, and of the constraints. */
const LEMMA_MARK = 0x3fffffff;
const CONSTRAINT_MARK = LEMMA_MARK - 1;
const RESTART_INTERVAL = 100;

/** A handle on a lemma: a clause (positive), the complement of a unit (negative), or 0 for one that is always true. */
export type LemmaHandle = number;

/**
 * A SAT solver for very many small queries on one network.
 *
 * A query is confined to its domain, the cones of what it mentions. Decisions only justify cells whose value their pins
 * do not yet imply, so a satisfying assignment is partial: the unassigned inputs and latches matter only to lemmas.
 */
export class CircuitSolver {
  readonly state: Propagator;
  /** The last value of each variable. */
  readonly phases: Uint8Array;
  readonly #queue: ActivityQueue;
  readonly #analysis: Analysis;
  /** The literal that switches on a query's temporary clause. */
  readonly #activation: number;
  readonly #core: Int32Array;
  readonly #stack: Int32Array;
  /** Where each level starts in the trail, and in `justified`. */
  readonly #trailStarts: number[] = [0];
  readonly #justifiedStarts: number[] = [0];
  /** Cells that left the queue because they were justified, and go back when that is undone. */
  readonly #justified: number[] = [];
  readonly #rootCells: number[] = [];
  readonly #rootEnd: number;
  /** The last frame in which each literal is a fact; the literals that are in frame 0, and those that are later. */
  readonly #unitFrames: Int32Array;
  readonly #firstUnits: number[] = [];
  readonly #laterUnits: number[] = [];
  readonly #completion: Completion;
  #learnt: number[] = [];
  readonly #temporary: number[] = [];
  readonly #learntLimit: number;
  #query = 0;
  #mark = 0;
  /** How much of the trail has been searched for cells to justify. */
  #scanned = 0;

  /** `constraints` hold in every query. `defaults` are values, of some inputs and latches, that most lemmas allow. */
  constructor(network: Network, constraints: readonly number[], defaults: Uint8Array = new Uint8Array(network.size)) {
    const variables = network.size + 1;
    const state = (this.state = new Propagator(network, variables));
    this.phases = new Uint8Array(variables);
    this.#queue = new ActivityQueue(variables);
    this.#analysis = new Analysis(state, this.#queue);
    this.#activation = 2 * network.size;
    this.#core = new Int32Array(2 * variables);
    this.#stack = new Int32Array(variables);
    this.#unitFrames = new Int32Array(2 * variables).fill(NONE);
    this.#completion = new Completion(state, defaults, this.phases);
    this.#learntLimit = 2000 + (network.size >> 2);
    state.marks[0] = state.marks[network.size] = LEMMA_MARK;
    for (let cell = network.firstCell; cell < network.size; cell++) {
      const possible = possibleMinterms(state.cells, cell << CELL_SHIFT, state.values);
      const ones = possible & state.cells[(cell << CELL_SHIFT) + TABLE];
      if (ones === 0 || ones === possible) state.assign(2 * cell + (ones === 0 ? 1 : 0), NO_REASON);
    }
    for (const lit of constraints) this.#markCone(lit >> 1, CONSTRAINT_MARK);
    if (!this.#assertAll(constraints)) this.#addUnit(0, LEMMA_MARK);
    state.propagated = this.#rootEnd = state.assigned;
    for (const lit of state.trail.subarray(0, state.assigned)) {
      if (lit >> 1 >= network.firstCell && this.#openPin(lit >> 1) !== 0) this.#rootCells.push(lit >> 1);
    }
  }

  get conflicts(): number {
    return this.#analysis.conflicts;
  }

  /** Says that `clause` holds in all frames up to `frame`. */
  addLemma(clause: ArrayLike<number>, frame: number): LemmaHandle {
    this.#backtrack(0);
    const { state } = this;
    const lits = this.#analysis.learnt;
    let size = 0;
    for (let i = 0; i < clause.length; i++) {
      if (state.valueOf(clause[i]) === 1) return 0;
      if (state.valueOf(clause[i]) !== 0) lits[size++] = clause[i];
    }
    const handle = size > 1 ? state.clauses.add(lits, size, frame) : ~(size === 0 ? 0 : lits[0]);
    if (size <= 1) this.#addUnit(~handle, frame);
    this.#completion.add(lits.subarray(0, size), handle, frame);
    if (size > 1 || !this.#completion.isDefault(~handle)) {
      for (let i = 0; i < size; i++) this.#markCone(lits[i] >> 1, LEMMA_MARK);
    }
    return handle;
  }

  /** Forgets a lemma that others imply. */
  removeLemma(handle: LemmaHandle): void {
    this.#backtrack(0);
    if (handle > 0) this.state.clauses.remove(handle);
  }

  /** Starts a new domain, which the following queries must stay within. */
  clearDomain(): void {
    this.#backtrack(0);
    if (++this.#mark < CONSTRAINT_MARK) return;
    const { marks } = this.state;
    marks.set(marks.map((mark) => (mark < CONSTRAINT_MARK ? 0 : mark)));
    this.#mark = 1;
  }

  addToDomain(lit: number): void {
    this.#markCone(lit >> 1, this.#mark);
  }

  /** Whether the lemmas of `frame`, the assumptions and `clause` can all be met. Gives up after `conflicts`. */
  solve(
    frame: number,
    assumptions: readonly number[],
    clause: readonly number[] | undefined,
    conflicts: number,
  ): Answer {
    const { state } = this;
    this.#query++;
    this.#backtrack(frame === state.frame ? FACT_LEVEL : 0);
    // The facts may have come to contradict the last temporary clause, and so to switch off the next.
    if (state.valueOf(this.#activation) === 0) this.#backtrack(0);
    while (this.#temporary.length > 0) state.clauses.remove(this.#temporary.pop() ?? 0);
    state.frame = frame;
    state.domainMark = this.#mark;
    if (state.level === 0 && !this.#assertFacts()) {
      this.#backtrack(0);
      return 'unsat';
    }
    if (clause !== undefined && !this.#assertTemporary(clause)) return 'unsat';
    const limit = this.conflicts + conflicts;
    for (let round = 1; this.conflicts < limit; round++) {
      if (this.#learnt.length > this.#learntLimit) this.#reduce();
      const budget = Math.min(limit - this.conflicts, RESTART_INTERVAL * (round & -round));
      const answer = this.#search(assumptions, clause, budget);
      if (answer !== 'unknown') return answer;
      this.#backtrack(FACT_LEVEL);
    }
    return 'unknown';
  }

  /** After 'unsat': whether the assumption `lit` was needed. */
  failed(lit: number): boolean {
    return this.#core[lit] === this.#query;
  }

  #search(assumptions: readonly number[], clause: readonly number[] | undefined, conflicts: number): Answer {
    const { state } = this;
    this.#scanned = NONE;
    this.#justified.length = 0;
    for (;;) {
      const conflict = state.propagate();
      if (conflict !== NO_REASON) {
        if (!this.#resolve(conflict)) return 'unsat';
        conflicts--;
        continue;
      }
      if (conflicts <= 0) return 'unknown';
      const index = state.level - FACT_LEVEL - 1;
      const isAssumption = index < assumptions.length;
      const lit = index < 0 ? this.#activation : isAssumption ? assumptions[index] : this.#decide(clause);
      if (lit === NONE) return 'sat';
      const value = state.valueOf(lit);
      if (value === 0) {
        this.#core[lit] = this.#query;
        this.#analysis.markDecisions(lit >> 1, this.#core, this.#query);
        return 'unsat';
      }
      this.#newLevel();
      if (value !== 1) state.assign(lit, NO_REASON);
    }
  }

  /** Learns from a conflict and jumps back. False if the query is unsatisfiable without its assumptions. */
  #resolve(conflict: number): boolean {
    const { state } = this;
    const analysis = this.#analysis;
    analysis.learn(conflict);
    const { learnt, learntSize: size } = analysis;
    if (size === 0 || (size === 1 && learnt[0] === (this.#activation ^ 1))) {
      this.#backtrack(size === 0 ? 0 : FACT_LEVEL);
      return false;
    }
    this.#backtrack(size === 1 ? FACT_LEVEL : state.levels[learnt[1] >> 1]);
    if (size === 1) {
      this.#addUnit(learnt[0], state.frame);
      state.assign(learnt[0], NO_REASON);
      return true;
    }
    const clause = state.clauses.add(learnt, size, state.frame);
    state.clauses.arena[clause + LAST_USE] = analysis.conflicts;
    let at = 0;
    while (at < size && learnt[at] !== (this.#activation ^ 1)) at++;
    (at < size ? this.#temporary : this.#learnt).push(clause);
    state.assign(learnt[0], clause);
    return true;
  }

  /** The next decision: justify a cell, or meet the temporary clause, or else the lemmas. NONE when all is done. */
  #decide(clause: readonly number[] | undefined): number {
    const { state, phases } = this;
    const { values } = state;
    const queue = this.#queue;
    this.#queueNewCells();
    for (let cell = queue.pop(); cell !== 0; cell = queue.pop()) {
      if (values[cell] === UNASSIGNED) continue;
      const pin = this.#openPin(cell);
      if (pin === 0) {
        this.#justified.push(cell);
        continue;
      }
      queue.push(cell, pin);
      return 2 * pin + 1 - phases[pin];
    }
    if (state.domainMark !== LEMMA_MARK && clause !== undefined) {
      let choice = NONE;
      let at = 0;
      for (; at < clause.length && state.valueOf(clause[at]) !== 1; at++) {
        if (choice === NONE && state.valueOf(clause[at]) !== 0) choice = clause[at];
      }
      if (at === clause.length) return choice;
    }
    // With every cell justified, only the lemmas can object to further decisions.
    state.domainMark = LEMMA_MARK;
    return this.#completion.decide();
  }

  #queueNewCells(): void {
    const { trail, reasons, assigned, firstCell } = this.state;
    if (this.#scanned === NONE) {
      this.#queue.clear();
      for (const cell of this.#rootCells) this.#queueCell(cell);
      this.#scanned = this.#rootEnd;
    }
    for (let at = this.#scanned; at < assigned; at++) {
      const variable = trail[at] >> 1;
      if (variable >= firstCell && reasons[variable] !== ~variable && trail[at] < this.#activation) {
        this.#queueCell(variable);
      }
    }
    this.#scanned = assigned;
  }

  #queueCell(cell: number): void {
    const pin = this.#openPin(cell);
    if (pin !== 0) this.#queue.push(cell, pin);
    else if (this.state.levels[cell] < this.state.level) this.#justified.push(cell);
  }

  /** The most active unassigned pin that matters to an assigned cell, or 0 if the cell is justified. */
  #openPin(variable: number): number {
    const { cells, values } = this.state;
    const { activity } = this.#queue;
    const cell = variable << CELL_SHIFT;
    const wrong = possibleMinterms(cells, cell, values) & (cells[cell + TABLE] ^ -values[variable]);
    if (wrong === 0) return 0;
    let best = 0;
    for (let pin = cells[cell + PIN_COUNT] - 1; pin >= 0; pin--) {
      const operand = cells[cell + FIRST_PIN + pin];
      if (values[operand] !== UNASSIGNED || ((wrong ^ (wrong >>> (1 << pin))) & ~PIN[pin]) === 0) continue;
      if (best === 0 || activity[operand] > activity[best]) best = operand;
    }
    return best;
  }

  #newLevel(): void {
    const level = ++this.state.level;
    this.#trailStarts[level] = this.state.assigned;
    this.#justifiedStarts[level] = this.#justified.length;
  }

  #backtrack(level: number): void {
    const { state, phases } = this;
    if (state.level <= level) return;
    const { trail, values } = state;
    const start = this.#trailStarts[level + 1];
    for (let at = state.assigned - 1; at >= start; at--) {
      phases[trail[at] >> 1] = ~trail[at] & 1;
      values[trail[at] >> 1] = UNASSIGNED;
    }
    state.assigned = state.propagated = start;
    state.level = level;
    this.#completion.restart();
    state.domainMark = this.#mark;
    if (level <= FACT_LEVEL) this.#scanned = NONE;
    if (this.#scanned === NONE) return void (this.#justified.length = 0);
    this.#scanned = Math.min(this.#scanned, start);
    const justified = this.#justified;
    let kept = this.#justifiedStarts[level + 1];
    for (let at = kept; at < justified.length; at++) {
      const cell = justified[at];
      if (values[cell] === UNASSIGNED) continue;
      const pin = this.#openPin(cell);
      if (pin !== 0) this.#queue.push(cell, pin);
      else justified[kept++] = cell;
    }
    justified.length = kept;
  }

  #assertAll(lits: readonly number[]): boolean {
    const { state } = this;
    for (const lit of lits) {
      if (state.valueOf(lit) === 0) return false;
      if (state.valueOf(lit) !== 1) state.assign(lit, NO_REASON);
    }
    return state.propagate() === NO_REASON;
  }

  #assertFacts(): boolean {
    const { state } = this;
    this.#newLevel();
    for (const unit of state.frame === 0 ? this.#firstUnits : this.#laterUnits) {
      if (this.#unitFrames[unit] < state.frame || state.marks[unit >> 1] < state.domainMark) continue;
      if (state.valueOf(unit) === 0) return false;
      if (state.valueOf(unit) !== 1) state.assign(unit, NO_REASON);
    }
    return state.propagate() === NO_REASON;
  }

  #assertTemporary(clause: readonly number[]): boolean {
    const { state } = this;
    const lits = this.#analysis.learnt;
    let size = 0;
    lits[size++] = this.#activation ^ 1;
    for (const lit of clause) {
      if (state.valueOf(lit) === 1) return true;
      if (state.valueOf(lit) !== 0) lits[size++] = lit;
    }
    if (size > 1) this.#temporary.push(state.clauses.add(lits, size, state.frame));
    return size > 1;
  }

  #addUnit(lit: number, frame: number): void {
    if (this.#unitFrames[lit] === NONE) this.#firstUnits.push(lit);
    if (this.#unitFrames[lit] < 1 && frame >= 1) this.#laterUnits.push(lit);
    this.#unitFrames[lit] = Math.max(this.#unitFrames[lit], frame);
  }

  #markCone(root: number, mark: number): void {
    const { marks, cells } = this.state;
    if (marks[root] >= mark) return;
    const stack = this.#stack;
    marks[root] = mark;
    stack[0] = root;
    for (let size = 1; size > 0;) {
      const cell = stack[--size] << CELL_SHIFT;
      for (let pin = cells[cell + PIN_COUNT] - 1; pin >= 0; pin--) {
        const operand = cells[cell + FIRST_PIN + pin];
        if (marks[operand] >= mark) continue;
        marks[operand] = mark;
        stack[size++] = operand;
      }
    }
  }

  /** Drops the half of the learnt clauses that has gone longest without use, counting length against them. */
  #reduce(): void {
    const { clauses } = this.state;
    const worth = (clause: number): number => clauses.arena[clause + LAST_USE] - 20 * clauses.arena[clause + SIZE];
    this.#learnt.sort((a, b) => worth(b) - worth(a));
    for (const clause of this.#learnt.splice(this.#learnt.length >> 1)) clauses.remove(clause);
  }
}
