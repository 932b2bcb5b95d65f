/**
 * The state of a symbolic execution (King, "Symbolic execution and program testing", 1976), in which the paths of a
 * branch are merged again where they meet. Each branch writes into a layer of its own, so a merge costs only what the
 * branches have assigned.
 */
import type { Term } from '../../../model/word/term.ts';
import type { Terms } from '../../../model/word/terms.ts';

export interface Entry {
  readonly value: Term;
  /** Which bits have been assigned. It is kept only where that can make a latch. */
  readonly assigned?: Term;
}

type Changes<Key> = Map<Key, Entry>;

interface Layer<Key> {
  readonly changes: Changes<Key>;
  /** When execution is still here, given that it entered the layer: no jump has left it. */
  alive: Term;
  /** When the layer is entered, given that execution is in the one below. */
  readonly condition: Term;
}

/** The end of a loop, of one of its turns, of a subroutine or of a named block. */
export interface Target<Key> {
  readonly depth: number;
  readonly jumps: Arm<Key>[];
  /** Whether a jump has passed over it. */
  isPassed: boolean;
}

interface Arm<Key> {
  readonly condition: Term;
  readonly changes: Changes<Key>;
}

export interface Branch {
  readonly condition: Term;
  readonly run: () => void;
}

export class Store<Key> {
  readonly #terms: Terms;
  readonly #layers: Layer<Key>[];
  readonly #targets: Target<Key>[] = [];
  readonly #base: (key: Key) => Entry | undefined;

  /** `base` gives what a key holds before it is assigned, or nothing for a variable that is no longer in scope. */
  constructor(terms: Terms, base: (key: Key) => Entry | undefined) {
    this.#terms = terms;
    this.#base = base;
    this.#layers = [{ changes: new Map(), alive: terms.true, condition: terms.true }];
  }

  /** All that was assigned, once every branch has ended. */
  get changes(): Changes<Key> {
    return this.#layers[0].changes;
  }

  /** False once every path to here has jumped away. */
  get isAlive(): boolean {
    return this.#top.alive !== this.#terms.false;
  }

  /** The path condition: when execution is here. */
  get guard(): Term {
    return this.#guardFrom(0);
  }

  get(key: Key): Entry | undefined {
    for (let depth = this.#layers.length - 1; depth >= 0; depth--) {
      const entry = this.#layers[depth].changes.get(key);
      if (entry) return entry;
    }
    return undefined;
  }

  set(key: Key, entry: Entry): void {
    this.#top.changes.set(key, entry);
  }

  forget(key: Key): void {
    this.#top.changes.delete(key);
  }

  /** Runs the first of `branches` whose condition holds, or else `otherwise`. */
  choose(branches: readonly Branch[], otherwise?: () => void): void {
    const terms = this.#terms;
    const taken: (Layer<Key> & { readonly test: Term })[] = [];
    let none = terms.true;
    for (const { condition, run } of [...branches, { condition: terms.true, run: otherwise }]) {
      if (condition === terms.false) continue;
      if (condition === terms.true && taken.length === 0) return run?.();
      taken.push({ ...this.#inLayer(terms.and(none, condition), run), test: condition });
      if (condition === terms.true) break;
      none = terms.and(none, terms.not(condition));
    }
    const alive = taken.reduceRight((rest, layer) => terms.ite(layer.test, layer.alive, rest), terms.true);
    this.#merge(
      taken.filter((layer) => layer.alive !== terms.false).map(({ test, changes }) => ({ condition: test, changes })),
    );
    this.#top.alive = terms.and(this.#top.alive, alive);
  }

  /** Runs `body`, which may `jump` to its end. */
  withTarget(body: (target: Target<Key>) => void): void {
    const terms = this.#terms;
    const target: Target<Key> = { depth: this.#layers.length, jumps: [], isPassed: false };
    this.#targets.push(target);
    const { changes, alive } = this.#inLayer(terms.true, () => body(target));
    this.#targets.pop();
    const arms = alive === terms.false ? target.jumps : [...target.jumps, { condition: alive, changes }];
    this.#merge(arms);
    if (target.isPassed)
      this.#top.alive = terms.and(this.#top.alive, terms.any(arms.map(({ condition }) => condition)));
  }

  jump(target: Target<Key>): void {
    const changes = new Map(this.#layers.slice(target.depth).flatMap((layer) => [...layer.changes]));
    target.jumps.push({ condition: this.#guardFrom(target.depth), changes });
    for (const inner of this.#targets) inner.isPassed ||= inner.depth > target.depth;
    this.#top.alive = this.#terms.false;
  }

  get #top(): Layer<Key> {
    return this.#layers[this.#layers.length - 1];
  }

  #guardFrom(depth: number): Term {
    const terms = this.#terms;
    return terms.all(this.#layers.slice(depth).flatMap(({ condition, alive }) => [condition, alive]));
  }

  #inLayer(condition: Term, run?: () => void): Layer<Key> {
    const layer: Layer<Key> = { changes: new Map(), alive: this.#terms.true, condition };
    this.#layers.push(layer);
    run?.();
    this.#layers.pop();
    return layer;
  }

  /** The first arm whose condition holds counts, and the last if none does. */
  #merge(arms: readonly Arm<Key>[]): void {
    const terms = this.#terms;
    const keys = new Set<Key>();
    for (const { changes } of arms) for (const key of changes.keys()) keys.add(key);
    for (const key of keys) {
      const before = this.get(key) ?? (arms.every(({ changes }) => changes.has(key)) ? undefined : this.#base(key));
      const entries = arms.map(({ changes }) => changes.get(key) ?? before);
      if (!entries.every((entry) => entry !== undefined)) continue;
      const merged = entries.reduceRight((rest, entry, at) => ({
        value: terms.ite(arms[at].condition, entry.value, rest.value),
        assigned: entry.assigned && rest.assigned && terms.ite(arms[at].condition, entry.assigned, rest.assigned),
      }));
      this.set(key, merged);
    }
  }
}
