/** What an instruction set is described in. Values are 32 bits wide, and memory is little-endian. */

/** Comparisons give 0 or 1, shifts take their amount modulo 32, and division by zero is as in SMT-LIB. */
export type Operator =
  | 'add'
  | 'subtract'
  | 'and'
  | 'or'
  | 'xor'
  | 'shiftLeft'
  | 'shiftRight'
  | 'shiftRightSigned'
  | 'multiply'
  | 'multiplyHigh'
  | 'multiplyHighSigned'
  | 'multiplyHighMixed'
  | 'divide'
  | 'divideSigned'
  | 'remainder'
  | 'remainderSigned'
  | 'equal'
  | 'less'
  | 'lessSigned';

export type Expression =
  /** Unsigned. */
  | number
  | { readonly kind: 'register'; readonly index: number }
  | { readonly kind: 'operation'; readonly operator: Operator; readonly left: Expression; readonly right: Expression }
  | {
      readonly kind: 'select';
      readonly condition: Expression;
      readonly then: Expression;
      readonly otherwise: Expression;
    }
  /** A new free value each time. */
  | { readonly kind: 'any' };

export interface Assignment {
  readonly register: number;
  readonly value: Expression;
}

export type Width = 1 | 2 | 4;

export type Access = { readonly address: Expression; readonly bytes: Width } & (
  | { readonly kind: 'load'; readonly register?: number; readonly isSigned: boolean }
  | { readonly kind: 'store'; readonly value: Expression }
);

/** A statement of the user's. `label` tells apart those of one line, and is the same for the compiler's copies of one. */
export interface Statement {
  readonly kind: 'assert' | 'assume' | 'cover';
  readonly condition: Expression;
  readonly label: number;
}

export type Action =
  | { readonly kind: 'plain' }
  | Access
  | Statement
  | { readonly kind: 'branch'; readonly condition: Expression; readonly target: number }
  /** A role only guides the search. To `resume` is to return from an interrupt. */
  | { readonly kind: 'jump'; readonly target: Expression; readonly role?: 'call' | 'return' | 'resume' }
  | { readonly kind: 'illegal' | 'trap' };

/** Every expression of an instruction reads the registers as they were before it. */
export interface Instruction {
  readonly address: number;
  readonly size: number;
  /** As assembly. */
  readonly text: string;
  /** The row of a core's timing that applies, and for a shift the amount that picks the column. */
  readonly group: string;
  readonly amount?: Expression;
  readonly assignments: readonly Assignment[];
  readonly action: Action;
}

export interface InstructionSet {
  readonly name: string;
  /** `e_machine` of its ELF files. */
  readonly machine: number;
  /** The general registers come first, and then those that control the core. */
  readonly registers: readonly string[];
  readonly generalRegisters: number;
  /** The calling convention. A function that is entered finds the address to return to in each of `links`. */
  readonly stackPointer: number;
  readonly links: readonly number[];
  readonly arguments: readonly number[];
  readonly result: number;
  readonly calleeSaved: readonly number[];
  /** Registers that start-up code sets to a symbol, if there is one, and that then stay. */
  readonly pointers: readonly { readonly register: number; readonly symbol?: string }[];
  readonly interrupts: {
    /** Whether the core takes an interrupt from this line, or from any. */
    isEnabled(line?: number): Expression;
    readonly disable: readonly Assignment[];
    enter(line?: number): readonly Assignment[];
    readonly leave: readonly Assignment[];
  };
  /** The groups that its instructions fall into. */
  readonly groups: readonly string[];
  /** The size of an instruction that begins with this byte. */
  sizeOf(byte: number): number;
  /** `halfword` gives undefined for what cannot be fetched, and so does this. */
  decode(address: number, halfword: (address: number) => number | undefined): Instruction | undefined;
}

/** The general registers in which an interrupt handler finds the program's own values. */
export const sharedRegisters = ({ stackPointer, pointers }: InstructionSet): number[] => [
  stackPointer,
  ...pointers.map(({ register }) => register),
];

/** What expressions are worked out in: numbers, or gates. */
export interface Algebra<Value> {
  register(index: number): Value;
  any(): Value;
  apply(operator: Operator, left: Value | number, right: Value | number): Value | number;
  select(condition: Value | number, then: Value | number, otherwise: Value | number): Value | number;
}

export function evaluate<Value>(expression: Expression, algebra: Algebra<Value>): Value | number {
  if (typeof expression === 'number') return expression;
  switch (expression.kind) {
    case 'register':
      return algebra.register(expression.index);
    case 'any':
      return algebra.any();
    case 'operation':
      return algebra.apply(
        expression.operator,
        evaluate(expression.left, algebra),
        evaluate(expression.right, algebra),
      );
    case 'select': {
      const { condition, then, otherwise } = expression;
      return algebra.select(evaluate(condition, algebra), evaluate(then, algebra), evaluate(otherwise, algebra));
    }
  }
}

/** The registers that an expression reads. */
export function registersOf(expression: Expression): number[] {
  const read: number[] = [];
  evaluate(expression, { register: (index) => read.push(index), any: () => 0, apply: () => 0, select: () => 0 });
  return read;
}

const high = (left: number, right: number): number => Number((BigInt(left) * BigInt(right)) >> 32n);

const ARITHMETIC: Readonly<Record<Operator, (left: number, right: number) => number>> = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  shiftLeft: (a, b) => a << b,
  shiftRight: (a, b) => a >>> b,
  shiftRightSigned: (a, b) => a >> b,
  multiply: Math.imul,
  multiplyHigh: high,
  multiplyHighSigned: (a, b) => high(a | 0, b | 0),
  multiplyHighMixed: (a, b) => high(a | 0, b),
  divide: (a, b) => (b === 0 ? -1 : a / b),
  divideSigned: (a, b) => (b === 0 ? ((a | 0) < 0 ? 1 : -1) : (a | 0) / (b | 0)),
  remainder: (a, b) => (b === 0 ? a : a % b),
  remainderSigned: (a, b) => (b === 0 ? a : (a | 0) % (b | 0)),
  equal: (a, b) => Number(a === b),
  less: (a, b) => Number(a < b),
  lessSigned: (a, b) => Number((a | 0) < (b | 0)),
};

export const compute = (operator: Operator, left: number, right: number): number =>
  ARITHMETIC[operator](left, right) >>> 0;

export const hex = (value: number, digits = 8): string => `0x${value.toString(16).padStart(digits, '0')}`;
