import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { test } from 'node:test';
import {
  A0,
  A1,
  A2,
  A7,
  code,
  constant,
  ECALL,
  elfOf,
  encode,
  imageOf,
  RET,
  S0,
} from '../../../bench/firmware/assembler.ts';
import {
  CODE,
  DATA,
  DATA_BYTES,
  POINTERS,
  randomCode,
  randomValue,
  setPointers,
} from '../../../bench/firmware/programs.ts';
import { Interpreter } from '../../../src/analyses/program-netlist/interpreter.ts';
import { ProgramNetlist } from '../../../src/analyses/program-netlist/netlist.ts';
import { Paths } from '../../../src/analyses/program-netlist/paths.ts';
import { readTargets } from '../../../src/analyses/program-netlist/target.ts';
import { freeEnvironment, unroll } from '../../../src/analyses/program-netlist/unroll.ts';
import { numberIn } from '../../../src/analyses/program-netlist/values.ts';
import { RISCV } from '../../../src/frontends/riscv/index.ts';
import { valuationOf } from '../../../src/session/decider.ts';
import { RunClock } from '../../../src/session/run-clock.ts';
import { Random } from '../../../src/solvers/simulator/random.ts';
import { folderWith } from '../systemverilog/support.ts';
import { needs } from '../../support/tools.ts';

const SCALE = Number(process.env.TEST_SCALE ?? 1);
const FREE = [...Array(32).keys()].filter((each) => each > 0 && !POINTERS.includes(each));

function onQemu(halfwords, data = new Uint8Array(4), ...flags) {
  const file = folderWith({ 'p.elf': elfOf([imageOf(CODE, halfwords), { address: DATA, bytes: data, flags: 6 }]) })(
    'p.elf',
  );
  chmodSync(file, 0o755);
  return spawnSync('sh', ['-c', 'ulimit -c 0; exec qemu-riscv32 "$@"', 'sh', ...flags, file]);
}

/** Loads the registers from the data, runs `body`, and stores them back. */
const framed = (body) => [
  ...setPointers(),
  ...code(...FREE.map((each) => encode.load(2, each, S0, 4 * each - 2048))),
  ...body,
  ...code(...FREE.map((each) => encode.store(2, each, S0, 4 * each - 2048))),
];
const PRINT = [[A0, 1], [A1, DATA], [A2, DATA_BYTES], [A7, 64], [], [A0, 0], [A7, 93], []].flatMap((set) =>
  set.length > 0 ? constant(...set) : code(ECALL),
);

const randomData = (random) =>
  new Uint8Array(Uint32Array.from({ length: DATA_BYTES / 4 }, () => randomValue(random)).buffer);
const wordsOf = (bytes) => [...new Uint32Array(Uint8Array.from(bytes).buffer)];

/** The same code as a function whose data starts with any value. */
function targetOf(halfwords) {
  const images = [
    imageOf(CODE, [...halfwords, ...constant(1, 0xfffffff0), ...code(RET)]),
    { address: DATA, bytes: new Uint8Array(DATA_BYTES), flags: 6 },
  ];
  const file = folderWith({ 'p.elf': elfOf(images, [{ name: 'data', address: DATA, size: DATA_BYTES }]) })('p.elf');
  return readTargets([file], { entry: String(CODE), any: ['data'] })[0];
}

test('the interpreter agrees with QEMU on every instruction', needs('qemu'), () => {
  const seen = new Set();
  for (let seed = 0; seed < 30 * SCALE; seed++) {
    const random = new Random(seed);
    const [text, data] = [framed(randomCode(random, 300, { reach: seed % 10 === 0 ? 20 : 12 })), randomData(random)];
    const target = targetOf(text);
    const stimulus = {
      registers: RISCV.registers.map(() => 0),
      reads: new Map(),
      anys: [],
      interrupts: [],
      freeByte: (at) => data[at - DATA],
    };
    const interpreter = new Interpreter(target, stimulus);
    for (let step; (step = interpreter.step());)
      seen.add(`${step.instruction.text.split(' ')[0]}/${step.instruction.size}`);
    assert.equal(interpreter.ending.kind, 'returned');
    assert.deepEqual(
      wordsOf(data.map((_, at) => interpreter.byteAt(DATA + at))),
      wordsOf(onQemu([...text, ...PRINT], data).stdout),
      `seed ${seed}`,
    );
  }
  const long = `lui auipc jal j jalr beq bne blt bge bltu bgeu lb lh lw lbu lhu sb sh sw addi slti sltiu xori ori andi slli srli srai
    add sub sll slt sltu xor srl sra or and fence fence.i mul mulh mulhsu mulhu div divu rem remu`;
  const short = 'addi lw sw jal j li lui srli srai andi sub xor or and beq bne slli jalr add';
  const wanted = [...long.split(/\s+/).map((name) => `${name}/4`), ...short.split(' ').map((name) => `${name}/2`)];
  assert.deepEqual(
    wanted.filter((name) => !seen.has(name)),
    [],
  );
});

test('a netlist for all data gives what QEMU does on some', needs('qemu'), async () => {
  for (let seed = 0; seed < 25 * SCALE; seed++) {
    const random = new Random(1000 + seed);
    const text = framed(randomCode(random, 30));
    // To prune a path behind a division can take long, and is not needed here.
    const netlist = new ProgramNetlist(targetOf(text), new Paths(() => true));
    const begin = () => ({ netlist, environment: freeEnvironment(netlist), state: netlist.firstState() });
    const { end } = await unroll(begin, {}, { clock: new RunClock({}), seconds: Infinity });
    const words = Array.from({ length: DATA_BYTES / 4 }, (_, index) => netlist.wordIn(end, DATA + 4 * index));
    const { aig, map } = netlist.builder.finish();
    for (let round = 0; round < 4; round++) {
      const [data, inputs] = [randomData(random), new Uint8Array(aig.inputCount)];
      for (const [address, bits] of netlist.freeBytes)
        bits.forEach((lit, bit) => (inputs[map(lit) / 2 - 1] = (data[address - DATA] >> bit) & 1));
      const isTrue = valuationOf(netlist.builder, inputs);
      assert.ok(isTrue(end.path.active));
      assert.deepEqual(
        words.map((word) => numberIn(word, isTrue)),
        wordsOf(onQemu([...text, ...PRINT], data).stdout),
        `seed ${seed}`,
      );
    }
  }
});

test('the compressed encodings that are illegal here are illegal in QEMU', needs('qemu'), () => {
  const illegal = Array.from({ length: 1 << 16 }, (_, half) => half).filter(
    (half) => (half & 3) !== 3 && RISCV.decode(0, () => half).action.kind === 'illegal',
  );
  // RV32C's 28,823 encodings, hints included, follow from the tables of the standard.
  assert.equal(
    3 * 2 ** 14 - illegal.length,
    2040 + 2 * 2048 + (3 * 2048 + 2016 + (2 * 256 + 512 + 256) + 3 * 2048) + (1024 + 1984 + 2047 + 2048),
  );
  const random = new Random(1);
  // QEMU 7 runs a shift by 32 or more, which the standard sets aside.
  const sample = illegal.filter((half) => ![0x9001, 0x9401].includes(half & 0xfc03) && (half & 0xf003) !== 0x1002);
  for (let count = 0; count < 30; count++) {
    const half = sample[random.below(sample.length)];
    assert.equal(onQemu([half, ...PRINT], undefined, '-cpu', 'sifive-e31').signal, 'SIGILL', half.toString(16));
  }
});
