import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const SOLVERS = {
  gateproof: [process.execPath, fileURLToPath(new URL('solve.ts', import.meta.url))],
  minisat: ['minisat', '-verb=0'],
  cadical: ['cadical', '-q', '-n'],
};

export type SolverName = keyof typeof SOLVERS;

export interface Outcome {
  readonly answer: 'sat' | 'unsat' | 'timeout';
  /** Wall time of the whole process, or the limit. */
  readonly seconds: number;
}

export function runSolver(name: SolverName, file: string, limitSeconds: number): Outcome {
  const [command, ...options] = SOLVERS[name];
  const start = performance.now();
  const run = spawnSync(command, [...options, file], { timeout: 1000 * limitSeconds, killSignal: 'SIGKILL' });
  const seconds = (performance.now() - start) / 1000;
  if (run.status === 10 || run.status === 20) return { answer: run.status === 10 ? 'sat' : 'unsat', seconds };
  if (seconds >= limitSeconds) return { answer: 'timeout', seconds: limitSeconds };
  throw new Error(`${name} failed on ${file}: ${run.error?.message ?? run.stderr.toString()}`);
}
