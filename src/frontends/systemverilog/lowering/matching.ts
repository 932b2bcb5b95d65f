/** Comparisons that see `x` and `z`: `===`, `==?`, `inside` and the items of a `case` (IEEE 1800-2017, 11.4 and 12.5). */
import { type Term, valueOf } from '../../../model/word/term.ts';
import type { Expression, StatementOf } from '../slang/tree.ts';
import { isUnpackedArray, type Type } from '../slang/types.ts';
import { realOf } from './constants.ts';
import { convert, notConstant } from './conversions.ts';
import type { Execution } from './execution.ts';

/** Which bits are `x` or `z`. Silicon cannot tell an `x` from the value that it has. */
export function unknownBits({ lowering, terms }: Execution, value: Term): Term {
  const bits = terms.rail('unknown', value);
  const isSure = !lowering.options.comparison?.isSilicon || value.op === 'constant';
  return isSure ? bits : terms.and(bits, terms.x(value.width));
}

/** For each bit, whether both values have the same one of the four states. */
export function identicalBits(run: Execution, a: Term, b: Term): Term {
  const { terms } = run;
  const [left, right] = [unknownBits(run, a), unknownBits(run, b)];
  const same = (x: Term, y: Term): Term => terms.not(terms.xor(x, y));
  const open = terms.and(terms.and(left, right), same(terms.rail('floating', a), terms.rail('floating', b)));
  return terms.known(terms.blend(terms.or(left, right), open, same(a, b)));
}

export const identical = (run: Execution, a: Term, b: Term): Term =>
  run.terms.reduce('reduceAnd', identicalBits(run, a, b));

/** `a == b` on the bits that are not `wild`. */
function equalBut({ terms }: Execution, a: Term, b: Term, wild: Term): Term {
  const zero = terms.number(0, a.width);
  return terms.compare('eq', terms.blend(wild, zero, a), terms.blend(wild, zero, b));
}

/** A constant is taken as it stands. In any other value, only a literal `x` or `z` is a wildcard. */
const wildcardsOf = ({ terms }: Execution, value: Term, justZ: boolean): Term =>
  value.op === 'constant'
    ? terms.rail(justZ ? 'floating' : 'unknown', value)
    : terms.rail(justZ ? 'literalFloating' : 'literalUnknown', value);

export const wildcardEqual = (run: Execution, a: Term, pattern: Term): Term =>
  equalBut(run, a, pattern, wildcardsOf(run, pattern, false));

/** `a < b`, for operands of `type`. */
export function less(run: Execution, node: Expression, a: Term, b: Term, type: Type): Term {
  const { lowering, terms } = run;
  if (type.kind === 'integral') return terms.compare(type.isSigned ? 'slt' : 'ult', a, b);
  const [left, right] = [a, b].map((each) => (type.kind === 'real' ? realOf(each) : lowering.textOf(each)));
  if (left !== undefined && right !== undefined) return left < right ? terms.true : terms.false;
  return terms.slice(notConstant(lowering, node, `a ${type.kind}`), 0, 1);
}

/** Whether `subject`, of `type`, is in one member of a set. */
export function isMember(run: Execution, subject: Term, type: Type, item: Expression): Term {
  const { lowering, terms } = run;
  if (item.kind === 'ValueRange') {
    if (item.rangeKind !== 'Simple') throw lowering.errorAt(item, 'a range with a tolerance is not supported');
    const isOpen = (bound: Expression): boolean =>
      bound.kind === 'Conversion' ? isOpen(bound.operand) : bound.type === '$';
    const above = isOpen(item.left) ? terms.false : less(run, item.left, subject, run.evaluate(item.left), type);
    const below = isOpen(item.right) ? terms.false : less(run, item.right, run.evaluate(item.right), subject, type);
    return terms.not(terms.or(above, below));
  }
  const value = run.evaluate(item);
  let element = lowering.typeOf(item);
  while (isUnpackedArray(element)) element = element.array.element;
  const from = { ...element, isSigned: element.isSigned && type.isSigned };
  const matches = Array.from({ length: value.width / element.width }, (_, index) =>
    wildcardEqual(
      run,
      subject,
      convert(run, item, terms.slice(value, index * element.width, element.width), from, {
        ...type,
        isFourState: true,
      }),
    ),
  );
  return terms.any(matches);
}

/** Whether the subject of a `case` matches one expression of an item. */
export function matchesItem(
  run: Execution,
  { condition, expr }: StatementOf<'Case'>,
  subject: Term,
  item: Expression,
): Term {
  const { terms, setting } = run;
  if (condition === 'Inside') {
    const found = isMember(run, subject, run.lowering.typeOf(expr), item);
    return setting.mode === 'initial' && found.op === 'constant' ? terms.known(found) : found;
  }
  const value = run.evaluate(item);
  let wild = terms.number(0, subject.width);
  if (condition !== 'Normal') {
    const justZ = condition === 'WildcardJustZ';
    // A signal in the subject that happens to be `x` stands for some value, and does not match every item.
    const own = terms
      .aligned([subject])
      .map(([part]) => (part.op === 'constant' ? wildcardsOf(run, part, justZ) : terms.number(0, part.width)));
    wild = terms.or(terms.concat(own), wildcardsOf(run, value, justZ));
  }
  const zero = terms.number(0, subject.width);
  const [a, b] = [terms.blend(wild, zero, subject), terms.blend(wild, zero, value)];
  const isOpen = (term: Term): boolean =>
    terms.aligned([term]).some(([part]) => part.op === 'constant' && valueOf(part) === undefined);
  return isOpen(b) || (setting.mode === 'initial' && isOpen(a)) ? identical(run, a, b) : terms.compare('eq', a, b);
}
