import { firstGate } from '../../model/aig/aig.ts';
import type { Adders } from './adders.ts';
import { isAlike } from './signatures.ts';

/** How far below a node others of its class are looked for. */
const NEARBY = 64;
const MAX_CLASS = 32;

/** Nodes that may be the same bit of a result in two circuits. */
export class Pairs {
  /** The likeliest come first. */
  readonly partners = new Map<number, number>();
  /** Those that the graph compares with their partners. */
  readonly compared: ReadonlySet<number>;

  constructor(adders: Adders) {
    const { aig, signatures } = adders;
    const taken = new Set<number>();
    const pair = (a: number, b: number): void => {
      if (!this.partners.has(a)) this.partners.set(a, b);
      if (!this.partners.has(b)) this.partners.set(b, a);
      taken.add(signatures.hash(a));
    };
    const twins = signatures.twinsFrom(firstGate(aig));
    for (const node of twins) {
      if (!signatures.looksConstant(node)) continue;
      for (const { leaves } of adders.sumsAt(node)) {
        const [a, b] = leaves;
        if (leaves.length === 2 && !signatures.looksConstant(a) && isAlike(signatures.of(a), signatures.of(b)))
          pair(b, a);
      }
    }
    this.compared = new Set(this.partners.keys());
    for (const node of twins) {
      const hash = signatures.hash(node);
      if (taken.has(hash) || signatures.looksConstant(node)) continue;
      taken.add(hash);
      if (signatures.withHash(hash).length > MAX_CLASS) continue;
      // A carry-select adder has sums that differ from the real one too seldom for simulation to see. They feed it.
      const members = signatures.alike(signatures.of(node));
      const below = new Set(members.flatMap((member) => nearbyBelow(adders, member)));
      const tops = members.filter((member) => !below.has(member));
      if (tops.length > 1) pair(tops[tops.length - 1], tops[0]);
    }
  }
}

function nearbyBelow({ aig }: Adders, root: number): number[] {
  const found = new Set([root]);
  for (const node of found) {
    const at = 2 * (node - firstGate(aig));
    if (found.size > NEARBY) break;
    if (at >= 0) found.add(aig.gates[at] >> 1).add(aig.gates[at + 1] >> 1);
  }
  return [...found].slice(1);
}
