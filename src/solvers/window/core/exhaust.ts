/**
 * The truth table of a window, one block of 1,024 assignments at a time. A block is wide enough to hide the decoding of
 * a gate, and the caller reuses the rows of gates that are no longer read, so the work stays in the first-level cache.
 */
import { agreeing } from './tables';

/** A row is 2 ** BLOCK_PINS bits. The host knows this too: see engines/sweeping/truth-tables.ts. */
const BLOCK_PINS = 10;
const ROW_SHIFT = BLOCK_PINS - 3;
const ROW_BYTES = 1 << ROW_SHIFT;

function rowOf(rows: usize, literal: i32): usize {
  return rows + (usize(literal >> 1) << ROW_SHIFT);
}

function conjoin(out: usize, left: usize, right: usize, leftSign: v128, rightSign: v128, at: usize): void {
  v128.store(out + at, v128.and(v128.xor(v128.load(left + at), leftSign), v128.xor(v128.load(right + at), rightSign)));
}

/**
 * Row 0 is false, and the `leaves` follow. `gates` has a row and two literals of rows for each of `count` gates.
 * Returns the first assignment within block number `block` that makes `root` true, or -1.
 */
export function exhaustBlock(gates: usize, count: i32, rows: usize, leaves: i32, root: i32, block: i32): i32 {
  memory.fill(rows, 0, ROW_BYTES);
  for (let leaf = 0; leaf < leaves; leaf++) {
    for (let word = 0; word < ROW_BYTES >> 3; word++) {
      const bit = leaf < BLOCK_PINS ? word >> (leaf - 6) : block >> (leaf - BLOCK_PINS);
      store<u64>(rowOf(rows, 2 * leaf + 2) + (word << 3), leaf < 6 ? agreeing(leaf, 1) : u64(-i64(bit & 1)));
    }
  }
  for (let at = gates, end = gates + usize(count) * 12; at < end; at += 12) {
    const out = rows + (usize(load<i32>(at)) << ROW_SHIFT);
    const a = load<i32>(at, 4);
    const b = load<i32>(at, 8);
    const left = rowOf(rows, a);
    const right = rowOf(rows, b);
    const leftSign = i32x4.splat(-(a & 1));
    const rightSign = i32x4.splat(-(b & 1));
    inline.always(conjoin(out, left, right, leftSign, rightSign, 0));
    inline.always(conjoin(out, left, right, leftSign, rightSign, 16));
    inline.always(conjoin(out, left, right, leftSign, rightSign, 32));
    inline.always(conjoin(out, left, right, leftSign, rightSign, 48));
    inline.always(conjoin(out, left, right, leftSign, rightSign, 64));
    inline.always(conjoin(out, left, right, leftSign, rightSign, 80));
    inline.always(conjoin(out, left, right, leftSign, rightSign, 96));
    inline.always(conjoin(out, left, right, leftSign, rightSign, 112));
  }
  for (let word = 0; word < ROW_BYTES >> 3; word++) {
    const bits = load<u64>(rowOf(rows, root) + (word << 3)) ^ u64(-i64(root & 1));
    if (bits !== 0) return 64 * word + i32(ctz(bits));
  }
  return -1;
}
