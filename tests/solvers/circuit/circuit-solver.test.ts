import assert from 'node:assert/strict';
import { test } from 'node:test';
import { AigBuilder } from '../../../src/model/aig/aig-builder.ts';
import { type Aig, type Lit, not } from '../../../src/model/aig/aig.ts';
import { networkLit, UNASSIGNED } from '../../../src/model/aig/lut-network.ts';
import { CircuitSolver } from '../../../src/solvers/circuit/circuit-solver.ts';
import { Random } from '../../../src/solvers/simulator/random.ts';
import { mapToCells } from '../../../src/transforms/lut-mapping.ts';
import { seeds } from '../../engines/harness.ts';
import { stepOf } from '../../engines/machines.ts';

const INPUTS = 8;

function randomCircuit(random: Random): { aig: Aig; roots: Lit[] } {
  const builder = new AigBuilder();
  const pool = Array.from({ length: INPUTS }, () => builder.input());
  const pick = (): Lit => (pool[random.below(pool.length)] ^ random.below(2)) as Lit;
  for (let i = 0; i < 60; i++) {
    const form = random.below(4);
    pool.push(
      form === 0
        ? builder.and(pick(), pick())
        : form === 1
          ? builder.mux(pick(), pick(), pick())
          : builder.xor(pick(), pick()),
    );
  }
  const { aig, map } = builder.finish();
  return { aig, roots: pool.filter((_, i) => i < INPUTS || random.below(3) === 0).map(map) };
}

test('sequences of queries and lemmas agree with truth tables, in answers, partial models and cores', () => {
  const answers = { sat: 0, unsat: 0, unknown: 0 };
  for (const seed of seeds(120)) {
    const random = new Random(seed);
    const { aig, roots } = randomCircuit(random);
    const network = mapToCells(aig, roots);
    const inNetwork = (lits: readonly Lit[]): number[] => lits.map((lit) => networkLit(network, lit));
    const some = (count: number, from: readonly Lit[] = roots): Lit[] => {
      const nodes = new Set(Array.from({ length: count }, () => from[random.below(from.length)] & ~1));
      return [...nodes].map((lit) => (lit ^ random.below(2)) as Lit);
    };
    const rows = Array.from({ length: 1 << INPUTS }, (_, input) => ({ input, ...stepOf(aig, 0, input) }));
    const constraints = some(random.below(2));
    const defaults = new Uint8Array(network.firstCell).map((_, i) => (i === 0 ? 0 : random.below(3)));
    const solver = new CircuitSolver(network, inNetwork(constraints), defaults);
    const lemmas: { clause: Lit[]; frame: number }[] = [];
    for (let round = 0; round < 10; round++) {
      const lemma = { clause: some(1 + random.below(4)), frame: random.below(3) };
      lemmas.push(lemma);
      solver.exclude(inNetwork(lemma.clause.map(not)), lemma.frame);
      const domain = some(10);
      solver.clearDomain();
      for (const lit of inNetwork(domain)) solver.addToDomain(lit);
      for (let query = 0, frame = 0; query < 12; query++) {
        if (query % 6 === 0) frame = random.below(4);
        const assumptions = some(random.below(5), domain);
        const clause = random.below(3) ? some(1 + random.below(2), domain) : undefined;
        const clauses = lemmas.filter((other) => other.frame >= frame).map((other) => other.clause);
        const background = rows.filter(
          ({ value }) => constraints.every(value) && clauses.every((lits) => lits.some(value)),
        );
        const meeting = (lits: readonly Lit[]): typeof rows =>
          background.filter(({ value }) => lits.every(value) && (clause?.some(value) ?? true));
        const answer = solver.solve(frame, inNetwork(assumptions), clause && inNetwork(clause.map(not)), Infinity);
        answers[answer]++;
        if (answer === 'unsat') {
          const core = assumptions.filter((lit) => solver.failed(networkLit(network, lit)));
          assert.equal(meeting(core).length, 0, `seed ${seed}`);
        } else if (background.length > 0) {
          const values = Array.from({ length: INPUTS }, (_, i) => solver.values[2 * (1 + i)]);
          const completions = rows.filter(({ input }) =>
            values.every((bit, i) => bit === UNASSIGNED || bit === ((input >> i) & 1)),
          );
          for (const { value } of completions) {
            assert.ok([...constraints, ...assumptions].every(value) && (clause?.some(value) ?? true), `seed ${seed}`);
          }
          assert.ok(
            completions.some((row) => background.includes(row)),
            `seed ${seed}`,
          );
        }
      }
    }
  }
  assert.ok(answers.sat > 1000 && answers.unsat > 1000 && answers.unknown === 0);
});
