import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { test } from 'node:test';
import { certify, InputError, type ProgressEvent, prove, type ProveOptions, type Report } from '../../../src/index.ts';
import { scratchFile, scratchFolder } from '../../support/files.ts';
import { COUNTER_BTOR2, endlessAiger, LASSO_AAG, MIXED_AAG, SAFE_AAG } from '../../support/samples.ts';

const run = (file: string, options: ProveOptions = {}) => prove([file], { out: scratchFolder(), jobs: 1, ...options });
const outline = ({ results }: Report) => results.map(({ name, status }) => `${name} ${status}`);
const confirmed = async (model = '', evidence = '') => outline(await certify(model, evidence));

for (const [name, text, failing, holding, depth] of [
  ['mixed.aag', MIXED_AAG, 'rises', 'stuck', 1],
  ['counter.btor2', COUNTER_BTOR2, 'five', 'seven', 5],
] as const) {
  test(`${name}: each verdict has evidence for the file as given`, async () => {
    const file = scratchFile(name, text);
    const report = await run(file);
    assert.equal(report.status, 'fail');
    assert.deepEqual(outline(report), [`${failing} failed`, `${holding} proved`]);
    const [failure, proof] = report.results;
    assert.deepEqual([failure.depth, failure.checked, proof.checked], [depth, true, true]);
    assert.match(readFileSync(failure.trace ?? '', 'utf8'), /\$enddefinitions/);
    assert.deepEqual(await confirmed(file, failure.witness), [`${failing} failed`]);
    assert.deepEqual(await confirmed(file, proof.certificate), [`${holding} proved`]);
    assert.deepEqual(await confirmed(proof.model, proof.certificate), [`${holding} proved`]);
  });
}

test('an AIGER file that is proved in full needs no model beside its certificate', async () => {
  const file = scratchFile('no-extension', SAFE_AAG);
  const { status, results } = await run(file);
  assert.deepEqual([status, results[0].model], ['pass', undefined]);
  assert.deepEqual(await confirmed(file, results[0].certificate), ['b0 proved']);
});

test('a justice property fails with a lasso, unless fairness rules it out', async () => {
  const file = scratchFile('lasso.aag', LASSO_AAG);
  const [{ status, loop, witness, trace }] = (await run(file)).results;
  assert.deepEqual([status, typeof loop], ['failed', 'number']);
  assert.match(readFileSync(trace ?? '', 'utf8'), / loop \$end/);
  assert.deepEqual(await confirmed(file, witness), ['j0 failed']);
  const unfair = scratchFile('unfair.aag', 'aag 2 1 1 0 0 0 0 1 1\n2\n4 4\n1\n2\n4\n');
  assert.deepEqual(outline(await run(unfair)), ['j0 proved']);
});

test('contradictory constraints in AIGER are just the model', async () => {
  const report = await run(scratchFile('m.aag', 'aag 1 1 0 0 0 1 2\n2\n1\n2\n3\n'));
  assert.deepEqual([report.status, report.results.length, report.results[0].vacuous], ['pass', 1, false]);
});

test('a bounded search reports its bound', async () => {
  const report = await run(scratchFile('m.btor2', COUNTER_BTOR2), { engine: 'bmc', depth: 4, properties: ['five'] });
  const [{ status, depth, checked }] = report.results;
  assert.deepEqual([report.status, status, depth, checked], ['unknown', 'unknown', 4, false]);
});

test('an abort keeps the results so far', async () => {
  const controller = new AbortController();
  const events: ProgressEvent[] = [];
  const onProgress = (event: ProgressEvent) => {
    events.push(event);
    if (event.type === 'result') controller.abort();
  };
  const report = await run(scratchFile('m.aig', endlessAiger()), { signal: controller.signal, onProgress });
  assert.deepEqual([...outline(report), report.stopped], ['b0 failed', 'b1 unknown', 'interrupt']);
  assert.equal(events[0].type, 'design');
});

test('a time limit, or an abort before the start, leaves the status unknown', async () => {
  const file = scratchFile('m.aig', endlessAiger());
  const late = await run(file, { timeout: 0.3, properties: ['b1'] });
  assert.deepEqual([late.status, late.stopped], ['unknown', 'timeout']);
  const early = await run(file, { signal: AbortSignal.abort() });
  assert.deepEqual([early.status, early.stopped, early.results], ['unknown', 'interrupt', []]);
});

test("a listener's exception ends the run", async () => {
  const onProgress = ({ type }: ProgressEvent) => assert.notEqual(type, 'result', 'from the listener');
  await assert.rejects(run(scratchFile('m.aig', endlessAiger()), { onProgress }), /from the listener/);
});

test('designs of one name and properties of awkward names do not collide', async () => {
  const out = scratchFolder();
  const names = ['../up', 'a/b', 'A:B', 'a/b', 'x'.repeat(500), '\u001b[2J'];
  const text = `aag 1 1 0 0 0 6\n2\n${'2\n'.repeat(6)}${names.map((name, i) => `b${i} ${name}\n`).join('')}`;
  for (let i = 0; i < 2; i++) await run(scratchFile('con.aag', text), { out });
  const written = readdirSync(out);
  assert.equal(new Set(written.map((name) => name.toLowerCase())).size, 2 * 6 * 2);
  for (const name of written) assert.match(name, /^con-[\w.-]{10,120}$/);
});

test("an input is not overwritten, even if it has an evidence file's name", async () => {
  const out = scratchFolder();
  const link = join(scratchFolder(), 'm.aag');
  const first = scratchFile('first.aag', SAFE_AAG);
  symlinkSync(first, link);
  const { certificate = '' } = (await run(link, { out })).results[0];
  writeFileSync(certificate, SAFE_AAG);
  rmSync(first);
  symlinkSync(certificate, first);
  const [again] = (await run(link, { out })).results;
  assert.notEqual(basename(again.certificate ?? certificate), basename(certificate));
  assert.equal(readFileSync(certificate, 'utf8'), SAFE_AAG);
});

test('the trace of a property that now holds is removed', async () => {
  const out = scratchFolder();
  const file = scratchFile('m.aag', 'aag 1 1 0 1 0\n2\n2\n');
  const { trace = '' } = (await run(file, { out })).results[0];
  assert.ok(existsSync(trace));
  writeFileSync(file, SAFE_AAG);
  await run(file, { out });
  assert.ok(!existsSync(trace));
});

test('bad options and input are refused before any solving', async () => {
  const file = scratchFile('m.aag', MIXED_AAG);
  const refusals: [unknown, unknown, RegExp][] = [
    [[], {}, /no file/],
    [file, {}, /must be a list/],
    [[file, file], {}, /only file/],
    [[scratchFile('none.aag', 'aag 0 0 0 0 0\n')], {}, /no property/],
    [[file], { properties: ['rises', 'nothing'] }, /matches 'nothing'/],
    [[file], { out: join(file, 'below') }, /cannot write evidence/],
    [[file], { top: 'x' }, /only RTL can take --top/],
    [[file], { timeout: NaN }, /timeout must be/],
    [[file], { jobs: 0 }, /jobs must be/],
    [[file], { depth: 1.5 }, /depth must be/],
    [[file], { engine: 'magic' }, /one of .*ic3/],
    [[file], { resetCycles: 2 }, /no reset/],
    [[file], { timeOut: 1 }, /no option 'timeOut'/],
  ];
  for (const [files, options, message] of refusals) {
    const attempt = prove(files as string[], {
      ...(options as ProveOptions),
      onProgress: () => assert.fail('started'),
    });
    await assert.rejects(attempt, (error) => error instanceof InputError && message.test(error.message));
  }
});
