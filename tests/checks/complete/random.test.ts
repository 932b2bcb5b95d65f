import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Contract } from '../../../src/checks/complete/contract.ts';
import { BoundSpec } from '../../../src/checks/operations/bound-spec.ts';
import { inSession } from '../../../src/session/session.ts';
import { randomSource, SCALE } from '../../frontends/itl/support.ts';
import { folderWith } from '../../frontends/systemverilog/support.ts';
import { hasDifferingRuns, randomSet } from './random-sets.ts';

test('a set is never called complete where brute force finds two runs that differ', async (t) => {
  const counts = { complete: 0, differing: 0, neither: 0 };
  const total = 150 * SCALE;
  await inSession({}, async (session) => {
    for (let seed = 0; seed < total; seed++) {
      const set = randomSet(randomSource(seed));
      const bound = await BoundSpec.read([folderWith({ 'm.itl': set.text })('m.itl')], {}, session);
      const outcomes = await Promise.all(new Contract(bound.spec.top, bound).checks.map(({ run }) => run()));
      assert.ok(
        outcomes.every(({ status, message }) => status === 'proved' || (status === 'failed' && message)),
        set.text,
      );
      const isComplete = outcomes.every(({ status }) => status === 'proved');
      const differs = hasDifferingRuns(set);
      assert.ok(!(isComplete && differs), `seed ${seed}:\n${set.text}`);
      counts[isComplete ? 'complete' : differs ? 'differing' : 'neither']++;
    }
  });
  t.diagnostic(JSON.stringify(counts));
  assert.ok(counts.complete > total / 5 && counts.differing > total / 10, JSON.stringify(counts));
});
