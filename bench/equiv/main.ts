/** Runs `gateproof equiv` and ABC on pairs of circuits. docs/performance.md describes the method. */
import { parseArgs } from 'node:util';
import { CACHE } from './generated.ts';
import { type Pair, SUITES } from './suites.ts';
import { type Run, runAbc, runGateproof } from './tools.ts';

const NAMES = [...SUITES.keys(), 'mutants'];

const USAGE = `usage: npm run bench:equiv -- FOLDER [options]
  FOLDER             holds epfl/, multipliers/, iscas85/ and iscas89/
  --only SUITE       one of ${NAMES.join(', ')}; may be repeated
  --pairs REGEXP     only the pairs or mutants whose name matches
  --timeout SECONDS  the limit for every pair or mutant, in place of the suite's own
  --rtl FILE         the design of the rtl suite, which is compared with its netlist from Yosys
  --top MODULE       its top module
  --mutants N        how many mutants (default 1000)
  --no-abc           do not time ABC
  --list             only generate the files, in ${CACHE}, and print each pair's arguments`;

const MUTANT_LIMIT = 5;

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string', multiple: true, default: NAMES },
    pairs: { type: 'string', default: '' },
    timeout: { type: 'string' },
    rtl: { type: 'string' },
    top: { type: 'string' },
    mutants: { type: 'string', default: '1000' },
    'no-abc': { type: 'boolean', default: false },
    list: { type: 'boolean', default: false },
  },
});
const timeout = options.timeout === undefined ? undefined : Number(options.timeout);
const isValid =
  options.only.every((name) => NAMES.includes(name)) && (timeout ?? 1) > 0 && Number(options.mutants) >= 0;
if (positionals.length !== 1 || !isValid || !/^[\w$]*$/.test(options.top ?? '')) {
  console.error(USAGE);
  process.exit(2);
}

interface Answer extends Run {
  readonly pair: Pair;
}

const limitOf = (pair: Pair): number => timeout ?? pair.limit;
const isSolved = ({ pair, verdict, seconds }: Answer): boolean => verdict === 'equal' && seconds <= limitOf(pair);
/** What was not solved counts as twice its limit. */
const penalised = (answer: Answer): number => (isSolved(answer) ? answer.seconds : 2 * limitOf(answer.pair));

function summarise(tool: string, answers: readonly Answer[]): void {
  if (answers.length === 0) return;
  const solved = (list: readonly Answer[]): string => `proved ${list.filter(isSolved).length} of ${list.length}`;
  const par2 = answers.reduce((sum, answer) => sum + penalised(answer), 0) / answers.length;
  console.log(`${tool}: ${solved(answers)}; PAR-2 ${par2.toFixed(2)} s`);
  for (const group of new Set(answers.flatMap(({ pair }) => pair.group ?? []))) {
    const members = answers.filter(({ pair }) => pair.group === group).sort((a, b) => penalised(a) - penalised(b));
    const middle = [members[(members.length - 1) >> 1], members[members.length >> 1]];
    const median = middle.every(isSolved)
      ? `${((middle[0].seconds + middle[1].seconds) / 2).toFixed(2)} s`
      : 'over the limit';
    console.log(`  ${group}: ${solved(members)}; median ${median}`);
  }
}

/** Gives what went wrong. */
async function runSuite(pairs: readonly Pair[]): Promise<string[]> {
  const answers = { gateproof: new Array<Answer>(), ABC: new Array<Answer>() };
  const width = Math.max(...pairs.map(({ name }) => name.length));
  const cell = ({ verdict, seconds }: Run): string => `${seconds.toFixed(2).padStart(9)} s ${verdict.padEnd(9)}`;
  for (const pair of pairs) {
    const files = pair.files();
    if (options.list) {
      console.log(`${pair.name}: ${[files.gold, files.gate, ...files.flags].join(' ')}`);
      continue;
    }
    const run = runGateproof(files, limitOf(pair));
    answers.gateproof.push({ pair, ...run });
    let row = pair.name.padEnd(width) + cell(run);
    if (!options['no-abc']) {
      const abc = await runAbc(files.forAbc?.() ?? [files.gold, files.gate], pair.isSequential ?? false, limitOf(pair));
      answers.ABC.push({ pair, ...abc });
      row += ` ABC${cell(abc)}`;
    }
    console.log(`${row} ${run.engines ?? ''}`.trimEnd());
  }
  for (const [tool, list] of Object.entries(answers)) summarise(tool, list);
  return answers.gateproof.flatMap(({ pair, verdict, trouble }) => {
    if (trouble !== undefined) return `TROUBLE with ${pair.name}: ${trouble}`;
    return verdict === 'different' ? `WRONG: gateproof finds a difference in ${pair.name}` : [];
  });
}

const [folder] = positionals;
const names = new RegExp(options.pairs);
const rtl = options.rtl === undefined ? undefined : { file: options.rtl, top: options.top };
const faults: string[] = [];
for (const suite of options.only) {
  console.log(`\n${suite}`);
  const pairs = SUITES.get(suite)?.({ folder, rtl });
  if (pairs) {
    if (suite === 'rtl' && !rtl) console.log('no design was given with --rtl');
    faults.push(...(await runSuite(pairs.filter(({ name }) => names.test(name)))));
  } else if (!options.list) {
    const { runMutants } = await import('./mutants.ts');
    faults.push(
      ...(await runMutants(folder, { count: Number(options.mutants), timeout: timeout ?? MUTANT_LIMIT, names })),
    );
  }
}
for (const fault of faults) console.log(fault);
if (faults.length > 0) process.exitCode = 1;
