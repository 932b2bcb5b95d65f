import { DECLARING_KEYWORDS, words } from '../../../formats/verilog/keywords.ts';
import { isAttribute, skip, split } from './brackets.ts';
import { isIdentifier, nameOf, type Token, type Tokens } from './token.ts';

/** A declaration that is expanded where it is used. */
export interface Template {
  readonly kind: 'sequence' | 'property' | 'let' | 'checker';
  readonly name: Token;
  /** What stands between the parentheses after its name. */
  readonly formals: Tokens;
  readonly body: Tokens;
  readonly scope: Scope;
}

export interface Declaration {
  readonly name: Token;
  /** Whether it has an initialiser, or is a net or an input, whose value comes from elsewhere. */
  readonly hasValue: boolean;
  /** Whether unpacked dimensions follow the name. */
  readonly hasDimensions: boolean;
  readonly isConstant: boolean;
  /** Whether it is an `output` or `inout` port. */
  readonly isOutput?: boolean;
  /** The last name in its type, which may be that of a typedef. */
  readonly typeName?: string;
  /** Its type, if that is an enumeration or just a name, which may be `from` a package. */
  readonly type?: { readonly members: Tokens } | { readonly name: string; readonly from?: string };
}

export type ScopeKind = 'unit' | 'package' | 'module' | 'block';

/**
 * The little that gateproof must know of a scope to move tokens out of it safely: which names it declares, and its
 * templates and defaults. Types and values are left to elaboration.
 */
export class Scope {
  readonly kind: ScopeKind;
  readonly name?: Token;
  /** Where names that are written here are looked up next. */
  readonly parent?: Scope;
  /** The scope that this one is printed in. It differs from `parent` for an expanded checker. */
  readonly host?: Scope;
  readonly names = new Set<string>();
  /** The names of its parameters, genvars and enumeration members. */
  readonly constants = new Set<string>();
  /** Where each name is declared, and whether a value is given there. */
  readonly declarations: Declaration[] = [];
  readonly templates = new Map<string, Template>();
  /** The event of each named clocking block. */
  readonly clockings = new Map<string, Tokens>();
  defaultClock?: Tokens;
  defaultDisable?: Tokens;
  readonly #packages: Map<string, Scope>;
  readonly #imports: { from: string; name: string }[] = [];

  constructor(kind: ScopeKind, parent?: Scope, name?: Token, host = parent) {
    this.kind = kind;
    this.name = name;
    this.parent = parent;
    this.host = host;
    this.#packages = parent ? parent.#packages : new Map();
    if (kind === 'package' && name) this.#packages.set(nameOf(name), this);
  }

  packageNamed(name: string): Scope | undefined {
    return this.#packages.get(name);
  }

  /** Records `a::b, c::*`. */
  addImports(list: Tokens): void {
    for (const item of split(list, ',')) {
      if (item.length === 3) this.#imports.push({ from: nameOf(item[0]), name: nameOf(item[2]) });
    }
  }

  /** Records the names that `tokens` declare, if they are a declaration or a list of ports. */
  declare(tokens: Tokens): void {
    for (const declaration of declarationsIn(tokens)) {
      this.declarations.push(declaration);
      this.names.add(nameOf(declaration.name));
      if (declaration.isConstant) this.constants.add(nameOf(declaration.name));
    }
  }

  /** The scope that declares `name` for this one, not looking outwards: itself, or a package that it imports. */
  provider(name: string): Scope | undefined {
    if (this.names.has(name)) return this;
    if (this.#imports.length === 0) return undefined;
    return [name, '*']
      .flatMap((wanted) => this.#imports.filter((entry) => entry.name === wanted))
      .map(({ from }) => this.#packages.get(from))
      .find((source) => source?.names.has(name));
  }

  /** The scope whose declaration `name` means here. */
  lookUp(name: string): Scope | undefined {
    return this.inherited((scope) => scope.provider(name));
  }

  /** The first value that this scope or one around it has. */
  inherited<Value>(read: (scope: Scope) => Value | undefined): Value | undefined {
    return read(this) ?? this.parent?.inherited(read);
  }
}

const FED_FROM_ELSEWHERE = words('input inout ref wire uwire tri supply0 supply1');
const AFTER_NAME = words(', ; = [ (');

/** A name is being declared if it follows a type, or a comma in a list that began so. Enumerations count too. */
function declarationsIn(tokens: Tokens): Declaration[] {
  const found: Declaration[] = [];
  let declaring = false;
  let previous: Token | undefined;
  let inEnum = false;
  let isFed = false;
  let isConstant = false;
  let isOutput = false;
  let typeName: string | undefined;
  let members: { members: Tokens; end: number } | undefined;
  let type: Declaration['type'];
  for (let index = 0; index < tokens.length;) {
    const token = tokens[index];
    const end = skip(tokens, index);
    if (token.text === 'assign' || (!declaring && (token.text === '=' || token.text === '<='))) return found;
    if (FED_FROM_ELSEWHERE.has(token.text) || token.text === 'output') isFed = token.text !== 'output';
    if (/^(?:input|output|inout|ref)$/.test(token.text)) isOutput = token.text.includes('out');
    if (token.text === 'enum') inEnum = true;
    if (token.text === 'parameter' || token.text === 'localparam' || token.text === 'genvar') isConstant = true;
    if (token.text === '{' && inEnum) {
      for (const [member] of split(tokens.slice(index + 1, end - 1), ','))
        if (member) found.push({ name: member, hasValue: true, hasDimensions: false, isConstant: true });
      members = { members: tokens.slice(index + 1, end - 1), end };
      inEnum = false;
    }
    if (isIdentifier(token) && previous && (end === tokens.length || AFTER_NAME.has(tokens[end].text))) {
      const afterType =
        DECLARING_KEYWORDS.has(previous.text) || isIdentifier(previous) || /^[\])}]$/.test(previous.text);
      // In `t [3:0] x`, `t` is a type although a bracket follows it.
      let after = end;
      while (tokens[after]?.text === '[') after = skip(tokens, after);
      if ((afterType || (declaring && previous.text === ',')) && !isIdentifier(tokens[after])) {
        const from = tokens[index - 2]?.text === '::' ? tokens[index - 3]?.text : undefined;
        if (afterType)
          type =
            members?.end === index ? members : isIdentifier(previous) ? { name: nameOf(previous), from } : undefined;
        found.push({
          name: token,
          hasValue: isFed || tokens[after]?.text === '=',
          hasDimensions: after > end,
          isConstant,
          isOutput,
          typeName,
          type,
        });
        declaring = true;
      }
    }
    if (!declaring && isIdentifier(token)) typeName = nameOf(token);
    if (!isAttribute(tokens, index)) previous = tokens[end - 1];
    index = end;
  }
  return found;
}
