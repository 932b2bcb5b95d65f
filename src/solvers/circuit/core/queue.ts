/**
 * Variables by recent activity in conflicts. A heap would cost more than a typical query, so they are kept in buckets
 * of about equal activity, each a stack (Su et al., "Deeply optimizing the SAT solver for the IC3 algorithm").
 */
import { emptySpan, Span, Vector } from '../../wasm/core/memory';
import { state, zeroed } from './state';

const BUCKETS = 32;
const DECAY: f32 = 0.95;
const RESCALE_AT: f32 = 1e30;

let activities = emptySpan<f32>();
let increment: f32 = 1;
/** For each variable, BUCKETS minus its bucket, or 0 if it is not queued. */
let ranks = emptySpan<u8>();
const heads = changetype<Span<i32>>(memory.data(BUCKETS << 2));
/** Linked entries of two words: a variable, and where the next entry ends. */
const entries = new Vector<i32>();
/** One bit for each bucket that has entries. */
let occupied = 0;

export function initializeQueue(variables: i32): void {
  activities = zeroed<f32>(variables);
  ranks = zeroed<u8>(variables);
}

export function activityOf(variable: i32): f32 {
  return activities[variable];
}

export function bump(variable: i32): void {
  activities[variable] += increment;
}

export function decay(): void {
  increment /= DECAY;
  if (increment < RESCALE_AT) return;
  increment /= RESCALE_AT;
  for (let i = 0; i <= state.activation; i++) activities[i] = activities[i] < 1 ? 0 : activities[i] / RESCALE_AT;
}

/** Queues `variable` with the activity of `like`, unless it is already queued with as much. */
export function enqueue(variable: i32, like: i32): void {
  // The top bits of a float are its logarithm.
  const age = 5 + ((reinterpret<i32>(increment) - reinterpret<i32>(activities[like])) >> 23);
  const bucket = age < 20 ? max(age, 0) : min(BUCKETS - 1, 18 + (age >> 3));
  if (i32(ranks[variable]) >= BUCKETS - bucket) return;
  ranks[variable] = u8(BUCKETS - bucket);
  entries.push(variable);
  entries.push(heads[bucket]);
  heads[bucket] = entries.length;
  occupied |= 1 << bucket;
}

/** Removes and returns one of the most active variables, or 0 if there is none. */
export function dequeue(): i32 {
  while (occupied !== 0) {
    const bucket = ctz(occupied);
    const end = heads[bucket];
    const variable = entries[end - 2];
    heads[bucket] = entries[end - 1];
    if (heads[bucket] === 0) occupied ^= 1 << bucket;
    if (i32(ranks[variable]) !== BUCKETS - bucket) continue;
    ranks[variable] = 0;
    return variable;
  }
  return 0;
}

export function clearQueue(): void {
  if (occupied !== 0) for (let at = 0; at < entries.length; at += 2) ranks[entries[at]] = 0;
  for (; occupied !== 0; occupied &= occupied - 1) heads[ctz(occupied)] = 0;
  entries.clear();
}
