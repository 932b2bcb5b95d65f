/** Measures `gateproof firmware`. docs/performance.md describes the method. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { raceWithBmc, timeExamples } from './examples.ts';
import { runInstructionTests } from './instruction-tests.ts';
import { compareTiming } from './timing.ts';

const { values: options } = parseArgs({
  options: {
    picorv32: { type: 'string' },
    only: { type: 'string', multiple: true },
    programs: { type: 'string', default: '10' },
  },
});
const checkout = resolve(options.picorv32 ?? '');
const rtl = join(checkout, 'picorv32.v');

const PARTS: Readonly<Record<string, (folder: string) => string[] | Promise<string[]>>> = {
  examples: timeExamples,
  ...(options.picorv32 !== undefined && {
    instructions: (folder) => runInstructionTests(checkout, folder),
    timing: (folder) => compareTiming(rtl, folder, Number(options.programs)),
    bmc: (folder) => raceWithBmc(rtl, folder),
  }),
};

const wanted = options.only ?? Object.keys(PARTS);
if (!wanted.every((name) => Object.hasOwn(PARTS, name))) {
  console.error(`usage: npm run bench:firmware -- [options]
  --picorv32 FOLDER  a checkout of YosysHQ/picorv32, which all parts but the first need
  --only PART        examples, instructions, timing or bmc; may be repeated
  --programs N       how many random programs to time on each build of the core (default 10)`);
  process.exit(2);
}

const scratch = mkdtempSync(join(tmpdir(), 'gateproof-bench-'));
const problems: string[] = [];
for (const name of wanted) {
  console.log(`\n${name}`);
  problems.push(...(await PARTS[name](scratch)));
}
rmSync(scratch, { recursive: true });
for (const problem of problems) console.error(problem);
process.exit(problems.length > 0 ? 1 : 0);
