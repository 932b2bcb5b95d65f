/** Slow and obviously right counterparts of the solver, and formulas to try it on. */
import { Solver, type SolverOptions } from '../../../src/solvers/cdcl/solver.ts';

export type Clause = readonly number[];
export type Random = (bound: number) => number;

export function seededRandom(seed: number): Random {
  let state = seed;
  return (bound) => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) % bound;
  };
}

/** Tries both values of each variable in turn, and gives up on a branch only once a clause is false. */
export function isSatisfiable(clauses: readonly Clause[]): boolean {
  if (clauses.length === 0) return true;
  const shortest = clauses.reduce((best, clause) => (clause.length < best.length ? clause : best));
  if (shortest.length === 0) return false;
  const given = (lit: number): Clause[] =>
    clauses.filter((clause) => !clause.includes(lit)).map((clause) => clause.filter((other) => other !== (lit ^ 1)));
  return isSatisfiable(given(shortest[0])) || isSatisfiable(given(shortest[0] ^ 1));
}

/** Checks clauses by reverse unit propagation. */
export class ProofChecker {
  readonly #containing = new Map<number, Clause[]>();
  readonly #short: Clause[] = [];

  add(clause: Clause): void {
    const distinct = [...new Set(clause)];
    if (distinct.length < 2) this.#short.push(distinct);
    for (const lit of distinct) {
      if (!this.#containing.has(lit)) this.#containing.set(lit, []);
      this.#containing.get(lit)?.push(distinct);
    }
  }

  /** Whether unit propagation finds a conflict once every literal of `clause` is false. */
  implies(clause: Clause): boolean {
    if (this.#short.some((short) => short.length === 0)) return true;
    const falsified = new Set([...clause, ...this.#short.map(([unit]) => unit ^ 1)]);
    for (const lit of falsified) {
      if (falsified.has(lit ^ 1)) return true;
      for (const other of this.#containing.get(lit) ?? []) {
        const open = other.filter((candidate) => !falsified.has(candidate));
        if (open.length === 0) return true;
        if (open.length === 1) falsified.add(open[0] ^ 1);
      }
    }
    return false;
  }
}

export function randomClause(random: Random, variables: number, size: number): number[] {
  return Array.from({ length: size }, () => random(2 * variables));
}

/** The clauses of a random AND, XOR, multiplexer or buffer that defines `variable` from lower ones. */
export function randomGate(random: Random, variable: number): Clause[] {
  const out = 2 * variable + random(2);
  const [a, b, c] = randomClause(random, variable, 3);
  const select = (whenTrue: number, whenFalse: number): Clause[] =>
    [0, 1].flatMap((flip) => [
      [a ^ 1, whenTrue ^ flip, out ^ flip ^ 1],
      [a, whenFalse ^ flip, out ^ flip ^ 1],
    ]);
  const and = (...lits: number[]): Clause[] => [
    ...lits.map((lit) => [out ^ 1, lit]),
    [out, ...lits.map((lit) => lit ^ 1)],
  ];
  return [and(a), and(a, b), and(a, b, c), select(b, c), select(b, b ^ 1), select(b, b ^ 1)][random(6)];
}

/** One more pigeon than holes: unsatisfiable, and hard for its size. */
export function pigeonhole(holes: number): Clause[] {
  const clauses: Clause[] = [];
  const sits = (pigeon: number, hole: number): number => 2 * (pigeon * holes + hole);
  for (let pigeon = 0; pigeon <= holes; pigeon++) {
    clauses.push(Array.from({ length: holes }, (_, hole) => sits(pigeon, hole)));
    for (let other = 0; other < pigeon; other++) {
      for (let hole = 0; hole < holes; hole++) clauses.push([sits(pigeon, hole) ^ 1, sits(other, hole) ^ 1]);
    }
  }
  return clauses;
}

export function solverOf(clauses: readonly Clause[], options?: SolverOptions): Solver {
  const solver = new Solver(options);
  for (const clause of clauses) {
    for (const lit of clause) while (solver.variableCount <= lit >> 1) solver.newVariable();
    solver.addClause(clause);
  }
  return solver;
}
