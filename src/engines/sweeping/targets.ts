import { FALSE, type Lit } from '../../model/aig/aig.ts';
import type { System } from '../../model/aig/cone.ts';
import type { Certificate } from '../../model/problem/certificate.ts';
import type { Finding, Search } from '../../model/problem/finding.ts';
import { CertificateBuilder } from '../../transforms/certificate-builder.ts';
import { type Board, openTargets } from '../engine.ts';
import type { Candidates } from './candidates.ts';
import type { Sweeper } from './sweeper.ts';

/** What one worker's sweep has found out about the targets, and has yet to report. */
export class Targets {
  /** The targets that were undecided at the last `update` and have not failed since, each with its literal then. */
  readonly watched = new Map<number, Lit>();
  readonly #system: System;
  readonly #board: Board;
  readonly #sweeper: Sweeper;
  readonly #traces = new Map<number, Finding>();
  /** Those that are proved, whether or not they could be merged with the constant. */
  readonly #proved = new Set<number>();

  constructor(system: System, board: Board, sweeper: Sweeper) {
    this.#system = system;
    this.#board = board;
    this.#sweeper = sweeper;
  }

  get hasTraces(): boolean {
    return this.#traces.size > 0;
  }

  /** The targets that may still fail, for all that any worker has said. */
  undecided(): number[] {
    this.#sweeper.listen();
    return openTargets(this.#system, this.#board).filter(
      (target) => !this.#traces.has(target) && !this.#isProved(target),
    );
  }

  /** The gates under the watched literals must be simulated from now on. */
  update(): void {
    this.watched.clear();
    for (const target of this.undecided())
      this.watched.set(target, this.#sweeper.graph.resolve(this.#system.bads[target]));
  }

  /** Takes a trace for each target that the last simulation has reached. */
  inspect(candidates: Candidates): void {
    for (const [target, lit] of this.watched) {
      const lane = candidates.laneWith(lit);
      if (lane < 0) continue;
      const trace = { state: new Uint8Array(), inputs: candidates.stimuli.patternAt(lane), length: 1 };
      this.#traces.set(target, { kind: 'trace', target, trace });
      this.watched.delete(target);
    }
  }

  prove(target: number): void {
    this.#proved.add(target);
    this.#sweeper.merge(this.#system.bads[target], FALSE);
  }

  *reportTraces(): Search {
    for (const [target, finding] of this.#traces) {
      if (this.#board.isOpen(target)) yield finding;
      this.#traces.delete(target);
      if (this.#board.pause()) yield;
    }
  }

  /** One certificate for all that are proved, save those that another worker is reporting. */
  *reportProofs(worker: number): Search {
    const isOurs = (target: number): boolean =>
      this.#isProved(target) && this.#sweeper.exchange.mayReport(target, worker);
    const targets = openTargets(this.#system, this.#board).filter(isOurs);
    if (targets.length > 0) yield { kind: 'proof', targets, assumed: [], certificate: this.#certificate() };
  }

  #isProved(target: number): boolean {
    return this.#proved.has(target) || this.#sweeper.graph.resolve(this.#system.bads[target]) === FALSE;
  }

  /** The checker finds structural twins by itself, so only the other merges are stated. */
  #certificate(): Certificate {
    const { equalities } = this.#sweeper;
    const builder = new CertificateBuilder(this.#system.aig);
    const conjuncts: Lit[] = [];
    for (let at = 0; at < equalities.length; at += 2) {
      conjuncts.push(builder.logic.same(builder.read(equalities[at] as Lit), builder.read(equalities[at + 1] as Lit)));
    }
    return builder.finish(conjuncts);
  }
}
