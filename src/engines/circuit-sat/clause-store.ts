/** A clause is its size, its guard (0 if it has none), when it was last useful, and then its literals. */
export const SIZE = 0;
const GUARD = 1;
export const LAST_USE = 2;
export const HEADER = 3;

/** A watcher is a blocking literal, the last frame in which the clause holds, and the clause. */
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
  /** Where each list of watchers starts and ends, at twice its number. A literal's number is that of its own list. */
  readonly lists: Int32Array;
  readonly #limits: Int32Array;
  /** The first free block of each length; each block's first word is the next. */
  readonly #free: number[] = [];
  #arenaEnd = 4;
  #watchersEnd = 0;

  constructor(variables: number) {
    this.lists = new Int32Array(8 * variables);
    this.#limits = new Int32Array(4 * variables);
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
    arena[clause + GUARD] = 0;
    for (let i = 0; i < size; i++) arena[clause + HEADER + i] = lits[i];
    this.watch(lits[0], lits[1], frame, clause);
    this.watch(lits[1], lits[0], frame, clause);
    return clause;
  }

  /** The list of the clauses that `lit` guards. */
  guardList(lit: number): number {
    return (this.#limits.length >> 1) + lit;
  }

  guard(clause: number, lit: number, frame: number): void {
    this.arena[clause + GUARD] = lit;
    this.watch(this.guardList(lit), lit, frame, clause);
  }

  remove(clause: number): void {
    const { arena } = this;
    this.#detach(arena[clause + HEADER], clause);
    this.#detach(arena[clause + HEADER + 1], clause);
    if (arena[clause + GUARD] !== 0) this.#detach(this.guardList(arena[clause + GUARD]), clause);
    const kind = blockLength(arena[clause + SIZE]) >> 2;
    arena[clause] = this.#free[kind];
    this.#free[kind] = clause;
  }

  /** Removes the watcher at `at`, and puts the last of the list in its place. */
  unwatch(list: number, at: number): void {
    const { watchers } = this;
    const last = (this.lists[2 * list + 1] -= WATCHER);
    watchers[at] = watchers[last];
    watchers[at + 1] = watchers[last + 1];
    watchers[at + 2] = watchers[last + 2];
  }

  /** May replace `watchers` by a longer array, but moves no list other than `list`. */
  watch(list: number, blocker: number, frame: number, clause: number): void {
    const { lists } = this;
    if (lists[2 * list + 1] === this.#limits[list]) this.#moveList(list);
    const at = lists[2 * list + 1];
    const { watchers } = this;
    watchers[at] = blocker;
    watchers[at + 1] = frame;
    watchers[at + 2] = clause;
    lists[2 * list + 1] = at + WATCHER;
  }

  #moveList(list: number): void {
    const { lists } = this;
    const length = lists[2 * list + 1] - lists[2 * list];
    const start = this.#watchersEnd;
    this.#limits[list] = this.#watchersEnd += Math.max(4 * WATCHER, 2 * length);
    this.watchers = withRoom(this.watchers, this.#watchersEnd);
    this.watchers.copyWithin(start, lists[2 * list], lists[2 * list + 1]);
    lists[2 * list] = start;
    lists[2 * list + 1] = start + length;
  }

  #detach(list: number, clause: number): void {
    const { watchers } = this;
    let at = this.lists[2 * list + 1] - WATCHER;
    while (watchers[at + 2] !== clause) at -= WATCHER;
    this.unwatch(list, at);
  }
}
