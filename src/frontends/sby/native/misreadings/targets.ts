/** Which bits the left side of an assignment may write, as far as the tree tells without running it. */
import type { Hierarchy } from '../../../systemverilog/lowering/hierarchy.ts';
import { addressOf, type Expression, type ExpressionOf, nameIn } from '../../../systemverilog/slang/tree.ts';
import { lengthOf, lowestOf } from '../../../systemverilog/slang/types.ts';
import { constantOf } from '../../tree-values.ts';

export interface Target {
  readonly node: Expression;
  /** The address of its variable. */
  readonly variable: number;
  readonly name: string;
  /** It writes no bit below `low`, and none from `high` on. */
  readonly low: number;
  readonly high: number;
  /** Whether it writes just those bits. */
  readonly isExact: boolean;
  /** The indices into an unpacked array that are not constant. */
  readonly addresses: readonly Expression[];
}

export const overlap = (a: Target, b: Target): boolean => a.variable === b.variable && a.low < b.high && b.low < a.high;

export const contains = (a: Target, b: Target): boolean =>
  a.isExact && a.variable === b.variable && a.low <= b.low && b.high <= a.high;

/** The lowest and highest index of a selection, if they are constant. */
export function indicesOf(
  hierarchy: Hierarchy,
  node: ExpressionOf<'ElementSelect' | 'RangeSelect'>,
): [number, number] | undefined {
  const bounds = node.kind === 'ElementSelect' ? [node.selector, node.selector] : [node.left, node.right];
  const [left, right] = bounds.map((bound) => constantOf(hierarchy, bound));
  if (left === undefined || right === undefined) return undefined;
  if (node.kind === 'ElementSelect' || node.selectionKind === 'Simple')
    return [Math.min(left, right), Math.max(left, right)];
  return node.selectionKind === 'IndexedUp' ? [left, left + right - 1] : [left - right + 1, left];
}

function selected(hierarchy: Hierarchy, whole: Target, node: ExpressionOf<'ElementSelect' | 'RangeSelect'>): Target {
  const { kind, width, array = { left: width - 1, right: 0 } } = hierarchy.types.of(node.value.type);
  const indices = indicesOf(hierarchy, node);
  if (!indices || !whole.isExact) {
    const address = !indices && kind === 'unpacked' && node.kind === 'ElementSelect' ? [node.selector] : [];
    return { ...whole, node, isExact: false, addresses: [...whole.addresses, ...address] };
  }
  const size = width / lengthOf(array);
  const [first, last] = indices.map((index) => (index - lowestOf(array)) * size + whole.low);
  return { ...whole, node, low: Math.max(first, whole.low), high: Math.min(last + size, whole.high) };
}

export function targetsOf(hierarchy: Hierarchy, node: Expression): Target[] {
  const within = (inner: Expression): Target[] => targetsOf(hierarchy, inner);
  switch (node.kind) {
    case 'NamedValue':
    case 'HierarchicalValue': {
      const [variable, name, high] = [addressOf(node.symbol), nameIn(node.symbol), hierarchy.types.of(node.type).width];
      return [{ node, variable, name, low: 0, high, isExact: true, addresses: [] }];
    }
    case 'ElementSelect':
    case 'RangeSelect':
      return within(node.value).map((whole) => selected(hierarchy, whole, node));
    case 'MemberAccess': {
      const field = hierarchy.types.of(node.value.type).fields?.find(({ name }) => name === nameIn(node.member));
      return within(node.value).map((whole) =>
        field && whole.isExact
          ? { ...whole, node, low: whole.low + field.low, high: whole.low + field.low + field.type.width }
          : { ...whole, node, isExact: false },
      );
    }
    case 'Concatenation':
      return (node.operands ?? []).flatMap(within);
    case 'SimpleAssignmentPattern':
      return (node.elements ?? []).flatMap(within);
    case 'Streaming':
      return node.streams.flatMap(({ operand }) => within(operand));
    case 'Conversion':
      return within(node.operand);
    default:
      return [];
  }
}
