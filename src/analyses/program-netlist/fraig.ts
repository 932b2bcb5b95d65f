import { areEqualNearby, haveSameParity, haveSameTable } from '../../evidence/window.ts';
import { FALSE, type Lit, litOf, nodeOf, notIf, TRUE } from '../../model/aig/aig.ts';
import { Random } from '../../solvers/simulator/random.ts';
import type { Feasibility } from './feasibility.ts';

const MAX_CANDIDATES = 3;
/** The solver is asked for as long as it has failed no more often than this, and twice for each success. */
const PATIENCE = 30;

/**
 * Fraiging: replaces a bit by an older one that is equal to it. Two ways to compute one step of a checksum then end in
 * the same gates, and so does the next step. Simulation only proposes a merge. It is made once the evidence checker's
 * local proofs confirm it, and is not proved again later.
 */
export class Fraig {
  readonly #feasibility: Feasibility;
  readonly #random = new Random(2);
  /** Two words of random patterns for each node. */
  readonly #patterns: number[] = [0, 0];
  readonly #bySignature = new Map<number, Lit[]>([[0, [FALSE]]]);
  readonly #oldest = new Map<number, Lit>();
  #credit = PATIENCE;

  constructor(feasibility: Feasibility) {
    this.#feasibility = feasibility;
  }

  of(lit: Lit): Lit {
    if (lit <= TRUE) return lit;
    const node = nodeOf(lit);
    let twin = this.#oldest.get(node);
    if (twin === undefined) this.#oldest.set(node, (twin = this.#find(node)));
    return notIf(twin, (lit & 1) === 1);
  }

  #find(node: number): Lit {
    this.#simulate();
    // Of a literal and its opposite, the one that is false in the first pattern is filed.
    const flip = this.#patterns[2 * node] & 1;
    const own = notIf(litOf(node), flip === 1);
    const signature =
      ((this.#patterns[2 * node] ^ -flip) >>> 1) * 2 ** 22 + ((this.#patterns[2 * node + 1] ^ -flip) >>> 10);
    const candidates = this.#bySignature.get(signature) ?? [];
    const twin = this.#feasibility.builder.isGate(node)
      ? candidates.find((other) => this.#areEqual(own, other))
      : undefined;
    if (twin === undefined && candidates.length < MAX_CANDIDATES && signature !== 0)
      this.#bySignature.set(signature, [...candidates, own]);
    return notIf(twin ?? own, flip === 1);
  }

  #areEqual(a: Lit, b: Lit): boolean {
    const { builder, oracle } = this.#feasibility;
    if (haveSameTable(builder, a, b) || haveSameParity(builder, a, b)) return true;
    if (this.#credit <= 0 || oracle.simulatedExampleOf(builder.xor(a, b))) return false;
    const isEqual = areEqualNearby(builder, a, b);
    this.#credit += isEqual ? 2 : -1;
    return isEqual;
  }

  #simulate(): void {
    const { builder } = this.#feasibility;
    const patterns = this.#patterns;
    const wordOf = (lit: Lit, word: number): number => patterns[2 * nodeOf(lit) + word] ^ -(lit & 1);
    for (let node = patterns.length / 2; node < builder.size; node++) {
      for (let word = 0; word < 2; word++)
        patterns.push(
          builder.isGate(node)
            ? wordOf(builder.left(node), word) & wordOf(builder.right(node), word)
            : this.#random.word(),
        );
    }
  }
}
