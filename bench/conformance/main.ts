/** Runs the self-checking tests of Icarus Verilog and Verilator that describe hardware through our reader. */
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { runAll } from './pool.ts';
import { icarusTests, type Suite, type Test, verilatorTests } from './suites.ts';
import type { Outcome } from './worker.ts';

const USAGE = `usage: npm run bench:conformance -- IVERILOG_CHECKOUT VERILATOR_CHECKOUT [options]
  --only REGEXP      only the tests whose SUITE/NAME matches, as in '^ivtest/' or 't_math'
  --jobs N           how many tests to run at once (default 1)
  --timeout SECONDS  the limit for each test (default 60)
  --keep FOLDER      keep the converted tests here, with a table of results
  --select           select and convert the tests, but do not read them`;

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string', default: '' },
    jobs: { type: 'string', default: '1' },
    timeout: { type: 'string', default: '60' },
    keep: { type: 'string' },
    select: { type: 'boolean', default: false },
  },
});
const limits = { count: Number(options.jobs), seconds: Number(options.timeout) };
if (positionals.length !== 2 || !(limits.count >= 1) || !(limits.seconds > 0)) {
  console.error(USAGE);
  process.exit(2);
}

type Row = Test & Outcome;

const idOf = ({ suite, name }: Test): string => `${suite}/${name}`;
const oneLine = (text: string): string => text.replace(/\s+/g, ' ').slice(0, 400);
const withStatus = (rows: readonly Row[], status: Outcome['status']): Row[] =>
  rows.filter((row) => row.status === status);

function totalsOf(rows: readonly Row[]): string {
  if (options.select || rows.length === 0) return `${rows.length} selected`;
  const [agree, differ, refused, broken] = (['agrees', 'differs', 'refused', 'broken'] as const).map(
    (status) => withStatus(rows, status).length,
  );
  const read = `${((100 * (agree + differ)) / rows.length).toFixed(1)}% read`;
  return `${rows.length} selected, ${read}: ${agree} agree, ${differ} differ, ${refused} refused, ${broken} broken`;
}

function summarise(suite: Suite, rows: readonly Row[]): void {
  console.log(`\n${suite}: ${rows.length} tests are listed as passing on their own`);
  const reasons = withStatus(rows, 'skipped').map(({ detail }) => detail);
  for (const reason of [...new Set(reasons)].sort())
    console.log(`${String(reasons.filter((each) => each === reason).length).padStart(6)} left out: ${reason}`);
  const selected = rows.filter(({ status }) => status !== 'skipped');
  console.log(`  hardware: ${totalsOf(selected.filter((row) => !row.hasRealsOrStrings))}`);
  console.log(`  with reals or strings: ${totalsOf(selected.filter((row) => row.hasRealsOrStrings))}`);
}

const [icarus, verilator] = positionals.map((path) => resolve(path));
const tests = [...icarusTests(icarus), ...verilatorTests(verilator)].filter((test) =>
  new RegExp(options.only).test(idOf(test)),
);
if (tests.length === 0) {
  console.error(`no test matches '${options.only}'`);
  process.exit(2);
}
const scratch = mkdtempSync(join(tmpdir(), 'gateproof-bench-'));
const folder = resolve(options.keep ?? scratch);
mkdirSync(folder, { recursive: true });

const rows: Row[] = [];
const jobs = tests.map((test) => ({ test, folder, scratch, isJudged: !options.select }));
await runAll(jobs, limits, ({ test }, outcome) => {
  rows.push({ ...test, ...outcome });
  if (outcome.status === 'skipped') return;
  console.log(`${idOf(test).padEnd(48)} ${outcome.status.padEnd(8)} ${oneLine(outcome.detail)}`.trimEnd());
});

const table = rows.map((row) =>
  [idOf(row), row.status, row.top ?? '', row.hasRealsOrStrings ? 'yes' : 'no', oneLine(row.detail)].join('\t'),
);
const heading = 'test\tstatus\ttop\treals or strings\tdetail';
writeFileSync(join(folder, 'results.tsv'), [heading, ...table.sort(), ''].join('\n'));
rmSync(scratch, { recursive: true, force: true });

for (const suite of new Set(tests.map(({ suite }) => suite)))
  summarise(
    suite,
    rows.filter((row) => row.suite === suite),
  );
if (!options.select) console.log('\nOpen values were simulated as 0, as in Verilator.');
if (rows.some(({ status }) => status === 'differs' || status === 'broken')) process.exitCode = 1;
