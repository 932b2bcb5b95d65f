/** Times the reading of a design, and compares its simulation with Verilator's on every register. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { elaborate } from '../../src/frontends/systemverilog/elaborate.ts';
import { gateCount, latchCount } from '../../src/model/aig/aig.ts';
import type { Design } from '../../src/model/aig/design.ts';
import { InputError, located } from '../../src/model/errors.ts';
import { compare, type Comparison } from './compare.ts';
import { randomSteps } from './stimulus.ts';
import { build, simulate } from './verilator.ts';
import { Waves } from './waves.ts';

const USAGE = `usage: npm run bench:reading -- [FILE...] --top MODULE --clock INPUT [options]
  -f LIST, -I DIR, -D NAME[=VALUE], -U NAME, -G NAME=VALUE
                      as for gateproof prove; Verilator is given the same
  --reset INPUT       asserted in the first two cycles: rst, or '!rst_n' if active low
  --hold INPUT=VALUE  keep an input at this value; the others are random
  --cycles N          how many cycles to compare (default 2000); with 0, the design is only read
  --seed N            of the random inputs (default 1)
  --work FOLDER       keep Verilator's build and waveform here, and use the build again`;

const MAX_LISTED = 20;

const repeated = { type: 'string', multiple: true } as const;
const { values: options, positionals: files } = parseArgs({
  allowPositionals: true,
  options: {
    top: { type: 'string', default: '' },
    clock: { type: 'string', default: '' },
    'file-list': { ...repeated, short: 'f' },
    include: { ...repeated, short: 'I' },
    define: { ...repeated, short: 'D' },
    undefine: { ...repeated, short: 'U' },
    parameter: { ...repeated, short: 'G' },
    reset: repeated,
    hold: repeated,
    cycles: { type: 'string', default: '2000' },
    seed: { type: 'string', default: '1' },
    work: { type: 'string' },
  },
});
const [cycles, seed] = [Number(options.cycles), Number(options.seed)];
if (!options.top || !options.clock || !(cycles >= 0) || !Number.isInteger(seed)) {
  console.error(USAGE);
  process.exit(2);
}
// npm runs a script in the project's root, but paths are meant from where the user is.
process.chdir(process.env.INIT_CWD ?? '.');

const bindings = (texts: readonly string[] = []): [string, string][] =>
  texts.map((text) => [text.split('=')[0], text.split('=').slice(1).join('=')]);
const secondsSince = (start: number): string => `${((performance.now() - start) / 1000).toFixed(1)} s`;

/** The reset stays an ordinary input of the model, so that both sides are driven by the same steps. */
async function read(): Promise<Design | undefined> {
  const start = performance.now();
  try {
    const design = await elaborate(files, {
      top: options.top,
      fileLists: options['file-list'],
      includeDirs: options.include,
      defines: Object.fromEntries(bindings(options.define)),
      undefines: options.undefine,
      parameters: Object.fromEntries(bindings(options.parameter)),
      cache: false,
    });
    const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
    const processor = `${((userCPUTime + systemCPUTime) / 1e6).toFixed(1)} s of processor time`;
    console.log(`read ${design.name} in ${secondsSince(start)}, with ${processor} and ${Math.round(maxRSS / 1024)} MB`);
    const size = `${latchCount(design.aig)} latches, ${gateCount(design.aig)} gates`;
    console.log(`${design.timing?.model} model, ${size}, ${design.properties.length} properties`);
    return design;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    console.log(`refused after ${secondsSince(start)}: ${located(error.place, error.message)}`);
    return undefined;
  }
}

function list(title: string, lines: readonly string[]): void {
  console.log(`${title}: ${lines.length}`);
  for (const line of lines.slice(0, MAX_LISTED)) console.log(`  ${line}`);
  if (lines.length > MAX_LISTED) console.log(`  and ${lines.length - MAX_LISTED} more`);
}

function report({ registers, bits, toggledRegisters, toggledBits, missing, differences }: Comparison): void {
  console.log(`compared ${registers} registers of ${bits} bits for ${cycles} cycles`);
  console.log(`toggled: ${toggledRegisters} registers, ${toggledBits} bits`);
  list("not found in Verilator's waveform", missing);
  list(
    'different',
    differences.map(
      ({ path, step, ours, theirs }) => `${path} in cycle ${step.cycle} (${step.phase}): ${ours}, not ${theirs}`,
    ),
  );
}

/** Verilator runs even for a design that was refused, which shows whether the sources are at fault. */
function agreesWithVerilator(design: Design | undefined, folder: string): boolean {
  const start = performance.now();
  const each = (flag: string, values: readonly string[] = []): string[] => values.map((value) => flag + value);
  const sources = [
    ...['--top-module', options.top],
    ...each('-I', options.include),
    ...each('-D', options.define),
    ...each('-U', options.undefine),
    ...each('-G', options.parameter),
    ...(options['file-list'] ?? []).flatMap((path) => ['-f', path]),
    ...files,
  ];
  const executable = build(sources, folder);
  const steps = randomSteps(executable.inputs, {
    clock: options.clock,
    edge: design?.timing?.model === 'cycle' ? design.timing.edge : 'posedge',
    resets: options.reset ?? [],
    held: Object.fromEntries(bindings(options.hold).map(([name, value]) => [name, BigInt(value)])),
    cycles,
    seed,
  });
  const waves = new Waves(simulate(executable, steps));
  console.log(`Verilator traced ${waves.codes.size} variables in ${secondsSince(start)}`);
  if (!design) return false;
  const comparison = compare(design, steps, waves);
  report(comparison);
  return comparison.registers > 0 && comparison.differences.length === 0;
}

const design = await read();
if (!design) process.exitCode = 1;
if (cycles > 0) {
  const folder = resolve(options.work ?? mkdtempSync(join(tmpdir(), 'gateproof-bench-')));
  try {
    if (!agreesWithVerilator(design, folder)) process.exitCode = 1;
  } finally {
    if (options.work === undefined) rmSync(folder, { recursive: true, force: true });
  }
}
