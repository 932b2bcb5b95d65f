import assert from 'node:assert/strict';
import { test } from 'node:test';
import { evaluator } from '../../../src/frontends/itl/meaning.ts';
import { randomSource, SCALE, specFrom } from './support.ts';

/** A random property with time variables and freeze variables, and a direct interpreter of it. */
function randomProperty({ below, pick }) {
  const times = [{ text: 't', at: () => 0 }];
  const frozen = [];
  const clauses = [];
  const time = () => {
    const [base, offset] = [pick(times), below(4) - 1];
    return { text: `${base.text} ${offset < 0 ? '-' : '+'} ${Math.abs(offset)}`, at: (run) => base.at(run) + offset };
  };
  const flag = () => {
    const [name, other] = [
      pick(['x', 'y']),
      pick([...frozen, { text: 'prev(y)', at: (run, cycle) => run('y', cycle - 1) }]),
    ];
    return pick([
      { text: name, at: (run, cycle) => run(name, cycle) },
      { text: `(${name} == ${other.text})`, at: (run, cycle) => run(name, cycle) === other.at(run, cycle) },
    ]);
  };
  for (let i = below(4); i > 0; i--) {
    const [base, awaited, least, more, captured, when] = [pick(times), flag(), below(2), below(3), flag(), time()];
    clauses.push(`freeze f${i} = ${captured.text} @ ${when.text};`);
    frozen.push({ text: `f${i}`, at: (run) => captured.at(run, when.at(run)) });
    clauses.push(`time T${i} = ${base.text} + ${least}..${least + more} awaits ${awaited.text};`);
    times.push({
      text: `T${i}`,
      at(run) {
        let cycle = base.at(run) + least;
        while (cycle < base.at(run) + least + more && !awaited.at(run, cycle)) cycle++;
        return cycle;
      },
    });
  }
  const statement = (depth) => {
    const [from, to, body] = [time(), time(), flag()];
    const values = (run) =>
      Array.from({ length: to.at(run) - from.at(run) + 1 }, (_, i) => body.at(run, from.at(run) + i));
    const [a, b] = depth > 0 ? [statement(depth - 1), statement(depth - 1)] : [];
    return pick([
      { text: `at ${from.text}: ${body.text};`, holds: (run) => body.at(run, from.at(run)) },
      { text: `during [${from.text}, ${to.text}]: ${body.text};`, holds: (run) => values(run).every(Boolean) },
      { text: `within [${from.text}, ${to.text}]: ${body.text};`, holds: (run) => values(run).some(Boolean) },
      {
        text: `twice(${body.text}, ${from.text});`,
        holds: (run) => body.at(run, from.at(run)) && body.at(run, from.at(run) + 1),
      },
      {
        text: `exists (i in 0..1) at ${from.text} + i: ${body.text};`,
        holds: (run) => body.at(run, from.at(run)) || body.at(run, from.at(run) + 1),
      },
      ...(a ? [{ text: `either begin ${a.text} end or ${b.text}`, holds: (run) => a.holds(run) || b.holds(run) }] : []),
      ...(a ? [{ text: `begin ${a.text} ${b.text} end`, holds: (run) => a.holds(run) && b.holds(run) }] : []),
    ]);
  };
  const { text, holds } = statement(2);
  return { text: `${clauses.join(' ')} prove ${text}`, holds };
}

test('statements, time variables and freeze variables mean what a direct interpreter says', () => {
  const outcomes = [0, 0];
  for (let seed = 0; seed < 600 * SCALE; seed++) {
    const random = randomSource(seed);
    const { text, holds } = randomProperty(random);
    const macro = 'macro twice(e, from); at from+1: e && prev(e); endmacro';
    const [{ commitments }] = specFrom(`module m; input x, y; ${macro} property p; ${text} endproperty endmodule`).top
      .clusters[0].operations;
    for (let round = 0; round < 8; round++) {
      const bits = Array.from({ length: 64 }, () => random.chance(0.5));
      const run = (name, cycle) => bits[(name === 'x' ? 8 : 40) + cycle];
      const valueOf = evaluator(({ name }, cycle) => BigInt(run(name, cycle)));
      assert.equal(
        commitments.every(({ term }) => valueOf(term) === 1n),
        holds(run),
        text,
      );
      outcomes[Number(holds(run))]++;
    }
  }
  assert.ok(Math.min(...outcomes) > 1000);
});

test('a time variable that awaits nothing gives a variant for each value', () => {
  const { operations } = specFrom(`module m; input x;
    property p; time A = t + 1..2; time B = A + 0..1; prove at B: x; endproperty endmodule`).top.clusters[0];
  assert.deepEqual(
    operations.map(({ name, commitments }) => `${name} ${commitments[0].cycle}`),
    ['p[A=1,B=0] 1', 'p[A=1,B=1] 2', 'p[A=2,B=0] 2', 'p[A=2,B=1] 3'],
  );
});
