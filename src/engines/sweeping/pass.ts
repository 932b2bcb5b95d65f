import { isConstant, type Lit, litOf } from '../../model/aig/aig.ts';
import { NO_LIT } from '../../model/aig/cone.ts';
import type { Pausing } from '../../model/problem/finding.ts';
import type { Outcome } from '../../solvers/window/window-solver.ts';
import { Allowance } from './allowance.ts';
import type { Candidates } from './candidates.ts';
import { FAILED, FREE, TAKEN } from './exchange.ts';
import { type Schedule, schedule } from './schedule.ts';
import type { Sweeper } from './sweeper.ts';

/** How far past a gate that has to wait the pass looks for other work. */
const LOOKAHEAD = 2000;
/** A node is compared with at most this many members of its class, found among so many before it. */
const PARTNERS = 3;
const PARTNER_RANGE = 16;
const MAX_TROUBLE = 255;
/** What passing a gate costs. */
const GATE_TICKS = 20;

/** Where a gate stands in this pass. One that is HASHED has not yet had its question answered. */
const [DONE, UNSEEN, HASHED] = [0, 1, 2];

/**
 * One pass from the inputs to the outputs, with one budget for each question. A gate is merged with its structural twin,
 * or else compared with its class. It waits while a gate below it does: for another worker's answer, or for a
 * counterexample to be simulated. When all the gates in reach wait, the first is taken anyway, so nobody is ever idle.
 */
export class Pass {
  readonly #sweeper: Sweeper;
  readonly #candidates: Candidates;
  readonly #schedule: Schedule;
  readonly #round: number;
  readonly #allowance: Allowance;
  readonly #states: Uint8Array;
  /** For each node, the most questions that have failed on a path to it since the last merge. */
  readonly #troubles: Uint8Array;
  /** For each node, the partner that a counterexample has been found for, or NO_LIT. */
  readonly #refuted: Int32Array;

  /** `gates` are in ascending order, and are those that the candidates simulate. */
  constructor(sweeper: Sweeper, candidates: Candidates, gates: Int32Array, round: number, budget: number) {
    const { graph } = sweeper;
    this.#sweeper = sweeper;
    this.#candidates = candidates;
    this.#schedule = schedule(graph, candidates, gates);
    this.#round = round;
    this.#allowance = new Allowance(budget, gates.length, sweeper.ticks, sweeper.effort);
    this.#states = new Uint8Array(graph.size);
    this.#troubles = new Uint8Array(graph.size);
    this.#refuted = new Int32Array(graph.size).fill(NO_LIT);
    for (let i = 0; i < gates.length; i++) this.#states[gates[i]] = UNSEEN;
    graph.forgetStructure();
    sweeper.spend(GATE_TICKS * gates.length);
  }

  /** Stops early if the sweeper's ticks reach `limit`. */
  *run(limit = Infinity): Pausing<void> {
    const sweeper = this.#sweeper;
    const { order } = this.#schedule;
    const states = this.#states;
    for (let front = 0, isStuck = false; front < order.length;) {
      let hasMoved = false;
      sweeper.listen();
      for (let at = front; at < Math.min(order.length, front + LOOKAHEAD); at++) {
        const gate = order[at];
        const isForced = isStuck && at === front;
        if (states[gate] !== DONE && this.#prepare(gate, isForced)) {
          yield* this.#ask(gate);
          hasMoved = true;
          if (sweeper.isSimulationDue(this.#candidates)) sweeper.absorb(this.#candidates);
          if (sweeper.pause()) yield;
          if (sweeper.ticks >= limit) return;
          sweeper.listen();
        } else if (at % 1024 === 1023 && sweeper.pause()) yield;
        if (at === front && states[gate] === DONE) {
          front++;
          hasMoved = true;
          isStuck = false;
        }
      }
      isStuck = !hasMoved && !sweeper.hasWaiting;
      sweeper.absorb(this.#candidates);
    }
  }

  /** Does for a gate what needs no search. Returns whether it has a question to be asked now. */
  #prepare(gate: number, isForced: boolean): boolean {
    const { graph, solver, exchange } = this.#sweeper;
    const states = this.#states;
    if (graph.isMerged(gate)) return this.#settle(gate);
    if (states[gate] === UNSEEN) {
      const left = graph.left(gate) >> 1;
      const right = graph.right(gate) >> 1;
      if (!isForced && (states[left] !== DONE || states[right] !== DONE)) return false;
      states[gate] = HASHED;
      this.#troubles[gate] = Math.max(this.#troubles[left], this.#troubles[right]);
      if (this.#sweeper.identify(litOf(gate), graph.twinOf(gate)) === gate) return this.#settle(gate);
      solver.refresh(gate, this.#schedule.fanouts[gate]);
    }
    const leader = this.#candidates.leaderOf(gate);
    if (leader === NO_LIT || graph.resolve(leader) >> 1 === gate) return this.#settle(gate);
    const progress = exchange.progress(gate, this.#round);
    if (progress === FAILED) return this.#giveUp(gate);
    if (isForced) return true;
    const isWaiting = this.#refuted[gate] !== NO_LIT && this.#sweeper.hasWaiting;
    return progress === FREE && !isWaiting && states[leader >> 1] === DONE;
  }

  #settle(gate: number): false {
    const { graph } = this.#sweeper;
    if (graph.isMerged(gate)) this.#troubles[graph.resolve(litOf(gate)) >> 1] = 0;
    this.#states[gate] = DONE;
    return false;
  }

  #giveUp(gate: number): false {
    this.#troubles[gate] = Math.min(MAX_TROUBLE, this.#troubles[gate] + 1);
    return this.#settle(gate);
  }

  /** The leader, and should that be a false friend that is hard to refute, the nearest other members. */
  #partnersOf(gate: number): Lit[] {
    const { graph } = this.#sweeper;
    const partners: Lit[] = [];
    let member = this.#candidates.leaderOf(gate);
    for (let i = 0; i <= PARTNER_RANGE && member !== NO_LIT && partners.length < PARTNERS; i++) {
      const partner = graph.resolve(member);
      if (graph.canMerge(litOf(gate), partner) && !partners.includes(partner)) partners.push(partner);
      member = this.#candidates.before(i === 0 ? litOf(gate) : member);
    }
    return partners;
  }

  /** Each partner is tried with a small budget before any gets the full one, since one is often very easy to prove. */
  #questionsFor(gate: number): (readonly [Lit, number])[] {
    const allowance = this.#allowance;
    const partners = this.#partnersOf(gate).filter((partner) => partner !== this.#refuted[gate]);
    if (partners.length === 0) return [];
    const budget = allowance.budgetFor(this.#troubles[gate], isConstant(partners[0]));
    const glances = partners.map((partner) => [partner, allowance.glanceFor(budget)] as const);
    if (budget <= allowance.least) return this.#round === 0 ? glances : [];
    return [...(partners.length > 1 ? glances : []), [partners[0], budget]];
  }

  *#ask(gate: number): Pausing<void> {
    const sweeper = this.#sweeper;
    const start = sweeper.ticks;
    let outcome: Outcome = 'undecided';
    sweeper.exchange.setProgress(gate, this.#round, TAKEN);
    for (const [partner, budget] of this.#questionsFor(gate)) {
      outcome = yield* sweeper.compare(litOf(gate), partner, budget, this.#schedule.levels);
      if (outcome === 'different') this.#refuted[gate] = partner;
      if (outcome !== 'undecided') break;
    }
    sweeper.exchange.setProgress(gate, this.#round, outcome === 'undecided' ? FAILED : FREE);
    this.#allowance.charge(sweeper.ticks - start, outcome !== 'undecided');
    if (outcome === 'undecided') this.#giveUp(gate);
    else if (outcome === 'equal') this.#settle(gate);
  }
}
