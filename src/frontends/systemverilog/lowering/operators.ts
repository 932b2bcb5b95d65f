/** Unary and binary operators (IEEE 1800-2017, 11.4). slang has already given the operands their widths. */
import { type BinaryOperator, type Reduction, type Term, valueOf } from '../../../model/word/term.ts';
import type { Expression, ExpressionOf } from '../slang/tree.ts';
import { realOf, realTerm } from './constants.ts';
import { convert, notConstant } from './conversions.ts';
import { mayAct } from './effects.ts';
import type { Execution } from './execution.ts';
import { identical, less, wildcardEqual } from './matching.ts';

const REDUCTIONS: Readonly<Record<string, readonly [Reduction, isInverted: boolean] | undefined>> = {
  BitwiseAnd: ['reduceAnd', false],
  BitwiseOr: ['reduceOr', false],
  BitwiseXor: ['reduceXor', false],
  BitwiseNand: ['reduceAnd', true],
  BitwiseNor: ['reduceOr', true],
  BitwiseXnor: ['reduceXor', true],
};

const SAME_WIDTH: Readonly<Record<string, BinaryOperator | undefined>> = {
  Add: 'add',
  Subtract: 'sub',
  Multiply: 'mul',
  BinaryAnd: 'and',
  BinaryOr: 'or',
  BinaryXor: 'xor',
};

const ON_REALS: Readonly<Record<string, ((a: number, b: number) => number) | undefined>> = {
  Add: (a, b) => a + b,
  Subtract: (a, b) => a - b,
  Multiply: (a, b) => a * b,
  Divide: (a, b) => a / b,
  Power: (a, b) => a ** b,
};

const unknownOperator = ({ lowering }: Execution, node: Expression & { op: string }): Error =>
  lowering.errorAt(node, `this operator is not supported here (slang calls it ${node.op})`);

/** Whether a value of the expression's type is not zero. */
export function truthOf(run: Execution, node: Expression, value: Term): Term {
  const { lowering, terms } = run;
  const { kind, text } = lowering.typeOf(node);
  if (kind === 'real') return terms.reduce('reduceOr', terms.slice(value, 0, 63));
  if (kind !== 'integral' && node.kind !== 'Dist')
    throw lowering.errorAt(node, `a condition of type '${text}' is not supported`);
  return terms.reduce('reduceOr', value);
}

/** The value of `node`, which is evaluated only if `condition` holds (11.3.5). */
export function evaluateIf(run: Execution, condition: Term, node: Expression): Term {
  if (!mayAct(node)) return run.evaluate(node);
  let value = run.terms.false;
  // With an `x` for the condition, a simulator evaluates both sides.
  const when = condition.op === 'constant' ? run.terms.true : condition;
  run.store.choose([{ condition: when, run: () => void (value = run.evaluate(node)) }]);
  return value;
}

export function unary(run: Execution, node: ExpressionOf<'UnaryOp'>): Term {
  const { lowering, terms } = run;
  if (node.op === 'LogicalNot') return terms.not(run.test(node.operand));
  const value = run.evaluate(node.operand);
  const reduction = REDUCTIONS[node.op];
  if (reduction) return reduction[1] ? terms.not(terms.reduce(reduction[0], value)) : terms.reduce(reduction[0], value);
  if (node.op === 'Plus') return value;
  if (node.op === 'BitwiseNot') return terms.not(value);
  if (node.op !== 'Minus') throw unknownOperator(run, node);
  if (lowering.typeOf(node).kind === 'real') return terms.xor(value, terms.number(1n << 63n, 64));
  return terms.binary('sub', terms.number(0, value.width), value);
}

function logical(run: Execution, { op, left, right }: ExpressionOf<'BinaryOp'>): Term {
  const { terms } = run;
  const first = run.test(left);
  if (op === 'LogicalEquivalence') return terms.compare('eq', first, run.test(right));
  const goesOn = op === 'LogicalOr' ? terms.not(first) : first;
  if (goesOn === terms.false) return op === 'LogicalAnd' ? terms.false : terms.true;
  const second = truthOf(run, right, evaluateIf(run, goesOn, right));
  return op === 'LogicalAnd' ? terms.and(first, second) : terms.or(terms.not(goesOn), second);
}

/** Table 11-4. */
function power(run: Execution, node: ExpressionOf<'BinaryOp'>, base: Term, exponent: Term): Term {
  const { lowering, terms } = run;
  const { width } = base;
  if (base.op === 'constant' && exponent.op === 'constant' && (base.bits.unknown | exponent.bits.unknown) !== 0n)
    return lowering.open(width, node, "a power of an 'x'");
  const one = terms.number(1, width);
  const used = valueOf(exponent)?.toString(2).length ?? exponent.width;
  let [result, square] = [one, base];
  for (let bit = 0; bit < used; bit++) {
    result = terms.ite(terms.slice(exponent, bit, 1), terms.binary('mul', result, square), result);
    square = terms.binary('mul', square, square);
  }
  if (!lowering.typeOf(node.right).isSigned) return result;
  const isMinusOne = lowering.typeOf(node.left).isSigned ? terms.reduce('reduceAnd', base) : terms.false;
  const inverse = terms.ite(
    terms.or(terms.compare('eq', base, one), isMinusOne),
    terms.ite(terms.slice(exponent, 0, 1), base, one),
    terms.ite(
      terms.reduce('reduceOr', base),
      terms.number(0, width),
      lowering.open(width, node, 'a negative power of 0'),
    ),
  );
  return terms.ite(terms.slice(exponent, exponent.width - 1, 1), inverse, result);
}

function comparison(run: Execution, node: ExpressionOf<'BinaryOp'>, a: Term, b: Term): Term | undefined {
  const { lowering, terms } = run;
  const type = lowering.typeOf(node.left);
  const below = (x: Term, y: Term): Term => less(run, node, x, y, type);
  const equal = (): Term =>
    type.kind === 'real' ? terms.not(terms.or(below(a, b), below(b, a))) : terms.compare('eq', a, b);
  const inverted = (value: Term): Term => (node.op.includes('Inequality') ? terms.not(value) : value);
  // To Yosys, a register with no first value is a 0 or a 1 in `===` too.
  const isPlain =
    lowering.options.isYosysDialect && [a, b].every((each) => each.op !== 'constant' || each.bits.unknown === 0n);
  if (/^Case/.test(node.op) && type.kind !== 'real' && !(isPlain && run.setting.mode !== 'initial'))
    return inverted(identical(run, a, b));
  if (/^Wildcard/.test(node.op)) return inverted(wildcardEqual(run, a, b));
  if (/quality$/.test(node.op)) return inverted(equal());
  if (node.op === 'LessThan' || node.op === 'GreaterThan') return node.op === 'LessThan' ? below(a, b) : below(b, a);
  if (node.op.endsWith('ThanEqual')) return terms.not(node.op === 'LessThanEqual' ? below(b, a) : below(a, b));
  return undefined;
}

export function binary(run: Execution, node: ExpressionOf<'BinaryOp'>): Term {
  const { lowering, terms } = run;
  const { op, left, right } = node;
  if (/^Logical(?!Shift)/.test(op)) return logical(run, node);
  if (op === 'LogicalShiftRight' && right.kind === 'Call' && /^\$any(?:const|seq)$/.test(right.subroutine))
    return run.evaluate({ ...right, type: node.type });
  const [a, b] = [run.evaluate(left), run.evaluate(right)];
  const type = lowering.typeOf(node);
  if (type.kind === 'real') {
    const [x, y] = [
      realOf(convert(run, left, a, lowering.typeOf(left), type)),
      realOf(convert(run, right, b, lowering.typeOf(right), type)),
    ];
    const apply = ON_REALS[op];
    if (!apply) throw unknownOperator(run, node);
    if (x === undefined || y === undefined) return notConstant(lowering, node, 'a real number');
    return realTerm(terms, type.text === 'shortreal' ? Math.fround(apply(x, y)) : apply(x, y));
  }
  const same = type.kind === 'integral' ? SAME_WIDTH[op] : undefined;
  if (same) return terms.binary(same, a, b);
  switch (op) {
    case 'BinaryXnor':
      return terms.not(terms.xor(a, b));
    case 'Divide':
    case 'Mod': {
      const result = terms.binary(`${type.isSigned ? 's' : 'u'}${op === 'Divide' ? 'div' : 'rem'}`, a, b);
      const open = lowering.open(a.width, node, 'a division by zero');
      return terms.ite(
        terms.reduce('reduceOr', b),
        result,
        type.isFourState || run.setting.mode !== 'initial' ? open : terms.known(open),
      );
    }
    case 'LogicalShiftLeft':
    case 'ArithmeticShiftLeft':
      return terms.shift('shl', a, b);
    case 'LogicalShiftRight':
    case 'ArithmeticShiftRight':
      return terms.shift(op === 'ArithmeticShiftRight' && type.isSigned ? 'ashr' : 'lshr', a, b);
    case 'Power':
      return power(run, node, a, b);
    default: {
      const result = comparison(run, node, a, b);
      if (!result) throw unknownOperator(run, node);
      return result;
    }
  }
}
