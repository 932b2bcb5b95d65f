/**
 * The decision order of focused mode: variable move-to-front (Biere and Fröhlich). A doubly linked list, in which a
 * bump takes constant time. The constant, variable 0, is the far end and never moves.
 */
import { emptySpan, Vector } from '../../wasm/core/memory';
import { keyOf, payloadOf, ranked, Ranked, sortByKey } from '../../wasm/core/sort';
import { values } from './variables';

let older = emptySpan<i32>();
let newer = emptySpan<i32>();
/** When each variable last moved to the front. */
export let stamps = emptySpan<u32>();
let front = 0;
let clock: u32 = 0;
/** Every variable newer than this one is assigned. */
let cursor = 0;
const bumped = new Vector<Ranked>();

export function reserveQueue(variables: i32): void {
  older = older.resized(variables);
  newer = newer.resized(variables);
  stamps = stamps.resized(variables);
  stamps[0] = 0;
}

function pushFront(variable: i32): void {
  older[variable] = front;
  newer[front] = variable;
  front = variable;
  stamps[variable] = ++clock;
}

export function enqueue(variable: i32): void {
  pushFront(variable);
  cursor = variable;
}

/** Notes that the variable with `stamp`, and perhaps older ones, are unassigned again. */
export function rewindTo(newest: Ranked): void {
  if (keyOf(newest) > stamps[cursor]) cursor = payloadOf(newest);
}

export function rewindQueue(): void {
  cursor = front;
}

/** The newest unassigned variable, or 0. */
export function nextInQueue(): i32 {
  let variable = cursor;
  while (variable !== 0 && values[2 * variable] !== 0) variable = older[variable];
  cursor = variable;
  return variable;
}

/** Moves assigned variables to the front, and keeps their order among themselves. */
export function moveToFront(variables: Vector<i32>): void {
  if (clock > 0xf0000000) restamp();
  bumped.clear();
  for (let i = 0; i < variables.length; i++) bumped.push(ranked(stamps[variables[i]], variables[i]));
  sortByKey(bumped);
  for (let i = 0; i < bumped.length; i++) {
    const variable = i32(payloadOf(bumped[i]));
    if (variable === front) continue;
    newer[older[variable]] = newer[variable];
    older[newer[variable]] = older[variable];
    pushFront(variable);
  }
}

function restamp(): void {
  clock = 0;
  for (let variable = 0; variable !== front; variable = newer[variable]) stamps[newer[variable]] = ++clock;
}

/** Carries the order over to new numbers. A variable whose new number is 0 leaves. */
export function renumberQueue(numbers: Vector<i32>): void {
  bumped.clear();
  for (let variable = front; variable !== 0; variable = older[variable]) {
    if (numbers[variable] !== 0) bumped.push(numbers[variable]);
  }
  front = cursor = clock = 0;
  while (bumped.length > 0) enqueue(i32(bumped.pop()));
  bumped.release();
}
