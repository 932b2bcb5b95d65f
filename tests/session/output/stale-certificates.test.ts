import assert from 'node:assert/strict';
import { existsSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { test } from 'node:test';
import { prove, type ProveReport } from '../../../src/index.ts';
import { scratchFile } from '../../support/files.ts';

/** Two latches that stay low, or of which the first follows an input. */
const model = (isBroken: boolean): string =>
  `aag 3 1 2 0 0 2\n2\n4 ${isBroken ? 2 : 4}\n6 6\n4\n6\nb0 first\nb1 second\n`;

const filesOf = ({ results: [{ certificate, model }] }: ProveReport): boolean[] =>
  [certificate, model].flatMap((path) => (path === undefined ? [] : existsSync(path)));

test('a failure removes each certificate that proves the property, whichever run wrote it, and no other', async () => {
  const file = scratchFile('m.aag', model(false));
  const run = (...properties: string[]): Promise<ProveReport> => prove([file], { out: dirname(file), properties });
  const earlier = [await run(), await run('first'), await run('second')];
  assert.deepEqual(earlier.map(filesOf), [[true], [true, true], [true, true]]);
  writeFileSync(file, model(true));
  assert.equal((await run('fir*')).status, 'fail');
  assert.deepEqual(earlier.map(filesOf), [[false], [false, false], [true, true]]);
});

test("a run's own certificate stays beside its failures, and a model goes once none is needed", async () => {
  const file = scratchFile('m.aag', model(true));
  const options = { out: dirname(file) };
  await prove([file], options);
  const [, { certificate = '', model: partial = '' }] = (await prove([file], options)).results;
  assert.deepEqual([certificate, partial].map(existsSync), [true, true]);
  writeFileSync(file, model(false));
  await prove([file], options);
  assert.deepEqual([certificate, partial].map(existsSync), [true, false]);
});
