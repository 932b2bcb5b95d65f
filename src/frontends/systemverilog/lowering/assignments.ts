/** Assignments as expressions (IEEE 1800-2017, 10.4, 11.3.6 and 11.4.2). */
import type { Term } from '../../../model/word/term.ts';
import type { Expression, ExpressionOf } from '../slang/tree.ts';
import { realOf, realTerm } from './constants.ts';
import { notConstant, unpacked } from './conversions.ts';
import type { Execution, Reference } from './execution.ts';
import { referencesOf } from './references.ts';

export function targetOf(run: Execution, node: Expression): Reference[] {
  const references = referencesOf(run, node);
  if (!references) throw run.lowering.errorAt(node, 'an assignment to this is not supported');
  return references;
}

export const readAll = (run: Execution, references: readonly Reference[]): Term =>
  run.terms.concat(references.map((reference) => run.read(reference)));

/** Evaluates the right side of an assignment in which `operand` stands for the left side or for a formal argument. */
export function withOperand(run: Execution, operand: Term, right: Expression): Term {
  run.operands.push(operand);
  const value = run.evaluate(right);
  run.operands.pop();
  return value;
}

/** What each part of the left side of an assignment gets of `value`. */
export function sharesOf(run: Execution, target: Expression, value: Term): [Reference, Term][] {
  const { terms } = run;
  if (target.kind === 'Streaming')
    return unpacked(run, target, value).flatMap(([each, part]) => sharesOf(run, each, part));
  if (target.kind !== 'SimpleAssignmentPattern') return divided(run, targetOf(run, target), value);
  let rest = value.width;
  return (target.elements ?? []).flatMap((element) => {
    if (element.kind !== 'Assignment') throw run.lowering.errorAt(element, 'an assignment to this is not supported');
    let source = element.right;
    while (source.kind === 'Conversion') source = source.operand;
    const { width } = run.lowering.typeOf(source);
    return sharesOf(run, element.left, withOperand(run, terms.slice(value, (rest -= width), width), element.right));
  });
}

function divided({ terms }: Execution, references: readonly Reference[], value: Term): [Reference, Term][] {
  if (references.length === 1 && references[0].type.width === value.width) return [[references[0], value]];
  let low = 0;
  return references.map((reference) => {
    const part = terms.slice(value, (low += reference.type.width) - reference.type.width, reference.type.width);
    return [reference, reference.type.isFourState ? part : terms.known(part)];
  });
}

/** In combinational code, giving a variable its own value assigns nothing, and makes a latch rather than a loop. */
function writeUnlessKept(run: Execution, reference: Reference, value: Term, isLater: boolean): void {
  const { mode } = run.setting;
  const write = (part: Term): void => run.write(reference, part, isLater);
  if (
    (mode !== 'combinational' && mode !== 'latch') ||
    reference.variable.isAutomatic ||
    reference.subscripts.length > 0
  )
    return write(value);
  const own = run.unassigned(reference);
  const keeps = (part: Term, depth = 0): boolean =>
    part === own || (part.op === 'ite' && depth < 8 && part.operands.slice(1).some((arm) => keeps(arm, depth + 1)));
  const spread = (part: Term): void => {
    if (part === own) return;
    if (!keeps(part)) return write(part);
    const [condition, whenTrue, whenFalse] = part.operands;
    run.store.choose([{ condition, run: () => spread(whenTrue) }], () => spread(whenFalse));
  };
  spread(value);
}

export function assignment(run: Execution, node: ExpressionOf<'Assignment'>): Term {
  const { lowering, setting } = run;
  const { left, right, isNonBlocking, timingControl } = node;
  if (timingControl && timingControl.kind !== 'Delay')
    throw lowering.errorAt(timingControl, 'waiting in the middle of a procedure is not supported');
  const references = node.op ? targetOf(run, left) : undefined;
  const value = references ? withOperand(run, readAll(run, references), right) : run.evaluate(right);
  const shares = references ? divided(run, references, value) : sharesOf(run, left, value);
  if (timingControl) setting.onDelay?.(timingControl, run.test(timingControl.expr) === run.terms.false);
  for (const [reference, part] of shares) writeUnlessKept(run, reference, part, isNonBlocking);
  return value;
}

/** `++` and `--`. */
export function increment(run: Execution, node: ExpressionOf<'UnaryOp'>): Term {
  const { lowering, terms } = run;
  const references = targetOf(run, node.operand);
  const before = readAll(run, references);
  const step = node.op.endsWith('increment') ? 1 : -1;
  let after = terms.binary('add', before, terms.number(step, before.width));
  if (lowering.typeOf(node).kind === 'real') {
    const real = realOf(before);
    after = real === undefined ? notConstant(lowering, node, 'a real number') : realTerm(terms, real + step);
  }
  for (const [reference, part] of divided(run, references, after)) run.write(reference, part);
  return node.op.startsWith('Pre') ? after : before;
}
