import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ScanModel } from '../../src/analyses/atpg/scan-model.ts';
import { confirmDetections, confirmMiss, confirmResponses } from '../../src/checks/atpg/confirmation.ts';
import { BATCH, Detection } from '../../src/evidence/detection.ts';
import { readBench } from '../../src/formats/bench/index.ts';
import { Random } from '../../src/solvers/simulator/random.ts';
import { benchOf, evaluate, everyPattern, randomCircuit } from '../checks/atpg/support.ts';
import { finish, seeds } from '../engines/harness.ts';

const patternOf = (bits: string): Uint8Array => Uint8Array.from(bits, Number);

test('a pattern detects a fault exactly when the faulty circuit responds differently', () => {
  const answers = new Set<boolean>();
  for (const seed of seeds(15)) {
    const circuit = randomCircuit(new Random(seed));
    const model = new ScanModel(readBench(benchOf(circuit), 'c.bench'));
    const detection = new Detection(model);
    const patterns: string[] = everyPattern(circuit).slice(-BATCH);
    detection.load(patterns.map(patternOf));
    for (const fault of model.classes.flat()) {
      patterns.forEach((bits, number) => {
        const faulty = evaluate(circuit, bits, fault.site.name, Number(fault.value));
        const expected = faulty.response !== evaluate(circuit, bits).response;
        assert.equal(detection.detects(number, fault), expected, `seed ${seed}: ${fault.site.name} on ${bits}`);
        answers.add(expected);
      });
    }
  }
  assert.equal(answers.size, 2);
});

test("a generator's wrong detection, miss or response is an error", () => {
  const model = new ScanModel(readBench('INPUT(a)\nINPUT(b)\nOUTPUT(y)\nt = AND(a, b)\ny = OR(a, t)\n', 'c.bench'));
  const stuckAtZero = (name: string) => model.classes.flat().filter(({ site, value }) => site.name === name && !value);
  const [output, redundant] = [stuckAtZero('y'), stuckAtZero('t')];
  const patterns = ['00', '10'].map(patternOf);
  const pause = (): boolean => false;
  const detected = (pattern: number) =>
    finish(confirmDetections(model, patterns, [{ members: output, status: 'detected', pattern }], pause));
  assert.equal(detected(1).kind, 'replay');
  assert.throws(() => detected(0), /pattern 1 was taken to detect/);
  assert.equal(finish(confirmMiss(model, patterns.slice(0, 1), output[0], pause)).kind, 'replay');
  assert.throws(() => finish(confirmMiss(model, patterns, output[0], pause)), /pattern 2 detects it/);
  assert.throws(() => finish(confirmMiss(model, patterns, redundant[0], pause)), /is redundant/);
  assert.equal(finish(confirmResponses(model, patterns, ['0', '1'], pause)).kind, 'replay');
  assert.throws(() => finish(confirmResponses(model, patterns, ['0', '0'], pause)), /disagree on pattern 2/);
});
