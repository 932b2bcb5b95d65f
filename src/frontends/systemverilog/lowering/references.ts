/** Names and selects, as parts of variables (IEEE 1800-2017, 7.4.6 and 11.5). */
import { type Term, valueOf } from '../../../model/word/term.ts';
import { addressOf, type Expression, type ExpressionOf, nameIn } from '../slang/tree.ts';
import { type Dimension, isUnpackedArray, lengthOf, lowestOf, type Type } from '../slang/types.ts';
import { integerOf } from './constants.ts';
import { type Execution, type Reference, wholeOf } from './execution.ts';
import type { Step } from './selection.ts';
import { cellCountOf } from './variable.ts';

export type Select = ExpressionOf<'ElementSelect' | 'RangeSelect' | 'MemberAccess'>;

export const isSelect = (node: Expression): node is Select =>
  node.kind === 'ElementSelect' || node.kind === 'RangeSelect' || node.kind === 'MemberAccess';

/** What a read out of range gives. A simulator makes it 0 for a two-state type, and only `initial` runs as in one. */
export function outOfRange(
  { lowering, terms, setting }: Execution,
  node: Reference['node'],
  type: Type,
): Step['outside'] {
  return (width) =>
    setting.mode === 'initial' && !type.isFourState
      ? terms.number(0, width)
      : lowering.open(width, node, 'an index out of range');
}

/** `direction * (index - origin)`, as a number if it is constant. NaN stands for an index that selects nothing. */
function offsetOf(
  run: Execution,
  node: Expression,
  origin: number,
  direction: 1 | -1,
  length: number,
): number | { term: Term; isSigned: boolean } {
  const { terms } = run;
  const index = run.evaluate(node);
  const { isSigned } = run.lowering.typeOf(node);
  const fixed = integerOf(index, isSigned);
  if (fixed !== undefined) return direction * (Number(fixed) - origin) + 0;
  if (index.op === 'constant' && run.setting.mode === 'initial') return NaN;
  if (origin === 0 && direction === 1 && !isSigned) return { term: index, isSigned };
  const width = Math.max(index.width, Math.ceil(Math.log2(Math.abs(origin) + length + 1))) + 2;
  const [wide, start] = [terms.extend(index, width, isSigned), terms.number(origin, width)];
  if (direction === -1) return { term: terms.binary('sub', start, wide), isSigned: true };
  return { term: origin === 0 ? wide : terms.binary('sub', wide, start), isSigned: true };
}

/** The step that a select takes within the value of its operand. */
export function stepOf(run: Execution, node: Select): Step {
  const { lowering, terms } = run;
  const [whole, { width }] = [lowering.typeOf(node.value), lowering.typeOf(node)];
  const outside = outOfRange(run, node, whole);
  if (whole.kind !== 'integral' && whole.kind !== 'unpacked')
    throw lowering.errorAt(node, `a part of a value of type '${whole.text}' is not supported`);
  if (node.kind === 'MemberAccess') {
    const field = whole.fields?.find(({ name }) => name === nameIn(node.member));
    if (!field) throw lowering.errorAt(node, `the member '${nameIn(node.member)}' is not supported`);
    return { kind: 'fixed', low: field.low, width, outside };
  }
  const dimension: Dimension = whole.array ?? { left: whole.width - 1, right: 0 };
  const [length, direction] = [lengthOf(dimension), dimension.left < dimension.right ? -1 : 1] as const;
  const stride = whole.width / length;
  const fixed = (offset: number): Step => ({
    kind: 'fixed',
    low: Number.isNaN(offset) ? whole.width : offset * stride,
    width,
    outside,
  });
  if (node.kind === 'ElementSelect') {
    const offset = offsetOf(run, node.selector, dimension.right, direction, length);
    return typeof offset === 'number' ? fixed(offset) : { kind: 'element', index: offset.term, width, outside };
  }
  // The index that is given is that of the rightmost element, or else that of the leftmost.
  const isRightmost = node.selectionKind === 'Simple' || (node.selectionKind === 'IndexedUp') === (direction === 1);
  const origin = dimension.right + (isRightmost ? 0 : direction * (width / stride - 1));
  const offset = offsetOf(run, node.selectionKind === 'Simple' ? node.right : node.left, origin, direction, length);
  if (typeof offset === 'number') return fixed(offset);
  const bits = offset.term.width + Math.ceil(Math.log2(stride)) + 1;
  const start = terms.extend(offset.term, bits, offset.isSigned);
  return {
    kind: 'window',
    start: stride === 1 ? start : terms.binary('mul', start, terms.number(stride, bits)),
    width,
    outside,
  };
}

function elementOf(array: Reference, dimension: Dimension & { element: Type }, offset: number | Term): Reference {
  const [length, stride] = [lengthOf(dimension), cellCountOf(dimension.element)];
  const element = { ...array, type: dimension.element };
  if (typeof offset !== 'number')
    return { ...element, subscripts: [...array.subscripts, { index: offset, length, stride }] };
  return { ...element, cell: offset >= 0 && offset < length ? array.cell + offset * stride : NaN };
}

/** A slice of an unpacked array is a list of elements. */
function sliceOf(
  run: Execution,
  node: ExpressionOf<'RangeSelect'>,
  array: Reference,
  dimension: Dimension & { element: Type },
): Reference[] {
  const { terms } = run;
  const count = run.lowering.typeOf(node).width / dimension.element.width;
  const isAscending = dimension.left < dimension.right;
  const isLowest = node.selectionKind === 'Simple' ? isAscending : node.selectionKind === 'IndexedUp';
  const origin = lowestOf(dimension) + (isLowest ? 0 : count - 1);
  const first = offsetOf(run, node.left, origin, 1, lengthOf(dimension));
  const elements = Array.from({ length: count }, (_, at) => {
    if (typeof first === 'number') return elementOf(array, dimension, first + at);
    const width = Math.max(first.term.width, 32) + 1;
    return elementOf(
      array,
      dimension,
      terms.binary('add', terms.extend(first.term, width, first.isSigned), terms.number(at, width)),
    );
  });
  return isAscending ? elements.reverse() : elements;
}

function nameOf(run: Execution, node: ExpressionOf<'NamedValue' | 'HierarchicalValue'>): Reference[] | undefined {
  const { lowering } = run;
  const local = run.frame.locals.get(addressOf(node.symbol));
  if (local) return [local];
  const symbol = lowering.symbolAt(node.symbol);
  if (symbol?.kind === 'ModportPort' && symbol.explicitConnection) return referencesOf(run, symbol.explicitConnection);
  const variable = lowering.variableOf(symbol);
  if (variable?.type.kind === 'other')
    throw lowering.errorAt(
      node,
      `'${variable.symbol.name}' has the type '${variable.type.text}', which is not supported`,
    );
  return variable && [wholeOf(variable, node)];
}

/** Whether an expression names one part of one variable, so that `referencesOf` gives it. It evaluates nothing. */
export function isStored(run: Execution, node: Expression): boolean {
  while (isSelect(node)) node = node.value;
  if (node.kind !== 'NamedValue' && node.kind !== 'HierarchicalValue') return false;
  const { frame, lowering } = run;
  return frame.locals.has(addressOf(node.symbol)) || lowering.variableOf(lowering.symbolAt(node.symbol)) !== undefined;
}

/** The parts of variables that an expression names, least significant first, or nothing if it is no such name. */
export function referencesOf(run: Execution, node: Expression): Reference[] | undefined {
  if (node.kind === 'NamedValue' || node.kind === 'HierarchicalValue') return nameOf(run, node);
  if (node.kind === 'Concatenation') {
    const parts = (node.operands ?? []).map((operand) => referencesOf(run, operand));
    return parts.every((part) => part !== undefined) ? parts.reverse().flat() : undefined;
  }
  const parts = isSelect(node) ? referencesOf(run, node.value) : undefined;
  if (!isSelect(node) || !parts) return undefined;
  if (parts.length !== 1) return partOfSeveral(run, node, parts);
  const whole = { ...parts[0], node };
  const { type } = whole;
  if (!isUnpackedArray(type) || whole.steps.length > 0 || node.kind === 'MemberAccess')
    return [{ ...whole, type: run.lowering.typeOf(node), steps: [...whole.steps, stepOf(run, node)] }];
  // A formal argument may number the elements of its actual in another way.
  const named = run.lowering.typeOf(node.value).array ?? type.array;
  const dimension = { ...named, element: type.array.element };
  if (named.left < named.right !== type.array.left < type.array.right && lengthOf(named) > 1)
    throw run.lowering.errorAt(
      node,
      "an array that is passed by 'ref' must run in the direction of its formal argument",
    );
  if (node.kind === 'RangeSelect') return sliceOf(run, node, whole, dimension);
  const offset = offsetOf(run, node.selector, lowestOf(dimension), 1, lengthOf(dimension));
  return [elementOf(whole, dimension, typeof offset === 'number' ? offset : offset.term)];
}

/** A constant select of a concatenation, which is how slang shares a connection among an array of instances. */
function partOfSeveral(run: Execution, node: Select, parts: readonly Reference[]): Reference[] {
  const step = stepOf(run, node);
  if (step.kind !== 'fixed') throw run.lowering.errorAt(node, 'a select of several variables must be constant');
  let start = 0;
  return parts.flatMap((part) => {
    const [low, high] = [Math.max(step.low - start, 0), Math.min(step.low + step.width - start, part.type.width)];
    start += part.type.width;
    if (low >= high) return [];
    if (high - low === part.type.width) return [part];
    const type = run.lowering.hierarchy.types.of(`logic[${high - low - 1}:0]`);
    return [{ ...part, type, steps: [...part.steps, { ...step, low, width: high - low }] }];
  });
}

/** The value of a constant expression, which slang has made sure of. */
export function countOf(run: Execution, node: Expression): number {
  const term = run.evaluate(node);
  if (valueOf(term) === undefined) throw run.lowering.errorAt(node, 'this must be a constant');
  return Number(integerOf(term, run.lowering.typeOf(node).isSigned));
}
