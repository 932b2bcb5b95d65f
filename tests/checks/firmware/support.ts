import { fileURLToPath } from 'node:url';
import {
  A0,
  code,
  constant,
  elfOf,
  encode,
  imageOf,
  RA,
  RET,
  S0,
  SP,
  TP,
  ZERO,
} from '../../../bench/firmware/assembler.ts';
import { CODE, DATA, IO } from '../../../bench/firmware/programs.ts';
import { Interpreter } from '../../../src/analyses/program-netlist/interpreter.ts';
import { folderWith } from '../../frontends/systemverilog/support.ts';

export const example = (name) => fileURLToPath(new URL(`../../../examples/firmware/${name}`, import.meta.url));
export const common = () => ({ io: [`${IO}+256`], jobs: 1, out: folderWith({})('out') });
export const statusesOf = ({ results }) => Object.fromEntries(results.map(({ name, status }) => [name, status]));

/** Functions as halfwords, each at its own kilobyte, and 16 bytes of data in a variable. */
export function programWith(functions) {
  const bodies = Object.entries(functions);
  const text = bodies.flatMap(([, body]) => [...body, ...new Array(512 - body.length).fill(0)]);
  const symbols = bodies.map(([name, body], index) => ({
    name,
    address: CODE + 1024 * index,
    size: 2 * body.length,
    isFunction: true,
  }));
  const data = { address: DATA, bytes: new Uint8Array(16), flags: 6 };
  return folderWith({
    'a b.elf': elfOf([imageOf(CODE, text), data], [...symbols, { name: 'shared', address: DATA, size: 16 }]),
  })('a b.elf');
}

export const addi = (rd, rs, value) => encode.immediate(0, rd, rs, value);
export const andi = (rd, rs, value) => encode.immediate(7, rd, rs, value);
export const hint = (kind, rs, label = 0) =>
  encode.immediate(2, ZERO, rs, { assert: 1, assume: 2, cover: 3 }[kind] + 8 * label);
/** `tp` points at the device, and `s0` at the data. */
export const POINT = [...constant(TP, IO), ...constant(S0, DATA)];

const [T1, T2, S1] = [6, 7, 9];
const VARIABLES = [A0, A0 + 1, A0 + 2];

/** A random program as a tree, on small numbers. Each read gives one bit. */
export function randomStatements(random, count, kinds, depth = 0) {
  const variable = () => VARIABLES[random.below(VARIABLES.length)];
  return Array.from({ length: count }, () => {
    const kind = kinds[random.below(kinds.length)];
    const block = () =>
      depth < 2 && ['if', 'loop', 'call'].includes(kind)
        ? randomStatements(random, 1 + random.below(3), kinds, depth + 1)
        : [];
    return {
      kind,
      x: variable(),
      y: variable(),
      k: random.below(4),
      body: block(),
      other: kind === 'if' && random.below(2) ? block() : [],
    };
  });
}

/** `style` picks between layouts that do the same. */
export function compile(statements, style = () => false, labels = { count: 0 }) {
  const inner = (body) => compile(body, style, labels);
  const skip = (funct3, rs1, rs2, over) => [...code(encode.branch(funct3, rs1, rs2, 4 + 2 * over.length)), ...over];
  const push = (register) => code(addi(SP, SP, -16), encode.store(2, register, SP, 0));
  const pop = (register) => code(encode.load(2, register, SP, 0), addi(SP, SP, 16));
  const element = (y) => code(andi(T1, y, 7), encode.register(0, 0, T1, T1, S0));
  return statements.flatMap(({ kind, x, y, k, body, other }) => {
    const differs = code(encode.immediate(4, T1, x, k), andi(T1, T1, 7));
    switch (kind) {
      case 'read':
        return code(encode.load(2, x, TP, 4 * (k & 1)), andi(x, x, 1));
      case 'write':
        return code(encode.store(k === 3 ? 0 : 2, x, TP, 16 + 4 * (k & 1)));
      case 'add':
        return style()
          ? code(addi(T1, y, k), encode.register(0, 0, x, T1, x))
          : code(encode.register(0, 0, x, x, y), addi(x, x, k));
      case 'load':
        return [...element(y), ...code(encode.load(4, x, T1, 0))];
      case 'store':
        return [...element(y), ...code(encode.store(0, x, T1, 0))];
      case 'get':
        return code(encode.load(2, x, S0, 8 + 4 * (k & 1)));
      case 'put':
        return code(encode.store(2, x, S0, 8 + 4 * (k & 1)));
      case 'wild':
        return code(andi(T1, y, (4 << k) | (k & 2)), encode.register(0, 0, T1, T1, S0), encode.load(2, T2, T1, 0));
      case 'mask':
        return code(encode.immediate(6 + (k & 1), ZERO, 8, 0x300, 0x73));
      case 'assert':
      case 'assume':
      case 'cover':
        return [...differs, ...code(hint(kind, T1, labels.count++))];
      case 'if': {
        const [first, second] = [inner(body), inner(other)];
        const [funct3, then, otherwise] = style() ? [7, first, second] : [6, second, first];
        return [...skip(funct3, x, y, [...then, ...code(encode.jal(ZERO, 4 + 2 * otherwise.length))]), ...otherwise];
      }
      case 'loop': {
        const round = [...inner(body), ...code(addi(S1, S1, -1))];
        const loop = style()
          ? skip(0, S1, ZERO, [...round, ...code(encode.branch(1, S1, ZERO, -2 * round.length))])
          : skip(0, S1, ZERO, [...round, ...code(encode.jal(ZERO, -4 - 2 * round.length))]);
        return [...push(S1), ...code(andi(S1, x, 3)), ...loop, ...pop(S1)];
      }
      default: {
        const called = [...inner(body), ...code(RET)];
        if (style()) return called.slice(0, -2);
        return [
          ...push(RA),
          ...code(encode.jal(RA, 8), encode.jal(ZERO, 4 + 2 * called.length)),
          ...called,
          ...pop(RA),
        ];
      }
    }
  });
}

export const functionOf = (body) => [
  ...POINT,
  ...code(...VARIABLES.map((each, index) => addi(each, ZERO, index))),
  ...body,
  ...code(RET),
];

export const READS = 4;

/** The bits of `pattern` are what the two addresses give. */
export function runOn(target, pattern, interrupts = [], status = 8) {
  const registers = target.isa.registers.map(
    (name, index) => target.firstRegisters.get(index) ?? { mstatus: status, mie: 1 }[name] ?? 0,
  );
  const reads = new Map(
    [0, 1].map((at) => [
      IO + 4 * at,
      Array.from({ length: READS }, (_, index) => (pattern >> (READS * at + index)) & 1),
    ]),
  );
  const interpreter = new Interpreter(target, { registers, reads, anys: [], interrupts, freeByte: () => 0, length: 0 });
  const steps = [];
  for (let step; (step = interpreter.step());) steps.push({ ...step, isEnabled: (interpreter.registers[32] & 8) > 0 });
  const transfers = steps.flatMap(({ transfer }) => transfer ?? []);
  const isShort = [IO, IO + 4].every((at) => transfers.filter(({ address }) => address === at).length <= READS);
  return { steps, transfers, isShort, ending: interpreter.ending };
}

export const allRuns = (target) => Array.from({ length: 4 ** READS }, (_, pattern) => runOn(target, pattern));
