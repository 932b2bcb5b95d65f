/** The long run of random designs against Icarus Verilog and Verilator. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { checkDesigns, describeFailure, type Failure } from './harness.ts';

const USAGE = `usage: npm run test:designs -- [options]
  --first SEED      the seed of the first design (default 0)
  --count N         how many designs (default 20000)
  --pieces REGEXP   build them only from the pieces whose names match
  --stop-after N    give up after this many failures (default 20)
  --scratch FOLDER  where each design that fails is saved (default: a new temporary folder)`;

const { values: options } = parseArgs({
  options: {
    first: { type: 'string', default: '0' },
    count: { type: 'string', default: '20000' },
    pieces: { type: 'string', default: '.' },
    'stop-after': { type: 'string', default: '20' },
    scratch: { type: 'string' },
  },
});
const [first, count, limit] = [options.first, options.count, options['stop-after']].map(Number);
if (![first, count, limit].every(Number.isInteger) || first < 0 || count < 1 || limit < 1) {
  console.error(USAGE);
  process.exit(2);
}

const scratch = resolve(options.scratch ?? mkdtempSync(join(tmpdir(), 'gateproof-designs-')));
let failed = 0;
function onFailure(failure: Failure): void {
  console.log(describeFailure(failure));
  if (++failed < limit) return;
  console.log(`stopped after ${failed} failures`);
  process.exit(1);
}

const { agreed, knownBits, unknownBits } = await checkDesigns({
  first,
  count,
  scratch,
  pieces: new RegExp(options.pieces),
  onFailure,
});
const seconds = (performance.now() / 1000).toFixed(0);
console.log(
  `${agreed} designs agree and ${failed} fail, in ${seconds} s; ${knownBits} bits were compared and ${unknownBits} were unknown`,
);
if (failed > 0 || agreed === 0) process.exitCode = 1;
else if (options.scratch === undefined) rmSync(scratch, { recursive: true });
