import assert from 'node:assert/strict';
import { test } from 'node:test';
import { bmc } from '../../src/engines/bmc/bmc.ts';
import { checkTrace } from '../../src/evidence/trace.ts';
import { not } from '../../src/model/aig/aig.ts';
import type { System } from '../../src/model/aig/cone.ts';
import type { Trace } from '../../src/model/aig/trace.ts';
import { Random } from '../../src/solvers/simulator/random.ts';
import { seeds, solve } from '../engines/harness.ts';
import { counter, isInitial, randomSystem, stepOf } from '../engines/machines.ts';

const toNumber = (bits: Uint8Array): number => bits.reduce((sum, bit, i) => sum | (bit << i), 0);

function isCounterexample({ aig, constraints, bads }: System, trace: Trace): boolean {
  let state = toNumber(trace.state);
  if (!isInitial(aig, state)) return false;
  for (let cycle = 0; ; cycle++) {
    const step = stepOf(
      aig,
      state,
      toNumber(trace.inputs.subarray(cycle * aig.inputCount, (cycle + 1) * aig.inputCount)),
    );
    if (!constraints.every(step.value)) return false;
    if (cycle === trace.length - 1) return step.value(bads[0]);
    state = step.to;
  }
}

test('a trace with one bit flipped is accepted only if it is still a counterexample', () => {
  let rejected = 0;
  for (const seed of seeds(300)) {
    const system = randomSystem(seed, 1);
    const [finding] = solve(system, [bmc], 20).findings;
    if (finding?.kind !== 'trace') continue;
    const random = new Random(seed);
    const trace = structuredClone(finding.trace);
    const bits = random.below(2) && trace.inputs.length > 0 ? trace.inputs : trace.state;
    bits[random.below(bits.length)] ^= 1;
    const fault = checkTrace(system.aig, system.constraints, { kind: 'safety', bad: system.bads[0] }, trace);
    assert.equal(fault === undefined, isCounterexample(system, trace), `seed ${seed}`);
    rejected += +(fault !== undefined);
  }
  assert.ok(rejected > 30);
});

const { aig, bads } = counter(2, 3, [2, 3]);
const run = (inputs: number[], loop?: number): Trace => ({
  state: new Uint8Array(2),
  inputs: Uint8Array.from(inputs),
  length: inputs.length,
  loop,
});

test('a safety trace must be well formed, and meet the constraints in its last cycle too', () => {
  const check = (trace: Trace, constraints = bads.slice(0, 0)): string =>
    checkTrace(aig, constraints, { kind: 'safety', bad: bads[0] }, trace) ?? 'valid';
  assert.equal(check(run([1, 1, 0])), 'valid');
  assert.match(check(run([1, 1, 0]), [not(bads[0])]), /constraint is violated in cycle 2/);
  assert.match(check(run([1, 1, 1, 0])), /does not end in the bad state/);
  assert.match(check(run([])), /no cycles/);
  assert.match(check(run([1, 3, 0])), /other than 0 or 1/);
  assert.match(check({ ...run([1, 1, 0]), length: 4 }), /number of inputs/);
  assert.match(check({ ...run([0]), state: Uint8Array.of(0) }), /number of latches/);
  assert.match(check({ ...run([0]), state: Uint8Array.of(0, 1) }), /not an initial state/);
});

test('a lasso must close, and meet each justice condition inside its loop', () => {
  const check = (trace: Trace, justice = bads.slice(0, 1)): string =>
    checkTrace(aig, [], { kind: 'liveness', justice }, trace) ?? 'valid';
  assert.equal(check(run([1, 1, 1], 0)), 'valid');
  assert.equal(check(run([1, 1, 0], 2)), 'valid');
  assert.equal(check(run([0], 0), []), 'valid');
  assert.match(check(run([1, 1, 1], 1)), /does not lead back/);
  assert.match(check(run([1, 1, 1, 0], 3)), /never true in the loop/);
  assert.match(check(run([1, 1, 1], 0), [...bads]), /never true in the loop/);
  for (const loop of [undefined, -1, 3, 0.5]) assert.match(check(run([1, 1, 1], loop)), /no loop/);
});
