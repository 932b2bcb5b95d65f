/** Thrown for data that ends early or makes no sense. */
export class Damaged extends Error {}

/** Reads little-endian fields, and never past the end. */
export class Cursor {
  at: number;
  readonly #bytes: Buffer;

  constructor(bytes: Buffer, at = 0) {
    this.#bytes = bytes;
    this.at = at;
  }

  get isAtEnd(): boolean {
    return this.at >= this.#bytes.length;
  }

  take(size: number): Buffer {
    if (size < 0 || this.at + size > this.#bytes.length) throw new Damaged('it is cut short');
    return this.#bytes.subarray(this.at, (this.at += size));
  }

  unsigned(size: 1 | 2 | 4): number {
    if (this.at + size > this.#bytes.length) throw new Damaged('it is cut short');
    return this.#bytes.readUIntLE((this.at += size) - size, size);
  }

  /** LEB128. */
  variable(isSigned = false): number {
    let value = 0;
    for (let weight = 1; weight < 2 ** 70; weight *= 128) {
      const byte = this.unsigned(1);
      value += weight * (byte & 127);
      if (byte < 128) return isSigned && byte & 64 ? value - 128 * weight : value;
    }
    throw new Damaged('a number does not end');
  }

  string(): string {
    const end = this.#bytes.indexOf(0, this.at);
    if (end < 0) throw new Damaged('a name does not end');
    return this.take(end + 1 - this.at)
      .subarray(0, -1)
      .toString();
  }
}
