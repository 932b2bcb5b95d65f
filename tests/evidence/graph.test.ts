import assert from 'node:assert/strict';
import { test } from 'node:test';
import { confirmCycle, confirmRanking } from '../../src/evidence/graph.ts';

const arc = (source: string, target: string, isStrict = false) => ({ source, target, isStrict });
const [ab, ba, bc, ca] = [arc('a', 'b'), arc('b', 'a'), arc('b', 'c', true), arc('c', 'a')];
const ranks = (given: Record<string, number>) => new Map(Object.entries(given));

test('a ranking must rank every vertex, never fall, and rise along a strict edge', () => {
  assert.equal(confirmRanking([ab, ba, bc], ranks({ a: 0, b: 0, c: 1 })).kind, 'graph');
  for (const wrong of [
    { a: 0, b: 0, c: 0 },
    { a: 0, b: 1, c: 2 },
    { b: 0, c: 1 },
  ])
    assert.throws(() => confirmRanking([ab, ba, bc], ranks(wrong)), /does not fit/);
});

test("a cycle must be closed, of the graph's own edges, and through a strict one", () => {
  assert.equal(confirmCycle([ab, ba, bc, ca], [ab, bc, ca]).kind, 'graph');
  for (const wrong of [[], [ab, ba], [ab, bc], [ab, bc, ca]])
    assert.throws(() => confirmCycle([ab, ba, bc], wrong), /not one of the graph/);
});
