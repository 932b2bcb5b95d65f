import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { parseAiger, readAiger, readMapping, writeAiger } from '../../../src/formats/aiger/index.ts';
import type { Circuit, Lit } from '../../../src/model/aig/aig.ts';
import { InputError } from '../../../src/model/errors.ts';
import { MIXED_AAG, SAFE_AAG } from '../../support/samples.ts';

const parse = (text: string) => parseAiger(Buffer.from(text, 'latin1'), 'm.aag');
const read = (text: string) => readAiger(Buffer.from(text), 'm.aag');

const circuits: fc.Arbitrary<Circuit> = fc
  .tuple(fc.nat(200), fc.nat(5), fc.nat(20), fc.infiniteStream(fc.noBias(fc.nat())))
  .map(([inputCount, latches, gateCount, random]) => {
    const below = (bound: number) => (random.next().value % bound) as Lit;
    const first = 1 + inputCount + latches;
    const any = () => below(2 * (first + gateCount));
    const some = () => Array.from({ length: below(3) }, any);
    const operands = (gate: number) => [0, 1].map(() => below(2 * (first + gate))).sort((a, b) => b - a);
    const aig = {
      inputCount,
      next: Int32Array.from({ length: latches }, any),
      reset: Int32Array.from({ length: latches }, (_, i) => [0, 1, 2 * (1 + inputCount + i)][below(3)]),
      gates: Int32Array.from(Array.from({ length: gateCount }, (_, gate) => operands(gate)).flat()),
    };
    return { aig, bad: some(), constraints: some(), justice: some().map(some), fairness: some() };
  });

for (const format of ['ascii', 'binary'] as const) {
  test(`what is written as ${format} is read back`, () => {
    const extras = { outputs: [1 as Lit], symbols: new Map([['o0', 'a näme']]), comment: ['one', 'two'] };
    const roundTrip = fc.property(circuits, (circuit) => {
      const parsed = parseAiger(writeAiger({ ...circuit, ...extras }, format), 'm');
      assert.deepEqual({ ...parsed, resolve: undefined }, { ...circuit, ...extras, resolve: undefined });
    });
    fc.assert(roundTrip, { seed: 2 });
  });

  test(`a damaged ${format} file is an input error or a well-formed graph`, () => {
    const survives = fc.property(circuits, fc.nat(), fc.nat(255), fc.boolean(), (circuit, at, byte, cut) => {
      const bytes = writeAiger(circuit, format);
      bytes[at % bytes.length] = byte;
      try {
        const { aig } = parseAiger(cut ? bytes.subarray(0, at % bytes.length) : bytes, 'm');
        const first = 1 + aig.inputCount + aig.next.length;
        return aig.gates.every((lit, i) => lit >= 0 && lit >> 1 < first + (i >> 1));
      } catch (error) {
        return error instanceof InputError;
      }
    });
    fc.assert(survives, { seed: 3, numRuns: 1000 });
  });
}

test('the binary form is the standard one', () => {
  assert.deepEqual(writeAiger(parse('aag 3 2 0 1 1\n2\n4\n6\n6 2 4\n')), Buffer.from('aig 3 2 0 1 1\n6\n\x02\x02'));
});

test('an ASCII file may leave gaps and list its gates in any order', () => {
  const file = parse('aag 9 1 1 1 2\n18\n4 13 4\n12\n12 8 19\n8 4 18\n');
  assert.deepEqual([...file.aig.gates], [4, 2, 6, 3]);
  assert.deepEqual([file.aig.next[0], file.aig.reset[0], file.outputs[0]], [9, 4, 8]);
  assert.deepEqual([19, 6, 7, 99].map(file.resolve), [3, undefined, undefined, undefined]);
});

test('a chain of gates listed backwards needs no deep call stack', () => {
  const count = 200_000;
  const gates = Array.from({ length: count }, (_, i) => `${2 * (count + 1 - i)} ${2 * (count - i)} 2\n`);
  assert.equal(parse(`aag ${count + 1} 1 0 0 ${count}\n2\n${gates.join('')}`).aig.gates.length, 2 * count);
});

test('properties are named by their symbols, and outputs count only in a file with no others', () => {
  const names = (text: string) => read(text).design.properties.map(({ name }) => name);
  assert.deepEqual(names(MIXED_AAG), ['rises', 'stuck']);
  assert.deepEqual(names(SAFE_AAG), ['b0']);
  assert.deepEqual(names(`${SAFE_AAG}o0 alarm\n`), ['alarm']);
  assert.deepEqual(names('aag 1 1 0 1 0 0 0 1\n2\n2\n1\n3\n'), ['j0']);
});

const BAD_FILES: [text: string, message: RegExp, line?: number][] = [
  ['', /empty/],
  ['hello\n', /not an AIGER file/, 1],
  ['aag 1 1 0\n', /expected a count/, 1],
  ['aig 4000000000 4000000000 0 0 0\n', /claims more than/, 1],
  ['aag 30000000 0 0 0 30000000\n', /too short/, 1],
  ['aag 1 2 0 0 0\n2\n4\n', /largest variable is 1/, 1],
  ['aag 3 2 0 1 1\n2\n4\n6\n6 2', /file ends/, 5],
  ['aag 1 1 0 1 0\n2\n4\n', /beyond/, 3],
  ['aag 2 1 0 1 0\n2\n4\n', /never defined/, 3],
  ['aag 2 2 0 0 0\n2\n2\n', /defined twice/, 3],
  ['aag 1 1 0 0 0\n3\n', /odd/, 2],
  ['aag 1 1 0 0 0\n-2\n', /expected an input/, 2],
  ['aag 2 0 0 1 2\n2\n2 4 1\n4 3 1\n', /cycle/, 3],
  ['aag 2 1 1 0 0\n2\n4 2 2\n', /reset value/, 3],
  ['aag 1 1 0 0 0 0 0 1\n2\n999999999999\n', /longer than the file/, 3],
  ['aag 2 1 0 1 0\n2\n2\n4 2 2\n', /expected a symbol/, 4],
  ['aag 1 1 0 0 0\n2\ni1 x\n', /no i1/, 3],
  ['aig 3 2 0 1 1\n6\n\x02', /file ends in gate 1/],
  ['aig 3 2 0 1 1\n6\n\x00\x02', /depends on itself/],
  ['aig 3 2 0 1 1\n6\n\x02\x7f', /below zero/],
  ['aig 3 2 0 1 1\r\n6\r\n\x02\x02', /Windows line ends/, 1],
];

for (const [text, message, line] of BAD_FILES) {
  test(`refuses ${JSON.stringify(text)}`, () => {
    assert.throws(
      () => parse(text),
      (error: InputError) => {
        assert.match(error.message, message);
        assert.deepEqual([error.name, error.place?.file, error.place?.line], ['InputError', 'm.aag', line]);
        return true;
      },
    );
  });
}

test('a witness is read as it was written', () => {
  const model = read(MIXED_AAG);
  const trace = { state: Uint8Array.of(0, 0), inputs: Uint8Array.of(1, 0), length: 2 };
  assert.equal(model.writeWitness(0, trace), '1\nb0\n00\n1\n0\n.\n');
  assert.deepEqual(model.readWitnesses('c note\n0\nb1\n.\n1\nb0\n0x\n1\nx\n.\n\n', 'w'), [{ labels: ['b0'], trace }]);
});

test('empty rows count where a model has no inputs or no latches', () => {
  const lengths = (model: string, witness: string) =>
    read(model)
      .readWitnesses(witness, 'w')
      .map((each) => (typeof each === 'string' ? each : each.trace.length));
  assert.deepEqual(lengths(SAFE_AAG, '1\nb0\n0\n\n\n.\n'), [2]);
  assert.deepEqual(lengths('aag 1 1 0 1 0\n2\n2\n', '1\nb0\n\n1\n.\n'), [1]);
});

test('a witness for another model is told from one that cannot be read', () => {
  const model = read(MIXED_AAG);
  assert.match(String(model.readWitnesses('1\nb0\n0\n1\n.\n', 'w')[0]), /latch count is 2/);
  assert.match(String(model.readWitnesses('1\nb0\n00\n11\n.\n', 'w')[0]), /input count is 1/);
  assert.throws(() => model.readWitnesses('1\nb0\n00\n1\n', 'w'), /truncated/);
  assert.throws(() => model.readWitnesses('1\nb0\n02\n.\n', 'w'), /expected a row/);
});

test('a mapping comes from a comment or from symbols, in the numbering of both files', () => {
  const { resolve } = parse('aag 5 1 1 0 0\n10\n6 10\n');
  const mapping = (trailer: string) => readMapping(parse(`aag 4 1 1 0 0\n8\n2 8\n${trailer}`), resolve);
  const pairs = [
    [2, 2],
    [4, 5],
  ];
  assert.equal(mapping('i0 plain\n'), undefined);
  assert.deepEqual(mapping('i0 = 10\nl0 =7 name\n'), pairs);
  assert.deepEqual(mapping('c\nMAPPING 2\n8 10\n2 7\n'), pairs);
  assert.match(String(mapping('c\nMAPPING 2\n8 10\n')), /that many pairs/);
  assert.match(String(mapping('i0 = 4\n')), /not defined/);
});
