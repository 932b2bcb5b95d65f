import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { settleProperties } from '../../../src/checks/prove/settle.ts';
import { AigBuilder } from '../../../src/model/aig/aig-builder.ts';
import { FALSE, type Lit, not, TRUE } from '../../../src/model/aig/aig.ts';
import type { Assumption, Design, Property } from '../../../src/model/aig/design.ts';
import { CONSTANT } from '../../../src/model/problem/evidence.ts';
import type { Verdict } from '../../../src/model/problem/obligation.ts';
import { Prover } from '../../../src/run/prover.ts';
import { Presenter } from '../../../src/session/explanation/presenter.ts';
import { GracePeriod } from '../../../src/session/grace-period.ts';
import { EvidenceWriter } from '../../../src/session/output/evidence-writer.ts';
import type { Submitter } from '../../../src/session/questions.ts';
import { resultBuilder } from '../../../src/session/result.ts';
import { RunClock } from '../../../src/session/run-clock.ts';
import { scratchFolder } from '../../support/files.ts';
import { counter } from '../../support/samples.ts';

const prover = new Prover({ jobs: 1 });
after(() => prover.close());

// Inputs and latches come first and in order, so their literals survive `finish`.
const builder = new AigBuilder();
const [a, b, c] = [0, 1, 2].map(() => builder.input());
const never = builder.latch(FALSE);
const unset = builder.latch();
const first = builder.delay(FALSE, TRUE);
const second = builder.delay(first, FALSE);
counter(builder, 40, TRUE);
const gate = builder.implies(a, b);
const { aig, map } = builder.finish();
const aImpliesB = map(gate);

const assume = (name: string, line: number, always: Lit, fairness: Lit[] = []): Assumption => ({
  name,
  place: { file: 'top.sv', line },
  always,
  fairness,
});

async function settle(properties: Partial<Property>[], assumptions: Assumption[] = [], submitter: Submitter = prover) {
  const design: Design = {
    name: 'top',
    aig,
    properties: properties.map((property, i) => ({ name: `p${i}`, kind: 'assert', ...property })),
    assumptions,
    signals: [],
    timing: { model: 'free', uninitialised: [unset] },
    warnings: [],
  };
  const warnings: string[] = [];
  const warn = (message: string) => void warnings.push(message);
  const clock = new RunClock({});
  const evidence = new EvidenceWriter(
    { design },
    [],
    { out: scratchFolder() },
    { signal: clock.signal, presenter: new Presenter({}), warn },
  );
  const grace = new GracePeriod(submitter === prover ? 600_000 : 1);
  const services = {
    prover: submitter,
    evidence,
    clock,
    resultOf: resultBuilder(clock, {}),
    grace,
    warn,
    emit: () => {},
  };
  const results = await settleProperties({ design }, [...properties.keys()], services);
  return { results, warnings, statuses: results.map(({ status, vacuous }) => (vacuous ? `${status}!` : status)) };
}

test('a property with a target and a justice set holds only if both do', async () => {
  const { results, statuses } = await settle([
    { target: never, justice: [never] },
    { target: second, justice: [never] },
    { target: never, justice: [a] },
    { kind: 'cover', target: never, justice: [a] },
    { kind: 'cover', target: never, justice: [first] },
  ]);
  assert.deepEqual(statuses, ['proved', 'failed', 'failed', 'covered', 'unreachable']);
  assert.deepEqual(
    results.map(({ loop }) => loop !== undefined),
    [false, false, true, true, false],
  );
  assert.equal(results[0].certificate, undefined);
});

test('the fairness of an assumption joins every justice set', async () => {
  const { statuses } = await settle([{ justice: [not(unset)] }], [assume('fair', 1, TRUE, [unset])]);
  assert.deepEqual(statuses, ['proved']);
});

test('a trigger that cannot happen makes a proof vacuous, also when a failed property shares it', async () => {
  const { results, statuses } = await settle([
    { target: a, trigger: never },
    { target: never, trigger: never },
    { target: never, trigger: second },
    { kind: 'cover', target: a, trigger: never },
  ]);
  assert.deepEqual(statuses, ['failed', 'proved!', 'proved', 'covered!']);
  assert.ok(results.every(({ vacuityUndecided }) => !vacuityUndecided));
  assert.ok(results[1].model && results[1].certificate === results[2].certificate);
});

test('only a failure that depends on an uninitialised register hints at --reset', async () => {
  const { results } = await settle([{ target: unset }, { target: a }]);
  assert.match(results[0].hint ?? '', /--reset/);
  assert.equal(results[1].hint, undefined);
});

test('contradictory assumptions are shrunk to a minimal set', async () => {
  const assumptions = [
    assume('a_high', 1, a),
    assume('idle', 2, TRUE),
    assume('a_gives_b', 3, aImpliesB),
    assume('c_high', 4, c),
    assume('b_falls', 5, TRUE, [not(b)]),
  ];
  const { results, statuses } = await settle([{ target: not(b) }, { target: second }], assumptions);
  assert.deepEqual(statuses, ['proved!', 'failed', 'failed']);
  assert.equal(results[2].kind, 'assume');
  assert.deepEqual(
    results[2].conflict?.map(({ name, source }) => `${name} ${source}`),
    ['a_high top.sv:1', 'a_gives_b top.sv:3', 'b_falls top.sv:5'],
  );
});

test("an assumption that ends every run is a conflict, and the model's own are never blamed", async () => {
  const builtIn = { name: 'clock', always: a, fairness: [] };
  const late = await settle([{ target: never }], [builtIn, assume('not_second', 7, not(second))]);
  assert.equal(late.results[1].source, 'top.sv:7');
  const against = await settle([{ target: never }], [builtIn, assume('c_high', 1, c), assume('a_low', 2, not(a))]);
  assert.deepEqual(against.results[1].conflict, [{ name: 'a_low', source: 'top.sv:2' }]);
});

test('consistent assumptions are shown to be so beside a wide counter', async () => {
  const { statuses, warnings } = await settle([{ target: not(a) }], [assume('a_high', 1, a)]);
  assert.deepEqual([statuses, warnings], [['proved'], []]);
});

/** Proves what the user asked for at once, and leaves every side question open until it is withdrawn. */
const neglectful: Submitter = {
  submit({ obligations }, listeners) {
    const answers = obligations.map(() => Promise.withResolvers<Verdict>());
    answers.forEach(({ promise, resolve }, index) => {
      void promise.then((verdict) => listeners?.onVerdict?.(index, verdict));
      if (!obligations[index].background) resolve({ status: 'holds', engine: 'test', evidence: CONSTANT });
    });
    return {
      verdicts: Promise.all(answers.map(({ promise }) => promise)),
      withdraw: (index) => answers[index].resolve({ status: 'unknown', depth: -1 }),
    };
  },
};

test('side questions that stay open are reported as open', async () => {
  const { results, warnings } = await settle([{ target: never, trigger: never }], [assume('x', 1, FALSE)], neglectful);
  assert.deepEqual([results.length, results[0].vacuous, results[0].vacuityUndecided], [1, false, true]);
  assert.match(warnings.join(), /not decided whether an endless run/);
});

test('evidence that does not check is an error, not a verdict', async () => {
  const faulty: Submitter = { submit: () => ({ verdicts: Promise.reject(new Error('bad evidence')), withdraw() {} }) };
  await assert.rejects(settle([{ target: a, justice: [a], trigger: a }], [assume('x', 1, a)], faulty), /bad evidence/);
});
