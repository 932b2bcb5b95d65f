/** A question is not worth asking for less than this many ticks, which is enough to compare a few cells. */
const LEAST = 2000;
/** A glance gets this share of a question's budget. */
const GLANCE = 1 / 32;
/** A node that looks constant may be the key to a rare difference, so its budget is halved no more often than this. */
const CONSTANT_TROUBLE = 5;
/** Credit at the start: for each gate, and at most; and as a share of all earlier work. */
const GATE_CREDIT = 100;
const MAX_GATE_CREDIT = 1e7;
const EARLIER_SHARE = 1 / 4;
/** One question may take this share of the credit, and at most this many times the round's budget. */
const CREDIT_SHARE = 1 / 4;
const MAX_MULTIPLE = 64;

/**
 * What each question of a pass may cost. A pair above an unproved one is usually hard for that very reason, so budgets
 * fall with the `trouble` below: the number of failures on a path since its last merge. And one hard pair can hold up a
 * whole carry chain, so where there is no trouble a question may overrun the round's budget, out of a credit that
 * answers earn and failures use up.
 */
export class Allowance {
  readonly least: number;
  readonly #budget: number;
  #credit: number;

  /** `earlier` is the work before this pass, and `effort` is the sweeper's. */
  constructor(budget: number, gateCount: number, earlier: number, effort: number) {
    this.least = effort * LEAST;
    this.#budget = budget;
    this.#credit = effort * (Math.min(MAX_GATE_CREDIT, GATE_CREDIT * gateCount) + EARLIER_SHARE * earlier);
  }

  budgetFor(trouble: number, isConstant: boolean): number {
    const usual = this.#budget / 2 ** (isConstant ? Math.min(trouble, CONSTANT_TROUBLE) : trouble);
    return Math.max(usual, Math.min(MAX_MULTIPLE * this.#budget, CREDIT_SHARE * this.#credit) / 4 ** trouble);
  }

  glanceFor(budget: number): number {
    return Math.min(this.#budget, Math.max(this.least, GLANCE * budget));
  }

  charge(cost: number, isAnswered: boolean): void {
    this.#credit += isAnswered ? cost : Math.min(0, this.#budget - cost);
  }
}
