/** A clause is its size, the last frame in which it holds, when it was last useful, and then its literals. */
export const SIZE = 0;
export const FRAME = 1;
export const LAST_USE = 2;
export const HEADER = 3;

/** A watcher is a blocking literal, the clause's frame, and the clause. */
export const WATCHER = 3;

function withRoom(array: Int32Array, length: number): Int32Array {
  if (length <= array.length) return array;
  const grown = new Int32Array(2 * length);
  grown.set(array);
  return grown;
}

const blockLength = (size: number): number => (HEADER + size + 3) & ~3;

/** Watched clauses that never move, so that a reference to one stays good until it is removed. */
export class ClauseStore {
  arena: Int32Array = new Int32Array(1024);
  watchers: Int32Array = new Int32Array(1024);
  /** For each literal, at `2 * literal`: where its watchers start and end. */
  readonly lists: Int32Array;
  readonly #limits: Int32Array;
  /** The first free block of each length; each block's first word is the next. */
  readonly #free: number[] = [];
  #arenaEnd = 4;
  #watchersEnd = 0;

  constructor(variables: number) {
    this.lists = new Int32Array(4 * variables);
    this.#limits = new Int32Array(2 * variables);
  }

  /** Stores the first `size` of `lits`, two or more, and watches the first two. */
  add(lits: ArrayLike<number>, size: number, frame: number): number {
    const length = blockLength(size);
    while (this.#free.length <= length >> 2) this.#free.push(0);
    let clause = this.#free[length >> 2];
    if (clause !== 0) {
      this.#free[length >> 2] = this.arena[clause];
    } else {
      clause = this.#arenaEnd;
      this.arena = withRoom(this.arena, (this.#arenaEnd += length));
    }
    const { arena } = this;
    arena[clause + SIZE] = size;
    arena[clause + FRAME] = frame;
    for (let i = 0; i < size; i++) arena[clause + HEADER + i] = lits[i];
    this.watch(lits[0], lits[1], frame, clause);
    this.watch(lits[1], lits[0], frame, clause);
    return clause;
  }

  remove(clause: number): void {
    const { arena, watchers, lists } = this;
    for (let i = 0; i < 2; i++) {
      const lit = arena[clause + HEADER + i];
      const at = this.#find(lit, clause);
      const last = (lists[2 * lit + 1] -= WATCHER);
      for (let k = 0; k < WATCHER; k++) watchers[at + k] = watchers[last + k];
    }
    const kind = blockLength(arena[clause + SIZE]) >> 2;
    arena[clause] = this.#free[kind];
    this.#free[kind] = clause;
  }

  setFrame(clause: number, frame: number): void {
    this.arena[clause + FRAME] = frame;
    for (let i = 0; i < 2; i++) this.watchers[this.#find(this.arena[clause + HEADER + i], clause) + 1] = frame;
  }

  /** May replace `watchers` by a longer array, but moves no list other than that of `lit`. */
  watch(lit: number, blocker: number, frame: number, clause: number): void {
    const { lists } = this;
    if (lists[2 * lit + 1] === this.#limits[lit]) this.#moveList(lit);
    const at = lists[2 * lit + 1];
    const { watchers } = this;
    watchers[at] = blocker;
    watchers[at + 1] = frame;
    watchers[at + 2] = clause;
    lists[2 * lit + 1] = at + WATCHER;
  }

  #moveList(lit: number): void {
    const { lists } = this;
    const length = lists[2 * lit + 1] - lists[2 * lit];
    const start = this.#watchersEnd;
    this.#limits[lit] = this.#watchersEnd += Math.max(4 * WATCHER, 2 * length);
    this.watchers = withRoom(this.watchers, this.#watchersEnd);
    this.watchers.copyWithin(start, lists[2 * lit], lists[2 * lit + 1]);
    lists[2 * lit] = start;
    lists[2 * lit + 1] = start + length;
  }

  #find(lit: number, clause: number): number {
    const { watchers } = this;
    let at = this.lists[2 * lit + 1] - WATCHER;
    while (watchers[at + 2] !== clause) at -= WATCHER;
    return at;
  }
}
