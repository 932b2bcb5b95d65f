/** Random expressions, each with its text and with its value as docs/itl.md defines it, in whole numbers. */

export const DECLARATIONS = `
  input [3:0] a, b;
  input signed [3:0] s;
  input [0:5] up;
  input c;
  input [2:0] mem [1:3];`;

export const WIDTHS = { a: 4, b: 4, s: 4, up: 6, c: 1, mem: 9 };

const unsigned = (width, value) => BigInt.asUintN(width, value);
const bit = (truth) => (truth ? 1n : 0n);

/** One with a `width` has a declared one. `value(read, cycle)` is the number that it stands for. */
export function randomExpression(random, depth) {
  const { below, pick } = random;
  const any = () => randomExpression(random, depth - 1);
  const cast = (inner, width) => ({
    text: `${width}'(${inner.text})`,
    width,
    value: (read, at) => unsigned(width, inner.value(read, at)),
  });
  const sized = () => cast(any(), 1 + below(6));
  const asSigned = ({ text, width, value }) => ({
    text: `$signed(${text})`,
    width,
    value: (read, at) => BigInt.asIntN(width, value(read, at)),
  });
  const of = (text, operands, compute, width) => ({
    text,
    width,
    value: (read, at) => compute(...operands.map((each) => each.value(read, at))),
  });
  const infix = (symbol, x, y, compute, width) => of(`(${x.text} ${symbol} ${y.text})`, [x, y], compute, width);
  const signal = (name) => ({ text: name, width: WIDTHS[name], value: (read, at) => read(name, at) });

  if (depth <= 0) {
    const number = BigInt(below(20));
    return pick([
      signal('a'),
      signal('b'),
      signal('c'),
      signal('up'),
      { ...asSigned(signal('s')), text: 's' },
      of(`${number}`, [], () => number),
      of(`5'h${number.toString(16)}`, [], () => number, 5),
      of('a[2:1]', [signal('a')], (x) => (x >> 1n) & 3n, 2),
      of('up[1:3]', [signal('up')], (x) => (x >> 2n) & 7n, 3),
      of('mem[3]', [signal('mem')], (x) => x & 7n, 3),
    ]);
  }
  const arithmetic = {
    '+': (x, y) => x + y,
    '-': (x, y) => x - y,
    '*': (x, y) => x * y,
  };
  const relations = {
    '<': (x, y) => x < y,
    '<=': (x, y) => x <= y,
    '>': (x, y) => x > y,
    '>=': (x, y) => x >= y,
    '&&': (x, y) => x !== 0n && y !== 0n,
    '||': (x, y) => x !== 0n || y !== 0n,
    '->': (x, y) => x === 0n || y !== 0n,
    '<->': (x, y) => (x === 0n) === (y === 0n),
  };
  const bitwise = { '&': (x, y) => x & y, '|': (x, y) => x | y, '^': (x, y) => x ^ y };
  // Adding 0 takes the width away, so that the operator works on numbers.
  const number = () =>
    infix(
      '+',
      any(),
      of('0', [], () => 0n),
      (x) => x,
    );
  const bitAt = (value, position, width) => (position >= 0n && position < width ? (value >> position) & 1n : 0n);
  const variableIndex = () =>
    infix(
      '-',
      pick([signal('a'), signal('b')]),
      of('3', [], () => 3n),
      (x, y) => x - y,
    );
  return pick([
    () =>
      pick(
        Object.entries(arithmetic).map(
          ([symbol, compute]) =>
            () =>
              infix(symbol, any(), any(), compute),
        ),
      )(),
    () =>
      pick(
        Object.entries(bitwise).map(
          ([symbol, compute]) =>
            () =>
              infix(symbol, number(), number(), compute),
        ),
      )(),
    () =>
      pick(
        Object.entries(relations).map(
          ([symbol, holds]) =>
            () =>
              infix(symbol, any(), any(), (x, y) => bit(holds(x, y)), 1),
        ),
      )(),
    () => infix('==', number(), any(), (x, y) => bit(x === y), 1),
    () => infix('!=', asSigned(cast(any(), 3)), cast(any(), 3), (x, y) => bit(unsigned(3, x) !== y), 1),
    () => infix('/', any(), pick([signal('b'), asSigned(signal('b'))]), (x, y) => (y === 0n ? 0n : x / y)),
    () => infix('%', any(), pick([signal('b'), asSigned(signal('b'))]), (x, y) => (y === 0n ? 0n : x % y)),
    () => infix('<<', any(), cast(any(), 2), (x, y) => x << y),
    () => infix('>>', number(), cast(any(), 3), (x, y) => x >> y),
    () => infix('>>>', asSigned(cast(any(), 5)), cast(any(), 3), (x, y) => x >> y, 5),
    () => infix('>>', asSigned(cast(any(), 5)), cast(any(), 3), (x, y) => BigInt.asIntN(5, unsigned(5, x) >> y), 5),
    () => asSigned(sized()),
    sized,
    () => ((x) => of(`(-${x.text})`, [x], (value) => -value))(any()),
    () => ((x) => of(`(!${x.text})`, [x], (value) => bit(value === 0n), 1))(any()),
    () => ((x) => of(`(~${x.text})`, [x], (value) => unsigned(x.width, ~value), x.width))(sized()),
    () => ((x) => of(`(~&${x.text})`, [x], (value) => bit(value !== unsigned(x.width, -1n)), 1))(sized()),
    () =>
      ((x) => of(`(^${x.text})`, [x], (value) => BigInt(value.toString(2).replaceAll('0', '').length % 2), 1))(sized()),
    () =>
      ((x) => of(`$countones(${x.text})`, [x], (value) => BigInt(value.toString(2).replaceAll('0', '').length)))(
        sized(),
      ),
    () =>
      ((x, y) =>
        of(
          `{2{${x.text}, ${y.text}}}`,
          [x, y],
          (p, q) => ((p << BigInt(y.width)) | q) * (1n + (1n << BigInt(x.width + y.width))),
          2 * (x.width + y.width),
        ))(sized(), sized()),
    () =>
      ((x, y, z) => of(`(${x.text} ? ${y.text} : ${z.text})`, [x, y, z], (p, q, r) => (p !== 0n ? q : r)))(
        any(),
        number(),
        number(),
      ),
    () =>
      ((x, y) =>
        of(`(${x.text} inside {3, [${y.text}:9]})`, [x, y], (p, q) => bit(p === 3n || (q <= p && p <= 9n)), 1))(
        any(),
        any(),
      ),
    () =>
      ((i) =>
        of(
          `mem[${i.text}]`,
          [signal('mem'), i],
          (x, at) => (at >= 1n && at <= 3n ? (x >> (3n * (3n - at))) & 7n : 0n),
          3,
        ))(variableIndex()),
    () =>
      ((i) => of(`a[${i.text} +: 2]`, [signal('a'), i], (x, at) => bitAt(x, at, 4n) + 2n * bitAt(x, at + 1n, 4n), 2))(
        variableIndex(),
      ),
    () =>
      ((i) =>
        of(`up[${i.text} -: 2]`, [signal('up'), i], (x, at) => bitAt(x, 5n - at, 6n) + 2n * bitAt(x, 6n - at, 6n), 2))(
        variableIndex(),
      ),
    () => ((x) => ({ ...x, text: `prev(${x.text})`, value: (read, at) => x.value(read, at - 1) }))(any()),
    () => ((x) => ({ ...x, text: `next(${x.text}, 2)`, value: (read, at) => x.value(read, at + 2) }))(any()),
  ])();
}
