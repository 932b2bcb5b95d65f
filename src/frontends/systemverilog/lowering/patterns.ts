/** Assignment patterns (IEEE 1800-2017, 10.9). */
import type { Term } from '../../../model/word/term.ts';
import { type Expression, type ExpressionOf, nameIn } from '../slang/tree.ts';
import { indexAt, lengthOf, type Type } from '../slang/types.ts';
import { findOutside, skip } from '../source/brackets.ts';
import { assignedValue } from './conversions.ts';
import type { Execution } from './execution.ts';
import type { Lowering } from './lowering.ts';
import { countOf } from './references.ts';

type Structured = ExpressionOf<'StructuredAssignmentPattern'>;

/** The values of some expressions side by side, the first on the left. */
export const joined = (run: Execution, nodes: readonly Expression[] = []): Term =>
  run.terms.concat(nodes.map((node) => run.evaluate(node)).reverse());

/** slang may give only the first round of values, each with the type of the member that it goes to. */
export function replicatedPattern(run: Execution, node: ExpressionOf<'ReplicatedAssignmentPattern'>): Term {
  const { lowering, terms } = run;
  const { fields, width } = lowering.typeOf(node);
  const { elements } = node;
  if (!fields) {
    const round = joined(run, elements);
    return terms.repeat(round, width / round.width);
  }
  const values = fields.map(({ type }, position) => {
    const element = elements[position % elements.length];
    if (lowering.typeOf(element).width >= type.width) return assignedValue(run, element, type);
    throw lowering.errorAt(node, 'a value that is repeated for wider members is not supported', 'list the values');
  });
  return terms.concat(values.reverse());
}

const isSimpleVector = ({ kind, fields, members, array }: Type): boolean =>
  kind === 'integral' &&
  !fields &&
  !members &&
  !array?.element.array &&
  !array?.element.fields &&
  !array?.element.members;

/** Whether a pattern has no key but `default`. */
function isPlainDefault({ hierarchy }: Lowering, node: Structured): boolean {
  const { tokens } = hierarchy;
  const opening = tokens.findIndex(({ text }, at) => at >= (node.at ?? 0) && text.endsWith('{'));
  return findOutside(tokens.slice(opening + 1, skip(tokens, opening) - 1), ',') < 0;
}

/** The value of a member that is not named: that of its type, or else the default, which goes down to the leaves. */
function unnamed(run: Execution, node: Structured, type: Type): Term {
  const { lowering, terms } = run;
  const { typeSetters = [], defaultSetter } = node;
  const typed = typeSetters.findLast((setter) => lowering.typeOf(setter).text === type.text);
  if (typed) return run.evaluate(typed.expr);
  // slang prints a pattern that is the default before it knows its type.
  if (defaultSetter?.kind === 'Invalid') {
    const { child } = defaultSetter;
    if (child?.kind === 'StructuredAssignmentPattern' && child.defaultSetter && isPlainDefault(lowering, child))
      return structuredPattern(run, child, type);
    throw lowering.errorAt(node, "this pattern after 'default' is not supported", "name its type, as in pair_t'{1, 2}");
  }
  if (defaultSetter && (isSimpleVector(type) || lowering.typeOf(defaultSetter).text === type.text))
    return assignedValue(run, defaultSetter, type);
  if (type.fields && !type.isUnion)
    return terms.concat(type.fields.map((field) => unnamed(run, node, field.type)).reverse());
  if (type.array && !type.members) {
    const { element } = type.array;
    return terms.concat(Array.from({ length: lengthOf(type.array) }, () => unnamed(run, node, element)));
  }
  if (!defaultSetter) throw lowering.errorAt(node, 'this pattern leaves a member without a value');
  return assignedValue(run, defaultSetter, type);
}

export function structuredPattern(run: Execution, node: Structured, whole = run.lowering.typeOf(node)): Term {
  const { lowering, terms } = run;
  const { fields, array, width } = whole;
  if (fields) {
    const named = new Map(node.memberSetters?.map(({ member, expr }) => [nameIn(member), run.evaluate(expr)]));
    return terms.concat(fields.map(({ name, type }) => named.get(name) ?? unnamed(run, node, type)).reverse());
  }
  const dimension = array ?? { left: width - 1, right: 0, element: lowering.hierarchy.types.of('logic') };
  const named = new Map(node.indexSetters?.map(({ index, expr }) => [countOf(run, index), run.evaluate(expr)]));
  let other: Term | undefined;
  const elements = Array.from({ length: lengthOf(dimension) }, (_, position) => {
    // Each `x` is a choice of its own.
    if (other?.op !== 'constant' || other.bits.unknown !== 0n) other = undefined;
    return named.get(indexAt(dimension, position)) ?? (other ??= unnamed(run, node, dimension.element));
  });
  return terms.concat(elements.reverse());
}
