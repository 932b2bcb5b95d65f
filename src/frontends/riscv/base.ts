/** The 32-bit encodings. */
import type { Width } from '../../model/program/instruction.ts';
import {
  type Arithmetic,
  branch,
  jump,
  jumpToRegister,
  load,
  store,
  upper,
  withImmediate,
  withRegister,
} from './formats.ts';
import { bits, type Meaning, meaning, scattered, signed } from './notation.ts';
import { decodeSystem } from './system.ts';

const OPCODE = {
  load: 0x03,
  fence: 0x0f,
  immediate: 0x13,
  auipc: 0x17,
  store: 0x23,
  register: 0x33,
  lui: 0x37,
  branch: 0x63,
  jalr: 0x67,
  jal: 0x6f,
  system: 0x73,
};

/** By funct7, and then by funct3. */
const ARITHMETIC: Readonly<Record<number, Readonly<Record<number, Arithmetic | undefined>> | undefined>> = {
  0: ['add', 'sll', 'slt', 'sltu', 'xor', 'srl', 'or', 'and'],
  1: ['mul', 'mulh', 'mulhsu', 'mulhu', 'div', 'divu', 'rem', 'remu'],
  32: { 0: 'sub', 5: 'sra' },
};
const BRANCHES = ['beq', 'bne', undefined, undefined, 'blt', 'bge', 'bltu', 'bgeu'] as const;
const BRANCH_OFFSET = [12, 10, 9, 8, 7, 6, 5, ...new Array<number>(13).fill(-1), 4, 3, 2, 1, 11];
const JUMP_OFFSET = [20, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 11, 19, 18, 17, 16, 15, 14, 13, 12];

/** Undefined for an illegal instruction. */
export function decodeWord(word: number, pc: number): Meaning | undefined {
  const [rd, rs1, rs2] = [bits(word, 11, 7), bits(word, 19, 15), bits(word, 24, 20)];
  const [funct3, funct7, immediate] = [bits(word, 14, 12), bits(word, 31, 25), word >> 20];
  const bytes = (1 << (funct3 & 3)) as Width;
  switch (bits(word, 6, 0)) {
    case OPCODE.lui:
      return upper('lui', rd, word & ~0xfff, pc);
    case OPCODE.auipc:
      return upper('auipc', rd, word & ~0xfff, pc);
    case OPCODE.jal:
      return jump(rd, pc + signed(scattered(word, 31, JUMP_OFFSET), 21), pc + 4);
    case OPCODE.jalr:
      return funct3 === 0 ? jumpToRegister(rd, rs1, immediate, pc + 4) : undefined;
    case OPCODE.branch: {
      const name = BRANCHES[funct3];
      return name && branch(name, rs1, rs2, pc + signed(scattered(word, 31, BRANCH_OFFSET), 13));
    }
    case OPCODE.load:
      return [0, 1, 2, 4, 5].includes(funct3) ? load(bytes, funct3 < 4, rd, rs1, immediate) : undefined;
    case OPCODE.store:
      return funct3 < 3 ? store(bytes, rs2, rs1, (immediate & ~31) | rd) : undefined;
    case OPCODE.immediate: {
      const isShift = (funct3 & 3) === 1;
      const name = isShift && funct7 === 1 ? undefined : ARITHMETIC[isShift ? funct7 : 0]?.[funct3];
      return name && withImmediate(name, rd, rs1, isShift ? rs2 : immediate);
    }
    case OPCODE.register: {
      const name = ARITHMETIC[funct7]?.[funct3];
      return name && withRegister(name, rd, rs1, rs2);
    }
    case OPCODE.fence:
      return funct3 > 1 ? undefined : funct3 === 0 ? meaning('fence', 'fence', []) : meaning('fence.i', 'system', []);
    case OPCODE.system:
      return decodeSystem(word);
    default:
      return undefined;
  }
}
