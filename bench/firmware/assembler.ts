/** Encodes RV32IMC and writes ELF files, so that programs can be made up with no cross compiler. It shares nothing with the decoder. */

export const [ZERO, RA, SP, GP, TP, T0, S0, A0, A1, A2, A7] = [0, 1, 2, 3, 4, 5, 8, 10, 11, 12, 17];

const slice = (value: number, high: number, low = high): number => (value >> low) & ((1 << (high - low + 1)) - 1);

/** Fields from the top down, each a value and its width. */
const pack = (...fields: (readonly [number, number])[]): number =>
  fields.reduce((word, [value, width]) => word * 2 ** width + (value & (2 ** width - 1)), 0);

/** The listed bits of a value, from the first down. */
const picked = (value: number, ...bits: number[]): [number, number] => [
  pack(...bits.map((bit) => [slice(value, bit), 1] as const)),
  bits.length,
];

export const encode = {
  register: (funct7: number, funct3: number, rd: number, rs1: number, rs2: number) =>
    pack([funct7, 7], [rs2, 5], [rs1, 5], [funct3, 3], [rd, 5], [0x33, 7]),
  immediate: (funct3: number, rd: number, rs1: number, value: number, opcode = 0x13) =>
    pack([value, 12], [rs1, 5], [funct3, 3], [rd, 5], [opcode, 7]),
  load: (funct3: number, rd: number, rs1: number, offset: number): number =>
    encode.immediate(funct3, rd, rs1, offset, 0x03),
  jalr: (rd: number, rs1: number, offset: number): number => encode.immediate(0, rd, rs1, offset, 0x67),
  store: (funct3: number, rs2: number, rs1: number, offset: number) =>
    pack([offset >> 5, 7], [rs2, 5], [rs1, 5], [funct3, 3], [offset, 5], [0x23, 7]),
  upper: (opcode: 0x37 | 0x17, rd: number, value: number) => pack([value, 20], [rd, 5], [opcode, 7]),
  branch: (funct3: number, rs1: number, rs2: number, by: number) =>
    pack(picked(by, 12), [by >> 5, 6], [rs2, 5], [rs1, 5], [funct3, 3], [by >> 1, 4], picked(by, 11), [0x63, 7]),
  jal: (rd: number, by: number) =>
    pack(picked(by, 20), [by >> 1, 10], picked(by, 11), [by >> 12, 8], [rd, 5], [0x6f, 7]),
  /** The compressed ones. */
  small: (quadrant: number, funct3: number, rd: number, value: number) =>
    pack([funct3, 3], picked(value, 5), [rd, 5], [value, 5], [quadrant, 2]),
  stackAddress: (rd: number, by: number) => pack([0, 3], picked(by, 5, 4, 9, 8, 7, 6, 2, 3), [rd, 3], [0, 2]),
  stackStep: (by: number) => pack([3, 3], picked(by, 9), [SP, 5], picked(by, 4, 6, 8, 7, 5), [1, 2]),
  shortAccess: (funct3: 2 | 6, register: number, base: number, offset: number) =>
    pack([funct3, 3], [offset >> 3, 3], [base, 3], picked(offset, 2, 6), [register, 3], [0, 2]),
  stackLoad: (rd: number, offset: number) =>
    pack([2, 3], picked(offset, 5), [rd, 5], picked(offset, 4, 3, 2, 7, 6), [2, 2]),
  stackStore: (rs2: number, offset: number) => pack([6, 3], picked(offset, 5, 4, 3, 2, 7, 6), [rs2, 5], [2, 2]),
  shortJump: (funct3: 1 | 5, by: number) => pack([funct3, 3], picked(by, 11, 4, 9, 8, 10, 6, 7, 3, 2, 1, 5), [1, 2]),
  shortBranch: (funct3: number, rs1: number, by: number) =>
    pack([funct3, 3], picked(by, 8, 4, 3), [rs1, 3], picked(by, 7, 6, 2, 1, 5), [1, 2]),
} satisfies Record<string, (...fields: never[]) => number>;

export const [ECALL, EBREAK, RET] = [0x73, 0x100073, 0x8067];

/** Instructions as halfwords, of which each has one or two. */
export const code = (...instructions: number[]): number[] =>
  instructions.flatMap((each) => ((each & 3) === 3 ? [each & 0xffff, each >>> 16] : [each]));

export const constant = (rd: number, value: number): number[] =>
  code(encode.upper(0x37, rd, (value + 0x800) >>> 12), encode.immediate(0, rd, rd, value));

export interface Image {
  readonly address: number;
  readonly bytes: Uint8Array;
  /** 1 to run, 2 to write and 4 to read. */
  readonly flags: number;
}

export const imageOf = (address: number, halfwords: readonly number[]): Image => ({
  address,
  bytes: new Uint8Array(Uint16Array.from(halfwords).buffer),
  flags: 5,
});

export interface NamedRange {
  readonly name: string;
  readonly address: number;
  readonly size: number;
  readonly isFunction: boolean;
}

const PAGE = 4096;

/** Each image starts on a page, and the first is the entry. */
export function elfOf(images: readonly Image[], symbols: readonly NamedRange[] = []): Buffer {
  const words = (...values: number[]): Buffer => Buffer.from(Uint32Array.from(values).buffer);
  const padded = (bytes: Uint8Array): Buffer => Buffer.concat([bytes], Math.ceil(bytes.length / PAGE) * PAGE);
  const names = Buffer.from(`\0${symbols.map(({ name }) => `${name}\0`).join('')}`);
  const table = Buffer.concat(
    symbols.map(({ name, address, size, isFunction }) =>
      words(names.indexOf(`\0${name}\0`) + 1, address, size, isFunction ? 0x10012 : 0x10011),
    ),
  );
  const parts = [...images.map(({ bytes }) => bytes), table, names];
  const offsets = parts.map((_, index) => parts.slice(0, index).reduce((sum, part) => sum + padded(part).length, PAGE));
  const header = Buffer.concat([
    words(0x464c457f, 0x010101, 0, 0, 2 | (243 << 16), 1, images[0].address, 52, 52 + 32 * images.length, 1),
    words(52 | (32 << 16), images.length | (40 << 16), 3 | (2 << 16)),
    ...images.map(({ address, bytes, flags }, index) =>
      words(1, offsets[index], address, address, bytes.length, bytes.length, flags, PAGE),
    ),
    Buffer.alloc(40),
    words(0, 2, 0, 0, offsets[images.length], table.length, 2, 0, 4, 16),
    words(0, 3, 0, 0, offsets[images.length + 1], names.length, 0, 0, 1, 0),
  ]);
  return Buffer.concat([header, ...parts].map(padded));
}
