/** From expressions to values. A signal is read in the cycle `now`, which `prev` and `next` move. */
import { suggestion } from '../../model/suggestion.ts';
import { errorAt, type Span, type Token } from '../systemverilog/source/token.ts';
import { callBuiltIn } from './built-ins.ts';
import { earliestOf, later, latestOf, type Moment } from './moment.ts';
import { MAX_DEPTH } from './reader.ts';
import { type Context, type Entity, isMoment, Scope, type Value } from './scope.ts';
import type { Expression, ExpressionOf, Quantifier, Range } from './syntax.ts';
import type { Term } from './term.ts';
import { Terms } from './terms.ts';
import { checkWidth, vector } from './types.ts';
import { type Bits, constantOf, Operators, sized } from './values.ts';

/** The furthest that anything may look from its own cycle. */
export const MAX_CYCLES = 100_000;
/** The most steps that all the macros and loops of a set may take to expand. */
const MAX_STEPS = 1_000_000;
/** Each macro takes a few levels, so this lets one call itself a few hundred times. */
const MAX_LEVELS = 4 * MAX_DEPTH;

export class Evaluator {
  readonly terms = new Terms();
  readonly operators = new Operators(this.terms);
  #steps = 0;
  #levels = 0;

  bits(expression: Expression, context: Context): Bits {
    return asBits(this.value(expression, context), expression.span);
  }

  truth(expression: Expression, context: Context): Term {
    return this.operators.truth(this.bits(expression, context));
  }

  constant(expression: Expression, context: Context): bigint {
    const value = constantOf(this.bits(expression, context));
    if (value === undefined) throw errorAt(expression.span, 'this must be a constant');
    return value;
  }

  /** A constant that counts cycles, bits or elements. */
  integer(expression: Expression, context: Context): number {
    const value = this.constant(expression, context);
    if (value > 2n ** 31n || value < -(2n ** 31n)) throw errorAt(expression.span, `${value} is too large here`);
    return Number(value);
  }

  range({ left, right }: Range, context: Context): [number, number] {
    return [this.integer(left, context), this.integer(right, context)];
  }

  moment(expression: Expression, context: Context): Moment {
    const value = this.value(expression, context);
    if (!isMoment(value))
      throw errorAt(expression.span, 'this is not a time', 'count from t or a time variable, as in t+2');
    checkCycle(earliestOf(value), expression.span);
    checkCycle(latestOf(value), expression.span);
    return value;
  }

  /** The scope of each turn of a quantifier. */
  *turns({ index, range }: Quantifier, context: Context): Generator<Scope> {
    const [first, last] = this.range(range, context);
    if (last - first >= MAX_CYCLES) throw errorAt(range.right.span, `a range may have ${MAX_CYCLES} values at most`);
    for (let value = first; value <= last; value++) {
      yield new Scope(context.scope).define(index, this.operators.number(BigInt(value), index));
    }
  }

  /** The scope of a macro's body. An argument is evaluated where it is used, so that `prev` in the body moves it. */
  expand({ macro, scope }: Entity & { kind: 'macro' }, name: Token, args: readonly Expression[], caller: Scope): Scope {
    const { length } = macro.parameters;
    if (args.length !== length) {
      throw errorAt(name, `'${name.text}' takes ${length} argument${length === 1 ? '' : 's'}, not ${args.length}`);
    }
    const inner = new Scope(scope);
    macro.parameters.forEach((parameter, i) => {
      const values = new Map<number, Value>();
      const at = (now: number): Value => remembered(values, now, () => this.value(args[i], { scope: caller, now }));
      inner.declare(parameter, { kind: 'value', at });
    });
    return inner;
  }

  /** Runs `work` one level deeper, within the limits on expansion. */
  nested<Result>(span: Span, work: () => Result): Result {
    if (++this.#steps + this.terms.work > MAX_STEPS)
      throw errorAt(span, `the properties expand to more than ${MAX_STEPS} steps`);
    if (++this.#levels > MAX_LEVELS) {
      throw errorAt(
        span,
        'macros are nested too deeply here',
        "a macro that calls itself must stop at a constant '?:' or 'if'",
      );
    }
    const result = work();
    this.#levels--;
    return result;
  }

  value(expression: Expression, context: Context): Value {
    return this.nested(expression.span, () => this.#value(expression, context));
  }

  #value(expression: Expression, context: Context): Value {
    const { terms, operators } = this;
    const { span } = expression;
    switch (expression.kind) {
      case 'number': {
        const { value, width, signed } = expression;
        return width ? sized(terms.constant(value, width), vector(width, signed)) : operators.number(value, span);
      }
      case 'ones':
        throw errorAt(span, "'1 can only stand beside '==' or '!='", "give it a width, as in {8{1'b1}}");
      case 'name':
        return this.#named(expression.name, context);
      case 'member':
        return this.#member(expression, context);
      case 'index':
        return operators.select(
          this.bits(expression.base, context),
          this.bits(expression.index, context),
          undefined,
          span,
        );
      case 'part':
        return this.#part(expression, context);
      case 'call':
        return this.#call(expression.name, expression.args, context);
      case 'cast':
        return this.#cast(expression, context);
      case 'unary':
        return operators.unary(expression.operator, this.bits(expression.operand, context), span);
      case 'binary':
        return this.#chain(expression, context);
      case 'inside':
        return sized(this.#inside(expression, context));
      case 'choice': {
        const { yes, no } = expression;
        const condition = this.truth(expression.condition, context);
        if (condition.value !== undefined) return this.value(condition === terms.true ? yes : no, context);
        return operators.choose(condition, this.bits(yes, context), this.bits(no, context));
      }
      case 'concat':
        return this.#concatenation(expression, context);
      case 'quantified': {
        const turns = Array.from(this.turns(expression, context), (scope) =>
          this.truth(expression.body, { ...context, scope }),
        );
        return sized(expression.isUniversal ? terms.all(turns) : terms.any(turns));
      }
    }
  }

  #named(name: Token, context: Context): Value {
    const { scope, now } = context;
    const entity = scope.find(name.text);
    if (!entity) throw errorAt(name, `'${name.text}' is not a signal of ${scope.module}`, hintFor(name.text, scope));
    switch (entity.kind) {
      case 'signal':
        return sized(this.terms.signal(entity.signal, checkCycle(now, name)), entity.signal.type);
      case 'value':
        return entity.at(now);
      case 'macro':
        return remembered(entity.values, now, () => this.#labelled(name, this.#call(name, [], context), now));
      case 'type':
        throw errorAt(name, `'${name.text}' is a type, not a value`);
    }
  }

  #labelled({ text }: Token, value: Value, cycle: number): Value {
    const { labels } = this.terms;
    if (!isMoment(value) && !labels.has(value.term)) labels.set(value.term, { name: text, cycle });
    return value;
  }

  #call(name: Token, args: readonly Expression[], context: Context): Value {
    const entity = context.scope.find(name.text);
    if (entity?.kind !== 'macro') return callBuiltIn(this, name, args, context);
    const { body } = entity.macro;
    if ('statement' in body) throw errorAt(name, `'${name.text}' stands for statements, so it is not a value`);
    return this.value(body.expression, { ...context, scope: this.expand(entity, name, args, context.scope) });
  }

  #member(expression: ExpressionOf<'member'>, context: Context): Value {
    const { base, name, span } = expression;
    const path = dottedPath(expression);
    const isHierarchical = (parts: string[]): boolean =>
      context.scope.find(parts.join('.')) !== undefined ||
      parts.every((_, i) => context.scope.find(parts.slice(0, i + 1).join('.')) === undefined);
    if (path && isHierarchical(path)) return this.#named({ ...name, ...span, text: path.join('.') }, context);
    const { term, type } = this.bits(base, context);
    const field = type.fields?.get(name.text);
    if (!field)
      throw errorAt(name, `there is no field '${name.text}'`, suggestion(name.text, [...(type.fields?.keys() ?? [])]));
    return sized(this.terms.slice(term, field.low, field.type.width), field.type);
  }

  #part({ base, mode, left, right, span }: ExpressionOf<'part'>, context: Context): Bits {
    const { operators } = this;
    const whole = this.bits(base, context);
    const number = (value: number): Bits => operators.number(BigInt(value), span);
    if (mode === ':') {
      const [from, to] = this.range({ kind: 'range', left, right }, context);
      const { range } = whole.type;
      if (from !== to && from > to !== range[0] >= range[1]) {
        throw errorAt(span, `this runs against the declared range, [${range.join(':')}]`);
      }
      return operators.select(whole, number(Math.min(from, to)), Math.abs(from - to) + 1, span);
    }
    const count = checkWidth(this.integer(right, context), right.span);
    const start = this.bits(left, context);
    return operators.select(
      whole,
      mode === '+:' ? start : operators.binary('-', start, number(count - 1), span),
      count,
      span,
    );
  }

  #cast({ to, operand }: ExpressionOf<'cast'>, context: Context): Bits {
    const name = to.kind === 'name' ? to.name : undefined;
    const entity = name && context.scope.find(name.text);
    if (!entity && (name?.text === 'signed' || name?.text === 'unsigned')) {
      return callBuiltIn(this, { ...name, text: `$${name.text}` }, [operand], context);
    }
    const type = entity?.kind === 'type' ? entity.type : vector(checkWidth(this.integer(to, context), to.span));
    return sized(this.operators.resize(this.bits(operand, context), type.width), type);
  }

  #inside({ operand, set }: ExpressionOf<'inside'>, context: Context): Term {
    const { terms, operators } = this;
    const value = this.bits(operand, context);
    const holds = (member: Expression | Range): Term => {
      if (member.kind !== 'range') return operators.equal(value, this.bits(member, context));
      const [low, high] = [this.bits(member.left, context), this.bits(member.right, context)];
      return terms.all([terms.not(operators.less(value, low)), terms.not(operators.less(high, value))]);
    };
    return terms.any(set.map(holds));
  }

  #concatenation({ count, parts, span }: ExpressionOf<'concat'>, context: Context): Bits {
    const once = parts.map((part) => this.operators.requireSized(this.bits(part, context), part.span).term).reverse();
    const times = count ? this.integer(count, context) : 1;
    checkWidth(times * once.reduce((sum, { width }) => sum + width, 0), span);
    return sized(this.terms.concat(new Array<Term[]>(times).fill(once).flat()));
  }

  /** `a + b + c + …` leans to the left as deeply as it is long, so it is walked in a loop. */
  #chain(last: ExpressionOf<'binary'>, context: Context): Value {
    const links = [last];
    for (let { left } = last; left.kind === 'binary'; left = left.left) links.push(left);
    const { left, right, operator } = links[links.length - 1];
    const first =
      left.kind === 'ones'
        ? this.#ones(operator, left, right, this.value(right, context), context)
        : this.value(left, context);
    return links.reduceRight((value, link) => this.#binary(link, value, context), first);
  }

  #binary({ operator, left, right, span }: ExpressionOf<'binary'>, value: Value, context: Context): Value {
    const { terms, operators } = this;
    const { text } = operator;
    if (isMoment(value) && (text === '+' || text === '-')) {
      return later(value, (text === '+' ? 1 : -1) * this.integer(right, context));
    }
    const a = asBits(value, left.span);
    if (text !== '&&' && text !== '||' && text !== '->') {
      const b = right.kind === 'ones' ? this.#ones(operator, right, left, a, context) : this.bits(right, context);
      return operators.binary(text, a, b, span);
    }
    // A constant on the left decides alone, so that it can guard a recursion or an index.
    const first = text === '->' ? terms.not(operators.truth(a)) : operators.truth(a);
    if (first === (text === '&&' ? terms.false : terms.true)) return sized(first);
    const both = [first, this.truth(right, context)];
    return sized(text === '&&' ? terms.all(both) : terms.any(both));
  }

  #ones(operator: Token, ones: Expression, other: Expression, value: Value, context: Context): Bits {
    if (!/^[=!]=/.test(operator.text)) return this.bits(ones, context);
    return sized(
      this.terms.constant(-1n, this.operators.requireSized(asBits(value, other.span), other.span).term.width),
    );
  }
}

function asBits(value: Value, span: Span): Bits {
  if (isMoment(value)) throw errorAt(span, 'this is a time, not a value');
  return value;
}

function checkCycle(cycle: number, span: Span): number {
  if (Math.abs(cycle) > MAX_CYCLES) throw errorAt(span, `this is more than ${MAX_CYCLES} cycles away`);
  return cycle;
}

function remembered(values: Map<number, Value>, cycle: number, compute: () => Value): Value {
  const value = values.get(cycle) ?? compute();
  values.set(cycle, value);
  return value;
}

function dottedPath(expression: Expression): string[] | undefined {
  if (expression.kind === 'name') return [expression.name.text];
  if (expression.kind !== 'member') return undefined;
  const path = dottedPath(expression.base);
  return path && [...path, expression.name.text];
}

function hintFor(name: string, scope: Scope): string {
  if (name === 't') return "only a property has 't'; pass it to a macro as an argument";
  const hint = suggestion(name, scope.names);
  return hint?.startsWith('did you mean') ? hint : "declare it with 'input', 'output' or 'internal'";
}
