import { type Lit, litOf, not } from '../../model/aig/aig.ts';
import { NO_LIT, type System } from '../../model/aig/cone.ts';
import type { Trace } from '../../model/aig/trace.ts';
import type { Certificate } from '../../model/problem/certificate.ts';
import type { Pausing, Search } from '../../model/problem/finding.ts';
import type { Answer } from '../../solvers/cdcl/solver.ts';
import { CertificateBuilder } from '../../transforms/certificate-builder.ts';
import { type Board, openTargets } from '../engine.ts';
import { Frames, REMOVED } from './frames.ts';
import { type CtgLimits, ctgLimitsFor, Generalizer, NO_CTGS } from './generalization.ts';
import { pathFrom, type ProofObligation, refutingLatches, traceOf } from './path.ts';
import { Queries } from './queries.ts';
import { reveal, type Transition, transitionOf } from './transition.ts';

export interface Ic3Options {
  /** How hard to generalise. By default it adapts to each obligation. */
  readonly ctgLimits?: CtgLimits;
  /** Let lemmas mention internal signals as well as latches. */
  readonly signals?: boolean;
  /** Localisation by CEGAR: each latch is an input until a spurious path shows that it matters. Excludes `signals`. */
  readonly abstraction?: boolean;
  /** Work on the first open target alone, and turn to the next only when it fails. */
  readonly inOrder?: boolean;
  readonly seed?: number;
}

/** A query pauses after this many conflicts at first, and after more each time. */
const CONFLICTS_PER_PAUSE = 1000;
/** What is left of an obligation's tries when it moves to the next frame. */
const TRIES_DECAY = 0.6;

/**
 * IC3 (Bradley, "SAT-based model checking without unrolling"), in the form known as PDR (Eén, Mishchenko and Brayton,
 * "Efficient implementation of property directed reachability"). All targets share the frames.
 */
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
    if (options.abstraction) this.#transition.next.fill(NO_LIT);
    this.#queries = new Queries(this.#transition, options.seed ?? 0);
    this.#frames = new Frames(this.#queries.solver, this.#transition.network.size);
    this.#generalizer = new Generalizer(this.#queries, this.#frames, board.pause);
  }

  *search(): Search {
    const board = this.#board;
    const frames = this.#frames;
    for (;;) {
      const blocked: number[] = [];
      for (const target of openTargets(this.#system, board)) {
        const trace = yield* this.#blockTarget(target);
        if (trace !== undefined) yield { kind: 'trace', target, trace };
        if (trace !== undefined || !board.isOpen(target)) {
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

  /** Excludes a target from the top frame. Returns a trace to it if there is one. */
  *#blockTarget(target: number): Pausing<Trace | undefined> {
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
      const { cube, inputs, hidden } = queries.predecessor();
      const predecessor = { cube, inputs, hidden, successor: obligation, tries: 0 };
      if (queries.hasInitialState(cube)) {
        const trace = this.#concretize(predecessor);
        if (trace !== undefined) return trace;
      } else {
        stacks[(frame = successorFrame - 1)].push(predecessor);
      }
    }
    return undefined;
  }

  /** The trace of a path from an initial state. If the path relies on hidden latches, reveals some of them instead. */
  #concretize(start: ProofObligation): Trace | undefined {
    const { aig } = this.#system;
    const path = pathFrom(start);
    const trace = traceOf(aig, path);
    const refuting = this.#options.abstraction ? refutingLatches(aig, path, trace) : [];
    if (refuting.length === 0) return trace;
    for (const latch of refuting) reveal(this.#transition, aig, latch);
    for (const stacks of this.#obligations.values()) for (const stack of stacks) stack.length = 0;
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
    return yield* this.#generalizer.learn(queries.core(cube), frame, this.#ctgLimits(obligation));
  }

  #ctgLimits({ successor }: ProofObligation): CtgLimits {
    if (this.#options.ctgLimits !== undefined) return this.#options.ctgLimits;
    if (successor === undefined) return NO_CTGS;
    const second = successor.successor;
    return ctgLimitsFor(Math.max(successor.tries, second?.tries ?? 0, second?.successor?.tries ?? 0));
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
