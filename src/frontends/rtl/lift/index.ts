import { words } from '../../../formats/verilog/keywords.ts';
import { InputError, located } from '../../../model/errors.ts';
import { split } from '../../systemverilog/source/brackets.ts';
import { code, lexAt } from '../../systemverilog/source/lexer.ts';
import { isTokens, type Item } from '../../systemverilog/source/outline.ts';
import { Scope } from '../../systemverilog/source/scope.ts';
import { relocate, useAt } from '../../systemverilog/source/templates.ts';
import { errorAt, isIdentifier, nameOf, placeOf, type Token, type Tokens } from '../../systemverilog/source/token.ts';
import { anchorName, GLOBAL_CLOCK, MODULE, type Probe, SHARED_ANCHOR } from '../probe.ts';
import { AS_ITEM, liftAssertion } from './assertions.ts';
import { COUNT_ONES, COUNT_ONES_SOURCE } from './bit-functions.ts';
import { expandChecker } from './checkers.ts';
import { Collector, type Comparison, type Context, contextOf } from './context.ts';
import { liftExpressions, needsExpanding } from './expressions.ts';
import { withFreeVariables } from './free-values.ts';
import { definitionsOf, type Hierarchy, isBind, scopesIn } from './hierarchy.ts';
import { MATCHES, MATCHES_SOURCE } from './matching.ts';
import { liftProcedure } from './procedures.ts';
import { liftStatement, refuseConditionalEffects } from './statements.ts';
import { survey } from './survey.ts';

/** Rewrites a design into SystemVerilog that Yosys can read, with probes for everything that it cannot. */
export function lift(
  hierarchy: Hierarchy,
  comparison?: Comparison,
): { tokens: Tokens; probes: readonly Probe[]; warnings: readonly string[] } {
  const lifter = new Lifter(hierarchy, comparison);
  // `default_nettype` ends with its file, as it does in tools that compile each file alone.
  const separator = code(hierarchy.top)`${'`'}default_nettype wire`;
  const tokens = hierarchy.files.flatMap((items) => [...lifter.items(items, hierarchy.unit), ...separator]);
  lifter.checkBinds();
  const prelude = Object.entries({ [COUNT_ONES]: COUNT_ONES_SOURCE, [MATCHES]: MATCHES_SOURCE }).flatMap(
    ([name, source]) => {
      const use = tokens.find(({ text }) => text === name);
      return use ? lexAt(source, use) : [];
    },
  );
  const { probes, trustedClaims } = lifter.collector;
  return { tokens: [...prelude, ...withFullUnknowns(tokens)], probes, warnings: claimWarnings(trustedClaims) };
}

/** An unsized `'bx` fills its whole context, but Yosys stops at 32 bits and fills the rest with 0. */
const withFullUnknowns = (tokens: Tokens): Tokens =>
  tokens.flatMap((token, index) => {
    const isBare = token.kind === 'number' && /^'[bodh]\s*x+$/i.test(token.text);
    return isBare && /^(?:<?=|[?:])$/.test(tokens[index - 1]?.text) ? code(token)`(1'b1 ? 'x : ${token})` : [token];
  });

function claimWarnings([first, ...others]: Tokens): string[] {
  if (!first) return [];
  const subject = others.length > 0 ? `this 'case' and ${others.length} more claim` : "this 'case' claims";
  return [
    located(placeOf(first), `${subject} to be full or parallel; where a claim is broken, what its 'case' assigns is x`),
  ];
}

const RESOLVED_NETS = words('tri0 tri1 triand trior trireg wand wor pullup pulldown');

class Lifter {
  readonly collector: Collector;
  /** The checker instances that are bound into each module. */
  readonly #boundCheckers = new Map<string, Item[]>();
  readonly #unplacedBinds = new Map<string, Token>();
  readonly #absorbed = new Set<Item>();
  readonly #modules: readonly Scope[];
  #checkerDepth = 0;

  constructor(hierarchy: Hierarchy, comparison: Comparison | undefined) {
    this.collector = new Collector(comparison);
    const { files, unit, topScope } = hierarchy;
    const definitions = definitionsOf(hierarchy);
    this.#modules = definitions.map(({ scope }) => scope);
    survey(hierarchy, this.collector);
    if (![unit, ...scopesIn(files.flat())].some(({ clockings }) => clockings.has('$global_clock')))
      unit.clockings.set('$global_clock', code(hierarchy.top)`posedge ${GLOBAL_CLOCK}`);
    this.#noteBinds(definitions.find(({ scope }) => scope === topScope)?.items ?? [], topScope);
    this.#noteBinds(files.flat(), unit);
  }

  items(items: readonly Item[], scope: Scope): Tokens {
    return items.flatMap((item) => (this.#absorbed.has(item) ? [] : this.#item(item, scope)));
  }

  /** A checker is expanded in place, so a `bind` of one becomes an instance in the target's own text. */
  #noteBinds(items: readonly Item[], scope: Scope): void {
    for (const item of items.filter(isBind)) {
      const [, target, ...instance] = item.tokens;
      if (!isIdentifier(target) || useAt(instance, 0, scope)?.template.kind !== 'checker') continue;
      const bound = this.#boundCheckers.get(nameOf(target)) ?? [];
      this.#boundCheckers.set(nameOf(target), [
        ...bound,
        { kind: 'plain', tokens: [{ ...instance[0], scope }, ...instance.slice(1)] },
      ]);
      this.#absorbed.add(item);
      this.#unplacedBinds.set(nameOf(target), target);
    }
  }

  /** An item's fault is kept for later, since the item may lie in a generate branch that is not taken. */
  #item(item: Item, scope: Scope): Tokens {
    const declarations: Tokens[] = [];
    try {
      const tokens = this.#lift(item, contextOf(this.collector, scope, declarations));
      return [...declarations.flatMap((declaration) => relocate(declaration, scope)), ...tokens];
    } catch (error) {
      const inModule = scope.inherited((outer) => (outer.kind === 'module' ? outer.name : undefined));
      if (!(error instanceof InputError) || !inModule || item.kind === 'subroutine') throw error;
      const declared = new Scope('block');
      if (item.kind === 'plain') declared.declare(item.tokens);
      const fault = this.collector.add({ kind: 'fault', error, names: [...declared.names] });
      return code(inModule)`wire ${anchorName(fault)};`;
    }
  }

  #lift(item: Item, context: Context): Tokens {
    const { scope } = context;
    switch (item.kind) {
      case 'verbatim':
        return item.tokens;
      case 'scope':
        return this.#scope(item, context);
      case 'generate':
        return item.parts.flatMap((part, index) => {
          const next = item.parts[index + 1];
          if (!isTokens(part)) return this.#lift(part, context);
          const loop =
            part[0].text === 'for' && !isTokens(next) && next.kind === 'scope' ? next.scope.parent : undefined;
          return this.#ordinary(part, { ...context, scope: loop ?? scope });
        });
      case 'procedure':
        return liftProcedure(item, context, (tokens, at) => this.#relocate(tokens, at));
      case 'subroutine': {
        const inner = { ...context, scope: item.scope };
        const around = {
          context: inner,
          within: 'subroutine',
          outer: scope,
          blocks: item.scope.name ? [nameOf(item.scope.name)] : [],
          counters: [],
          keep: 'everything',
          relocate: (tokens: Tokens, at: Scope) => this.#relocate(tokens, at),
        } as const;
        return [
          ...this.#ordinary(item.head, inner),
          ...item.body.flatMap((each) => liftStatement(each, around)),
          ...item.tail,
        ];
      }
      case 'assertion':
        if (scope.kind === 'unit' || scope.kind === 'package')
          throw errorAt(item.keyword, 'an assertion must stand in a module');
        return code(item.keyword)`always_comb ${relocate(liftAssertion(item, context, AS_ITEM), scope)}`;
      case 'plain':
        return this.#plain(item.tokens, context);
    }
  }

  #scope({ scope, head, items, tail }: Extract<Item, { kind: 'scope' }>, context: Context): Tokens {
    const name = scope.kind === 'module' && scope.name ? nameOf(scope.name) : undefined;
    if (name !== undefined) this.#unplacedBinds.delete(name);
    const body = this.items([...items, ...((name !== undefined && this.#boundCheckers.get(name)) || [])], scope);
    const anchor =
      name === undefined ? [] : code(head[0])`(* ${MODULE} = ${this.#modules.indexOf(scope)} *) wire ${SHARED_ANCHOR};`;
    const lifted = name === undefined ? head : this.#withoutTemplateImports(head, { ...context, scope });
    const ticks = name !== undefined && body.some(({ text }) => text === GLOBAL_CLOCK);
    const globalClock = ticks ? code(head[0])`(* gclk *) wire ${GLOBAL_CLOCK};` : [];
    return [...lifted, ...anchor, ...globalClock, ...body, ...tail];
  }

  #plain(tokens: Tokens, context: Context): Tokens {
    const [first, second] = tokens;
    if (first.text === 'import' && isIdentifier(second)) return this.#withoutTemplateImports(tokens, context);
    if (first.text === 'supply0' || first.text === 'supply1') {
      const nets = split(tokens.slice(1, -1), ',').flatMap((net) => code(first)`, ${net} = '${first.text.slice(-1)}`);
      return code(first)`wire ${nets.slice(1)};`;
    }
    if (first.text === 'let') {
      const template = context.scope.templates.get(nameOf(second));
      return template && needsExpanding(template) ? [] : this.#ordinary(tokens, context);
    }
    if (
      first.text === 'bind' &&
      tokens.some((_, index) => useAt(tokens, index, context.scope)?.template.kind === 'checker')
    ) {
      throw errorAt(
        first,
        "this 'bind' of a checker is not supported",
        "bind it to a module's name, from outside all modules",
      );
    }
    const instances = expandChecker(tokens, context, this.#checkerDepth + 1);
    if (!instances) return this.#ordinary(withFreeVariables(tokens, context.scope), context);
    this.#checkerDepth++;
    const expanded = instances.flatMap((instance) => this.#lift(instance, context));
    this.#checkerDepth--;
    return expanded;
  }

  /** Templates are gone from the text that Yosys reads, so imports of them go too. */
  #withoutTemplateImports(tokens: Tokens, context: Context): Tokens {
    const start = tokens.findIndex(({ text }) => text === 'import');
    if (start < 0) return this.#ordinary(tokens, context);
    const end = tokens.findIndex(({ text }, index) => index > start && text === ';');
    const kept = split(tokens.slice(start + 1, end), ',').filter((name) => {
      const template = useAt(name, 0, context.scope)?.template;
      return !template || (template.kind === 'let' && !needsExpanding(template));
    });
    const imports = kept.flatMap((name) => code(tokens[start])`import ${name};`);
    return [...tokens.slice(0, start), ...imports, ...this.#withoutTemplateImports(tokens.slice(end + 1), context)];
  }

  #ordinary(tokens: Tokens, context: Context): Tokens {
    const resolved = tokens.find(({ text }) => RESOLVED_NETS.has(text));
    if (resolved) throw errorAt(resolved, `'${resolved.text}' is not supported`, "use a 'wire' and plain logic");
    refuseConditionalEffects(tokens, context);
    return this.#relocate(liftExpressions(tokens, context), context.scope);
  }

  /** Only what came out of a template can have moved. */
  #relocate(tokens: Tokens, scope: Scope): Tokens {
    return this.#checkerDepth > 0 || tokens.some((token) => token.scope) ? relocate(tokens, scope) : tokens;
  }

  /** Refuses a bound checker that found no module to go into. */
  checkBinds(): void {
    for (const [name, token] of this.#unplacedBinds) {
      throw errorAt(
        token,
        `there is no module '${name}' to bind a checker to`,
        'binding one to an instance is not supported',
      );
    }
  }
}
