/**
 * A constant of Verilog's four values. As in the VPI, a bit that is set in `unknown` is `x` if it is also set in `ones`,
 * and `z` if it is not.
 */
export interface Bits {
  readonly width: number;
  readonly ones: bigint;
  readonly unknown: bigint;
}

const MASKS = Array.from({ length: 257 }, (_, width) => (1n << BigInt(width)) - 1n);

/** The number whose low `width` bits are set. */
export const maskOf = (width: number): bigint => MASKS[width] ?? (1n << BigInt(width)) - 1n;

/** The low `width` bits of `value`, in two's complement. */
export const bitsOf = (value: bigint | number, width: number): Bits => ({
  width,
  ones: BigInt(value) & maskOf(width),
  unknown: 0n,
});

export const allX = (width: number): Bits => ({ width, ones: maskOf(width), unknown: maskOf(width) });
export const allZ = (width: number): Bits => ({ width, ones: 0n, unknown: maskOf(width) });

/** The bits that are 1, and not `x`. */
export const knownOnes = ({ ones, unknown }: Bits): bigint => ones & ~unknown;
export const knownZeros = ({ width, ones, unknown }: Bits): bigint => maskOf(width) & ~(ones | unknown);
export const floatingBits = ({ ones, unknown }: Bits): bigint => unknown & ~ones;

export const areSameBits = (a: Bits, b: Bits): boolean => a.ones === b.ones && a.unknown === b.unknown;

export function sliceBits({ ones, unknown }: Bits, low: number, width: number): Bits {
  const shift = BigInt(low);
  return { width, ones: (ones >> shift) & maskOf(width), unknown: (unknown >> shift) & maskOf(width) };
}

/** `parts` come least significant first. They are joined in halves, so that a long list costs no quadratic time. */
export function concatBits(parts: readonly Bits[]): Bits {
  if (parts.length <= 1) return parts[0] ?? bitsOf(0, 0);
  const [low, high] = [concatBits(parts.slice(0, parts.length >> 1)), concatBits(parts.slice(parts.length >> 1))];
  const shift = BigInt(low.width);
  return {
    width: low.width + high.width,
    ones: low.ones | (high.ones << shift),
    unknown: low.unknown | (high.unknown << shift),
  };
}

/** The bits of `a` where `mask` is set, and those of `b` elsewhere. */
export const blendBits = (mask: bigint, a: Bits, b: Bits): Bits => ({
  width: a.width,
  ones: (a.ones & mask) | (b.ones & ~mask),
  unknown: (a.unknown & mask) | (b.unknown & ~mask),
});

/** From the digits `0`, `1`, `x` and `z`, most significant first. */
export function parseBits(digits: string): Bits {
  const plane = (set: RegExp): bigint =>
    BigInt(`0b0${digits.replace(set, '!').replace(/[^!]/g, '0').replaceAll('!', '1')}`);
  return { width: digits.length, ones: plane(/[1x]/g), unknown: plane(/[xz]/g) };
}

/** The digits `0`, `1`, `x` and `z`, most significant first. */
export function formatBits({ width, ones, unknown }: Bits): string {
  if (width === 0) return '';
  const digits = ones.toString(2).padStart(width, '0');
  if (unknown === 0n) return digits;
  const open = unknown.toString(2).padStart(width, '0');
  return Array.from(digits, (digit, at) => (open[at] === '0' ? digit : digit === '1' ? 'x' : 'z')).join('');
}

/** The stretches of set bits in `mask`, lowest first. */
export function runsOf(mask: bigint): { low: number; width: number }[] {
  const digits = mask.toString(2);
  return Array.from(digits.matchAll(/1+/g), ({ 0: run, index }) => ({
    low: digits.length - index - run.length,
    width: run.length,
  })).reverse();
}
