/** System functions, and the methods of enumerations and arrays (IEEE 1800-2017, 6.19.5, 7.12 and clause 20). */
import { type BinaryOperator, type Term, valueOf } from '../../../model/word/term.ts';
import type { Terms } from '../../../model/word/terms.ts';
import type { Expression, ExpressionOf } from '../slang/tree.ts';
import { type Dimension, isUnpackedArray, lengthOf, type Type } from '../slang/types.ts';
import { integerOf, parseInteger, realOf, realTerm } from './constants.ts';
import { assignedValue, notConstant } from './conversions.ts';
import type { Execution } from './execution.ts';
import { identicalBits, unknownBits } from './matching.ts';
import { countOf } from './references.ts';

/** It gives nothing for a use that it does not cover. */
type BuiltIn = (run: Execution, node: ExpressionOf<'Call'>, args: readonly Expression[]) => Term | undefined;

/** A tree of adders, each as wide as its sum can be. */
function population(terms: Terms, value: Term): Term {
  if (value.width === 1) return value;
  const half = value.width >> 1;
  const width = value.width.toString(2).length;
  const [low, high] = [terms.slice(value, 0, half), terms.slice(value, half, value.width - half)];
  return terms.binary('add', terms.extend(population(terms, low), width), terms.extend(population(terms, high), width));
}

/** The bits that are 1. An `x` that is not a constant counts as the value that was chosen for it. */
const onesOf = (run: Execution, node: Expression): Term => run.terms.known(run.evaluate(node));

function countBits(run: Execution, [subject, ...controls]: readonly Expression[]): Term {
  const { terms } = run;
  const value = run.evaluate(subject);
  const states = [...new Set(controls.map((control) => terms.slice(run.evaluate(control), 0, 1)))];
  // A count of just the 0s or just the 1s is that of `$countones`. Any other asks about four states.
  const isPlain = states.length === 1 && valueOf(states[0]) !== undefined && value.op !== 'constant';
  const matches = states.map((state) => {
    const wanted = terms.repeat(state, value.width);
    return isPlain ? terms.known(terms.not(terms.xor(value, wanted))) : identicalBits(run, value, wanted);
  });
  return terms.extend(
    population(
      terms,
      matches.reduce((a, b) => terms.or(a, b)),
    ),
    32,
  );
}

function atMostOne(terms: Terms, value: Term): Term {
  let [seen, twice] = [terms.false, terms.false];
  for (let bit = 0; bit < value.width; bit++) {
    twice = terms.or(twice, terms.and(seen, terms.slice(value, bit, 1)));
    seen = terms.or(seen, terms.slice(value, bit, 1));
  }
  return terms.not(twice);
}

function ceilLog2(terms: Terms, value: Term): Term {
  const below = terms.binary('sub', value, terms.number(1, value.width));
  let result = terms.number(0, 32);
  for (let bit = 0; bit < value.width; bit++)
    result = terms.ite(terms.slice(below, bit, 1), terms.number(bit + 1, 32), result);
  return terms.ite(terms.reduce('reduceOr', value), result, terms.number(0, 32));
}

function dimensionsOf({ array, kind, width, members }: Type): Dimension[] {
  if (array && !members)
    return [array, ...(array.element.width > 1 || array.element.array ? dimensionsOf(array.element) : [])];
  return kind === 'integral' ? [array ?? { left: width - 1, right: 0 }] : [];
}

const query =
  (answer: (dimension: Dimension) => number): BuiltIn =>
  (run, node, [subject, which]) => {
    const { lowering, terms } = run;
    const dimensions = dimensionsOf(lowering.typeOf(subject));
    if (dimensions.length === 0) return undefined;
    const open = lowering.open(32, node, 'a dimension that does not exist');
    const options = [open, ...dimensions.map((dimension) => terms.number(answer(dimension), 32))];
    return which ? terms.select(run.evaluate(which), options, open) : options[1];
  };

const ofReal =
  (apply: (...values: number[]) => number): BuiltIn =>
  (run, node, args) => {
    const { lowering, terms } = run;
    const values = args.map((each) => realOf(assignedValue(run, each, lowering.hierarchy.types.of('real'))));
    if (!values.every((value) => value !== undefined)) return notConstant(lowering, node, 'a real number');
    const [result, { kind, width }] = [apply(...values), lowering.typeOf(node)];
    if (kind === 'real') return realTerm(terms, result);
    return Number.isFinite(result) ? terms.number(BigInt(result), width) : undefined;
  };

const MATHEMATICS =
  'log10 exp sqrt pow floor ceil sin cos tan asin acos atan atan2 hypot sinh cosh tanh asinh acosh atanh';

function membersOf({ terms }: Execution, { members, width }: Type): Term[] | undefined {
  const values = members?.map(({ value }) => parseInteger(value, width));
  return values?.every((bits) => bits !== undefined) ? values.map((bits) => terms.constant(bits)) : undefined;
}

/** `result(position)` for the member that the value is, and `otherwise` for a value that is none. */
const byMember =
  (
    result: (run: Execution, position: number, members: readonly Term[], args: readonly Expression[]) => Term,
  ): BuiltIn =>
  (run, node, args) => {
    const { lowering, terms } = run;
    const type = lowering.typeOf(args[0]);
    const members = membersOf(run, type);
    if (!members) return undefined;
    const value = run.evaluate(args[0]);
    const isMember = (member: Term): Term =>
      value.op === 'constant'
        ? terms.reduce('reduceAnd', identicalBits(run, value, member))
        : terms.compare('eq', value, member);
    const { kind, width, isFourState } = lowering.typeOf(node);
    const otherwise =
      kind === 'string' || !isFourState
        ? terms.number(0, width)
        : lowering.open(width, node, 'a value outside its enumeration');
    return members.reduceRight(
      (rest, member, position) => terms.ite(isMember(member), result(run, position, members, args), rest),
      otherwise,
    );
  };

const neighbour = (direction: number): BuiltIn =>
  byMember((run, position, members, [, steps]) => {
    const distance = direction * (steps ? countOf(run, steps) % members.length : 1);
    return members[(position + distance + members.length) % members.length];
  });

const reduction =
  (op: BinaryOperator): BuiltIn =>
  (run, { iterVar, iterExpr }, [subject]) => {
    const { lowering, terms } = run;
    const type = lowering.typeOf(subject);
    if (!isUnpackedArray(type) || (!iterExpr && type.array.element.kind !== 'integral')) return undefined;
    const [whole, { element }] = [run.evaluate(subject), type.array];
    const values = Array.from({ length: lengthOf(type.array) }, (_, index) => {
      const item = terms.slice(whole, index * element.width, element.width);
      if (!iterVar || !iterExpr) return item;
      run.declare(iterVar, element, item);
      return run.evaluate(iterExpr);
    });
    return values.reduce((a, b) => terms.binary(op, a, b));
  };

/** As a task, a `$cast` that fails is an error of the simulation, and it too leaves its target as it was. */
const dynamicCast: BuiltIn = (run, node, [target, source]) => {
  const { lowering, terms } = run;
  const left = target.kind === 'Assignment' ? target.left : target;
  const type = lowering.typeOf(left);
  if (type.kind !== 'integral') return undefined;
  const from = lowering.typeOf(source);
  const value = run.evaluate(source);
  const width = Math.max(from.width, type.width);
  const isMember = (member: Term): Term =>
    terms.compare('eq', terms.extend(value, width, from.isSigned), terms.extend(member, width, type.isSigned));
  const fits = terms.known(terms.any(membersOf(run, type)?.map(isMember) ?? [terms.true]));
  run.store.choose([{ condition: fits, run: () => run.assign(left, terms.extend(value, type.width, from.isSigned)) }]);
  return terms.extend(fits, lowering.typeOf(node).width);
};

const same: BuiltIn = (run, _, [operand]) => run.evaluate(operand);
const anyValue: BuiltIn = ({ lowering, terms }, node, args) =>
  args.length === 0 ? terms.input(lowering.typeOf(node).width) : undefined;

export const BUILT_INS: Readonly<Record<string, BuiltIn | undefined>> = {
  $signed: same,
  $unsigned: same,
  $realtobits: same,
  $bitstoreal: same,
  $random: anyValue,
  $urandom: anyValue,
  $cast: dynamicCast,
  $clog2: (run, _, [operand]) => ceilLog2(run.terms, run.evaluate(operand)),
  $countones: (run, _, [operand]) => run.terms.extend(population(run.terms, onesOf(run, operand)), 32),
  $countbits: (run, _, args) => countBits(run, args),
  $onehot0: (run, _, [operand]) => atMostOne(run.terms, onesOf(run, operand)),
  $onehot(run, _, [operand]) {
    const ones = onesOf(run, operand);
    return run.terms.and(atMostOne(run.terms, ones), run.terms.reduce('reduceOr', ones));
  },
  $isunknown: (run, _, [operand]) => run.terms.reduce('reduceOr', unknownBits(run, run.evaluate(operand))),
  $bits({ lowering, terms }, _, [operand]) {
    const { kind, width } = lowering.typeOf(operand);
    return kind === 'integral' || kind === 'unpacked' ? terms.number(width, 32) : undefined;
  },
  $left: query(({ left }) => left),
  $right: query(({ right }) => right),
  $low: query(({ left, right }) => Math.min(left, right)),
  $high: query(({ left, right }) => Math.max(left, right)),
  $size: query(lengthOf),
  $increment: query(({ left, right }) => (left >= right ? 1 : -1)),
  $dimensions({ lowering, terms }, _, [operand]) {
    const type = lowering.typeOf(operand);
    return type.array ? terms.number(dimensionsOf(type).length, 32) : undefined;
  },
  $unpacked_dimensions({ lowering, terms }, _, [operand]) {
    let [type, count] = [lowering.typeOf(operand), 0];
    for (; isUnpackedArray(type); type = type.array.element) count++;
    return type.kind === 'other' ? undefined : terms.number(count, 32);
  },
  $itor(run, node, [operand]) {
    const value = integerOf(assignedValue(run, operand, run.lowering.hierarchy.types.of('longint')), true);
    return value === undefined ? notConstant(run.lowering, node, 'a real number') : realTerm(run.terms, Number(value));
  },
  $rtoi: ofReal(Math.trunc),
  $ln: ofReal(Math.log),
  ...Object.fromEntries(
    MATHEMATICS.split(' ').map((name) => [`$${name}`, ofReal(Math[name as 'pow'] as () => number)]),
  ),

  first: (run, _, [subject]) => membersOf(run, run.lowering.typeOf(subject))?.at(0),
  last: (run, _, [subject]) => membersOf(run, run.lowering.typeOf(subject))?.at(-1),
  num({ lowering, terms }, _, [subject]) {
    const { members } = lowering.typeOf(subject);
    return members && terms.number(members.length, 32);
  },
  next: neighbour(1),
  prev: neighbour(-1),
  name: byMember(({ lowering }, position, _, [subject]) =>
    lowering.string(lowering.typeOf(subject).members?.[position].name ?? ''),
  ),
  len(run, _, [subject]) {
    const text = run.lowering.textOf(run.evaluate(subject));
    return text === undefined ? undefined : run.terms.number(text.length, 32);
  },
  sum: reduction('add'),
  product: reduction('mul'),
  and: reduction('and'),
  or: reduction('or'),
  xor: reduction('xor'),
};
