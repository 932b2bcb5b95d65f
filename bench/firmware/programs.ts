/** Seeded random programs that use every instruction of RV32IMC, and always end. */
import type { Random } from '../../src/solvers/simulator/random.ts';
import { code, constant, encode, GP, RA, S0, SP, TP, ZERO } from './assembler.ts';

export const [CODE, DATA, IO] = [0x10000, 0x800000, 0x10000000];
export const DATA_BYTES = 4096;

const EDGES = [0, 1, 2, -1, -2, 31, 32, 0x7f, 0x80, 0xff, 0x7fff, 0x8000, 0xffff, 0x7fffffff, 0x80000000];

export const randomValue = (random: Random): number =>
  (random.below(2) ? EDGES[random.below(EDGES.length)] : random.word()) >>> 0;

export interface Mix {
  /** Whether to access the device at `IO`, and to leave out what PicoRV32 lacks. */
  readonly usesIo?: boolean;
  /** The longest jump, as a power of two. */
  readonly reach?: number;
  readonly isCompressed?: boolean;
}

/** `sp` and `s0` point into the data, `tp` at the device, and `gp` counts rounds. No other instruction sets them. */
export const POINTERS = [SP, S0, TP, GP];

export const setPointers = (): number[] => [
  ...constant(SP, DATA + DATA_BYTES / 2),
  ...constant(S0, DATA + DATA_BYTES / 2),
  ...constant(TP, IO),
  ...constant(GP, 0),
];

/** `count` pieces, as halfwords. */
export function randomCode(random: Random, count: number, mix: Mix = {}, nesting = 0): number[] {
  const { usesIo = false, reach = 6, isCompressed = true } = mix;
  const pick = <Item>(items: readonly Item[]): Item => items[random.below(items.length)];
  const source = (): number => random.below(32);
  const destination = (): number => pick([...Array(32).keys()].filter((each) => !POINTERS.includes(each)));
  const nonZero = (): number => destination() || RA;
  const short = (): number => 9 + random.below(7);
  const offset = (funct3: number, limit: number): number => random.below(limit) & -(1 << (funct3 & 3));
  /** Halfwords that are never run, fewer than 2^bits bytes with room to spare. */
  const gap = (bits: number): number[] => {
    const length = random.below(2 ** (1 + random.below(Math.min(bits, reach) - 1)) - 1);
    return new Array<number>(Math.max(0, length - 6) & (isCompressed ? -1 : -2)).fill(0);
  };
  const inner = (): number[] =>
    nesting < 2 ? randomCode(random, random.below(3), { ...mix, reach: 4 }, nesting + 1) : [];
  const over = (jump: (by: number) => number, skipped: readonly number[]): number[] => [
    ...code(jump(2 * (code(jump(0)).length + skipped.length))),
    ...skipped,
  ];
  /** Forward past a gap, back across it with `jump`, and out. */
  const andBack = (jump: (by: number) => number, bits: number): number[] => {
    const [empty, size] = [gap(bits), code(jump(0)).length];
    return [
      ...code(encode.jal(ZERO, 8 + 2 * empty.length), encode.jal(ZERO, 4 + 2 * (empty.length + size))),
      ...empty,
      ...code(jump(-4 - 2 * empty.length)),
    ];
  };
  const both = (jump: (by: number) => number, bits: number): number[] =>
    random.below(2) ? over(jump, gap(bits)) : andBack(jump, bits);
  const one = (make: () => number) => (): number[] => code(make());

  const pieces: (() => number[])[] = [
    () => constant(nonZero(), randomValue(random)),
    one(() => encode.register(0, random.below(8), destination(), source(), source())),
    one(() => encode.register(1, random.below(8), destination(), source(), source())),
    one(() => encode.register(32, pick([0, 5]), destination(), source(), source())),
    one(() => encode.immediate(pick([0, 2, 3, 4, 6, 7]), nonZero(), source(), randomValue(random))),
    one(() =>
      ((funct3, high) => encode.immediate(funct3, destination(), source(), high + random.below(32)))(
        ...pick([
          [1, 0],
          [5, 0],
          [5, 0x400],
        ] as [number, number][]),
      ),
    ),
    one(() => encode.upper(pick([0x37, 0x17] as const), destination(), randomValue(random))),
    one(() => ((funct3) => encode.load(funct3, destination(), S0, offset(funct3, 4096) - 2048))(pick([0, 1, 2, 4, 5]))),
    one(() => ((funct3) => encode.store(funct3, source(), S0, offset(funct3, 4096) - 2048))(random.below(3))),
    one(() => 0x0ff0000f),
    () =>
      ((funct3, rs1, rs2) => over((by) => encode.branch(funct3, rs1, rs2, by), inner()))(
        pick([0, 1, 4, 5, 6, 7]),
        source(),
        source(),
      ),
    () => both((by) => encode.branch(0, ZERO, ZERO, by), 12),
    () => ((rd) => both((by) => encode.jal(rd, by), 20))(destination()),
    () =>
      ((rs1, empty) => [
        ...code(
          encode.upper(0x17, rs1, 0),
          encode.jalr(destination(), rs1, 8 + 2 * empty.length + (usesIo ? 0 : random.below(2))),
        ),
        ...empty,
      ])(nonZero(), gap(11)),
    () => {
      if (nesting > 0) return [];
      const body = [...inner(), ...code(encode.immediate(0, GP, GP, -1))];
      return [
        ...code(encode.immediate(0, GP, ZERO, 1 + random.below(3))),
        ...body,
        ...code(encode.branch(1, GP, ZERO, -2 * body.length)),
      ];
    },
  ];
  const compressed: (() => number[])[] = [
    one(() => encode.small(1, pick([0, 2]), destination(), random.word())),
    one(() => encode.small(1, 3, nonZero(), 1 + random.below(63))),
    one(() => encode.small(2, 0, nonZero(), 1 + random.below(31))),
    one(() => encode.small(1, 4, (random.below(2) << 3) | (short() & 7), 1 + random.below(31))),
    one(() => encode.small(1, 4, 16 | (short() & 7), random.word())),
    one(() => encode.small(1, 4, 24 | (short() & 7), random.below(32))),
    one(() => encode.small(2, 4, nonZero(), (random.below(2) << 5) | (source() || 1))),
    one(() => encode.stackAddress(short(), 4 + 4 * random.below(255))),
    () =>
      ((by) =>
        code(encode.stackStep(by), encode.register(0, 0, nonZero(), SP, ZERO), encode.immediate(0, SP, SP, -by)))(
        16 * (random.below(63) - 32 || 31),
      ),
    one(() => encode.shortAccess(pick([2, 6] as const), short(), S0, offset(2, 128))),
    one(() => encode.stackLoad(nonZero(), offset(2, 256))),
    one(() => encode.stackStore(source(), offset(2, 256))),
    () => ((funct3) => both((by) => encode.shortJump(funct3, by), 11))(pick([1, 5] as const)),
    () => ((funct3, rs1) => over((by) => encode.shortBranch(funct3, rs1, by), inner()))(pick([6, 7]), short()),
    () => both((by) => encode.shortBranch(7, S0, by), 8),
    () =>
      ((rs1, empty) => [
        ...code(
          encode.upper(0x17, rs1, 0),
          encode.immediate(0, rs1, rs1, 10 + 2 * empty.length),
          encode.small(2, 4, rs1, random.below(2) << 5),
        ),
        ...empty,
      ])(nonZero(), gap(10)),
  ];
  const io: (() => number[])[] = [
    one(() => ((funct3) => encode.load(funct3, destination(), TP, offset(funct3, 16)))(pick([0, 1, 2, 4, 5]))),
    one(() => ((funct3) => encode.store(funct3, source(), TP, offset(funct3, 16)))(random.below(3))),
  ];
  const all = [
    ...pieces,
    ...(isCompressed ? compressed : []),
    ...(usesIo
      ? [...io, ...io, ...io, one(() => encode.immediate(2, ZERO, ZERO, 0xc00 + random.below(3), 0x73))]
      : [one(() => 0x100f)]),
  ];
  return Array.from({ length: count }, () => pick(all)()).flat();
}
