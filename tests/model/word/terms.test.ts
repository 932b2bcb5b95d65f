import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { type Bits, floatingBits, formatBits } from '../../../src/model/word/bits.ts';
import { simulate } from '../../../src/model/word/simulator.ts';
import { EVERY_STEP, type Term } from '../../../src/model/word/term.ts';
import { Terms } from '../../../src/model/word/terms.ts';
import { randoms, runs } from '../netlist/support.ts';
import { Expressions, randomBits } from './support.ts';

test('every simplification keeps the four-state value', () => {
  const property = fc.property(randoms, (random) => {
    const terms = new Terms();
    const inputs = [1, 3, 4].map((width) => terms.input(width));
    const wires = [1, 2, 5].map((width) => terms.wire(width));
    const vocabulary = { digits: '000111xz', unary: ['known', 'unknown', 'floating'] } as const;
    const expressions = new Expressions(random, terms, [...inputs, ...wires], vocabulary);
    expressions.grow(30);
    for (let round = 0; round < 4; round++) {
      const values = new Map<Term, Bits>([
        ...inputs.map((term) => [term, randomBits(random, term.width)] as const),
        ...wires.map((term) => [term, randomBits(random, term.width, '0011xz')] as const),
      ]);
      const [found, expected] = (['term', 'plain'] as const).map((side) =>
        simulate(
          expressions.pool.map((twin) => twin[side]),
          (term) => values.get(term),
        ),
      );
      expressions.pool.forEach(({ term, plain }, at) => {
        assert.equal(formatBits(found[at]), formatBits(expected[at]), `${plain.op} became ${term.op}`);
        assert.ok(term.mayFloat || floatingBits(found[at]) === 0n, `${term.op} is z, but says that it never is`);
      });
    }
  });
  fc.assert(property, runs(400));
});

test('equal terms are one object, but each constant with an x is its own', () => {
  const terms = new Terms();
  const [a, b] = [terms.input(4), terms.input(4)];
  assert.equal(terms.and(a, b), terms.and(b, a));
  assert.equal(terms.concat([terms.slice(a, 0, 1), terms.slice(a, 1, 3)]), a);
  assert.notEqual(terms.x(4), terms.x(4));
});

test('a past value may be z if its first value is', () => {
  const terms = new Terms();
  assert.ok(terms.past(terms.input(1), EVERY_STEP, { width: 1, ones: 0n, unknown: 1n }).mayFloat);
});

test('a long chain of choices on a vector of many fields needs no deep stack', () => {
  const terms = new Terms();
  let value = terms.concat([terms.input(2), terms.input(2)]);
  for (let step = 0; step < 20_000; step++)
    value = terms.ite(terms.input(1), terms.insert(value, 0, terms.input(2)), value);
  const [bits] = simulate([value], (term) =>
    term.op === 'input' ? { width: term.width, ones: 1n, unknown: 0n } : undefined,
  );
  assert.equal(formatBits(bits), '0101');
});
