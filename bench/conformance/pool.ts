import { type ChildProcess, fork } from 'node:child_process';
import type { Job, Outcome } from './worker.ts';

const start = (): ChildProcess =>
  fork(new URL('worker.ts', import.meta.url), { stdio: ['ignore', 'ignore', 'inherit', 'ipc'] });

function runIn(worker: ChildProcess, job: Job, seconds: number): Promise<Outcome> {
  return new Promise((resolve) => {
    let outcome: Outcome = { status: 'broken', detail: 'no answer' };
    const timer = setTimeout(() => worker.kill('SIGKILL'), 1000 * seconds);
    const finish = (): void => {
      clearTimeout(timer);
      worker.removeAllListeners('message').removeAllListeners('exit');
      resolve(outcome);
    };
    worker.on('message', (message: Outcome | 'done') => (message === 'done' ? finish() : (outcome = message)));
    worker.on('exit', (code, signal) => {
      const detail = worker.killed ? `no answer in ${seconds} s` : `the process ended with ${signal ?? code}`;
      outcome = { ...outcome, status: 'broken', detail };
      finish();
    });
    worker.send(job);
  });
}

/** Runs the jobs in `count` processes. One that breaks is replaced, since its state is not to be trusted. */
export async function runAll(
  jobs: readonly Job[],
  { count, seconds }: { readonly count: number; readonly seconds: number },
  report: (job: Job, outcome: Outcome) => void,
): Promise<void> {
  const pending = jobs.values();
  const work = async (): Promise<void> => {
    let worker = start();
    for (const job of pending) {
      const outcome = await runIn(worker, job, seconds);
      report(job, outcome);
      if (outcome.status !== 'broken') continue;
      worker.kill();
      worker = start();
    }
    worker.kill();
  };
  await Promise.all(Array.from({ length: count }, work));
}
