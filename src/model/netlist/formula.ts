import type { AigBuilder } from '../aig/aig-builder.ts';
import { FALSE, type Lit, not } from '../aig/aig.ts';

/** What one gate computes from its numbered inputs. Whoever makes one keeps it shallow, so it is walked by recursion. */
export type Formula =
  | { readonly kind: 'input'; readonly index: number }
  | { readonly kind: 'not'; readonly operand: Formula }
  | { readonly kind: 'and' | 'or' | 'xor'; readonly operands: readonly Formula[] };

export const ONE: Formula = { kind: 'and', operands: [] };
export const ZERO: Formula = { kind: 'or', operands: [] };

export const input = (index: number): Formula => ({ kind: 'input', index });

export const negation = (operand: Formula): Formula =>
  operand.kind === 'not' ? operand.operand : { kind: 'not', operand };

export const negationIf = (operand: Formula, negate: boolean): Formula => (negate ? negation(operand) : operand);

export const combination = (kind: 'and' | 'or' | 'xor', operands: readonly Formula[]): Formula =>
  operands.length === 1 ? operands[0] : { kind, operands };

export const and = (...operands: Formula[]): Formula => combination('and', operands);
export const or = (...operands: Formula[]): Formula => combination('or', operands);
export const xor = (...operands: Formula[]): Formula => combination('xor', operands);

export const choice = (select: Formula, whenTrue: Formula, whenFalse: Formula): Formula =>
  or(and(select, whenTrue), and(negation(select), whenFalse));

/** `formula` with something else for each of its inputs. */
export function substitute(formula: Formula, replace: (index: number) => Formula): Formula {
  if (formula.kind === 'input') return replace(formula.index);
  if (formula.kind === 'not') return negation(substitute(formula.operand, replace));
  return { kind: formula.kind, operands: formula.operands.map((operand) => substitute(operand, replace)) };
}

/** The same function on inputs 0, 1 and so on, and which of the old inputs those are. */
export function compact(whole: Formula): { formula: Formula; reads: number[] } {
  const reads: number[] = [];
  const formula = substitute(whole, (index) =>
    input(reads.includes(index) ? reads.indexOf(index) : reads.push(index) - 1),
  );
  return { formula, reads };
}

export function buildFormula(builder: AigBuilder, formula: Formula, inputs: readonly Lit[]): Lit {
  if (formula.kind === 'input') return inputs[formula.index];
  if (formula.kind === 'not') return not(buildFormula(builder, formula.operand, inputs));
  const lits = formula.operands.map((operand) => buildFormula(builder, operand, inputs));
  if (formula.kind === 'xor') return lits.reduce((sum, lit) => builder.xor(sum, lit), FALSE);
  return formula.kind === 'and' ? builder.all(lits) : builder.any(lits);
}

/** The value where input `i` is bit `i` of `values`. */
export function evaluateFormula(formula: Formula, values: number): boolean {
  if (formula.kind === 'input') return ((values >> formula.index) & 1) === 1;
  if (formula.kind === 'not') return !evaluateFormula(formula.operand, values);
  const ones = formula.operands.filter((operand) => evaluateFormula(operand, values)).length;
  return formula.kind === 'and' ? ones === formula.operands.length : formula.kind === 'or' ? ones > 0 : ones % 2 === 1;
}

/** The value that some inputs force, if they do, one operator at a time. */
export function partialValue(formula: Formula, valueOf: (index: number) => boolean | undefined): boolean | undefined {
  const rest = folded(formula, (index) => valueOf(index) ?? input(index));
  return rest === ONE ? true : rest === ZERO ? false : undefined;
}

/** `formula` with constants for some of its inputs, and without what they decide. A constant result is `ONE` or `ZERO` itself. */
export function folded(formula: Formula, replace: (index: number) => Formula | boolean): Formula {
  const inverse = (each: Formula): Formula => (each === ONE ? ZERO : each === ZERO ? ONE : negation(each));
  if (formula.kind === 'not') return inverse(folded(formula.operand, replace));
  if (formula.kind === 'input') {
    const value = replace(formula.index);
    return typeof value === 'boolean' ? (value ? ONE : ZERO) : value;
  }
  const all = formula.operands.map((operand) => folded(operand, replace));
  const open = all.filter((operand) => operand !== ONE && operand !== ZERO);
  const neutral = formula.kind === 'and' ? ONE : ZERO;
  const rest = open.length === 0 ? neutral : combination(formula.kind, open);
  if (formula.kind === 'xor') return all.filter((operand) => operand === ONE).length % 2 === 1 ? inverse(rest) : rest;
  return all.includes(inverse(neutral)) ? inverse(neutral) : rest;
}

/** The gate primitive of Verilog that a formula is, if it is one, and the inputs that it reads. */
export function plainGateOf(formula: Formula): { name: string; reads: number[] } | undefined {
  const [plain, isInverted] = formula.kind === 'not' ? [formula.operand, true] : [formula, false];
  if (plain.kind === 'input') return { name: isInverted ? 'not' : 'buf', reads: [plain.index] };
  if (plain.kind === 'not') return undefined;
  const reads = plain.operands.flatMap((operand) => (operand.kind === 'input' ? operand.index : []));
  const name = isInverted ? { and: 'nand', or: 'nor', xor: 'xnor' }[plain.kind] : plain.kind;
  return reads.length > 0 && reads.length === plain.operands.length ? { name, reads } : undefined;
}
