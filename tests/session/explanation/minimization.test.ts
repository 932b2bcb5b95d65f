import assert from 'node:assert/strict';
import { test } from 'node:test';
import { AigBuilder } from '../../../src/model/aig/aig-builder.ts';
import { litOf } from '../../../src/model/aig/aig.ts';
import { exhibitOf } from '../../../src/session/explanation/exhibits.ts';
import { minimized, inEveryCycle } from '../../../src/session/explanation/minimization.ts';
import { Random } from '../../../src/solvers/simulator/random.ts';
import { randomSystem, stepOf } from '../../engines/machines.ts';

const numberOf = (bits) => bits.reduce((sum, bit, at) => sum | (bit << at), 0);

function valuesAt(aig, { state, inputs, length }, points) {
  const steps = [];
  for (let cycle = 0, from = numberOf(state); cycle < length; from = steps[cycle++].to)
    steps.push(stepOf(aig, from, numberOf(inputs.subarray(cycle * aig.inputCount, (cycle + 1) * aig.inputCount))));
  return points.map(({ lit, cycle }) => steps[cycle].value(lit));
}

const designOf = (aig, signals) => ({ name: 'm', aig, signals, assumptions: [], properties: [], warnings: [] });
const changesIn = (aig, { inputs }) =>
  inputs.filter((value, at) => at >= aig.inputCount && value !== inputs[at - aig.inputCount]).length;

test('a minimised run keeps its outcome, and the inputs that are marked force it', () => {
  let [before, after, unmarked] = [0, 0, 0];
  for (let seed = 0; seed < 300 * Number(process.env.TEST_SCALE ?? 1); seed++) {
    const { aig, bads, constraints } = randomSystem(seed);
    const random = new Random(seed);
    const length = 1 + random.below(8);
    const state = Uint8Array.from(aig.reset, (reset) => (reset < 2 ? reset : random.below(2)));
    const trace = {
      state,
      length,
      inputs: Uint8Array.from({ length: length * aig.inputCount }, () => random.below(2)),
    };
    const bits = Array.from({ length: aig.inputCount }, (_, input) => litOf(1 + input));
    const design = designOf(aig, [{ scope: ['m'], name: 'in', bits, role: 'input' }]);
    const outcome = bads.map((lit) => ({ lit, cycle: length - 1 }));
    const points = [...outcome, ...inEveryCycle(constraints, trace)];
    const simpler = minimized(design, trace, points);
    assert.deepEqual(valuesAt(aig, simpler, points), valuesAt(aig, trace, points), `seed ${seed}`);
    assert.ok(aig.reset.every((reset, latch) => reset > 1 || simpler.state[latch] === reset));
    [before, after] = [before + changesIn(aig, trace), after + changesIn(aig, simpler)];

    const [{ forcing }] = exhibitOf(design, simpler, outcome, []).waveforms;
    unmarked += forcing.filter((mark) => !mark).length;
    for (let round = 0; round < 8; round++) {
      const inputs = simpler.inputs.map((value, at) => (forcing[at] ? value : random.below(2)));
      assert.deepEqual(valuesAt(aig, { ...simpler, inputs }, outcome), valuesAt(aig, simpler, outcome), `seed ${seed}`);
    }
  }
  assert.ok(after < before / 4 && unmarked > 500, `${before} changes became ${after}; ${unmarked} unmarked`);
});

test('a word that an assumption reads, but that may as well be 0, is', () => {
  const builder = new AigBuilder();
  const [a, b, go] = [builder.input(), builder.input(), builder.input()];
  const same = builder.same(a, b);
  const { aig, map } = builder.finish();
  const trace = { state: new Uint8Array(), length: 3, inputs: Uint8Array.of(1, 1, 0, 0, 0, 0, 1, 1, 1) };
  const design = designOf(aig, [{ scope: ['m'], name: 'pair', bits: [a, b].map(map) }]);
  const simpler = minimized(design, trace, [{ lit: map(go), cycle: 2 }, ...inEveryCycle([map(same)], trace)]);
  assert.deepEqual([...simpler.inputs], [0, 0, 1, 0, 0, 1, 0, 0, 1]);
});
