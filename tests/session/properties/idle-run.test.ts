import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { Stepper } from '../../../src/model/aig/stepper.ts';
import { goesOnForEver } from '../../../src/session/properties/idle-run.ts';

const [INPUTS, LATCHES, GATES] = [2, 4, 10];
const FIRST_GATE = 1 + INPUTS + LATCHES;
const litBelow = (node) => fc.nat(2 * node - 1);
const anyLit = litBelow(FIRST_GATE + GATES);
const bits = (length) => fc.uint8Array({ minLength: length, maxLength: length, max: 1 });

const cases = fc.record({
  gates: fc.tuple(...Array.from({ length: 2 * GATES }, (_, at) => litBelow(FIRST_GATE + (at >> 1)))),
  next: fc.array(anyLit, { minLength: LATCHES, maxLength: LATCHES }),
  constraint: anyLit,
  justice: anyLit,
  state: bits(LATCHES),
  inputs: bits(3 * INPUTS),
});

test('a run is said to go on for ever only if plain simulation agrees', async () => {
  let confirmed = 0;
  for (const { gates, next, constraint, justice, state, inputs } of fc.sample(fc.noBias(cases), {
    seed: 1,
    numRuns: 3000,
  })) {
    const aig = {
      inputCount: INPUTS,
      gates: Int32Array.from(gates),
      next: Int32Array.from(next),
      reset: Int32Array.from(state),
    };
    const system = { aig, constraints: [constraint], bads: [justice] };
    if (!(await goesOnForEver(system, { state, inputs, length: 3 }, new AbortController().signal))) continue;
    // A state and a phase take 32 values, so the last 32 cycles hold a whole loop and nothing else.
    const run = new Stepper(aig, state);
    let fair = false;
    for (let cycle = 0; cycle < 70; cycle++) {
      run.evaluate(inputs, cycle === 0 ? 0 : 2 - (cycle % 2));
      assert.ok(run.value(constraint));
      fair ||= cycle >= 38 && run.value(justice);
      run.advance();
    }
    assert.ok(fair);
    confirmed++;
  }
  assert.ok(confirmed > 300);
});
