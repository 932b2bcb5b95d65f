import type { AigBuilder } from '../aig/aig-builder.ts';
import { FALSE, isConstant, type Lit, not, TRUE } from '../aig/aig.ts';

export interface Register {
  readonly value: Lit;
  /** The latch that holds the first value. */
  readonly latch: Lit;
  /** Sets what the register becomes if the clock ticks before the next step, and what it becomes if not. */
  drive(onTick: Lit, onIdle?: Lit): void;
}

/**
 * One clock, under either meaning of a step. Logic built on it reads the values just before a tick, as flip-flops
 * and assertions do, and need not know whether a step is a whole cycle or any change.
 */
export class Clocking {
  readonly builder: AigBuilder;
  /** Whether an endless run may have a last tick. */
  readonly mayStop: boolean;
  readonly #edge?: Lit;
  readonly #gate: Lit;
  readonly #history = new Map<string, Lit>();
  #hasTicked?: Lit;

  /** `edge` is true in a step that the clock's edge leads into. With none, each step is one cycle. */
  constructor(builder: AigBuilder, options: { edge?: Lit; gate?: Lit; mayStop?: boolean } = {}) {
    this.builder = builder;
    this.#edge = options.edge;
    this.#gate = options.gate ?? TRUE;
    this.mayStop = (options.mayStop ?? false) || this.#gate !== TRUE;
  }

  /** With no `reset`, it starts at any value. */
  register(reset?: Lit): Register {
    const { builder } = this;
    const latch = builder.latch(reset);
    const captured = this.#edge === undefined ? latch : builder.latch(FALSE);
    const value = builder.mux(this.#edge ?? TRUE, captured, latch);
    const drive = (onTick: Lit, onIdle = value): void => {
      builder.setNext(latch, onIdle);
      builder.setNext(captured, builder.mux(this.#gate, onTick, onIdle));
    };
    return { value, latch, drive };
  }

  /** Something that happens at a tick, or in a step without one. It is true in the step that shows the tick. */
  event(onTick: Lit, onIdle: Lit = FALSE): Lit {
    if (this.#edge === undefined) return this.builder.mux(this.#gate, onTick, onIdle);
    if (onTick === FALSE && onIdle === FALSE) return FALSE;
    const register = this.register(FALSE);
    register.drive(onTick, onIdle);
    return register.value;
  }

  /** The value of `lit` at the last tick at which `enable` held. */
  past(lit: Lit, reset?: Lit, enable: Lit = TRUE): Lit {
    if (isConstant(lit) && lit === reset) return lit;
    if (lit & 1) return not(this.past(not(lit), reset === undefined ? reset : not(reset), enable));
    const key = `${lit} ${reset} ${enable}`;
    let value = this.#history.get(key);
    if (value === undefined) {
      const register = this.register(reset);
      register.drive(this.builder.mux(enable, lit, register.value));
      this.#history.set(key, (value = register.value));
    }
    return value;
  }

  /** False up to and including the first tick. */
  get hasTicked(): Lit {
    return (this.#hasTicked ??= this.past(TRUE, FALSE));
  }
}
