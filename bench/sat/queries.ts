/** Families of ever harder CNFs, in the encoding that the engines use. */
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { Unrolling } from '../../src/engines/bmc/unrolling.ts';
import { circuitOf, type ParsedAiger } from '../../src/formats/aiger/aiger-file.ts';
import { parseAiger } from '../../src/formats/aiger/reader.ts';
import { AigBuilder } from '../../src/model/aig/aig-builder.ts';
import { firstGate, type Lit, nodeCount, translate } from '../../src/model/aig/aig.ts';
import type { System } from '../../src/model/aig/cone.ts';
import type { Cnf } from './dimacs.ts';

export interface Family {
  readonly name: string;
  /** Reads the files. The result gives the query of each size from 1, or nothing past the largest. */
  readonly load: () => (size: number) => Cnf | undefined;
}

const MAX_CLAUSES = 1_000_000;
const MAX_CYCLES = 256;

/** "Is there a bad state within `size` cycles?" for each model. */
export function unrollings(folder: string): Family[] {
  return circuitsIn(folder).map((file) => ({
    name: `bmc-${basename(file, '.aig')}`,
    load: () => {
      const { aig, constraints, bad } = circuitOf(read(file));
      const system = { aig, constraints, bads: bad };
      return (size) => (size <= MAX_CYCLES ? unroll(system, size) : undefined);
    },
  }));
}

/** "Do the first `size` outputs differ?" for each circuit that has an optimised version beside it. */
export function optimisationMiters(folder: string): Family[] {
  const optimised = (file: string): string => file.replace(/\.aig$/, '.best.blif');
  return circuitsIn(folder)
    .filter((file) => existsSync(optimised(file)))
    .map((file) => ({
      name: `miter-${basename(file, '.aig')}`,
      load: () => miters(read(file), readThroughAbc(optimised(file))),
    }));
}

/** The same for pairs of the circuits with the fewest inputs, which must all compute one function. */
export function architectureMiters(folder: string): Family[] {
  const all = circuitsIn(folder).map((file) => ({ name: basename(file, '.aig'), circuit: read(file) }));
  const fewest = Math.min(...all.map(({ circuit }) => circuit.aig.inputCount));
  const smallest = all.filter(({ circuit }) => circuit.aig.inputCount === fewest);
  return Array.from({ length: smallest.length >> 1 }, (_, pair) => {
    const [first, second] = smallest.slice(2 * pair);
    return { name: `miter-${first.name}-${second.name}`, load: () => miters(first.circuit, second.circuit) };
  });
}

/** In the order of a hash of their names, which scatters related files. */
function circuitsIn(folder: string): string[] {
  const hash = (name: string): string => createHash('sha256').update(name).digest('hex');
  return readdirSync(folder)
    .filter((name) => name.endsWith('.aig'))
    .sort((a, b) => (hash(a) < hash(b) ? -1 : 1))
    .map((name) => join(folder, name));
}

const read = (file: string): ParsedAiger => parseAiger(readFileSync(file), file);

function readThroughAbc(file: string): ParsedAiger {
  const folder = mkdtempSync(join(tmpdir(), 'gateproof-bench-'));
  try {
    const converted = join(folder, 'circuit.aig');
    execFileSync('berkeley-abc', ['-c', `read "${file}"; strash; write "${converted}"`]);
    return read(converted);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function miters(first: ParsedAiger, second: ParsedAiger): (size: number) => Cnf | undefined {
  const builder = new AigBuilder();
  const inputs = Array.from({ length: first.aig.inputCount }, () => builder.input());
  const [left, right] = [first, second].map(({ aig, outputs }) => {
    const table = new Int32Array(nodeCount(aig));
    table.set(inputs, 1);
    const operand = (index: number): Lit => translate(table, aig.gates[index] as Lit);
    for (let i = 0; i < aig.gates.length; i += 2)
      table[firstGate(aig) + i / 2] = builder.and(operand(i), operand(i + 1));
    return outputs.map((output) => translate(table, output));
  });
  const differences = left.map((output, i) => builder.xor(output, right[i]));
  const { aig, map } = builder.finish();
  return (size) =>
    size <= left.length ? unroll({ aig, constraints: [], bads: differences.slice(0, size).map(map) }, 1) : undefined;
}

/** Records what an unrolling tells its solver. */
function unroll(system: System, cycles: number): Cnf | undefined {
  const unrolling = new Unrolling(system, true);
  const { solver } = unrolling;
  // The unrolling has said already that literal 1 is true.
  const cnf = [[1]];
  const addClause = solver.addClause.bind(solver);
  solver.addClause = (clause) => {
    cnf.push(Array.from(clause));
    addClause(clause);
  };
  const bad: number[] = [];
  for (let cycle = 0; cycle < cycles; cycle++) {
    unrolling.require(system.constraints, cycle);
    for (const lit of system.bads) bad.push(unrolling.at(lit, cycle));
    if (cnf.length > MAX_CLAUSES || unrolling.exceeds(1)) return undefined;
  }
  return [...cnf, bad];
}
