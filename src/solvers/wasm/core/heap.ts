import { emptySpan, Span } from './memory';

const ABSENT = -1;

/** A binary heap of variables with the highest score on top. A variable keeps its score while it is outside. */
@unmanaged
export class Heap {
  size: i32 = 0;
  scores: Span<f64> = emptySpan<f64>();
  private slots: Span<i32> = emptySpan<i32>();
  private positions: Span<i32> = emptySpan<i32>();

  reserve(variables: i32): void {
    this.scores = this.scores.resized(variables);
    this.slots = this.slots.resized(variables);
    this.positions = this.positions.resized(variables);
  }

  /** Gives a new variable a score, outside the heap. */
  introduce(variable: i32, score: f64): void {
    this.scores[variable] = score;
    this.positions[variable] = ABSENT;
  }

  clear(): void {
    while (this.size > 0) this.positions[this.slots[--this.size]] = ABSENT;
  }

  @inline
  get top(): i32 {
    return this.slots[0];
  }

  @inline
  contains(variable: i32): bool {
    return this.positions[variable] !== ABSENT;
  }

  @inline
  insert(variable: i32): void {
    if (!this.contains(variable)) this.siftUp(variable, this.size++);
  }

  pop(): i32 {
    const top = this.top;
    const last = this.slots[--this.size];
    if (this.size > 0) this.siftDown(last, 0);
    this.positions[top] = ABSENT;
    return top;
  }

  update(variable: i32, score: f64): void {
    const rises = score > this.scores[variable];
    this.scores[variable] = score;
    if (!this.contains(variable)) return;
    if (rises) this.siftUp(variable, this.positions[variable]);
    else this.siftDown(variable, this.positions[variable]);
  }

  private siftUp(variable: i32, slot: i32): void {
    const slots = this.slots;
    const scores = this.scores;
    const positions = this.positions;
    const score = scores[variable];
    while (slot > 0) {
      const parent = slots[(slot - 1) >> 1];
      if (scores[parent] >= score) break;
      slots[slot] = parent;
      positions[parent] = slot;
      slot = (slot - 1) >> 1;
    }
    slots[slot] = variable;
    positions[variable] = slot;
  }

  private siftDown(variable: i32, slot: i32): void {
    const slots = this.slots;
    const scores = this.scores;
    const positions = this.positions;
    const size = this.size;
    const score = scores[variable];
    for (let below = 2 * slot + 1; below < size; below = 2 * slot + 1) {
      if (below + 1 < size) below += i32(scores[slots[below + 1]] > scores[slots[below]]);
      const child = slots[below];
      if (scores[child] <= score) break;
      slots[slot] = child;
      positions[child] = slot;
      slot = below;
    }
    slots[slot] = variable;
    positions[variable] = slot;
  }
}
