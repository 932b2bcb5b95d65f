import assert from 'node:assert/strict';
import { test } from 'node:test';
import { AigBuilder } from '../../../src/model/aig/aig-builder.ts';
import { coneOfInfluence } from '../../../src/model/aig/cone.ts';
import { findLoop } from '../../../src/model/aig/playback.ts';
import { counter } from '../../support/samples.ts';

test('the loop is the earliest cycle whose state comes back, in every latch or in a cone', () => {
  const builder = new AigBuilder();
  const [low] = counter(builder, 2, builder.input());
  const { aig, map } = builder.finish();
  const loopOf = (inputs: number[], cone?: Int32Array) =>
    findLoop(aig, { state: new Uint8Array(2), inputs: Uint8Array.from(inputs), length: inputs.length }, cone);
  assert.equal(loopOf([1, 0, 0]), 1);
  assert.equal(loopOf([1, 1]), undefined);
  assert.equal(loopOf([1, 1], coneOfInfluence(aig, [map(low)])), 0);
});
