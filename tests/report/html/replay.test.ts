import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { firstLatch, type Lit, nodeCount } from '../../../src/model/aig/aig.ts';
import { Recording } from '../../../src/model/aig/recording.ts';
import { legStatesOf, Replay } from '../../../src/report/html/replay.ts';
import { store } from './samples.ts';

test('a replay in legs has the values and changes of a plain simulation', () => {
  const { aig } = store();
  const lits = Array.from({ length: 2 * nodeCount(aig) }, (_, lit) => lit as Lit);
  const word = lits.slice(2 * firstLatch(aig), 2 * firstLatch(aig) + 5);
  const bits = (length: number, seed: number) => Uint8Array.from(fc.sample(fc.nat(1), { numRuns: length, seed }));
  for (const length of [1, 2, 4, 5, 31, 32, 33, 127, 128, 129, 320, 333]) {
    const trace = { state: bits(aig.next.length, length), inputs: bits(length * aig.inputCount, length), length };
    const replay = new Replay(aig, legStatesOf(aig, trace), trace.inputs, length);
    const seen: string[] = [];
    new Recording(aig, trace, (value, cycle) => {
      assert.ok(
        lits.every((lit) => replay.value(lit, cycle) === value(lit)),
        `cycle ${cycle} of ${length}`,
      );
      seen.push(word.map(value).join());
    });
    assert.deepEqual(
      replay.changesOf(word),
      [...seen.keys()].slice(1).filter((cycle) => seen[cycle] !== seen[cycle - 1]),
    );
  }
});
