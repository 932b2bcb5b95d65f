/** Asks IC3 whether the machine can reach a state, and keeps the invariants that its proofs consist of. */
import { type Aig, FALSE, isNegated, type Lit, litOf, nodeCount, nodeOf, not, TRUE } from '../../model/aig/aig.ts';
import { Stepper } from '../../model/aig/stepper.ts';
import type { Trace } from '../../model/aig/trace.ts';
import type { Certificate } from '../../model/problem/certificate.ts';
import type { Problem } from '../../model/problem/obligation.ts';
import { ConcurrencyLimit } from '../../session/concurrency-limit.ts';
import { askUntil, type Submitter } from '../../session/questions.ts';
import type { Grounds, Lemma } from './interval.ts';
import type { Machine } from './machine.ts';

/** One search at a time, because its lemmas often answer the next. */
const PATIENCE_MS = 1000;
/** A part of an invariant that would multiply out to more clauses than this is left out. */
const MAX_PRODUCT = 16;

/** The lemmas of one machine under one set of constraints. */
export class Lemmas {
  readonly #machine: Machine;
  readonly #prover: Submitter;
  readonly #known = new Map<string, Lemma>();
  readonly #limit = new ConcurrencyLimit(1, PATIENCE_MS);

  constructor(machine: Machine, prover: Submitter) {
    this.#machine = machine;
    this.#prover = prover;
  }

  /** A run whose last state is in `cube`, or else a lemma that the first state of `example`, which is in it, breaks. */
  examine(
    cube: readonly Lit[],
    example: Trace,
    grounds: Grounds,
    signal: AbortSignal,
  ): Promise<{ lemma?: Lemma; run?: Trace }> {
    const { aig } = this.#machine;
    const inCube = new Set(cube);
    const strangers = (lemma: Lemma): number => lemma.filter((lit) => !inCube.has(not(lit))).length;
    const stepper = new Stepper(aig, example.state);
    stepper.evaluate(example.inputs, 0);
    const best = (): Lemma | undefined =>
      [...this.#known.values()]
        .filter((lemma) => !lemma.some(stepper.value))
        .sort((a, b) => strangers(a) - strangers(b) || a.length - b.length)
        .at(0);
    return this.#limit.pass(async () => {
      const known = best();
      if (known && strangers(known) === 0) return { lemma: known };
      const { extended, conjunction } = withConjunction(aig, cube);
      const constraints = [...grounds.constraints, ...grounds.assertions];
      const problem: Problem = { aig: extended, constraints, obligations: [{ kind: 'safety', bad: conjunction }] };
      const verdict = await askUntil(this.#prover, problem, signal, { plan: 'clauses', requireChecked: true });
      if (verdict.status === 'violated') return { run: verdict.trace };
      if (verdict.status === 'unknown' || verdict.evidence.kind !== 'certificate') return {};
      for (const lemma of clausesOf(verdict.evidence.certificate, extended, nodeCount(aig)))
        this.#known.set(lemma.join(), lemma);
      return { lemma: best() };
    });
  }
}

/** The graph with more gates at its end, so that its own literals stay as they are. */
function withConjunction(aig: Aig, lits: readonly Lit[]): { extended: Aig; conjunction: Lit } {
  const gates = new Int32Array(aig.gates.length + 2 * lits.length);
  gates.set(aig.gates);
  const conjunction = lits.reduce((sofar, lit, i) => {
    gates.set([sofar, lit], aig.gates.length + 2 * i);
    return litOf(nodeCount(aig) + i);
  }, TRUE);
  return { extended: { ...aig, gates }, conjunction };
}

/** Clauses over the first `size` nodes of `model` that the certificate's invariant implies. */
function clausesOf({ next, gates, invariant }: Certificate, model: Aig, size: number): Lemma[] {
  if (next.length > 0) return [];
  const added = [...model.gates.subarray(model.gates.length - 2 * (nodeCount(model) - size)), ...gates] as Lit[];
  const operandsOf = (lit: Lit): Lit[] => added.slice(2 * (nodeOf(lit) - size), 2 * (nodeOf(lit) - size + 1));
  const clauses: Lemma[] = [];
  const conjuncts = new Set([invariant]);
  for (const conjunct of conjuncts) {
    if (nodeOf(conjunct) >= size && !isNegated(conjunct)) {
      for (const operand of operandsOf(conjunct)) conjuncts.add(operand);
      continue;
    }
    const pending = [[conjunct]];
    for (let clause = pending.pop(), splits = 0; clause && splits <= MAX_PRODUCT; clause = pending.pop()) {
      const gate = clause.find((lit) => nodeOf(lit) >= size);
      const rest = [...new Set(clause)].filter((lit) => lit !== gate && lit !== FALSE);
      if (gate === undefined) {
        if (!rest.some((lit) => lit === TRUE || rest.includes(not(lit)))) clauses.push(rest.sort((a, b) => a - b));
      } else if (isNegated(gate)) {
        pending.push([...rest, ...operandsOf(gate).map(not)]);
      } else {
        splits++;
        pending.push(...operandsOf(gate).map((operand) => [...rest, operand]));
      }
    }
  }
  return clauses;
}
