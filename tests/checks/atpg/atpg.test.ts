import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { atpg, implications } from '../../../src/index.ts';
import { Random } from '../../../src/solvers/simulator/random.ts';
import { SAMPLE_LIBRARY } from '../../formats/liberty/samples.ts';
import { folderWith } from '../../frontends/systemverilog/support.ts';
import { needs } from '../../support/tools.ts';
import { benchOf, evaluate, everyPattern, icarus, randomCircuit } from './support.ts';

const rowsOf = (file, separator) =>
  readFileSync(file, 'utf8')
    .split('\n')
    .flatMap((line) => (/^[^#]/.test(line) ? [line.split(separator)] : []));

test('each engine detects exactly the faults that some pattern does', async () => {
  let redundant = 0;
  for (let seed = 1; seed <= 150; seed++) {
    const circuit = randomCircuit(new Random(seed));
    const at = folderWith({ 'c.bench': benchOf(circuit) });
    const engine = ['auto', 'learning', 'sat'][seed % 3];
    const report = await atpg(at('c.bench'), { engine, output: at('patterns'), report: at('faults') });
    const patterns = rowsOf(at('patterns'), ' ');
    assert.equal(report.status, 'pass');
    for (const [bits, response] of patterns) assert.equal(response, evaluate(circuit, bits).response);
    const rows = rowsOf(at('faults'), '\t');
    assert.equal(rows.length, report.faults.total);
    for (const [site, stuck, status, number] of rows) {
      const detects = (bits) =>
        evaluate(circuit, bits, site, Number(stuck)).response !== evaluate(circuit, bits).response;
      assert.equal(
        status,
        everyPattern(circuit).some(detects) ? 'detected' : 'redundant',
        `seed ${seed}: ${site} ${stuck}`,
      );
      if (status === 'detected') assert.equal(patterns.findIndex(([bits]) => detects(bits)) + 1, Number(number));
      else redundant++;
    }
  }
  assert.ok(redundant > 500);
});

test('learning finds only necessary values, and at full depth all of them', async () => {
  let learnt = 0;
  for (let seed = 1; seed <= 300; seed++) {
    const random = new Random(seed);
    const circuit = randomCircuit(random);
    const file = folderWith({ 'c.bench': benchOf(circuit) })('c.bench');
    const given = Object.fromEntries(
      Array.from({ length: 1 + random.below(2) }, () => [
        circuit.gates[random.below(circuit.gates.length)].name,
        random.below(2),
      ]),
    );
    const runs = everyPattern(circuit)
      .map((bits) => evaluate(circuit, bits).values)
      .filter((values) => Object.entries(given).every(([name, value]) => values.get(name) === value));
    const necessary = Object.fromEntries(
      [...(runs[0] ?? [])].filter(
        ([name, value]) => !(name in given) && runs.every((values) => values.get(name) === value),
      ),
    );
    const expected = { conflict: runs.length === 0, values: necessary };
    assert.deepEqual(await implications(file, given), expected, `seed ${seed}`);
    const counts = [];
    for (const depth of [0, 1, 2]) {
      const { conflict, values } = await implications(file, given, { depth });
      if (runs.length > 0)
        assert.deepEqual({ conflict, values: { ...necessary, ...values } }, expected, `seed ${seed}`);
      counts.push(Object.keys(values).length);
    }
    learnt += Number(counts[1] > counts[0]);
  }
  assert.ok(learnt > 30);
});

test('a netlist without its redundancy does the same, and has none left', async () => {
  for (let seed = 1; seed <= 12; seed++) {
    const circuit = randomCircuit(new Random(seed));
    const patterns = everyPattern(circuit).map((bits) => `${bits} ${evaluate(circuit, bits).response}`);
    const at = folderWith({ 'c.bench': benchOf(circuit), all: patterns.join('\n') });
    const first = await atpg(at('c.bench'), { removeRedundant: at('small.bench'), out: at('out'), jobs: 1 });
    assert.equal(first.status, 'pass');
    assert.equal((await atpg(at('small.bench'), { grade: at('all'), report: at('faults') })).status, 'pass');
    // Only an input that nothing reads any more, or a constant, is left.
    const text = readFileSync(at('small.bench'), 'utf8');
    const isRead = (site) =>
      new RegExp(`= .*[( ]${site}[,)]`).test(text) && !new RegExp(`^${site} = (gnd|vdd)`, 'm').test(text);
    const left = rowsOf(at('faults'), '\t').filter(
      ([site, , status]) => status === 'redundant' && /^\w+$/.test(site) && isRead(site),
    );
    assert.deepEqual(left, [], text);
  }
});

const SMALL = 'INPUT(a)\nINPUT(b)\nOUTPUT(y)\nq = DFF(n)\nn = AND(a, b)\ny = XOR(n, q)\n';

test('the bench passes on the netlist, and fails with a fault in it', needs('icarus'), async () => {
  const at = folderWith({ 'c.bench': SMALL });
  const { testbench, verilog } = await atpg(at('c.bench'), { testbench: true, out: at('out') });
  assert.match(icarus(at('good'), testbench, verilog).stdout, /^PASS/);
  writeFileSync(at('fault.v'), "module fault; initial force gateproof_tb.dut.n = 1'b0; endmodule");
  const { status, stdout } = icarus(at('bad'), testbench, verilog, at('fault.v'));
  assert.deepEqual([status, /FAIL/.test(stdout)], [1, true]);
});

const CELLS = `module top(input ck, input [1:0] a, input c, output s, output y);
  wire n, co, q, r;
  \\nand  u1(.A(a[0]), .B(a[1]), .Y(n));
  adder u2(.A(a[0]), .B(n), .C(c), .S(s), .CO(co));
  falling u3(.CK(ck), .D(co), .QN(q));
  \\nand  u4(.A(n), .B(a[0]), .Y(r));
  and (y, q, r, a[0]);
endmodule`;
const MODELS = `module \\nand (input A, B, output Y); assign Y = ~(A & B); endmodule
module adder(input A, B, C, output S, CO); assign {CO, S} = A + B + C; endmodule
module falling(input CK, D, output QN); reg IQ; always @(negedge CK) IQ <= !D; assign QN = !IQ; endmodule`;

test(
  'the faults of a Verilog netlist are on the pins of its cells, and its bench runs on their models',
  needs('icarus'),
  async () => {
    const at = folderWith({ 'top.v': CELLS, 'cells.lib': SAMPLE_LIBRARY, 'models.v': MODELS });
    const options = {
      liberty: [at('cells.lib')],
      report: at('faults'),
      testbench: true,
      removeRedundant: at('small.v'),
      out: at('out'),
      jobs: 1,
    };
    const { status, testbench } = await atpg(at('top.v'), options);
    assert.equal(status, 'pass');
    const fates = Object.fromEntries(
      rowsOf(at('faults'), '\t').map(([site, stuck, fate]) => [`${site} ${stuck}`, fate]),
    );
    assert.deepEqual(
      ['a[0]>u2/A 0', 'a[0]>u4/B 1', 'ck 0'].map((name) => fates[name]),
      ['detected', 'redundant', 'unobserved'],
    );
    for (const netlist of ['top.v', 'small.v'])
      assert.match(icarus(at('bench'), testbench, at(netlist), at('models.v')).stdout, /^PASS/);
  },
);

test('a flip-flop whose input becomes constant ends the removal', async () => {
  const at = folderWith({ 'c.bench': 'INPUT(a)\nOUTPUT(y)\nn = NOT(a)\ny = AND(a, n)\nq = DFF(y)\n' });
  const { status, simplified } = await atpg(at('c.bench'), {
    removeRedundant: at('small.bench'),
    out: at('out'),
    jobs: 1,
    timeout: 100,
  });
  assert.deepEqual([status, simplified.gates], ['pass', 0]);
});

test("the bench sees a fault on a flip-flop's pin, and a named constant can be stuck", needs('icarus'), async () => {
  const top = (pin) => `module top(input ck, a, e, output y, q, k, g); inv i(.A(a), .Y(y)); assign k = 1'b0;
    falling r(.CK(ck), .D(${pin}), .QN(q)); gate c(.CK(ck), .E(e), .T(1'b0), .GCK(g)); endmodule`;
  const models = `${MODELS} module inv(input A, output Y); assign Y = !A; endmodule
    module gate(input CK, E, T, output GCK); reg M; always @* if (!CK) M = E | T; assign GCK = CK & M; endmodule`;
  const at = folderWith({ 'top.v': top('a'), 'bad.v': top("1'b0"), 'cells.lib': SAMPLE_LIBRARY, 'models.v': models });
  const options = {
    liberty: [at('cells.lib')],
    report: at('faults'),
    testbench: true,
    removeRedundant: at('small.v'),
    out: at('out'),
    jobs: 1,
  };
  const { status, testbench } = await atpg(at('top.v'), options);
  assert.equal(status, 'pass');
  assert.deepEqual(
    ['top.v', 'small.v', 'bad.v'].map((name) => icarus(at('bench'), testbench, at(name), at('models.v')).status),
    [0, 0, 1],
  );
  assert.deepEqual(
    rowsOf(at('faults'), '\t')
      .flatMap(([site, stuck, fate]) => (site === 'k' ? `${stuck} ${fate}` : []))
      .sort(),
    ['0 redundant', '1 detected'],
  );
});

test('a BLIF cover is one gate', async () => {
  const at = folderWith({ 'c.blif': '.model m\n.inputs a b c\n.outputs y\n.names a b c y\n11- 1\n111 1\n.end\n' });
  const { faults, gates } = await atpg(at('c.blif'), { removeRedundant: at('small.blif'), out: at('out'), jobs: 1 });
  assert.deepEqual([gates, faults.total, faults.redundant], [1, 8, 2]);
  assert.match(readFileSync(at('small.blif'), 'utf8'), /\.names a b y\n11 1\n/);
});

test('grading names missed faults, a wrong response, and a bad line', async () => {
  const at = folderWith({
    'c.bench': SMALL,
    few: '\ufeff# mine\r\n110 11\r\n',
    wrong: '110 01\n',
    bad: '110\n1x0\n',
    swapped: '# inputs: b a q\n110\n',
  });
  const [few, wrong] = await Promise.all(['few', 'wrong'].map((name) => atpg(at('c.bench'), { grade: at(name) })));
  assert.deepEqual(
    few.results.map(({ status }) => status),
    ['failed', 'proved'],
  );
  assert.equal(few.faults.detected + few.faults.undetected, few.faults.collapsed);
  assert.match(wrong.results[1].message, /pattern 1 expects y to be 0/);
  await assert.rejects(atpg(at('c.bench'), { grade: at('bad') }), ({ place }) => place.line === 2);
  await assert.rejects(atpg(at('c.bench'), { grade: at('swapped') }), /not in the order/);
});

test("the command writes patterns, but not over a file of the user's", () => {
  const at = folderWith({ 'c.bench': SMALL, mine: 'keep' });
  const cli = fileURLToPath(new URL('../../../src/cli/main.ts', import.meta.url));
  const run = (output) =>
    spawnSync(process.execPath, [cli, 'atpg', at('c.bench'), '-o', at(output), '--json'], { encoding: 'utf8' });
  const { status, stdout } = run('patterns');
  assert.deepEqual([status, JSON.parse(stdout).patterns], [0, rowsOf(at('patterns'), ' ').length]);
  assert.deepEqual([run('mine').status, readFileSync(at('mine'), 'utf8')], [2, 'keep']);
});
