/** Turns the counterexamples of the completeness tests into sentences. */
import { describe } from '../../frontends/itl/describe.ts';
import { formatCycle } from '../../frontends/itl/moment.ts';
import type { Fact, Operation } from '../../frontends/itl/spec.ts';
import { readingsOfAll, type Term } from '../../frontends/itl/term.ts';
import type { Terms } from '../../frontends/itl/terms.ts';
import { formatValue, vector } from '../../frontends/itl/types.ts';
import { formatPlace } from '../../model/errors.ts';
import type { Valuation } from '../../model/problem/query.ts';
import { numberOf } from '../../session/decider.ts';
import type { Agreement } from './chain.ts';
import type { Runs } from './runs.ts';

const MAX_NAMES = 4;

export const quoted = (text: string): string => `\`${text}\``;

export function listed(items: readonly string[]): string {
  const shown =
    items.length > MAX_NAMES ? [...items.slice(0, MAX_NAMES - 1), `${items.length - MAX_NAMES + 1} more`] : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}` : shown.join('');
}

/** A comparison, a flag or the like, and its value in a counterexample. */
export interface Atom {
  readonly term: Term;
  readonly isTrue: boolean;
}

/** The values of a counterexample, for an operation that starts in cycle `anchor`. */
export class Scene {
  readonly #runs: Runs;
  readonly #value: Valuation;
  readonly #anchor: number;

  constructor(runs: Runs, value: Valuation, anchor: number) {
    this.#runs = runs;
    this.#value = value;
    this.#anchor = anchor;
  }

  valueOf(term: Term, copy = 0, anchor = this.#anchor): bigint {
    return numberOf(this.#runs.copies[copy].word(term, anchor), this.#value);
  }

  firstFalse(facts: readonly Fact[], copy = 0): Fact | undefined {
    return facts.find(({ term }) => this.valueOf(term, copy) === 0n);
  }

  /** Atoms whose values are enough to give `root` its own. */
  reasonsFor(root: Term, copy = 0): Atom[] {
    const atoms: Atom[] = [];
    const reached = new Set([root]);
    for (const term of reached) {
      const { operator, operands } = term;
      const value = this.valueOf(term, copy);
      if (operator === 'and' || operator === 'or' || operator === 'not') {
        const isDecisive = operator !== 'not' && value === (operator === 'and' ? 0n : 1n);
        const needed = isDecisive
          ? operands.filter((each) => this.valueOf(each, copy) === value).slice(0, 1)
          : operands;
        for (const operand of needed) reached.add(operand);
      } else if (term.value === undefined) {
        atoms.push({ term, isTrue: value === 1n });
      }
    }
    return atoms;
  }

  /** The signals behind `terms` that differ between the runs, such as `cnt` or `addr at t+1`. */
  differences(terms: readonly Term[]): string[] {
    const { copies } = this.#runs;
    return readingsOfAll(terms)
      .filter(
        ({ signal, cycle }) =>
          new Set(copies.map((copy) => numberOf(copy.read(signal, this.#anchor + cycle), this.#value))).size > 1,
      )
      .map(({ signal, cycle }) => quoted(signal.name) + (cycle === 0 ? '' : ` at ${formatCycle(cycle)}`));
  }

  /** The differing signals that make `term` true in one run and false in the other. */
  causesOf(term: Term): string[] {
    const atoms = [0, 1].flatMap((copy) => this.reasonsFor(term, copy)).map((atom) => atom.term);
    return this.differences(atoms.filter((atom) => this.valueOf(atom, 0) !== this.valueOf(atom, 1)));
  }

  /** `addr is 3 in one run and 0 in the other`. */
  contrast({ determination: { name, value }, anchor }: Pick<Agreement, 'determination' | 'anchor'>): string {
    const type = value.signal?.type ?? vector(value.width);
    const [a, b] = [0, 1].map((copy) => formatValue(this.valueOf(value, copy, anchor), type));
    return `${quoted(name)} is ${a} in one run and ${b} in the other`;
  }
}

/** `request=1, rw=0, state != IDLE`. */
export function formatAtoms(terms: Terms, atoms: readonly Atom[]): string {
  const format = ({ term, isTrue }: Atom): string => {
    const cycle = terms.labels.get(term)?.cycle ?? term.last;
    const text = describe(terms, term, cycle);
    const [, left, operator, right] = /^\(([^()]+) (==|<) ([^()]+)\)$/.exec(text) ?? [];
    const relation = operator && `${left} ${isTrue ? operator : operator === '<' ? '>=' : '!='} ${right}`;
    return (relation || `${text}=${Number(isTrue)}`) + (cycle === 0 ? '' : ` at ${formatCycle(cycle)}`);
  };
  return atoms
    .toSorted((a, b) => a.term.last - b.term.last || a.term.id - b.term.id)
    .map(format)
    .join(', ');
}

export const formatUnmet = ({ name }: Operation, { text, cycle, place }: Fact): string =>
  `${quoted(name)} assumes ${quoted(text)}${cycle === undefined ? '' : ` at ${formatCycle(cycle)}`} (${formatPlace(place)})`;
