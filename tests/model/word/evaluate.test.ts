import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { type Bits, bitsOf, formatBits, parseBits } from '../../../src/model/word/bits.ts';
import { evaluate } from '../../../src/model/word/evaluate.ts';
import type { Operator } from '../../../src/model/word/term.ts';
import { BINARY, UNARY, valuesOf, widths } from '../../support/arithmetic.ts';
import { randoms, runs } from '../netlist/support.ts';
import { randomBits } from './support.ts';

const REFERENCES = {
  ...Object.fromEntries(
    ['and', 'or', 'xor', 'add', 'sub', 'mul', 'udiv', 'urem', 'sdiv', 'srem', 'eq', 'ult', 'slt'].map((op) => [
      op,
      BINARY[op],
    ]),
  ),
  not: UNARY.not,
  reduceAnd: UNARY.redand,
  reduceOr: UNARY.redor,
  reduceXor: UNARY.redxor,
  shl: BINARY.sll,
  lshr: BINARY.srl,
  ashr: BINARY.sra,
};

const widthOf = (op: string, width: number): number => (/^(reduce|eq|[us]lt)/.test(op) ? 1 : width);

for (const [op, reference] of Object.entries(REFERENCES)) {
  test(`'${op}' on known bits is BigInt arithmetic`, () => {
    const cases = widths.chain((width) => fc.tuple(fc.constant(width), valuesOf(width), valuesOf(width)));
    const property = fc.property(cases, ([width, a, b]) => {
      const found = evaluate(op as Operator, widthOf(op, width), [bitsOf(a, width), bitsOf(b, width)]);
      assert.deepEqual(found, bitsOf(BigInt(reference(a, b, width)), widthOf(op, width)));
    });
    fc.assert(property, runs(150));
  });
}

/** Every value that `bits` may stand for. */
const completionsOf = ({ width, ones, unknown }: Bits): bigint[] =>
  Array.from({ length: 2 ** width }, (_, value) => BigInt(value)).filter((value) => ((value ^ ones) & ~unknown) === 0n);

test('logic gives x exactly where the values that its operands may have disagree', () => {
  const property = fc.property(randoms, (random) => {
    const op = random.pick(['and', 'or', 'xor', 'not', 'reduceAnd', 'reduceOr', 'reduceXor', 'eq'] as const);
    const width = 1 + random.below(4);
    const [a, b] = [randomBits(random, width, '0011xz'), randomBits(random, width, '0011xz')];
    const reference = BINARY[op] ?? REFERENCES[op as keyof typeof REFERENCES];
    const outcomes = completionsOf(a).flatMap((x) =>
      completionsOf(b).map((y) => formatBits(bitsOf(BigInt(reference(x, y, width)), widthOf(op, width)))),
    );
    const expected = Array.from(outcomes[0], (digit, at) =>
      outcomes.every((each) => each[at] === digit) ? digit : 'x',
    );
    assert.equal(formatBits(evaluate(op, widthOf(op, width), [a, b])), expected.join(''));
  });
  fc.assert(property, runs(600));
});

const EXAMPLES: [Operator, string[], string][] = [
  ['add', ['000z', '0000'], 'xxxx'],
  ['mul', ['0000', 'x000'], 'xxxx'],
  ['ult', ['0x', '11'], 'x'],
  ['shl', ['1zx0', '01'], 'zx00'],
  ['ashr', ['z010', '10'], 'zzz0'],
  ['lshr', ['0000', 'x'], 'xxxx'],
  ['signExtend', ['z1'], 'zzz1'],
  ['concat', ['x0', '1z'], '1zx0'],
  ['buffer', ['01xz'], '01xx'],
  ['known', ['01xz'], '0100'],
  ['unknown', ['01xz'], '0011'],
  ['floating', ['01xz'], '0001'],
  ['ite', ['1', '01xz', '1111'], '01xz'],
  ['ite', ['z', '0011zz1', '0101zxz'], '0xx1zxx'],
  ['blend', ['10xx', 'z011', '0z10'], 'zz1x'],
  ['select', ['01', '00', '10', 'z1'], 'z1'],
  ['select', ['10', '00', '10', 'z1'], '00'],
  ['select', ['0x', '11', '11', '11'], 'xx'],
];

for (const [op, operands, expected] of EXAMPLES) {
  test(`${op}(${operands.join(', ')}) is ${expected}`, () => {
    assert.equal(formatBits(evaluate(op, expected.length, operands.map(parseBits))), expected);
  });
}
