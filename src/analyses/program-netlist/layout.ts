/** What is at each address. */
import { InputError } from '../../model/errors.ts';
import { hex } from '../../model/program/instruction.ts';
import type { Program } from '../../model/program/program.ts';

export const DEFAULT_STACK_BYTES = 1 << 16;
/** Nothing is mapped this far below and above a stack that is placed here, so that an overflow hits nothing. */
const GUARD_BYTES = 1 << 24;

/** From `start` up to, and without, `end`. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

export interface Region extends Range {
  readonly kind: 'io' | 'stack' | 'ram' | 'program';
  readonly isWritable: boolean;
  readonly isExecutable: boolean;
  /** The first contents, followed by zeros. Without them, a byte starts with any value. */
  readonly bytes?: Uint8Array;
}

export const contains = ({ start, end }: Range, address: number): boolean => start <= address && address < end;

const overlap = (a: Range, b: Range, margin = 0): boolean => a.start - margin < b.end && b.start < a.end + margin;

export const formatRange = ({ start, end }: Range): string => `${hex(start)}-${hex(end - 1)}`;

/** Decimal or hexadecimal, or with `K` or `M` after it. */
export function parseSize(text: string): number | undefined {
  const [, digits, unit] = /^(0x[\da-f]+|\d+)([km]?)$/.exec(text.trim().replaceAll('_', '').toLowerCase()) ?? [];
  return digits === undefined ? undefined : Number(digits) * 1024 ** ['', 'k', 'm'].indexOf(unit);
}

export function parseRange(text: string, flag: string): Range {
  const parts = text.split(/[-+]/).map(parseSize);
  const [start, second] = parts;
  const end = start === undefined || second === undefined ? NaN : text.includes('+') ? start + second : second + 1;
  if (start !== undefined && parts.length === 2 && start < end && end <= 2 ** 32) return { start, end };
  throw new InputError(`${flag}: '${text}' is not a range of 32-bit addresses`, {
    hint: 'give the first and the last, as in 0x10000000-0x100000ff, or the first and a size, as in 0x10000000+256',
  });
}

export const segmentsOf = ({ segments }: Program): Region[] =>
  segments.flatMap(({ address, loadAddress, size, bytes, isWritable, isExecutable }): Region[] => {
    const region: Region = { kind: 'program', start: address, end: address + size, bytes, isWritable, isExecutable };
    const image = { ...region, start: loadAddress, end: loadAddress + bytes.length, isWritable: false };
    return loadAddress === address || bytes.length === 0 ? [region] : [region, image];
  });

/** The highest free place for `size` bytes, in the lower half of the addresses if there is room. */
function freeRange(taken: readonly Range[], size: number): Range {
  for (let step = 0; step < 256; step++) {
    const end = ((0x7f - step) & 0xff) * 2 ** 24;
    const range = { start: end - size, end };
    if (range.start >= GUARD_BYTES && !taken.some((other) => overlap(range, other, GUARD_BYTES))) return range;
  }
  throw new InputError('the program and its ranges leave no room for a stack', {
    hint: 'place one with --stack FIRST-LAST',
  });
}

export function placeStack(given: string | undefined, taken: readonly Range[]): Range {
  const size = given === undefined ? DEFAULT_STACK_BYTES : parseSize(given);
  if (size === undefined && given !== undefined) return parseRange(given, '--stack');
  if (!size || size % 4 !== 0 || size > GUARD_BYTES)
    throw new InputError(`--stack: the size must be a multiple of 4, from 4 to ${GUARD_BYTES / 2 ** 20}M`);
  return freeRange(taken, size);
}

export interface Ranges {
  readonly io: readonly Range[];
  readonly ram: readonly Range[];
  readonly stack: Range;
}

export class Layout {
  /** Where they overlap, the first counts. */
  readonly regions: readonly Region[];
  readonly stack: Range;
  /** An address with nothing at it, for the entry function to return to. */
  readonly exit: number;

  /** `unknown` are parts of the program that start with any value. */
  constructor(program: Program, { io, ram, stack }: Ranges, unknown: readonly Range[]) {
    const segments = segmentsOf(program);
    const filled = segments.map(({ start, bytes }) => ({ start, end: start + (bytes?.length ?? 0) }));
    const place = { file: program.file };
    for (const range of io) {
      const clash = [...filled, stack, ...ram].find((other) => other.start < other.end && overlap(range, other));
      if (clash)
        throw new InputError(`--io ${formatRange(range)} overlaps the memory at ${formatRange(clash)}`, { place });
    }
    const plain = { isWritable: true, isExecutable: false };
    const around = (range: Range): Region | undefined => segments.find((segment) => contains(segment, range.start));
    this.stack = stack;
    this.regions = [
      ...io.map((range): Region => ({ ...range, ...plain, kind: 'io' })),
      { ...stack, ...plain, kind: 'stack' },
      ...unknown.map((range): Region => ({ ...plain, ...around(range), ...range, kind: 'program', bytes: undefined })),
      ...segments,
      ...ram.map((range): Region => ({ ...range, ...plain, isExecutable: true, kind: 'ram' })),
    ];
    const exit = [2 ** 32, ...this.regions.map(({ start }) => start)]
      .map((above) => above - (above % 16) - 16)
      .find((address) => address > 0 && !this.regionAt(address)?.isExecutable);
    if (exit === undefined) throw new InputError('the ranges leave no address for the entry function to return to');
    this.exit = exit;
  }

  regionAt(address: number): Region | undefined {
    for (const region of this.regions) if (address >= region.start && address < region.end) return region;
    return undefined;
  }

  /** Undefined for a byte that starts with any value. */
  firstByte(address: number): number | undefined {
    const region = this.regionAt(address);
    return region?.bytes && (region.bytes[address - region.start] ?? 0);
  }
}
