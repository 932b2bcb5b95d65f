/** Runs SymbiYosys tasks in gateproof and in SymbiYosys with Z3. docs/performance.md describes the method. */
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const USAGE = `usage: npm run bench:sby -- TABLE FOLDER [options]
  TABLE              a .tsv file with the columns file, task and expected
  FOLDER             holds those .sby files
  --peer SBY.PY      also time this SymbiYosys, with 'smtbmc z3' for its engines
  --only REGEXP      only the rows whose file and task match
  --timeout SECONDS  the limit for each tool on each task (default 300)`;

const CLI = fileURLToPath(new URL('../../bin/gateproof.js', import.meta.url));

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    peer: { type: 'string' },
    only: { type: 'string', default: '' },
    timeout: { type: 'string', default: '300' },
  },
});
const limit = Number(options.timeout);
if (positionals.length !== 2 || !(limit > 0)) {
  console.error(USAGE);
  process.exit(2);
}

interface Run {
  readonly status: string;
  readonly seconds: number;
}

/** Runs the command that `commandFor` gives for a scratch folder, in which it is to make the work directory `work`. */
function timed(cwd: string, commandFor: (scratch: string) => string[]): Run {
  const scratch = mkdtempSync(join(tmpdir(), 'gateproof-bench-'));
  const [command, ...args] = commandFor(scratch);
  const start = performance.now();
  const env = { ...process.env, GATEPROOF_CACHE: join(scratch, 'cache') };
  spawnSync(command, [...args, '-d', join(scratch, 'work')], { cwd, env, stdio: 'ignore', timeout: 1000 * limit });
  const seconds = (performance.now() - start) / 1000;
  const found = ['PASS', 'FAIL', 'UNKNOWN', 'ERROR'].find((name) => existsSync(join(scratch, 'work', name)));
  rmSync(scratch, { recursive: true, force: true });
  return { status: seconds >= limit ? 'TIMEOUT' : (found ?? 'ERROR'), seconds };
}

function runPeer(peer: string, path: string, tasks: readonly string[]): Run {
  return timed(dirname(path), (scratch) => {
    const { stdout } = spawnSync('python3', [peer, '--dumpcfg', basename(path), ...tasks], {
      cwd: dirname(path),
      encoding: 'utf8',
    });
    writeFileSync(join(scratch, 'z3.sby'), stdout.replace(/^\[engines\][^[]*/m, '[engines]\nsmtbmc z3\n\n'));
    return ['python3', peer, join(scratch, 'z3.sby')];
  });
}

const [table, folder] = positionals;
const rows = readFileSync(table, 'utf8')
  .trim()
  .split(/\r?\n/)
  .slice(1)
  .map((line) => line.split('\t'));
const totals = { gateproof: { seconds: 0, right: 0 }, SymbiYosys: { seconds: 0, right: 0 } };
const chosen = rows.filter(([file, task]) => new RegExp(options.only).test(`${file} ${task}`));
for (const [file, task, expected] of chosen) {
  const [path, tasks] = [resolve(folder, file), task ? [task] : []];
  const cell = (tool: keyof typeof totals, { status, seconds }: Run): string => {
    totals[tool].seconds += seconds;
    totals[tool].right += Number(status === expected);
    return `${seconds.toFixed(2).padStart(8)} s ${(status === expected ? status : `${status}, not ${expected}`).padEnd(8)}`;
  };
  const ours = cell(
    'gateproof',
    timed(dirname(path), () => [process.execPath, CLI, 'sby', basename(path), ...tasks]),
  );
  const theirs = options.peer ? ` SymbiYosys${cell('SymbiYosys', runPeer(resolve(options.peer), path, tasks))}` : '';
  console.log(`${`${file} ${task}`.padEnd(32)}${ours}${theirs}`.trimEnd());
}
for (const [tool, { seconds, right }] of Object.entries(totals))
  if (seconds > 0) console.log(`${tool}: ${right} of ${chosen.length} as expected; ${seconds.toFixed(1)} s`);
if (totals.gateproof.right < chosen.length) process.exitCode = 1;
