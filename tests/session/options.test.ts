import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readCoreTiming } from '../../src/formats/core-timing/index.ts';
import * as gateproof from '../../src/index.ts';
import { scratchFile } from '../support/files.ts';

const { atpg, complete, equiv, firmwareProve, implications, prove, sby, synth } = gateproof;

/** Stands for a caller in JavaScript, whom no type stops. */
const untyped = (options: unknown): never => options as never;

test('a bad value is named with its flag, and with what was expected', async () => {
  const refusals: [Promise<unknown>, string][] = [
    [
      prove(['a.sv'], { resetCycles: 0 }),
      'resetCycles (--reset-cycles) must be a whole number from 1 to 1000000, not 0',
    ],
    [prove(['a.sv'], { timeout: NaN }), 'timeout must be a positive number of seconds, not NaN'],
    [prove(['a.sv'], { reset: ['rst', ''] }), 'reset must be a list of strings that are not empty'],
    [prove(['a.sv'], { top: 'a\0' }), "top must be a string that is not empty, not 'a\0'"],
    [prove(['a.sv'], untyped({ defines: ['A'] })), 'defines (-D) must be names with strings for values'],
    [prove(['a.sv'], untyped({ defines: { constructor: 1 } })), 'defines (-D) must be names with strings for values'],
    [prove(['a.sv'], untyped({ signal: {} })), 'signal must be an AbortSignal'],
    [prove(['a.sv'], untyped({ onProgress: null })), 'onProgress must be a function'],
    [equiv('a.v', 'b.v', untyped({ match: 'size' })), "match must be name or position, not 'size'"],
    [atpg('a.v', untyped({ engine: 'bmc' })), "engine must be auto, learning or sat, not 'bmc'"],
    [sby('a.sby', untyped({ temporary: 1 })), 'temporary must be true or false, not 1'],
    [synth(['a.itl'], { output: '' }), "output (-o) must be a string that is not empty, not ''"],
    [implications('a.v', {}, { depth: -1 }), 'depth must be a whole number from 0 to 1000, or Infinity, not -1'],
    [
      firmwareProve('a.elf', { bounds: { main: 0 } }),
      'bounds (--bound) must be places with whole numbers from 1 for values',
    ],
  ];
  await Promise.all(
    refusals.map(([attempt, end]) => assert.rejects(attempt, { name: 'InputError', message: `the option ${end}` })),
  );
});

test("an option of another command is refused, with a list of this one's", async () => {
  await assert.rejects(complete(['a.itl'], untyped({ depth: 3 })), (error: gateproof.InputError) => {
    assert.equal(error.message, "there is no option 'depth'");
    assert.match(error.hint ?? '', /^there are: timeout, signal, top, defines, /);
    assert.doesNotMatch(error.hint ?? '', /depth/);
    return true;
  });
});

test('a fault in a timing description is named by its path', () => {
  const roles = ['valid', 'ready', 'address', 'writeData', 'writeStrobes', 'readData', 'fetch'];
  const bus = Object.fromEntries(roles.map((role) => [role, role]));
  const good = { bus, start: 1, beforeAccess: 1, afterAccess: 0, cycles: { branch: 1, takenBranch: [1, 2] } };
  const read = (core: unknown): unknown => readCoreTiming(scratchFile('core.json', JSON.stringify(core)), ['alu']);
  assert.deepEqual(read(good), good);
  for (const [core, message] of [
    [[], 'a timing description must be an object'],
    [{ ...good, start: undefined }, "a timing description lacks 'start'"],
    [{ ...good, start: undefined, begin: 1 }, "'begin' is not a field"],
    [{ ...good, bus: { ...bus, ready: '' } }, "'bus.ready' must be the end of a port's name"],
    [{ ...good, cycles: { alu: 1, branch: 1 } }, "'cycles' lacks 'takenBranch'"],
    [{ ...good, start: [1, 0.5] }, "'start' must be a whole number from 0 to 10000, a list or a table"],
    [{ ...good, start: {} }, "'start' must have one of 'next', 'following' and 'amount'"],
    [{ ...good, start: { nxt: 1 } }, "'start.nxt' is not a field"],
    [{ ...good, start: { next: { aligned: 1, short: 1 } } }, "'start.next' lacks 'split'"],
    [{ ...good, start: { amount: [1] } }, "'start.amount' must be a list of 32"],
    [{ ...good, start: [[[[[[[[[1]]]]]]]]] }, "'start' is nested more than 8 deep"],
  ] as const)
    assert.throws(() => read(core), { name: 'InputError', message });
});
