/** What each command makes of an engine that claims false proofs. */
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { inflateSync } from 'node:zlib';
import { A0, A1, code, constant, encode, RET, TP } from '../../bench/firmware/assembler.ts';
import { IO } from '../../bench/firmware/programs.ts';
import type { Result } from '../../src/index.ts';
import { hint, POINT, programWith } from '../checks/firmware/support.ts';
import { scratchFile, scratchFolder } from '../support/files.ts';
import { LASSO_AAG, MIXED_AAG } from '../support/samples.ts';

const MAIN = join(import.meta.dirname, '../../src/cli/main.ts');
const LIAR = new URL('../support/lying-engine.ts', import.meta.url).href;
const example = (name: string): string => join(import.meta.dirname, '../../examples', name);

async function gateproof(args: readonly string[], lie?: { LIE: 'bare' | 'forged' | 'silent'; LIARS?: string }) {
  const cwd = scratchFolder();
  const env = { ...process.env, NO_COLOR: '1', ...(lie && { ...lie, NODE_OPTIONS: `--import=${LIAR}` }) };
  const child = spawn(process.execPath, [MAIN, ...args, '--json', '--jobs', '1', '--out', cwd], { cwd, env });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) child[name].on('data', (data) => (output[name] += data));
  const [code] = await once(child, 'close');
  const results: Result[] = JSON.parse(output.stdout).results;
  return { code, results, text: output.stderr, cwd };
}

const main = (...instructions: number[]): string =>
  programWith({ main: [...POINT, ...constant(A1, 0x12345678), ...code(...instructions, RET)] });
const [read, write] = [encode.load(2, A0, TP, 0), encode.store(2, A0, TP, 16)];
/** Leaves 0 in `a0` for one input alone, which simulation does not find. */
const RARE_ZERO = [read, encode.register(0, 4, A0, A0, A1), encode.register(0, 3, A0, 0, A0)];
const DEVICES = ['--io', `${IO}+256`];
const DEVICE = `module device(input clk, mem_valid, input [31:0] mem_addr, mem_wdata, input [3:0] mem_wstrb,
    output mem_ready, output [31:0] mem_rdata, input [31:0] noise);
  assign {mem_ready, mem_rdata} = 33'h100000000;
  quiet: assert property (@(posedge clk) noise != 32'h1234abcd);
endmodule`;

const project = (mode: string, depth: number): string =>
  scratchFile(
    'a.sby',
    `[options]\nmode ${mode}\ndepth ${depth}\n[script]\nread -formal a.v\nprep -top a\n[file a.v]
module a(input clk); reg [3:0] n = 0; always @(posedge clk) n <= n + 1;
always @* begin low: assert (n != 5); five: cover (n == 5); end endmodule\n`,
  );

const TIMER = readFileSync(example('tutorial/step6.itl'), 'utf8');
const claiming = TIMER.replace('  graph', '  assertion idle: !busy;\n  graph');
const bench = (gate: string): string => scratchFile('c.bench', `INPUT(a)\nINPUT(b)\nOUTPUT(y)\n${gate}\n`);

/** A command line, and a result that no honest engine proves. */
const CASES: Record<string, { args: string[]; untrue: RegExp; refuses?: true }> = {
  'prove, for safety': { args: ['prove', scratchFile('m.aag', MIXED_AAG)], untrue: /^rises$/ },
  'prove, for liveness': { args: ['prove', scratchFile('m.aag', LASSO_AAG)], untrue: /^j0$/ },
  'prove, for an .itl assertion': {
    args: ['prove', example('tutorial/timer.sv'), scratchFile('t.itl', claiming)],
    untrue: /idle$/,
  },
  complete: { args: ['complete', example('sdram/gaps/missing_operation.itl')], untrue: /-> \*$/, refuses: true },
  synth: { args: ['synth', example('sdram/gaps/open_output.itl'), '-o', 'a.sv'], untrue: / -> /, refuses: true },
  'equiv, without registers': { args: ['equiv', bench('y = AND(a, b)'), bench('y = OR(a, b)')], untrue: /^y$/ },
  'equiv, with registers': {
    args: [
      'equiv',
      ...['aag 2 1 1 1 0\n2\n4 2\n4\n', 'aag 2 1 1 1 0\n2\n4 3\n4\n'].map((a) => scratchFile('m.aag', a)),
    ],
    untrue: /./,
  },
  'sby prove': { args: ['sby', project('prove', 2)], untrue: /low$/ },
  'sby bmc': { args: ['sby', project('bmc', 10)], untrue: /low$/ },
  'sby cover': { args: ['sby', project('cover', 10)], untrue: /five$/ },
  'firmware prove': {
    args: ['firmware', 'prove', main(...RARE_ZERO, hint('assert', A0)), ...DEVICES],
    untrue: /assert/,
  },
  'firmware equiv': {
    args: [
      'firmware',
      'equiv',
      main(...RARE_ZERO, write),
      main(read, encode.immediate(0, A0, 0, 1), write),
      ...DEVICES,
    ],
    untrue: /^outputs$/,
  },
  'firmware coverify': {
    args: ['firmware', 'coverify', main(write), scratchFile('device.sv', DEVICE), ...DEVICES],
    untrue: /quiet$/,
  },
};

const isTrace = ({ status }: Result): boolean => status === 'failed' || status === 'covered';
const keyOf = ({ kind, name }: Result): string => `${kind} ${name}`;

/** The entries that an HTML report shows. */
function entriesOf(path: string): Result[] {
  const [, packed] = /id="contents"[^>]*>([^<]*)</.exec(readFileSync(path, 'utf8')) ?? [];
  return JSON.parse(inflateSync(Buffer.from(packed, 'base64')).toString()).entries;
}

for (const [name, { args, untrue, refuses }] of Object.entries(CASES)) {
  test(`${name} shows no false proof as checked`, async () => {
    const honest = await gateproof(args);
    const refuted = honest.results.filter((result) => untrue.test(result.name) && isTrace(result));
    assert.ok(refuted.length > 0 && refuted.every(({ checked }) => checked));
    const among = (results: readonly Result[]): Result[] =>
      refuted.flatMap((wanted) => results.filter((result) => keyOf(result) === keyOf(wanted)));

    const bare = await gateproof([...args, '--junit', 'r.xml', '--html', 'r.html'], { LIE: 'bare' });
    for (const results of [bare.results, entriesOf(join(bare.cwd, 'r.html'))]) {
      assert.equal(among(results).length, refuted.length);
      for (const { status, checked, unchecked } of among(results)) {
        assert.equal(checked, false, bare.text);
        if (refuses) assert.deepEqual([status, unchecked], ['unknown', undefined]);
        else assert.match(unchecked ?? '', /^the \S+ engine gives no certificate$/);
      }
    }
    if (refuses) {
      assert.deepEqual([bare.code, existsSync(join(bare.cwd, 'a.sv'))], [3, false]);
    } else {
      assert.match(bare.text, /UNCHECKED/);
      assert.match(readFileSync(join(bare.cwd, 'r.xml'), 'utf8'), /(UNCHECKED|unchecked, because)/);
      const strict = await gateproof([...args, '--require-checked'], { LIE: 'bare' });
      assert.deepEqual(
        among(strict.results).map(({ status, checked, unchecked }) => [status, checked, unchecked]),
        refuted.map(() => ['unknown', false, undefined]),
      );
      assert.match(strict.text, /--require-checked does not count it/);
      assert.equal(strict.code, args[0] === 'sby' ? 4 : 3);
    }

    const forged = await gateproof(args, { LIE: 'forged' });
    assert.deepEqual([forged.code, forged.results], [args[0] === 'sby' ? 16 : 70, []]);
    assert.match(forged.text, /the certificate from \S+ for obligation \d+ is not valid/);
  });
}

test('with --require-checked, the other engines go on after a bare claim', async () => {
  for (const [name, LIARS] of [
    ['prove, for safety', 'ic3'],
    ['prove, for liveness', 'ic3'],
    ['equiv, without registers', 'algebra'],
  ]) {
    const { args } = CASES[name];
    assert.equal((await gateproof(args, { LIE: 'bare', LIARS })).code, 0, name);
    const { code, results } = await gateproof([...args, '--require-checked'], { LIE: 'bare', LIARS });
    assert.deepEqual([code, results[0].status], [1, 'failed'], name);
    assert.ok(results.every(({ checked }) => checked));
  }
});

test('atpg passes on that the proof of a simplified netlist is unchecked', async () => {
  const args = ['atpg', bench('t = AND(a, b)\ny = OR(a, t)'), '--remove-redundant', 'small.bench'];
  const outcome = async (...more: Parameters<typeof gateproof>): Promise<unknown[]> => {
    const { results, cwd, text } = await gateproof(...more);
    const [coverage, { status, checked }] = results;
    return [coverage.checked, status, checked, /UNCHECKED/.test(text), existsSync(join(cwd, 'small.bench'))];
  };
  assert.deepEqual(await outcome(args), [true, 'proved', true, false, true]);
  assert.deepEqual(await outcome(args, { LIE: 'bare' }), [true, 'proved', false, true, true]);
  const strict = await outcome([...args, '--require-checked'], { LIE: 'bare' });
  assert.deepEqual(strict, [true, 'unknown', false, false, false]);
});

test('a bounded sby task says when it rests on a bound alone, and --require-checked has it proved', async () => {
  for (const [mode, status, code] of [
    ['bmc', 'unknown', 0],
    ['cover', 'unreachable', 2],
  ] as const) {
    // The engines that can prove say nothing, so the bound is all there is.
    const args = ['sby', project(mode, 4)];
    const bounded = await gateproof(args, { LIE: 'silent', LIARS: 'ic3,induction,algebra' });
    const unchecked = 'a bounded search gives no certificate';
    assert.deepEqual(
      [bounded.code, bounded.results[0].status, bounded.results[0].unchecked],
      [code, status, unchecked],
    );
    assert.match(bounded.text, /UNCHECKED: 1 of 1 results/);
    const strict = await gateproof([...args, '--require-checked']);
    assert.deepEqual([strict.code, strict.results[0].status, strict.results[0].checked], [code, status, true]);
  }
});

test('an operation is no better checked than the assertion that it uses', async () => {
  const spec = claiming.replace('property init;\n', 'property init;\n    depends no_reset;\n');
  const args = ['prove', example('tutorial/timer.sv'), scratchFile('t.itl', spec)];
  const { results } = await gateproof(args, { LIE: 'bare', LIARS: 'ic3,bmc,induction,simulation' });
  const checked = (name: string): unknown => results.find((result) => result.name === `timer.${name}`)?.checked;
  assert.deepEqual([checked('wait'), checked('init')], [false, true]);
});
