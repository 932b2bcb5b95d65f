/** The 16-bit encodings of RV32C, without those for floating point. */
import { branch, jump, jumpToRegister, load, store, trap, upper, withImmediate, withRegister } from './formats.ts';
import { bits, type Meaning, scattered, signed } from './notation.ts';

const [RA, SP, _] = [1, 2, -1];

/** Where bits 12 and down go in each immediate. */
const STACK_ADDRESS = [5, 4, 9, 8, 7, 6, 2, 3];
const WORD_OFFSET = [5, 4, 3, _, _, _, 2, 6];
const SMALL = [5, _, _, _, _, _, 4, 3, 2, 1, 0];
const STACK_STEP = [9, _, _, _, _, _, 4, 6, 8, 7, 5];
const JUMP_OFFSET = [11, 4, 9, 8, 10, 6, 7, 3, 2, 1, 5];
const BRANCH_OFFSET = [8, 4, 3, _, _, _, 7, 6, 2, 1, 5];
const STACK_LOAD = [5, _, _, _, _, _, 4, 3, 2, 7, 6];
const STACK_STORE = [5, 4, 3, 2, 7, 6];

/** Undefined for an illegal instruction. */
export function decodeHalfword(half: number, pc: number): Meaning | undefined {
  const field = (places: readonly number[]): number => scattered(half, 12, places);
  const [rd, rs2, shortRd, shortRs2] = [
    bits(half, 11, 7),
    bits(half, 6, 2),
    8 + bits(half, 9, 7),
    8 + bits(half, 4, 2),
  ];
  const [small, isHigh] = [signed(field(SMALL), 6), bits(half, 12, 12) === 1];
  switch (`${bits(half, 1, 0)}.${bits(half, 15, 13)}`) {
    case '0.0':
      return field(STACK_ADDRESS) === 0 ? undefined : withImmediate('add', shortRs2, SP, field(STACK_ADDRESS));
    case '0.2':
      return load(4, true, shortRs2, shortRd, field(WORD_OFFSET));
    case '0.6':
      return store(4, shortRs2, shortRd, field(WORD_OFFSET));
    case '1.0':
      return withImmediate('add', rd, rd, small);
    case '1.1':
      return jump(RA, pc + signed(field(JUMP_OFFSET), 12), pc + 2);
    case '1.2':
      return withImmediate('add', rd, 0, small);
    case '1.3':
      if (small === 0) return undefined;
      return rd === SP
        ? withImmediate('add', SP, SP, signed(field(STACK_STEP), 10))
        : upper('lui', rd, small << 12, pc);
    case '1.4': {
      const name = (['srl', 'sra', 'and'] as const).at(bits(half, 11, 10));
      if (isHigh && name !== 'and') return undefined;
      if (name) return withImmediate(name, shortRd, shortRd, small);
      return withRegister((['sub', 'xor', 'or', 'and'] as const)[bits(half, 6, 5)], shortRd, shortRd, shortRs2);
    }
    case '1.5':
      return jump(0, pc + signed(field(JUMP_OFFSET), 12), pc + 2);
    case '1.6':
      return branch('beq', shortRd, 0, pc + signed(field(BRANCH_OFFSET), 9));
    case '1.7':
      return branch('bne', shortRd, 0, pc + signed(field(BRANCH_OFFSET), 9));
    case '2.0':
      return isHigh ? undefined : withImmediate('sll', rd, rd, small);
    case '2.2':
      return rd === 0 ? undefined : load(4, true, rd, SP, field(STACK_LOAD));
    case '2.4':
      if (rs2 !== 0) return withRegister('add', rd, isHigh ? rd : 0, rs2);
      if (rd !== 0) return jumpToRegister(isHigh ? RA : 0, rd, 0, pc + 2);
      return isHigh ? trap('ebreak') : undefined;
    case '2.6':
      return store(4, rs2, SP, field(STACK_STORE));
    default:
      return undefined;
  }
}
