import { reallocate } from './memory';

/** The address of `count` zeroed elements of `size` bytes. */
export function allocate(count: i32, size: usize): usize {
  const block = reallocate(0, count, size);
  memory.fill(block, 0, usize(count) * size);
  return block;
}

/** `values` has 128 bits for each node, and `gates` two literals for each of the `count` nodes from `first`. */
export function evaluateGates(gates: usize, count: i32, values: usize, first: i32): void {
  let output = values + (usize(first) << 4);
  for (let at = gates, end = gates + (usize(count) << 3); at < end; at += 8, output += 16) {
    v128.store(output, v128.and(valueOf(values, load<i32>(at)), valueOf(values, load<i32>(at, 4))));
  }
}

function valueOf(values: usize, literal: i32): v128 {
  return v128.xor(v128.load(values + (usize(literal & ~1) << 3)), i32x4.splat(-(literal & 1)));
}
