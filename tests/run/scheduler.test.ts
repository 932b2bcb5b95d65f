import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assign, ENGINE_NAMES } from '../../src/run/portfolio.ts';
import { inRotation, Scheduler, type Task } from '../../src/run/scheduler.ts';

test('tasks share time by their weights, and a late one gets no more than its share', () => {
  let now = 0;
  const scheduler = new Scheduler(() => now);
  const used = [0, 0, 0];
  const taskOf = (index: number, weight: number): Task => ({
    weight: () => weight,
    steps: (function* () {
      for (; ; now++, used[index]++) if (scheduler.pause()) yield;
    })(),
  });
  const runUntil = (end: number): void => {
    for (let task = scheduler.next(); task !== undefined && now < end; task = scheduler.next()) scheduler.run(task);
  };
  scheduler.add(taskOf(0, 1));
  scheduler.add(taskOf(1, 0.25));
  runUntil(50_000);
  scheduler.add(taskOf(2, 1.25));
  runUntil(100_000);
  assert.deepEqual(
    used.map((time) => Math.round(time / 1000)),
    [60, 15, 25],
  );
});

test('a task that rests gets no time, and none to make up for it afterwards', () => {
  let now = 0;
  const scheduler = new Scheduler(() => now);
  const used = [0, 0];
  const taskOf = (index: number, isResting: () => boolean): Task => ({
    weight: () => 1,
    isResting,
    steps: (function* () {
      for (; ; now++, used[index]++) if (scheduler.pause()) yield;
    })(),
  });
  scheduler.add(taskOf(0, () => now >= 60_000));
  scheduler.add(taskOf(1, () => now < 20_000 || now >= 60_000));
  for (let task = scheduler.next(); task !== undefined; task = scheduler.next()) scheduler.run(task);
  assert.deepEqual(
    used.map((time) => Math.round(time / 1000)),
    [40, 20],
  );
});

test('a rotation finishes the easy items while a hard one is still open', () => {
  const finished: number[] = [];
  function* search(item: number): Generator<undefined, void, void> {
    while (item === 0) yield;
    finished.push(item);
  }
  const isOpen = (item: number): boolean => item !== 2 && finished.length < 2;
  assert.ok(inRotation([0, 1, 2, 3], isOpen, search, 0, () => false).next().done);
  assert.deepEqual(finished, [1, 3]);
});

test('every strategy covers all obligations, and the default portfolio gives every worker something', () => {
  for (const engine of ENGINE_NAMES) {
    for (const kind of ['safety', 'liveness'] as const) {
      for (const [count, workers] of [
        [1, 1],
        [1, 2],
        [3, 8],
        [1, 64],
        [500, 64],
      ]) {
        const assignments = assign({ engine, kind, count, isBounded: count === 3 }, workers);
        assert.ok(assignments.length > 0);
        for (const { strategy, shards, worker } of assignments) {
          const parts = assignments.filter((other) => other.strategy === strategy).map(({ shard }) => shard);
          assert.deepEqual(parts, [...Array(shards).keys()]);
          assert.ok(shards <= count && worker >= 0 && worker < workers);
        }
        if (engine === 'auto') assert.equal(new Set(assignments.map(({ worker }) => worker)).size, workers);
      }
    }
  }
});
