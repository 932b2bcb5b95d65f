/** RV32IMC, with the `ilp32` calling convention. */
import { hex, type InstructionSet } from '../../model/program/instruction.ts';
import { decodeWord } from './base.ts';
import { decodeHalfword } from './compressed.ts';
import { GENERAL, meaning } from './notation.ts';
import { INTERRUPTS, REGISTERS } from './system.ts';

const numberOf = (name: string): number => REGISTERS.indexOf(name);
const matching = (pattern: RegExp): number[] => GENERAL.filter((name) => pattern.test(name)).map(numberOf);

const sizeOf = (first: number): number => ((first & 3) === 3 ? 4 : 2);

export const RISCV: InstructionSet = {
  name: 'RV32IMC',
  machine: 243,
  registers: REGISTERS,
  generalRegisters: GENERAL.length,
  stackPointer: numberOf('sp'),
  links: ['ra', 'mepc'].map(numberOf),
  arguments: matching(/^a\d/),
  result: numberOf('a0'),
  calleeSaved: matching(/^(?:s|gp|tp)/),
  pointers: [{ register: numberOf('gp'), symbol: '__global_pointer$' }, { register: numberOf('tp') }],
  interrupts: INTERRUPTS,
  groups: 'alu shift multiply multiplyHigh divide load store branch jump indirectJump fence counter system'.split(' '),
  sizeOf,
  decode(address, halfword) {
    const low = halfword(address);
    if (low === undefined) return undefined;
    const size = sizeOf(low);
    const high = size === 4 ? halfword((address + 2) >>> 0) : 0;
    if (high === undefined) return undefined;
    const word = (low | (high << 16)) >>> 0;
    const found = size === 4 ? decodeWord(word, address) : decodeHalfword(word, address);
    const { text, group, amount, assignments, action } =
      found ?? meaning(hex(word, 2 * size), 'system', [], { kind: 'illegal' });
    return { address, size, text, group, amount, assignments, action };
  },
};
