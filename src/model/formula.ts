import type { AigBuilder } from './aig-builder.ts';
import { FALSE, type Lit, not } from './aig.ts';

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
