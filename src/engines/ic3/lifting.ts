import { NO_LIT } from '../../model/aig/cone.ts';
import { agreeing, CELL_SHIFT, FIRST_PIN, PIN_COUNT, TABLE, UNASSIGNED } from '../../model/aig/lut-network.ts';
import { PINS } from '../../model/aig/truth-table.ts';
import type { CircuitSolver } from '../../solvers/circuit/circuit-solver.ts';
import type { Cube } from './frames.ts';
import type { Transition } from './transition.ts';

/** States that all meet the constraints and reach some goal, when `inputs` are true and the other inputs false. */
export interface Predecessor {
  readonly cube: Cube;
  /** Variables of the network. */
  readonly inputs: readonly number[];
  /** The literals that it needs of latches that are not state variables. */
  readonly hidden: readonly number[];
}

/**
 * Widens the state of a satisfying assignment to a cube, without another query: it walks back from the goal and keeps,
 * at each cell, only pins that are needed to force its value.
 */
export class Lifter {
  readonly #transition: Transition;
  readonly #solver: CircuitSolver;
  readonly #activity: Float64Array;
  readonly #stamps: Int32Array;
  readonly #needed: Int32Array;
  readonly #order = new Int32Array(PINS);
  readonly #costs = new Float64Array(PINS);
  readonly #cheaper = new Int32Array(PINS);
  #stamp = 0;
  #count = 0;

  /** State variables with more `activity` are more welcome in a cube. */
  constructor(transition: Transition, solver: CircuitSolver, activity: Float64Array) {
    this.#transition = transition;
    this.#solver = solver;
    this.#activity = activity;
    this.#stamps = new Int32Array(transition.network.size);
    this.#needed = new Int32Array(transition.network.size);
  }

  lift(goal: readonly number[]): Predecessor {
    const { next, constraints, network, firstLatch } = this.#transition;
    const { values } = this.#solver;
    const cube: number[] = [];
    const inputs: number[] = [];
    const hidden: number[] = [];
    this.#stamps[0] = ++this.#stamp;
    this.#count = 0;
    for (const lit of goal) this.#need(lit >> 1);
    for (const lit of constraints) this.#need(lit >> 1);
    for (let at = 0; at < this.#count; at++) {
      const variable = this.#needed[at];
      if (next[variable] !== NO_LIT) cube.push(2 * variable + 1 - values[2 * variable]);
      else if (variable >= network.firstCell) this.#justify(variable);
      else if (variable >= firstLatch) hidden.push(2 * variable + 1 - values[2 * variable]);
      else if (values[2 * variable] === 1) inputs.push(variable);
    }
    return { cube, inputs, hidden };
  }

  #need(variable: number): void {
    if (this.#stamps[variable] === this.#stamp) return;
    this.#stamps[variable] = this.#stamp;
    this.#needed[this.#count++] = variable;
  }

  /** Goes through the pins from the most costly, and drops each that the cheaper ones can do without. */
  #justify(variable: number): void {
    const { values } = this.#solver;
    const { cells, firstCell } = this.#transition.network;
    const { next, firstLatch } = this.#transition;
    const order = this.#order;
    const costs = this.#costs;
    const cheaper = this.#cheaper;
    const cell = variable << CELL_SHIFT;
    let wrong = cells[cell + TABLE] ^ -values[2 * variable];
    let count = 0;
    for (let pin = cells[cell + PIN_COUNT] - 1; pin >= 0; pin--) {
      const operand = cells[cell + FIRST_PIN + pin];
      if (values[2 * operand] === UNASSIGNED) continue;
      if (this.#stamps[operand] === this.#stamp) {
        wrong &= agreeing(pin, values[2 * operand]);
        continue;
      }
      let cost = operand < firstLatch ? 0 : operand < firstCell ? 1 : 2 + this.#solver.positionOf(operand);
      if (next[operand] !== NO_LIT) cost = 1 / (2 + this.#activity[operand]);
      let place = count++;
      for (; place > 0 && costs[place - 1] > cost; place--) {
        costs[place] = costs[place - 1];
        order[place] = order[place - 1];
      }
      costs[place] = cost;
      order[place] = pin;
    }
    for (let i = 0, minterms = -1; i < count; i++) {
      cheaper[i] = minterms;
      minterms &= agreeing(order[i], values[2 * cells[cell + FIRST_PIN + order[i]]]);
    }
    while (wrong !== 0 && count > 0) {
      if ((wrong & cheaper[--count]) === 0) continue;
      const operand = cells[cell + FIRST_PIN + order[count]];
      wrong &= agreeing(order[count], values[2 * operand]);
      this.#need(operand);
    }
  }
}
