import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Polynomial } from '../../../src/engines/algebra/polynomial.ts';
import { randomSource } from '../../frontends/itl/support.ts';
import { seeds } from '../harness.ts';

const VARIABLES = 12;

const maskOf = (variables) => variables.reduce((mask, variable) => mask | (1 << variable), 0);

/** The same arithmetic on a map from sets of variables to BigInts. */
class Reference {
  terms = new Map();

  constructor(bits) {
    this.bits = bits;
  }

  add({ variables, coefficients }, factor, others = 0) {
    coefficients.forEach((coefficient, subset) => {
      const mask = others | maskOf(variables.filter((_, i) => subset & (1 << i)));
      const sum = BigInt.asUintN(this.bits, (this.terms.get(mask) ?? 0n) + factor * BigInt(coefficient));
      if (sum === 0n) this.terms.delete(mask);
      else this.terms.set(mask, sum);
    });
  }

  replace(variable, value) {
    for (const [mask, coefficient] of [...this.terms].filter(([each]) => each & (1 << variable))) {
      this.terms.delete(mask);
      this.add(value, coefficient, mask ^ (1 << variable));
    }
  }
}

test('sums and substitutions give the terms and the coefficients that BigInt arithmetic gives', () => {
  for (const seed of seeds(60)) {
    const random = randomSource(seed);
    const bits = random.pick([1, 3, 25, 26, 27, 52, 64, 130]);
    const polynomial = new Polynomial(bits, VARIABLES, () => {});
    const reference = new Reference(bits);
    const valueBelow = (limit) => {
      const variables = [...new Set([0, 1, 2].map(() => random.below(limit)))];
      return { variables, coefficients: new Int8Array(1 << variables.length).map(() => random.below(17) - 8) };
    };
    const add = (value, exponent) => {
      polynomial.add(value, exponent);
      reference.add(value, 1n << BigInt(exponent));
    };
    for (let i = 0; i < 80; i++) add(valueBelow(VARIABLES), random.below(bits));
    for (let variable = VARIABLES - 1; variable >= 3; variable--) {
      const value = valueBelow(variable);
      const expected = polynomial.size + polynomial.growth(variable, value);
      polynomial.replace(variable, value);
      reference.replace(variable, value);
      const masks = Array.from(polynomial.terms(), (term) => maskOf(polynomial.variablesOf(term)));
      assert.deepEqual(masks.sort(), [...reference.terms.keys()].sort(), `seed ${seed}`);
      assert.equal(polynomial.size, expected, `seed ${seed}`);
    }
    // Only the right coefficients cancel.
    for (const [mask, coefficient] of [...reference.terms]) {
      const coefficients = new Int8Array(8).fill(-1, mask, mask + 1);
      for (let bit = 0; bit < bits; bit++)
        if ((coefficient >> BigInt(bit)) & 1n) add({ variables: [0, 1, 2], coefficients }, bit);
    }
    assert.equal(polynomial.size, 0, `seed ${seed}`);
  }
});
