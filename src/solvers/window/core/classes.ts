/**
 * Simulation of a list of gates on 128 inputs at once, and the splitting of candidate classes by the result. Both run
 * over the whole graph for every batch of counterexamples, so neither allocates nor follows a list.
 */
import { Span } from '../../wasm/core/memory';

function valueOf(values: usize, literal: i32): v128 {
  return v128.xor(v128.load(values + (usize(literal & ~1) << 3)), i32x4.splat(-(literal & 1)));
}

/** `gates` has a node and its two operands for each of `count` gates. */
export function evaluateListed(gates: usize, count: i32, values: usize): void {
  for (let at = gates, end = gates + usize(count) * 12; at < end; at += 12) {
    const value = v128.and(valueOf(values, load<i32>(at, 4)), valueOf(values, load<i32>(at, 8)));
    v128.store(values + (usize(load<i32>(at)) << 4), value);
  }
}

/**
 * Splits the classes whose members differ on an input that is set in the mask at `masks`. `members` are literals, in
 * the polarity in which a class agrees. `leaders` has the first member of each node's class, and `table` is scratch
 * space of `slots` pairs, a power of two that exceeds `count`. The inputs that told a new class from its old one are
 * set in the second mask. Returns the number of new classes.
 */
export function refineClasses(
  members: Span<i32>,
  count: i32,
  leaders: Span<i32>,
  values: usize,
  masks: usize,
  table: Span<i32>,
  slots: i32,
): i32 {
  const mask = v128.load(masks);
  let splits = 0;
  let telling = i32x4.splat(0);
  for (let i = 0; i < count; i++) {
    const literal = members[i];
    const old = leaders[literal >> 1];
    const value = valueOf(values, literal);
    const difference = v128.and(v128.xor(value, valueOf(values, old)), mask);
    if (!v128.any_true(difference)) continue;
    if (splits === 0) memory.fill(changetype<usize>(table), 0, usize(slots) << 3);
    const low = u64(i64x2.extract_lane(difference, 0));
    const high = u64(i64x2.extract_lane(difference, 1));
    for (let slot = hash(low, high, old) & (slots - 1); ; slot = (slot + 1) & (slots - 1)) {
      const leader = table[2 * slot];
      if (leader === 0) {
        table[2 * slot] = literal;
        table[2 * slot + 1] = old;
        leaders[literal >> 1] = literal;
        telling = v128.or(telling, i64x2(i64(low & (0 - low)), low === 0 ? i64(high & (0 - high)) : 0));
        splits++;
        break;
      }
      if (table[2 * slot + 1] !== old || v128.any_true(v128.and(v128.xor(value, valueOf(values, leader)), mask)))
        continue;
      leaders[literal >> 1] = leader;
      break;
    }
  }
  v128.store(masks, telling, 16);
  return splits;
}

function hash(low: u64, high: u64, leader: i32): i32 {
  const multiplier = (u64(0x9e3779b9) << 32) | 0x7f4a7c15;
  let mixed = (low ^ (low >> 32)) * multiplier + high;
  mixed = (mixed ^ (mixed >> 32)) * multiplier + u64(leader);
  return i32(((mixed ^ (mixed >> 32)) * multiplier) >> 33);
}

/**
 * Links each member to the one before it in its class, in `previous`, and drops those that are alone in theirs. `last`
 * is scratch space for each node. Returns the number of members left.
 */
export function linkClasses(
  members: Span<i32>,
  count: i32,
  leaders: Span<i32>,
  previous: Span<i32>,
  last: Span<i32>,
): i32 {
  for (let i = 0; i < count; i++) {
    const literal = members[i];
    const leader = leaders[literal >> 1];
    previous[literal >> 1] = leader === literal ? -1 : last[leader >> 1];
    last[leader >> 1] = literal;
  }
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const literal = members[i];
    members[kept] = literal;
    kept += i32(leaders[literal >> 1] !== literal || last[literal >> 1] !== literal);
  }
  return kept;
}
