import { CELL_SHIFT, FIRST_PIN, PIN_COUNT } from '../network/network.ts';
import { HEADER, SIZE, WATCHER } from './clause-store.ts';
import { NONE, type Propagator, UNASSIGNED } from './propagator.ts';

/**
 * Extends an assignment until it is known to have a completion that meets every lemma.
 *
 * Deciding all their variables would make each query cost as much as the frame is large. But lemmas hold in a known
 * state, the initial one, so unassigned latches can be left at those defaults. Each lemma has a guard, a literal that
 * is true by default, and needs attention only when its guard is assigned false. That does not work for lemmas on
 * cells, whose inputs and latches are simply all decided.
 */
export class Completion {
  readonly #state: Propagator;
  readonly #defaults: Uint8Array;
  readonly #phases: Uint8Array;
  /** The last frame in which each variable is under a lemma with no guard, and the inputs and latches that are. */
  readonly #frames: Int32Array;
  readonly #leaves: number[] = [];
  /** How many of `leaves` are decided, how much of the trail is checked, and how far into its next literal's list. */
  #decided = 0;
  #checked = 0;
  #offset = 0;

  constructor(state: Propagator, defaults: Uint8Array, phases: Uint8Array) {
    this.#state = state;
    this.#defaults = defaults;
    this.#phases = phases;
    this.#frames = new Int32Array(phases.length).fill(NONE);
  }

  /** Takes on a lemma: `lits`, stored as `clause` unless it is a unit. */
  add(lits: Int32Array, clause: number, frame: number): void {
    const { firstCell, clauses } = this.#state;
    const guard = lits.some((lit) => lit >> 1 >= firstCell) ? undefined : lits.find((lit) => this.isDefault(lit));
    if (guard === undefined) for (const lit of lits) this.#addCone(lit >> 1, frame);
    else if (lits.length > 1) clauses.guard(clause, guard, frame);
  }

  /** Called when assignments have been undone. */
  restart(): void {
    this.#decided = this.#checked = this.#offset = 0;
  }

  /** The next decision, or NONE if no more are needed. */
  decide(): number {
    const { values, trail, assigned, frame, clauses, firstCell } = this.#state;
    while (this.#decided < this.#leaves.length) {
      const leaf = this.#leaves[this.#decided++];
      if (values[leaf] === UNASSIGNED && this.#frames[leaf] >= frame) return 2 * leaf + 1 - this.#phases[leaf];
    }
    for (; this.#checked < assigned; this.#checked++, this.#offset = 0) {
      const lit = trail[this.#checked];
      if (lit >> 1 >= firstCell) continue;
      const decision = this.#visitGuarded(clauses.guardList(lit ^ 1));
      if (decision !== NONE) return decision;
    }
    return NONE;
  }

  isDefault(lit: number): boolean {
    return lit >> 1 < this.#state.firstCell && (this.#defaults[lit >> 1] ^ (lit & 1)) === 1;
  }

  /** Each lemma on `list` must be true already, or find another guard, or have a literal decided true. */
  #visitGuarded(list: number): number {
    const { values, clauses, frame } = this.#state;
    const { arena, lists } = clauses;
    let { watchers } = clauses;
    for (let at = lists[2 * list] + this.#offset; at < lists[2 * list + 1]; at += WATCHER) {
      if (watchers[at + 1] < frame || (values[watchers[at] >> 1] ^ (watchers[at] & 1)) === 1) continue;
      const clause = watchers[at + 2];
      let open = NONE;
      let k = clause + HEADER;
      const end = k + arena[clause + SIZE];
      for (; k < end; k++) {
        const value = values[arena[k] >> 1] ^ (arena[k] & 1);
        if (value === 0) continue;
        if (value === 1 || this.isDefault(arena[k])) break;
        if (open === NONE || this.#phases[arena[k] >> 1] !== (arena[k] & 1)) open = arena[k];
      }
      if (k === end) {
        this.#offset = at + WATCHER - lists[2 * list];
        return (watchers[at] = open);
      }
      watchers[at] = arena[k];
      if (!this.isDefault(arena[k])) continue;
      clauses.guard(clause, arena[k], watchers[at + 1]);
      clauses.unwatch(list, at);
      watchers = clauses.watchers;
      at -= WATCHER;
    }
    return NONE;
  }

  #addCone(root: number, frame: number): void {
    const { cells, firstCell } = this.#state;
    const frames = this.#frames;
    for (const stack = [root]; stack.length > 0;) {
      const variable = stack.pop() ?? 0;
      if (frames[variable] >= frame) continue;
      if (frames[variable] === NONE && variable < firstCell) this.#leaves.push(variable);
      frames[variable] = frame;
      const cell = variable << CELL_SHIFT;
      for (let pin = 0; pin < cells[cell + PIN_COUNT]; pin++) stack.push(cells[cell + FIRST_PIN + pin]);
    }
  }
}
