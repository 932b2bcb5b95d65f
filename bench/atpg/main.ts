/** Makes patterns for each netlist of a folder. docs/performance.md describes the method. */
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, parse } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import type { AtpgReport } from '../../src/index.ts';

const USAGE = `usage: npm run bench:atpg -- FOLDER [--engine E]
  FOLDER  holds .bench or .blif files, and perhaps an expected.tsv with the columns circuit, faults and redundant`;

const CLI = fileURLToPath(new URL('../../bin/gateproof.js', import.meta.url));

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { engine: { type: 'string', default: 'auto' } },
});
if (positionals.length !== 1) {
  console.error(USAGE);
  process.exit(2);
}

const [folder] = positionals;
const table = join(folder, 'expected.tsv');
const rows = existsSync(table)
  ? readFileSync(table, 'utf8')
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split('\t'))
  : [];
const scratch = mkdtempSync(join(tmpdir(), 'gateproof-bench-'));
const totals = { patterns: 0, seconds: 0 };
for (const file of readdirSync(folder).filter((name) => /\.(?:bench|blif)$/.test(name))) {
  const args = [
    CLI,
    'atpg',
    join(folder, file),
    '-o',
    join(scratch, 'patterns'),
    '--engine',
    options.engine,
    '--timeout',
    '120',
    '--json',
  ];
  const start = performance.now();
  const { stdout } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  const seconds = (performance.now() - start) / 1000;
  const { patterns, faults } = JSON.parse(stdout) as AtpgReport;
  const { collapsed, redundant, aborted } = faults;
  const expected = rows.find(([name]) => name === parse(file).name)?.slice(1, 3);
  const isRight = aborted === 0 && (!expected || expected.join() === [collapsed, redundant].join());
  if (!isRight) process.exitCode = 1;
  totals.patterns += patterns;
  totals.seconds += seconds;
  console.log(
    `${file.padEnd(14)} ${collapsed} faults, ${redundant} redundant, ${aborted} aborted, ${patterns} patterns, ${seconds.toFixed(2)} s${isRight ? '' : '  NOT AS EXPECTED'}`,
  );
}
console.log(`${options.engine}: ${totals.patterns} patterns in ${totals.seconds.toFixed(2)} s`);
rmSync(scratch, { recursive: true });
