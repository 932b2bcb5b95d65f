import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import {
  A0,
  A1,
  A2,
  code,
  constant,
  EBREAK,
  encode,
  RA,
  RET,
  S0,
  SP,
  TP,
  ZERO,
} from '../../../bench/firmware/assembler.ts';
import { CODE } from '../../../bench/firmware/programs.ts';
import { firmwareEquiv, firmwareProve } from '../../../src/index.ts';
import { addi, andi, common, example, hint, POINT, programWith, statusesOf } from './support.ts';

const main = (...instructions) => programWith({ main: [...POINT, ...code(...instructions, RET)] });
const [read, write] = [(rd, at = 0) => encode.load(2, rd, TP, at), (rs, at = 16) => encode.store(2, rs, TP, at)];
const waitFor = (mask) => [read(A0), andi(A0, A0, mask), encode.branch(0, A0, ZERO, -8)];
const notProved = ({ results }) => results.filter(({ status }) => status !== 'proved' && status !== 'covered');

test('each kind of fault is found, with what went wrong', async () => {
  for (const [name, message, body] of [
    ['legal_instructions', /0xffffffff is not an instruction/, [0xffffffff]],
    ['no_traps', /ebreak/, [read(A0), addi(A1, ZERO, 1234), encode.branch(1, A0, A1, 8), EBREAK]],
    ['aligned_accesses', /loads 2 bytes at 0x00800001/, [encode.load(1, A0, S0, 1)]],
    ['mapped_accesses', /stores 4 bytes at 0x00000000, where there is no memory/, [encode.store(2, A0, ZERO, 0)]],
    ['mapped_accesses', /read-only/, [encode.upper(0x17, A0, 0), encode.store(0, A0, A0, 0)]],
    ['mapped_accesses', /goes to 0x00800000/, [encode.jalr(ZERO, S0, 0)]],
    ['no_stack_overflow', /needs 272 bytes, and has 256/, [addi(SP, SP, -16), encode.jal(RA, -4)]],
    ['no_stack_overflow', /needs 512 bytes/, [addi(A0, SP, -512), addi(SP, A0, 0)]],
    ['no_stack_overflow', /leaves the stack/, [encode.upper(0x37, A0, 0x7f001), encode.register(0x20, 0, SP, SP, A0)]],
  ]) {
    const [result, ...others] = notProved(await firmwareProve(main(...body), { ...common(), stack: '256' }));
    assert.deepEqual([result.name, result.status, others], [name, 'failed', []]);
    assert.match(result.message, message);
  }
});

test('a loop that does not end is unknown and named, until it is bounded', async () => {
  const polls = main(...waitFor(1), hint('assert', A0));
  const open = await firmwareProve(polls, common());
  assert.ok(open.results.every(({ status }) => status === 'unknown'));
  assert.match(open.results.at(-1).message, /the loop in main \(0x00010018\) has not ended/);
  for (const options of [{ poll: 3 }, { bounds: { main: 3 } }, { bounds: { '0x10018': 3 } }]) {
    const { status, assumptions } = await firmwareProve(polls, { ...common(), ...options });
    assert.deepEqual([status, assumptions.length], ['pass', 1]);
    assert.match(assumptions[0], /3 rounds/);
  }
  for (const body of [
    [encode.jal(ZERO, 0)],
    [write(A0), encode.jal(ZERO, -4)],
    [addi(A0, ZERO, 0), addi(A0, A0, 1), encode.branch(1, A0, ZERO, -4)],
  ])
    assert.equal(
      (await firmwareProve(main(...body), { ...common(), poll: 3, instructions: 10_000 })).status,
      'unknown',
    );
});

test('--poll leaves alone a loop that counts, even if it shares its head with the wait', async () => {
  const timesOut = main(
    addi(A1, ZERO, 20),
    addi(A1, A1, -1),
    read(A0),
    encode.branch(1, A0, ZERO, 8),
    encode.branch(1, A1, ZERO, -12),
    hint('assert', A1),
  );
  assert.equal((await firmwareProve(timesOut, { ...common(), poll: 2 })).status, 'fail');
  const sends = main(
    addi(A1, ZERO, 20),
    ...waitFor(1),
    write(A1),
    addi(A1, A1, -1),
    encode.branch(1, A1, ZERO, -20),
    hint('cover', A0),
  );
  const report = await firmwareProve(sends, { ...common(), poll: 2 });
  assert.deepEqual(
    [report.status, report.results[0].executions[0].accesses.filter(({ kind }) => kind === 'write').length],
    ['pass', 20],
  );
});

test('assumptions that leave no run are a failure, and an assertion that no run reaches is vacuous', async () => {
  const empty = await firmwareProve(
    main(read(A0), hint('assume', A0), encode.immediate(3, A0, A0, 1), hint('assume', A0)),
    common(),
  );
  assert.deepEqual([empty.status, empty.results.at(-1).kind], ['fail', 'assume']);
  const [skipped] = (await firmwareProve(main(encode.jal(ZERO, 8), hint('assert', ZERO)), common())).results;
  assert.deepEqual([skipped.status, skipped.vacuous], ['proved', true]);
});

test('a jump goes to each target that it can have, and code that was changed runs as it now is', async () => {
  const table = [
    read(A0),
    andi(A0, A0, 12),
    encode.upper(0x17, A1, 0),
    encode.register(0, 0, A1, A1, A0),
    encode.jalr(ZERO, A1, 12),
  ];
  const report = await firmwareProve(
    main(...table, ...[0, 1, 2, 3].map((label) => hint('cover', A1, label))),
    common(),
  );
  assert.deepEqual(
    report.results.slice(0, 4).map(({ status }) => status),
    new Array(4).fill('covered'),
  );
  const copies = programWith({
    main: [
      ...constant(A0, EBREAK),
      ...constant(A1, 0x400000),
      ...code(encode.store(2, A0, A1, 0), encode.jalr(ZERO, A1, 0)),
    ],
  });
  assert.equal(statusesOf(await firmwareProve(copies, { ...common(), ram: ['0x400000+4K'] })).no_traps, 'failed');
});

test('arguments and --any variables are free, and the rest starts as the file says', async () => {
  const file = main(
    encode.load(2, A1, S0, 0),
    encode.immediate(3, A1, A1, 1),
    hint('assert', A1, 1),
    addi(A2, A2, -77),
    hint('assert', A2, 2),
  );
  const [zero, argument] = (await firmwareProve(file, common())).results;
  assert.deepEqual([zero.status, argument.status, argument.executions[0].inputs], ['proved', 'failed', { a2: '0x4d' }]);
  assert.equal((await firmwareProve(file, { ...common(), any: ['shared'] })).results[0].status, 'failed');
});

test('a handler that loses a register or overflows the stack is found', async () => {
  const MRET = 0x30200073;
  const run = async (handler, options) => {
    const file = programWith({ main: code(addi(SP, SP, -48), addi(SP, SP, 48), RET), handler: code(...handler) });
    return notProved(
      await firmwareProve(file, { ...common(), interrupts: ['handler:7'], stack: '64', ...options }),
    ).map(({ name }) => name);
  };
  assert.deepEqual(await run([addi(A0, ZERO, 1), MRET]), ['handlers_keep_registers']);
  assert.deepEqual(await run([addi(A0, ZERO, 1), RET]), []);
  assert.deepEqual(await run([addi(SP, SP, -32), addi(SP, SP, 32), MRET]), ['no_stack_overflow']);
  assert.deepEqual(await run([addi(A0, ZERO, 1), MRET], { interruptsOff: true }), []);
});

test('an interrupt changes the control registers, and sees each value of tp and sp', async () => {
  const [MEPC, MCAUSE, MTVAL] = [0x341, 0x342, 0x343];
  const [put, get] = [
    (csr) => encode.immediate(5, ZERO, 4, csr, 0x73),
    (csr) => encode.immediate(2, A0, ZERO, csr, 0x73),
  ];
  const isEqual = (rs, value) => [addi(A1, rs, -value), encode.immediate(3, A1, A1, 1), hint('assert', A1)];
  const run = async (body, handler, options = { interrupts: ['handler:7'] }) => {
    const file = programWith({ main: code(...body, RET), handler: code(...handler, RET) });
    return (await firmwareProve(file, { ...common(), ...options })).results[0].status;
  };
  for (const csr of [MEPC, MCAUSE, MTVAL]) {
    assert.equal(await run([put(csr), get(csr), ...isEqual(A0, 4)], []), 'failed');
    assert.equal(await run([put(csr), get(csr), ...isEqual(A0, 4)], [], {}), 'proved');
  }
  assert.equal(await run([], [get(MCAUSE), andi(A0, A0, 2047), ...isEqual(A0, 7)]), 'proved');
  const enabled = (...body) => [addi(TP, ZERO, 0), encode.immediate(6, ZERO, 8, 0x300, 0x73), ...body];
  const quiet = { interrupts: ['handler'], interruptsOff: true };
  assert.equal(await run(enabled(), isEqual(TP, 0), quiet), 'proved');
  assert.equal(await run(enabled(addi(TP, ZERO, 1), addi(TP, ZERO, 0)), isEqual(TP, 0), quiet), 'failed');
  const isShallow = [andi(A0, SP, 16), ...isEqual(A0, 0)];
  assert.equal(await run([addi(SP, SP, -32), addi(SP, SP, 32)], isShallow), 'proved');
  assert.equal(await run([addi(SP, SP, -16), addi(SP, SP, 16)], isShallow), 'failed');
});

test('equivalence sees order, width, a missing write and a wait for the wrong bit', async () => {
  const gold = main(...waitFor(1), write(ZERO), write(ZERO, 20));
  for (const [message, other] of [
    [/output 1 differs/, main(...waitFor(1), write(ZERO, 20), write(ZERO))],
    [/writes 0x00 to/, main(...waitFor(1), encode.store(0, ZERO, TP, 16), write(ZERO, 20))],
    [/output 2 differs.* returns/, main(...waitFor(1), write(ZERO))],
    [/waits for ever/, main(...waitFor(2), write(ZERO), write(ZERO, 20))],
    [/waits for ever/, main(write(ZERO), write(ZERO, 20))],
  ]) {
    for (const files of [
      [gold, other],
      [other, gold],
    ]) {
      const [outputs] = (await firmwareEquiv(...files, { ...common(), poll: 3 })).results;
      assert.equal(outputs.status, 'failed', String(message));
      assert.match(outputs.message, message);
    }
  }
  const peeled = main(
    read(A0),
    andi(A0, A0, 1),
    encode.branch(1, A0, ZERO, 16),
    ...waitFor(1),
    write(ZERO),
    write(ZERO, 20),
  );
  for (const files of [
    [gold, peeled],
    [peeled, gold],
  ])
    assert.equal((await firmwareEquiv(...files, { ...common(), poll: 3 })).status, 'pass');
});

test('reads, the result and variables are compared on request, and something must be', async () => {
  const [a, b] = [main(read(A0), write(ZERO), encode.store(2, A0, S0, 0)), main(write(ZERO), addi(A0, ZERO, 0))];
  const plain = await firmwareEquiv(a, b, common());
  assert.deepEqual([plain.status, /different number of times/.test(plain.warnings)], ['pass', true]);
  for (const options of [{ compareReads: true }, { compareResult: true }, { compare: ['shared'] }])
    assert.equal((await firmwareEquiv(a, b, { ...common(), ...options })).status, 'fail');
  await assert.rejects(firmwareEquiv(main(), main(), common()), /nothing to compare/);
});

test('bad options are errors that say why', async () => {
  for (const [options, message] of [
    [{ entry: 'mian' }, /no symbol 'mian'/],
    [{ entry: 'shared' }, /no code at/],
    [{ io: ['0x20-0x10'] }, /not a range/],
    [{ io: [`${CODE}+4`] }, /overlaps the memory/],
    [{ stack: '3' }, /multiple of 4/],
    [{ any: ['main'] }, /not a variable/],
    [{ poll: 0 }, /whole number/],
    [{ interruptBound: 2 }, /no handler/],
  ])
    await assert.rejects(firmwareProve(main(), { ...common(), ...options }), message);
});

test('the LIN driver is the same at -O0 and -Os, and not with its checksum bug', async () => {
  const compare = (name) =>
    firmwareEquiv(example('lin/lin-O0.elf'), example(`lin/lin-${name}.elf`), { ...common(), poll: 2 });
  assert.equal((await compare('Os')).status, 'pass');
  assert.deepEqual(
    notProved(await compare('bug')).map(({ name, status }) => [name, status]),
    [['outputs', 'failed']],
  );
});

test('the serial receiver is proved, and the same at -O0 and -O2', async () => {
  const report = await firmwareEquiv(example('serial/serial-O0.elf'), example('serial/serial-O2.elf'), {
    ...common(),
    poll: 2,
  });
  assert.deepEqual([report.status, report.results.filter(({ status }) => status === 'covered').length], ['pass', 2]);
});

test('the command line shows the race with its source lines, and proves the fix', () => {
  const cli = fileURLToPath(new URL('../../../src/cli/main.ts', import.meta.url));
  const run = (name, ...flags) =>
    spawnSync(
      process.execPath,
      [
        cli,
        'firmware',
        'prove',
        example(`race/${name}.elf`),
        '--io',
        '0x10000000-0x100000ff',
        '--interrupt',
        'on_event',
        '--out',
        common().out,
        ...flags,
      ],
      { encoding: 'utf8' },
    );
  const { status, stdout, stderr } = run('race', '--json');
  const { command, results } = JSON.parse(stdout);
  assert.deepEqual([status, command, results[0].source], [1, 'firmware prove', 'examples/firmware/race/race.c:38']);
  assert.match(
    stderr,
    /write +0x10000000 +0x00000001 +on_event[^]*-- interrupt: on_event[^]*assumed: a run has at most 2 interrupts/,
  );
  assert.match(
    readFileSync(results[0].executions[0].listing, 'utf8'),
    /\[pending\] = 0x0 +main examples\/firmware\/race\/race.c:26/,
  );
  assert.equal(run('race-fixed').status, 0);
});
