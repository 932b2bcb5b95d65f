/** Marsaglia's xorshift generator: seeded, so that every search can be repeated. */
export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  }

  /** 32 random bits. The product hides the linear relations between successive words. */
  word(): number {
    let state = this.#state;
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    this.#state = state;
    const mixed = Math.imul(state, 0x2c1b3c6d);
    return mixed ^ (mixed >>> 15);
  }

  below(limit: number): number {
    return (this.word() >>> 1) % limit;
  }
}
