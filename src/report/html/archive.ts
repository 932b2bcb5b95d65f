/** The parts of a page. */
import { deflateSync } from 'node:zlib';
import { harmless } from '../style.ts';
import type { Part } from './contents.ts';

export const deflated = (content: Uint8Array | string): string => deflateSync(content).toString('base64');

/** Text from a user's file, with the characters that could hide or reorder a line spelled out. */
export const visible = (text: string): string => text.replace(/[^\n\t]+/g, harmless);

export const stringify = (value: object): string =>
  JSON.stringify(value, (_, each: unknown) => (typeof each === 'string' ? visible(each) : each));

/** Holds each content once, up to a size. */
export class Archive {
  /** By their deflated text. */
  readonly parts = new Map<string, Part>();
  readonly #prefix: string;
  #room: number;

  constructor(prefix: string, capacity: number) {
    this.#prefix = prefix;
    this.#room = capacity;
  }

  /** Keeps all that `build` adds, or if that does not fit, none of it. */
  attempt<Built>(build: (add: (text: string) => Part) => Built): Built | undefined {
    const added: string[] = [];
    const built = build((text) => {
      const part = this.parts.get(text) ?? `${this.#prefix}-${this.parts.size}`;
      if (!this.parts.has(text)) added.push(text);
      this.parts.set(text, part);
      return part;
    });
    const size = added.reduce((sum, { length }) => sum + length, 0);
    if (size > this.#room) return void added.forEach((text) => this.parts.delete(text));
    this.#room -= size;
    return built;
  }
}
