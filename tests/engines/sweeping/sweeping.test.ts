import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Exchange } from '../../../src/engines/sweeping/exchange.ts';
import { miter } from '../../../src/engines/sweeping/miter.ts';
import { Remainder } from '../../../src/engines/sweeping/remainder.ts';
import { sweep } from '../../../src/engines/sweeping/sweep.ts';
import { TruthTable, windowUnder } from '../../../src/engines/sweeping/truth-tables.ts';
import { AigBuilder } from '../../../src/model/aig/aig-builder.ts';
import { FALSE, type Lit, nodeCount } from '../../../src/model/aig/aig.ts';
import { coneOfInfluence, NO_LIT, type System } from '../../../src/model/aig/cone.ts';
import { UNASSIGNED } from '../../../src/model/aig/lut-network.ts';
import { Stepper } from '../../../src/model/aig/stepper.ts';
import { Random } from '../../../src/solvers/simulator/random.ts';
import { MergedGraph } from '../../../src/solvers/window/graph.ts';
import { type Outcome, type Pattern, WindowSolver } from '../../../src/solvers/window/window-solver.ts';
import { boardFor, type Engine, finish, pauseEvery, seeds, solve } from '../harness.ts';
import { inputsOf, multipliersWithRareFault, multiply, randomMiter, systemOf, truthOf } from './miters.ts';

function workers(system: System, count: number, effort: number): Engine[] {
  const shared = Exchange.allocate(system.aig, system.bads.length);
  return Array.from({ length: count }, (_, worker) => (_, board) => miter(system, board, { shared, worker, effort }));
}

function assertSeparates({ aig, constraints }: System, pattern: Pattern, a: Lit, b: Lit, random: Random): void {
  const run = new Stepper(aig, new Uint8Array(), coneOfInfluence(aig, [a, b, ...constraints]));
  run.evaluate(
    pattern.map((value) => (value === UNASSIGNED ? random.below(2) : value)),
    0,
  );
  assert.ok(constraints.every(run.value) && run.value(a) !== run.value(b));
}

function answer(solver: WindowSolver, a: Lit, b: Lit, stretch: number): Outcome {
  let outcome: Outcome;
  for (solver.begin(a, b); (outcome = solver.proceed(stretch)) === 'undecided';);
  return outcome;
}

/** Bit `bit` of a product, computed twice with the operands swapped; `isFaulty` spoils it for one input. */
function swappedProducts(width: number, bit: number, isFaulty: boolean): System {
  const builder = new AigBuilder();
  const [x, y] = [inputsOf(builder, width), inputsOf(builder, width)];
  const fault = isFaulty ? builder.all([...x, ...y].map((lit, i) => (lit ^ +(i % 3 === 1)) as Lit)) : FALSE;
  return systemOf(builder, [
    builder.xor(multiply(builder, x, y)[bit], builder.xor(multiply(builder, y, x)[bit], fault)),
  ]);
}

for (const effort of [1, 1e-2, 1e-4]) {
  test(`workers with effort ${effort} agree with brute force, and their evidence checks`, () => {
    for (const seed of seeds(60)) {
      const system = randomMiter(seed);
      const truth = truthOf(system.aig, system.constraints);
      const { findings } = solve(system, workers(system, 1 + (seed % 3), effort));
      const expected = system.bads.map((bad) => (truth(bad) === 0n ? 'proof' : 'trace'));
      assert.deepEqual(
        findings.map((finding) => finding?.kind),
        expected,
        `seed ${seed}`,
      );
    }
  });
}

test('sweep makes only true merges, and with enough conflicts all of them', () => {
  for (const seed of seeds(90)) {
    const system = randomMiter(seed);
    const truth = truthOf(system.aig, system.constraints);
    const conflicts = [0.05, 3, 1e9][seed % 3];
    const substitutes = finish(sweep(system, { conflicts, seed }, pauseEvery(3)));
    substitutes.forEach((lit, node) => {
      if (lit !== NO_LIT) assert.ok(lit >> 1 < node && truth(lit) === truth(2 * node), `seed ${seed}`);
    });
    if (conflicts < 1e9 || system.constraints.length > 0) continue;
    const left = [...coneOfInfluence(system.aig, system.bads, substitutes)].filter(
      (node) => substitutes[node] === NO_LIT,
    );
    const functions = [0, ...left].flatMap((node) => [truth(2 * node), truth(2 * node + 1)]);
    assert.equal(new Set(functions).size, functions.length, `seed ${seed}`);
  }
});

test('the window solver agrees with brute force, while it keeps clauses and nodes are merged', () => {
  for (const seed of seeds(40)) {
    const system = randomMiter(seed);
    const truth = truthOf(system.aig, system.constraints);
    const random = new Random(seed);
    const graph = new MergedGraph(system);
    const solver = new WindowSolver(graph, random);
    const literals = Array.from({ length: 2 * graph.size }, (_, lit) => lit as Lit);
    const firsts = new Map(literals.map((lit) => [truth(lit), lit] as const).reverse());
    for (let query = 0; query < 60; query++) {
      const a = literals[random.below(literals.length)];
      const b = random.below(3) ? (firsts.get(truth(a)) ?? a) : literals[random.below(1 + a)];
      const outcome = answer(solver, a, b, 1 + random.below(300));
      assert.equal(outcome, truth(a) === truth(b) ? 'equal' : 'different', `seed ${seed}`);
      if (outcome === 'different') assertSeparates(system, solver.counterexample(), a, b, random);
      const merged = outcome === 'equal' && random.below(2) ? graph.merge(a, b) : 0;
      if (merged !== 0) solver.noteMerge(merged);
    }
  }
});

test('a long search, which drops and borrows clauses, still finds the one input that differs', () => {
  for (const isFaulty of [false, true]) {
    const system = swappedProducts(7, 6, isFaulty);
    const solver = new WindowSolver(new MergedGraph(system), new Random(0));
    for (let again = 0; again < 2; again++) {
      assert.equal(answer(solver, system.bads[0], FALSE, 1e5), isFaulty ? 'different' : 'equal');
    }
  }
});

test('clauses from earlier hard queries hide no rare difference', () => {
  for (const seed of seeds(6)) {
    const random = new Random(seed);
    const builder = new AigBuilder();
    const [x, y] = [inputsOf(builder, 6), inputsOf(builder, 6)];
    const [gold, gate] = [multiply(builder, x, y), multiply(builder, y, x)];
    const minterm = (): Lit => builder.all([...x, ...y].map((lit) => (lit ^ random.below(2)) as Lit));
    const faulty = gate.flatMap((lit) => [builder.xor(lit, minterm()), builder.or(lit, minterm()), lit]);
    const system = systemOf(builder, [...gold, ...faulty]);
    const truth = truthOf(system.aig, []);
    const graph = new MergedGraph(system);
    const solver = new WindowSolver(graph, random);
    for (let query = 0; query < 30; query++) {
      const index = random.below(faulty.length);
      const [a, b] = [system.bads[Math.floor(index / 3)], system.bads[gold.length + index]];
      const outcome = answer(solver, a, b, 1000);
      assert.equal(outcome, truth(a) === truth(b) ? 'equal' : 'different', `seed ${seed}`);
      const merged = outcome === 'equal' && query > 20 ? graph.merge(a, b) : 0;
      if (merged !== 0) solver.noteMerge(merged);
    }
  }
});

test('truth tables and the general solver agree with brute force', () => {
  for (const seed of seeds(60)) {
    const system = { ...randomMiter(seed), constraints: [] };
    const truth = truthOf(system.aig, []);
    const random = new Random(seed);
    const graph = new MergedGraph(system);
    const remainder = new Remainder(graph, system.bads);
    const levels = new Int32Array(nodeCount(system.aig)).map((_, node) => node);
    for (const bad of system.bads) {
      const budget = random.below(2) ? 1e9 : 2 ** random.below(14);
      const window = windowUnder(graph, levels, [bad], budget);
      const table = new TruthTable(graph, window, (_, copyOf) => copyOf(bad));
      const found = Array.from({ length: table.blocks }, (_, block) => table.search(block)).find(Boolean);
      if (found === undefined) assert.equal(truth(bad), 0n, `seed ${seed}`);
      else if (budget === 1e9) assertSeparates(system, found, bad, FALSE, random);

      const outcome = finish(remainder.refute(bad, Infinity, pauseEvery(2)));
      assert.equal(outcome, truth(bad) === 0n ? 'equal' : 'different', `seed ${seed}`);
      if (outcome === 'different') assertSeparates(system, remainder.counterexample(), bad, FALSE, random);
    }
  }
});

test('workers that share out all the inputs prove a product that has nothing to merge', () => {
  const system = swappedProducts(10, 9, false);
  const findings = [undefined];
  const searches = workers(system, 2, 1).map((engine) => engine(system, boardFor({ findings, bounds: [] }, 0)));
  for (let turn = 0; ; turn++) {
    const finding = searches[turn % 2].next().value;
    if (finding) return assert.equal(finding.kind, 'proof');
  }
});

test('a difference on one input in 2^40 is found in a miter that is too hard to prove', () => {
  const system = multipliersWithRareFault();
  for (const finding of miter(system, boardFor({ findings: [], bounds: [] }, 0))) {
    if (finding?.kind === 'trace') return assert.equal(finding.target, 23);
  }
  assert.fail('the search ended');
});
