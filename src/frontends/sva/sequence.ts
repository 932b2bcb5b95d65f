import { type Lit, TRUE, type Word } from '../../model/aig/aig.ts';
import { type Locals, only, type Variable, type Variables } from './locals.ts';

/** One of the things that a sequence does within a tick, in order. */
export type Action =
  | { readonly kind: 'test'; readonly lit: Lit }
  | { readonly kind: 'assign'; readonly variable: Variable; readonly value: Word }
  /** Tests whether other actions would pass, and keeps none of their assignments. */
  | { readonly kind: 'probe'; readonly actions: readonly Action[]; readonly passes: boolean };

type Shape =
  | { readonly kind: 'empty' | 'never' }
  | { readonly kind: 'tick'; readonly actions: readonly Action[] }
  | { readonly kind: 'concat' | 'fuse' | 'or' | 'and' | 'intersect'; readonly left: Sequence; readonly right: Sequence }
  | { readonly kind: 'repeat'; readonly body: Sequence; readonly min: number; readonly max: number }
  /** The earliest matches of any of the threads. */
  | { readonly kind: 'first'; readonly threads: readonly Sequence[] };

interface Facts {
  readonly matchesEmpty: boolean;
  /** The variables that it may read before it assigns them. */
  readonly reads: Variables;
  readonly mustAssign: Variables;
  readonly mayAssign: Variables;
}

/** A sequence in the few forms of annex F. Equal sequences are one object. */
export type Sequence = Shape & Facts & { readonly id: number };

const NO_VARIABLES = { reads: 0n, mustAssign: 0n, mayAssign: 0n };

export const keyOf = (actions: readonly Action[]): string =>
  actions
    .map((action) => {
      if (action.kind === 'test') return action.lit;
      return action.kind === 'assign'
        ? `${action.variable}=${action.value}`
        : `${action.passes}(${keyOf(action.actions)})`;
    })
    .join(' ');

/** Makes sequences, sharing equal ones so that they can serve as the states of an automaton. */
export class Sequences {
  readonly #known = new Map<string, Sequence>();
  readonly #locals: Locals;
  readonly empty = this.#make('empty', { kind: 'empty' }, { ...NO_VARIABLES, matchesEmpty: true });
  readonly never = this.#make('never', { kind: 'never' }, { ...NO_VARIABLES, matchesEmpty: false });
  readonly anyTick = this.tick([]);

  constructor(locals: Locals) {
    this.#locals = locals;
  }

  get count(): number {
    return this.#known.size;
  }

  test(lit: Lit): Sequence {
    return this.tick(lit === TRUE ? [] : [{ kind: 'test', lit }]);
  }

  /** A test or a list of assignments. */
  tick(actions: readonly Action[]): Sequence {
    let reads = 0n;
    let assigns = 0n;
    for (const action of actions) {
      if (action.kind === 'test') reads |= this.#locals.reads(action.lit) & ~assigns;
      if (action.kind !== 'assign') continue;
      reads |= this.#locals.readsAll(action.value) & ~assigns;
      assigns |= only(action.variable);
    }
    const facts = { matchesEmpty: false, reads, mustAssign: assigns, mayAssign: assigns };
    return this.#make(`tick ${keyOf(actions)}`, { kind: 'tick', actions }, facts);
  }

  /** `left ##1 right`. */
  concat(left: Sequence, right: Sequence): Sequence {
    if (left === this.empty || right === this.never) return right;
    if (right === this.empty || left === this.never) return left;
    return this.#pair('concat', left, right);
  }

  /** `left ##0 right`. */
  fuse(left: Sequence, right: Sequence): Sequence {
    return [left, right].some((side) => side === this.empty || side === this.never)
      ? this.never
      : this.#pair('fuse', left, right);
  }

  or(left: Sequence, right: Sequence): Sequence {
    if (left === this.never || left === right) return right;
    return right === this.never ? left : this.#pair('or', left, right);
  }

  and(left: Sequence, right: Sequence): Sequence {
    if (left === this.empty || right === this.never) return right;
    return right === this.empty || left === this.never ? left : this.#pair('and', left, right);
  }

  intersect(left: Sequence, right: Sequence): Sequence {
    if (left !== this.empty && right !== this.empty) return this.#pair('intersect', left, right);
    return left.matchesEmpty && right.matchesEmpty ? this.empty : this.never;
  }

  repeat(body: Sequence, least: number, max: number): Sequence {
    const min = body.matchesEmpty ? 0 : least;
    if (max === 0 || body === this.empty) return this.empty;
    if (min === 1 && max === 1) return body;
    const { reads, mayAssign } = body;
    const facts = { matchesEmpty: min === 0, reads, mayAssign, mustAssign: min === 0 ? 0n : body.mustAssign };
    return this.#make(`repeat ${body.id} ${min} ${max}`, { kind: 'repeat', body, min, max }, facts);
  }

  /** From `min` to `max` ticks of anything. */
  ticks(min: number, max = min): Sequence {
    return this.repeat(this.anyTick, min, max);
  }

  first(alternatives: readonly Sequence[]): Sequence {
    if (alternatives.some((thread) => thread.matchesEmpty)) return this.empty;
    const threads = [...new Set(alternatives)].sort((a, b) => a.id - b.id);
    const facts = {
      matchesEmpty: false,
      reads: threads.reduce((variables, thread) => variables | thread.reads, 0n),
      mustAssign: threads.reduce((variables, thread) => variables & thread.mustAssign, threads[0].mustAssign),
      mayAssign: threads.reduce((variables, thread) => variables | thread.mayAssign, 0n),
    };
    return this.#make(`first ${threads.map(({ id }) => id)}`, { kind: 'first', threads }, facts);
  }

  #pair(kind: 'concat' | 'fuse' | 'or' | 'and' | 'intersect', left: Sequence, right: Sequence): Sequence {
    const inOrder = kind === 'concat' || kind === 'fuse';
    const bothEmpty = kind !== 'fuse' && left.matchesEmpty && right.matchesEmpty;
    return this.#make(
      `${kind} ${left.id} ${right.id}`,
      { kind, left, right },
      {
        matchesEmpty: kind === 'or' ? left.matchesEmpty || right.matchesEmpty : bothEmpty,
        reads: left.reads | (inOrder ? right.reads & ~left.mustAssign : right.reads),
        mustAssign: kind === 'or' ? left.mustAssign & right.mustAssign : left.mustAssign | right.mustAssign,
        mayAssign: left.mayAssign | right.mayAssign,
      },
    );
  }

  #make(key: string, shape: Shape, facts: Facts): Sequence {
    const sequence = this.#known.get(key) ?? { ...shape, ...facts, id: this.#known.size };
    this.#known.set(key, sequence);
    return sequence;
  }
}
