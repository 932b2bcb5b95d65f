import assert from 'node:assert/strict';
import { test, type TestContext } from 'node:test';
import { setEnvironmentData } from 'node:worker_threads';
import { checkTrace } from '../../src/evidence/trace.ts';
import { witnessCircuit } from '../../src/evidence/witness-builder.ts';
import { checkWitnessCircuit } from '../../src/evidence/witness-circuit.ts';
import { AigBuilder } from '../../src/model/aig/aig-builder.ts';
import { FALSE } from '../../src/model/aig/aig.ts';
import type { System } from '../../src/model/aig/cone.ts';
import { type Certificate } from '../../src/model/problem/certificate.ts';
import type { Obligation, Problem, Verdict } from '../../src/model/problem/obligation.ts';
import { ENGINE_NAMES, Prover, type ProverOptions } from '../../src/run/prover.ts';
import { seeds } from '../engines/harness.ts';
import { counter, failingDepths, hasFairRun, randomSystem } from '../engines/machines.ts';
import { randomMiter, truthOf } from '../engines/sweeping/miters.ts';

function proverFor(context: TestContext, options: ProverOptions = {}): Prover {
  const prover = new Prover({ jobs: 2, onWarning: assert.fail, ...options });
  context.after(() => prover.close());
  return prover;
}

const problemOf = ({ aig, constraints, bads }: System, ...more: Obligation[]): Problem => ({
  aig,
  constraints,
  obligations: [...bads.map((bad): Obligation => ({ kind: 'safety', bad })), ...more],
});

const statuses = (verdicts: readonly Verdict[]): string[] => verdicts.map(({ status }) => status);

const certificateOf = (verdict: Verdict): Certificate | undefined =>
  verdict.status === 'holds' && verdict.evidence.kind === 'certificate' ? verdict.evidence.certificate : undefined;

function faulty(fault: string): URL {
  setEnvironmentData('fault', fault);
  return new URL('./faulty-worker.ts', import.meta.url);
}

/** Reachable, but only after 2^40 cycles. */
const FAR = 2 ** 40 - 1;
const withEndless = (...values: number[]): System => counter(40, 2 ** 40, [FAR, ...values]);

test('several problems at once get the verdicts of brute force, and one witness circuit each', async (context) => {
  const prover = proverFor(context);
  const check = async (seed: number): Promise<void> => {
    const system = randomSystem(seed, 6);
    const { aig, constraints, bads } = system;
    const justice = bads.slice(0, seed % 3);
    const problem = problemOf(
      system,
      { kind: 'liveness', justice },
      { kind: 'safety', bad: bads[0], background: true },
    );
    const heard: Verdict[] = [];
    const verdicts = await prover.submit(problem, { onVerdict: (index, verdict) => (heard[index] = verdict) }).verdicts;
    const fails = failingDepths(system).map((depth) => depth !== undefined);
    const expected = [...fails, hasFairRun(system, justice), fails[0]].map((failed) => (failed ? 'violated' : 'holds'));
    assert.deepEqual(statuses(verdicts), expected, `seed ${seed}`);
    assert.deepEqual(heard, verdicts);
    verdicts.forEach((verdict, index) => {
      if (verdict.status !== 'violated') return;
      assert.equal(checkTrace(aig, constraints, problem.obligations[index], verdict.trace), undefined);
    });
    const certificates = verdicts.flatMap((verdict) => certificateOf(verdict) ?? []);
    const model = { aig, constraints, bad: bads.filter((_, i) => !fails[i]), justice: [], fairness: [] };
    assert.equal(checkWitnessCircuit(model, witnessCircuit(aig, constraints, certificates)), undefined, `seed ${seed}`);
  };
  for (const seed of seeds(10)) await Promise.all([0, 1, 2].map((offset) => check(3 * seed + offset)));
});

for (const engine of ENGINE_NAMES) {
  test(`--engine ${engine} with a depth finds the failures within it, and ends`, async (context) => {
    const system = counter(4, 12, [3, 9, 12]);
    const problem = problemOf(system, { kind: 'liveness', justice: [system.bads[0]] });
    const verdicts = await proverFor(context, { engine, depth: 5 }).submit(problem).verdicts;
    const proves = engine !== 'simulation' && engine !== 'bmc';
    assert.deepEqual(statuses(verdicts), ['violated', 'unknown', proves ? 'holds' : 'unknown', 'violated']);
    assert.deepEqual(verdicts[1], { status: 'unknown', depth: engine === 'simulation' ? -1 : 5 });
  });
}

test('a certificate that assumes earlier proofs carries them with it', async (context) => {
  const builder = new AigBuilder();
  const [a, b] = [builder.latch(FALSE), builder.latch(FALSE)];
  const input = builder.input();
  builder.setNext(a, builder.xor(a, input));
  builder.setNext(b, builder.mux(input, builder.xor(b, builder.or(input, a)), b));
  const bads = [builder.xor(a, b), builder.delay(builder.xor(a, b), FALSE)];
  const { aig, map } = builder.finish();
  const system = { aig, constraints: [], bads: bads.map(map) };
  for (const [index, verdict] of (await proverFor(context).submit(problemOf(system)).verdicts).entries()) {
    const certificate = certificateOf(verdict);
    assert.ok(certificate);
    const model = { aig, constraints: [], bad: [system.bads[index]], justice: [], fairness: [] };
    assert.equal(checkWitnessCircuit(model, witnessCircuit(aig, [], [certificate])), undefined);
  }
});

test('a long trace gives way to the shortest one', async (context) => {
  const verdicts = await proverFor(context).submit(problemOf(counter(5, 32, [6, 13, 21]))).verdicts;
  assert.deepEqual(
    verdicts.map((verdict) => verdict.status === 'violated' && verdict.trace.length),
    [7, 14, 22],
  );
});

test('a hard obligation does not hold up an easy one, and can be withdrawn with its bound', async (context) => {
  const job = proverFor(context, { jobs: 1 }).submit(problemOf(withEndless(7)), {
    onVerdict: (index) => index === 1 && job.withdraw(0),
  });
  const [hard, easy] = await job.verdicts;
  assert.ok(hard.status === 'unknown' && easy.status === 'violated');
});

test('aborting keeps the bound reached, and later problems are unknown at once', async (context) => {
  const controller = new AbortController();
  const prover = proverFor(context, { signal: controller.signal, jobs: 6 });
  const problem = problemOf(withEndless());
  const [verdict] = await prover.submit(problem, { onBound: (_, depth) => depth >= 10 && controller.abort() }).verdicts;
  assert.ok(verdict.status === 'unknown' && verdict.depth >= 10);
  assert.deepEqual(await prover.submit(problem).verdicts, [{ status: 'unknown', depth: -1 }]);
});

test('a problem with no obligations has no verdicts', async (context) => {
  assert.deepEqual(await proverFor(context).submit(problemOf(counter(1, 2, []))).verdicts, []);
});

for (const fault of ['exit', 'memory']) {
  test(`a worker's ${fault} failure costs only the attempt that was running`, async (context) => {
    const warnings: string[] = [];
    const prover = proverFor(context, {
      jobs: 1,
      workerScript: faulty(fault),
      onWarning: (text) => warnings.push(text),
    });
    const [verdict] = await prover.submit(problemOf(counter(4, 16, [9]))).verdicts;
    assert.ok(verdict.status === 'violated' && verdict.engine === 'bmc');
    assert.match(warnings[0], /^the ic3 engine stopped: /);
  });
}

test('evidence that does not check is an error, not a verdict', async (context) => {
  const prover = proverFor(context, { engine: 'bmc', workerScript: faulty('evidence') });
  const job = prover.submit(problemOf(counter(4, 16, [9])), { onVerdict: () => assert.fail() });
  await assert.rejects(job.verdicts, /the trace from bmc for obligation 0 is not valid/);
});

test('workers that cannot start are an error', async (context) => {
  const job = proverFor(context, { workerScript: faulty('start') }).submit(problemOf(counter(1, 2, [1])));
  await assert.rejects(job.verdicts, /cannot run: Error: no start/);
});

test('miters get the verdicts of brute force from workers that sweep together', async (context) => {
  const prover = proverFor(context, { jobs: 3 });
  for (const seed of seeds(25)) {
    const system = randomMiter(seed);
    const truth = truthOf(system.aig, system.constraints);
    const expected = system.bads.map((bad) => (truth(bad) === 0n ? 'holds' : 'violated'));
    assert.deepEqual(
      statuses(await prover.submit(problemOf(system), {}, { plan: 'miter' }).verdicts),
      expected,
      `seed ${seed}`,
    );
  }
});
