/** Identifiers for generated Verilog. */
import { KEYWORDS } from './keywords.ts';

/** `name` as one identifier, escaped if need be. */
export const identifier = (name: string): string =>
  /^[A-Za-z_][\w$]*$/.test(name) && !KEYWORDS.has(name) ? name : `\\${name.replace(/[^!-~]/g, '_')} `;

/** Text that cannot end the `//` comment that it is put in, or join the next line to it. */
export const commentText = (text: string): string => text.replace(/[\p{Cc}\u2028\u2029]/gu, ' ').replace(/\\\s*$/, '');

/** Hands out plain identifiers, each once. */
export class Names {
  readonly #counts = new Map<string, number>();

  reserve(name: string): void {
    this.#counts.set(name, 1);
  }

  /** As close to `wish` as is free. */
  fresh(wish: string): string {
    const plain = wish
      .replace(/\W+/g, '_')
      .replace(/(.)_$/, '$1')
      .replace(/^(?=\d|$)/, '_');
    const stem = KEYWORDS.has(plain) ? `${plain}_` : plain;
    let name = stem;
    while (this.#counts.has(name)) {
      const count = (this.#counts.get(stem) ?? 1) + 1;
      this.#counts.set(stem, count);
      name = `${stem}_${count}`;
    }
    this.#counts.set(name, 1);
    return name;
  }
}
