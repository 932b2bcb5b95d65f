import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { AigBuilder } from '../../../src/model/aig/aig-builder.ts';
import type { Word } from '../../../src/model/aig/aig.ts';
import { play } from '../../../src/model/aig/playback.ts';
import { Stepper } from '../../../src/model/aig/stepper.ts';
import * as words from '../../../src/model/word/gates.ts';
import { BINARY, bitsOf, numberOf, UNARY, valuesOf, widths } from '../../support/arithmetic.ts';

type Build = (builder: AigBuilder, a: Word, b: Word) => Word;

/** Builds on inputs, or on a constant second operand, and simulates the gates. */
function evaluate(build: Build, a: bigint, aWidth: number, b: bigint, bWidth: number, constant = false): bigint {
  const builder = new AigBuilder();
  const [x, y] = [aWidth, bWidth].map((length) => Array.from({ length }, () => builder.input()));
  const result = build(builder, x, constant ? words.constant(b, bWidth) : y);
  const { aig, map } = builder.finish();
  const inputs = Uint8Array.from([...bitsOf(a, aWidth), ...bitsOf(b, bWidth)]);
  const [valueOf] = play(aig, { state: new Uint8Array(), inputs, length: 1 });
  return numberOf(result.map(map).map(valueOf));
}

const SAME_WIDTH: Record<string, Build> = {
  not: (_, a) => words.invert(a),
  neg: words.negate,
  redand: (g, a) => [words.reduceAnd(g, a)],
  redor: (g, a) => [words.reduceOr(g, a)],
  redxor: (g, a) => [words.reduceXor(g, a)],
  and: words.and,
  or: words.or,
  xor: words.xor,
  eq: (g, a, b) => [words.equal(g, a, b)],
  ult: (g, a, b) => [words.lessThan(g, a, b)],
  ulte: (g, a, b) => [words.lessOrEqual(g, a, b)],
  slt: (g, a, b) => [words.lessThan(g, a, b, true)],
  slte: (g, a, b) => [words.lessOrEqual(g, a, b, true)],
  add: words.add,
  sub: words.subtract,
  mul: words.multiply,
  udiv: words.divide,
  urem: words.remainder,
  sdiv: (g, a, b) => words.divide(g, a, b, true),
  srem: (g, a, b) => words.remainder(g, a, b, true),
};

const SHIFTS: Record<string, Build> = {
  sll: words.shiftLeft,
  srl: words.shiftRight,
  sra: words.shiftRightArithmetic,
};

for (const [name, build] of Object.entries({ ...SAME_WIDTH, ...SHIFTS })) {
  test(`${name} agrees with BigInt`, () => {
    const cases = fc.tuple(widths, widths).chain(([width, other]) => {
      const bWidth = name in SHIFTS ? other : width;
      return fc.tuple(valuesOf(width), fc.constant(width), valuesOf(bWidth), fc.constant(bWidth), fc.boolean());
    });
    const agrees = fc.property(cases, ([a, width, b, bWidth, constant]) => {
      const expected = BigInt.asUintN(width, BigInt((BINARY[name] ?? UNARY[name])(a, b, width)));
      assert.equal(evaluate(build, a, width, b, bWidth, constant), expected);
    });
    fc.assert(agrees, { seed: 1, numRuns: 150 });
  });
}

test('extend fills with zeros or the sign, and truncates', () => {
  const five = words.constant(5, 3);
  assert.equal(words.constantValue(words.extend(five, 7)), 5n);
  assert.equal(words.constantValue(words.extend(five, 7, true)), 0b1111101n);
  assert.equal(words.constantValue(words.extend(five, 2, true)), 1n);
  assert.equal(words.constantValue([new AigBuilder().input()]), undefined);
});

test('select picks by an index of any width, and falls back past the end', () => {
  for (const count of [0, 1, 3, 4, 5, 9]) {
    const table = Array.from({ length: count }, (_, i) => words.constant(10 + i, 5));
    for (const indexWidth of [0, 1, 2, 4]) {
      for (let index = 0; index < 2 ** indexWidth; index++) {
        const value = evaluate((g, a, b) => words.select(g, b, table, a), 31n, 5, BigInt(index), indexWidth);
        assert.equal(value, BigInt(index < count ? 10 + index : 31));
      }
    }
  }
});

test('a product is the same gates in either order', () => {
  const builder = new AigBuilder();
  const [a, b] = [0, 1].map(() => Array.from({ length: 9 }, () => builder.input()));
  assert.deepEqual(words.multiply(builder, a, b), words.multiply(builder, b, a));
});

test('operands of different widths are refused', () => {
  assert.throws(() => words.add(new AigBuilder(), words.constant(0, 2), words.constant(0, 3)), /different widths/);
});

test('a product of operands that repeat their top bits is right for every value', () => {
  for (const [signedA, signedB, width] of [
    [true, true, 7],
    [true, false, 8],
    [false, true, 5],
    [true, true, 4],
  ]) {
    const builder = new AigBuilder();
    const [a, b] = [3, 2].map((bits) => Array.from({ length: bits }, () => builder.input()));
    const product = words.multiply(builder, words.extend(a, width, signedA), words.extend(b, width, signedB));
    const { aig, map } = builder.finish();
    for (let bits = 0; bits < 32; bits++) {
      const stepper = new Stepper(aig, new Uint8Array());
      stepper.evaluate(
        Uint8Array.from({ length: 5 }, (_, i) => (bits >> i) & 1),
        0,
      );
      const [x, y] = [BigInt(bits & 7), BigInt(bits >> 3)];
      const expected = (signedA ? BigInt.asIntN(3, x) : x) * (signedB ? BigInt.asIntN(2, y) : y);
      assert.deepEqual(
        product.map((bit) => Number(stepper.value(map(bit)))),
        words.constant(expected, width),
      );
    }
  }
});
