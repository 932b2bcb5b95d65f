/**
 * Tests the claim that a complete set of properties misses no bug. A mutant of the RTL that fails no property must then
 * behave as the original does, and a miter in plain SVA has to prove that it does.
 */
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { SourceFile } from '../../src/frontends/systemverilog/source/token.ts';
import { type Mutant, mutantsOf } from './mutants.ts';
import { Trial, type Verdict } from './trial.ts';

const DESIGNS = ['sdram', 'uart'];

/** How many killed mutants of each design also go to the miter, to show that it can fail. */
const CONTROLS = 10;

const USAGE = `usage: npm run bench:mutants -- [DESIGN...] [--count N] [--seed TEXT] [--timeout SECONDS] [--jobs N]
  DESIGN     ${DESIGNS.join(' or ')} (default both)
  --count    mutants of each design (default 200)
  --seed     decides which they are (default 1)
  --timeout  the limit for each proof (default 120)
  --jobs     threads that search at once (default 1)`;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    count: { type: 'string', default: '200' },
    seed: { type: 'string', default: '1' },
    timeout: { type: 'string', default: '120' },
    jobs: { type: 'string', default: '1' },
  },
});
const [count, timeout, jobs] = [values.count, values.timeout, values.jobs].map(Number);
const areCounts = [count, jobs].every((value) => Number.isInteger(value) && value > 0);
if (!areCounts || !(timeout > 0) || !positionals.every((name) => DESIGNS.includes(name))) {
  console.error(USAGE);
  process.exit(2);
}

type Fate = 'killed' | 'equivalent' | 'undecided' | 'ESCAPED';

const FATE_OF_SURVIVOR: Record<Verdict, Fate> = { holds: 'equivalent', fails: 'ESCAPED', undecided: 'undecided' };

async function fateOf(trial: Trial, source: string): Promise<Fate | 'malformed' | 'refused'> {
  const verdict = await trial.properties(source);
  if (verdict === 'holds') return FATE_OF_SURVIVOR[await trial.miter(source)];
  return verdict === 'fails' ? 'killed' : verdict;
}

/**
 * Whether the miter tells some killed mutants from the original. It need not tell all: the properties also name
 * internal states, which a mutant may change with no effect on the outputs.
 */
async function control(design: string, trial: Trial, killed: readonly Mutant[]): Promise<boolean> {
  const verdicts: Verdict[] = [];
  for (const { source, change } of killed.slice(0, CONTROLS)) {
    const verdict = await trial.miter(source);
    if (verdict !== 'fails') console.log(`killed, miter ${verdict}: ${change}`);
    verdicts.push(verdict);
  }
  const failures = verdicts.filter((verdict) => verdict === 'fails').length;
  console.log(`${design}: the miter fails on ${failures} of ${verdicts.length} killed mutants`);
  return !verdicts.includes('undecided') && (failures > 0 || verdicts.length === 0);
}

/** Prints each mutant that is not killed, and then the counts. Says whether all is well. */
async function measure(design: string, trial: Trial): Promise<boolean> {
  const began = performance.now();
  const seconds = (): string => ((performance.now() - began) / 1000).toFixed(0);
  const file = new SourceFile(`${design}.sv`, readFileSync(trial.original, 'utf8'));
  if ((await fateOf(trial, file.text)) !== 'equivalent') throw new Error(`${design} itself does not pass both checks`);

  const fates: Record<Fate, Mutant[]> = { killed: [], equivalent: [], undecided: [], ESCAPED: [] };
  let [made, replaced] = [0, 0];
  for (const mutant of mutantsOf(file, values.seed)) {
    const fate = await fateOf(trial, mutant.source);
    if (fate === 'malformed' || fate === 'refused') {
      if (fate === 'refused') console.log(`     ${fate.padEnd(10)} ${mutant.change}`);
      replaced++;
      continue;
    }
    fates[fate].push(mutant);
    made++;
    if (fate !== 'killed') console.log(`${String(made).padStart(4)} ${fate.padEnd(10)} ${mutant.change}`);
    if (made === count) break;
    if (made % 25 === 0) console.log(`${design}: ${made} of ${count} after ${seconds()} s`);
  }
  if (made < count) console.log(`${design} has only ${made} mutants`);

  const { killed, equivalent, undecided, ESCAPED: escaped } = fates;
  const isControlled = await control(design, trial, killed);
  console.log(
    `${design}: ${made} mutants, ${killed.length} killed, ${equivalent.length} survivors proved equivalent, ` +
      `${undecided.length} undecided, ${escaped.length} ESCAPED; ${replaced} more were not accepted as input; ` +
      `${seconds()} s`,
  );
  return made === count && isControlled && undecided.length === 0 && escaped.length === 0;
}

const folder = mkdtempSync(join(tmpdir(), 'gateproof-mutants-'));
process.env.GATEPROOF_CACHE = join(folder, 'cache');
// Every proof starts a process and a worker, which would otherwise compile the same sources each time.
process.env.NODE_COMPILE_CACHE ??= join(folder, 'compiled');
try {
  for (const design of positionals.length > 0 ? positionals : DESIGNS) {
    if (!(await measure(design, new Trial(design, folder, { timeout, jobs })))) process.exitCode = 1;
  }
} finally {
  rmSync(folder, { recursive: true });
}
