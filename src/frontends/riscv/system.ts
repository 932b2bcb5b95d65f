/** Machine mode: the control registers that firmware uses, and interrupts. */
import type { Assignment, Expression, InstructionSet } from '../../model/program/instruction.ts';
import { trap } from './formats.ts';
import { ANY, bits, GENERAL, type Meaning, meaning, op, read, select, write } from './notation.ts';

/** They hold what was last written. */
const KEPT = new Map([
  [0x300, 'mstatus'],
  [0x304, 'mie'],
  [0x305, 'mtvec'],
  [0x340, 'mscratch'],
  [0x341, 'mepc'],
  [0x342, 'mcause'],
  [0x343, 'mtval'],
]);

/** Each read gives any value. Those from 0xc00 on cannot be written. */
const VOLATILE = new Map([
  [0x301, 'misa'],
  [0x344, 'mip'],
  [0xb00, 'mcycle'],
  [0xb02, 'minstret'],
  [0xb80, 'mcycleh'],
  [0xb82, 'minstreth'],
  [0xc00, 'cycle'],
  [0xc01, 'time'],
  [0xc02, 'instret'],
  [0xc80, 'cycleh'],
  [0xc81, 'timeh'],
  [0xc82, 'instreth'],
  [0xf11, 'mvendorid'],
  [0xf12, 'marchid'],
  [0xf13, 'mimpid'],
  [0xf14, 'mhartid'],
]);

export const REGISTERS = [...GENERAL, ...KEPT.values()];

const [STATUS, ENABLES, SAVED_PC, CAUSE, DETAIL] = ['mstatus', 'mie', 'mepc', 'mcause', 'mtval'].map((name) =>
  REGISTERS.indexOf(name),
);
const [ENABLED, WAS_ENABLED] = [0x08, 0x80];

const statusWith = (set: Expression): Assignment => ({
  register: STATUS,
  value: op('or', op('and', read(STATUS), ~(ENABLED | WAS_ENABLED) >>> 0), set),
});

export const INTERRUPTS: InstructionSet['interrupts'] = {
  isEnabled: (line) =>
    select(
      op('and', read(STATUS), ENABLED),
      line === undefined ? read(ENABLES) : op('and', read(ENABLES), 2 ** line),
      0,
    ),
  disable: [statusWith(0)],
  enter: (line) => [
    statusWith(WAS_ENABLED),
    { register: CAUSE, value: op('or', line ?? ANY, 2 ** 31) },
    { register: DETAIL, value: 0 },
  ],
  leave: [statusWith(select(op('and', read(STATUS), WAS_ENABLED), ENABLED | WAS_ENABLED, WAS_ENABLED))],
};

const FIXED: Readonly<Record<number, Meaning | undefined>> = {
  0x00000073: trap('ecall'),
  0x00100073: trap('ebreak'),
  0x10500073: meaning('wfi', 'system', []),
  0x30200073: meaning('mret', 'system', INTERRUPTS.leave, {
    kind: 'jump',
    target: op('and', read(SAVED_PC), 0xfffffffe),
    role: 'resume',
  }),
};

export function decodeSystem(word: number): Meaning | undefined {
  const [rd, source, number] = [bits(word, 11, 7), bits(word, 19, 15), word >>> 20];
  const [verb, isImmediate] = [([undefined, 'w', 's', 'c'] as const)[bits(word, 13, 12)], bits(word, 14, 14) === 1];
  const name = KEPT.get(number) ?? VOLATILE.get(number);
  if (!verb) return FIXED[word];
  const writes = verb === 'w' || source !== 0;
  if (name === undefined || (writes && number >= 0xc00)) return undefined;

  const text = `csrr${verb}${isImmediate ? 'i' : ''} ${GENERAL[rd]}, ${name}, ${isImmediate ? source : GENERAL[source]}`;
  const isCounter = /^(?:cycle|time|instret)/.test(name) && verb === 's' && !isImmediate;
  if (VOLATILE.has(number)) return meaning(text, isCounter ? 'counter' : 'system', write(rd, ANY));
  const register = REGISTERS.indexOf(name);
  const [old, operand] = [read(register), isImmediate ? source : read(source)];
  const value = { w: operand, s: op('or', old, operand), c: op('and', old, op('xor', operand, 0xffffffff)) }[verb];
  return meaning(text, 'system', [...write(rd, old), ...(writes ? [{ register, value }] : [])]);
}
