import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { AigBuilder } from '../../src/model/aig/aig-builder.ts';
import type { Lit } from '../../src/model/aig/aig.ts';
import { CELL_SHIFT, FIRST_PIN, networkLit, PIN_COUNT, TABLE } from '../../src/model/aig/lut-network.ts';
import { cover, PIN } from '../../src/model/aig/truth-table.ts';
import { Random } from '../../src/solvers/simulator/random.ts';
import { mapToCells } from '../../src/transforms/lut-mapping.ts';
import { seeds } from '../engines/harness.ts';
import { randomSystem, stepOf } from '../engines/machines.ts';

const tableOf = (cube: number): number =>
  PIN.reduce((table, pin, i) => table & [-1, pin, ~pin, 0][(cube >> (2 * i)) & 3], -1);

test('a cover is its function, and needs each of its cubes', () => {
  fc.assert(
    fc.property(fc.integer(), (table) => {
      const tables = cover(table).map(tableOf);
      const union = (parts: number[]): number => parts.reduce((sum, part) => sum | part, 0);
      assert.equal(union(tables), table);
      tables.forEach((_, i) => assert.notEqual(union(tables.toSpliced(i, 1)), table));
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('cells compute what the gates do', () => {
  for (const seed of seeds(200)) {
    const { aig, bads } = randomSystem(seed);
    const roots = [...bads, ...aig.next] as Lit[];
    const network = mapToCells(aig, roots);
    const random = new Random(seed);
    for (let trial = 0; trial < 20; trial++) {
      const { value } = stepOf(aig, random.below(1 << aig.next.length), random.below(1 << aig.inputCount));
      const values = Array.from({ length: network.firstCell }, (_, node) => +value((2 * node) as Lit));
      for (let cell = network.firstCell << CELL_SHIFT; cell < network.cells.length; cell += 1 << CELL_SHIFT) {
        const pins = network.cells.subarray(cell + FIRST_PIN, cell + FIRST_PIN + network.cells[cell + PIN_COUNT]);
        values.push((network.cells[cell + TABLE] >>> pins.reduce((row, pin, i) => row | (values[pin] << i), 0)) & 1);
      }
      for (const root of roots) {
        const lit = networkLit(network, root);
        assert.equal(values[lit >> 1] !== (lit & 1), value(root), `seed ${seed}`);
      }
    }
  }
});

test('a multiplexer and an exclusive or are one cell each', () => {
  const builder = new AigBuilder();
  const [a, b, c] = [builder.input(), builder.input(), builder.input()];
  const roots = [builder.mux(a, b, c), builder.xor(b, c)];
  const { aig, map } = builder.finish();
  const network = mapToCells(aig, roots.map(map));
  assert.equal(network.size - network.firstCell, 2);
});
