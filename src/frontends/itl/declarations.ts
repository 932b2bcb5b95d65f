/** Parameters, types, signals and macros: what gives a scope its names. */
import { suggestion } from '../../model/suggestion.ts';
import { errorAt, placeOf, type Span, type Token } from '../systemverilog/source/token.ts';
import type { Evaluator } from './evaluator.ts';
import { declaredTwice, type Scope } from './scope.ts';
import { type Item, type ItemOf, itemsOf, spanning, type TypeSyntax } from './syntax.ts';
import type { Signal } from './term.ts';
import { checkWidth, lengthOf, type Type, vector } from './types.ts';
import { type Bits, constantOf, sized } from './values.ts';

export class Declarations {
  readonly signals: Signal[] = [];
  readonly #evaluator: Evaluator;
  readonly #prefix: string;

  /** `prefix` leads from the top of the RTL to the module's instance. */
  constructor(evaluator: Evaluator, prefix: string) {
    this.#evaluator = evaluator;
    this.#prefix = prefix;
  }

  /** Macros may be used before they are declared. The rest is read in order. */
  declare(items: readonly Item[], scope: Scope, overrides: ReadonlyMap<string, Bits> = new Map()): void {
    for (const macro of itemsOf(items, 'macro'))
      scope.declare(macro.name, { kind: 'macro', macro, scope, values: new Map() });
    // One declaration may name several signals, and its enumeration must be declared once.
    const types = new Map<TypeSyntax, Type>();
    const typeOf = (syntax: TypeSyntax, name: Token): Type => {
      const type = types.get(syntax) ?? this.#type(syntax, scope, name);
      types.set(syntax, type);
      return type;
    };
    for (const item of items) {
      if (item.kind === 'typedef') scope.declare(item.name, { kind: 'type', type: typeOf(item.type, item.name) });
      else if (item.kind === 'signal') this.#signal(item, typeOf(item.type, item.name), scope);
      else if (item.kind === 'parameter') {
        const value = overrides.get(item.name.text) ?? this.#evaluator.bits(item.value, { scope, now: 0 });
        scope.define(item.name, this.#fitted(value, item.type && typeOf(item.type, item.name), item.value.span));
      }
    }
  }

  #fitted(value: Bits, type: Type | undefined, span: Span): Bits {
    const known = constantOf(value);
    if (known === undefined) throw errorAt(span, 'this must be a constant');
    if (!type) return value;
    if (known !== BigInt.asUintN(type.width, known) && known !== BigInt.asIntN(type.width, known)) {
      throw errorAt(span, `${known} does not fit in ${type.width} bits`);
    }
    return sized(this.#evaluator.terms.constant(known, type.width), type);
  }

  #signal({ name, role, path, dimension }: ItemOf<'signal'>, element: Type, scope: Scope): void {
    const evaluator = this.#evaluator;
    const context = { scope, now: 0 };
    let type = element;
    if (dimension?.kind === 'range') type = arrayOf(element, evaluator.range(dimension, context), name);
    else if (dimension)
      type = arrayOf(element, [0, checkWidth(evaluator.integer(dimension, context), dimension.span) - 1], name);
    const steps = path.map(
      (step) => step.name.text + (step.index ? `[${evaluator.integer(step.index, context)}]` : ''),
    );
    const signal: Signal = {
      name: name.text,
      role,
      type,
      isUnpacked: dimension !== undefined,
      path: this.#prefix + steps.join('.'),
      place: placeOf(spanning(path[0].name, path[path.length - 1].name)),
    };
    scope.declare(name, { kind: 'signal', signal });
    this.signals.push(signal);
  }

  #type(syntax: TypeSyntax, scope: Scope, span: Span): Type {
    switch (syntax.kind) {
      case 'named': {
        const { name } = syntax;
        const entity = scope.find(name.text);
        if (entity?.kind === 'type') return entity.type;
        const types = scope.names.filter((each) => scope.find(each)?.kind === 'type');
        throw errorAt(name, `'${name.text}' is not a type`, suggestion(name.text, types) ?? 'is a comma missing?');
      }
      case 'vector': {
        const ranges = syntax.ranges.map((range) => this.#evaluator.range(range, { scope, now: 0 }));
        const range = ranges.pop() ?? [syntax.isInt ? 31 : 0, 0];
        const bits: Type = {
          width: checkWidth(lengthOf(range), span),
          signed: syntax.signed && ranges.length === 0,
          range,
        };
        return { ...ranges.reduceRight((element, each) => arrayOf(element, each, span), bits), signed: syntax.signed };
      }
      case 'enum':
        return this.#enumeration(syntax, scope, span);
      case 'struct': {
        const fields = new Map<string, { low: number; type: Type; name: Token }>();
        let low = 0;
        for (const field of syntax.fields.toReversed()) {
          const other = fields.get(field.name.text);
          if (other) throw declaredTwice(other.name, field.name);
          const type = this.#type(field.type, scope, field.name);
          fields.set(field.name.text, { low, type, name: field.name });
          low += type.width;
        }
        return { ...vector(checkWidth(low, span)), fields };
      }
    }
  }

  #enumeration(syntax: TypeSyntax & { kind: 'enum' }, scope: Scope, span: Span): Type {
    const members = new Map<bigint, string>();
    const type = { ...(syntax.base ? this.#type(syntax.base, scope, span) : vector(32, true)), members };
    let next = 0n;
    for (const { name, value } of syntax.members) {
      next = value ? this.#evaluator.constant(value, { scope, now: 0 }) : next;
      const member = this.#fitted(this.#evaluator.operators.number(next, name), type, name);
      const bits = BigInt.asUintN(type.width, next++);
      if (members.has(bits)) throw errorAt(name, `'${name.text}' has the same value as '${members.get(bits)}'`);
      members.set(bits, name.text);
      scope.define(name, member);
    }
    return type;
  }
}

function arrayOf(element: Type, range: Type['range'], span: Span): Type {
  return { width: checkWidth(element.width * lengthOf(range), span), signed: false, range, element };
}
