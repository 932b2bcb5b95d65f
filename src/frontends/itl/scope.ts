import { formatPlace } from '../../model/errors.ts';
import { errorAt, placeOf, type Token } from '../systemverilog/source/token.ts';
import type { Moment } from './moment.ts';
import type { Macro } from './syntax.ts';
import type { Signal } from './term.ts';
import type { Type } from './types.ts';
import type { Bits } from './values.ts';

export type Value = Bits | Moment;

export const isMoment = (value: Value): value is Moment => 'cases' in value;

/** What a name stands for. */
export type Entity =
  | { readonly kind: 'signal'; readonly signal: Signal }
  /** A parameter, an index, a freeze or time variable, or the argument of a macro: its value in each cycle. */
  | { readonly kind: 'value'; readonly at: (cycle: number) => Value }
  | { readonly kind: 'type'; readonly type: Type }
  | { readonly kind: 'macro'; readonly macro: Macro; readonly scope: Scope; readonly values: Map<number, Value> };

export class Scope {
  /** The module's name, for messages. */
  readonly module: string;
  readonly #outer?: Scope;
  readonly #entries = new Map<string, { readonly name: Token; readonly entity: Entity }>();

  constructor(outer: Scope | string) {
    this.module = typeof outer === 'string' ? outer : outer.module;
    this.#outer = typeof outer === 'string' ? undefined : outer;
  }

  declare(name: Token, entity: Entity): void {
    const earlier = this.#entries.get(name.text);
    if (earlier) throw declaredTwice(name, earlier.name);
    this.#entries.set(name.text, { name, entity });
  }

  /** A name whose value is the same in every cycle. */
  define(name: Token, value: Value): this {
    this.declare(name, { kind: 'value', at: () => value });
    return this;
  }

  find(name: string): Entity | undefined {
    return this.#entries.get(name)?.entity ?? this.#outer?.find(name);
  }

  get names(): string[] {
    return [...this.#entries.keys(), ...(this.#outer?.names ?? [])];
  }
}

export const declaredTwice = (name: Token, earlier: Token): Error =>
  errorAt(name, `'${name.text}' is declared twice`, `the other is at ${formatPlace(placeOf(earlier))}`);

/** Where an expression stands: the names in force, and the cycle. */
export interface Context {
  readonly scope: Scope;
  readonly now: number;
}
