/** Times on designs of our own: small, with many assertions, and large. docs/performance.md has the figures. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { writeAiger } from '../../src/formats/aiger/index.ts';
import type { Circuit } from '../../src/model/aig/aig.ts';
import type { Result } from '../../src/model/result/result.ts';
import { type GateproofRun, runGateproof } from '../models/tools.ts';
import { pipeline, tokenRing } from './designs.ts';
import { simulationSpeeds } from './simulation.ts';

const REPEATS = 3;
const LIMIT = 60;
const MEMORY_DEPTH = 20;

const folder = mkdtempSync(join(tmpdir(), 'gateproof-scaling-'));
const beside = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

function written(circuit: Circuit): string[] {
  const path = join(folder, 'model.aig');
  writeFileSync(path, writeAiger(circuit));
  return [path];
}

const isGood = ({ status, depth }: Result): boolean =>
  status === 'proved' || status === 'covered' || (status === 'unknown' && depth === MEMORY_DEPTH);

/** The run with the median time. */
async function measure(label: string, design: readonly string[]): Promise<GateproofRun> {
  const runs: GateproofRun[] = [];
  while (runs.length < REPEATS) runs.push(await runGateproof(design, LIMIT, join(folder, 'out')));
  const failed = runs.find(({ results }) => results.length === 0 || !results.every(isGood));
  if (failed !== undefined) throw new Error(`${label}: ${failed.trouble ?? 'not everything holds'}`);
  const median = runs.sort((a, b) => a.seconds - b.seconds)[REPEATS >> 1];
  console.log(`${label.padEnd(32)} ${median.seconds.toFixed(2)} s  ${median.megabytes.toFixed(0)} MB`);
  return median;
}

function compare(small: GateproofRun, large: GateproofRun): void {
  const [time, memory] = [large.seconds / small.seconds, large.megabytes / small.megabytes];
  console.log(`${'  ratio'.padEnd(32)} ${time.toFixed(2)}    ${memory.toFixed(2)}`);
}

try {
  const fifo = beside('../../examples/fifo/fifo.sv');
  await measure('FIFO example, cold', [fifo, '--no-cache']);
  await measure('FIFO example, cached', [fifo]);
  await measure('AIGER ring, 10 assertions', written(tokenRing(10)));
  compare(
    await measure('AIGER ring, 1 assertion', written(tokenRing(1))),
    await measure('AIGER ring, 500 assertions', written(tokenRing(500))),
  );
  compare(
    await measure('RTL ring, 1 assertion', [beside('ring.sv'), '-G', 'ASSERTIONS=1', '--no-cache']),
    await measure('RTL ring, 500 assertions', [beside('ring.sv'), '--no-cache']),
  );
  compare(
    await measure('500,000 gates', written(pipeline(500_000))),
    await measure('5,000,000 gates', written(pipeline(5_000_000))),
  );
  await measure('64K x 32 memory to depth 20', [beside('memory.sv'), '--depth', String(MEMORY_DEPTH), '--no-cache']);
} finally {
  rmSync(folder, { recursive: true });
}
const { typedArrays, webAssembly } = simulationSpeeds(pipeline(50_000).aig);
console.log(`one gate, 128 runs: typed arrays ${typedArrays.toFixed(2)} ns, WebAssembly ${webAssembly.toFixed(2)} ns`);
