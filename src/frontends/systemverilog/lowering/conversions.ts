/** Conversions between types (IEEE 1800-2017, 6.24 and 11.8), and streams (11.4.14). */
import { type Term, valueOf } from '../../../model/word/term.ts';
import type { Terms } from '../../../model/word/terms.ts';
import { CONVERSION, type Expression, type ExpressionOf } from '../slang/tree.ts';
import type { Type } from '../slang/types.ts';
import { bitsOfText, integerOf, realOf, realTerm, textOfInteger } from './constants.ts';
import type { Execution } from './execution.ts';
import type { Lowering } from './lowering.ts';

export const notConstant = (lowering: Lowering, node: Expression, what: string): Term =>
  lowering.omit(lowering.typeOf(node).width, node, `${what} that is not constant is not supported`);

/**
 * Converts as an assignment does: a narrower value is extended by its own sign. A two-state type takes 0 for a constant
 * `x` or `z`, and for any other the 0 or 1 that was chosen.
 */
export function convert({ lowering, terms }: Execution, node: Expression, value: Term, from: Type, to: Type): Term {
  const isBits = ({ kind }: Type): boolean => kind === 'integral' || kind === 'unpacked';
  if (isBits(from) && isBits(to)) {
    const sized = terms.extend(value, to.width, from.isSigned);
    return from.isFourState && !to.isFourState ? terms.known(sized) : sized;
  }
  if (from.kind === to.kind && to.text !== 'shortreal') return value;
  if (to.kind === 'void') return terms.number(0, 0);
  if (to.kind === 'real') {
    const real = from.kind === 'real' ? realOf(value) : integerOf(terms.known(value), from.isSigned);
    if (real === undefined) return notConstant(lowering, node, 'a real number');
    return realTerm(terms, to.text === 'shortreal' ? Math.fround(Number(real)) : Number(real));
  }
  if (from.kind === 'real' && isBits(to)) {
    const real = realOf(value);
    if (real === undefined || !Number.isFinite(real)) return notConstant(lowering, node, 'a real number');
    return terms.number(BigInt(Math.sign(real) * Math.round(Math.abs(real))), to.width);
  }
  if (to.kind === 'string' && isBits(from)) {
    const bits = valueOf(terms.known(value));
    return bits === undefined ? notConstant(lowering, node, 'a string') : lowering.string(textOfInteger(bits));
  }
  if (from.kind === 'string' && to.kind === 'integral') {
    const text = lowering.textOf(value);
    return text === undefined ? notConstant(lowering, node, 'a string') : terms.constant(bitsOfText(text, to.width));
  }
  throw lowering.errorAt(node, `a conversion from '${from.text}' to '${to.text}' is not supported`);
}

export const SAME_WIDTH = /^(?:Add|Subtract|Multiply|Divide|Mod|Binary\w+)$/;

/** An expression that slang has sized alone, as it is when its context is at least `width` bits wide, or unsigned (11.6.1, 11.8.2). */
export function inContext(lowering: Lowering, node: Expression, width: number, isUnsigned = false): Expression {
  const own = lowering.typeOf(node);
  if (own.kind !== 'integral' || (own.width >= width && !(isUnsigned && own.isSigned))) return node;
  const sign = own.isSigned && !isUnsigned ? ' signed' : '';
  const type = `${own.isFourState ? 'logic' : 'bit'}${sign}[${Math.max(width, own.width) - 1}:0]`;
  const widen = (operand: Expression): Expression => {
    const typed = { type, constant: undefined };
    if (operand.kind === 'UnbasedUnsizedIntegerLiteral') return { ...operand, ...typed };
    if (operand.kind === 'Conversion' && operand.op === CONVERSION.propagated) return { ...operand, ...typed };
    if (operand.kind === 'UnaryOp' && /^(?:Plus|Minus|BitwiseNot)$/.test(operand.op))
      return { ...operand, ...typed, operand: widen(operand.operand) };
    if (operand.kind === 'ConditionalOp' || (operand.kind === 'BinaryOp' && SAME_WIDTH.test(operand.op)))
      return { ...operand, ...typed, left: widen(operand.left), right: widen(operand.right) };
    if (operand.kind === 'BinaryOp' && /Shift|Power/.test(operand.op))
      return { ...operand, ...typed, left: widen(operand.left) };
    return { kind: 'Conversion', op: CONVERSION.propagated, at: operand.at, type, operand };
  };
  return widen(node);
}

/** The value that assigning an expression to a variable of type `to` gives it. */
export function assignedValue(run: Execution, node: Expression, to: Type): Term {
  const sized = to.kind === 'integral' ? inContext(run.lowering, node, to.width) : node;
  return convert(run, node, run.evaluate(sized), run.lowering.typeOf(sized), to);
}

/** A literal with no size whose top bit is `x` or `z`. That bit fills its whole context (5.7.1), where slang puts zeros. */
export function isUnsizedUnknown({ hierarchy }: Lowering, node: Expression): boolean {
  if (node.kind !== 'IntegerLiteral' || !/'s?b[xz]/.test(node.value)) return false;
  let distance = 0;
  while (hierarchy.textNear(node, distance) === '(') distance++;
  return hierarchy.textNear(node, distance).startsWith("'");
}

export function conversion(run: Execution, node: ExpressionOf<'Conversion'>): Term {
  const { lowering, terms } = run;
  const { operand, op } = node;
  const [from, to] = [lowering.typeOf(operand), lowering.typeOf(node)];
  if (operand.kind === 'Streaming') return leftAligned(terms, packed(run, operand), to);
  if (operand.kind === 'StringLiteral' && to.kind === 'unpacked')
    return leftAligned(terms, terms.constant(bitsOfText(operand.literal, 8 * operand.literal.length)), to);
  // slang sizes the actual of a typed formal argument alone, though it is cast (16.8.1).
  if (op === CONVERSION.explicit && operand.at === node.at) return assignedValue(run, operand, to);
  const isSigned =
    isUnsizedUnknown(lowering, operand) ||
    (op === CONVERSION.propagated && to.kind === 'integral' ? to.isSigned : from.isSigned);
  return convert(run, node, run.evaluate(operand), isSigned === from.isSigned ? from : { ...from, isSigned }, to);
}

function leftAligned(terms: Terms, value: Term, { width, isFourState }: Type): Term {
  const spare = width - value.width;
  const aligned = spare >= 0 ? terms.concat([terms.number(0, spare), value]) : terms.slice(value, -spare, width);
  return isFourState ? aligned : terms.known(aligned);
}

function operandsOf(lowering: Lowering, { streams }: ExpressionOf<'Streaming'>): Expression[] {
  return streams.map(({ operand, withExpr }) => {
    const { kind } = lowering.typeOf(operand);
    const isFixed = kind === 'integral' || kind === 'unpacked' || operand.kind === 'Streaming';
    if (withExpr || !isFixed) throw lowering.errorAt(operand, 'a stream whose size is not fixed is not supported');
    return operand;
  });
}

/** The sizes of the blocks of a stream, from its right end. The last may be short. */
const blocksOf = (width: number, size: number): number[] =>
  Array.from({ length: Math.ceil(width / size) }, (_, index) => Math.min(size, width - index * size));

function reversed(terms: Terms, value: Term, blocks: readonly number[]): Term {
  let low = 0;
  return terms.concat(blocks.map((size) => terms.slice(value, (low += size) - size, size)).reverse());
}

export function packed(run: Execution, node: ExpressionOf<'Streaming'>): Term {
  const { terms } = run;
  const stream = terms.concat(
    operandsOf(run.lowering, node)
      .map((operand) => run.evaluate(operand))
      .reverse(),
  );
  return node.sliceSize === 0 ? stream : reversed(terms, stream, blocksOf(stream.width, node.sliceSize));
}

/** What each operand of a stream on the left side gets. A source with bits to spare is used from its left end. */
export function unpacked(
  { lowering, terms }: Execution,
  node: ExpressionOf<'Streaming'>,
  source: Term,
): [Expression, Term][] {
  const widthOf = (each: Expression): number =>
    each.kind === 'Streaming'
      ? operandsOf(lowering, each).reduce((sum, operand) => sum + widthOf(operand), 0)
      : lowering.typeOf(each).width;
  let rest = widthOf(node);
  const used = terms.slice(source, source.width - rest, rest);
  const stream = node.sliceSize === 0 ? used : reversed(terms, used, blocksOf(rest, node.sliceSize).reverse());
  return operandsOf(lowering, node).map((operand) => [
    operand,
    terms.slice(stream, (rest -= widthOf(operand)), widthOf(operand)),
  ]);
}
