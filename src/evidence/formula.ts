import { AigBuilder } from '../model/aig/aig-builder.ts';
import { type Lit, not, TRUE } from '../model/aig/aig.ts';
import { Encoding } from './encoding.ts';
import { areEqualNearby, haveSameTable } from './window.ts';

/** A check in progress. It yields whenever its caller asks for a pause, and can be resumed or dropped there. */
export type Check<Result> = Generator<undefined, Result, void>;

/** A question that takes more conflicts than this is hard. */
const BRIEF_CONFLICTS = 2000;
/** A solver with no more variables than this answers as quickly as a new one. */
const SMALL_SOLVER = 300;

/** Facts about a combinational graph, and what follows from them. */
export class Formula {
  readonly gates = new AigBuilder();
  /** Whether `isIdentity` is worth asking, as it is when most goals are equalities that need no fact. */
  readonly triesWindows: boolean;
  readonly #facts = new Set<string>();
  readonly #encoding = new Encoding(this.gates);
  readonly #pause: () => boolean;

  constructor(pause: () => boolean, triesWindows = false) {
    this.#pause = pause;
    this.triesWindows = triesWindows;
  }

  /** Whether a quick look shows that two literals are equal whatever the facts. */
  *isIdentity(a: Lit, b: Lit): Check<boolean> {
    if (this.#pause()) yield;
    if (a === b || haveSameTable(this.gates, a, b)) return true;
    return this.#encoding.solver.variableCount > SMALL_SOLVER && areEqualNearby(this.gates, a, b);
  }

  assume(clause: readonly Lit[]): void {
    if (this.#isKnown(clause)) return;
    this.#facts.add(clause.join());
    this.#encoding.add(clause);
  }

  /** Whether `clause` is shown to follow. Unless `persist`, a hard question is answered with false. */
  *implies(clause: readonly Lit[], persist: boolean): Check<boolean> {
    if (this.#isKnown(clause)) return true;
    const assumptions = clause.map((lit) => this.#encoding.literal(not(lit)));
    const { solver } = this.#encoding;
    const limit = persist ? Infinity : solver.statistics.conflicts + BRIEF_CONFLICTS;
    do {
      if (this.#pause()) yield;
      const answer = solver.solve(assumptions, {
        conflicts: persist ? Infinity : BRIEF_CONFLICTS,
        interrupted: this.#pause,
      });
      if (answer !== 'unknown') return answer === 'unsat';
    } while (solver.statistics.conflicts < limit);
    return false;
  }

  #isKnown(clause: readonly Lit[]): boolean {
    const isTautology = clause.includes(TRUE) || (clause.length === 2 && clause[0] === not(clause[1]));
    return isTautology || this.#facts.has(clause.join());
  }
}
