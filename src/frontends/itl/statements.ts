/** From statements to the facts that they state, a cycle at a time. */
import { suggestion } from '../../model/suggestion.ts';
import { append, errorAt, placeOf } from '../systemverilog/source/token.ts';
import type { Evaluator } from './evaluator.ts';
import { between, type Case, type Moment } from './moment.ts';
import type { Scope } from './scope.ts';
import type { Fact } from './spec.ts';
import { type Expression, sourceOf, type Statement } from './syntax.ts';
import type { Term } from './term.ts';

export class Statements {
  /** The last point in time of each statement so far. */
  readonly ends: Moment[] = [];
  readonly #evaluator: Evaluator;

  constructor(evaluator: Evaluator) {
    this.#evaluator = evaluator;
  }

  factsOf(statement: Statement, scope: Scope): Fact[] {
    return this.#evaluator.nested(statement.span, () => this.#factsOf(statement, scope));
  }

  #factsOf(statement: Statement, scope: Scope): Fact[] {
    const evaluator = this.#evaluator;
    const { terms } = evaluator;
    const context = { scope, now: 0 };
    const anyOf = (options: readonly Fact[][]): Fact[] => {
      const term = terms.any(options.map((facts) => terms.all(facts.map((fact) => fact.term))));
      return [{ term, text: `${sourceOf(statement.span)} …`, place: placeOf(statement.span) }];
    };
    switch (statement.kind) {
      case 'at':
        return this.#throughout(this.#end(statement.time, scope).cases, statement.body, scope);
      case 'during':
      case 'within': {
        const { range, body } = statement;
        const cases = between(terms, evaluator.moment(range.left, context), this.#end(range.right, scope));
        if (statement.kind === 'during') return this.#throughout(cases, body, scope);
        const holds = ({ cycle, when }: Case): Term => terms.all([when, evaluator.truth(body, { scope, now: cycle })]);
        const text = `within [${sourceOf(range.left.span)}, ${sourceOf(range.right.span)}]: ${sourceOf(body.span)}`;
        return [{ term: terms.any(cases.map(holds)), text, place: placeOf(body.span) }];
      }
      case 'block':
        return statement.parts.flatMap((part) => this.factsOf(part, scope));
      case 'either':
        return anyOf(statement.parts.map((part) => this.factsOf(part, scope)));
      case 'quantified': {
        const turns = Array.from(evaluator.turns(statement, context), (inner) => this.factsOf(statement.body, inner));
        return statement.isUniversal ? turns.flat() : anyOf(turns);
      }
      case 'if': {
        const { value } = evaluator.truth(statement.condition, context);
        if (value === undefined) {
          throw errorAt(
            statement.condition.span,
            "the condition of an 'if' must be a constant",
            "write 'at t: condition -> …'",
          );
        }
        const chosen = value === 1n ? statement.yes : statement.no;
        return chosen ? this.factsOf(chosen, scope) : [];
      }
      case 'call': {
        const { name, args } = statement;
        const entity = scope.find(name.text);
        if (entity?.kind !== 'macro' || !('statement' in entity.macro.body)) {
          const hint = entity ? "a value needs a time, as in 'at t: …'" : suggestion(name.text, scope.names);
          throw errorAt(name, `'${name.text}' is not a macro that stands for statements`, hint);
        }
        return this.factsOf(entity.macro.body.statement, evaluator.expand(entity, name, args, scope));
      }
    }
  }

  #end(time: Expression, scope: Scope): Moment {
    const moment = this.#evaluator.moment(time, { scope, now: 0 });
    this.ends.push(moment);
    return moment;
  }

  /** Each operand of `&&` is a fact of its own, so that a failure can name the one at fault. */
  #throughout(cases: readonly Case[], body: Expression, scope: Scope): Fact[] {
    const evaluator = this.#evaluator;
    const { terms } = evaluator;
    const parts = operandsOfAnd(body).map((part) => ({ part, text: sourceOf(part.span), place: placeOf(part.span) }));
    // An empty interval still has its names checked.
    if (cases.length === 0) evaluator.truth(body, { scope, now: 0 });
    const facts: Fact[] = [];
    for (const { cycle, when } of cases) {
      const truths: Term[] = [];
      for (const { part } of parts)
        if (truths.at(-1) !== terms.false) truths.push(evaluator.truth(part, { scope, now: cycle }));
      append(
        facts,
        truths.map((truth, i) => ({
          term: terms.implies(when, truth),
          cycle,
          text: parts[i].text,
          place: parts[i].place,
        })),
      );
    }
    return facts;
  }
}

function operandsOfAnd(expression: Expression): Expression[] {
  const operands: Expression[] = [];
  let rest = expression;
  for (; rest.kind === 'binary' && rest.operator.text === '&&'; rest = rest.left) operands.push(rest.right);
  return [rest, ...operands.reverse()];
}
