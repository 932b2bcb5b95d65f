import type { AigBuilder } from '../../model/aig/aig-builder.ts';
import { type Lit, not, type Word } from '../../model/aig/aig.ts';
import { InputError } from '../../model/errors.ts';
import { constantValue } from '../../model/word/gates.ts';
import { Derivatives } from './derivatives.ts';
import { type Formula, Formulas } from './formula.ts';
import { MAX_STATES } from './limits.ts';
import { Locals, membersOf, only, type Variable, type Variables } from './locals.ts';
import { type Action, type Sequence, Sequences } from './sequence.ts';
import { type Bound, isSequence, type Range, type Temporal, type ValueId } from './syntax.ts';

/** The elaborated operands of one property. */
export interface Values {
  readonly words: readonly Word[];
  readonly localNames: ReadonlyMap<ValueId, string>;
}

type Node<Kind> = Extract<Temporal, { kind: Kind }>;
type Renaming = ReadonlyMap<Variable, Variable>;

const fault = (node: Temporal, message: string, hint?: string): InputError =>
  new InputError(message, { place: node.place, hint });

/** Rewrites syntax into the basic forms, by the definitions of annex F.3.4. */
export class Lowering {
  readonly locals: Locals;
  readonly sequences: Sequences;
  readonly derivatives: Derivatives;
  readonly formulas = new Formulas();
  readonly #words: readonly Word[];
  readonly #variables = new Map<ValueId, Variable>();

  constructor(builder: AigBuilder, { words, localNames }: Values) {
    this.#words = words;
    this.locals = new Locals(builder);
    for (const [id, name] of localNames) this.#variables.set(id, this.locals.add(name, words[id]));
    this.sequences = new Sequences(this.locals);
    this.derivatives = new Derivatives(this.sequences);
  }

  /** `strong` says what a bare sequence means: it is weak in assertions and assumptions, and strong in covers. */
  property(node: Temporal, strong: boolean): Formula {
    const { formulas: make, sequences } = this;
    const lower = (child: Temporal): Formula => this.property(child, strong);
    if (isSequence(node) && !this.#splitsAsProperty(node))
      return make.suffix('some', strong, this.#matching(node), make.true);
    switch (node.kind) {
      case 'binary':
        return this.#binary(node, lower);
      case 'unary':
        if (node.operator === 'not') return make.not(lower(node.operand));
        return make.suffix(
          'some',
          node.operator === 'strong',
          this.#matching(node.operator === 'first_match' ? node : node.operand),
          make.true,
        );
      case 'window': {
        const every = node.operator.endsWith('always');
        return make.suffix(
          every ? 'every' : 'some',
          node.operator.startsWith('s_'),
          this.#window(node),
          lower(node.operand),
        );
      }
      case 'abort': {
        if (node.operator === 'disable') throw fault(node, "'disable iff' must stand at the top of a property, once");
        const holds = node.operator.endsWith('accept_on');
        return make.abort(holds, node.operator.startsWith('sync'), this.condition(node), lower(node.operand));
      }
      case 'if': {
        const [lit] = this.#words[node.condition];
        const branch = (when: Lit, body?: Temporal): Formula =>
          body ? make.suffix('every', false, sequences.test(when), lower(body)) : make.true;
        return make.join('and', branch(lit, node.whenTrue), branch(not(lit), node.whenFalse));
      }
      default:
        if (node.kind !== 'assign' || node.when === 'after')
          return make.suffix('some', strong, this.#matching(node), make.true);
        return make.suffix('every', false, this.#assignments(node, new Map()), lower(node.operand));
    }
  }

  /**
   * A formula that is settled as true once an attempt has got far enough to test something (16.14.8). Where that
   * depends on a property's outcome it errs towards true, so nothing is ever called vacuous wrongly.
   */
  trigger(node: Temporal): Formula {
    const { formulas: make, sequences } = this;
    const after = (sequence: Sequence, then: Formula): Formula => make.suffix('some', true, sequence, then);
    if (isSequence(node)) return make.true;
    switch (node.kind) {
      case 'binary': {
        const right = this.trigger(node.right);
        if (/^[|#]/.test(node.operator)) return after(this.#antecedent(node), right);
        if (node.operator === 'implies' && isSequence(node.left))
          return make.join('and', this.property(node.left, true), right);
        const either = make.join('or', this.trigger(node.left), right);
        return node.operator.includes('until') && either !== make.true
          ? after(sequences.ticks(1, Infinity), either)
          : either;
      }
      case 'unary':
        return this.trigger(node.operand);
      case 'window': {
        const operand = this.trigger(node.operand);
        return operand === make.true ? operand : after(this.#window(node), operand);
      }
      case 'abort':
        return make.abort(false, node.operator.startsWith('sync'), this.condition(node), this.trigger(node.operand));
      case 'if': {
        const [lit] = this.#words[node.condition];
        const otherwise = node.whenFalse ? after(sequences.test(not(lit)), this.trigger(node.whenFalse)) : make.false;
        return make.join('or', after(sequences.test(lit), this.trigger(node.whenTrue)), otherwise);
      }
      default:
        return node.kind === 'assign'
          ? after(this.#assignments(node, new Map()), this.trigger(node.operand))
          : make.true;
    }
  }

  condition(node: Node<'abort'>): Lit {
    const [lit] = this.#words[node.condition];
    if (this.locals.reads(lit) !== 0n)
      throw fault(node, `the condition of '${node.operator}' cannot read a local variable`);
    return lit;
  }

  sequence(node: Temporal, renaming: Renaming = new Map()): Sequence {
    const make = this.sequences;
    const lower = (child: Temporal): Sequence => this.sequence(child, renaming);
    if (node.kind === 'boolean') return make.test(this.#read(node.value, renaming)[0]);
    if (node.kind === 'delay') return this.#delay(node, node.left && lower(node.left), lower(node.right));
    if (node.kind === 'repeat') return this.#repeat(node, renaming);
    if (node.kind === 'unary' && node.operator === 'first_match') return make.first([lower(node.operand)]);
    if (node.kind === 'assign') {
      const [operand, assignments] = [lower(node.operand), this.#assignments(node, renaming)];
      if (node.when === 'before') return this.#starting(assignments, operand);
      if (operand.matchesEmpty) throw fault(node, 'a sequence that can match empty cannot assign local variables');
      return make.fuse(operand, assignments);
    }
    if (node.kind === 'binary') {
      const anything = make.ticks(0, Infinity);
      switch (node.operator) {
        case 'or':
          return make.or(lower(node.left), lower(node.right));
        case 'and':
          return this.#sideBySide(node, renaming, (left, right) => make.and(left, right));
        case 'intersect':
          return this.#sideBySide(node, renaming, (left, right) => make.intersect(left, right));
        case 'within':
          return this.#sideBySide(node, renaming, (left, right) =>
            make.intersect(make.concat(anything, make.concat(left, anything)), right),
          );
        case 'throughout':
          if (node.left.kind !== 'boolean')
            throw fault(node, "the left side of 'throughout' must be a plain expression");
          return this.#sideBySide(node, renaming, (left, right) =>
            make.intersect(make.repeat(left, 0, Infinity), right),
          );
        default:
      }
    }
    const name = 'operator' in node ? node.operator : node.kind;
    throw fault(node, `'${name}' makes a property, but a sequence is needed here`, 'are parentheses missing?');
  }

  #binary(node: Node<'binary'>, lower: (child: Temporal) => Formula): Formula {
    const make = this.formulas;
    const { operator } = node;
    const implies = (left: Formula, right: Formula): Formula => make.join('or', make.not(left), right);
    switch (operator) {
      case '|->':
      case '|=>':
        return make.suffix('every', false, this.#antecedent(node), lower(node.right));
      case '#-#':
      case '#=#':
        return make.suffix('some', true, this.#antecedent(node), lower(node.right));
      case 'and':
      case 'or':
        return make.join(operator, lower(node.left), lower(node.right));
      case 'implies':
        return implies(lower(node.left), lower(node.right));
      case 'iff': {
        const [left, right] = [lower(node.left), lower(node.right)];
        return make.join('and', implies(left, right), implies(right, left));
      }
      case 'until':
      case 's_until':
      case 'until_with':
      case 's_until_with': {
        const [left, right] = [lower(node.left), lower(node.right)];
        return make.until(
          'until',
          operator.startsWith('s_'),
          left,
          operator.endsWith('with') ? make.join('and', left, right) : right,
        );
      }
      default:
        return make.suffix('some', true, this.#matching(node), make.true);
    }
  }

  /** Where nothing follows it, an `and` of sequences is an `and` of properties, which needs no product automaton. */
  #splitsAsProperty(node: Temporal): boolean {
    if (node.kind !== 'binary' || node.operator !== 'and') return false;
    return [node.left, node.right].every((side) => !this.sequence(side).matchesEmpty);
  }

  #antecedent(node: Node<'binary'>): Sequence {
    return this.#matching(node.left, node.operator[1] === '=' ? this.sequences.anyTick : this.sequences.empty);
  }

  /** A sequence that has to be able to match (16.12.22). */
  #matching(node: Temporal, followedBy = this.sequences.empty): Sequence {
    const sequence = this.sequences.concat(this.sequence(node), followedBy);
    if (this.derivatives.canProgress(sequence)) return sequence;
    throw fault(
      node,
      `this sequence can ${sequence.matchesEmpty ? 'only match empty' : 'never match'}, whatever the signals do`,
    );
  }

  #window(node: Node<'window'>): Sequence {
    const [min, max] = this.#range(node, node.range);
    if (node.operator.endsWith('nexttime') && min !== max) throw fault(node, `'${node.operator}' takes one number`);
    if (max === Infinity && (node.operator === 'eventually' || node.operator === 's_always')) {
      throw fault(node, `'${node.operator}' needs a bounded range`, "use 's_eventually' or 'always'");
    }
    return this.sequences.ticks(min + 1, max + 1);
  }

  #delay(node: Node<'delay'>, left: Sequence | undefined, right: Sequence): Sequence {
    const make = this.sequences;
    const [min, max] = this.#range(node, node.range);
    if (!left) return make.concat(make.ticks(min, max), right);
    const apart =
      max === 0 ? make.never : make.concat(left, make.concat(make.ticks(Math.max(0, min - 1), max - 1), right));
    if (min > 0) return apart;
    // With no empty matches about, `left` need not be tracked twice.
    if (!left.matchesEmpty && !right.matchesEmpty) return make.fuse(left, make.concat(make.ticks(0, max), right));
    return make.or(make.fuse(left, right), apart);
  }

  #repeat(node: Node<'repeat'>, renaming: Renaming): Sequence {
    const make = this.sequences;
    const [min, max] = this.#range(node, node.range);
    if (node.operator === '*') return make.repeat(this.sequence(node.operand, renaming), min, max);
    if (node.operand.kind !== 'boolean') throw fault(node, `'[${node.operator}' can only repeat a plain expression`);
    const [lit] = this.#read(node.operand.value, renaming);
    const waiting = make.repeat(make.test(not(lit)), 0, Infinity);
    const occurrences = make.repeat(make.concat(waiting, make.test(lit)), min, max);
    return node.operator === '->' ? occurrences : make.concat(occurrences, waiting);
  }

  /** Each operand has its own copy of a variable that the other assigns (16.10). */
  #sideBySide(node: Node<'binary'>, renaming: Renaming, join: (left: Sequence, right: Sequence) => Sequence): Sequence {
    const [left, right] = [this.sequence(node.left, renaming), this.sequence(node.right, renaming)];
    const copies: Action[] = [];
    const apart = (side: Temporal, lowered: Sequence, clashing: Variables): Sequence => {
      if (clashing === 0n) return lowered;
      const twins = new Map(membersOf(clashing).map((variable) => [variable, this.locals.twin(variable)]));
      for (const [variable, twin] of twins) {
        if (lowered.reads & only(variable))
          copies.push({ kind: 'assign', variable: twin, value: this.locals.words[variable] });
      }
      const renamed = [...renaming].map(([from, to]) => [from, twins.get(to) ?? to] as const);
      return this.sequence(side, new Map([...twins, ...renamed]));
    };
    const joined = join(
      apart(node.left, left, right.mayAssign & left.reads & ~left.mayAssign),
      apart(node.right, right, left.mayAssign & (right.reads | right.mayAssign)),
    );
    return copies.length === 0 ? joined : this.#starting(this.sequences.tick(copies), joined);
  }

  #starting(assignments: Sequence, sequence: Sequence): Sequence {
    const make = this.sequences;
    return make.or(make.fuse(assignments, sequence), sequence.matchesEmpty ? make.empty : make.never);
  }

  #assignments(node: Node<'assign'>, renaming: Renaming): Sequence {
    return this.sequences.tick(
      node.assignments.map(({ variable: id, value }) => {
        const variable = this.#variables.get(id);
        if (variable === undefined) throw new Error(`value ${id} is not a local variable`);
        return { kind: 'assign', variable: renaming.get(variable) ?? variable, value: this.#read(value, renaming) };
      }),
    );
  }

  #read(id: ValueId, renaming: Renaming): Word {
    if (renaming.size === 0) return this.#words[id];
    return this.locals.substitute(this.#words[id], (variable) => this.locals.words[renaming.get(variable) ?? variable]);
  }

  #range(node: Temporal, range: Range): [min: number, max: number] {
    const count = (bound: Bound): number => {
      const value = typeof bound === 'number' ? bound : countOf(this.#words[bound.value]);
      if (value === undefined) throw fault(node, 'a number of ticks must be a constant');
      if (value < 0) throw fault(node, `a number of ticks cannot be negative, but this is ${value}`);
      if (value > MAX_STATES && value !== Infinity)
        throw fault(node, `a range cannot exceed ${MAX_STATES}`, 'count in the RTL');
      return value;
    };
    const [min, max] = [count(range.min), count(range.max)];
    if (min > max) throw fault(node, `the range [${min}:${max}] is empty`);
    return [min, max];
  }
}

/** The signed value of a constant word. */
export function countOf(word: Word): number | undefined {
  const value = constantValue(word);
  return value === undefined ? undefined : Number(BigInt.asIntN(word.length, value));
}
