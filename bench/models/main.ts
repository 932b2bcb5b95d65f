/** Runs gateproof and ABC on a folder of models. docs/performance.md describes the method. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import type { Status } from '../../src/model/result/result.ts';
import { cactusPlot } from './cactus.ts';
import { type Model, ONLY, readSuite } from './suite.ts';
import { type GateproofRun, runAbc, runChecker, runGateproof } from './tools.ts';

const USAGE = `usage: npm run bench -- DIR [options]
  --timeout SECONDS  the limit for each tool on each model (default 20)
  --only REGEXP      only the models whose file name or group matches
  --no-abc           do not run ABC; it runs only on binary AIGER models with one safety property
  --check COMMAND    run "COMMAND MODEL EVIDENCE" on the safety evidence of each AIGER model, outside the timing
  --plot FILE        write a cactus plot, as SVG`;

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    timeout: { type: 'string', default: '20' },
    only: { type: 'string', default: '' },
    'no-abc': { type: 'boolean', default: false },
    check: { type: 'string' },
    plot: { type: 'string' },
  },
});
const limit = Number(options.timeout);
if (positionals.length !== 1 || !(limit > 0)) {
  console.error(USAGE);
  process.exit(2);
}

/** One tool's answer on one property. */
interface Answer {
  readonly model: Model;
  readonly status: Status;
  readonly seconds: number;
}

const isSolved = ({ status, seconds }: Answer): boolean => status !== 'unknown' && seconds <= limit;
const answers = { gateproof: new Array<Answer>(), ABC: new Array<Answer>() };
const faults: string[] = [];
const checks: { file: string; seconds: number }[] = [];
/** Answers that differ from expected.tsv, and those whose evidence the outside checker accepted. */
const contradictions: { text: string; isConfirmed: () => boolean }[] = [];
const confirmed = new Map<Model, Status>();
let peak = { megabytes: 0, file: '' };

function record(tool: keyof typeof answers, answer: Answer, name: string, expected: Status = 'unknown'): void {
  answers[tool].push(answer);
  if (answer.status === 'unknown' || expected === 'unknown' || answer.status === expected) return;
  const text = `${tool} says ${answer.status} for ${[answer.model.file, name].join(' ').trim()}; expected ${expected}`;
  contradictions.push({ text, isConfirmed: () => confirmed.get(answer.model) === answer.status });
}

async function checkEvidence(model: Model, run: GateproofRun, command: string): Promise<void> {
  for (const { name, status, loop, witness, certificate } of run.results) {
    if (status === 'unknown' || loop !== undefined || model.expected.has('j0')) continue;
    const start = performance.now();
    const evidence = witness ?? certificate;
    const complaint = evidence === undefined ? 'there is none' : await runChecker(command, model.path, evidence);
    if (complaint === undefined) checks.push({ file: model.file, seconds: (performance.now() - start) / 1000 });
    else faults.push(`EVIDENCE of ${model.file} ${name}: ${complaint}`);
    if (complaint === undefined && run.results.length === 1) confirmed.set(model, status);
  }
}

/** Returns the cells of the model's row. */
async function measure(model: Model, out: string): Promise<string[]> {
  const run = await runGateproof([model.path], limit, out);
  const { results, megabytes } = run;
  if (run.trouble !== undefined) faults.push(`TROUBLE with ${model.file}: ${run.trouble}`);
  if (megabytes > peak.megabytes) peak = { megabytes, file: model.file };
  const isSingle = results.length <= 1 && model.expected.size <= 1 && !model.expected.has('j0');
  const status = results.at(0)?.status ?? 'unknown';
  const cells = [`${run.seconds.toFixed(2)} s`, `${megabytes.toFixed(0)} MB`];
  if (isSingle) {
    record('gateproof', { model, status, seconds: run.seconds }, ONLY, model.expected.get(ONLY));
    cells.push(status, results.at(0)?.engine ?? `depth ${results.at(0)?.depth ?? -1}`);
  } else {
    const count = Math.max(results.length, model.expected.size);
    for (let index = 0; index < count; index++) {
      const { status = 'unknown', seconds = limit } = results.at(index) ?? {};
      // Justice properties come last, whatever names the file gives them.
      const name = `j${index - count + model.expected.size}`;
      record('gateproof', { model, status, seconds }, name, model.expected.get(name));
    }
    cells.push(`${results.filter((result) => result.status !== 'unknown').length} of ${results.length}`);
  }
  if (isSingle && !options['no-abc'] && model.file.endsWith('.aig')) {
    const abc = await runAbc(model.path, limit);
    record('ABC', { model, ...abc }, ONLY, model.expected.get(ONLY));
    if (status !== 'unknown' && abc.status !== 'unknown' && status !== abc.status)
      faults.push(`DISAGREEMENT on ${model.file}`);
    cells.push(`ABC ${abc.seconds.toFixed(2)} s`, abc.status);
  }
  if (options.check !== undefined && /\.a[ia]g$/.test(model.file)) await checkEvidence(model, run, options.check);
  return cells;
}

const only = new RegExp(options.only);
const models = readSuite(positionals[0]).filter(({ file, group = '' }) => only.test(file) || only.test(group));
const width = Math.max(0, ...models.map(({ file }) => file.length));
for (const model of models) {
  const out = mkdtempSync(join(tmpdir(), 'gateproof-bench-'));
  const cells = await measure(model, out);
  rmSync(out, { recursive: true });
  console.log(model.file.padEnd(width) + cells.map((cell) => cell.padStart(12)).join(''));
}

/** The mean time, with twice the limit for what was not solved. */
const par2 = (list: readonly Answer[]): number =>
  list.reduce((sum, answer) => sum + (isSolved(answer) ? answer.seconds : 2 * limit), 0) / list.length;
const solvedOf = (list: readonly Answer[]): number => list.filter(isSolved).length;

console.log();
const tools = Object.entries(answers).filter(([, list]) => list.length > 0);
for (const [tool, list] of tools) {
  const groups = [...new Set(list.flatMap(({ model }) => model.group ?? []))].sort().map((group) => {
    const members = list.filter(({ model }) => model.group === group);
    return `, ${group} ${solvedOf(members)} of ${members.length}`;
  });
  console.log(
    `${tool}: solved ${solvedOf(list)} of ${list.length}${groups.join('')}; PAR-2 ${par2(list).toFixed(2)} s`,
  );
}
if (answers.ABC.length === answers.gateproof.length && solvedOf(answers.ABC) > 0) {
  const ratio = (figure: typeof par2): string => (figure(answers.gateproof) / figure(answers.ABC)).toFixed(2);
  console.log(`gateproof / ABC: solved ${ratio(solvedOf)}, PAR-2 ${ratio(par2)}`);
}
const wrong = contradictions.filter(({ isConfirmed }) => !isConfirmed());
console.log(`wrong answers: ${wrong.length}`);
for (const contradiction of contradictions) {
  if (wrong.includes(contradiction)) faults.push(`WRONG: ${contradiction.text}`);
  else console.log(`differs from expected.tsv, with evidence that the checker accepts: ${contradiction.text}`);
}
console.log(`peak memory of gateproof: ${peak.megabytes.toFixed(0)} MB, on ${peak.file}`);
if (checks.length > 0) {
  const slowest = checks
    .sort((a, b) => b.seconds - a.seconds)
    .slice(0, 3)
    .map(({ file, seconds }) => `${file} ${seconds.toFixed(1)} s`);
  console.log(`evidence accepted: ${checks.length}; slowest to check: ${slowest.join(', ')}`);
}
for (const fault of faults) console.log(fault);
if (faults.length > 0) process.exitCode = 1;
if (options.plot !== undefined) {
  const series = tools.map(([name, list]) => ({ name, seconds: list.filter(isSolved).map(({ seconds }) => seconds) }));
  writeFileSync(options.plot, cactusPlot(series, answers.gateproof.length, limit));
}
