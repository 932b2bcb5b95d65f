import assert from 'node:assert/strict';
import { test } from 'node:test';
import { checkCertificate } from '../../src/evidence/invariant.ts';
import { areEqualNearby, haveSameTable } from '../../src/evidence/window.ts';
import { type Lit, nodeCount } from '../../src/model/aig/aig.ts';
import { ConeCopy } from '../../src/model/aig/cone.ts';
import { TRIVIAL } from '../../src/model/problem/certificate.ts';
import { Random } from '../../src/solvers/simulator/random.ts';
import { finish, pauseEvery, seeds } from '../engines/harness.ts';
import { randomMiter, truthOf } from '../engines/sweeping/miters.ts';

test('windows show only true equalities, and many of them', () => {
  const counts = { equal: 0, table: 0, nearby: 0 };
  for (const seed of seeds(30)) {
    const { aig } = randomMiter(seed);
    const truth = truthOf(aig, []);
    const random = new Random(seed);
    const literals = Array.from({ length: 2 * nodeCount(aig) }, (_, lit) => lit as Lit);
    const firsts = new Map(literals.map((lit) => [truth(lit), lit] as const).reverse());
    const { builder, copyOf } = new ConeCopy(aig, literals);
    for (let query = 0; query < 15; query++) {
      const a = literals[random.below(literals.length)];
      const b = random.below(2)
        ? (firsts.get(truth(a)) ?? a)
        : literals[random.below(2) ? random.below(2) : random.below(1 + a)];
      const [table, nearby] = [haveSameTable, areEqualNearby].map((shows) => shows(builder, copyOf(a), copyOf(b)));
      assert.ok(truth(a) === truth(b) || !(table || nearby), `seed ${seed}`);
      if (a === b) continue;
      counts.equal += +(truth(a) === truth(b));
      counts.table += +table;
      counts.nearby += +nearby;
    }
  }
  assert.ok(4 * counts.table > counts.equal && 2 * counts.nearby > counts.equal, JSON.stringify(counts));
});

test('the hint that a certificate is a sweep changes no answer', () => {
  for (const seed of seeds(60)) {
    const system = randomMiter(seed);
    const truth = truthOf(system.aig, system.constraints);
    const [bad] = system.bads;
    const certificate = { ...TRIVIAL, invariant: (bad ^ 1) as Lit };
    const fault = finish(checkCertificate({ ...system, bads: [bad] }, certificate, pauseEvery(3), true));
    assert.equal(fault === undefined, truth(bad) === 0n, `seed ${seed}`);
  }
});
