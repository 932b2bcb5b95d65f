/** Compares circuits with faulty versions of their equals, and checks every verdict by other means. */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type AigerFile, parseAiger, writeAiger } from '../../src/formats/aiger/index.ts';
import { equiv, type EquivReport } from '../../src/index.ts';
import { type Mutant, mutate, seeded, simulate, withRareFault } from './faults.ts';
import { byAbc } from './generated.ts';
import { filesIn, optimised, referenceFor, retimed, stem, widthOf } from './suites.ts';
import { runAbc, verdictOf } from './tools.ts';

const RARE_BITS = 40;
const RARE_LIMIT = 60;
const ABC_LIMIT = 60;

/** Two equal circuits in AIGER. The faults go into `parent`. */
interface Subject {
  readonly name: string;
  readonly gold: () => string;
  readonly parent: () => string;
}

function subjectsIn(folder: string): { all: Subject[]; rare: Subject[] } {
  const subject = (path: string, parent: (path: string) => string): Subject => ({
    name: stem(path),
    gold: () => (path.endsWith('.aig') ? path : byAbc(`${stem(path)}.aig`, path, 'strash')),
    parent: () => parent(path),
  });
  const multipliers = filesIn(join(folder, 'multipliers'), '.aig').filter((path) => path !== referenceFor(path));
  const multiplier = (path: string): Subject => ({
    name: stem(path),
    gold: () => referenceFor(path),
    parent: () => path,
  });
  return {
    all: [
      ...filesIn(join(folder, 'epfl'), '.aig').map((path) => subject(path, optimised)),
      ...filesIn(join(folder, 'iscas85'), '.bench').map((path) => subject(path, optimised)),
      ...filesIn(join(folder, 'iscas89'), '.blif').map((path) => subject(path, retimed)),
      ...multipliers.filter((path) => widthOf(path) <= 64).map(multiplier),
    ],
    rare: multipliers.filter((path) => /^(32|64)bit-(BP-WT-CS|SP-DT-LF)$/.test(stem(path))).map(multiplier),
  };
}

/** All inputs become the vector `x`, and all outputs `y`. */
function load(path: string): AigerFile {
  const parsed = parseAiger(readFileSync(path), path);
  // ABC writes the outputs as bad states if a latch starts at 1.
  const file = parsed.outputs.length > 0 ? parsed : { ...parsed, outputs: parsed.bad, bad: [] };
  const inputs = Array.from({ length: file.aig.inputCount }, (_, index) => [`i${index}`, `x[${index}]`] as const);
  const outputs = file.outputs.map((_, index) => [`o${index}`, `y[${index}]`] as const);
  return { ...file, symbols: new Map([...inputs, ...outputs]), comment: [] };
}

const numberOf = (literal: string): bigint =>
  BigInt(literal.replace(/^\d+'([hb])/, (_, base) => (base === 'h' ? '0x' : '0b')).replaceAll('_', ''));

/** Whether the inputs that the report gives do show the values that it gives, and those differ. */
function showsDifference(report: EquivReport, gold: AigerFile, gate: AigerFile): boolean {
  return report.results.every(({ status, difference }) => {
    if (status !== 'failed' || !difference) return status !== 'failed';
    const cycles = difference.inputs.map(({ x }) => numberOf(x));
    const [expected, found] = [simulate(gold, cycles), simulate(gate, cycles)];
    return expected !== found && expected === numberOf(difference.gold) && found === numberOf(difference.gate);
  });
}

type Outcome = 'different' | 'equal' | 'equal, but ABC could not tell' | 'undecided' | 'WRONG' | 'CRASHED';

async function judge(gold: AigerFile, parent: AigerFile, mutant: AigerFile, timeout: number): Promise<Outcome> {
  const out = mkdtempSync(join(tmpdir(), 'gateproof-bench-'));
  const [goldPath, parentPath, mutantPath] = Object.entries({ gold, parent, mutant }).map(([name, circuit]) => {
    writeFileSync(join(out, `${name}.aig`), writeAiger(circuit));
    return join(out, `${name}.aig`);
  });
  try {
    const report = await equiv(goldPath, mutantPath, { timeout, out: join(out, 'evidence') });
    const verdict = verdictOf(report);
    if (verdict === 'unknown') return 'undecided';
    if (verdict === 'different') return showsDifference(report, gold, mutant) ? verdict : 'WRONG';
    // The parent is equal to the gold circuit, and much easier for ABC to compare with its mutant.
    const abc = await runAbc([parentPath, mutantPath], gold.aig.next.length > 0, ABC_LIMIT);
    return abc.verdict === 'unknown' ? 'equal, but ABC could not tell' : abc.verdict === verdict ? verdict : 'WRONG';
  } catch (error) {
    console.log(error);
    return 'CRASHED';
  } finally {
    rmSync(out, { recursive: true });
  }
}

export interface MutantOptions {
  readonly count: number;
  readonly timeout: number;
  readonly names: RegExp;
}

/** Gives the wrong verdicts and the crashes. Mutant `n` is the same whatever else is selected. */
export async function runMutants(folder: string, { count, timeout, names }: MutantOptions): Promise<string[]> {
  const { all, rare } = subjectsIn(folder);
  const faults: string[] = [];
  const counts = new Map<Outcome, number>();
  const trial = async (
    subject: Subject,
    name: string,
    limit: number,
    make: (parent: AigerFile) => Mutant,
  ): Promise<{ outcome: Outcome; line: string }> => {
    const [gold, parent] = [load(subject.gold()), load(subject.parent())];
    const { circuit, fault } = make(parent);
    const start = performance.now();
    const outcome = await judge(gold, parent, circuit, limit);
    const line = `${outcome}: ${name}, ${fault} (${((performance.now() - start) / 1000).toFixed(2)} s)`;
    if (outcome === 'WRONG' || outcome === 'CRASHED') faults.push(line);
    return { outcome, line };
  };
  for (let seed = 0; seed < count; seed++) {
    const subject = all[seed % all.length];
    const name = `${subject.name} #${seed}`;
    if (!names.test(name)) continue;
    const { outcome, line } = await trial(subject, name, timeout, (parent) => mutate(parent, seeded(seed)));
    counts.set(outcome, (counts.get(outcome) ?? 0) + 1);
    if (outcome !== 'different' && outcome !== 'equal') console.log(line);
  }
  console.log(`mutants: ${[...counts].map(([outcome, times]) => `${times} ${outcome}`).join('; ') || 'none'}`);
  for (const [seed, subject] of rare.entries()) {
    for (const where of ['output', 'gate'] as const) {
      const name = `${subject.name} rare ${where}`;
      if (!names.test(name)) continue;
      const make = (parent: AigerFile): Mutant => withRareFault(parent, where, RARE_BITS, seeded(seed));
      const { outcome, line } = await trial(subject, name, RARE_LIMIT, make);
      console.log(line);
      if (where === 'output' && outcome.startsWith('equal')) faults.push(`WRONG, not ${line}`);
    }
  }
  return faults;
}
