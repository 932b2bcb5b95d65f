import assert from 'node:assert/strict';
import { test } from 'node:test';
import { bmc } from '../../src/engines/bmc/bmc.ts';
import { ic3, type Ic3Options } from '../../src/engines/ic3/ic3.ts';
import { induction } from '../../src/engines/induction/induction.ts';
import { simulation } from '../../src/engines/simulation/simulation.ts';
import { AigBuilder } from '../../src/model/aig/aig-builder.ts';
import { FALSE } from '../../src/model/aig/aig.ts';
import { type Engine, type Outcome, seeds, solve } from './harness.ts';
import { counter, failingDepths, randomSystem } from './machines.ts';

/** No finding and no bound contradicts the true failing depths. */
function assertSound({ findings, bounds }: Outcome, depths: readonly (number | undefined)[], label: string): void {
  depths.forEach((depth, target) => {
    const finding = findings[target];
    if (finding) assert.equal(finding.kind === 'trace', depth !== undefined, label);
    assert.ok(bounds[target] < (depth ?? Infinity), label);
  });
}

const lengths = ({ findings }: Outcome): (number | undefined)[] =>
  findings.map((finding) => (finding?.kind === 'trace' ? finding.trace.length : undefined));

const IC3_VARIANTS: Ic3Options[] = [
  {},
  { signals: true },
  { abstraction: true },
  { ctgLimits: { ctgs: 3, states: 1 }, seed: 1 },
  { ctgLimits: { ctgs: 5, states: 6 }, signals: true, seed: 2 },
];

for (const options of IC3_VARIANTS) {
  test(`IC3 ${JSON.stringify(options)} decides random machines as brute force does`, () => {
    for (const seed of seeds(300)) {
      const system = randomSystem(seed);
      const outcome = solve(system, [(...args) => ic3(...args, options)]);
      assertSound(outcome, failingDepths(system), `seed ${seed}`);
      assert.ok(!outcome.findings.includes(undefined), `seed ${seed}`);
    }
  });
}

const BOUNDED: Record<string, Engine> = { bmc, ic3 };
for (const [name, engine] of Object.entries(BOUNDED)) {
  test(`${name} with a depth limit finds exactly the failures within it, by shortest traces`, () => {
    for (const seed of seeds(300)) {
      const system = randomSystem(seed);
      const limit = seed % 7;
      const depths = failingDepths(system);
      const outcome = solve(system, [engine], limit);
      assertSound(outcome, depths, `seed ${seed}`);
      const expected = depths.map((depth) => (depth !== undefined && depth <= limit ? depth + 1 : undefined));
      assert.deepEqual(lengths(outcome), expected, `seed ${seed}`);
      outcome.findings.forEach((finding, target) => assert.ok(finding ?? outcome.bounds[target] === limit));
    }
  });
}

test('bmc by windows finds exactly the failures within the depth limit', () => {
  for (const seed of seeds(300)) {
    const system = randomSystem(seed);
    const limit = seed % 12;
    const depths = failingDepths(system);
    const outcome = solve(system, [(...args) => bmc(...args, { stride: 2, easyConflicts: 0 })], limit);
    assertSound(outcome, depths, `seed ${seed}`);
    const found = lengths(outcome).map((length = Infinity) => length <= limit + 1);
    assert.deepEqual(
      found,
      depths.map((depth = Infinity) => depth <= limit),
      `seed ${seed}`,
    );
  }
});

test('induction is sound on random machines, and needs history for some of them', () => {
  let withHistory = 0;
  for (const seed of seeds(400)) {
    const system = randomSystem(seed, 1 + (seed % 3));
    const outcome = solve(system, [(...args) => induction(...args, seed % 2 ? 0 : Infinity)], 8);
    assertSound(outcome, failingDepths(system), `seed ${seed}`);
    withHistory += +outcome.findings.some(
      (finding) => finding?.kind === 'proof' && finding.certificate.next.length > 0,
    );
  }
  assert.ok(withHistory > 10);
});

test('induction proves together what it cannot prove apart', () => {
  const kinds = (values: number[]): unknown[] =>
    solve(counter(3, 5, values), [induction], 6).findings.map((finding) => finding?.kind);
  assert.deepEqual(kinds([7]), [undefined]);
  assert.deepEqual(kinds([7, 6, 5, 4]), ['proof', 'proof', 'proof', undefined]);
});

test('induction leaps to a depth that is enough', () => {
  const builder = new AigBuilder();
  let stage = FALSE;
  for (let i = 0; i < 70; i++) stage = builder.delay(stage, FALSE);
  const { aig, map } = builder.finish();
  const kind = (limit: number): unknown =>
    solve({ aig, constraints: [], bads: [map(stage)] }, [induction], limit).findings[0]?.kind;
  assert.deepEqual([kind(69), kind(70), kind(Infinity)], [undefined, 'proof', 'proof']);
});

test('simulation is sound, and finds nearly every failure of a small machine', () => {
  let [found, failures] = [0, 0];
  for (const seed of seeds(100)) {
    const system = randomSystem(seed);
    const depths = failingDepths(system);
    const outcome = solve(system, [simulation], 40);
    assertSound(outcome, depths, `seed ${seed}`);
    found += outcome.findings.filter((finding) => finding !== undefined).length;
    failures += depths.filter((depth) => depth !== undefined).length;
  }
  assert.ok(found >= 0.95 * failures);
});

test('engines that share a board decide everything between them', () => {
  for (const seed of seeds(200)) {
    const system = randomSystem(seed, 6);
    const outcome = solve(system, [induction, bmc, ic3, simulation]);
    assertSound(outcome, failingDepths(system), `seed ${seed}`);
    assert.ok(!outcome.findings.includes(undefined), `seed ${seed}`);
  }
});
