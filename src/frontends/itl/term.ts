/**
 * Terms: what expressions become once names, macros and times are resolved. A term is a bit vector, made of signals in
 * given cycles. The operands of an operator have one width, as in SMT-LIB, so nothing is left to rules of context.
 */
import type { Place } from '../../model/errors.ts';
import type { Type } from './types.ts';

/** A declared signal. */
export interface Signal {
  readonly name: string;
  readonly role: 'input' | 'output' | 'internal';
  readonly type: Type;
  /** Whether its elements are declared after its name, as a memory's are. */
  readonly isUnpacked: boolean;
  /** Its hierarchical name in the RTL, from below the top module. */
  readonly path: string;
  readonly place: Place;
}

export type Operator =
  | 'constant'
  | 'signal'
  | 'slice'
  | 'concat'
  | 'extend'
  | 'not'
  | 'and'
  | 'or'
  | 'xor'
  | 'add'
  | 'subtract'
  | 'multiply'
  | 'divide'
  | 'remainder'
  | 'shiftLeft'
  | 'shiftRight'
  | 'equal'
  | 'less'
  | 'parity'
  | 'choose';

export interface Shape {
  readonly operator: Operator;
  readonly width: number;
  /** For `concat`, the least significant first. */
  readonly operands: readonly Term[];
  /** Whether `extend`, `divide`, `remainder`, `shiftRight` or `less` reads its operands as signed. */
  readonly signed?: boolean;
  /** A constant's bits. */
  readonly value?: bigint;
  /** A slice's lowest bit. */
  readonly low?: number;
  readonly signal?: Signal;
}

/** Equal terms are one object. */
export interface Term extends Shape {
  /** Greater than that of any operand. */
  readonly id: number;
  /** The first and last cycles that it reads: Infinity and -Infinity if it reads none. */
  readonly first: number;
  readonly last: number;
}

/** The terms below `roots` that are not `isKnown`, operands first. */
export function termsBelow(roots: readonly Term[], isKnown: (term: Term) => boolean = () => false): Term[] {
  const found = new Set(roots.filter((root) => !isKnown(root)));
  for (const term of found) for (const operand of term.operands) if (!isKnown(operand)) found.add(operand);
  return [...found].sort((a, b) => a.id - b.id);
}

export interface Reading {
  readonly signal: Signal;
  readonly cycle: number;
}

export const readingsOf = (...roots: Term[]): Reading[] => readingsOfAll(roots);

export const readingsOfAll = (roots: readonly Term[]): Reading[] =>
  termsBelow(roots).flatMap(({ signal, first }) => (signal ? [{ signal, cycle: first }] : []));

/** Gives each term a result from those of its operands, once, and without recursion. */
export function memoised<Result>(compute: (term: Term, operands: Result[]) => Result): (term: Term) => Result {
  const results = new Map<Term, Result>();
  const resultOf = (term: Term): Result => results.get(term) as Result;
  return (root) => {
    if (results.has(root)) return resultOf(root);
    for (const term of termsBelow([root], (each) => results.has(each))) {
      results.set(term, compute(term, term.operands.map(resultOf)));
    }
    return resultOf(root);
  };
}

/** The first and last cycles that any of `terms` reads, widened to include cycle 0. */
export function reachOf(terms: Iterable<Term>): { first: number; last: number } {
  const reach = { first: 0, last: 0 };
  for (const { first, last } of terms) {
    reach.first = Math.min(reach.first, first);
    reach.last = Math.max(reach.last, last);
  }
  return reach;
}

export const conjunctsOf = (term: Term): readonly Term[] =>
  term.operator === 'and' && term.width === 1 ? term.operands : [term];
