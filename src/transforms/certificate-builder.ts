import { AigBuilder } from '../model/aig/aig-builder.ts';
import { type Aig, isConstant, type Lit, litOf, nodeCount, nodeOf } from '../model/aig/aig.ts';
import type { Certificate } from '../model/problem/certificate.ts';

/** Builds the logic of a certificate, at a cost that does not depend on the size of the model. */
export class CertificateBuilder {
  /** Its inputs stand for nodes of the model. */
  readonly logic = new AigBuilder();
  readonly #modelSize: number;
  readonly #imported = new Map<number, Lit>();

  constructor(model: Aig) {
    this.#modelSize = nodeCount(model);
  }

  /** The literal of `logic` that reads a literal of the model. */
  readonly read = (lit: Lit): Lit => {
    if (isConstant(lit)) return lit;
    let input = this.#imported.get(nodeOf(lit));
    if (input === undefined) this.#imported.set(nodeOf(lit), (input = this.logic.input()));
    return (input ^ (lit & 1)) as Lit;
  };

  finish(conjuncts: readonly Lit[]): Certificate {
    const invariant = this.logic.all(conjuncts);
    const { aig, map } = this.logic.finish();
    const imported = [0, ...this.#imported.keys()];
    const shift = litOf(this.#modelSize - imported.length);
    const move = (lit: number): Lit =>
      (lit >> 1 < imported.length ? litOf(imported[lit >> 1]) ^ (lit & 1) : lit + shift) as Lit;
    return {
      next: aig.next.map(move),
      reset: aig.reset.map(move),
      gates: aig.gates.map(move),
      invariant: move(map(invariant)),
    };
  }
}
