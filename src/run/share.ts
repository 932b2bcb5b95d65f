import { nodeCount } from '../model/aig/aig.ts';
import type { Problem } from '../model/problem/obligation.ts';
import type { Ledger } from './ledger.ts';
import type { Assignment } from './portfolio.ts';

/** Background work runs at full weight for this many milliseconds, and then at a fraction of it. */
const BACKGROUND_BURST = 60;
const BACKGROUND_SHARE = 0.06;
/** A check is nearly always the last thing between the user and a verdict. */
const CHECK_WEIGHT = 8;
/** An attempt may lead for this many milliseconds in all, or for so many a node if that is more. */
const LEAST_LEAD = 2500;
const LEAD_PER_NODE = 0.02;

export type Activity = 'searching' | 'checking' | 'shortening';

/** How much of its worker's time an attempt gets, and whether it keeps other attempts resting. */
export class TimeShare {
  readonly #assignment: Assignment;
  readonly #ledger: Ledger;
  readonly #isBackground: boolean;
  #isLeading = false;
  /** The milliseconds for which it may still lead. */
  #leadLeft: number;

  constructor(assignment: Assignment, ledger: Ledger, { aig }: Problem, isBackground: boolean) {
    this.#assignment = assignment;
    this.#ledger = ledger;
    this.#isBackground = isBackground;
    this.#leadLeft = Math.max(LEAST_LEAD, LEAD_PER_NODE * nodeCount(aig));
  }

  weight(used: number, activity: Activity): number {
    const { weight, burst } = this.#assignment.strategy;
    if (this.#isBackground && used >= BACKGROUND_BURST)
      return BACKGROUND_SHARE * (activity === 'checking' ? CHECK_WEIGHT : weight);
    const searching = burst !== undefined && used < burst.milliseconds ? burst.weight : weight;
    return activity === 'searching' ? searching : Math.max(CHECK_WEIGHT, searching);
  }

  isResting(used: number, activity: Activity): boolean {
    return used >= (this.#assignment.restsAfter ?? Infinity) && activity !== 'checking' && this.#ledger.isLed;
  }

  charge(milliseconds: number): void {
    if (this.#isLeading && (this.#leadLeft -= milliseconds) <= 0) this.lead(false);
  }

  readonly lead = (isLeading: boolean): void => {
    this.#ledger.isLed = this.#isLeading = isLeading && this.#leadLeft > 0;
  };
}
