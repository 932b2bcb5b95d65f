import { freeChunks, reallocate, Region, Vector } from '../../wasm/core/memory';
import { Clause, Literal, Reference, referenceTo } from './clause';
import { statistics } from './statistics';

/** An entry of a watch list. Lists are walked by address, so that a loop needs no index and no base. */
@unmanaged
export class Watch {
  /** Another literal of the clause: if it is true, the clause needs no visit. In a binary clause, the other one. */
  blocker: Literal = 0;
  reference: Reference = 0;

  @inline
  get next(): Watch {
    return changetype<Watch>(changetype<usize>(this) + offsetof<Watch>());
  }

  @inline
  get previous(): Watch {
    return changetype<Watch>(changetype<usize>(this) - offsetof<Watch>());
  }

  @inline
  copy(other: Watch): void {
    store<u64>(changetype<usize>(this), load<u64>(changetype<usize>(other)));
  }
}

const region = new Region();

@unmanaged
export class WatchList {
  begin: Watch = changetype<Watch>(0);
  end: Watch = changetype<Watch>(0);
  private limit: Watch = changetype<Watch>(0);

  @inline
  get length(): i32 {
    return i32((changetype<usize>(this.end) - changetype<usize>(this.begin)) / offsetof<Watch>());
  }

  @inline
  push(blocker: Literal, reference: Reference): void {
    if (this.end === this.limit) this.grow();
    const watch = this.end;
    watch.blocker = blocker;
    watch.reference = reference;
    this.end = watch.next;
  }

  /** Takes out the entry for `reference`, which must be there. */
  remove(reference: Reference): void {
    let watch = this.end.previous;
    while (watch.reference !== reference) watch = watch.previous;
    this.end = this.end.previous;
    for (; watch !== this.end; watch = watch.next) watch.copy(watch.next);
    statistics.ticks += 1 + (this.length >> 4);
  }

  /** Makes this an empty list in new memory. */
  open(capacity: i32): void {
    const bytes = usize(capacity) * offsetof<Watch>();
    const block = region.allocate(bytes);
    this.begin = this.end = changetype<Watch>(block);
    this.limit = changetype<Watch>(block + bytes);
  }

  /** The old block is left behind until `layOutLists`. Doubling keeps that waste below what is in use. */
  private grow(): void {
    const end = this.end;
    let watch = this.begin;
    this.open(max(2, 2 * this.length));
    let target = this.begin;
    for (; watch !== end; watch = watch.next, target = target.next) target.copy(watch);
    this.end = target;
  }
}

let lists: usize = 0;

/** The clauses to visit when `literal` becomes false. */
export function watchesOf(literal: Literal): WatchList {
  return changetype<WatchList>(lists + usize(literal) * offsetof<WatchList>());
}

export function reserveLists(variables: i32): void {
  lists = reallocate(lists, 2 * variables, offsetof<WatchList>());
}

/** Empties every list, and puts them side by side with room for `sizes[literal]` entries and a few more. */
export function layOutLists(sizes: Vector<i32>): void {
  freeChunks(region.detach());
  for (let literal = 0; literal < sizes.length; literal++) {
    watchesOf(literal).open(sizes[literal] + (sizes[literal] >> 2) + 1);
  }
}

export function watchClause(clause: Clause): Reference {
  const reference = referenceTo(clause);
  const first = clause.literals[0];
  const second = clause.literals[1];
  watchesOf(first).push(second, reference);
  watchesOf(second).push(first, reference);
  return reference;
}

export function unwatchClause(clause: Clause): void {
  watchesOf(clause.literals[0]).remove(referenceTo(clause));
  watchesOf(clause.literals[1]).remove(referenceTo(clause));
}
