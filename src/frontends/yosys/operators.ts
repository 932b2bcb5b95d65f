/** The combinational cells of Yosys's library, as terms. */
import { type BinaryOperator, type Comparison, type Reduction, type Term, valueOf } from '../../model/word/term.ts';
import type { Terms } from '../../model/word/terms.ts';
import { type Cell, type Net, parameter } from './netlist.ts';
import type { Wiring } from './wiring.ts';

/** The ports of one cell. Each reading of a port chooses its `x` bits anew. */
class Operands {
  readonly cell: Cell;
  readonly wiring: Wiring;
  readonly terms: Terms;
  /** Of the result. */
  readonly width: number;
  readonly widest: number;
  readonly isASigned: boolean;
  readonly isBSigned: boolean;
  readonly areSigned: boolean;

  constructor(cell: Cell, wiring: Wiring) {
    const { A, B = [], Y } = cell.connections;
    this.cell = cell;
    this.wiring = wiring;
    this.terms = wiring.terms;
    this.width = Y.length;
    this.widest = Math.max(A.length, B.length);
    this.isASigned = parameter(cell, 'A_SIGNED') !== 0;
    this.isBSigned = parameter(cell, 'B_SIGNED') !== 0;
    this.areSigned = this.isASigned && this.isBSigned;
  }

  port(name: string): Term {
    return this.wiring.read(this.cell.connections[name]);
  }

  /** A port, cut into words as wide as the result. */
  words(name: string): Term[] {
    const [nets, { width }] = [this.cell.connections[name], this];
    return Array.from({ length: nets.length / width }, (_, at) =>
      this.wiring.read(nets.slice(at * width, (at + 1) * width)),
    );
  }

  /** `A`, at least as wide as the result. */
  first(): Term {
    const a = this.port('A');
    return this.terms.extend(a, Math.max(a.width, this.width), this.isASigned);
  }

  both(width: number): Term[] {
    return ['A', 'B'].map((name) => this.terms.extend(this.port(name), width, this.areSigned));
  }

  isTrue(name: string): Term {
    return this.terms.reduce('reduceOr', this.port(name));
  }
}

/** What it gives is cut short or filled with zeros to the width of the result. */
type Lowering = (operands: Operands, terms: Terms) => Term;

const inverted =
  (lower: Lowering): Lowering =>
  (operands, terms) =>
    terms.not(lower(operands, terms));

const binary =
  (op: BinaryOperator): Lowering =>
  (operands, terms) => {
    const [a, b] = operands.both(operands.width);
    return terms.binary(op, a, b);
  };

const reduction =
  (op: Reduction): Lowering =>
  (operands, terms) =>
    terms.reduce(op, operands.port('A'));

const less =
  (isSwapped: boolean): Lowering =>
  (operands, terms) => {
    const [a, b] = operands.both(operands.widest);
    const op: Comparison = operands.areSigned ? 'slt' : 'ult';
    return isSwapped ? terms.compare(op, b, a) : terms.compare(op, a, b);
  };

const division =
  (unsigned: BinaryOperator, signed: BinaryOperator): Lowering =>
  (operands, terms) => {
    const [a, b] = operands.both(Math.max(operands.widest, operands.width));
    const result = terms.binary(operands.areSigned ? signed : unsigned, a, b);
    return terms.ite(terms.reduce('reduceOr', b), result, terms.input(a.width));
  };

const copy: Lowering = (operands) => operands.first();
const shiftLeft: Lowering = (operands, terms) => terms.shift('shl', operands.first(), operands.port('B'));
const negate = (terms: Terms, a: Term): Term => terms.binary('sub', terms.number(0, a.width), a);
const signOf = (terms: Terms, a: Term, isSigned: boolean): Term =>
  isSigned && a.width > 0 ? terms.slice(a, a.width - 1, 1) : terms.false;

const equal: Lowering = (operands, terms) => {
  const { name, connections } = operands.cell;
  // A `case` item with an `x` in it matches no value.
  if (name.includes('$procmux$') && connections.B.includes('x')) return terms.false;
  const [a, b] = operands.both(operands.widest);
  return terms.compare('eq', a, b);
};

/** `===`. Two states cannot tell whether a signal is `x`, so against a literal `x` the answer is open. */
const identical: Lowering = ({ cell, wiring, widest, areSigned }, terms) => {
  const at = (port: string, bit: number): Net =>
    cell.connections[port].at(bit) ?? (areSigned ? cell.connections[port].at(-1) : undefined) ?? '0';
  const bits = Array.from({ length: widest }, (_, bit) => {
    const [a, b] = [at('A', bit), at('B', bit)];
    if (typeof a === 'string' && typeof b === 'string') return a === b ? terms.true : terms.false;
    return terms.compare('eq', wiring.read([a]), wiring.read([b]));
  });
  return terms.reduce('reduceAnd', terms.concat(bits));
};

/** Right for a positive amount, left for a negative one. */
const shiftEitherWay = (terms: Terms, a: Term, amount: Term, isSigned: boolean): Term =>
  terms.ite(
    signOf(terms, amount, isSigned),
    terms.shift('shl', a, negate(terms, amount)),
    terms.shift('lshr', a, amount),
  );

/** A part select, whose bits from outside `A` are any value. */
const shiftInAnything: Lowering = (operands, terms) => {
  const [a, amount, { width }] = [operands.port('A'), operands.port('B'), operands];
  const [inside, value] = [terms.number(-1, a.width), a].map((word) =>
    terms.slice(
      shiftEitherWay(terms, terms.extend(word, Math.max(a.width, width)), amount, operands.isBSigned),
      0,
      width,
    ),
  );
  return terms.blend(inside, value, terms.input(width));
};

/** Table 11-4 of IEEE 1800-2017. */
const power: Lowering = (operands, terms) => {
  const [base, exponent] = [operands.first(), operands.port('B')];
  const [zero, one] = [0, 1].map((value) => terms.number(value, base.width));
  let result = one;
  for (let bit = 0, square = base; bit < exponent.width; bit++, square = terms.binary('mul', square, square))
    result = terms.ite(terms.slice(exponent, bit, 1), terms.binary('mul', result, square), result);
  const isNegative = signOf(terms, exponent, operands.isBSigned);
  if (valueOf(isNegative) === 0n) return result;
  const isMinusOne = operands.isASigned ? terms.reduce('reduceAnd', base) : terms.false;
  const inverse = terms.ite(
    terms.or(terms.compare('eq', base, one), isMinusOne),
    terms.ite(terms.slice(exponent, 0, 1), base, one),
    terms.ite(terms.reduce('reduceOr', base), zero, terms.input(base.width)),
  );
  return terms.ite(isNegative, inverse, result);
};

/** Without `parallel_case`, Yosys makes these only from items that exclude each other. */
const oneHotChoice: Lowering = (operands, terms) => {
  const selects = operands.port('S');
  return operands
    .words('B')
    .reduce((rest, word, at) => terms.ite(terms.slice(selects, at, 1), word, rest), operands.port('A'));
};

const demultiplex: Lowering = (operands, terms) => {
  const [a, index] = [operands.port('A'), operands.port('S')];
  const wordAt = (_: unknown, at: number): Term =>
    terms.ite(terms.compare('eq', index, terms.number(at, index.width)), a, terms.number(0, a.width));
  return terms.concat(Array.from({ length: operands.width / a.width }, wordAt));
};

const LOWERINGS = new Map<string, Lowering>(
  Object.entries({
    $buf: copy,
    $pos: copy,
    $equiv: copy,
    $_BUF_: copy,
    $not: inverted(copy),
    $_NOT_: inverted(copy),
    $neg: (operands, terms) => negate(terms, operands.first()),

    $and: binary('and'),
    $_AND_: binary('and'),
    $or: binary('or'),
    $xor: binary('xor'),
    $xnor: inverted(binary('xor')),
    $add: binary('add'),
    $sub: binary('sub'),
    $mul: binary('mul'),
    $div: division('udiv', 'sdiv'),
    $mod: division('urem', 'srem'),
    $pow: power,

    $reduce_and: reduction('reduceAnd'),
    $reduce_or: reduction('reduceOr'),
    $reduce_bool: reduction('reduceOr'),
    $reduce_xor: reduction('reduceXor'),
    $reduce_xnor: inverted(reduction('reduceXor')),
    $logic_not: inverted(reduction('reduceOr')),
    $logic_and: (operands, terms) => terms.and(operands.isTrue('A'), operands.isTrue('B')),
    $logic_or: (operands, terms) => terms.or(operands.isTrue('A'), operands.isTrue('B')),

    $eq: equal,
    $ne: inverted(equal),
    $eqx: identical,
    $nex: inverted(identical),
    $lt: less(false),
    $ge: inverted(less(false)),
    $gt: less(true),
    $le: inverted(less(true)),

    $shl: shiftLeft,
    $sshl: shiftLeft,
    $shr: (operands, terms) => terms.shift('lshr', operands.first(), operands.port('B')),
    $sshr: (operands, terms) => terms.shift(operands.isASigned ? 'ashr' : 'lshr', operands.first(), operands.port('B')),
    $shift: (operands, terms) => shiftEitherWay(terms, operands.first(), operands.port('B'), operands.isBSigned),
    $shiftx: shiftInAnything,

    $mux: (operands, terms) => terms.ite(operands.port('S'), operands.port('B'), operands.port('A')),
    $bwmux: (operands, terms) => terms.blend(operands.port('S'), operands.port('B'), operands.port('A')),
    $pmux: oneHotChoice,
    $bmux: (operands, terms) => terms.select(operands.port('S'), operands.words('A'), terms.number(0, operands.width)),
    $demux: demultiplex,
  } satisfies Record<string, Lowering>),
);

export const OPERATORS: readonly string[] = [...LOWERINGS.keys()];

/** The output of a combinational cell, or nothing if the cell is of another kind. */
export function lowerOperator(cell: Cell, wiring: Wiring): Term | undefined {
  const lower = LOWERINGS.get(cell.type);
  if (!lower) return undefined;
  const operands = new Operands(cell, wiring);
  return operands.width === 0 ? wiring.terms.number(0, 0) : lower(operands, wiring.terms);
}
