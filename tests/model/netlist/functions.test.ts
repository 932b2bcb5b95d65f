import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { AigBuilder } from '../../../src/model/aig/aig-builder.ts';
import { buildFormula, evaluateFormula, type Formula } from '../../../src/model/netlist/formula.ts';
import { Functions } from '../../../src/model/netlist/functions.ts';
import { randoms, runs } from './support.ts';

const functions = new Functions();
const minterms = (size: number): number[] => Array.from({ length: 1 << size }, (_, minterm) => minterm);
const tableOf = (size: number, holds: (minterm: number) => unknown): bigint =>
  minterms(size).reduce((table, minterm) => table | (BigInt(Boolean(holds(minterm))) << BigInt(minterm)), 0n);
const valuesOf = (formula: Formula, size: number): bigint =>
  tableOf(size, (minterm) => evaluateFormula(formula, minterm));

test('every function of up to three inputs is rebuilt', () => {
  for (let size = 0; size <= 3; size++) {
    for (let table = 0n; table < 1n << BigInt(1 << size); table++) {
      assert.equal(valuesOf(functions.ofBits(table, size), size), table);
    }
  }
});

test('random tables, sparse and dense, are rebuilt', () => {
  const property = fc.property(randoms, ({ below }) => {
    const [size, density] = [4 + below(5), 1 + below(15)];
    const table = tableOf(size, () => below(16) < density);
    assert.equal(valuesOf(functions.ofBits(table, size), size), table);
  });
  fc.assert(property, runs(200));
});

test('tables that decompose are rebuilt', () => {
  const property = fc.property(randoms, ({ below, bits, shuffled }) => {
    const size = 3 + below(4);
    const [order, bound] = [shuffled(minterms(3).slice(0, size)), 2 + below(size - 2)];
    const [inner, outer] = [bits(32), bits(32)];
    const table = tableOf(size, (minterm) => {
      const values = order.reduce((sum, from, to) => sum | (((minterm >> from) & 1) << to), 0);
      return outer[2 * (values >> bound) + inner[values % (1 << bound)]];
    });
    assert.equal(valuesOf(functions.ofBits(table, size), size), table);
  });
  fc.assert(property, runs(300));
});

test('covers of any width and length keep their function', () => {
  const property = fc.property(randoms, ({ below, pick }) => {
    const size = below(10);
    const cube = () => Array.from({ length: size }, () => pick([...'01--'])).join('');
    const cubes = Array.from({ length: pick([0, 1, 3, 8, 20]) }, cube);
    const covers = (minterm: number) =>
      cubes.some((each) => [...each].every((c, at) => c !== '10'[(minterm >> at) & 1]));
    assert.equal(valuesOf(functions.ofCover(cubes, size), size), tableOf(size, covers));
  });
  fc.assert(property, runs(200));
  const odd = minterms(10).filter((minterm) => minterm % 3 === 1);
  const long = odd.map((minterm) => [...minterm.toString(2).padStart(10, '0')].reverse().join(''));
  assert.equal(
    valuesOf(functions.ofCover(long, 10), 10),
    tableOf(10, (minterm) => minterm % 3 === 1),
  );
});

test('the bits of an adder come out as XORs and majorities', () => {
  const sum = (minterm: number) => (minterm & 3) + ((minterm >> 2) & 3) + (minterm >> 4);
  const gates = [0, 1, 2].map((bit) => {
    const builder = new AigBuilder();
    const inputs = Array.from({ length: 5 }, () => builder.input());
    buildFormula(
      builder,
      functions.ofBits(
        tableOf(5, (minterm) => (sum(minterm) >> bit) & 1),
        5,
      ),
      inputs,
    );
    return builder.size - 6;
  });
  assert.deepEqual(gates, [3 + 3, 4 + 3 + 3, 4 + 4]);
});
