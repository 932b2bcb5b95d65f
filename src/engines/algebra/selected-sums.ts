import { firstGate } from '../../model/aig/aig.ts';
import type { Adders } from './adders.ts';
import { hashOf, isAlike } from './signatures.ts';

/** The work grows with the square of this. */
const MAX_RESULTS = 2000;

/**
 * A carry-select or conditional-sum adder picks each sum with multiplexers, so it has neither the exclusive or nor the
 * carry of a ripple adder. Starting from the `results` that are sums, this invents the carry of each, and looks for a
 * result that is the sum of that carry and some node. That result's carry leads to the next.
 */
export function recoverSelectedSums(adders: Adders, results: readonly number[]): void {
  const { signatures, reach } = adders;
  const gates = results.filter((node) => node >= firstGate(adders.aig)).slice(0, MAX_RESULTS);
  const open = [...new Set(gates)].filter((node) => adders.sumsAt(node).length === 0);
  // Low columns go first, and full adders before their halves: half a carry also gives a true sum, but leads no further.
  const inOrder = (a: { sum: number; leaves: readonly number[] }, b: typeof a): number =>
    b.sum - a.sum || a.leaves.length - b.leaves.length;
  const pending = gates.flatMap((sum) => adders.sumsAt(sum).map(({ leaves }) => ({ sum, leaves }))).sort(inOrder);
  for (const { leaves } of pending.toReversed()) if (leaves.length === 2) adders.markResult(leaves);
  // A rare carry fits by chance from a column further down, so it waits while a nearer column is still to come.
  const waiting = new Set<(typeof pending)[number]>();
  const late = waiting.values();
  for (let next = pending.pop(); next && open.length > 0; next = pending.pop() ?? late.next().value) {
    const [column, hasWaited] = [next.sum, waiting.has(next)];
    for (const { cell, signature } of adders.carriesOf(next.leaves)) {
      const hash = hashOf(signature);
      const isCandidate = (sum: number): boolean => signatures.lowestWithHash(hash ^ signatures.hash(sum)) > 0;
      for (const sum of hash === 0 ? [] : open.filter(isCandidate)) {
        const candidates = signatures.withHash(hash ^ signatures.hash(sum));
        const difference = signature.map((word, k) => word ^ signatures.of(sum)[k]);
        const others = candidates.filter((node) => isAlike(signatures.of(node), difference) && reach.reads(sum, node));
        if (others.length === 0 || !reach.readsAllButOne(sum, cell.leaves)) continue;
        const isNearer = (each: (typeof pending)[number]): boolean =>
          each.sum > column && each.sum < sum && reach.readsAllButOne(sum, each.leaves);
        if (!hasWaited && pending.some(isNearer)) {
          waiting.add(next);
          continue;
        }
        const other = others.find((node) => adders.sumsAt(node).length > 0) ?? others[0];
        const carry = adders.invent(cell, signature);
        const halves = adders.sumsAt(other).filter(({ leaves }) => leaves.length === 2);
        for (const leaves of [...halves.map((half) => [...half.leaves, carry]), [other, carry]]) {
          adders.proposeSum(sum, leaves);
          pending.push({ sum, leaves });
        }
        pending.sort(inOrder);
        open.splice(open.indexOf(sum), 1);
      }
    }
  }
}
