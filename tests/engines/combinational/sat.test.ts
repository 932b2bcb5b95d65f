import assert from 'node:assert/strict';
import { test } from 'node:test';
import { satisfiability } from '../../../src/engines/combinational/sat.ts';
import { AigBuilder } from '../../../src/model/aig/aig-builder.ts';
import { Stepper } from '../../../src/model/aig/stepper.ts';
import { randomSource } from '../../frontends/itl/support.ts';
import { seeds, solve } from '../harness.ts';

const INPUTS = 7;

/** Its constraints are equalities, some of them guarded, so that one merge uncovers the next. */
function randomSystem({ below, pick }) {
  const builder = new AigBuilder();
  const pool = Array.from({ length: INPUTS }, () => builder.input());
  const any = () => pick(pool) ^ below(2);
  for (let i = 0; i < 14; i++) pool.push(below(3) ? builder.and(any(), any()) : builder.xor(any(), any()));
  const guard = any();
  const constraints = [guard, builder.same(any(), any()), builder.implies(guard, builder.same(any(), any()))].filter(
    () => below(4),
  );
  const bads = Array.from({ length: 4 }, () => builder.and(any(), builder.xor(any(), any())));
  const { aig, map } = builder.finish();
  return { aig, constraints: constraints.map(map), bads: bads.map(map) };
}

test('targets without latches get the answers of brute force, with evidence that checks', () => {
  for (const seed of seeds(400)) {
    const system = randomSystem(randomSource(seed));
    const isReachable = system.bads.map(() => false);
    const stepper = new Stepper(system.aig, new Uint8Array());
    for (let bits = 0; bits < 1 << INPUTS; bits++) {
      stepper.evaluate(
        Uint8Array.from({ length: INPUTS }, (_, i) => (bits >> i) & 1),
        0,
      );
      if (system.constraints.every(stepper.value))
        system.bads.forEach((bad, i) => (isReachable[i] ||= stepper.value(bad)));
    }
    const kinds = solve(system, [satisfiability]).findings.map((finding) => finding?.kind);
    assert.deepEqual(
      kinds,
      isReachable.map((each) => (each ? 'trace' : 'proof')),
      `seed ${seed}`,
    );
  }
});
