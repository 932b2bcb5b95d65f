export type Answer = 'sat' | 'unsat' | 'unknown';

export interface SolverOptions {
  readonly eliminate?: boolean;
  readonly seed?: number;
}

export interface Budget {
  /** The most conflicts that this call may spend. */
  readonly conflicts?: number;
  /** Polled every few milliseconds. */
  readonly interrupted?: () => boolean;
}

export interface Statistics {
  readonly conflicts: number;
  readonly decisions: number;
  readonly propagations: number;
}

const NONE = -1;
/** A clause in the arena is its size, its glue (0 if irredundant, -1 if deleted), then its literals. */
const HEADER = 2;

function grown<T extends Int8Array | Int32Array | Float64Array>(array: T, length: number): T {
  const result = new (array.constructor as new (length: number) => T)(length);
  result.set(array);
  return result;
}

/** An incremental CDCL solver. A literal is `2 * variable + negated`, with variables from 0. */
export class Solver {
  #statistics = { conflicts: 0, decisions: 0, propagations: 0 };
  #count = 0;
  #inconsistent = false;
  #values = new Int8Array(32);
  #phases = new Int8Array(16);
  #seen = new Int8Array(16);
  #levels = new Int32Array(16);
  #reasons = new Int32Array(16);
  #trail = new Int32Array(16);
  #heap = new Int32Array(16);
  #position = new Int32Array(16);
  #scores = new Float64Array(16);
  #arena = new Int32Array(256);
  #arenaSize = 0;
  #heapSize = 0;
  #assigned = 0;
  #propagated = 0;
  #increment = 1;
  #fastGlue = 0;
  #slowGlue = 0;
  #nextReduce = 2000;
  #learnt: number[] = [];
  #model = new Int8Array(0);
  readonly #watches: number[][] = [];
  readonly #control: number[] = [];
  readonly #core = new Set<number>();
  readonly options: SolverOptions;

  constructor(options: SolverOptions = {}) {
    this.options = options;
  }

  get statistics(): Statistics {
    return this.#statistics;
  }

  get variableCount(): number {
    return this.#count;
  }

  newVariable(): number {
    const variable = this.#count++;
    if (variable === this.#levels.length) {
      const length = 2 * variable;
      this.#values = grown(this.#values, 2 * length);
      this.#phases = grown(this.#phases, length);
      this.#seen = grown(this.#seen, length);
      this.#levels = grown(this.#levels, length);
      this.#reasons = grown(this.#reasons, length);
      this.#trail = grown(this.#trail, length);
      this.#heap = grown(this.#heap, length);
      this.#position = grown(this.#position, length);
      this.#scores = grown(this.#scores, length);
    }
    this.#watches.push([], []);
    this.#phases[variable] = 1;
    this.#raise(variable, this.#heapSize++);
    return variable;
  }

  addClause(lits: ArrayLike<number>): void {
    const clause: number[] = [];
    for (const lit of Array.from(lits).sort((a, b) => a - b)) {
      this.#check(lit >> 1);
      if (this.#values[lit] > 0 || clause.at(-1) === (lit ^ 1)) return;
      if (this.#values[lit] === 0 && clause.at(-1) !== lit) clause.push(lit);
    }
    if (clause.length === 0) this.#inconsistent = true;
    else if (clause.length === 1) this.#assign(clause[0], NONE);
    else this.#store(clause, 0);
  }

  /** A hint that later clauses or assumptions will use `variable`. */
  freeze(variable: number): void {
    this.#check(variable);
  }

  /** Takes back one `freeze`. */
  melt(variable: number): void {
    this.#check(variable);
  }

  solve(assumptions: ArrayLike<number> = [], budget: Budget = {}): Answer {
    this.#core.clear();
    const answer = this.#search(assumptions, budget);
    if (answer === 'sat') this.#model = this.#values.slice(0, 2 * this.#count);
    this.#backtrack(0);
    return answer;
  }

  /** After 'sat', and until the next clause or call: whether `lit` is true in the model. */
  value(lit: number): boolean {
    return this.#model[lit] > 0;
  }

  /** After 'unsat', and until the next clause or call: whether the assumption `lit` is in the core. */
  failed(lit: number): boolean {
    return this.#core.has(lit);
  }

  /** The value that the clauses alone are known to force on `lit`, if any. */
  fixed(lit: number): boolean | undefined {
    return this.#values[lit] === 0 ? undefined : this.#values[lit] > 0;
  }

  #check(variable: number): void {
    if (!(variable >= 0 && variable < this.#count)) throw new RangeError(`the solver has no variable ${variable}`);
  }

  #search(assumptions: ArrayLike<number>, budget: Budget): Answer {
    const statistics = this.#statistics;
    const limit = statistics.conflicts + (budget.conflicts ?? Infinity);
    let restartAt = statistics.conflicts + 50;
    let pollAt = statistics.propagations + 10000;
    while (!this.#inconsistent) {
      const conflict = this.#propagate();
      if (conflict !== NONE) {
        statistics.conflicts++;
        if (this.#control.length === 0) this.#inconsistent = true;
        else this.#learn(conflict);
        continue;
      }
      if (statistics.conflicts > limit) return 'unknown';
      if (statistics.propagations > pollAt) {
        pollAt = statistics.propagations + 10000;
        if (budget.interrupted?.()) return 'unknown';
      }
      if (statistics.conflicts > restartAt && this.#fastGlue > 1.1 * this.#slowGlue) {
        restartAt = statistics.conflicts + 20;
        this.#backtrack(assumptions.length);
      }
      if (statistics.conflicts > this.#nextReduce) this.#reduce();
      const lit = this.#control.length < assumptions.length ? assumptions[this.#control.length] : this.#decide();
      if (lit === NONE) return 'sat';
      if (this.#values[lit] < 0) {
        this.#findCore(lit);
        break;
      }
      statistics.decisions++;
      this.#control.push(this.#assigned);
      if (this.#values[lit] === 0) this.#assign(lit, NONE);
    }
    return 'unsat';
  }

  #store(lits: number[], glue: number): number {
    const clause = this.#arenaSize;
    this.#arenaSize += HEADER + lits.length;
    if (this.#arenaSize > this.#arena.length) this.#arena = grown(this.#arena, 2 * this.#arenaSize);
    this.#arena[clause] = lits.length;
    this.#arena[clause + 1] = glue;
    this.#arena.set(lits, clause + HEADER);
    this.#watches[lits[0]].push(clause, lits[1]);
    this.#watches[lits[1]].push(clause, lits[0]);
    return clause;
  }

  #assign(lit: number, reason: number): void {
    this.#values[lit] = 1;
    this.#values[lit ^ 1] = -1;
    this.#levels[lit >> 1] = this.#control.length;
    this.#reasons[lit >> 1] = reason;
    this.#trail[this.#assigned++] = lit;
  }

  #propagate(): number {
    const values = this.#values;
    const arena = this.#arena;
    let conflict = NONE;
    while (conflict === NONE && this.#propagated < this.#assigned) {
      this.#statistics.propagations++;
      const falsified = this.#trail[this.#propagated++] ^ 1;
      const list = this.#watches[falsified];
      let kept = 0;
      for (let i = 0; i < list.length; i += 2) {
        const clause = (list[kept++] = list[i]);
        const blocker = (list[kept++] = list[i + 1]);
        if (values[blocker] > 0 || conflict !== NONE) continue;
        const first = clause + HEADER;
        const other = arena[first] ^ arena[first + 1] ^ falsified;
        list[kept - 1] = other;
        if (values[other] > 0) continue;
        const end = first + arena[clause];
        let k = first + 2;
        while (k < end && values[arena[k]] < 0) k++;
        if (k < end) {
          arena[first] = other;
          arena[first + 1] = arena[k];
          this.#watches[arena[k]].push(clause, other);
          arena[k] = falsified;
          kept -= 2;
        } else if (values[other] === 0) this.#assign(other, clause);
        else conflict = clause;
      }
      if (kept < list.length) list.length = kept;
    }
    return conflict;
  }

  #literals(clause: number): Int32Array {
    return this.#arena.subarray(clause + HEADER, clause + HEADER + this.#arena[clause]);
  }

  #learn(conflict: number): void {
    const seen = this.#seen;
    const levels = this.#levels;
    const touched: number[] = [];
    const lower: number[] = [];
    let index = this.#assigned;
    let open = 0;
    let reason = conflict;
    do {
      for (let k = reason + HEADER, end = k + this.#arena[reason]; k < end; k++) {
        const variable = this.#arena[k] >> 1;
        if (seen[variable] || levels[variable] === 0) continue;
        seen[variable] = 1;
        touched.push(variable);
        if (levels[variable] === this.#control.length) open++;
        else lower.push(this.#arena[k]);
      }
      do index--;
      while (!seen[this.#trail[index] >> 1]);
      reason = this.#reasons[this.#trail[index] >> 1];
    } while (--open > 0);
    const needed = (lit: number): boolean =>
      this.#reasons[lit >> 1] === NONE ||
      this.#literals(this.#reasons[lit >> 1]).some((other) => !seen[other >> 1] && levels[other >> 1] > 0);
    const lits = [this.#trail[index] ^ 1, ...lower.filter(needed).sort((a, b) => levels[b >> 1] - levels[a >> 1])];
    const glue = new Set(lits.map((lit) => levels[lit >> 1])).size;
    this.#fastGlue += (glue - this.#fastGlue) / 32;
    this.#slowGlue += (glue - this.#slowGlue) / Math.min(this.#statistics.conflicts, 10000);
    for (const variable of touched) {
      seen[variable] = 0;
      this.#scores[variable] += this.#increment;
      if (this.#position[variable] !== NONE) this.#raise(variable, this.#position[variable]);
    }
    if ((this.#increment *= 1.05) > 1e100) {
      for (let variable = 0; variable < this.#count; variable++) this.#scores[variable] *= 1e-100;
      this.#increment *= 1e-100;
    }
    this.#backtrack(lits.length === 1 ? 0 : levels[lits[1] >> 1]);
    const clause = lits.length === 1 ? NONE : this.#store(lits, glue);
    if (glue > 2) this.#learnt.push(clause);
    this.#assign(lits[0], clause);
  }

  #findCore(assumption: number): void {
    this.#core.add(assumption);
    const reached = new Set([assumption ^ 1]);
    for (const lit of reached) {
      if (this.#levels[lit >> 1] === 0) continue;
      if (this.#reasons[lit >> 1] === NONE) this.#core.add(lit);
      else for (const other of this.#literals(this.#reasons[lit >> 1])) if (other !== lit) reached.add(other ^ 1);
    }
  }

  #reduce(): void {
    this.#backtrack(0);
    this.#nextReduce = this.#statistics.conflicts + 2000 + 25 * Math.sqrt(this.#statistics.conflicts);
    const arena = this.#arena;
    this.#learnt.sort((a, b) => arena[a + 1] - arena[b + 1] || b - a);
    for (const clause of this.#learnt.slice(this.#learnt.length >> 1)) arena[clause + 1] = -1;
    for (const list of this.#watches) list.length = 0;
    const end = this.#arenaSize;
    this.#arenaSize = 0;
    this.#learnt = [];
    for (let clause = 0; clause < end;) {
      const glue = arena[clause + 1];
      const lits = Array.from(this.#literals(clause));
      clause += HEADER + lits.length;
      if (glue < 0 || lits.some((lit) => this.#values[lit] > 0)) continue;
      const moved = this.#store(lits, glue);
      if (glue > 2) this.#learnt.push(moved);
    }
  }

  #backtrack(level: number): void {
    if (this.#control.length <= level) return;
    while (this.#assigned > this.#control[level]) {
      const lit = this.#trail[--this.#assigned];
      this.#values[lit] = this.#values[lit ^ 1] = 0;
      this.#phases[lit >> 1] = lit & 1;
      if (this.#position[lit >> 1] === NONE) this.#raise(lit >> 1, this.#heapSize++);
    }
    this.#propagated = this.#assigned;
    this.#control.length = level;
  }

  #decide(): number {
    while (this.#heapSize > 0) {
      const best = this.#heap[0];
      if (this.#values[2 * best] === 0) return 2 * best + this.#phases[best];
      const last = this.#heap[--this.#heapSize];
      let slot = 0;
      for (let child = 1; child < this.#heapSize; child = 2 * slot + 1) {
        if (child + 1 < this.#heapSize && this.#scores[this.#heap[child + 1]] > this.#scores[this.#heap[child]])
          child++;
        if (this.#scores[this.#heap[child]] <= this.#scores[last]) break;
        this.#place(this.#heap[child], slot);
        slot = child;
      }
      this.#place(last, slot);
      this.#position[best] = NONE;
    }
    return NONE;
  }

  #raise(variable: number, from: number): void {
    let slot = from;
    while (slot > 0 && this.#scores[this.#heap[(slot - 1) >> 1]] < this.#scores[variable]) {
      this.#place(this.#heap[(slot - 1) >> 1], slot);
      slot = (slot - 1) >> 1;
    }
    this.#place(variable, slot);
  }

  #place(variable: number, slot: number): void {
    this.#heap[slot] = variable;
    this.#position[variable] = slot;
  }
}
