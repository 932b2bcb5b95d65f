import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Binding } from '../../../src/checks/operations/binding.ts';
import { Machine } from '../../../src/checks/operations/machine.ts';
import { ModelChecks } from '../../../src/checks/operations/model-checks.ts';
import { monitorOf } from '../../../src/checks/operations/monitor.ts';
import { evaluator } from '../../../src/frontends/itl/meaning.ts';
import { AigBuilder } from '../../../src/model/aig/aig-builder.ts';
import { Stepper } from '../../../src/model/aig/stepper.ts';
import { Decider } from '../../../src/session/decider.ts';
import { inSession } from '../../../src/session/session.ts';
import { randomSource, SCALE, specFrom } from '../../frontends/itl/support.ts';

const REGISTERS = ['p', 'q', 'r'];
const NAMES = ['rst', 'x', ...REGISTERS];

function randomDesign({ below, pick, chance }) {
  const builder = new AigBuilder();
  const inputs = [builder.input(), builder.input()];
  const latches = REGISTERS.map(() => builder.latch(chance(0.3) ? below(2) : undefined));
  const pool = [inputs[1], ...latches];
  for (let i = 0; i < 4; i++) pool.push(builder.and(pick(pool) ^ below(2), pick(pool) ^ below(2)));
  for (const latch of latches)
    builder.setNext(latch, builder.mux(chance(0.85) ? inputs[0] : 0, below(2), pick(pool) ^ below(2)));
  const { aig, map } = builder.finish();
  const signals = [...inputs, ...latches].map((lit, i) => ({ scope: ['m'], name: NAMES[i], bits: [map(lit)] }));
  return { name: 'm', aig, signals, assumptions: [], properties: [], warnings: [] };
}

/** A cycle is the values of NAMES. Each condition reads a window of cycles, given as a function. */
function randomSpec({ below, pick, chance }) {
  const literal = (names, cycle) => {
    const [name, value] = [pick(names), below(2)];
    return { text: `${value ? '' : '!'}${name}`, cycle, holds: (at) => at(cycle)[name] === value };
  };
  const operation = () => ({
    assumptions: Array.from({ length: 1 + below(2) }, () => literal(NAMES.slice(1), below(3) - 1)),
    commitment: literal(REGISTERS, below(3) - 1),
  });
  const [cause, effect] = [literal(NAMES.slice(1), -1), literal(['x'], 0)];
  const isConstrained = chance(0.5);
  const operations = [operation(), operation(), operation()];
  const [first, either, or] = [literal(REGISTERS, 0), literal(REGISTERS, 0), literal(REGISTERS, 0)];
  const at = ({ cycle, text }) => `at t+${cycle}: ${text};`;
  const text = `module m; input rst, x; internal p, q, r;
    constraint c: !rst ${isConstrained ? `&& (prev(${cause.text}) -> ${effect.text})` : ''};
    assertion a: ${either.text} || ${or.text};
    reset property init; assume at t: rst; prove at t+1: ${first.text}; endproperty
    ${operations.map((each, i) => `property p${i}; assume ${each.assumptions.map(at).join(' ')} prove ${at(each.commitment)} endproperty`).join('\n')}
  endmodule`;
  const isLegal = (at, age) => at(0).rst === 0 && (!isConstrained || age < 1 || !cause.holds(at) || effect.holds(at));
  const breaks = [
    (at) => !either.holds(at) && !or.holds(at),
    (at, age) => age === 0 && !first.holds(at),
    ...operations.map(({ assumptions, commitment }) => (at, age) => {
      const earlier = (cycle) => at(cycle - 1);
      return age >= 1 && assumptions.every(({ holds }) => holds(earlier)) && !commitment.holds(earlier);
    }),
  ];
  return { text, isLegal, breaks };
}

/** Which properties some run breaks, and the cycles after a reset that runs go through, by explicit search. */
function explore({ aig, signals }, { isLegal, breaks }) {
  const broken = breaks.map(() => false);
  const cycles = [];
  const states = [0, 1, 2, 3, 4, 5, 6, 7].map((bits) => Uint8Array.from(REGISTERS, (_, i) => (bits >> i) & 1));
  const found = new Map();
  const reach = (node) => found.has(JSON.stringify(node)) || found.set(JSON.stringify(node), node);
  for (const state of states.filter((each) => each.every((bit, i) => aig.reset[i] > 1 || aig.reset[i] === bit)))
    reach({ state, age: -1, past: [] });
  for (const { state, age, past } of found.values()) {
    for (const inputs of [
      [0, 0],
      [0, 1],
      [1, 0],
      [1, 1],
    ]) {
      const stepper = new Stepper(aig, state);
      stepper.evaluate(Uint8Array.from(inputs), 0);
      const now = Object.fromEntries(signals.map(({ name, bits }) => [name, Number(stepper.value(bits[0]))]));
      stepper.advance();
      const window = [...past, now];
      const at = (cycle) => window.at(cycle - 1);
      if (age < 0) {
        reach({ state: stepper.state, age, past: [] });
        if (now.rst) reach({ state: stepper.state, age: 0, past: [now] });
      } else if (isLegal(at, age)) {
        cycles.push(now);
        breaks.forEach((isBroken, i) => (broken[i] ||= isBroken(at, age)));
        reach({ state: stepper.state, age: 1, past: window.slice(-2) });
      }
    }
  }
  return { broken, cycles };
}

test('operations and assertions get the verdicts of an explicit search from reset, and printed invariants hold', async () => {
  const seen = { reachable: 0, unreachable: 0, undefined: 0, invariants: 0 };
  await inSession({}, async ({ prover, clock }) => {
    for (let seed = 0; seed < 60 * SCALE; seed++) {
      const random = randomSource(seed);
      const [design, spec] = [randomDesign(random), randomSpec(random)];
      const { top } = specFrom(spec.text);
      const [cluster] = top.clusters;
      const machine = new Machine(new Binding(design), top, [...cluster.constraints, ...cluster.assertions]);
      const checks = new ModelChecks(machine, [cluster], {
        prover,
        decider: new Decider(prover, clock.signal),
      }).checksOf(cluster);
      const outcomes = await Promise.all(checks.map(({ run }) => run()));
      const { broken, cycles } = explore(design, spec);
      assert.deepEqual(
        outcomes.map(({ status }) => status),
        broken.map((each) => (each ? 'failed' : 'proved')),
        `seed ${seed}\n${spec.text}`,
      );

      const grounds = { constraints: machine.monitorsOf(cluster.constraints), assertions: [] };
      const monitored = await Promise.all(
        cluster.operations.map((each) => prover.submit(monitorOf(machine, each, grounds).problem).verdicts),
      );
      assert.deepEqual(
        monitored.map(([{ status }]) => status === 'violated'),
        broken.slice(1),
        `seed ${seed}, as monitors`,
      );

      for (const { reachability } of outcomes) seen[reachability]++;
      // Only an operation that reads nothing before `t` is sure to get invariants of the cycles after the reset.
      const plain = outcomes
        .slice(2)
        .flatMap(({ invariants = [] }) => invariants)
        .filter((text) => !/prev|cycles|reset/.test(text));
      for (const text of plain) {
        const [{ rules }] = specFrom(`module m; input rst, x, p, q, r; constraint c: ${text}; endmodule`).top
          .clusters[0].constraints;
        assert.ok(
          cycles.every((now) => rules.every(({ term }) => evaluator(({ name }) => BigInt(now[name]))(term) === 1n)),
          `seed ${seed}: ${text}`,
        );
        seen.invariants++;
      }
    }
  });
  assert.ok(
    Object.values(seen).every((count) => count >= 5),
    JSON.stringify(seen),
  );
});
