import assert from 'node:assert/strict';
import { test } from 'node:test';
import { code, encode, RET, S0, SP, TP } from '../../../bench/firmware/assembler.ts';
import { readTargets } from '../../../src/analyses/program-netlist/target.ts';
import { firmwareEquiv, firmwareProve } from '../../../src/index.ts';
import { Random } from '../../../src/solvers/simulator/random.ts';
import { allRuns, common, compile, functionOf, programWith, randomStatements, runOn } from './support.ts';

const SCALE = Number(process.env.TEST_SCALE ?? 1);
const FLOW = ['read', 'read', 'add', 'if', 'if', 'loop', 'call', 'load', 'store'];
const FAULTS = { alignment: 'aligned_accesses', mapping: 'mapped_accesses' };

/** The names of the results that some run fails or covers. */
function hitIn(runs, program) {
  const hit = new Set(runs.flatMap(({ ending }) => FAULTS[ending.fault] ?? []));
  for (const { instruction, condition } of runs.flatMap(({ steps }) => steps)) {
    const { kind } = instruction.action;
    if ((kind === 'assert' && !condition) || (kind === 'cover' && condition))
      hit.add(`${program.functionOf(instruction.address)}.${kind}_0x${instruction.address.toString(16)}`);
  }
  return [...hit].sort();
}

function foundIn({ results }, seed) {
  assert.deepEqual(
    results.filter(({ status }) => status === 'unknown'),
    [],
    `seed ${seed}`,
  );
  return results
    .flatMap(({ name, status, kind }) => (['failed', 'covered'].includes(status) && kind !== 'assume' ? name : []))
    .sort();
}

test('a result fails exactly if some run of the interpreter fails it', async () => {
  let [programs, hits] = [0, 0];
  for (let seed = 0; seed < 25 * SCALE; seed++) {
    const random = new Random(seed);
    const statements = randomStatements(random, 8, [...FLOW, 'assert', 'assert', 'cover', 'assume', 'wild']);
    const file = programWith({ main: functionOf(compile(statements, () => random.below(2))) });
    const [target] = readTargets([file], common());
    const runs = allRuns(target);
    if (!runs.every(({ isShort }) => isShort)) continue;
    const report = await firmwareProve(file, common());
    const expected = hitIn(runs, target.program);
    assert.deepEqual(foundIn(report, seed), expected, `seed ${seed}`);
    assert.equal(
      report.results.some(({ kind }) => kind === 'assume'),
      runs.every(({ ending }) => ending.kind === 'rejected'),
      `seed ${seed}`,
    );
    [programs, hits] = [programs + 1, hits + expected.length];
  }
  assert.ok(programs > 15 && hits > 15, `${programs} programs with ${hits} hits`);
});

test('two programs are equivalent exactly if they write the same on every input', async () => {
  const seen = { proved: 0, failed: 0 };
  for (let seed = 0; seed < 30 * SCALE; seed++) {
    const random = new Random(seed);
    const kinds = [...FLOW, 'write', 'write'];
    const statements = [...randomStatements(random, 6, kinds), ...randomStatements(random, 3, ['write'])];
    const changed = structuredClone(statements);
    const blocks = [changed];
    for (const block of blocks)
      blocks.push(...block.flatMap(({ body, other }) => [body, other]).filter(({ length }) => length > 0));
    const block = blocks[random.below(blocks.length)];
    if (seed % 3 === 1)
      block.splice(random.below(block.length), random.below(2), ...randomStatements(random, 1, kinds, 2));
    if (seed % 3 === 2) block.push(...block.splice(random.below(block.length), 1));
    const files = [statements, changed].map((each) =>
      programWith({ main: functionOf(compile(each, () => random.below(2))) }),
    );
    const runs = readTargets(files, common()).map(allRuns);
    if (!runs.flat().every(({ isShort }) => isShort)) continue;
    const compareReads = seed % 4 === 0;
    const [a, b] = runs.map((each) =>
      JSON.stringify(each.map(({ transfers }) => transfers.filter(({ kind }) => compareReads || kind === 'write'))),
    );
    const [{ status }] = (await firmwareEquiv(...files, { ...common(), compareReads })).results;
    assert.equal(status, a === b ? 'proved' : 'failed', `seed ${seed}`);
    seen[status]++;
  }
  assert.ok(seen.proved > 5 && seen.failed > 3, JSON.stringify(seen));
});

/** Reads a shared word, and has an assertion for each value that it may have. */
function watching(random) {
  const [get] = randomStatements(random, 1, ['get']);
  return [get, ...[1, 2, 3].map((k) => ({ ...get, kind: 'assert', k }))];
}

test('interrupts at shared accesses find what interrupts between any two instructions do', async () => {
  let onlyByInterrupt = 0;
  for (let seed = 0; seed < 15 * SCALE; seed++) {
    const random = new Random(seed);
    const kinds = ['get', 'get', 'put', 'put', 'add', 'if', 'assert', 'assert'];
    const labels = { count: 0 };
    const [main, handler] = [
      [...randomStatements(random, 5, [...kinds, 'mask', 'assume'], 1), ...watching(random)],
      [
        ...randomStatements(random, 2, kinds, 1),
        ...watching(random).slice(0, 3),
        ...randomStatements(random, 2, ['put']),
      ],
    ].map((each) => functionOf(compile(each, undefined, labels)));
    // The handler must leave `tp` and `s0` as it found them.
    const save = code(encode.store(2, TP, SP, -4), encode.store(2, S0, SP, -8));
    const restore = code(encode.load(2, TP, SP, -4), encode.load(2, S0, SP, -8), RET);
    const file = programWith({ main, handler: [...save, ...handler.slice(0, -2), ...restore] });
    const options = { ...common(), interrupts: ['handler'], interruptBound: 2 };
    const [target] = readTargets([file], options);
    const runs = [];
    const explore = (interrupts, from) => {
      const run = runOn(target, 0, interrupts);
      runs.push(run);
      const last = run.ending.kind === 'returned' ? run.steps.length : run.steps.length - 1;
      for (let after = from; after <= last && interrupts.length < 2; after++) {
        const isInMain = ({ next }) => next < target.handlers[0].address || next === target.layout.exit;
        const before = run.steps[after - 1];
        if (!before || (before.isEnabled && isInMain(before)))
          explore([...interrupts, { after, handler: target.handlers[0], registers: new Array(32).fill(0) }], after + 1);
      }
    };
    explore([], 0);
    const expected = hitIn(runs, target.program);
    assert.deepEqual(foundIn(await firmwareProve(file, options), seed), expected, `seed ${seed}`);
    onlyByInterrupt += expected.length - hitIn(runs.slice(0, 1), target.program).length;
  }
  assert.ok(onlyByInterrupt > 10, String(onlyByInterrupt));
});
