import assert from 'node:assert/strict';
import { test } from 'node:test';
import { checkProofs } from '../../src/evidence/check.ts';
import { AigBuilder } from '../../src/model/aig/aig-builder.ts';
import { TRIVIAL } from '../../src/model/problem/certificate.ts';
import { finish, pauseEvery } from '../engines/harness.ts';
import { inputsOf, multiply, systemOf } from '../engines/sweeping/miters.ts';

/** The check of the claim that the top bit of a product, with its operands swapped, is bit `other`. */
function kindOf(width: number, other: number, patience: number): string {
  const builder = new AigBuilder();
  const [x, y] = [inputsOf(builder, width), inputsOf(builder, width)];
  const system = systemOf(builder, [builder.xor(multiply(builder, x, y)[width - 1], multiply(builder, y, x)[other])]);
  return finish(checkProofs([{ system, certificate: TRIVIAL }], true, pauseEvery(1), () => patience-- <= 0)).kind;
}

test('a check is abandoned only when it is late', () => {
  assert.equal(kindOf(4, 3, Infinity), 'valid');
  assert.equal(kindOf(4, 2, Infinity), 'invalid');
  assert.equal(kindOf(32, 31, 5), 'abandoned');
});
