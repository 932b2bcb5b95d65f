/** How time and memory grow with the number of assertions and of gates. docs/performance.md has the figures. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeAiger } from '../../src/frontends/aiger/index.ts';
import type { Circuit } from '../../src/model/aig.ts';
import { type GateproofRun, runGateproof } from '../models/tools.ts';
import { pipeline, tokenRing } from './designs.ts';
import { simulationSpeeds } from './simulation.ts';

const REPEATS = 5;
const LIMIT = 60;

/** The run with the median time. */
async function measure(label: string, circuit: Circuit): Promise<GateproofRun> {
  const folder = mkdtempSync(join(tmpdir(), 'gateproof-scaling-'));
  const model = join(folder, 'model.aig');
  writeFileSync(model, writeAiger(circuit));
  const runs: GateproofRun[] = [];
  while (runs.length < REPEATS) runs.push(await runGateproof(model, LIMIT, join(folder, 'out')));
  rmSync(folder, { recursive: true });
  const proved = (run: GateproofRun): number => run.results.filter(({ status }) => status === 'proved').length;
  if (runs.some((run) => proved(run) !== circuit.bad.length)) throw new Error(`${label}: not everything was proved`);
  const median = runs.sort((a, b) => a.seconds - b.seconds)[REPEATS >> 1];
  console.log(`${label.padEnd(20)} ${median.seconds.toFixed(2)} s  ${median.megabytes.toFixed(0)} MB`);
  return median;
}

function compare(small: GateproofRun, large: GateproofRun): void {
  const [time, memory] = [large.seconds / small.seconds, large.megabytes / small.megabytes];
  console.log(`${'ratio'.padEnd(20)} ${time.toFixed(2)}    ${memory.toFixed(2)}\n`);
}

await measure('10 assertions', tokenRing(10));
compare(await measure('1 assertion', tokenRing(1)), await measure('500 assertions', tokenRing(500)));
compare(await measure('500,000 gates', pipeline(500_000)), await measure('5,000,000 gates', pipeline(5_000_000)));
const { typedArrays, webAssembly } = simulationSpeeds(pipeline(50_000).aig);
console.log(`one gate, 128 runs: typed arrays ${typedArrays.toFixed(2)} ns, WebAssembly ${webAssembly.toFixed(2)} ns`);
