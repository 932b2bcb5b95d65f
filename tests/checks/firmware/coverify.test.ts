import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { A0, A1, code, encode, RET, TP, ZERO } from '../../../bench/firmware/assembler.ts';
import { IO } from '../../../bench/firmware/programs.ts';
import { readTargets } from '../../../src/analyses/program-netlist/target.ts';
import { Schedule } from '../../../src/checks/firmware/schedule.ts';
import { readCoreTiming } from '../../../src/formats/core-timing/index.ts';
import { firmwareCoverify } from '../../../src/index.ts';
import { Random } from '../../../src/solvers/simulator/random.ts';
import { folderWith } from '../../frontends/systemverilog/support.ts';
import {
  addi,
  allRuns,
  common,
  compile,
  example,
  functionOf,
  hint,
  POINT,
  programWith,
  randomStatements,
  statusesOf,
} from './support.ts';

const BUS =
  'input clk, mem_valid, input [31:0] mem_addr, mem_wdata, input [3:0] mem_wstrb, output mem_ready, output [31:0] mem_rdata';
const rtl = (body, ports = '') => [
  folderWith({ 'device.sv': `module device(${BUS}${ports});\n${body}\nendmodule` })('device.sv'),
];
const main = (...instructions) => programWith({ main: [...POINT, ...code(...instructions, RET)] });

test('the cycles in which a write can end are those that the timing gives for some input', async () => {
  // A read at 4 takes a cycle more if the last write was odd. Each cover is one remainder of the cycle.
  const files = rtl(
    `reg [4:0] cycle = 0; reg odd = 0, waited = 0;
    assign mem_ready = !(odd && mem_addr[4:2] == 1) || waited;
    assign mem_rdata = noise;
    always @(posedge clk) begin
      cycle <= cycle + 1;
      waited <= mem_valid && !mem_ready;
      if (mem_valid && mem_wstrb[0]) odd <= mem_wdata[0];
    end
    for (genvar i = 0; i < 32; i++) begin : at written: cover property (@(posedge clk) mem_valid && mem_wstrb && cycle == i); end`,
    ', input [31:0] noise',
  );
  let covered = 0;
  for (let seed = 0; seed < 10 * Number(process.env.TEST_SCALE ?? 1); seed++) {
    const random = new Random(seed);
    const statements = randomStatements(random, 7, ['read', 'read', 'write', 'write', 'add', 'if', 'loop'], 1);
    const shift = code(encode.register(0, 1, A1, A1, A0), encode.store(2, A1, TP, 16));
    const file = programWith({ main: functionOf([...compile(statements, () => random.below(2)), ...shift]) });
    const [[target], core] = [readTargets([file], common()), seed % 2 ? 'picorv32' : 'picorv32-wait1'];
    const [schedule, runs] = [new Schedule(readCoreTiming(core, target.isa.groups), target), allRuns(target)];
    if (!runs.every(({ isShort }) => isShort)) continue;
    const expected = new Set();
    for (const { steps } of runs) {
      let [cycle, isOdd] = [schedule.start, false];
      for (const { instruction, transfer, next, condition, amount } of steps) {
        cycle += transfer
          ? schedule.around(instruction).before
          : schedule.cyclesOf(instruction, next, condition, amount);
        if (transfer?.kind === 'write') expected.add(`device.at[${cycle % 32}].written`);
        if (transfer?.kind === 'write') isOdd = transfer.value % 2 === 1;
        if (transfer) cycle += 1 + Number(isOdd && transfer.address === IO + 4);
      }
    }
    const covers = (await firmwareCoverify(file, files, { ...common(), core })).results.filter(
      ({ kind }) => kind === 'cover',
    );
    assert.deepEqual(
      covers.map(({ status }) => status),
      covers.map(({ name }) => (expected.has(name) ? 'covered' : 'unreachable')),
      `seed ${seed}`,
    );
    covered += expected.size;
  }
  assert.ok(covered > 30, String(covered));
});

test('the hardware ends a wait, goes on after the program, and can be given up on', async () => {
  const files = rtl(
    `reg [7:0] left = 0;
    assign mem_ready = !mem_addr[2], mem_rdata = left;
    always @(posedge clk) left <= mem_valid && mem_wstrb ? mem_wdata : left - (left > 0);
    reg [3:0] slow = 0;
    always @(posedge clk) if (left == 1) slow <= 1; else if (slow && go) slow <= slow + 1;
    never_late: assert property (@(posedge clk) slow != 9);
    stops: assert property (@(posedge clk) s_eventually left == 0);
    rests: assert property (@(posedge clk) s_eventually slow == 0 && left == 0);`,
    ', input go',
  );
  const start = [addi(A0, ZERO, 200), encode.store(2, A0, TP, 0)];
  const waits = await firmwareCoverify(
    main(...start, encode.load(2, A0, TP, 0), encode.branch(1, A0, ZERO, -4), hint('cover', TP)),
    files,
    common(),
  );
  assert.deepEqual([statusesOf(waits).termination, waits.assumptions.length], ['proved', 1]);
  const [late, stops, rests] = (await firmwareCoverify(main(...start, encode.jal(ZERO, 0)), files, common())).results;
  assert.deepEqual(
    [late.status, late.depth > 220, stops.status, rests.status, rests.loop > 220],
    ['failed', true, 'proved', 'failed', true],
  );
  assert.match(readFileSync(late.trace, 'utf8'), / slow /);
  const stuck = await firmwareCoverify(main(encode.load(2, A0, TP, 4)), files, common());
  assert.deepEqual([stuck.status, /has not answered/.test(stuck.results.at(-1).message)], ['unknown', true]);
  const cut = await firmwareCoverify(main(...start, encode.jal(ZERO, -4)), files, { ...common(), cycles: 300 });
  assert.deepEqual(
    [cut.status, cut.results.at(-1).message],
    ['unknown', 'the program is still running after cycle 300'],
  );
});

test('a bus or a timing description that does not fit is an error that says where', async () => {
  const shipped = readFileSync(new URL('../../../cores/picorv32.json', import.meta.url), 'utf8');
  const core = (text) => folderWith({ 'core.json': text })('core.json');
  const files = rtl('assign mem_ready = 1, mem_rdata = 0;');
  for (const [options, expected] of [
    [{ core: 'picorv' }, { hint: /did you mean 'picorv32'/ }],
    [{ core: core('{\n"bus": ]') }, /not JSON/],
    [
      { core: core(shipped.replace('"divide"', '"division"')) },
      ({ message, place }) =>
        /'cycles.division' is not a field/.test(message) && /"divide"/.test(shipped.split('\n')[place.line - 1]),
    ],
    [{ core: core(shipped.replace('"afterAccess": 0', '"afterAccess": -1')) }, /'afterAccess' must be a whole number/],
    [{ bus: 'io_' }, /no port 'io_valid'/],
    [{ reset: ['mem_valid'] }, /belongs to the bus/],
  ])
    await assert.rejects(firmwareCoverify(main(), files, { ...common(), ...options }), expected);
  const lacking = core(
    Buffer.from(
      `\uFEFF${JSON.stringify({ ...JSON.parse(shipped), cycles: { alu: 1, branch: 1, takenBranch: 2 } })}`,
      'utf16le',
    ),
  );
  const { results } = await firmwareCoverify(main(), files, { ...common(), core: lacking });
  assert.equal(results[0].message, "the core cannot run 'ret'");
});

test('the example driver keeps up, and the slow one leaves a gap in the cycle in which it does on the real core', async () => {
  const run = (name) =>
    firmwareCoverify(example(`bus/${name}.elf`), [example('bus/transmitter.sv')], { ...common(), reset: ['!resetn'] });
  assert.equal((await run('driver')).status, 'pass');
  const gap = (await run('driver-bug')).results.find(({ name }) => name === 'transmitter.no_gap');
  assert.deepEqual([gap.status, gap.depth], ['failed', 119]);
  assert.match(gap.executions[0].instructions.map(({ text }) => text).join(), /rem/);
});
