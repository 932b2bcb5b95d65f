/** A seeded source of choices: a Weyl sequence behind the finaliser of MurmurHash3. */
export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = seed;
    this.#state = this.#next();
  }

  #next(): number {
    let mixed = (this.#state = (this.#state + 0x9e3779b9) | 0);
    mixed = Math.imul(mixed ^ (mixed >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return (mixed ^ (mixed >>> 16)) >>> 0;
  }

  below(bound: number): number {
    return this.#next() % bound;
  }

  oneIn(count: number): boolean {
    return this.below(count) === 0;
  }

  pick<Option>(...options: readonly Option[]): Option {
    return options[this.below(options.length)];
  }

  bits(width: number): bigint {
    let value = 0n;
    for (let filled = 0; filled < width; filled += 32) value = (value << 32n) | BigInt(this.#next());
    return BigInt.asUintN(width, value);
  }
}
