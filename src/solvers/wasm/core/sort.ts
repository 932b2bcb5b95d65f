import { Span, Vector } from './memory';

/** A key and a payload in one word, so that one sort serves every purpose. */
export type Ranked = u64;

export function ranked(key: u32, payload: u32): Ranked {
  return (u64(key) << 32) | u64(payload);
}

export function keyOf(item: Ranked): u32 {
  return u32(item >> 32);
}

export function payloadOf(item: Ranked): u32 {
  return u32(item);
}

const INSERTION_LIMIT = 40;
const spare = new Vector<Ranked>();
const buckets = new Vector<i32>();

/** Sorts by rising key, and keeps the order of equal keys. */
export function sortByKey(items: Vector<Ranked>): void {
  if (items.length <= INSERTION_LIMIT) insertionSort(items.data, items.length);
  else radixSort(items.data, items.length);
}

function insertionSort(items: Span<Ranked>, length: i32): void {
  for (let i = 1; i < length; i++) {
    const item = items[i];
    let slot = i;
    for (; slot > 0 && keyOf(items[slot - 1]) > keyOf(item); slot--) items[slot] = items[slot - 1];
    items[slot] = item;
  }
}

/** Runs at every conflict, on keys that lie close together, so it visits only the bytes in which they differ. */
function radixSort(items: Span<Ranked>, length: i32): void {
  let lowest = u32.MAX_VALUE;
  let highest: u32 = 0;
  for (let i = 0; i < length; i++) {
    lowest = min(lowest, keyOf(items[i]));
    highest = max(highest, keyOf(items[i]));
  }
  spare.reserve(length);
  buckets.reserve(256);
  const starts = buckets.data;
  let from = items;
  let to = spare.data;
  for (let shift: u32 = 0; shift < 32 && (highest - lowest) >> shift !== 0; shift += 8) {
    memory.fill(changetype<usize>(starts), 0, 256 * sizeof<i32>());
    for (let i = 0; i < length; i++) starts[((keyOf(from[i]) - lowest) >> shift) & 255] += 1;
    const last = i32(min<u32>(255, (highest - lowest) >> shift));
    for (let digit = 0, total = 0; digit <= last; digit++) {
      const count = starts[digit];
      starts[digit] = total;
      total += count;
    }
    for (let i = 0; i < length; i++) {
      const digit = ((keyOf(from[i]) - lowest) >> shift) & 255;
      const slot = starts[digit];
      starts[digit] = slot + 1;
      to[slot] = from[i];
    }
    const sorted = to;
    to = from;
    from = sorted;
  }
  if (from !== items) memory.copy(changetype<usize>(items), changetype<usize>(from), length * sizeof<Ranked>());
}
