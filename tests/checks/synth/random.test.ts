import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Random } from '../../../src/solvers/simulator/random.ts';
import { needs } from '../../support/tools.ts';
import { assertFollows, generated, lint, textOf } from './support.ts';

const SETS = 6 * Number(process.env.TEST_SCALE ?? 1);

/** Each important state has a tree of decisions, which may come after its operations have ended. */
function randomSet(random) {
  const offset = random.below(4);
  const groups = Array.from({ length: 1 + random.below(3) }, (_, state) => {
    const [early, late] = [random.below(offset + 3), random.below(offset + 3)];
    const trees = [
      [[]],
      [[[early, 'a', 1]], [[early, 'a', 0]]],
      [
        [[early, 'a', 1]],
        ...[0, 1].map((bit) => [
          [early, 'a', 0],
          [late, 'd', bit],
        ]),
      ],
    ];
    const tree = trees[Math.min(2, random.below(5))];
    const undecided = Math.max(0, ...tree.flat().map(([cycle]) => cycle - offset));
    const valueAt = (at) => [
      random.below(4),
      ...Array.from({ length: random.below(3) }, () => random.below(2 + offset + at)),
    ];
    const shared = Array.from({ length: undecided }, (_, at) => valueAt(at));
    return tree.map((tests, index) => {
      const length = Math.max(undecided, 1 + random.below(random.below(2) ? 2 : 7));
      return {
        name: `s${state}_${index}`,
        length,
        tests,
        values: Array.from({ length }, (_, at) => shared[at] ?? valueAt(at)),
      };
    });
  });
  const namesOf = (group) => group.map(({ name }) => name);
  const operations = groups.flatMap((group, state) =>
    group.map((each, index) => ({
      ...each,
      next: namesOf(groups[index === 0 ? (state + 1) % groups.length : random.below(groups.length)]),
    })),
  );
  return { offset, first: namesOf(groups[0]), operations };
}

test(
  'RTL from random sets does what the properties say, with either control',
  needs('icarus', 'verilator'),
  async () => {
    for (let seed = 1; seed <= SETS; seed++) {
      const random = new Random(seed);
      const set = randomSet(random);
      for (const [index, control] of ['deterministic', 'multiple-hot'].entries()) {
        const proof = seed % 6 === index;
        const result = await generated(textOf(set), { control, proof, anchored: true });
        assert.equal(result.report.status, proof ? 'pass' : 'unknown', `${seed} ${control}\n${textOf(set)}`);
        assertFollows(set, result, random);
        lint(result.output);
      }
    }
  },
);
