/** The types of `.itl`. Every one is a bit vector, packed as SystemVerilog packs it. */
import { errorAt, type Span } from '../systemverilog/source/token.ts';

export const MAX_WIDTH = 1 << 16;

export interface Type {
  readonly width: number;
  readonly signed: boolean;
  /** The indices of the most and least significant elements. */
  readonly range: readonly [left: number, right: number];
  /** For an array. The elements of anything else are bits. */
  readonly element?: Type;
  /** For an enumeration. */
  readonly members?: ReadonlyMap<bigint, string>;
  /** For a structure, with the position of each field's lowest bit. */
  readonly fields?: ReadonlyMap<string, { readonly low: number; readonly type: Type }>;
}

export const vector = (width: number, signed = false): Type => ({ width, signed, range: [width - 1, 0] });

export const lengthOf = ([left, right]: Type['range']): number => Math.abs(left - right) + 1;

/** How many elements lie below the one with `index`. */
export const positionOf = ([left, right]: Type['range'], index: number): number =>
  left >= right ? index - right : right - index;

export const indexAt = ([left, right]: Type['range'], position: number): number =>
  left >= right ? right + position : right - position;

export function checkWidth(width: number, span: Span, hint?: string): number {
  if (width >= 1 && width <= MAX_WIDTH) return width;
  throw errorAt(span, `a value has from 1 to ${MAX_WIDTH} bits, and this one would have ${width}`, hint);
}

/** A value as a user would write it: by name if it has one. */
export function formatValue(bits: bigint, { width, signed, members }: Type): string {
  const value = signed ? BigInt.asIntN(width, bits) : bits;
  return members?.get(bits) ?? (value > 255n ? `'h${value.toString(16)}` : `${value}`);
}

/** The names of an enumeration's values, as a signal of a waveform has them. */
export const labelsOf = ({ members }: Pick<Type, 'members'> = {}): { labels?: Record<string, string> } =>
  members ? { labels: Object.fromEntries([...members].map(([value, name]) => [String(value), name])) } : {};
