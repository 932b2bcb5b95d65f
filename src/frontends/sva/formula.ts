import type { Lit } from '../../model/aig/aig.ts';
import type { Variables } from './locals.ts';
import type { Sequence } from './sequence.ts';

type Shape =
  | { readonly kind: 'constant'; readonly holds: boolean }
  | { readonly kind: 'and' | 'or'; readonly left: Formula; readonly right: Formula }
  /**
   * `then` holds from the last tick of some match, or of every match. A strong formula must be settled in finite time;
   * a weak one also holds if it is left open for ever. `r |-> p` is weak for every match, `r #-# p` strong for some.
   */
  | {
      readonly kind: 'suffix';
      readonly matches: 'some' | 'every';
      readonly strong: boolean;
      readonly sequence: Sequence;
      readonly then: Formula;
    }
  /** `until` is `now or (hold and again next tick)`. `release`, its negation, is `now and (hold or again next tick)`. */
  | { readonly kind: 'until' | 'release'; readonly strong: boolean; readonly hold: Formula; readonly now: Formula }
  /** While `operand` is open, `condition` settles it as `holds`. */
  | {
      readonly kind: 'abort';
      readonly holds: boolean;
      readonly synchronous: boolean;
      readonly condition: Lit;
      readonly operand: Formula;
    };

/** A property in negation normal form. Equal formulas are one object. */
export type Formula = Shape & { readonly id: number; readonly reads: Variables };

export class Formulas {
  readonly #known = new Map<string, Formula>();
  readonly #negations = new Map<Formula, Formula>();
  readonly true = this.#make('true', { kind: 'constant', holds: true }, 0n);
  readonly false = this.#make('false', { kind: 'constant', holds: false }, 0n);

  join(kind: 'and' | 'or', left: Formula, right: Formula): Formula {
    if (left === right) return left;
    if (left.kind === 'constant') return left.holds === (kind === 'and') ? right : left;
    if (right.kind === 'constant') return this.join(kind, right, left);
    return this.#make(`${kind} ${left.id} ${right.id}`, { kind, left, right }, left.reads | right.reads);
  }

  suffix(matches: 'some' | 'every', strong: boolean, sequence: Sequence, then: Formula): Formula {
    const reads = sequence.reads | (then.reads & ~sequence.mustAssign);
    const key = `${matches} ${strong} ${sequence.id} ${then.id}`;
    return this.#make(key, { kind: 'suffix', matches, strong, sequence, then }, reads);
  }

  until(kind: 'until' | 'release', strong: boolean, hold: Formula, now: Formula): Formula {
    return this.#make(`${kind} ${strong} ${hold.id} ${now.id}`, { kind, strong, hold, now }, hold.reads | now.reads);
  }

  abort(holds: boolean, synchronous: boolean, condition: Lit, operand: Formula): Formula {
    const key = `abort ${holds} ${synchronous} ${condition} ${operand.id}`;
    return this.#make(key, { kind: 'abort', holds, synchronous, condition, operand }, operand.reads);
  }

  not(formula: Formula): Formula {
    const negation = this.#negations.get(formula) ?? this.#negate(formula);
    this.#negations.set(formula, negation);
    return negation;
  }

  #negate(formula: Formula): Formula {
    switch (formula.kind) {
      case 'constant':
        return formula.holds ? this.false : this.true;
      case 'and':
      case 'or':
        return this.join(formula.kind === 'and' ? 'or' : 'and', this.not(formula.left), this.not(formula.right));
      case 'suffix': {
        const matches = formula.matches === 'some' ? 'every' : 'some';
        return this.suffix(matches, !formula.strong, formula.sequence, this.not(formula.then));
      }
      case 'until':
      case 'release': {
        const kind = formula.kind === 'until' ? 'release' : 'until';
        return this.until(kind, !formula.strong, this.not(formula.hold), this.not(formula.now));
      }
      case 'abort':
        return this.abort(!formula.holds, formula.synchronous, formula.condition, this.not(formula.operand));
    }
  }

  #make(key: string, shape: Shape, reads: Variables): Formula {
    const formula = this.#known.get(key) ?? { ...shape, reads, id: this.#known.size };
    this.#known.set(key, formula);
    return formula;
  }
}
