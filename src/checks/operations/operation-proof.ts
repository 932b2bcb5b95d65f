import { setTimeout as delay } from 'node:timers/promises';
import type { Operation } from '../../frontends/itl/spec.ts';
import { nodeOf } from '../../model/aig/aig.ts';
import type { Trace } from '../../model/aig/trace.ts';
import { type Evidence, REPLAYED } from '../../model/problem/evidence.ts';
import { type Outcome, UNKNOWN } from '../../session/check-list.ts';
import type { Decider, Decision } from '../../session/decider.ts';
import { askUntil, type Submitter } from '../../session/questions.ts';
import { showBreach } from './exhibit.ts';
import { type Grounds, Interval, type Lemma } from './interval.ts';
import { LemmaText } from './lemma-text.ts';
import { type Lemmas } from './lemmas.ts';
import { type Machine, spanOf } from './machine.ts';
import { monitorOf } from './monitor.ts';

/** The search for lemmas has this long to itself, and this long to explain a proof that the other search has found. */
const HEAD_START_MS = 2000;
const TIME_TO_EXPLAIN_MS = 10_000;
/** Lemmas that turn out not to be needed are dropped, for this long. */
const TIME_TO_PRUNE_MS = 3000;

export interface Tools {
  readonly prover: Submitter;
  readonly decider: Decider;
  /** How long to ask whether a failure is reachable. */
  readonly patienceMs?: number;
}

type Step = Decision<Interval>;

/**
 * Proves one operation. If it fails from some state, two searches decide whether that matters. One asks IC3 about that
 * state, adds the lemma that rules it out, and checks again: that explains the proof. The other gives the whole
 * operation to the portfolio, which finds shallow bugs sooner and proves what takes too many lemmas.
 */
export class OperationProof {
  readonly #machine: Machine;
  readonly #operation: Operation;
  readonly #grounds: Grounds;
  readonly #tools: Tools;

  constructor(machine: Machine, operation: Operation, grounds: Grounds, tools: Tools) {
    this.#machine = machine;
    this.#operation = operation;
    this.#grounds = grounds;
    this.#tools = tools;
  }

  check(lemmas: readonly Lemma[] = []): Promise<Decision<Interval>> {
    return this.#tools.decider.decide(() => new Interval(this.#machine, this.#operation, this.#grounds, lemmas));
  }

  /** `first` is the answer of `check`, with no lemmas. */
  async conclude(first: Step, known: Lemmas): Promise<Outcome> {
    if (first.status === 'unknown') return UNKNOWN;
    if (first.status === 'holds') return proved(first, 'sat');
    const controller = new AbortController();
    const { signal } = controller;
    const { patienceMs } = this.#tools;
    const timer = patienceMs === undefined ? undefined : setTimeout(() => controller.abort(), patienceMs);
    const pause = (ms: number): Promise<undefined> => delay(ms, undefined, { signal }).catch(() => undefined);
    try {
      const refined = this.#refine(first, known, signal);
      const raced = Promise.race([pause(HEAD_START_MS), refined]).then(
        (early) => early ?? this.#race(first.goal, signal),
      );
      const patient = raced.then(async (outcome) =>
        outcome?.status === 'proved'
          ? ((await Promise.race([refined, pause(TIME_TO_EXPLAIN_MS)])) ?? outcome)
          : outcome,
      );
      const outcome = await Promise.race([
        refined.then((each) => each ?? patient),
        patient.then((each) => each ?? refined),
      ]);
      return outcome ?? this.#undecided(first.query.trace(first.value));
    } finally {
      clearTimeout(timer);
      controller.abort();
    }
  }

  async #refine(first: Step, known: Lemmas, signal: AbortSignal): Promise<Outcome | undefined> {
    let lemmas: Lemma[] = [];
    let step = first;

    while (step.status === 'violated') {
      const { query, goal, value } = step;
      const example = query.trace(value);
      const cube = query.cube(goal, value);
      // An invariant of the design's own registers explains more than one that also speaks of the constraints' history.
      const own = cube.filter((lit) => !this.#machine.history.has(nodeOf(lit)));
      const plain = own.length < cube.length ? await known.examine(own, example, this.#grounds, signal) : undefined;
      const { lemma, run } = plain?.lemma ? plain : await known.examine(cube, example, this.#grounds, signal);
      if (run) return this.#failed(spliced(run, example), 'sat');
      if (!lemma || signal.aborted) return undefined;
      lemmas.push(lemma);

      step = await this.check(lemmas);
    }
    if (step.status === 'unknown') return undefined;
    const deadline = performance.now() + TIME_TO_PRUNE_MS;
    let proof = step;
    for (const lemma of lemmas.slice(0, -1)) {
      if (performance.now() > deadline) break;
      const others = lemmas.filter((each) => each !== lemma);
      const answer = await this.check(others);
      if (answer.status === 'holds') [lemmas, proof] = [others, answer];
    }
    const text = new LemmaText(this.#machine);
    return {
      ...proved({ isVacuous: step.isVacuous, evidence: proof.evidence }, 'sat+ic3'),
      reachability: 'unreachable',
      invariants: lemmas.map((lemma) => text.of(lemma)),
    };
  }

  /** The commitment that failed goes first on its own, since the others can make the model many times larger. */
  async #race(goal: number, signal: AbortSignal): Promise<Outcome | undefined> {
    const operation = this.#operation;
    const suspect = { ...operation, commitments: [operation.commitments[goal]] };
    let proof: Outcome | undefined;
    for (const part of operation.commitments.length > 1 ? [suspect, operation] : [operation]) {
      if (signal.aborted) return undefined;
      const { problem, lift } = monitorOf(this.#machine, part, this.#grounds, spanOf(operation));
      const verdict = await askUntil(this.#tools.prover, problem, signal);
      if (verdict.status === 'unknown') return undefined;
      if (verdict.status === 'violated') return this.#failed(lift(verdict.trace), verdict.engine);
      proof = { status: 'proved', engine: verdict.engine, evidence: verdict.evidence };
    }
    return proof && { ...proof, reachability: 'unreachable', vacuityUndecided: true };
  }

  #failed(trace: Trace, engine: string): Outcome | undefined {
    const machine = this.#machine;
    if (!machine.isExact(trace.length)) return undefined;
    const breach = showBreach(machine, this.#operation, trace, this.#grounds.constraints);
    const hint = machine.caveat && { hint: machine.caveat };
    return {
      status: 'failed',
      evidence: REPLAYED,
      engine,
      ...breach,
      reachability: 'reachable',
      ...hint,
    };
  }

  #undecided(trace: Trace): Outcome {
    const breach = showBreach(this.#machine, this.#operation, trace);
    const hint =
      'if the first state of the waveform cannot occur, say why in an assertion, or in the states that the operations pass through';
    return {
      status: 'unknown',
      ...breach,
      depth: undefined,
      reachability: 'undecided',
      hint,
    };
  }
}

export function proved({ isVacuous, evidence }: { isVacuous: boolean; evidence: Evidence }, engine: string): Outcome {
  return {
    status: 'proved',
    engine,
    evidence,
    ...(isVacuous && { vacuous: true, hint: 'its assumptions can never be met' }),
  };
}

/** `run` up to its last state, and from there the inputs of `rest`. */
function spliced(run: Trace, rest: Trace): Trace {
  const kept = run.inputs.subarray(0, (run.inputs.length / run.length) * (run.length - 1));
  const inputs = new Uint8Array(kept.length + rest.inputs.length);
  inputs.set(kept);
  inputs.set(rest.inputs, kept.length);
  return { state: run.state, inputs, length: run.length - 1 + rest.length };
}
