/**
 * The graph as the window solver sees it: each gate is a function of up to six lower nodes. These are priority cuts
 * ranked by area flow, worked out gate by gate as the sweep goes, so that they follow its merges. A cut stays true when
 * one of its pins is merged later.
 */
import { zeroed } from '../../circuit/core/state';
import { emptySpan, Span } from '../../wasm/core/memory';
import { agreeing, PINS, redirectPin, spread } from './tables';

/** The cuts that a gate keeps for its fanouts to extend. */
const KEPT = 3;
/** What a cell costs, by its number of pins. Wide cells explain their conflicts with long clauses. */
const AREAS = memory.data<f32>([0, 0.85, 1, 1.25, 1.6, 2.05, 2.6]);
const CUT_BYTES = 40;

@unmanaged
export class Cut {
  table: u64 = 0;
  cost: f32 = 0;
  count: i32 = 0;

  /** Nodes, in ascending order. */
  @inline
  get pins(): Span<i32> {
    return changetype<Span<i32>>(changetype<usize>(this) + offsetof<Cut>());
  }
}

let cuts: usize = 0;
let cutCounts = emptySpan<u8>();
let joints = emptySpan<u8>();
let flows = emptySpan<f32>();
/** For each node, a literal that it equals: its own, or one of a lower node. */
let parents = emptySpan<i32>();
/** The value of each node under one input. Decisions start from these, so that they tend to agree with each other. */
export let samples = emptySpan<u8>();

const merged = changetype<Cut>(memory.data(CUT_BYTES, 8));
const leftAlone = changetype<Cut>(memory.data(CUT_BYTES, 8));
const rightAlone = changetype<Cut>(memory.data(CUT_BYTES, 8));

export function initializeCuts(nodes: i32): void {
  cuts = changetype<usize>(zeroed<u64>(nodes * ((KEPT * CUT_BYTES) >> 3)));
  cutCounts = zeroed<u8>(nodes);
  joints = zeroed<u8>(nodes);
  flows = zeroed<f32>(nodes);
  samples = zeroed<u8>(nodes);
  parents = zeroed<i32>(nodes);
  for (let node = 0; node < nodes; node++) parents[node] = 2 * node;
}

export function setSample(input: i32, value: u8): void {
  samples[input] = value;
}

export function substitute(node: i32, literal: i32): void {
  parents[node] = literal;
  joints[literal >> 1] = 1;
}

/** Whether another node has been merged with this one. */
export function isJoint(node: i32): bool {
  return joints[node] !== 0;
}

export function resolve(literal: i32): i32 {
  while (parents[literal >> 1] !== (literal & ~1)) literal = parents[literal >> 1] ^ (literal & 1);
  return literal;
}

export function isGate(node: i32): bool {
  return cutCounts[node] !== 0;
}

/** Cut 0 is the best. */
export function cutOf(node: i32, index: i32): Cut {
  return changetype<Cut>(cuts + usize(node * KEPT + index) * CUT_BYTES);
}

/** Says that `node` is the conjunction of two literals of lower nodes, and has about `fanouts` fanouts. */
export function defineGate(node: i32, left: i32, right: i32, fanouts: i32): void {
  cutCounts[node] = 0;
  for (let i = i32(cutCounts[left >> 1]); i >= 0; i--) {
    const a = i === 0 ? alone(leftAlone, left >> 1) : cutOf(left >> 1, i - 1);
    for (let j = i32(cutCounts[right >> 1]); j >= 0; j--) {
      const b = j === 0 ? alone(rightAlone, right >> 1) : cutOf(right >> 1, j - 1);
      if (!mergePins(a, b)) continue;
      const place = placeFor(node);
      if (place === KEPT) continue;
      merged.table = (widen(a) ^ spread(left & 1)) & (widen(b) ^ spread(right & 1));
      insert(node, place);
    }
  }
  flows[node] = cutOf(node, 0).cost / f32(max(fanouts, 1));
  samples[node] = u8((samples[left >> 1] ^ left) & (samples[right >> 1] ^ right) & 1);
}

function alone(cut: Cut, node: i32): Cut {
  cut.table = agreeing(0, 1);
  cut.count = 1;
  cut.pins[0] = node;
  return cut;
}

function mergePins(a: Cut, b: Cut): bool {
  let count = 0;
  let flow: f32 = 0;
  for (let i = 0, j = 0; i < a.count || j < b.count; count++) {
    if (count === PINS) return false;
    const x = i < a.count ? a.pins[i] : i32.MAX_VALUE;
    const y = j < b.count ? b.pins[j] : i32.MAX_VALUE;
    merged.pins[count] = min(x, y);
    flow += flows[min(x, y)];
    i += i32(x <= y);
    j += i32(y <= x);
  }
  merged.count = count;
  merged.cost = flow + load<f32>(usize(count) << 2, AREAS);
  return true;
}

/** The rank of the merged cut among those of `node`, or KEPT if it is not worth keeping. */
function placeFor(node: i32): i32 {
  let place = 0;
  for (; place < i32(cutCounts[node]) && cutOf(node, place).cost <= merged.cost; place++) {
    const other = cutOf(node, place);
    if (other.cost === merged.cost && other.count === merged.count && other.pins[0] === merged.pins[0]) return KEPT;
  }
  return place;
}

/** The function of `cut` over the merged pins. */
function widen(cut: Cut): u64 {
  let table = cut.table;
  for (let from = cut.count - 1, to = merged.count - 1; from >= 0 && to > from; to--) {
    if (merged.pins[to] === cut.pins[from]) table = redirectPin(table, from--, to);
  }
  return table;
}

function insert(node: i32, place: i32): void {
  const count = min(KEPT, i32(cutCounts[node]) + 1);
  cutCounts[node] = u8(count);
  for (let i = count - 1; i > place; i--) copy(cutOf(node, i), cutOf(node, i - 1));
  copy(cutOf(node, place), merged);
}

function copy(to: Cut, from: Cut): void {
  const target = changetype<usize>(to);
  const source = changetype<usize>(from);
  v128.store(target, v128.load(source));
  v128.store(target, v128.load(source, 16), 16);
  store<u64>(target, load<u64>(source, 32), 32);
}
