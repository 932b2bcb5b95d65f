/** From a property to its operations: one, or a variant for each value of the time variables that await nothing. */
import { InputError } from '../../model/errors.ts';
import { suggestion } from '../../model/suggestion.ts';
import { append, errorAt, placeOf, type Token } from '../systemverilog/source/token.ts';
import { determinationsOf } from './conditions.ts';
import { type Evaluator, MAX_CYCLES } from './evaluator.ts';
import { awaiting, earliestOf, fixedAt, later, latestOf, type Moment } from './moment.ts';
import { Scope } from './scope.ts';
import type { Dependencies, Fact, Operation, Requirement } from './spec.ts';
import { Statements } from './statements.ts';
import { type Clause, type Expression, type ItemOf, sourceOf } from './syntax.ts';
import { reachOf, readingsOf } from './term.ts';

const MAX_VARIANTS = 256;
/** The most cycles that one time variable may wait. */
const MAX_WAIT = 1000;

export interface Surroundings {
  readonly evaluator: Evaluator;
  readonly scope: Scope;
  readonly requirements: readonly Requirement[];
  dependenciesOf(names: readonly Token[] | undefined): Dependencies;
}

export function operationsOf(property: ItemOf<'property'>, around: Surroundings): Operation[] {
  const operations: Operation[] = [];
  for (const pending: number[][] = [[]]; pending.length > 0;) {
    const choices = pending.shift() ?? [];
    const result = new Variant(property, around, choices).build();
    if ('values' in result)
      append(
        pending,
        result.values.map((value) => [...choices, value]),
      );
    else operations.push(result);
    if (operations.length + pending.length > MAX_VARIANTS) {
      throw errorAt(
        property.name,
        `'${property.name.text}' has more than ${MAX_VARIANTS} variants`,
        "let a time variable wait, with 'awaits'",
      );
    }
  }
  if (property.isReset && operations.length > 1) {
    throw errorAt(property.name, 'a reset property cannot have variants', "let its time variables wait, with 'awaits'");
  }
  return operations;
}

/** The values of a time variable that has not been given one yet. */
interface Undecided {
  readonly values: readonly number[];
}

class Variant {
  readonly #property: ItemOf<'property'>;
  readonly #around: Surroundings;
  readonly #choices: readonly number[];
  readonly #scope: Scope;
  readonly #chosen: string[] = [];
  readonly #waits: Operation['waits'][number][] = [];
  readonly #locals: Operation['locals'][number][] = [];
  readonly #windows = new Map<Requirement, readonly [Moment, Moment]>();
  readonly #facts = { assume: [] as Fact[], prove: [] as Fact[] };
  readonly #statements: Record<'assume' | 'prove', Statements>;
  #end?: Moment;
  #depends?: Token[];

  constructor(property: ItemOf<'property'>, around: Surroundings, choices: readonly number[]) {
    const { evaluator, scope } = around;
    this.#property = property;
    this.#around = around;
    this.#choices = choices;
    this.#scope = new Scope(scope).define({ ...property.name, text: 't' }, fixedAt(evaluator.terms, 0));
    this.#statements = { assume: new Statements(evaluator), prove: new Statements(evaluator) };
  }

  build(): Operation | Undecided {
    const { name, clauses, isReset } = this.#property;
    for (const clause of clauses) {
      const undecided = this.#take(clause);
      if (undecided) return undecided;
    }
    if (!clauses.some(({ kind }) => kind === 'prove')) throw errorAt(name, `'${name.text}' has no 'prove' part`);
    return {
      name: this.#chosen.length > 0 ? `${name.text}[${this.#chosen.join(',')}]` : name.text,
      place: placeOf(name),
      resetEnd: isReset ? this.#resetEnd() : undefined,
      assumptions: this.#facts.assume,
      commitments: this.#facts.prove,
      waits: this.#waits,
      end: this.#end ?? lastOf(this.#statements.prove.ends),
      locals: this.#locals,
      windows: this.#windows,
      dependencies: this.#around.dependenciesOf(this.#depends),
    };
  }

  #moment(time: Expression): Moment {
    return this.#around.evaluator.moment(time, { scope: this.#scope, now: 0 });
  }

  #take(clause: Clause): Undecided | undefined {
    switch (clause.kind) {
      case 'time':
        return this.#time(clause);
      case 'freeze':
        this.#freeze(clause);
        break;
      case 'depends':
        this.#depends = [...(this.#depends ?? []), ...clause.names];
        break;
      case 'assume':
      case 'prove':
        for (const statement of clause.statements) {
          append(this.#facts[clause.kind], this.#statements[clause.kind].factsOf(statement, this.#scope));
        }
        break;
      case 'ends':
        if (this.#end) throw errorAt(clause.span, "a property has one 'ends'");
        this.#end = this.#moment(clause.time);
        break;
      case 'determine':
        this.#determine(clause);
        break;
      case 'window':
        for (const value of clause.values)
          this.#window(value, [this.#moment(clause.range.left), this.#moment(clause.range.right)]);
    }
    return undefined;
  }

  #time({ name, from, latest, awaits }: Clause & { kind: 'time' }): Undecided | undefined {
    const { evaluator } = this.#around;
    const scope = this.#scope;
    if (!latest) return void scope.define(name, this.#moment(from));
    if (from.kind !== 'binary' || from.operator.text !== '+') {
      throw errorAt(from.span, 'a range of cycles counts from a time', "write it as 't + 1..4'");
    }
    const base = this.#moment(from.left);
    const [least, most] = evaluator.range({ kind: 'range', left: from.right, right: latest }, { scope, now: 0 });
    if (least > most) throw errorAt(latest.span, `the range ${least}..${most} is empty`);
    if (latestOf(base) - earliestOf(base) + most - least > MAX_WAIT || Math.max(most, -least) > MAX_CYCLES) {
      throw errorAt(
        latest.span,
        `a time variable may range over ${MAX_WAIT} cycles at most`,
        'split the wait into operations',
      );
    }
    if (awaits) {
      const moment = awaiting(evaluator.terms, base, least, most, (now) => evaluator.truth(awaits, { scope, now }));
      this.#waits.push({ name: name.text, moment, place: placeOf(name) });
      return void scope.define(name, moment);
    }
    const choice = this.#choices.at(this.#chosen.length);
    if (choice === undefined) return { values: Array.from({ length: most - least + 1 }, (_, i) => least + i) };
    this.#chosen.push(`${name.text}=${choice}`);
    return void scope.define(name, later(base, choice));
  }

  #freeze({ name, value, time }: Clause & { kind: 'freeze' }): void {
    const { evaluator } = this.#around;
    const { cases } = this.#moment(time);
    const values = cases.map(({ cycle }) => evaluator.bits(value, { scope: this.#scope, now: cycle }));
    const frozen = values.reduceRight((rest, each, i) => evaluator.operators.choose(cases[i].when, each, rest));
    if (!evaluator.terms.labels.has(frozen.term)) evaluator.terms.labels.set(frozen.term, { name: name.text });
    this.#scope.define(name, frozen);
  }

  /** The value is read in each cycle that the time may be, so that it may use freeze variables. */
  #determine(clause: Clause & { kind: 'determine' }): void {
    const { evaluator } = this.#around;
    for (const each of this.#moment(clause.time).cases) {
      for (const determination of determinationsOf(evaluator, clause, { scope: this.#scope, now: each.cycle })) {
        this.#locals.push({ determination, ...each });
      }
    }
  }

  #window(value: Expression, window: readonly [Moment, Moment]): void {
    const { evaluator, requirements, scope } = this.#around;
    const { term } = evaluator.bits(value, { scope, now: 0 });
    const matching = requirements.filter((requirement) => requirement.value === term);
    const text = sourceOf(value.span);
    if (matching.length === 0) {
      throw errorAt(
        value.span,
        `no 'require' names '${text}'`,
        suggestion(
          text,
          requirements.map(({ name }) => name),
        ),
      );
    }
    if (this.#windows.has(matching[0])) throw errorAt(value.span, `'${text}' has two windows in one property`);
    for (const requirement of matching) this.#windows.set(requirement, window);
  }

  /** A reset that assumed anything of the design could assume away the very states that it must clear. */
  #resetEnd(): number {
    const { assume } = this.#facts;
    for (const { term, place } of assume) {
      const other = readingsOf(term).find(({ signal }) => signal.role !== 'input');
      if (!other) continue;
      throw new InputError(
        `a reset property may assume only what the inputs do, and '${other.signal.name}' is no input`,
        { place },
      );
    }
    const terms = assume.map(({ term }) => term).filter((term) => term.value === undefined);
    if (terms.length === 0) {
      throw errorAt(this.#property.name, 'a reset property must assume its reset sequence', "add 'assume at t: rst;'");
    }
    return 1 + terms.reduce((last, term) => Math.max(last, term.last), reachOf(terms).first);
  }
}

/** The moment that no other can come after, if that is plain to see. */
function lastOf(moments: readonly Moment[]): Moment | undefined {
  const last = moments.reduce<Moment | undefined>(
    (best, each) => (best && latestOf(best) > latestOf(each) ? best : each),
    undefined,
  );
  if (!last) return undefined;
  const isSameWait = ({ cases }: Moment): boolean =>
    cases.length === last.cases.length &&
    cases.every(({ cycle, when }, i) => when === last.cases[i].when && cycle <= last.cases[i].cycle);
  return moments.every((each) => latestOf(each) <= earliestOf(last) || isSameWait(each)) ? last : undefined;
}
