/** The equivalence checkers under test, each timed as a whole process. */
import { spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { extname, join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import type { EquivReport } from '../../src/model/result/result.ts';
import type { Files } from './suites.ts';

export type Verdict = 'equal' | 'different' | 'unknown';

export interface Run {
  readonly verdict: Verdict;
  readonly seconds: number;
  /** The engines that answered. */
  readonly engines?: string;
  /** A crash or an error. */
  readonly trouble?: string;
}

const CLI = fileURLToPath(new URL('../../bin/gateproof.js', import.meta.url));
/** A run that overshoots its own time limit by this many seconds is killed. */
const KILL_MARGIN = 10;

export const verdictOf = ({ status }: EquivReport): Verdict =>
  status === 'pass' ? 'equal' : status === 'fail' ? 'different' : 'unknown';

/** Nothing comes from the cache of elaborated designs. */
export function runGateproof({ gold, gate, flags }: Files, limit: number): Run {
  const out = mkdtempSync(join(tmpdir(), 'gateproof-bench-'));
  const command = [CLI, 'equiv', gold, gate, ...flags, '--json', '--timeout', String(limit), '--out', out];
  const start = performance.now();
  const { status, signal, stdout, stderr } = spawnSync(process.execPath, command, {
    env: { ...process.env, GATEPROOF_CACHE: join(out, 'cache') },
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    timeout: 1000 * (limit + KILL_MARGIN),
    killSignal: 'SIGKILL',
  });
  const seconds = (performance.now() - start) / 1000;
  rmSync(out, { recursive: true });
  if ((status !== 0 && status !== 1 && status !== 3) || stdout === '') {
    return { verdict: 'unknown', seconds, trouble: `exit ${status ?? signal}: ${stderr.trim()}` };
  }
  const report = JSON.parse(stdout) as EquivReport;
  const engines = [...new Set(report.results.flatMap(({ engine }) => engine ?? []))].join(',');
  return { verdict: verdictOf(report), seconds, engines };
}

/** ABC on two cores: two scripts race, and the first answer counts. Ports are matched by position. */
export async function runAbc(files: readonly [string, string], isSequential: boolean, limit: number): Promise<Run> {
  const scratch = mkdtempSync(join(tmpdir(), 'gateproof-abc-'));
  const names = files.map((file, side) => `side${side}${extname(file)}`);
  files.forEach((file, side) => symlinkSync(resolve(file), join(scratch, names[side])));
  const [pair, time] = [names.join(' '), Math.floor(limit) + 1];
  const scripts = isSequential
    ? [`dsec -n -T ${time} ${pair}`, `miter -n ${pair}; zero; scorr; dc2; pdr`]
    : [`cec -n -T ${time} ${pair}`, `miter -n ${pair}; &get; &cec -m`];
  const start = performance.now();
  const children = scripts.map((script) =>
    spawn('stdbuf', ['-oL', 'berkeley-abc', '-c', script], { cwd: scratch, stdio: ['ignore', 'pipe', 'ignore'] }),
  );
  const closed = Promise.all(children.map((child) => new Promise<number | null>((done) => child.on('close', done))));
  let timer: NodeJS.Timeout | undefined;
  const verdict = await new Promise<Verdict>((answer, fail) => {
    timer = setTimeout(() => answer('unknown'), 1000 * limit);
    void closed.then((codes) => (codes.includes(127) ? fail(new Error('berkeley-abc not found')) : answer('unknown')));
    for (const child of children) {
      child.on('error', fail);
      createInterface(child.stdout).on('line', (line) => {
        if (/Networks are equivalent|Property proved/.test(line)) answer('equal');
        else if (/NOT EQUIVALENT|was asserted in frame/.test(line)) answer('different');
      });
    }
  });
  const seconds = (performance.now() - start) / 1000;
  clearTimeout(timer);
  for (const child of children) child.kill('SIGKILL');
  await closed;
  rmSync(scratch, { recursive: true });
  return { verdict, seconds };
}
