/** What the instructions of RV32IM do, given their fields. The compressed ones are these under other encodings. */
import { type Expression, hex, type Operator, type Width } from '../../model/program/instruction.ts';
import { ANY, GENERAL, type Meaning, meaning, op, read, select, write } from './notation.ts';

const ONES = 0xffffffff;

const OPERATORS = {
  add: 'add',
  sub: 'subtract',
  and: 'and',
  or: 'or',
  xor: 'xor',
  slt: 'lessSigned',
  sltu: 'less',
  sll: 'shiftLeft',
  srl: 'shiftRight',
  sra: 'shiftRightSigned',
  mul: 'multiply',
  mulh: 'multiplyHighSigned',
  mulhsu: 'multiplyHighMixed',
  mulhu: 'multiplyHigh',
  div: 'divideSigned',
  divu: 'divide',
  rem: 'remainderSigned',
  remu: 'remainder',
} as const satisfies Record<string, Operator>;

export type Arithmetic = keyof typeof OPERATORS;

function groupOf(name: Arithmetic): string {
  if (/^s(?:ll|r)/.test(name)) return 'shift';
  if (name.startsWith('mul')) return name === 'mul' ? 'multiply' : 'multiplyHigh';
  return /^(?:div|rem)/.test(name) ? 'divide' : 'alu';
}

function arithmetic(text: string, name: Arithmetic, rd: number, left: Expression, right: Expression): Meaning {
  const result = op(OPERATORS[name], left, right);
  const group = groupOf(name);
  const plain = meaning(text, group, write(rd, name === 'div' ? select(right, result, ONES) : result));
  return group === 'shift' ? { ...plain, amount: op('and', right, 31) } : plain;
}

export const withRegister = (name: Arithmetic, rd: number, rs1: number, rs2: number): Meaning =>
  arithmetic(`${name} ${GENERAL[rd]}, ${GENERAL[rs1]}, ${GENERAL[rs2]}`, name, rd, read(rs1), read(rs2));

/** The hints of `include/gateproof.h`. */
function hint(rs1: number, immediate: number): Meaning | undefined {
  if (immediate === 4) return meaning(`any ${GENERAL[rs1]}`, 'alu', write(rs1, ANY));
  const kind = ([undefined, 'assert', 'assume', 'cover'] as const).at(immediate & 7);
  if (!kind || immediate < 0) return undefined;
  return meaning(`${kind} ${GENERAL[rs1]}`, 'alu', [], { kind, condition: read(rs1), label: immediate >> 3 });
}

export function withImmediate(name: Arithmetic, rd: number, rs1: number, immediate: number): Meaning {
  const text =
    name === 'add' && rs1 === 0
      ? `li ${GENERAL[rd]}, ${immediate}`
      : `${name === 'sltu' ? 'sltiu' : `${name}i`} ${GENERAL[rd]}, ${GENERAL[rs1]}, ${immediate}`;
  const hinted = name === 'slt' && rd === 0 ? hint(rs1, immediate) : undefined;
  return hinted ?? arithmetic(text, name, rd, read(rs1), immediate >>> 0);
}

export const upper = (name: 'lui' | 'auipc', rd: number, value: number, pc: number): Meaning =>
  meaning(
    `${name} ${GENERAL[rd]}, ${hex(value >>> 12, 1)}`,
    'alu',
    write(rd, (name === 'lui' ? value : pc + value) >>> 0),
  );

const WIDTHS = { 1: 'b', 2: 'h', 4: 'w' };

export const load = (bytes: Width, isSigned: boolean, rd: number, rs1: number, offset: number): Meaning =>
  meaning(`l${WIDTHS[bytes]}${isSigned ? '' : 'u'} ${GENERAL[rd]}, ${offset}(${GENERAL[rs1]})`, 'load', [], {
    kind: 'load',
    address: op('add', read(rs1), offset >>> 0),
    bytes,
    isSigned,
    register: rd === 0 ? undefined : rd,
  });

export const store = (bytes: Width, rs2: number, rs1: number, offset: number): Meaning =>
  meaning(`s${WIDTHS[bytes]} ${GENERAL[rs2]}, ${offset}(${GENERAL[rs1]})`, 'store', [], {
    kind: 'store',
    address: op('add', read(rs1), offset >>> 0),
    bytes,
    value: read(rs2),
  });

const COMPARISONS = {
  beq: ['equal', false],
  bne: ['equal', true],
  blt: ['lessSigned', false],
  bge: ['lessSigned', true],
  bltu: ['less', false],
  bgeu: ['less', true],
} as const;

export function branch(name: keyof typeof COMPARISONS, rs1: number, rs2: number, to: number): Meaning {
  const [operator, isNegated] = COMPARISONS[name];
  const comparison = op(operator, read(rs1), read(rs2));
  const [condition, target] = [isNegated ? op('xor', comparison, 1) : comparison, to >>> 0];
  return meaning(`${name} ${GENERAL[rs1]}, ${GENERAL[rs2]}, ${hex(target, 1)}`, 'branch', [], {
    kind: 'branch',
    condition,
    target,
  });
}

const isLink = (register: number): boolean => GENERAL[register] === 'ra' || GENERAL[register] === 't0';

export const jump = (rd: number, to: number, next: number): Meaning =>
  meaning(`${rd === 0 ? 'j' : `jal ${GENERAL[rd]},`} ${hex(to >>> 0, 1)}`, 'jump', write(rd, next >>> 0), {
    kind: 'jump',
    target: to >>> 0,
    role: isLink(rd) ? 'call' : undefined,
  });

export function jumpToRegister(rd: number, rs1: number, offset: number, next: number): Meaning {
  const text = rd === 0 && rs1 === 1 && offset === 0 ? 'ret' : `jalr ${GENERAL[rd]}, ${offset}(${GENERAL[rs1]})`;
  return meaning(text, 'indirectJump', write(rd, next >>> 0), {
    kind: 'jump',
    target: op('and', op('add', read(rs1), offset >>> 0), ONES - 1),
    role: isLink(rd) ? 'call' : isLink(rs1) ? 'return' : undefined,
  });
}

export const trap = (name: string): Meaning => meaning(name, 'system', [], { kind: 'trap' });
