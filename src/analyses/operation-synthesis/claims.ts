/** Which values can share a register. */
import type { Term } from '../../frontends/itl/term.ts';
import type { Automaton } from './automata.ts';
import { contradict, type Plan, type Position, type Variant } from './plan.ts';

/** What each position needs of a register at the end of its cycle: to load a value, as seen from that cycle, or to keep its own. */
export type Claims = Map<Position, Term | 'keep'>;

/** A value that is loaded in cycle `from` of an operation, and is read until cycle `to`. Without a source, it is there already. */
export function claimsOf({ positions }: Variant, source: Term | undefined, from: number, to: number): Claims {
  return new Map(positions.slice(from, to).map((position, age) => [position, age === 0 && source ? source : 'keep']));
}

/**
 * Knows which positions can be active together, those of operations that have only started on a guess included. The distance
 * between an operation and its next instance on one path, as published, is not enough: a guessed one can start sooner.
 */
export class Overlaps {
  readonly #plan: Plan;
  readonly #others: Set<Position>[];

  /** `subsets` has a node for each set of paths that can be alive together. */
  constructor(plan: Plan, subsets: Automaton) {
    this.#plan = plan;
    this.#others = [];
    for (const { paths } of subsets.nodes) {
      const active = new Set(paths.flat());
      if (active.size > 1)
        for (const { id } of active) for (const other of active) (this.#others[id] ??= new Set()).add(other);
    }
  }

  /** Whether `more` is at peace with itself and with `claims`. A load happens only if its position's conditions hold. */
  allows(claims: Claims, more: Claims): boolean {
    for (const [position, claim] of more) {
      if ((claims.get(position) ?? claim) !== claim) return false;
      for (const other of this.#others[position.id] ?? []) {
        const rival = more.get(other) ?? claims.get(other) ?? claim;
        if (rival !== claim && !contradict(this.#plan.terms, position.tests, other.tests)) return false;
      }
    }
    return true;
  }

  /** The fewest cycles by which one instance of an operation can follow another. */
  gapOf(variant: Variant): number {
    let gap = Infinity;
    for (const { id, cycle } of variant.positions)
      for (const other of this.#others[id] ?? [])
        if (other.variant === variant && other.cycle > cycle) gap = Math.min(gap, other.cycle - cycle);
    return gap;
  }
}

/** Adds `more` to `claims`, unless they want different things of one position. */
export function joined(claims: Claims, more: Claims): boolean {
  for (const [position, claim] of more) {
    if ((claims.get(position) ?? claim) !== claim) return false;
    claims.set(position, claim);
  }
  return true;
}
