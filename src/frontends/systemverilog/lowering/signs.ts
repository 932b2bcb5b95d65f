/**
 * A packed array of a named signed type is unsigned as a whole (IEEE 1800-2017, 7.4.1), but slang takes it as signed,
 * and prints its type as it does that of `logic signed [1:0][7:0]`. Wherever the sign would count, it is refused.
 */
import { CONVERSION, type Expression } from '../slang/tree.ts';
import type { Type } from '../slang/types.ts';
import { nameOf } from '../source/token.ts';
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
