/** Constraints, assertions and determination conditions, and who may depend on which. */
import { suggestion } from '../../model/suggestion.ts';
import { errorAt, placeOf, type Token } from '../systemverilog/source/token.ts';
import type { Evaluator } from './evaluator.ts';
import { type Context, declaredTwice, type Scope } from './scope.ts';
import type { Assertion, Constraint, Dependencies, Determination } from './spec.ts';
import { type Determined, type Item, type ItemOf, sourceOf } from './syntax.ts';
import { conjunctsOf, reachOf } from './term.ts';

export function determinationsOf(
  evaluator: Evaluator,
  { values, guard }: Determined,
  context: Context,
): Determination[] {
  return values.map((expression) => {
    const value = evaluator.bits(expression, context).term;
    const name = sourceOf(expression.span);
    if (value.value !== undefined)
      throw errorAt(expression.span, `'${name}' is a constant, so there is nothing to determine`);
    return {
      guard: guard ? evaluator.truth(guard, context) : evaluator.terms.true,
      value,
      // A guard may look back into the reset. That only says when two runs agree, and they always can.
      since: -reachOf([value]).first || 0,
      name,
      text: guard ? `${name} if ${sourceOf(guard.span)}` : name,
      place: placeOf(expression.span),
    };
  });
}

type Declaration = ItemOf<'constraint' | 'assertion'>;

/** The constraints and assertions of a module or a cluster. */
export class Conditions {
  readonly constraints: readonly Constraint[];
  readonly assertions: readonly Assertion[];
  readonly #evaluator: Evaluator;
  readonly #scope: Scope;
  readonly #outer?: Conditions;
  /** The module's assertions are proved with nothing cut, so they need not hold in the model of a cluster with cuts. */
  readonly #seesOuterAssertions: boolean;
  readonly #declarations = new Map<string, Declaration>();
  /** Undefined while an assertion's dependencies are being followed. */
  readonly #made = new Map<Declaration, Constraint | Assertion | undefined>();

  constructor(evaluator: Evaluator, scope: Scope, items: readonly Item[], outer?: Conditions) {
    this.#evaluator = evaluator;
    this.#scope = scope;
    this.#outer = outer;
    this.#seesOuterAssertions = !items.some(({ kind }) => kind === 'cut');
    for (const item of items) {
      if (item.kind !== 'constraint' && item.kind !== 'assertion') continue;
      const earlier = this.#declarations.get(item.name.text) ?? (outer && outer.#declarations.get(item.name.text));
      if (earlier) throw declaredTwice(item.name, earlier.name);
      this.#declarations.set(item.name.text, item);
    }
    const all = (kind: Declaration['kind']): Constraint[] =>
      [...this.#declarations.values()].filter((each) => each.kind === kind).map(({ name }) => this.#find(name));
    this.constraints = all('constraint');
    this.assertions = all('assertion').filter(isAssertion);
  }

  /** Those that `names` lead to, or without any all that are in scope. */
  dependenciesOf(names: readonly Token[] | undefined): Dependencies {
    if (!names) {
      const inherited = this.#seesOuterAssertions ? (this.#outer?.assertions ?? []) : [];
      return { constraints: this.#allConstraints, assertions: [...inherited, ...this.assertions] };
    }
    const reached = new Set(
      names
        .map((name) => this.#find(name))
        .flatMap((each) =>
          isAssertion(each) ? [each, ...each.dependencies.assertions, ...each.dependencies.constraints] : [each],
        ),
    );
    return {
      constraints: this.#allConstraints.filter((each) => reached.has(each)),
      assertions: [...reached].filter(isAssertion),
    };
  }

  get #allConstraints(): Constraint[] {
    return [...(this.#outer?.constraints ?? []), ...this.constraints];
  }

  get #names(): string[] {
    return [...this.#declarations.keys(), ...(this.#outer ? this.#outer.#names : [])];
  }

  #find(name: Token): Constraint | Assertion {
    const declaration = this.#declarations.get(name.text);
    if (declaration) return this.#make(declaration, name);
    if (!this.#outer || !this.#names.includes(name.text)) {
      throw errorAt(name, `'${name.text}' is not a constraint or an assertion`, suggestion(name.text, this.#names));
    }
    const found = this.#outer.#find(name);
    if (isAssertion(found) && !this.#seesOuterAssertions) {
      throw errorAt(
        name,
        `'${name.text}' is proved with nothing cut, so this cluster cannot use it`,
        'declare it in the cluster',
      );
    }
    return found;
  }

  #make(declaration: Declaration, use: Token): Constraint | Assertion {
    const { kind, name, body, depends } = declaration;
    const known = this.#made.get(declaration);
    if (known) return known;
    if (this.#made.has(declaration)) {
      const hint = "assertions with no 'depends' are proved together, and may lean on each other by induction";
      throw errorAt(use, `'${name.text}' depends on itself through here`, hint);
    }
    this.#made.set(declaration, undefined);
    const about = { text: sourceOf(body.span), place: placeOf(name) };
    const rules = conjunctsOf(this.#evaluator.truth(body, { scope: this.#scope, now: 0 })).map((term) => ({
      term,
      since: -reachOf([term]).first || 0,
      ...about,
    }));
    const dependencies = (): Dependencies =>
      depends
        ? this.#evaluator.nested(name, () => this.dependenciesOf(depends))
        : { constraints: this.#allConstraints, assertions: [] };
    const made = { name: name.text, ...about, rules, ...(kind === 'assertion' && { dependencies: dependencies() }) };
    this.#made.set(declaration, made);
    return made;
  }
}

const isAssertion = (each: Constraint): each is Assertion => 'dependencies' in each;
