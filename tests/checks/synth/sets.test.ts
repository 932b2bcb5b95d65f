import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { miterOf } from '../../../bench/synth/miter.ts';
import { complete, prove, synth } from '../../../src/index.ts';
import { Random } from '../../../src/solvers/simulator/random.ts';
import { needs } from '../../support/tools.ts';
import { assertFollows, generated, HEAD, lint, run, simulated, textOf } from './support.ts';

const example = (name, ending = 'itl') =>
  fileURLToPath(new URL(`../../../examples/${name}/${name}.${ending}`, import.meta.url));
const sourceOf = (name) => readFileSync(example(name), 'utf8');
const failures = ({ results }) => results.filter(({ status }) => status !== 'proved');

const INIT = 'reset property init; assume at t: rst; prove at t+1: y == 0; endproperty';
const pair = (p, q) => `${HEAD} require y; ${INIT}
  property p; ${p} endproperty
  property q; ${q} endproperty
  graph init, p, q -> p, q; endmodule`;

for (const name of ['sdram', 'uart']) {
  test(
    `${name} is generated, complete, clean, and equal to the hand-written RTL`,
    needs('icarus', 'verilator'),
    async () => {
      const { report, output, text, at } = await generated(sourceOf(name));
      assert.equal(report.status, 'pass');
      const options = { out: at('out'), jobs: 1 };
      assert.equal((await complete([output, example(name)], options)).status, 'pass');
      lint(output);
      run('iverilog', '-g2012', '-o', at('compiled'), output);
      const compare = async (rtl) => {
        writeFileSync(at('miter.sv'), miterOf(name, rtl));
        return (await prove([at('miter.sv'), example(name, 'sv')], { ...options, top: 'miter', reset: ['rst'] }))
          .status;
      };
      assert.equal(await compare(text), 'pass');
      assert.equal(await compare(text.replace(/(rdata <= |rx_data =\s)/, '$1~')), 'fail');
      assert.equal((await generated(sourceOf(name), { proof: false })).text, text);
    },
  );
}

test('the pipeline, the aligner and the two blocks are generated and proved', needs('verilator'), async () => {
  for (const [name, parameters] of [['pipeline'], ['aligner', { FRAME: '300' }], ['handshake']]) {
    const { report, output } = await generated(sourceOf(name), { parameters });
    assert.deepEqual([report.status, failures(report)], ['pass', []], name);
    lint(output);
  }
});

test('a long operation gets a counter', async () => {
  const { text } = await generated(sourceOf('aligner'), { parameters: { FRAME: '19000' }, proof: false });
  assert.match(text, /logic \[15:0\] step;/);
  assert.ok(text.split('\n').length < 150);
});

test('a gap in a long operation is found in its cycle', async () => {
  const gap = sourceOf('aligner').replace(
    'during [from+2, from+FRAME]: !first;',
    'during [from+2, from+199]: !first; during [from+201, from+FRAME]: !first;',
  );
  assert.match(
    failures((await generated(gap, { parameters: { FRAME: '300' } })).report)[0].message,
    /leaves `first` open at t\+200/,
  );
});

test('a long winner ends a shorter rival at once', needs('icarus'), async () => {
  // `p` is certain in cycle 0, but `q` is refuted by its own assumption only in cycle 2.
  const source = pair(
    'assume at t: a; prove during [t+1, t+5]: y == 1;',
    'assume at t+2: {prev(a, 2), d} < 4; prove during [t+1, t+3]: y == 2;',
  );
  const result = await generated(source, { anchored: true });
  assert.deepEqual([failures(result.report), result.report.controls[0].style], [[], 'deterministic']);
  const inputs = [1, 0, 0, 0, 0, 0, 1, 1, 1, 0].map((a) => ({ a, d: 0 }));
  assert.deepEqual(simulated(result, inputs), [0, 1, 1, 1, 1, 1, 2, 2, 2, 1]);
  await assert.rejects(generated(source, { control: 'multiple-hot' }), /would keep 'q' running after 'p' is certain/);
});

test('an operation that starts on a guess does not overwrite a frozen value', needs('icarus'), async () => {
  const next = ['p', 'idle'];
  const operations = [
    { name: 'p', length: 4, tests: [[2, 'a', 1]], values: [[0], [0], [0], [0, 0]], next },
    { name: 'idle', length: 1, tests: [[2, 'a', 0]], values: [[0]], next },
  ];
  const set = { offset: 2, first: next, operations };
  for (const control of ['deterministic', 'multiple-hot']) {
    const result = await generated(textOf(set), { control, anchored: true });
    assert.equal(result.report.status, 'pass');
    assertFollows(set, result, new Random(1));
  }
});

test('an incomplete, ambiguous or unrealisable set is reported, and nothing is written', async () => {
  for (const [kind, message, p, q] of [
    [
      'case-split',
      /no operation covers/,
      'assume at t: a && d == 0; prove at t+1: y == 1;',
      'assume at t: !a; prove at t+1: y == 2;',
    ],
    [
      'ambiguity',
      /both `p` and `q` can apply/,
      'assume at t: a || d == 0; prove at t+1: y == 1;',
      'assume at t: !a; prove at t+1: y == 1;',
    ],
    [
      'realisability',
      /give `y` different values at t\+1/,
      'assume at t+2: a; prove at t+1: y == 0; ends at t+1;',
      'assume at t+2: !a; prove at t+1: y == 1; ends at t+1;',
    ],
  ]) {
    const { report, text } = await generated(pair(p, q));
    assert.deepEqual([report.status, failures(report)[0].kind, text], ['fail', kind, undefined]);
    assert.match(failures(report)[0].message, message);
  }
});

test('what cannot be synthesised is an error at its line', async () => {
  for (const [message, commitment] of [
    [/does not give a signal one value/, 'y < 2'],
    [/which is later/, 'y == next(d)'],
    [/'a' is driven from elsewhere/, 'a'],
  ]) {
    const source = pair(`assume at t: a; prove at t+1: ${commitment};`, 'assume at t: !a; prove at t+1: y == 2;');
    await assert.rejects(generated(source), (error) => message.test(error.message) && error.place.line === 9);
  }
});

test('a value that does not fit its signal is not written', async () => {
  const source = pair('assume at t: a; prove at t+1: y == prev(d) + 1;', 'assume at t: !a; prove at t+1: y == 2;');
  const { report, text } = await generated(source, { anchored: true });
  assert.deepEqual([report.status, text], ['fail', undefined]);
});

test('a port keeps its sign, and the claim says what the RTL needs before its reset', needs('verilator'), async () => {
  const source = `module m; clock clk; input rst; input signed [3:0] a, b; output signed [3:0] y; output e;
    constraint no_reset: !rst; given rst, a, b; require y; ignore e;
    reset property init; assume at t: rst; prove at t+1: y == 0; endproperty
    property op; prove at t+1: y == prev(a < b ? a >>> 1 : 4'sd0 - 4'sd1) && e == prev(a[0], 4); endproperty
    graph init, op -> op;
  endmodule`;
  const { report, text, output } = await generated(source);
  assert.deepEqual([report.status, report.claim.warmUp], ['pass', 2]);
  assert.match(report.warnings.join(), /2 cycles of its clock/);
  assert.match(text, /output logic signed \[3:0\] y/);
  lint(output);
});

test('a hand-written submodule is instantiated and proved with the rest', async () => {
  const [inner] = /^module accumulator[^]*?endmodule/m.exec(readFileSync(example('handshake', 'sv'), 'utf8'));
  const { report, text } = await generated(sourceOf('handshake'), {}, { 'inner.sv': inner });
  assert.deepEqual([report.status, report.controls.length], ['pass', 1]);
  assert.doesNotMatch(text, /module accumulator/);
});

test("a file of the user's is not overwritten", async () => {
  const { at } = await generated(sourceOf('pipeline'), { proof: false });
  writeFileSync(at('mine.sv'), 'module mine; endmodule');
  await assert.rejects(synth([at('m.itl')], { output: at('mine.sv') }), /mine\.sv|not written by/);
  assert.equal(readFileSync(at('mine.sv'), 'utf8'), 'module mine; endmodule');
});
