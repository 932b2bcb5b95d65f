import { FALSE, type Lit, litOf, nodeOf, TRUE } from '../../../model/aig/aig.ts';
import type { Draft } from '../../../model/aig/draft.ts';

/**
 * Tells whether a value is `x`, for `$isunknown` and `=== 'x`. The model gives each `x` an arbitrary 0 or 1; beside it,
 * only where someone asks, runs a three-valued simulation of whether a value depends on such a choice.
 */
export class Unknowns {
  readonly #draft: Draft;
  readonly #sources = new Set<number>();
  readonly #symbolic = new Set<number>();
  readonly #shadows = new Map<number, Lit>();

  constructor(draft: Draft) {
    this.#draft = draft;
  }

  /** A new `x`. */
  make(): Lit {
    const lit = this.#draft.builder.input();
    this.#sources.add(nodeOf(lit));
    return lit;
  }

  /** A value that is arbitrary, but the same in every step, and not `x`. */
  constant(): Lit {
    const lit = this.#draft.builder.latch();
    this.#symbolic.add(nodeOf(lit));
    return lit;
  }

  isUnknown(lit: Lit): Lit {
    const shadow = lit < 2 ? FALSE : (this.#shadows.get(nodeOf(lit)) ?? this.#draft.forward());
    if (lit >= 2) this.#shadows.set(nodeOf(lit), shadow);
    return shadow;
  }

  /** Defines what `isUnknown` has handed out. Call it once the rest of the draft is complete. */
  finish(): void {
    for (const [node, shadow] of this.#shadows) this.#draft.define(shadow, this.#shadowOf(node));
  }

  #shadowOf(node: number): Lit {
    const { builder } = this.#draft;
    const lit = litOf(node);
    if (builder.isGate(node)) {
      const operands = [builder.left(node), builder.right(node)];
      const unknown = operands.map((operand) => this.isUnknown(operand));
      const neitherIsZero = builder.all(operands.map((operand, index) => builder.or(operand, unknown[index])));
      return builder.and(builder.any(unknown), neitherIsZero);
    }
    if (builder.isLatch(node) && !this.#symbolic.has(node)) {
      return builder.delay(this.isUnknown(builder.nextOf(lit)), builder.resetOf(lit) === lit ? TRUE : FALSE);
    }
    const definition = this.#draft.definitionOf(node);
    if (definition !== undefined) return this.isUnknown(definition);
    return this.#sources.has(node) ? TRUE : FALSE;
  }
}
