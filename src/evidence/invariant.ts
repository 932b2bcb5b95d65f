import {
  type Aig,
  firstGate,
  firstLatch,
  isConstant,
  type Lit,
  litOf,
  nodeCount,
  not,
  TRUE,
} from '../model/aig/aig.ts';
import type { System } from '../model/aig/cone.ts';
import type { Certificate } from '../model/problem/certificate.ts';
import { Cycle } from './cycle.ts';
import { type Check, Formula } from './formula.ts';
import { witnessCircuit } from './witness-builder.ts';

/** Whether every literal in `aig` and `roots` exists, and every gate reads only earlier nodes. */
export function isWellFormed(aig: Aig, roots: readonly Lit[]): boolean {
  const isBelow = (lit: number, node: number): boolean => Number.isInteger(lit) && lit >= 0 && lit < litOf(node);
  const exists = (lit: number): boolean => isBelow(lit, nodeCount(aig));
  return (
    aig.reset.length === aig.next.length &&
    aig.gates.length % 2 === 0 &&
    aig.gates.every((lit, at) => isBelow(lit, firstGate(aig) + (at >> 1))) &&
    aig.next.every(exists) &&
    aig.reset.every(exists) &&
    roots.every(exists)
  );
}

/** For use as the leaves of a cycle: the entry of `table` for a latch, and undefined for an input. */
const ofLatch = (aig: Aig, table: Int32Array, node: number): Lit | undefined =>
  node < firstLatch(aig) ? undefined : (table[node - firstLatch(aig)] as Lit);

/**
 * Checks that `invariant` holds in the first cycle, implies `consequences`, and is kept by every step, all under the
 * constraints. Returns the name of the check that fails, if one does.
 */
export function* checkInvariant(
  aig: Aig,
  constraints: readonly Lit[],
  invariant: readonly Lit[],
  consequences: readonly Lit[],
  pause: () => boolean,
  isSweep = false,
): Check<'base' | 'safety' | 'induction' | undefined> {
  const base = new Formula(pause, isSweep);
  const first = new Cycle(base, aig, (node) => {
    const reset = ofLatch(aig, aig.reset, node);
    return reset !== undefined && isConstant(reset) ? reset : undefined;
  });
  for (const [index, reset] of aig.reset.entries()) {
    const latch = litOf(firstLatch(aig) + index);
    if (reset > TRUE && reset !== latch) base.assume([base.gates.same(first.value(latch), first.value(reset as Lit))]);
  }
  if (!(yield* first.establish(constraints, invariant))) return 'base';
  // With no latches, every cycle is like the first.
  if (aig.next.length === 0) return (yield* first.establish([], consequences)) ? undefined : 'safety';

  const step = new Formula(pause);
  const before = new Cycle(step, aig);
  yield* before.establish([...constraints, ...invariant]);
  if (!(yield* before.establish([], consequences))) return 'safety';
  const after = new Cycle(step, aig, (node) => {
    const next = ofLatch(aig, aig.next, node);
    return next === undefined ? undefined : before.value(next);
  });
  return (yield* after.establish(constraints, invariant)) ? undefined : 'induction';
}

/**
 * Says why `certificate` alone does not prove every bad state of `system` unreachable, or returns undefined. `isSweep`
 * is a hint, which changes only the time taken, that the invariant is many equalities with local reasons.
 */
export function* checkCertificate(
  system: System,
  certificate: Certificate,
  pause: () => boolean,
  isSweep = false,
): Check<string | undefined> {
  // An added latch with a reset function could rule out initial states of the model.
  const isPlain = (reset: number): boolean => reset === 0 || reset === 1;
  const { next, reset, gates, invariant } = certificate;
  if (reset.length !== next.length || !reset.every(isPlain) || gates.length % 2 !== 0) return 'it is malformed';
  const roots = [...system.constraints, ...system.bads];
  const witness = witnessCircuit(system.aig, roots, [{ next, reset, gates, invariant }]);
  if (!isWellFormed(witness.aig, witness.bad)) return 'it is malformed';
  const constraints = witness.constraints.slice(0, system.constraints.length);
  const safe = witness.constraints.slice(system.constraints.length).map(not);
  const failed = yield* checkInvariant(witness.aig, constraints, witness.bad.map(not), safe, pause, isSweep);
  return failed && `the ${failed} check fails`;
}
