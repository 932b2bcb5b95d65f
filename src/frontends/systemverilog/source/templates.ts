import { words } from '../../../formats/verilog/keywords.ts';
import { findOutside, skip, split, unwrap } from './brackets.ts';
import { code, spaced } from './lexer.ts';
import type { Scope, Template } from './scope.ts';
import { append, errorAt, isIdentifier, isLookedUp, nameOf, type Span, type Token, type Tokens } from './token.ts';

/** Where a template is expanded. */
export interface Site {
  readonly scope: Scope;
  /** The clock that the procedure or the default clocking gives. */
  readonly clock?: Tokens;
  /** Adds a declaration to the enclosing module or generate block. */
  declare(tokens: Tokens): void;
  /** A name that nothing else has. */
  fresh(span: Span, purpose: 'type' | 'argument' | 'local'): Token;
  /** Counts an expansion against the limits on size and depth. */
  charge(use: Token, tokens: Tokens, depth: number): void;
}

/** A use of a template: its name, its arguments, and the index after them. */
export interface Use {
  readonly template: Template;
  readonly name: Token;
  readonly actuals: Tokens;
  readonly end: number;
}

export interface Formal {
  readonly name: Token;
  /** Empty where any actual is taken as it is. */
  readonly type: Tokens;
  readonly isLocal: boolean;
  readonly direction: string;
  readonly fallback?: Tokens;
}

/** What a formal is replaced by. It may depend on whether a select follows. */
export type Bindings = Map<string, (selected: boolean) => Tokens>;

const UNTYPED = words('untyped sequence property event');
const DIRECTIONS = words('input output inout');

/** Marks the names in `tokens` as written in `scope`, unless they came from elsewhere. */
export const writtenIn = (tokens: Tokens, scope: Scope): Tokens =>
  tokens.map((token) => (token.scope || !isIdentifier(token) ? token : { ...token, scope }));

/** The template that is named at `index`, as `name` or `package::name`. */
export function useAt(tokens: Tokens, index: number, scope: Scope): Use | undefined {
  if (!isIdentifier(tokens[index])) return undefined;
  const qualified = tokens[index + 1]?.text === '::' && index + 2 < tokens.length;
  if (!qualified && !isLookedUp(tokens, index)) return undefined;
  const name = tokens[qualified ? index + 2 : index];
  const owner = qualified ? scope.packageNamed(nameOf(tokens[index])) : (name.scope ?? scope).lookUp(nameOf(name));
  const template = owner?.templates.get(nameOf(name));
  if (!template) return undefined;
  const after = index + (qualified ? 3 : 1);
  const end = tokens[after]?.text === '(' ? skip(tokens, after) : after;
  return { template, name, actuals: tokens.slice(after + 1, Math.max(after + 1, end - 1)), end };
}

export function formalsOf(template: Template): Formal[] {
  const formals: Formal[] = [];
  for (const item of split(writtenIn(template.formals, template.scope), ',')) {
    const equals = findOutside(item, '=');
    const head = equals < 0 ? item : item.slice(0, equals);
    const name = head.at(-1);
    if (!name || !isIdentifier(name)) {
      throw errorAt(name ?? template.name, 'expected the name of an argument', 'unpacked arguments must be untyped');
    }
    const fallback = equals < 0 ? undefined : item.slice(equals + 1);
    const previous = formals.at(-1);
    if (head.length === 1 && previous) {
      formals.push({ ...previous, name, fallback });
      continue;
    }
    const type = head.slice(0, -1).filter(({ text }) => text !== 'local' && !DIRECTIONS.has(text));
    const implicit = /^(?:\[|signed|unsigned)$/.test(type[0]?.text);
    formals.push({
      name,
      type: UNTYPED.has(type[0]?.text) ? [] : implicit ? code(name)`logic ${type}` : type,
      isLocal: head[0].text === 'local',
      direction: head.find(({ text }) => DIRECTIONS.has(text))?.text ?? 'input',
      fallback,
    });
  }
  return formals;
}

/** The actual that was given for each formal, by position or by name. */
function matchActuals(use: Use, formals: readonly Formal[], scope: Scope): (Tokens | undefined)[] {
  const matched: (Tokens | undefined)[] = [];
  let wildcard = false;
  split(use.actuals, ',').forEach((actual, position) => {
    if (actual[0]?.text !== '.') {
      if (position >= formals.length) throw errorAt(use.name, `too many arguments for '${nameOf(use.name)}'`);
      matched[position] = actual;
    } else if (actual[1]?.text === '*') {
      wildcard = true;
    } else {
      const name = actual[1] ?? actual[0];
      const index = formals.findIndex((formal) => nameOf(formal.name) === nameOf(name));
      if (index < 0) throw errorAt(name, `'${nameOf(use.name)}' has no argument '${nameOf(name)}'`);
      if (matched[index]) throw errorAt(name, `the argument '${nameOf(name)}' is given twice`);
      matched[index] = actual.length > 2 ? actual.slice(3, -1) : [name];
    }
  });
  return formals.map((formal, index) => {
    const implied = wildcard && (!formal.fallback || scope.lookUp(nameOf(formal.name)));
    const actual = matched[index] ?? (implied ? [{ ...formal.name, scope }] : []);
    return actual.length > 0 ? writtenIn(actual, scope) : undefined;
  });
}

/** Binds a template's formals to the actuals of one use. `bindLocal` gives the variable for a `local` formal. */
export function bindArguments(
  use: Use,
  site: Site,
  bindLocal?: (formal: Formal, type: Tokens, actual: Tokens) => Token,
): Bindings {
  const bindings: Bindings = new Map();
  const formals = formalsOf(use.template);
  const actuals = matchActuals(use, formals, site.scope);
  formals.forEach((formal, index) => {
    const actual = actuals[index] ?? (formal.fallback && inferred(substitute(formal.fallback, bindings), site));
    if (!actual) throw errorAt(use.name, `'${nameOf(use.name)}' needs a value for '${nameOf(formal.name)}'`);
    const type = substitute(formal.type, bindings);
    if (formal.isLocal) {
      if (!bindLocal || type.length === 0) throw errorAt(formal.name, "this argument cannot be 'local'");
      const variable = bindLocal(formal, type, actual);
      bindings.set(nameOf(formal.name), () => [variable]);
    } else if (type.length === 0 || formal.direction === 'output' || unwrap(actual)[0]?.text === '$') {
      const enclosed = isPrimary(actual) ? actual : code(actual[0])`(${actual})`;
      bindings.set(nameOf(formal.name), () => enclosed);
    } else {
      bindings.set(nameOf(formal.name), converted(actual, type, site));
    }
  });
  return bindings;
}

function inferred(fallback: Tokens, site: Site): Tokens {
  if (fallback[0]?.text === '$inferred_clock') return site.clock ?? fallback;
  if (fallback[0]?.text !== '$inferred_disable') return fallback;
  return site.scope.inherited((scope) => defaultIn(scope, scope.defaultDisable)) ?? code(fallback[0])`1'b0`;
}

export const defaultIn = (scope: Scope, tokens: Tokens | undefined): Tokens | undefined =>
  tokens && writtenIn(tokens, scope);

export function declareType(type: Tokens, site: Site): Token {
  const name = site.fresh(type[0], 'type');
  site.declare(code(name)`typedef ${type} ${name};`);
  return name;
}

/** An actual converted to its formal's type. A cast cannot be selected from, so there a variable holds the value. */
function converted(actual: Tokens, type: Tokens, site: Site): (selected: boolean) => Tokens {
  const write = code(actual[0]);
  const typeName = declareType(type, site);
  const cast = write`(${typeName}'(${actual}))`;
  let holder: Token | undefined;
  return (selected) => {
    if (!selected) return cast;
    if (!holder) {
      holder = site.fresh(actual[0], 'argument');
      site.declare(write`${typeName} ${holder}; assign ${holder} = ${cast};`);
    }
    return [holder];
  };
}

/** Whether `tokens` are a name with selects, or one token: something that needs no parentheses. */
function isPrimary(tokens: Tokens): boolean {
  for (let index = 1; index < tokens.length; index = skip(tokens, index)) {
    const joins = ({ text }: Token): boolean => text === '.' || text === '::';
    const continues = tokens[index].text === '[' && !/^(?:[*=+]|->)$/.test(tokens[index + 1].text);
    if (!continues && !joins(tokens[index]) && !joins(tokens[index - 1])) return false;
  }
  return tokens.length === 1 || isIdentifier(tokens[0]);
}

export function substitute(tokens: Tokens, bindings: Bindings): Tokens {
  const result: Token[] = [];
  tokens.forEach((token, index) => {
    const binding = isLookedUp(tokens, index) ? bindings.get(nameOf(token)) : undefined;
    if (!binding) {
      result.push(token);
      return;
    }
    const selects = tokens[index + 1]?.text === '[' && !/^(?:[*=+]|->)$/.test(tokens[index + 2].text);
    const [first, ...rest] = binding(selects || tokens[index + 1]?.text === '.');
    append(result, [spaced(first), ...rest]);
  });
  return result;
}

/** Qualifies each name that would mean something else in `scope` than where it was written. */
export function relocate(tokens: Tokens, scope: Scope): Tokens {
  return tokens.flatMap((token, index) => {
    if (!isLookedUp(tokens, index)) return token;
    const name = nameOf(token);
    const origin = token.scope ?? scope;
    let seen: Scope | undefined;
    for (let host: Scope | undefined = scope; host && !seen; host = host.host) seen = host.provider(name);
    const meant =
      origin.lookUp(name) ?? (seen && origin.inherited((outer) => (outer.kind === 'block' ? undefined : outer)));
    if (!meant || meant === seen) return token;
    const write = code(token);
    if (meant.kind === 'unit') return meant.names.has(name) ? write`$unit::${token}` : token;
    if (meant.name && meant.kind === 'package') return write`${meant.name}::${token}`;
    if (meant.name && meant.kind === 'module') return write`${meant.name}.${token}`;
    throw errorAt(token, `another '${name}' hides this one where the declaration is used`, 'rename one of the two');
  });
}
