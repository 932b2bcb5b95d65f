import { setTimeout as delay } from 'node:timers/promises';
import type { Assertion, Cluster, Constraint, Operation } from '../../frontends/itl/spec.ts';
import { not } from '../../model/aig/aig.ts';
import { allOf, type Evidence, REPLAYED } from '../../model/problem/evidence.ts';
import type { Verdict } from '../../model/problem/obligation.ts';
import { type Check, checkOf, type Outcome, UNKNOWN } from '../../session/check-list.ts';
import { Questions } from '../../session/questions.ts';
import { undecided } from '../../session/result.ts';
import { exhibitOfAssertion } from './exhibit.ts';
import { Lemmas } from './lemmas.ts';
import type { Machine } from './machine.ts';
import { OperationProof, proved, type Tools } from './operation-proof.ts';

/** An operation waits this long for its assertions before it tries to do without the open ones. */
const WAIT_FOR_ASSERTIONS_MS = 5000;

/** Decides an operation, with the help of a function that proves it or others like it. */
export type Strategy = (operation: Operation, prove: (operation: Operation) => Promise<Outcome>) => Promise<Outcome>;

/** The assertions and operations of the clusters that share one machine. */
export class ModelChecks {
  readonly #machine: Machine;
  readonly #clusters: readonly Cluster[];
  readonly #tools: Tools;
  readonly #verdicts = new Map<Assertion, Promise<Verdict>>();
  /** The evidence of each proved assertion. */
  readonly #proved = new Map<Assertion, Evidence>();
  readonly #lemmas = new Map<string, Lemmas>();

  constructor(machine: Machine, clusters: readonly Cluster[], tools: Tools) {
    this.#machine = machine;
    this.#clusters = clusters;
    this.#tools = tools;
  }

  checksOf(
    { name, assertions, operations }: Cluster,
    strategy: Strategy = (operation, prove) => prove(operation),
  ): Check[] {
    return [
      ...assertions.map((each) => checkOf(`${name}.${each.name}`, 'assert', each.place, () => this.#assertion(each))),
      ...operations.map((each) =>
        checkOf(`${name}.${each.name}`, 'operation', each.place, () => strategy(each, (part) => this.#operation(part))),
      ),
    ];
  }

  #keyOf(constraints: readonly Constraint[]): string {
    return this.#machine.monitorsOf(constraints).join();
  }

  /** Assertions under the same constraints are submitted together, so that each can help to prove the others. */
  #verdictOf(assertion: Assertion): Promise<Verdict> {
    const known = this.#verdicts.get(assertion);
    if (known) return known;
    const machine = this.#machine;
    const { constraints } = assertion.dependencies;
    const questions = new Questions();
    for (const each of this.#clusters.flatMap(({ assertions }) => assertions)) {
      if (this.#keyOf(each.dependencies.constraints) !== this.#keyOf(constraints)) continue;
      const { verdict } = questions.ask({ kind: 'safety', bad: not(machine.monitorsOf([each])[0]) });
      this.#verdicts.set(each, verdict);
      verdict.then((found) => found.status === 'holds' && this.#proved.set(each, found.evidence)).catch(() => {});
    }
    // A fault reaches whoever waits for a verdict.
    questions.submit(this.#tools.prover, machine.aig, machine.monitorsOf(constraints)).catch(() => {});
    return this.#verdictOf(assertion);
  }

  async #assertion(assertion: Assertion): Promise<Outcome> {
    const verdict = await this.#verdictOf(assertion);
    if (verdict.status === 'holds') return { status: 'proved', engine: verdict.engine, evidence: verdict.evidence };
    if (verdict.status === 'unknown') return undecided(verdict);
    const { trace, engine } = verdict;

    if (!this.#machine.isExact(trace.length))
      return { ...UNKNOWN, hint: 'it fails only where a large memory is not modelled exactly' };
    return {
      status: 'failed',
      evidence: REPLAYED,
      engine,
      depth: trace.length - 1,
      ...(this.#machine.block.reset.length > 0 && this.#machine.caveat && { hint: this.#machine.caveat }),
      place: assertion.place,
      exhibit: exhibitOfAssertion(this.#machine, assertion, trace),
    };
  }

  async #operation(operation: Operation): Promise<Outcome> {
    const outcome = await this.#prove(operation);
    if (outcome.status !== 'proved') return outcome;
    const grounds = operation.dependencies.assertions.flatMap((each) => this.#proved.get(each) ?? []);
    return { ...outcome, evidence: allOf([outcome.evidence, ...grounds]) };
  }

  /** It is checked at once as if its assertions were proved, but that answer counts only when they are. */
  async #prove(operation: Operation): Promise<Outcome> {
    const machine = this.#machine;
    const { constraints, assertions } = operation.dependencies;
    const proofWith = (used: readonly Assertion[]): OperationProof => {
      const grounds = { constraints: machine.monitorsOf(constraints), assertions: machine.monitorsOf(used) };
      return new OperationProof(machine, operation, grounds, this.#tools);
    };
    const provedSoFar = (): Assertion[] => assertions.filter((each) => this.#proved.has(each));
    const settled = Promise.all(assertions.map((each) => this.#verdictOf(each)));
    const patience = delay(WAIT_FOR_ASSERTIONS_MS, undefined, { ref: false });
    const [hopeful, isSettled] = await Promise.all([proofWith(assertions).check(), Promise.race([settled, patience])]);
    if (!isSettled && hopeful.status === 'holds') {
      const modest = await Promise.race([proofWith(provedSoFar()).check(), settled.then(() => undefined)]);
      if (modest?.status === 'holds') return proved(modest, 'sat');
    }
    await settled;
    const used = provedSoFar();
    const proof = proofWith(used);
    // A lemma that rests on an unchecked assertion must not reach an operation that does not.
    const doubtful = used.filter((each) => this.#proved.get(each)?.kind === 'none');
    const key = `${this.#keyOf(constraints)} ${machine.monitorsOf(doubtful).join()}`;
    const lemmas = this.#lemmas.get(key) ?? new Lemmas(machine, this.#tools.prover);
    this.#lemmas.set(key, lemmas);
    return proof.conclude(used.length === assertions.length ? hopeful : await proof.check(), lemmas);
  }
}
