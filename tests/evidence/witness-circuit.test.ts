import assert from 'node:assert/strict';
import { test } from 'node:test';
import { checkWitnessCircuit, INTERRUPTED } from '../../src/evidence/witness-circuit.ts';
import { AigBuilder } from '../../src/model/aig/aig-builder.ts';
import { type Circuit, FALSE, type Lit, litOf, not, TRUE } from '../../src/model/aig/aig.ts';

/** Two latches `a` and `b` that take the input and its negation; `change` may alter anything. Bad is both at once. */
function circuit(
  change: (builder: AigBuilder, a: Lit, b: Lit, input: Lit) => { bad?: Lit; constraint?: Lit } | undefined,
): Circuit {
  const builder = new AigBuilder();
  const input = builder.input();
  const [a, b] = [builder.delay(input, FALSE), builder.delay(not(input), TRUE)];
  const { bad = builder.and(a, b), constraint = TRUE } = change(builder, a, b, input) ?? {};
  const { aig, map } = builder.finish();
  return { aig, bad: [map(bad)], constraints: [map(constraint)], justice: [], fairness: [] };
}

const model = circuit(() => undefined);
const [INPUT, A, B] = [1, 2, 3].map(litOf);

test('a witness may strengthen the property, and add latches with reset functions', () => {
  const witness = circuit((builder, a, b, input) => {
    const copy = builder.delay(input, not(b));
    return { bad: builder.or(builder.same(a, b), builder.xor(copy, a)) };
  });
  assert.equal(checkWitnessCircuit(model, witness), undefined);
});

test('each of the five checks can fail', () => {
  const faults = {
    reset: circuit((builder, _, b) => void builder.setReset(b, FALSE)),
    transition: circuit((builder, a) => void builder.setNext(a, FALSE)),
    safety: circuit(() => ({ bad: FALSE })),
    base: circuit(() => ({ bad: TRUE })),
    induction: circuit((_, a) => ({ bad: a })),
  };
  for (const [name, witness] of Object.entries(faults)) {
    assert.equal(checkWitnessCircuit(model, witness), `the ${name} check fails`);
  }
});

test('a witness cannot add a constraint of its own', () => {
  const atOnce = circuit((_builder, _a, _b, input) => ({ constraint: input }));
  const later = circuit((_, a) => ({ constraint: not(a) }));
  assert.equal(checkWitnessCircuit(model, atOnce), 'the reset check fails');
  assert.equal(checkWitnessCircuit(model, later), 'the transition check fails');
});

test('a witness cannot rule out initial states by circular resets', () => {
  const witness = circuit((builder) => {
    const latch = builder.latch();
    builder.setReset(latch, not(latch));
    return { bad: TRUE };
  });
  assert.match(checkWitnessCircuit(model, witness) ?? '', /circular/);
});

test('a mapping may reorder and negate, but not join signals', () => {
  const mirrored = circuit((builder, a, b) => ({ bad: builder.same(a, b) }));
  const check = (...mapping: [Lit, Lit][]): string => checkWitnessCircuit(model, mirrored, mapping) ?? 'valid';
  assert.equal(check([INPUT, INPUT], [not(B), A], [A, not(B)]), 'valid');
  assert.match(check([INPUT, INPUT], [B, A], [A, B]), /reset check/);
  assert.match(check([INPUT, INPUT], [A, A]), /safety check/);
  assert.match(check([A, A], [B, A]), /model signal is mapped twice/);
  assert.match(check([INPUT, INPUT], [A, A], [not(A), B]), /witness signal is mapped twice/);
  assert.match(check([FALSE, A]), /only inputs and latches/);
});

test('an interrupted check is not a success', () => {
  const witness = circuit((builder, a, b) => ({ bad: builder.same(a, b) }));
  assert.equal(
    checkWitnessCircuit(model, witness, undefined, () => true),
    INTERRUPTED,
  );
});
