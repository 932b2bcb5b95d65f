/** What slang's tree tells of a value without any code being run. */
import { parseInteger } from '../systemverilog/lowering/constants.ts';
import type { Hierarchy } from '../systemverilog/lowering/hierarchy.ts';
import { addressOf, type Expression, type StatementOf } from '../systemverilog/slang/tree.ts';

export function constantOf(hierarchy: Hierarchy, node: Expression): number | undefined {
  const symbol = node.kind === 'NamedValue' ? hierarchy.symbolAt(node.symbol) : undefined;
  const text =
    node.constant ?? (node.kind === 'IntegerLiteral' ? node.value : symbol?.kind === 'Parameter' ? symbol.value : '');
  const { width, isSigned } = hierarchy.types.of(node.type);
  const bits = parseInteger(text, width);
  if (bits?.unknown === 0n) return Number(isSigned ? BigInt.asIntN(width, bits.ones) : bits.ones);
  const inner = node.kind === 'Conversion' ? constantOf(hierarchy, node.operand) : undefined;
  return inner !== undefined && inner >= 0 && inner < 2 ** (width - 1) ? inner : undefined;
}

/** The addresses of the variables that a loop steps. Yosys unrolls loops, so it takes those for constants. */
export const countersOf = ({ steps }: StatementOf<'ForLoop'>): number[] =>
  steps.flatMap((step) => {
    const counter = step.kind === 'Assignment' ? step.left : step.kind === 'UnaryOp' ? step.operand : step;
    return counter.kind === 'NamedValue' ? addressOf(counter.symbol) : [];
  });
