import assert from 'node:assert/strict';
import { test } from 'node:test';
import { selectProperties } from '../../../src/checks/prove/selection.ts';
import type { Design } from '../../../src/model/aig/design.ts';

const names = ['top.lane[0].no_loss', 'top.lane[1].no_loss', 'top.lane0.no_loss', 'top.loss'];
const design = { name: 'top', properties: names.map((name) => ({ name })) } as unknown as Design;

test('only * and ? are wild, and leading scopes may be left out', () => {
  assert.deepEqual(selectProperties(design), [0, 1, 2, 3]);
  assert.deepEqual(selectProperties(design, ['lane[0].no_loss']), [0]);
  assert.deepEqual(selectProperties(design, ['top.lane[?].*']), [0, 1]);
  assert.deepEqual(selectProperties(design, ['loss']), [3]);
  assert.deepEqual(selectProperties(design, ['loss', 'lane0*']), [2, 3]);
  assert.throws(() => selectProperties(design, ['top.los.']), /no property of top matches/);
  assert.throws(() => selectProperties(design, ['top']), /no property of top matches/);
});
