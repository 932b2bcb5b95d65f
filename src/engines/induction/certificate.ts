import {
  FALSE,
  firstGate,
  firstLatch,
  isConstant,
  type Lit,
  litOf,
  nodeCount,
  not,
  translate,
  TRUE,
} from '../../model/aig/aig.ts';
import { coneOfInfluence, type System } from '../../model/aig/cone.ts';
import type { Certificate } from '../../model/problem/certificate.ts';
import { CertificateBuilder } from '../../transforms/certificate-builder.ts';
import type { ProofCore } from './core.ts';

/**
 * Turns a proof by induction of depth k into a plain inductive invariant (Yu, Biere and Heljanko, "Progress in
 * certifying hardware model checking results").
 *
 * Added latches keep the last k - 1 cycles. The invariant says that these are a run without bad states that leads to
 * the present, and that it starts in an initial state if it is shorter. Cycles from before the start hold the reset
 * values. With a `core`, it speaks only of that.
 */
export function inductionCertificate(system: System, depth: number, core?: ProofCore): Certificate {
  const { aig, bads } = system;
  const { constraints } = core ?? system;
  const isLinked = (node: number): boolean => node >= firstLatch(aig) && (core?.latches.has(node) ?? true);
  const builder = new CertificateBuilder(aig);
  const { logic } = builder;
  const safe = logic.all(bads.map((bad) => not(builder.read(bad))));
  if (depth <= 1) return builder.finish([safe]);
  const conjuncts: Lit[] = [];
  // The checker takes conjuncts one at a time, so that stating safety for each length of history splits its proof.
  const cases: Lit[] = [];

  const linked = aig.next.map((lit, latch) => (isLinked(firstLatch(aig) + latch) ? lit : FALSE));
  const cone = coneOfInfluence({ ...aig, next: linked }, [...constraints, ...bads]);
  const leaves = cone.filter((node) => node < firstGate(aig));
  const resetOf = (node: number): Lit | undefined => {
    const reset = node < firstLatch(aig) ? undefined : (aig.reset[node - firstLatch(aig)] as Lit);
    return reset !== undefined && isConstant(reset) ? reset : undefined;
  };
  let later = new Int32Array(nodeCount(aig));
  for (const node of leaves) later[node] = builder.read(litOf(node));
  let laterHappened = TRUE;
  for (let age = 1; age < depth; age++) {
    const table = new Int32Array(nodeCount(aig));
    const past = (lit: number): Lit => translate(table, lit as Lit);
    const happened = logic.delay(laterHappened, FALSE);
    for (const node of cone) {
      const at = 2 * (node - firstGate(aig));
      table[node] =
        at < 0
          ? logic.delay(later[node] as Lit, resetOf(node) ?? FALSE)
          : logic.and(past(aig.gates[at]), past(aig.gates[at + 1]));
    }
    for (const lit of [...constraints, ...bads.map(not)]) conjuncts.push(logic.implies(happened, past(lit)));
    conjuncts.push(logic.implies(happened, laterHappened));
    cases.push(logic.and(laterHappened, not(happened)));
    for (const node of leaves.filter(isLinked)) {
      const value = later[node] as Lit;
      const next = past(aig.next[node - firstLatch(aig)]);
      const reset = resetOf(node);
      if (reset === undefined) conjuncts.push(logic.implies(happened, logic.same(value, next)));
      else conjuncts.push(logic.same(value, logic.mux(happened, next, reset)));
    }
    later = table;
    laterHappened = happened;
  }
  cases.push(laterHappened);
  return builder.finish([...conjuncts, ...cases.map((length) => logic.implies(length, safe))]);
}
