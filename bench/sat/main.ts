/** Compares our SAT solver with MiniSat and CaDiCaL. docs/solver.md describes the method. */
import { mkdirSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { selectInstances } from './select.ts';
import { runSolver, type SolverName, SOLVERS } from './solvers.ts';

const USAGE = `usage: npm run bench:sat -- BENCHMARKS [--cnf DIR] [--timeout SECONDS]
  BENCHMARKS  a folder that holds hwmcc/, epfl/ and multipliers/
  --cnf       where the CNFs are kept; they are made only if it has none (default gateproof-out/cnf)
  --timeout   the limit for each solver on each CNF (default 20)`;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { cnf: { type: 'string', default: 'gateproof-out/cnf' }, timeout: { type: 'string', default: '20' } },
});
const limit = Number(values.timeout);
if (positionals.length !== 1 || !(limit > 0)) {
  console.error(USAGE);
  process.exit(2);
}

const instances = (): string[] => readdirSync(values.cnf).filter((name) => name.endsWith('.cnf'));
mkdirSync(values.cnf, { recursive: true });
if (instances().length === 0) selectInstances(positionals[0], values.cnf);

const names = Object.keys(SOLVERS) as SolverName[];
const width = Math.max(8, ...instances().map((name) => name.length));
const printRow = (label: string, cells: readonly (string | number)[]): void =>
  console.log(label.padEnd(width) + cells.map((cell) => String(cell).padStart(11)).join(''));

printRow('', [...names, 'answer']);
const rows = instances().map((instance) => {
  const outcomes = names.map((name) => runSolver(name, join(values.cnf, instance), limit));
  const answers = new Set(outcomes.map(({ answer }) => answer).filter((answer) => answer !== 'timeout'));
  if (answers.size > 1) process.exitCode = 1;
  const times = outcomes.map(({ answer, seconds }) => (answer === 'timeout' ? `>${limit}` : seconds.toFixed(2)));
  printRow(basename(instance, '.cnf'), [...times, answers.size > 1 ? 'DISAGREE' : [...answers].join()]);
  return outcomes;
});

const totals = names.map((_, i) => rows.reduce((sum, row) => sum + row[i].seconds, 0));
const solved = names.map((_, i) => rows.filter((row) => row[i].answer !== 'timeout').length);
printRow('solved', solved);
printRow(
  'total',
  totals.map((total) => total.toFixed(1)),
);
printRow(
  'ours/its',
  totals.map((total) => (totals[0] / total).toFixed(2)),
);
