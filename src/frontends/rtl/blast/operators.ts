import type { AigBuilder } from '../../../model/aig/aig-builder.ts';
import { FALSE, type Lit, not, notIf, TRUE, type Word } from '../../../model/aig/aig.ts';
import * as words from '../../../model/word/gates.ts';
import { MAGIC } from '../probe.ts';
import { type Cell, type Net, parameter } from '../yosys/netlist.ts';

/** How an operator gets at its operands. */
export interface Reader {
  readonly builder: AigBuilder;
  bit(net: Net): Lit;
  isUnknown(lit: Lit): Lit;
  /** Whether a net is a literal `x`, or a copy of one. */
  isWildcard(net: Net): boolean;
  /** Whether a `case` is a chain of multiplexers, which is known where its branches agree even if its subject is `x`. */
  readonly chainsCases?: boolean;
}

type Binary = (builder: AigBuilder, a: Word, b: Word) => Word;

const SAME_WIDTH: Readonly<Record<string, Binary | undefined>> = {
  $and: words.and,
  $or: words.or,
  $xor: words.xor,
  $xnor: (builder, a, b) => words.invert(words.xor(builder, a, b)),
  $add: words.add,
  $sub: words.subtract,
  $mul: words.multiply,
};

/** The types of cell that `blastOperator` knows. */
export const OPERATORS: readonly string[] = [
  ...Object.keys(SAME_WIDTH),
  ...`$buf $pos $not $neg $reduce_and $reduce_or $reduce_bool $reduce_xor $reduce_xnor $logic_not $logic_and $logic_or
  $eq $ne $eqx $nex $lt $ge $le $gt $div $mod $pow $shl $sshl $shr $sshr $shift $shiftx $mux $bwmux $pmux $bmux $demux`.split(
    /\s+/,
  ),
];

const chunks = (word: Word, size: number): Word[] =>
  Array.from({ length: word.length / size }, (_, index) => word.slice(index * size, (index + 1) * size));

/** The output of a combinational cell of Yosys's library, or nothing if the cell is of another kind. */
export function blastOperator(cell: Cell, reader: Reader): Word | undefined {
  const { builder } = reader;
  const { type, connections } = cell;
  const width = connections.Y?.length ?? 0;
  const port = (name: string): Word => connections[name].map((net) => reader.bit(net));
  const unknown = (length = width): Word => Array.from({ length }, () => reader.bit('x'));
  const aSigned = parameter(cell, 'A_SIGNED') !== 0;
  const bSigned = parameter(cell, 'B_SIGNED') !== 0;
  const signed = aSigned && bSigned;
  const operands = (size: number): [Word, Word] => [
    words.extend(port('A'), size, signed),
    words.extend(port('B'), size, signed),
  ];
  const widest = Math.max(connections.A?.length ?? 0, connections.B?.length ?? 0);
  const shifted = (): Word => words.extend(port('A'), Math.max(connections.A.length, width), aSigned);

  const sameWidth = SAME_WIDTH[type];
  if (sameWidth) return sameWidth(builder, ...operands(width));
  switch (type) {
    case '$buf':
    case '$pos':
      return words.extend(port('A'), width, aSigned);
    case '$not':
      return words.invert(words.extend(port('A'), width, aSigned));
    case '$neg':
      return words.negate(builder, words.extend(port('A'), width, aSigned));
    case '$reduce_and':
      return [builder.all(port('A'))];
    case '$reduce_or':
    case '$reduce_bool':
    case '$logic_not':
      return [notIf(builder.any(port('A')), type === '$logic_not')];
    case '$reduce_xor':
    case '$reduce_xnor':
      return [notIf(words.reduceXor(builder, port('A')), type === '$reduce_xnor')];
    case '$logic_and':
      return [builder.and(builder.any(port('A')), builder.any(port('B')))];
    case '$logic_or':
      return [builder.or(builder.any(port('A')), builder.any(port('B')))];
    case '$eq':
    case '$ne':
      // A `case` item with an `x` in it matches no value.
      if (cell.name.includes('$procmux$') && connections.B.includes('x')) return [FALSE];
      return [notIf(words.equal(builder, ...operands(widest)), type === '$ne')];
    case '$eqx':
    case '$nex':
      if (connections.A.slice(1).toReversed().join('') === MAGIC)
        return [reader.isWildcard(connections.A[0]) ? TRUE : FALSE];
      return [notIf(identical(cell, widest, signed, reader), type === '$nex')];
    case '$lt':
    case '$ge':
      return [notIf(words.lessThan(builder, ...operands(widest), signed), type === '$ge')];
    case '$le':
    case '$gt':
      return [notIf(words.lessOrEqual(builder, ...operands(widest), signed), type === '$gt')];
    case '$div':
    case '$mod': {
      const [a, b] = operands(Math.max(widest, width));
      const result = (type === '$div' ? words.divide : words.remainder)(builder, a, b, signed);
      return words.mux(builder, builder.any(b), result.slice(0, width), unknown());
    }
    case '$pow':
      return power(builder, shifted(), aSigned, port('B'), bSigned, unknown(Math.max(connections.A.length, width)));
    case '$shl':
    case '$sshl':
      return words.shiftLeft(builder, shifted(), port('B'));
    case '$shr':
    case '$sshr':
      return (type === '$sshr' && aSigned ? words.shiftRightArithmetic : words.shiftRight)(
        builder,
        shifted(),
        port('B'),
      );
    case '$shift':
      return shiftEitherWay(builder, shifted(), port('B'), bSigned);
    case '$shiftx': {
      const amount = port('B');
      const padded = (word: Word): Word => words.extend(word, Math.max(word.length, width));
      const inside = shiftEitherWay(builder, padded(connections.A.map(() => TRUE)), amount, bSigned);
      const value = shiftEitherWay(builder, padded(port('A')), amount, bSigned);
      return unknown().map((outside, bit) => builder.mux(inside[bit], value[bit], outside));
    }
    case '$mux':
      return words.mux(builder, port('S')[0], port('B'), port('A'));
    case '$bwmux': {
      const [a, b] = [port('A'), port('B')];
      return port('S').map((select, bit) => builder.mux(select, b[bit], a[bit]));
    }
    case '$pmux': {
      // Without `parallel_case`, Yosys makes these only from items that exclude each other.
      const selects = port('S');
      const cases = chunks(port('B'), width);
      if (reader.chainsCases)
        return cases.reduce((rest, word, index) => words.mux(builder, selects[index], word, rest), port('A'));
      const none = not(builder.any(selects));
      return port('A').map((otherwise, bit) =>
        builder.or(
          builder.any(selects.map((select, index) => builder.and(select, cases[index][bit]))),
          builder.and(none, otherwise),
        ),
      );
    }
    case '$bmux':
      return words.select(builder, port('S'), chunks(port('A'), width));
    case '$demux': {
      const value = port('A');
      return decode(builder, port('S'), width / value.length).flatMap((hit) =>
        value.map((lit) => builder.and(hit, lit)),
      );
    }
    default:
      return undefined;
  }
}

/** For each number below `count`, whether `index` is that number. */
export function decode(builder: AigBuilder, index: Word, count: number): Lit[] {
  const needed = Math.min(index.length, Math.ceil(Math.log2(count)));
  let hits = [not(builder.any(index.slice(needed)))];
  for (const bit of index.slice(0, needed).toReversed()) {
    hits = hits.flatMap((hit) => [builder.and(hit, not(bit)), builder.and(hit, bit)]);
  }
  return Array.from({ length: count }, (_, value) => hits[value] ?? FALSE);
}

/** `===`. Against a literal `x`, which is also what Yosys makes of `z`, it asks whether the other side is unknown. */
function identical({ connections }: Cell, width: number, signed: boolean, reader: Reader): Lit {
  const at = (port: string, bit: number): Net =>
    connections[port][bit] ?? ((signed && connections[port].at(-1)) || '0');
  const bits = Array.from({ length: width }, (_, bit) => {
    const [a, b] = [at('A', bit), at('B', bit)];
    if (typeof a === 'string' && typeof b === 'string') return a === b ? TRUE : FALSE;

    if (a === 'x' || b === 'x') return reader.isUnknown(reader.bit(a === 'x' ? b : a));
    return reader.builder.same(reader.bit(a), reader.bit(b));
  });
  return reader.builder.all(bits);
}

/** Right for a positive amount, left for a negative one. */
function shiftEitherWay(builder: AigBuilder, a: Word, amount: Word, signed: boolean): Word {
  const right = words.shiftRight(builder, a, amount);
  const negative = signed ? words.signOf(amount) : FALSE;
  return negative === FALSE
    ? right
    : words.mux(builder, negative, words.shiftLeft(builder, a, words.negate(builder, amount)), right);
}

/** Table 11-4 of IEEE 1800-2017. */
function power(
  builder: AigBuilder,
  base: Word,
  baseSigned: boolean,
  exponent: Word,
  signed: boolean,
  unknown: Word,
): Word {
  const [zero, one] = [words.constant(0, base.length), words.constant(1, base.length)];
  let result = one;
  let square = base;
  for (const bit of exponent.slice(0, exponent.findLastIndex((lit) => lit !== FALSE) + 1)) {
    if (bit !== FALSE) result = words.mux(builder, bit, words.multiply(builder, result, square), result);
    square = words.multiply(builder, square, square);
  }
  const isMinusOne = baseSigned ? builder.all(base) : FALSE;
  const isUnit = builder.or(words.equal(builder, base, one), isMinusOne);
  const inverse = words.mux(
    builder,
    isUnit,
    words.mux(builder, exponent[0], base, one),
    words.mux(builder, builder.any(base), zero, unknown),
  );
  return words.mux(builder, signed ? words.signOf(exponent) : FALSE, inverse, result);
}
