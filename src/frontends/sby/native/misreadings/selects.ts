/** Finds the writes to a part-select that may be partly out of range. Yosys's own reader can lose those. */
import type { InputError } from '../../../../model/errors.ts';
import type { Hierarchy } from '../../../systemverilog/lowering/hierarchy.ts';
import { type Expression, type ExpressionOf, walk } from '../../../systemverilog/slang/tree.ts';
import { lengthOf, lowestOf } from '../../../systemverilog/slang/types.ts';
import { constantOf } from '../../tree-values.ts';
import { codeOf } from './language.ts';
import { indicesOf } from './targets.ts';

/** The values from `least` to `most` that are `least` plus a multiple of `stride`. */
interface Values {
  readonly least: number;
  readonly most: number;
  readonly stride: number;
}

/** Beyond this, arithmetic on numbers is not exact. */
const MAX_WIDTH = 32;

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

function scaled({ least, most, stride }: Values, factor: number): Values {
  const ends = [least * factor, most * factor];
  return { least: Math.min(...ends), most: Math.max(...ends), stride: stride * Math.abs(factor) };
}

const sum = (a: Values, b: Values): Values => ({
  least: a.least + b.least,
  most: a.most + b.most,
  stride: gcd(a.stride, b.stride),
});

/** The values of an expression if nothing overflowed. */
function unbounded(hierarchy: Hierarchy, node: Expression): Values | undefined {
  if (node.kind === 'Conversion') return valuesOf(hierarchy, node.operand);
  if (node.kind === 'Concatenation') {
    return node.operands?.reduce<Values | undefined>(
      (high, part) => {
        const [low, { width }] = [valuesOf(hierarchy, part), hierarchy.types.of(part.type)];
        return high && low && low.least >= 0 ? sum(scaled(high, 2 ** width), low) : undefined;
      },
      { least: 0, most: 0, stride: 0 },
    );
  }
  if (node.kind !== 'BinaryOp') return undefined;
  const [left, right] = [valuesOf(hierarchy, node.left), valuesOf(hierarchy, node.right)];
  if (!left || !right) return undefined;
  if (node.op === 'Add' || node.op === 'Subtract') return sum(left, scaled(right, node.op === 'Add' ? 1 : -1));
  if (node.op === 'Multiply' && left.stride === 0) return scaled(right, left.least);
  if (right.stride !== 0) return undefined;
  if (node.op.endsWith('ShiftLeft')) return scaled(left, 2 ** right.least);
  return node.op === 'Multiply' ? scaled(left, right.least) : undefined;
}

function valuesOf(hierarchy: Hierarchy, node: Expression): Values | undefined {
  const constant = constantOf(hierarchy, node);
  if (constant !== undefined) return { least: constant, most: constant, stride: 0 };
  const { width, isSigned } = hierarchy.types.of(node.type);
  if (width > MAX_WIDTH) return undefined;
  const least = isSigned ? -(2 ** (width - 1)) : 0;
  const most = least + 2 ** width - 1;
  const values = unbounded(hierarchy, node);
  if (!values || !Number.isSafeInteger(values.most - values.least)) return { least, most, stride: 1 };
  if (values.least >= least && values.most <= most) return values;
  // An overflow keeps only the remainders by powers of two.
  const stride = gcd(values.stride, 2 ** width);
  return { least: least + ((((values.least - least) % stride) + stride) % stride), most, stride };
}

function mayStraddle(hierarchy: Hierarchy, node: ExpressionOf<'RangeSelect'>): boolean {
  const { width, array = { left: width - 1, right: 0 } } = hierarchy.types.of(node.value.type);
  // The select straddles an end if it holds the index before one of these, and also that index.
  const ends = [lowestOf(array), lowestOf(array) + lengthOf(array)];
  const indices = indicesOf(hierarchy, node);
  if (indices) return ends.some((end) => indices[0] < end && indices[1] >= end);
  const [base, length] = [valuesOf(hierarchy, node.left), constantOf(hierarchy, node.right)];
  if (!base || length === undefined || node.selectionKind === 'Simple') return true;
  const shift = node.selectionKind === 'IndexedDown' ? length - 1 : 0;
  return ends.some((end) => {
    const [from, to] = [Math.max(base.least, end - length + 1 + shift), Math.min(base.most, end - 1 + shift)];
    return base.least + Math.ceil((from - base.least) / (base.stride || 1)) * base.stride <= to && from <= to;
  });
}

export function straddlingWrites(hierarchy: Hierarchy): InputError[] {
  const found: InputError[] = [];
  const search = (node: Expression): void => {
    if (node.kind === 'Concatenation') node.operands?.forEach(search);
    if (node.kind !== 'RangeSelect' || !mayStraddle(hierarchy, node)) return;
    const message = "Yosys's own reader can lose this write, as its part-select may be partly out of range";
    found.push(hierarchy.errorAt(node, message));
  };
  for (const { symbol, isBox } of hierarchy.scopes) {
    walk(isBox ? [] : codeOf(symbol.members), (each) => {
      const node = each as Expression;
      if (node.kind === 'Assignment') search(node.left);
      return true;
    });
  }
  return found;
}
