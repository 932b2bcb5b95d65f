import assert from 'node:assert/strict';
import type { Board } from '../../src/engines/engine.ts';
import { checkCertificate } from '../../src/evidence/invariant.ts';
import { checkTrace } from '../../src/evidence/trace.ts';
import { not } from '../../src/model/aig/aig.ts';
import type { System } from '../../src/model/aig/cone.ts';
import type { Finding, Search } from '../../src/model/problem/finding.ts';

/** How many random cases a test tries for each one that it tries by default. */
export const SCALE = Number(process.env.TEST_SCALE ?? 1);

export const seeds = (count: number): number[] => Array.from({ length: count * SCALE }, (_, seed) => seed);

/** Asks for a pause at every `period`-th call, so that resuming is tested everywhere. */
export function pauseEvery(period: number): () => boolean {
  let calls = 0;
  return () => ++calls % period === 0;
}

export function finish<Result>(steps: Generator<undefined, Result, void>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

export type Engine = (system: System, board: Board) => Search;

export interface Outcome {
  readonly findings: (Finding | undefined)[];
  readonly bounds: number[];
}

export function boardFor({ findings, bounds }: Outcome, depthLimit: number): Board {
  return {
    depthLimit,
    pause: pauseEvery(3),
    room: () => 1,
    isOpen: (target) => findings[target] === undefined,
    isProved: (target) => findings[target]?.kind === 'proof',
    bound: (target) => bounds[target],
    raiseBound: (target, depth) => (bounds[target] = Math.max(bounds[target], depth)),
  };
}

/** Runs engines in turns on one board until all have stopped, and checks the evidence of everything they find. */
export function solve(system: System, engines: readonly Engine[], depthLimit = Infinity): Outcome {
  const { aig, constraints, bads } = system;
  const outcome: Outcome = { findings: bads.map(() => undefined), bounds: bads.map(() => -1) };
  const searches = new Set(engines.map((engine) => engine(system, boardFor(outcome, depthLimit))));
  while (searches.size > 0) {
    for (const search of searches) {
      const { done, value: finding } = search.next();
      if (done) searches.delete(search);
      else if (finding?.kind === 'trace') {
        const bad = bads[finding.target];
        assert.equal(checkTrace(aig, constraints, { kind: 'safety', bad }, finding.trace), undefined);
        outcome.findings[finding.target] ??= finding;
      } else if (finding?.kind === 'claim') {
        for (const target of finding.targets) outcome.findings[target] ??= finding;
      } else if (finding?.kind === 'proof') {
        for (const target of finding.assumed) assert.equal(outcome.findings[target]?.kind, 'proof');
        const claim = {
          aig,
          constraints: [...constraints, ...finding.assumed.map((target) => not(bads[target]))],
          bads: finding.targets.map((target) => bads[target]),
        };
        assert.equal(finish(checkCertificate(claim, finding.certificate, pauseEvery(5))), undefined);
        if (aig.next.length === 0)
          assert.equal(finish(checkCertificate(claim, finding.certificate, pauseEvery(5), true)), undefined);
        for (const target of finding.targets) outcome.findings[target] ??= finding;
      }
    }
  }
  return outcome;
}
