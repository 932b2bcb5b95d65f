import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Nearby } from '../../../src/engines/algebra/nearby.ts';
import { AigBuilder } from '../../../src/model/aig/aig-builder.ts';
import { firstGate, nodeCount } from '../../../src/model/aig/aig.ts';
import { randomSource } from '../../frontends/itl/support.ts';
import { seeds } from '../harness.ts';

/** Each node's values on all inputs, as the bits of a BigInt. */
function tablesOf(aig) {
  const rows = 1n << BigInt(aig.inputCount);
  const all = (1n << rows) - 1n;
  const tables = [0n];
  const read = (lit) => tables[lit >> 1] ^ (lit & 1 ? all : 0n);
  for (let run = 1n; run < rows; run *= 2n) tables.push(all / ((1n << run) + 1n));
  for (let at = 0; at < aig.gates.length; at += 2) tables.push(read(aig.gates[at]) & read(aig.gates[at + 1]));
  return read;
}

test('literals that a window says exclude each other do so on all inputs, and in a small graph it finds all', () => {
  for (const seed of seeds(20)) {
    const random = randomSource(seed);
    const isSmall = seed % 2 === 0;
    const g = new AigBuilder();
    const lits = Array.from({ length: isSmall ? 4 : 11 }, () => g.input());
    const any = () => random.pick(lits) ^ random.below(2);
    for (let i = 0; i < (isSmall ? 3 : 60); i++) lits.push(g[random.pick(['and', 'xor'])](any(), any()));
    const { aig } = g.finish();
    const [nearby, read] = [new Nearby(aig), tablesOf(aig)];
    for (let a = 2 * firstGate(aig); a < 2 * nodeCount(aig); a++) {
      for (let b = Math.max(2, a - 30); b <= a; b++) {
        const excludes = nearby.excludes(a, b);
        if (excludes || isSmall) assert.equal(excludes, (read(a) & read(b)) === 0n, `seed ${seed}: ${a} and ${b}`);
      }
    }
  }
});
