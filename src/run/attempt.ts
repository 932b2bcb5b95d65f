import { algebra } from '../engines/algebra/algebra.ts';
import { bmc } from '../engines/bmc/bmc.ts';
import { satisfiability } from '../engines/combinational/sat.ts';
import type { Board } from '../engines/engine.ts';
import { ic3 } from '../engines/ic3/ic3.ts';
import { induction } from '../engines/induction/induction.ts';
import { findHints } from '../engines/liveness/hints.ts';
import { countRounds } from '../engines/liveness/k-liveness.ts';
import { lassoOf, lassoSearch } from '../engines/liveness/lasso.ts';
import { simulation } from '../engines/simulation/simulation.ts';
import { miter } from '../engines/sweeping/miter.ts';
import { checkProofs } from '../evidence/check.ts';
import { livenessToSafety, objectionsTo } from '../evidence/liveness.ts';
import { checkTrace } from '../evidence/trace.ts';
import { type Lit, nodeCount } from '../model/aig/aig.ts';
import type { Trace } from '../model/aig/trace.ts';
import { TRIVIAL } from '../model/problem/certificate.ts';
import type { Finding, Pausing, Proof, Search } from '../model/problem/finding.ts';
import type { Obligation, Verdict } from '../model/problem/obligation.ts';
import { type Chain, endOf, lifting, sizeOf } from '../transforms/reduction/reduction.ts';
import { simplify } from '../transforms/reduction/simplify.ts';
import { sweeping } from '../transforms/reduction/sweeping.ts';
import { type Group, systemOf } from './group.ts';
import { CLOSED, Ledger, OPEN, PROVED, SHORTENING } from './ledger.ts';
import type { AttemptOrder, FromWorker, JobOrder } from './messages.ts';
import type { Strategy } from './portfolio.ts';
import { inRotation, type Task } from './scheduler.ts';

/** Background work runs at full weight for this many milliseconds, and then at a fraction of it. */
const BACKGROUND_BURST = 60;
const BACKGROUND_SHARE = 0.06;
/** A check is nearly always the last thing between the user and a verdict. */
const CHECK_WEIGHT = 8;
/** The milliseconds of its own time, at the weight of a check, that BMC spends on shortening another engine's trace. */
const SHORTENING_TIME = 600;
/** A search gets this many milliseconds for a proof, even if no failure within the depth limit is left to find. */
const LEAST_TIME = 400;
/** About this many nodes' worth of separate searches are kept between turns. */
const ROTATION_NODES = 1_000_000;
const MAX_ROTATION = 16;
/** They divide the memory of one search among them, but into no more parts than this. */
const MAX_SHARES = 8;
/** A search older than this, in milliseconds, starts again on a reduced system only if that is much smaller. */
const YOUNG = 1500;
const MUCH_SMALLER = 0.6;
/**
 * Properties are often written to be inductive together. To merge equal signals removes those that state the equalities, which
 * the others need. So induction on several spends this many milliseconds on the system as it was.
 */
const UNMERGED_TIME = 5000;
/** Where checks are limited, one gets this many milliseconds, or this share of the search's time if that is more. */
const LEAST_CHECK_TIME = 1000;
const CHECK_SHARE = 1 / 3;
/** An attempt may lead for this many milliseconds in all, or for so many a node if that is more. */
const LEAST_LEAD = 2500;
const LEAD_PER_NODE = 0.02;

export interface Surroundings {
  readonly job: JobOrder;
  readonly group: Group;
  readonly pause: () => boolean;
  readonly post: (message: FromWorker) => void;
}

/** One strategy at work on one group of obligations. It checks the evidence of what it finds, and reports it. */
export class Attempt implements Task {
  readonly order: AttemptOrder;
  readonly steps: Pausing<void>;
  readonly #around: Surroundings;
  readonly #ledger: Ledger;
  readonly #strategy: Strategy;
  readonly #indices: readonly number[];
  #isChecking = false;
  /** The obligations whose traces it is shortening, and its age when it began each. */
  readonly #shortening = new Map<number, number>();
  /** Milliseconds spent in searches. */
  #age = 0;
  #isLeading = false;
  /** The milliseconds for which it may still lead. */
  #leadLeft: number;

  constructor(order: AttemptOrder, around: Surroundings) {
    this.order = order;
    this.#around = around;
    this.#ledger = new Ledger(around.job.ledger);
    this.#strategy = order.strategy;
    this.#indices = around.group.indices.filter((_, position) => position % order.shards === order.shard);
    this.#leadLeft = Math.max(LEAST_LEAD, LEAD_PER_NODE * nodeCount(around.job.problem.aig));
    this.steps = this.#run();
  }

  weight(used: number): number {
    const { weight, burst } = this.#strategy;
    const searching = burst !== undefined && used < burst.milliseconds ? burst.weight : weight;
    const usual = this.#isChecking || this.#shortening.size > 0 ? Math.max(CHECK_WEIGHT, searching) : searching;
    const { background } = this.#around.job.problem.obligations[this.#indices[0]];
    return background && used >= BACKGROUND_BURST
      ? BACKGROUND_SHARE * (this.#isChecking ? CHECK_WEIGHT : weight)
      : usual;
  }

  isResting(used: number): boolean {
    return used >= (this.order.restsAfter ?? Infinity) && !this.#isChecking && this.#ledger.isLed;
  }

  charge(milliseconds: number): void {
    if (this.#isLeading && (this.#leadLeft -= milliseconds) <= 0) this.#lead(false);
  }

  readonly #lead = (isLeading: boolean): void => {
    this.#ledger.isLed = this.#isLeading = isLeading && this.#leadLeft > 0;
  };

  get #kind(): Obligation['kind'] {
    return this.#around.job.problem.obligations[this.#indices[0]].kind;
  }

  readonly #isOpen = (index: number): boolean =>
    this.#ledger.standing(index) <= (this.#strategy.engine === 'bmc' ? SHORTENING : OPEN);

  *#run(): Pausing<void> {
    const { job, pause } = this.#around;
    const capacity = Math.min(MAX_ROTATION, Math.ceil(ROTATION_NODES / nodeCount(job.problem.aig)));
    const work = this.#strategy.separately
      ? inRotation(this.#indices, this.#isOpen, (index) => this.#solveOne(index), capacity, pause)
      : this.#solveTogether();
    const isWithinLimit = (index: number): boolean => this.#isOpen(index) && this.#ledger.bound(index) < job.depthLimit;
    const isWorthwhile = (): boolean =>
      this.#indices.some(this.#isChecking || this.#age < LEAST_TIME ? this.#isOpen : isWithinLimit);
    for (; isWorthwhile(); yield) {
      const start = performance.now();
      if (work.next().done) return;
      this.#age += performance.now() - start;
      if (this.#strategy.engine === 'bmc') this.#limitShortening();
    }
  }

  #limitShortening(): void {
    const { job, post } = this.#around;
    for (const index of this.#indices) {
      const began = this.#shortening.get(index) ?? this.#age;
      this.#shortening.delete(index);
      if (this.#ledger.standing(index) !== SHORTENING) continue;
      if (this.#age < began + SHORTENING_TIME) this.#shortening.set(index, began);
      else post({ type: 'release', job: job.job, index });
    }
  }

  #board(indices: readonly number[]): Board {
    const ledger = this.#ledger;
    return {
      depthLimit: this.#around.job.depthLimit,
      pause: this.#around.pause,
      room: () =>
        this.#strategy.separately ? 1 / Math.min(MAX_SHARES, 1 + this.#indices.filter(this.#isOpen).length) : 1,
      isOpen: (target) => this.#isOpen(indices[target]),
      isProved: (target) => ledger.standing(indices[target]) === PROVED,
      bound: (target) => ledger.bound(indices[target]),
      raiseBound: (target, depth) => ledger.raiseBound(indices[target], depth),
      lead: this.#lead,
    };
  }

  #search(chain: Chain, board: Board): Search {
    const { engine, options } = this.#strategy;
    const system = endOf(chain);
    if (engine === 'sat') return lifting(chain, satisfiability(system, board));
    if (engine === 'sweeping') return lifting(chain, miter(system, board, this.order));
    if (engine === 'algebra') return lifting(chain, algebra(system, board));
    if (engine === 'simulation') return lifting(chain, simulation(system, board));
    if (engine === 'bmc')
      return lifting(chain, this.#kind === 'liveness' ? lassoSearch(system, board) : bmc(system, board, options));
    return lifting(chain, engine === 'induction' ? induction(system, board) : ic3(system, board, options));
  }

  *#solveTogether(): Pausing<void> {
    const { group, job, post, pause } = this.#around;
    if (this.#strategy.engine === 'correspondence') {
      for (const steps of sweeping(group.system, pause, this.#strategy.mayBeRetimed)) {
        if (steps === undefined) yield;
        else post({ type: 'reduction', job: job.job, group: this.order.group, steps });
      }
      return;
    }
    const keepsEqualities = this.#strategy.startsUnmerged === true && group.indices.length > 1;
    for (let isStale = true; isStale;) {
      const isKept = keepsEqualities && this.#age < UNMERGED_TIME;
      const chain = isKept ? group.firstChain : group.chain;
      const system = endOf(chain);
      const started = this.#age;
      isStale = false;
      for (const finding of this.#search(chain, this.#board(group.indices))) {
        if (finding === undefined) yield;
        else yield* this.#reportSafety(finding, group.indices, []);
        if (isKept && this.#age < UNMERGED_TIME) continue;
        const isYoung = isKept || this.#age - started < YOUNG;
        isStale = group.system !== system && (isYoung || sizeOf(group.system) < MUCH_SMALLER * sizeOf(system));
        if (isStale) break;
      }
    }
  }

  *#solveOne(index: number): Pausing<void> {
    const { group, job } = this.#around;
    const obligation = job.problem.obligations[index];
    if (obligation.kind === 'liveness') return yield* this.#solveLiveness(index, obligation.justice);
    const proved = group.indices.filter((other) => this.#ledger.standing(other) === PROVED);
    const assumed = group.relevantTo(index, proved);
    for (const finding of this.#search(simplify(systemOf(job.problem, [index], assumed)), this.#board([index]))) {
      if (finding === undefined) yield;
      else yield* this.#reportSafety(finding, [index], assumed);
    }
  }

  *#solveLiveness(index: number, justice: readonly Lit[]): Pausing<void> {
    const { aig, constraints } = this.#around.job.problem;
    const board = this.#board([index]);
    const runs = { aig, constraints, justice };
    const hints = yield* findHints(runs, board.pause);
    const hintsProof = { system: objectionsTo(runs, hints), certificate: TRIVIAL };
    const verdict: Verdict = { status: 'holds', engine: this.#strategy.engine };
    if (this.#strategy.engine === 'k-liveness') {
      const proof = yield* countRounds(runs, hints, board, this.#strategy.options);
      if (proof !== undefined) yield* this.#reportProof([hintsProof, proof], [index], [], verdict);
      return;
    }
    const reduction = livenessToSafety(runs, hints);
    const { system } = reduction;
    for (const finding of this.#search(simplify(system), board)) {
      if (finding === undefined) yield;
      else if (finding.kind === 'trace') this.#reportTrace(index, lassoOf(aig, reduction, finding.trace));
      else if (finding.kind === 'proof')
        yield* this.#reportProof([hintsProof, { system, certificate: finding.certificate }], [index], [], verdict);
    }
  }

  /** `indices` gives the obligation of each target, and `given` were among the constraints of the search. */
  *#reportSafety(finding: Finding, indices: readonly number[], given: readonly number[]): Pausing<void> {
    if (finding.kind === 'trace') return this.#reportTrace(indices[finding.target], finding.trace);
    const proved = finding.targets.map((target) => indices[target]);
    if (finding.kind === 'claim') {
      return yield* this.#reportProof([], proved, [], {
        status: 'holds',
        engine: this.#strategy.engine,
        isUnchecked: true,
      });
    }
    const { certificate } = finding;
    const assumed = [...given, ...finding.assumed.map((target) => indices[target])];
    const verdict: Verdict = { status: 'holds', engine: this.#strategy.engine, certificate };
    const system = systemOf(this.#around.job.problem, proved, assumed);
    yield* this.#reportProof([{ system, certificate }], proved, assumed, verdict);
  }

  *#reportProof(
    proofs: readonly Proof[],
    indices: readonly number[],
    assumed: readonly number[],
    verdict: Verdict,
  ): Pausing<void> {
    const { job, post, pause } = this.#around;
    const { engine } = this.#strategy;
    const began = this.#age;
    const allowance = job.limitsChecks ? Math.max(LEAST_CHECK_TIME, CHECK_SHARE * began) : Infinity;
    // Later certificates repeat the equalities of earlier ones, so the time of checks that were given up counts again.
    const isLate = (): boolean => this.#age - began + this.#ledger.wasted >= allowance;
    this.#isChecking = true;
    const result = yield* checkProofs(proofs, engine === 'sweeping', pause, isLate);
    this.#isChecking = false;
    if (result.kind === 'abandoned') this.#ledger.waste(this.#age - began);
    const delivered: Verdict = result.kind === 'valid' ? verdict : { status: 'holds', engine, isUnchecked: true };
    if (result.kind === 'invalid') this.#reportFault('certificate', indices[0], result.fault);
    else post({ type: 'verdict', job: job.job, indices, verdict: delivered, assumed, provisional: false });
    for (const index of indices) this.#ledger.raiseStanding(index, CLOSED);
  }

  #reportTrace(index: number, trace: Trace): void {
    const { job, post } = this.#around;
    const { aig, constraints, obligations } = job.problem;
    const { engine } = this.#strategy;
    const fault = checkTrace(aig, constraints, obligations[index], trace);
    const provisional = job.shorten && engine !== 'bmc' && trace.length > this.#ledger.bound(index) + 2;
    const verdict: Verdict = { status: 'violated', engine, trace };
    if (fault !== undefined) this.#reportFault('trace', index, fault);
    else post({ type: 'verdict', job: job.job, indices: [index], verdict, assumed: [], provisional });
    this.#ledger.raiseStanding(index, provisional ? SHORTENING : CLOSED);
  }

  #reportFault(evidence: string, index: number, fault: string): void {
    const message = `the ${evidence} from ${this.#strategy.engine} for obligation ${index} is not valid: ${fault}`;
    this.#around.post({ type: 'fault', job: this.#around.job.job, message });
  }
}
