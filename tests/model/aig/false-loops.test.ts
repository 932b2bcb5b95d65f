import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { type Lit, litOf, nodeOf, not, notIf } from '../../../src/model/aig/aig.ts';
import { Cycle, Draft, Resolver } from '../../../src/model/aig/draft.ts';
import { type Oracle, removeFalseLoops } from '../../../src/model/aig/false-loops.ts';
import { Stepper } from '../../../src/model/aig/stepper.ts';
import { type Random, randoms, runs } from '../netlist/support.ts';

const INPUTS = 3;
type Ternary = boolean | undefined;

/** The least fixed point, where the nodes in `free` have the bits of `row`. */
function simulate(draft: Draft, free: readonly number[], row: number): (lit: Lit) => Ternary {
  const { builder } = draft;
  const values: Ternary[] = [false];
  free.forEach((node, bit) => (values[node] = ((row >> bit) & 1) === 1));
  const valueOf = (lit: Lit): Ternary =>
    values[nodeOf(lit)] === undefined ? undefined : values[nodeOf(lit)] !== ((lit & 1) === 1);
  for (let changed = true; changed;) {
    changed = false;
    for (let node = 1; node < builder.size; node++) {
      const definition = draft.definitionOf(node) ?? litOf(node);
      if (values[node] !== undefined) continue;
      const operands = (builder.isGate(node) ? [builder.left(node), builder.right(node)] : [definition]).map(valueOf);
      values[node] = operands.includes(false) ? false : operands.includes(undefined) ? undefined : true;
      changed ||= values[node] !== undefined;
    }
  }
  return valueOf;
}

const INPUT_NODES = Array.from({ length: INPUTS }, (_, at) => at + 1);
const ROWS = Array.from({ length: 2 ** INPUTS }, (_, row) => row);

/** Tries every value of the inputs. No question depends on a node of the loop, so none is left undefined. */
const oracle: Oracle = (draft) => (lit) =>
  ROWS.some((row) => {
    const value = simulate(draft, INPUT_NODES, row)(lit);
    assert.notEqual(value, undefined);
    return value;
  });

function randomLoops({ below, pick }: Random): { draft: Draft; forwards: Lit[] } {
  const draft = new Draft();
  const { builder } = draft;
  const inputs = INPUT_NODES.map(() => builder.input());
  const forwards = Array.from({ length: 1 + below(5) }, () => draft.forward());
  const some = (lits: readonly Lit[]): Lit => notIf(pick(lits), below(2) === 0);
  forwards.forEach((forward, at) => {
    const select = below(4) ? notIf(inputs[0], at % 2 === 0) : some([...inputs, ...forwards]);
    const other = some(forwards.filter((_, index) => index % 2 !== at % 2).concat(inputs[1]));
    draft.define(
      forward,
      builder.mux(select, builder.and(other, some([...inputs, ...forwards.slice(0, at)])), some(inputs)),
    );
  });
  return { draft, forwards };
}

function isCyclic(draft: Draft, lits: readonly Lit[]): boolean {
  try {
    const resolver = new Resolver(draft);
    for (const lit of lits) resolver.copy(lit);
    return false;
  } catch (error) {
    assert.ok(error instanceof Cycle);
    return true;
  }
}

test('a loop is removed exactly if ternary simulation defines it for all inputs, and keeps its values', () => {
  const seen = { removed: 0, refused: 0 };
  const property = fc.property(randoms, (random) => {
    const { draft, forwards } = randomLoops(random);
    const expected = ROWS.map((row) => forwards.map(simulate(draft, INPUT_NODES, row)));
    if (expected.flat().includes(undefined)) {
      seen.refused++;
      assert.throws(() => removeFalseLoops(draft, oracle), Cycle);
      return;
    }
    if (isCyclic(draft, forwards)) seen.removed++;
    removeFalseLoops(draft, oracle);
    const resolver = new Resolver(draft);
    const copies = [...INPUT_NODES.map(litOf), ...forwards].map((lit) => resolver.copy(lit));
    const { aig, map } = resolver.builder.finish();
    const stepper = new Stepper(aig, new Uint8Array());
    for (const row of ROWS) {
      stepper.evaluate(
        Uint8Array.from(INPUT_NODES, (_, bit) => (row >> bit) & 1),
        0,
      );
      assert.deepEqual(copies.slice(INPUTS).map(map).map(stepper.value), expected[row]);
    }
  });
  fc.assert(property, runs(400));
  assert.ok(seen.removed > 30 && seen.refused > 30, JSON.stringify(seen));
});

test('a literal that is its own inverse is refused', () => {
  const draft = new Draft();
  for (let count = 0; count < INPUTS; count++) draft.builder.input();
  const forward = draft.forward();
  draft.define(forward, not(forward));
  assert.throws(() => removeFalseLoops(draft, oracle), Cycle);
});
