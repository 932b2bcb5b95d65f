import assert from 'node:assert/strict';
import { test } from 'node:test';
import { TestGenerator } from '../../../src/analyses/atpg/generation.ts';
import { faultOf, ScanModel } from '../../../src/analyses/atpg/scan-model.ts';
import { readBench } from '../../../src/formats/bench/index.ts';
import type { Pausing } from '../../../src/model/problem/finding.ts';

test('a run that is stopped keeps a pattern for each fault that was found testable', () => {
  const input = { kind: 'input', operands: [] };
  const circuit = { gates: [input, input, { kind: 'and', operands: [2, 4] }], inputCount: 2, outputs: [6] };
  let isStopped = false;
  const generator = new TestGenerator(circuit, 'auto', { pause: () => false, isInterrupted: () => isStopped });
  const { testable } = generator.classify([2, 3, 4, 5, 6, 7]).next().value;
  isStopped = true;
  const patterns = generator.patternsFor(testable).next().value;
  assert.equal(generator.firstDetections(patterns, testable).next().value.size, 6);
});

/** A chain of gates that has several times as many faults as are simulated in one step. */
function chain(): ScanModel {
  const lines = ['INPUT(g0)', 'OUTPUT(g150)'];
  for (let gate = 1; gate <= 150; gate++)
    lines.push(`INPUT(i${gate})`, `g${gate} = ${gate % 25 === 0 ? 'NAND' : 'XOR'}(g${gate - 1}, i${gate})`);
  return new ScanModel(readBench(lines.join('\n'), 'chain.bench'));
}

test('wherever a run is stopped, no further fault is simulated, and each detection that it reports is true', () => {
  const { circuit, classes } = chain();
  const faults = classes.map(([first]) => faultOf(first));
  const { simulator } = new TestGenerator(circuit, 'auto', { pause: () => false, isInterrupted: () => false });
  let [stopAfter, steps] = [0, 0];
  do {
    [stopAfter, steps] = [stopAfter + 1 + (stopAfter >> 2), 0];
    const generator = new TestGenerator(circuit, 'auto', {
      pause: () => true,
      isInterrupted: () => steps >= stopAfter,
    });
    const detect = generator.simulator.detect.bind(generator.simulator);
    let sincePause = 0;
    generator.simulator.detect = (fault) => {
      assert.ok(steps < stopAfter && ++sincePause <= 64);
      return detect(fault);
    };
    const run = <Value>(work: Pausing<Value>): Value => {
      for (let step = work.next(); ; step = work.next()) {
        if (step.done) return step.value;
        [steps, sincePause] = [steps + 1, 0];
      }
    };
    const { testable } = run(generator.classify(faults));
    const patterns = run(generator.patternsFor(testable));
    const detections = run(generator.firstDetections(patterns, faults));
    assert.ok(testable.every((fault) => detections.has(fault)));
    for (const [number, pattern] of patterns.entries()) {
      simulator.loadPatterns([pattern]);
      for (const [fault, first] of detections) if (first === number) assert.notEqual(simulator.detect(fault), 0);
    }
  } while (steps >= stopAfter);
  assert.ok(stopAfter > 50);
});
