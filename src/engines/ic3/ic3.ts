import { type Lit, litOf, not, TRUE } from '../../model/aig.ts';
import type { Certificate } from '../../model/certificate.ts';
import type { System } from '../../model/cone.ts';
import type { Trace } from '../../model/trace.ts';
import type { Answer } from '../../sat/solver.ts';
import { CertificateBuilder } from '../certificate-builder.ts';
import { type Board, openTargets, type Pausing, type Search } from '../engine.ts';
import { Frames, REMOVED } from './frames.ts';
import { type Effort, effortFor, Generalizer, NO_EFFORT } from './generalization.ts';
import type { Predecessor } from './lifting.ts';
import { Queries } from './queries.ts';
import { type Transition, transitionOf } from './transition.ts';

export interface Ic3Options {
  /** How hard to generalise. By default it adapts to each obligation. */
  readonly effort?: Effort;
  /** Let lemmas mention internal signals as well as latches. */
  readonly signals?: boolean;
  /** Work on the first open target alone, and turn to the next only when it fails. */
  readonly inOrder?: boolean;
  readonly seed?: number;
}

/** A query pauses after this many conflicts at first, and after more each time. */
const CONFLICTS_PER_PAUSE = 1000;
/** What is left of an obligation's tries when it moves to the next frame. */
const TRIES_DECAY = 0.6;

/** States that lead to a bad state, and must be shown unreachable in some frame. */
interface ProofObligation extends Predecessor {
  readonly successor?: ProofObligation;
  tries: number;
}

/** Bradley's IC3, in the form of Eén, Mishchenko and Brayton. All targets share the frames. */
class Ic3 {
  readonly #system: System;
  readonly #board: Board;
  readonly #options: Ic3Options;
  readonly #transition: Transition;
  readonly #queries: Queries;
  readonly #frames: Frames;
  readonly #generalizer: Generalizer;
  /** For each target, a stack of obligations for each frame. */
  readonly #obligations = new Map<number, ProofObligation[][]>();

  constructor(system: System, board: Board, options: Ic3Options) {
    this.#system = system;
    this.#board = board;
    this.#options = options;
    this.#transition = transitionOf(system, options.signals ?? false);
    this.#queries = new Queries(this.#transition, options.seed ?? 0);
    this.#frames = new Frames(this.#queries.solver);
    this.#generalizer = new Generalizer(this.#queries, this.#frames, board.pause);
  }

  *search(): Search {
    const board = this.#board;
    const frames = this.#frames;
    for (;;) {
      const blocked: number[] = [];
      for (const target of openTargets(this.#system, board)) {
        const start = yield* this.#blockTarget(target);
        if (start !== undefined) yield { kind: 'trace', target, trace: this.#trace(start) };
        if (start !== undefined || !board.isOpen(target)) {
          this.#obligations.delete(target);
          continue;
        }
        board.raiseBound(target, frames.top);
        blocked.push(target);
        if (this.#options.inOrder) break;
      }
      if (blocked.length === 0) return;
      frames.lemmas.push([]);
      const invariant = yield* this.#propagate();
      if (invariant !== undefined) {
        yield { kind: 'proof', targets: blocked, assumed: [], certificate: this.#certificate(invariant) };
        return;
      }
      if (frames.top > board.depthLimit) return;
    }
  }

  /** Excludes a target from the top frame. Returns the start of a path to it if there is one. */
  *#blockTarget(target: number): Pausing<ProofObligation | undefined> {
    const queries = this.#queries;
    const frames = this.#frames;
    const board = this.#board;
    const stacks = this.#obligations.get(target) ?? [];
    this.#obligations.set(target, stacks);
    while (stacks.length <= frames.top + 1) stacks.push([]);
    for (let frame = 0; board.isOpen(target);) {
      if (board.pause()) yield;
      while (frame <= frames.top && stacks[frame].length === 0) frame++;
      const obligation = frame <= frames.top ? stacks[frame].pop() : undefined;
      let successorFrame = frames.top + 1;
      if (obligation === undefined) {
        const bad = this.#transition.bads[target];
        if (!(yield* this.#ask((conflicts) => queries.reaches(frames.top, bad, conflicts)))) break;
      } else {
        const blockedIn = yield* this.#tryToBlock(obligation, frame);
        if (blockedIn >= 0) {
          obligation.tries *= TRIES_DECAY ** (blockedIn + 1 - frame);
          // Trying it again in later frames finds traces longer than the frames, which a depth limit forbids.
          if (board.depthLimit === Infinity) stacks[blockedIn + 1].push(obligation);
          continue;
        }
        stacks[frame].push(obligation);
        successorFrame = frame;
      }
      const { cube, inputs } = queries.predecessor();
      const predecessor = { cube, inputs, successor: obligation, tries: 0 };
      if (queries.hasInitialState(cube)) return predecessor;
      stacks[(frame = successorFrame - 1)].push(predecessor);
    }
    return undefined;
  }

  /** The last frame in which the obligation is now blocked, or -1 if the solver has found a predecessor. */
  *#tryToBlock(obligation: ProofObligation, frame: number): Pausing<number> {
    const queries = this.#queries;
    const known = this.#frames.blockingFrame(obligation.cube, frame);
    if (known >= 0) return known;
    obligation.tries++;
    const cube = queries.byActivity(obligation.cube);
    queries.focus(cube);
    if (yield* this.#ask((conflicts) => queries.hasPredecessor(frame - 1, cube, true, conflicts))) return -1;
    return yield* this.#generalizer.learn(queries.core(cube), frame, this.#effort(obligation));
  }

  #effort({ successor }: ProofObligation): Effort {
    if (this.#options.effort !== undefined) return this.#options.effort;
    if (successor === undefined) return NO_EFFORT;
    const second = successor.successor;
    return effortFor(Math.max(successor.tries, second?.tries ?? 0, second?.successor?.tries ?? 0));
  }

  /** Pushes lemmas forward. Returns a frame that equals the next, and so is an inductive invariant, if there is one. */
  *#propagate(): Pausing<number | undefined> {
    const queries = this.#queries;
    const frames = this.#frames;
    for (let frame = Math.max(1, frames.lowestChanged); frame < frames.top; frame++) {
      for (const lemma of frames.lemmas[frame].toSorted((a, b) => a.cube.length - b.cube.length)) {
        if (lemma.frame === REMOVED) continue;
        if (this.#board.pause()) yield;
        const { cube } = lemma;
        queries.focus(cube);
        if (yield* this.#ask((conflicts) => queries.hasPredecessor(frame, cube, false, conflicts))) continue;
        frames.add(queries.core(cube), frame + 1);
      }
      if (frames.lemmas[frame].length === 0) return frame;
    }
    frames.lowestChanged = frames.top;
    return undefined;
  }

  /** Whether a query is satisfiable, however long that takes. */
  *#ask(query: (conflicts: number) => Answer): Pausing<boolean> {
    for (let conflicts = CONFLICTS_PER_PAUSE; ; conflicts = Math.min(2 * conflicts, 16 * CONFLICTS_PER_PAUSE)) {
      const answer = query(conflicts);
      if (answer !== 'unknown') return answer === 'sat';
      yield;
    }
  }

  #trace(start: ProofObligation): Trace {
    const { inputCount, reset } = this.#system.aig;
    const state = Uint8Array.from(reset, (value) => +(value === TRUE));
    for (const lit of start.cube) {
      const latch = (lit >> 1) - this.#transition.firstLatch;
      if (latch < state.length) state[latch] = ~lit & 1;
    }
    const path: ProofObligation[] = [];
    for (let step: ProofObligation | undefined = start; step !== undefined; step = step.successor) path.push(step);
    const inputs = new Uint8Array(path.length * inputCount);
    path.forEach((step, cycle) => step.inputs.forEach((input) => (inputs[cycle * inputCount + input - 1] = 1)));
    return { state, inputs, length: path.length };
  }

  #certificate(frame: number): Certificate {
    const builder = new CertificateBuilder(this.#system.aig);
    const { nodes } = this.#transition.network;
    const read = (lit: number): Lit => builder.read((litOf(nodes[lit >> 1]) ^ (lit & 1)) as Lit);
    const lemmas = this.#frames.lemmas.slice(frame).flat();
    return builder.finish(lemmas.map(({ cube }) => not(builder.logic.all(cube.toSorted((a, b) => a - b).map(read)))));
  }
}

export function* ic3(system: System, board: Board, options: Ic3Options = {}): Search {
  yield* new Ic3(system, board, options).search();
}
