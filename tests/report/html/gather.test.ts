import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { test } from 'node:test';
import fc from 'fast-check';
import type { Lit } from '../../../src/model/aig/aig.ts';
import { gather } from '../../../src/report/html/gather.ts';
import { formatPage } from '../../../src/report/html/index.ts';
import { packBits, packDesign, unpackBits, unpackDesign } from '../../../src/report/html/packing.ts';
import { failure, runOf, sample, SOURCE, store } from './samples.ts';

const ROOMY = { waveforms: 1e6, sources: 1e6, evaluations: 1e9 };

test('designs and bits come back as they were packed', () => {
  const lits = fc.array(fc.nat(2 ** 26), { maxLength: 30 });
  fc.assert(
    fc.property(lits, lits, lits, fc.string({ unit: 'grapheme' }), (next, gates, bits, name) => {
      const [latches, operands] = [Int32Array.from(next), Int32Array.from(gates)];
      const aig = { inputCount: 3, next: latches, reset: latches.toReversed(), gates: operands };
      const design = { aig, signals: [{ scope: ['a\nb'], name, bits: bits as Lit[] }] };
      assert.deepEqual(unpackDesign(packDesign(design, JSON.stringify)), design);
      const values = Uint8Array.from(bits, (bit) => bit & 1);
      assert.deepEqual(unpackBits(packBits(values), values.length), values);
    }),
    { seed: 1 },
  );
});

test('a design and a source file are embedded once, and only files that are pointed to are read', () => {
  const design = store();
  const asked: string[] = [];
  const { contents } = gather(...sample([failure(design), failure(design)]), (file) => (asked.push(file), SOURCE));
  const [first, second] = contents.entries.map(({ exhibit }) => exhibit?.runs[0].design);
  assert.ok(first !== undefined && first === second);
  assert.deepEqual(asked, ['store.sv']);
});

test('what does not fit is left out with a note, and failures go last', () => {
  const exhibit = { waveforms: [runOf(store({ invertsData: true }), {})], focus: [] };
  const report = sample([{ name: 'seen', kind: 'cover', status: 'covered', source: 'big.sv:1', exhibit }, failure()]);
  const sourceOf = (file: string) => (file === 'big.sv' ? randomBytes(3000).toString('hex') : SOURCE);
  const needed = gather(...sample([failure()]), () => undefined).parts.filter(([, id]) => id.startsWith('run'));
  const waveforms = needed.reduce((sum, [text]) => sum + text.length, 0);
  const { contents, parts } = gather(...report, sourceOf, { ...ROOMY, waveforms, sources: 1000 });
  assert.deepEqual(
    contents.entries.map(({ name, exhibit, omission }) => [name, !!exhibit, !!omission]),
    [
      ['store.stays_positive', true, false],
      ['seen', false, true],
    ],
  );
  assert.equal(parts.length, needed.length + 2);
  assert.match(contents.omissions.join('\n'), /^1 waveform: a page holds .*\n1 source file \(big\.sv\)/);
  assert.match(gather(...report, sourceOf, { ...ROOMY, evaluations: 10 }).contents.omissions[0], /^2 waveforms: /);
});

test('the page carries the licences of its libraries', () => {
  const page = formatPage(...sample([]), () => undefined);
  for (const name of ['preact', '@dagrejs/dagre', 'lowlight', 'highlight.js']) assert.ok(page.includes(`/*! ${name} `));
});
