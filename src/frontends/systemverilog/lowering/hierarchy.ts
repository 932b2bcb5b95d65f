/** The scopes of an elaborated design, and every symbol by its address. */
import { InputError, type Place } from '../../../model/errors.ts';
import type { Compilation } from '../slang/compile.ts';
import { addressOf, type Link, nameIn, type SymbolOf, type TreeNode, type TreeSymbol } from '../slang/tree.ts';
import { lowestOf, parseDimensions, TypeTable } from '../slang/types.ts';
import { type ScopeFacts, scopeFactsOf } from '../source/scopes.ts';
import { placeOf, type Token, type Tokens } from '../source/token.ts';

export interface Scope {
  /** An `instance` is the body of a module, an interface or a checker. A `block` is part of a procedure or subroutine. */
  readonly kind: 'package' | 'instance' | 'generate' | 'block' | 'subroutine';
  readonly symbol: TreeSymbol;
  readonly parent?: Scope;
  /** The names from the top module down. */
  readonly path: readonly string[];
  /** The name of the module that it is part of. */
  readonly module: string;
  /** For the body of an instance, that instance. */
  readonly instance?: SymbolOf<'Instance'> | SymbolOf<'CheckerInstance'>;
  /** For the body of a checker or of a nested module, the scope in which that is declared. */
  declaredIn?: Scope;
  /** Whether it is the body of a black box, of which only the ports count. */
  readonly isBox: boolean;
}

/** The scope and those around it within its module, innermost first. */
export function lexicalScopes(scope: Scope): Scope[] {
  const scopes = [scope];
  for (const { kind, parent } of scopes) if (kind !== 'instance' && parent) scopes.push(parent);
  return scopes;
}

export class Hierarchy {
  readonly compilation: Compilation;
  readonly tokens: Tokens;
  readonly types = new TypeTable((address) => this.#symbols.get(address));
  /** Parents before children, and packages first. The insides of black boxes are left out. */
  readonly scopes: Scope[] = [];
  readonly top: Scope;
  readonly #symbols = new Map<number, TreeSymbol>();
  readonly #owners = new Map<TreeSymbol, Scope>();
  readonly #bodies = new Map<TreeSymbol, Scope>();
  readonly #blackBoxes: ReadonlySet<string>;
  readonly #clockings = new Map<TreeSymbol | undefined, SymbolOf<'ClockingBlock'>>();
  readonly #facts: ScopeFacts;

  constructor(compilation: Compilation, blackBoxes: ReadonlySet<string>) {
    const { root, top, interfaces, tokens } = compilation;
    this.compilation = compilation;
    this.tokens = tokens;
    this.#blackBoxes = blackBoxes;
    this.#facts = scopeFactsOf(tokens);
    for (const member of root.members ?? []) {
      if (member.kind === 'CompilationUnit')
        this.#enter({ kind: 'package', symbol: member, path: [], module: '', isBox: false });
    }
    this.top = { kind: 'instance', symbol: top.body, path: [top.name], module: top.name, instance: top, isBox: false };
    for (const member of interfaces) this.#add(member, this.top, member.name);
    this.#enter(this.top);
    for (const scope of this.scopes) scope.declaredIn = this.#declarationOf(scope);
  }

  #declarationOf({ instance, symbol, parent }: Scope): Scope | undefined {
    if (instance?.kind === 'CheckerInstance') {
      const checker = this.symbolAt(instance.body.checker);
      const owner = checker && this.ownerOf(checker);
      // A checker within a checker is a member of each body of the outer one.
      return owner ?? parent;
    }
    if (!instance) return undefined;
    const { enclosing, openerOf } = this.#facts;
    const opener = enclosing.get(openerOf(symbol.at) ?? -1);
    let outer = opener === undefined ? undefined : parent;
    while (outer && openerOf(outer.symbol.at) !== opener) outer = outer.parent;
    return outer;
  }

  /** The name in a `default clocking NAME;` of the scope's own. */
  defaultClockingName({ symbol, instance }: Scope): string | undefined {
    const declaration = instance?.kind === 'CheckerInstance' ? this.symbolAt(instance.body.checker) : symbol;
    return this.#facts.defaultClockings.get(this.#facts.openerOf(declaration?.at) ?? -1);
  }

  symbolAt(link: Link): TreeSymbol | undefined {
    return this.#symbols.get(addressOf(link));
  }

  /** The scope in which a symbol is declared. */
  ownerOf(symbol: TreeSymbol): Scope | undefined {
    return this.#owners.get(symbol);
  }

  /** The clocking block in which a sequence or a property is declared, if any. */
  clockingOf(link: Link): SymbolOf<'ClockingBlock'> | undefined {
    return this.#clockings.get(this.symbolAt(link));
  }

  /** The scope that an instance or a subroutine opens. */
  bodyOf(symbol: TreeSymbol): Scope | undefined {
    return this.#bodies.get(symbol);
  }

  tokenOf({ at }: TreeNode): Token | undefined {
    return at === undefined ? undefined : this.tokens[at];
  }

  /** The text of the token `distance` places after the start of a node. */
  textNear({ at }: TreeNode, distance: number): string {
    return (at !== undefined && this.tokens[at + distance]?.text) || '';
  }

  placeOf(node: TreeNode): Place {
    return placeOf(this.tokenOf(node) ?? this.tokenOf(this.compilation.top.body) ?? this.tokens[0]);
  }

  errorAt(node: TreeNode, message: string, hint?: string): InputError {
    return new InputError(message, { place: this.placeOf(node), hint });
  }

  /** Makes the members of a symbol known by their addresses, but not part of the design. */
  #register(symbol: TreeSymbol): void {
    for (const member of symbol.members ?? []) {
      this.#symbols.set(member.addr, member);
      if (member.kind === 'TypeParameter') this.#symbols.set(addressOf(member.symbol), member);
      if (symbol.kind === 'ClockingBlock') this.#clockings.set(member, symbol);
      this.#register(member);
    }
  }

  #enter(scope: Scope): void {
    this.scopes.push(scope);
    this.#bodies.set(scope.instance ?? scope.symbol, scope);
    for (const member of scope.symbol.members ?? []) this.#add(member, scope, member.name);
  }

  #add(member: TreeSymbol, scope: Scope, name: string): void {
    this.#symbols.set(member.addr, member);
    this.#owners.set(member, scope);
    if (member.kind === 'TypeParameter') this.#symbols.set(addressOf(member.symbol), member);
    const inner = (kind: Scope['kind']): Scope => ({
      kind,
      symbol: member,
      parent: scope,
      path: name === '' ? scope.path : [...scope.path, name],
      module: scope.module,
      isBox: false,
    });
    const { members = [] } = member;
    switch (scope.isBox ? undefined : member.kind) {
      case 'Package':
        return this.#enter(inner('package'));
      case 'GenerateBlock':
        return this.#enter(inner('generate'));
      case 'StatementBlock':
        return this.#enter(inner('block'));
      case 'Subroutine':
        return this.#enter(inner('subroutine'));
      case 'GenerateBlockArray':
        for (const block of members) {
          const counter = block.members?.find((each) => each.kind === 'Parameter');
          if (block.kind === 'GenerateBlock') this.#add(block, scope, `${name}[${counter?.value}]`);
        }
        return;
      default:
    }
    if (scope.isBox) return this.#register(member);
    if (member.kind === 'InstanceArray') {
      const lowest = lowestOf(parseDimensions(member.range)[0]);
      members.forEach((element, position) => this.#add(element, scope, `${name}[${lowest + position}]`));
    } else if (member.kind === 'Instance' || member.kind === 'CheckerInstance') {
      const module = member.kind === 'Instance' ? nameIn(member.body.definition) : member.body.name;
      this.#enter({
        ...inner('instance'),
        symbol: member.body,
        module,
        instance: member,
        isBox: this.#blackBoxes.has(module),
      });
    } else this.#register(member);
  }
}
