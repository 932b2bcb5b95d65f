import assert from 'node:assert/strict';
import { test } from 'node:test';
import { TestGenerator } from '../../../src/analyses/atpg/generation.ts';

test('a run that is stopped keeps a pattern for each fault that was found testable', () => {
  const input = { kind: 'input', operands: [] };
  const circuit = { gates: [input, input, { kind: 'and', operands: [2, 4] }], inputCount: 2, outputs: [6] };
  let isStopped = false;
  const generator = new TestGenerator(circuit, 'auto', { pause: () => false, isInterrupted: () => isStopped });
  const { testable } = generator.classify([2, 3, 4, 5, 6, 7]).next().value;
  isStopped = true;
  const patterns = generator.patternsFor(testable).next().value;
  assert.equal(generator.firstDetections(patterns, testable).size, 6);
});
