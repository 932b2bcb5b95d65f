import type { AigBuilder } from '../../model/aig/aig-builder.ts';
import { FALSE, type Lit, nodeOf } from '../../model/aig/aig.ts';

/** Earlier values of literals. Before the first cycle each is false. */
export class History {
  /** What each of its latches holds, by the latch's node. */
  readonly meanings = new Map<number, { readonly lit: Lit; readonly cycles: number }>();
  readonly #builder: AigBuilder;
  readonly #chains = new Map<Lit, Lit[]>();

  constructor(builder: AigBuilder) {
    this.#builder = builder;
  }

  ago(lit: Lit, cycles: number): Lit {
    if (cycles < 0) throw new Error('a monitor cannot read the future');
    const chain = this.#chains.get(lit) ?? [lit];
    this.#chains.set(lit, chain);
    while (chain.length <= cycles) {
      const latch = this.#builder.delay(chain[chain.length - 1], FALSE);
      this.meanings.set(nodeOf(latch), { lit, cycles: chain.length });
      chain.push(latch);
    }
    return chain[cycles];
  }
}
