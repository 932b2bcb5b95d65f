import { MAX_STATES, NotCompilable, tooManyStates } from './limits.ts';
import { type Action, keyOf, type Sequence, type Sequences } from './sequence.ts';

/** One way for a sequence to spend a tick, and what is then left of it. It has matched if `rest` matches empty. */
export interface Transition {
  readonly actions: readonly Action[];
  readonly rest: Sequence;
}

/** The most conditions that the threads of a `first_match` may branch on in one tick. */
const MAX_FIRST_MATCH_CONDITIONS = 10;

/**
 * Turns sequences into nondeterministic automata, a state at a time, by Antimirov's partial derivatives. A range is
 * counted down in the derivative, so `##[1:1000]` has a thousand states with two transitions each.
 */
export class Derivatives {
  readonly #sequences: Sequences;
  readonly #transitions = new Map<Sequence, readonly Transition[]>();
  readonly #canProgress = new Map<Sequence, boolean>();
  #transitionCount = 0;

  constructor(sequences: Sequences) {
    this.#sequences = sequences;
  }

  transitions(sequence: Sequence): readonly Transition[] {
    let transitions = this.#transitions.get(sequence);
    if (!transitions) {
      const derived = this.#derive(sequence).filter(({ rest }) => rest !== this.#sequences.never);
      transitions = [...new Map(derived.map((each) => [`${each.rest.id} ${keyOf(each.actions)}`, each])).values()];
      this.#transitionCount += transitions.length;
      if (this.#transitionCount > 10 * MAX_STATES) throw tooManyStates();
      this.#transitions.set(sequence, transitions);
    }
    return transitions;
  }

  /**
   * Whether a match of one tick or more is still open. As in annex F, this is a matter of shape and length alone:
   * every test is taken to pass, even one that is plainly false.
   */
  canProgress(sequence: Sequence): boolean {
    const result = this.#canProgress.get(sequence) ?? this.#decideProgress(sequence);
    this.#canProgress.set(sequence, result);
    return result;
  }

  #canMatch(sequence: Sequence): boolean {
    return sequence.matchesEmpty || this.canProgress(sequence);
  }

  #decideProgress(sequence: Sequence): boolean {
    switch (sequence.kind) {
      case 'empty':
      case 'never':
        return false;
      case 'tick':
        return true;
      case 'concat':
      case 'and': {
        const { left, right } = sequence;
        return this.#canMatch(left) && this.#canMatch(right) && (this.canProgress(left) || this.canProgress(right));
      }
      case 'fuse':
        return this.canProgress(sequence.left) && this.canProgress(sequence.right);
      case 'or':
        return this.canProgress(sequence.left) || this.canProgress(sequence.right);
      case 'repeat':
        return this.canProgress(sequence.body);
      case 'first':
        return sequence.threads.some((thread) => this.canProgress(thread));
      case 'intersect':
        return this.#searchForMatch(sequence);
    }
  }

  /** Only a search tells whether two sequences can have the same length. */
  #searchForMatch(start: Sequence): boolean {
    const parents = new Map<Sequence, Sequence | undefined>([[start, undefined]]);
    const pending = [start];
    for (let state = pending.pop(); state; state = pending.pop()) {
      for (const { rest } of this.transitions(state)) {
        if (rest.matchesEmpty || this.#canProgress.get(rest)) {
          for (let on: Sequence | undefined = state; on; on = parents.get(on)) this.#canProgress.set(on, true);
          return true;
        }
        if (parents.has(rest) || this.#canProgress.has(rest)) continue;
        parents.set(rest, state);
        pending.push(rest);
      }
    }
    for (const state of parents.keys()) this.#canProgress.set(state, false);
    return false;
  }

  #derive(sequence: Sequence): readonly Transition[] {
    const make = this.#sequences;
    const then = (head: Sequence, wrap: (rest: Sequence) => Sequence): Transition[] =>
      this.transitions(head).map(({ actions, rest }) => ({ actions, rest: wrap(rest) }));
    const together = (
      left: readonly Transition[],
      right: Sequence,
      join: (a: Sequence, b: Sequence) => Sequence,
    ): Transition[] => {
      if (left.length === 0) return [];
      if (left.length * this.transitions(right).length > MAX_STATES) throw tooManyStates();
      return left.flatMap((a) =>
        this.transitions(right).map((b) => ({ actions: [...a.actions, ...b.actions], rest: join(a.rest, b.rest) })),
      );
    };
    const ifEmpty = (skipped: Sequence, other: Sequence): readonly Transition[] =>
      skipped.matchesEmpty ? this.transitions(other) : [];

    switch (sequence.kind) {
      case 'empty':
      case 'never':
        return [];
      case 'tick':
        return [{ actions: sequence.actions, rest: make.empty }];
      case 'concat': {
        const { left, right } = sequence;
        return [...then(left, (rest) => make.concat(rest, right)), ...ifEmpty(left, right)];
      }
      case 'fuse': {
        const { left, right } = sequence;
        const ending = this.transitions(left).filter(({ rest }) => rest.matchesEmpty);
        return [...then(left, (rest) => make.fuse(rest, right)), ...together(ending, right, (_, rest) => rest)];
      }
      case 'or':
        return [...this.transitions(sequence.left), ...this.transitions(sequence.right)];
      case 'and': {
        const { left, right } = sequence;
        const both = together(this.transitions(left), right, (a, b) => make.and(a, b));
        return [...both, ...ifEmpty(left, right), ...ifEmpty(right, left)];
      }
      case 'intersect':
        return together(this.transitions(sequence.left), sequence.right, (a, b) => make.intersect(a, b));
      case 'repeat': {
        const again = make.repeat(sequence.body, Math.max(0, sequence.min - 1), sequence.max - 1);
        return then(sequence.body, (rest) => make.concat(rest, again));
      }
      case 'first':
        return this.#deriveFirst(sequence.threads);
    }
  }

  /** The subset construction: threads go on, all together, only in a tick in which none of them matches. */
  #deriveFirst(threads: readonly Sequence[]): Transition[] {
    const all = threads.flatMap((thread) => this.transitions(thread));
    const matching = all.filter(({ rest }) => rest.matchesEmpty);
    const result = matching.map(({ actions }) => ({ actions, rest: this.#sequences.empty }));
    const matchKeys = new Set(matching.map(({ actions }) => keyOf(actions)));
    if (matchKeys.has('')) return result;
    const noMatch = matching.map(({ actions }): Action => ({ kind: 'probe', actions, passes: false }));

    const waiting = all.filter(({ actions, rest }) => !matchKeys.has(keyOf(actions)) && this.canProgress(rest));
    const conditions = new Map(waiting.map(({ actions }) => [keyOf(actions), actions]));
    conditions.delete('');
    if (conditions.size > MAX_FIRST_MATCH_CONDITIONS) {
      throw new NotCompilable(`a 'first_match' branches on more than ${MAX_FIRST_MATCH_CONDITIONS} conditions at once`);
    }
    const keys = [...conditions.keys()];
    for (let subset = 0; subset < 1 << keys.length; subset++) {
      const passes = (key: string): boolean => key === '' || (subset & (1 << keys.indexOf(key))) !== 0;
      const taken = waiting.filter(({ actions }) => passes(keyOf(actions)));
      if (taken.length === 0) continue;
      const assignments = taken.map(({ actions }) => actions.filter(({ kind }) => kind === 'assign'));
      if (new Set(assignments.map(keyOf)).size > 1) {
        throw new NotCompilable(
          "threads of a 'first_match' that assign local variables differently before it ends are not supported",
          "move the assignment out of the 'first_match', or to its end",
        );
      }
      const probes = [...conditions].map(([key, actions]): Action => ({ kind: 'probe', actions, passes: passes(key) }));
      const rest = this.#sequences.first(taken.map((transition) => transition.rest));
      result.push({ actions: [...noMatch, ...probes, ...assignments[0]], rest });
    }
    return result;
  }
}
