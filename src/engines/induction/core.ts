import { AigBuilder } from '../../model/aig/aig-builder.ts';
import { firstGate, firstLatch, isConstant, type Lit, nodeCount, translate } from '../../model/aig/aig.ts';
import type { System } from '../../model/aig/cone.ts';
import type { Pausing } from '../../model/problem/finding.ts';
import { Unrolling } from '../bmc/unrolling.ts';

const MAX_CONFLICTS = 12_000;

/** The part of a system that a proof needs. Its other latches may take any value in any cycle. */
export interface ProofCore {
  readonly latches: ReadonlySet<number>;
  readonly constraints: readonly Lit[];
}

/** `system` with a switch for each latch and then each constraint. Switches are latches that never change. */
function withSwitches({ aig, constraints, bads }: System): { system: System; switches: Lit[] } {
  const builder = new AigBuilder();
  const table = new Int32Array(nodeCount(aig));
  const copyOf = (lit: number): Lit => translate(table, lit as Lit);
  const switches = Array.from({ length: aig.next.length + constraints.length }, () => builder.latch());
  const latches = Array.from(aig.reset, (reset) =>
    builder.latch(isConstant(reset as Lit) ? (reset as Lit) : undefined),
  );
  for (let node = 1; node < table.length; node++) {
    const [latch, at] = [node - firstLatch(aig), 2 * (node - firstGate(aig))];
    if (at >= 0) table[node] = builder.and(copyOf(aig.gates[at]), copyOf(aig.gates[at + 1]));
    else table[node] = latch < 0 ? builder.input() : builder.mux(switches[latch], latches[latch], builder.input());
  }
  latches.forEach((latch, i) => builder.setNext(latch, copyOf(aig.next[i])));
  const switched = constraints.map((lit, i) => builder.implies(switches[latches.length + i], copyOf(lit)));
  const bad = builder.any(bads.map(copyOf));
  const { aig: graph, map } = builder.finish();
  return { system: { aig: graph, constraints: switched.map(map), bads: [map(bad)] }, switches: switches.map(map) };
}

/**
 * Repeats a proof by induction of `depth` with everything switchable, and reads from the unsatisfiable cores what it
 * needs (McMillan and Amla's proof-based abstraction). Undefined if that turns out to be hard.
 */
export function* proofCore(source: System, depth: number, pause: () => boolean): Pausing<ProofCore | undefined> {
  const { system, switches } = withSwitches(source);
  const needed = new Set<number>();
  for (const isBase of [false, true]) {
    const unrolling = new Unrolling(system, isBase);
    const { solver } = unrolling;
    const on = switches.map((lit) => unrolling.at(lit, 0));
    for (let cycle = 0; cycle < depth + (isBase ? 0 : 1); cycle++) {
      unrolling.require(system.constraints, cycle);
      const bad = unrolling.at(system.bads[0], cycle);
      if (isBase || cycle === depth) {
        for (const index of needed) solver.addClause([on[index]]);
        const reachable = yield* unrolling.solve(
          [...on, bad],
          pause,
          () => solver.statistics.conflicts < MAX_CONFLICTS,
        );
        if (reachable !== false) return undefined;
        if (bad !== 0) on.forEach((lit, index) => solver.failed(lit) && needed.add(index));
      }
      solver.addClause([bad ^ 1]);
    }
  }
  const count = source.aig.next.length;
  return {
    latches: new Set([...needed].filter((index) => index < count).map((index) => firstLatch(source.aig) + index)),
    constraints: source.constraints.filter((_, i) => needed.has(count + i)),
  };
}
