/** Containers over raw memory. Nothing is garbage collected: a solver's memory goes when its instance does. */

/** A bare array: a pointer to its first element, with no length and no checks. */
@unmanaged
export class Span<T> {
  [key: number]: T;

  @inline
  @operator('[]')
  get(index: i32): T {
    return load<T>(changetype<usize>(this) + (usize(index) << alignof<T>()));
  }

  @inline
  @operator('[]=')
  set(index: i32, value: T): void {
    store<T>(changetype<usize>(this) + (usize(index) << alignof<T>()), value);
  }

  /** The same elements in a block with room for `count`. The rest is uninitialised. */
  resized(count: i32): Span<T> {
    return changetype<Span<T>>(reallocate(changetype<usize>(this), count, sizeof<T>()));
  }
}

export function emptySpan<T>(): Span<T> {
  return changetype<Span<T>>(0);
}

/** The allocator's largest block. */
const MAX_BLOCK: u64 = (1 << 30) - 64;

export function reallocate(block: usize, count: i32, elementSize: usize): usize {
  const bytes = u64(count) * u64(elementSize);
  if (bytes > MAX_BLOCK) unreachable();
  return block === 0 ? heap.alloc(usize(bytes)) : heap.realloc(block, usize(bytes));
}

/** A growable array. */
@unmanaged
export class Vector<T> {
  [key: number]: T;
  data: Span<T> = emptySpan<T>();
  length: i32 = 0;
  private capacity: i32 = 0;

  @inline
  @operator('[]')
  get(index: i32): T {
    assert(u32(index) < u32(this.length));
    return this.data[index];
  }

  @inline
  @operator('[]=')
  set(index: i32, value: T): void {
    assert(u32(index) < u32(this.length));
    this.data[index] = value;
  }

  @inline
  push(value: T): void {
    if (this.length === this.capacity) this.reserve(this.length + 1);
    this.data[this.length++] = value;
  }

  @inline
  pop(): T {
    assert(this.length > 0);
    return this.data[--this.length];
  }

  @inline
  clear(): void {
    this.length = 0;
  }

  /** Makes this `length` copies of `value`. */
  reset(length: i32, value: T): void {
    this.reserve(length);
    this.length = length;
    for (let i = 0; i < length; i++) this.data[i] = value;
  }

  reserve(count: i32): void {
    if (count <= this.capacity) return;
    this.capacity = max(count, this.capacity + (this.capacity >> 1) + 16);
    this.data = this.data.resized(this.capacity);
  }

  /** Empties this and gives its memory back. */
  release(): void {
    if (this.capacity > 0) heap.free(changetype<usize>(this.data));
    this.data = emptySpan<T>();
    this.length = this.capacity = 0;
  }
}

const FIRST_CHUNK: usize = 1 << 11;
const LARGEST_CHUNK: usize = 1 << 22;
/** A chunk starts with the address of the one before it. */
const CHUNK_HEADER: usize = 8;

/** A bump allocator over a chain of chunks. What it hands out never moves, and is freed all at once. */
@unmanaged
export class Region {
  private chunk: usize = 0;
  private next: usize = 0;
  private end: usize = 0;
  private chunkSize: usize = FIRST_CHUNK;

  @inline
  allocate(bytes: usize): usize {
    if (bytes > this.end - this.next) this.addChunk(bytes);
    this.next += bytes;
    return this.next - bytes;
  }

  /** Starts afresh, and returns the old chain, which stays readable until it is given to `freeChunks`. */
  detach(): usize {
    const chain = this.chunk;
    this.chunk = this.next = this.end = 0;
    this.chunkSize = max(FIRST_CHUNK, this.chunkSize >> 2);
    return chain;
  }

  private addChunk(bytes: usize): void {
    const size = max(bytes + CHUNK_HEADER, this.chunkSize);
    const chunk = heap.alloc(size);
    store<usize>(chunk, this.chunk);
    this.chunk = chunk;
    this.next = chunk + CHUNK_HEADER;
    this.end = chunk + size;
    this.chunkSize = min(LARGEST_CHUNK, 2 * this.chunkSize);
  }
}

export function freeChunks(chain: usize): void {
  while (chain !== 0) {
    const previous = load<usize>(chain);
    heap.free(chain);
    chain = previous;
  }
}
