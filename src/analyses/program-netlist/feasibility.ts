import { AigBuilder } from '../../model/aig/aig-builder.ts';
import { FALSE, type Lit, TRUE } from '../../model/aig/aig.ts';
import { Oracle } from './oracle.ts';

const MAX_REMEMBERED = 1 << 22;

/** Those who share a beginning share its nodes, so a merge can select by the conditions since then alone. */
export interface Path {
  readonly parent?: Path;
  readonly depth: number;
  readonly condition: Lit;
  /** True when the parent is active and the condition holds. It may be replaced by an equal literal. */
  active: Lit;
}

/**
 * Decides whether path conditions can be true.
 *
 * Nothing that the oracle refutes is taken on trust. Each such literal joins `lemmas`, which are proved again, with a
 * checked certificate, before any verdict rests on them.
 */
export class Feasibility {
  readonly builder = new AigBuilder();
  readonly oracle: Oracle;
  readonly lemmas = new Set<Lit>();
  readonly #unrefuted = new Set<Lit>([TRUE]);

  constructor(interrupted?: () => boolean) {
    this.oracle = new Oracle(this.builder, interrupted);
  }

  /** False only if it is proved that `lit` is never true. */
  mayBe(lit: Lit, conflicts?: number): boolean {
    if (this.#unrefuted.has(lit)) return true;
    const answer = this.ask(lit, conflicts);
    if (typeof answer === 'function' && this.#unrefuted.size < MAX_REMEMBERED) this.#unrefuted.add(lit);
    return answer !== 'impossible';
  }

  protected ask(lit: Lit, conflicts?: number): ReturnType<Oracle['exampleOf']> {
    const answer = this.oracle.exampleOf(lit, conflicts);
    if (answer === 'impossible' && lit !== FALSE) this.lemmas.add(lit);
    return answer;
  }
}
