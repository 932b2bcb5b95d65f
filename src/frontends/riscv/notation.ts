/** The registers of RV32, and shorthand for describing its instructions. */
import type { Action, Assignment, Expression, Instruction, Operator } from '../../model/program/instruction.ts';

export const GENERAL =
  'zero ra sp gp tp t0 t1 t2 s0 s1 a0 a1 a2 a3 a4 a5 a6 a7 s2 s3 s4 s5 s6 s7 s8 s9 s10 s11 t3 t4 t5 t6'.split(' ');

/** An instruction without its place. */
export type Meaning = Omit<Instruction, 'address' | 'size'>;

export const bits = (word: number, high: number, low: number): number => (word >>> low) & (2 ** (high - low + 1) - 1);

export const signed = (value: number, width: number): number => (value << (32 - width)) >> (32 - width);

/** Gathers an immediate. Each of `places` is the bit that a bit of the word becomes, from `top` down, or -1 for none. */
export const scattered = (word: number, top: number, places: readonly number[]): number =>
  places.reduce((value, place, index) => (place < 0 ? value : value | (((word >>> (top - index)) & 1) << place)), 0);

export const read = (index: number): Expression => (index === 0 ? 0 : { kind: 'register', index });

export const write = (register: number, value: Expression): Assignment[] =>
  register === 0 ? [] : [{ register, value }];

export const op = (operator: Operator, left: Expression, right: Expression): Expression => ({
  kind: 'operation',
  operator,
  left,
  right,
});

export const select = (condition: Expression, then: Expression, otherwise: Expression): Expression => ({
  kind: 'select',
  condition,
  then,
  otherwise,
});

export const ANY: Expression = { kind: 'any' };

export const meaning = (
  text: string,
  group: string,
  assignments: readonly Assignment[],
  action: Action = { kind: 'plain' },
): Meaning => ({ text, group, assignments, action });
