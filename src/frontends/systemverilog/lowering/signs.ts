/** Expressions whose signs are in doubt. */
import { valueOf } from '../../../model/word/term.ts';
import { CONVERSION, type Expression, type ExpressionOf } from '../slang/tree.ts';
import type { Type } from '../slang/types.ts';
import { nameOf } from '../source/token.ts';
import { SAME_WIDTH } from './conversions.ts';
import { mayAct } from './effects.ts';
import type { Execution } from './execution.ts';
import type { Hierarchy } from './hierarchy.ts';
import type { Lowering } from './lowering.ts';

const DEPENDS_ON_SIGN = /^(?:(?:Less|Greater)Than(?:Equal)?|Divide|Mod|ArithmeticShiftRight|Power)$/;

const elementWidths = new WeakMap<Hierarchy, ReadonlySet<number>>();

/** The widths of the named signed types that the design makes packed arrays of. */
function elementWidthsOf(hierarchy: Hierarchy): ReadonlySet<number> {
  const { tokens, scopes, types } = hierarchy;
  const indexed = new Set(tokens.filter((_, at) => tokens[at + 1]?.text === '[').map(nameOf));
  const widths = new Set<number>();
  for (const member of scopes.flatMap(({ symbol }) => symbol.members ?? [])) {
    const text = member.kind === 'TypeAlias' ? member.target : member.kind === 'TypeParameter' ? member.type : '';
    if (text !== '' && indexed.has(member.name) && types.of(text).isSigned) widths.add(types.of(text).width);
  }
  return widths;
}

function isInDoubt(hierarchy: Hierarchy, { kind, isSigned, array, members, text }: Type): boolean {
  if (kind !== 'integral' || !isSigned || !array || members || !text.includes('[')) return false;
  if (array.element.fields || array.element.members) return true;
  const widths = elementWidths.get(hierarchy) ?? elementWidthsOf(hierarchy);
  elementWidths.set(hierarchy, widths);
  return widths.has(array.element.width) || (array.element.width > 1 && isInDoubt(hierarchy, array.element));
}

/**
 * A packed array of a named signed type is unsigned as a whole (IEEE 1800-2017, 7.4.1), but slang takes it as signed,
 * and prints its type as it does that of `logic signed [1:0][7:0]`. Wherever the sign would count, it is refused.
 */
export function refuseDoubtfulSign(lowering: Lowering, node: Expression): void {
  let operands: Expression[];
  if (node.kind === 'Conversion') {
    const [from, to] = [lowering.typeOf(node.operand), lowering.typeOf(node)];
    const isCast = node.op === CONVERSION.explicit && to.width === from.width;
    const counts = node.op === CONVERSION.propagated ? to.isSigned : to.width > from.width || to.kind === 'real';
    operands = counts && !isCast ? [node.operand] : [];
  } else if (node.kind === 'BinaryOp' && DEPENDS_ON_SIGN.test(node.op)) operands = [node.left, node.right];
  else return;
  if (operands.some((operand) => isInDoubt(lowering.hierarchy, lowering.typeOf(operand))))
    throw lowering.errorAt(
      node,
      'the sign of a packed array of signed elements is in doubt',
      'say which is meant with $unsigned or $signed',
    );
}

/** The types that the operands of an expression have before its context changes them (11.8.2). */
function operandTypesOf(lowering: Lowering, node: Expression): Type[] {
  const of = (operand: Expression): Type[] => operandTypesOf(lowering, operand);
  if (node.kind === 'Conversion' && node.op === CONVERSION.propagated) return of(node.operand);
  if (node.kind === 'UnaryOp' && /^(?:Plus|Minus|BitwiseNot)$/.test(node.op)) return of(node.operand);
  if (node.kind === 'BinaryOp' && /Shift|Power/.test(node.op)) return of(node.left);
  if (node.kind === 'ConditionalOp' || (node.kind === 'BinaryOp' && SAME_WIDTH.test(node.op)))
    return [...of(node.left), ...of(node.right)];
  return [lowering.typeOf(node)];
}

/**
 * One unsigned member makes every comparison of an `inside` unsigned in slang, and only its own in Verilator. The
 * standard does not say. Both agree unless a signed operand meets a signed member that may reach its sign bit.
 */
export function refuseMixedSigns(run: Execution, node: ExpressionOf<'Inside'>): void {
  const { lowering } = run;
  const isSigned = (each: Expression): boolean => operandTypesOf(lowering, each).every((type) => type.isSigned);
  const common = lowering.typeOf(node.left);
  if (common.kind !== 'integral' || common.isSigned || !isSigned(node.left)) return;
  const width = Math.max(...operandTypesOf(lowering, node.left).map((type) => type.width));
  for (const member of node.rangeList) {
    const bounds = member.kind === 'ValueRange' ? [member.left, member.right] : [member];
    const isSmall = (bound: Expression): boolean => {
      const value = mayAct(bound) ? undefined : valueOf(run.evaluate(bound));
      const own = Math.max(...operandTypesOf(lowering, bound).map((type) => type.width));
      return value !== undefined && value < 1n << BigInt(Math.min(width, own) - 1);
    };
    const isSameWidth = (bound: Expression): boolean =>
      [node.left, bound].every((each) => operandTypesOf(lowering, each).every((type) => type.width === common.width));
    if (!bounds.every(isSigned) || (bounds.length === 1 && isSameWidth(member)) || bounds.every(isSmall)) continue;
    const message = "tools disagree on an 'inside' whose signed operand meets both signed and unsigned members";
    throw lowering.errorAt(node, message, 'give all members the same sign');
  }
}
