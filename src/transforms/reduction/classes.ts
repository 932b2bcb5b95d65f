import { NO_LIT } from '../../model/aig/cone.ts';
import { type WordSimulator, WORDS } from '../../solvers/simulator/word-simulator.ts';

function differ(values: Int32Array, a: number, b: number): boolean {
  const sign = -((a ^ b) & 1);
  const x = (a >> 1) * WORDS;
  const y = (b >> 1) * WORDS;
  for (let i = 0; i < WORDS; i++) if ((values[x + i] ^ values[y + i]) !== sign) return true;
  return false;
}

/** A guess at which nodes are equal or opposite, which simulation can only refine. */
export class Classes {
  /** For each node, the literal of the lowest node in its class that it is thought to equal, or NO_LIT. */
  readonly substitutes: Int32Array;
  /** The nodes that have a substitute, in ascending order. */
  members: Int32Array;

  /** Starts with all of `candidates` thought to be constant, at the values they have in one run of `simulator`. */
  constructor(candidates: Int32Array, simulator: WordSimulator) {
    this.substitutes = new Int32Array(simulator.values.length / WORDS).fill(NO_LIT);
    this.members = candidates;
    for (const node of candidates) this.substitutes[node] = simulator.word(2 * node, 0) & 1;
  }

  /** Splits the classes whose members differ in any of the runs. Returns whether any did. */
  refine(simulator: WordSimulator): boolean {
    const { substitutes, members } = this;
    const { values } = simulator;
    // For each old class and hash of new values, the first node that had them.
    const leaders = new Map<number, number[]>();
    let count = 0;
    for (let index = 0; index < members.length; index++) {
      const node = members[index];
      const old = substitutes[node];
      if (differ(values, 2 * node, old)) {
        const lit = 2 * node + (old & 1);
        let hash = old >> 1;
        for (let i = 0; i < WORDS; i++) hash = Math.imul(hash ^ (hash >>> 13), 0x9e3779b1) + simulator.word(lit, i);
        const bucket = leaders.get(hash >> 2) ?? [];
        let at = 0;
        while (at < bucket.length && (bucket[at] !== old >> 1 || differ(values, bucket[at + 1], lit))) at += 2;
        substitutes[node] = at < bucket.length ? bucket[at + 1] ^ (old & 1) : NO_LIT;
        if (at === bucket.length) {
          bucket.push(old >> 1, lit);
          leaders.set(hash >> 2, bucket);
        }
      }
      if (substitutes[node] !== NO_LIT) members[count++] = node;
    }
    this.members = members.subarray(0, count);
    return leaders.size > 0;
  }

  remove(node: number): void {
    this.substitutes[node] = NO_LIT;
    this.members = this.members.filter((member) => member !== node);
  }
}
