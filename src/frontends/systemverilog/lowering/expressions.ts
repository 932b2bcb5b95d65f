/** The value of each kind of expression. */
import { bitsOf, maskOf } from '../../../model/word/bits.ts';
import { type Origin, type Term, valueOf } from '../../../model/word/term.ts';
import { CONVERSION, type Expression, type ExpressionOf, nameIn } from '../slang/tree.ts';
import { assignment, increment, readAll, targetOf } from './assignments.ts';
import { call } from './calls.ts';
import { bitsOfText, parseConstant, parseInteger, realTerm } from './constants.ts';
import { conversion, notConstant, packed } from './conversions.ts';
import { calleeOf, isStep } from './effects.ts';
import type { Execution } from './execution.ts';
import { MAX_BITS } from './lowering.ts';
import { isMember } from './matching.ts';
import { binary, evaluateIf, unary } from './operators.ts';
import { joined, replicatedPattern, structuredPattern } from './patterns.ts';
import { countOf, isSelect, isStored, stepOf } from './references.ts';
import { extract } from './selection.ts';
import { refuseDoubtfulSign, refuseMixedSigns } from './signs.ts';
import { systemCall } from './system-calls.ts';
import { asReadFrom } from './two-state.ts';
import { wrapped } from './wrapping.ts';

const literals = new WeakMap<Expression, Term>();

function literal(run: Execution, node: ExpressionOf<'IntegerLiteral' | 'UnbasedUnsizedIntegerLiteral'>): Term {
  const { lowering, terms } = run;
  const known = literals.get(node);
  if (known) return known;
  const { width } = lowering.typeOf(node);
  const bits = parseInteger(node.value, node.kind === 'IntegerLiteral' ? width : 1);
  if (!bits) throw lowering.errorAt(node, `the number ${node.value} is not understood`);
  const filled =
    bits.width === width ? bits : { width, ones: bits.ones * maskOf(width), unknown: bits.unknown * maskOf(width) };
  if (bits.unknown !== 0n)
    return terms.constant(filled, lowering.originAt(node, bits.ones & bits.unknown ? "an 'x'" : "a 'z'", 'literal'));
  literals.set(node, terms.constant(filled));
  return terms.constant(filled);
}

/** The value of a name that is no variable. */
function named(run: Execution, node: ExpressionOf<'NamedValue' | 'HierarchicalValue'>): Term {
  const { lowering } = run;
  const symbol = lowering.symbolAt(node.symbol);
  if (symbol?.kind === 'ModportPort' && symbol.explicitConnection) return run.evaluate(symbol.explicitConnection);
  if (symbol?.kind === 'ClockVar')
    throw lowering.errorAt(node, 'a member of a clocking block is not supported', 'name the signal itself');
  if (symbol?.kind === 'Parameter' || symbol?.kind === 'EnumValue' || symbol?.kind === 'Specparam') {
    const origin = (): Origin => lowering.originAt(symbol, "an 'x'", 'literal');
    const value =
      lowering.parameters.get(symbol) ?? parseConstant(lowering, symbol.value, lowering.typeOf(node), origin);
    if (value && valueOf(value) !== undefined) lowering.parameters.set(symbol, value);
    // Each use of an `x` is a choice of its own.
    if (value) return value.op === 'constant' ? run.terms.constant(value.bits, value.origin) : value;
  }
  const isLocal = symbol === undefined && node.kind === 'NamedValue';
  throw lowering.errorAt(
    node,
    `'${nameIn(node.symbol)}' ${isLocal ? 'has no value here' : 'is of a kind that is not supported'}`,
  );
}

function conditional(run: Execution, node: ExpressionOf<'ConditionalOp'>): Term {
  const { terms } = run;
  const condition = run.decide(node, node.conditions);
  if (valueOf(condition) !== undefined) return run.evaluate(condition === terms.true ? node.left : node.right);
  return terms.ite(condition, evaluateIf(run, condition, node.left), evaluateIf(run, terms.not(condition), node.right));
}

function concatenation(run: Execution, node: Expression, operands: readonly Expression[], count: number): Term {
  const { lowering, terms } = run;
  if (lowering.typeOf(node).kind !== 'string')
    return count === 0 ? terms.number(0, 0) : terms.repeat(joined(run, operands), count);
  const texts = operands.map((operand) =>
    lowering.textOf(
      run.evaluate({ kind: 'Conversion', op: CONVERSION.implicit, operand, type: 'string', at: operand.at }),
    ),
  );
  return texts.includes(undefined)
    ? notConstant(lowering, node, 'a string')
    : lowering.string(texts.join('').repeat(count));
}

/** In a property, weights only bias a simulator (16.14.2). */
function distribution(run: Execution, node: ExpressionOf<'Dist'>): Term {
  const { lowering, terms } = run;
  if (node.defaultWeight) throw lowering.errorAt(node, "a 'default' weight is not supported");
  const subject = run.evaluate(node.left);
  return terms.any(node.items.map(({ value }) => isMember(run, subject, lowering.typeOf(node.left), value)));
}

function valueOfKind(run: Execution, node: Expression): Term {
  const { lowering, terms } = run;
  if (isStored(run, node))
    return readAll(
      run,
      targetOf(run, node).map((reference) => wrapped(run, reference)),
    );
  if (isSelect(node)) return extract(terms, run.evaluate(node.value), [stepOf(run, node)]);
  switch (node.kind) {
    case 'IntegerLiteral':
    case 'UnbasedUnsizedIntegerLiteral':
      return literal(run, node);
    case 'RealLiteral':
    case 'TimeLiteral':
      return realTerm(terms, node.value);
    case 'StringLiteral':
      return terms.constant(node.literal === '' ? bitsOf(0, 8) : bitsOfText(node.literal, 8 * node.literal.length));
    case 'NamedValue':
    case 'HierarchicalValue':
      return named(run, node);
    case 'UnaryOp':
      return isStep(node) ? increment(run, node) : unary(run, node);
    case 'BinaryOp':
      return binary(run, node);
    case 'ConditionalOp':
      return conditional(run, node);
    case 'Inside': {
      refuseMixedSigns(run, node);
      const subject = run.evaluate(node.left);
      return terms.any(node.rangeList.map((item) => isMember(run, subject, lowering.typeOf(node.left), item)));
    }
    case 'Dist':
      return distribution(run, node);
    case 'Assignment':
      return assignment(run, node);
    case 'Concatenation':
      return concatenation(run, node, node.operands ?? [], 1);
    case 'Replication':
      return concatenation(run, node, [node.concat], countOf(run, node.count));
    case 'SimpleAssignmentPattern':
      return joined(run, node.elements);
    case 'ReplicatedAssignmentPattern':
      return replicatedPattern(run, node);
    case 'StructuredAssignmentPattern':
      return structuredPattern(run, node);
    case 'Streaming':
      return packed(run, node);
    case 'Conversion':
      return lowering.hierarchy.textNear(node, 0) === 'const' && node.op === CONVERSION.explicit
        ? run.captured(node.operand)
        : conversion(run, node);
    case 'Call': {
      const callee = calleeOf(lowering, node);
      return callee ? call(run, node, callee) : systemCall(run, node);
    }
    case 'MinTypMax':
      return run.evaluate(node.selected);
    case 'LValueReference':
    case 'EmptyArgument':
      if (run.operands.length > 0) return run.operands[run.operands.length - 1];
      break;
    default:
  }
  throw lowering.errorAt(node, `this kind of expression is not supported (slang calls it ${node.kind})`);
}

export function evaluate(run: Execution, node: Expression): Term {
  const { lowering } = run;
  const { kind, width, text } = lowering.typeOf(node);
  if (text === '<error>')
    throw lowering.errorAt(
      node,
      'an expression here could not be elaborated',
      "is a 'let' used within its own argument?",
    );
  if (kind === 'other') throw lowering.errorAt(node, `a value of type '${text}' is not supported`);
  if (width > MAX_BITS) throw lowering.errorAt(node, `a value of more than ${MAX_BITS} bits is not supported`);
  refuseDoubtfulSign(lowering, node);
  const value = valueOfKind(run, node);
  // The two tools must agree on every width, or one of them has misread something.
  if (value.width !== width && kind !== 'void')
    throw lowering.errorAt(
      node,
      `this expression is not understood: it has ${value.width} bits, and its type ${width}`,
    );
  const isRead = isSelect(node) || isStored(run, node) || (node.kind === 'Call' && node.subroutine === '$past');
  return isRead ? asReadFrom(run, lowering.typeOf(node), value) : value;
}
