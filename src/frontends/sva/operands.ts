import { DECLARING_KEYWORDS } from '../../formats/verilog/keywords.ts';
import { findOutside, skip, split } from '../systemverilog/source/brackets.ts';
import { code } from '../systemverilog/source/lexer.ts';
import { type Bindings, declareType, type Site, substitute } from '../systemverilog/source/templates.ts';
import { errorAt, isIdentifier, nameOf, type Token, type Tokens } from '../systemverilog/source/token.ts';
import type { Assignment, ValueId } from './syntax.ts';

/** An ordinary expression, and how it is to be read: as true or false, as a count, or as its bits. */
export interface Operand {
  readonly role: 'boolean' | 'count' | 'bits';
  readonly tokens: Tokens;
}

const UPDATE = /^(?:[-+*/%&|^]|<<<?|>>>?)=$/;

/** Collects the ordinary expressions of one property, its local variables among them. */
export class Operands {
  readonly list: Operand[] = [];
  /** The name that the user gave to each local variable. */
  readonly localNames = new Map<ValueId, string>();
  readonly #site: Site;
  readonly #locals = new Map<string, { readonly id: ValueId; readonly type: Token }>();

  constructor(site: Site) {
    this.#site = site;
  }

  add(role: Operand['role'], tokens: Tokens): ValueId {
    return this.list.push({ role, tokens }) - 1;
  }

  /** A local variable is an undriven variable of the module, whose value the monitor supplies for each attempt. */
  declareLocal(name: Token, type: Tokens): Token {
    const typeName = declareType(type, this.#site);
    const variable = this.#site.fresh(name, 'local');
    this.#site.declare(code(name)`${typeName} ${variable};`);
    const id = this.add('bits', [variable]);
    this.#locals.set(variable.text, { id, type: typeName });
    this.localNames.set(id, nameOf(name));
    return variable;
  }

  assign(target: Tokens, value: Tokens): Assignment {
    const local = target.length === 1 ? this.#locals.get(target[0].text) : undefined;
    if (!local) throw errorAt(target[0] ?? value[0], 'only a whole local variable can be assigned in a sequence');
    if (value.length === 0) throw errorAt(target[0], 'expected a value for this variable');
    return { variable: local.id, value: this.add('bits', code(value[0])`${local.type}'(${value})`) };
  }

  /** Reads one match item. A call, such as `$display`, changes no verdict and gives nothing. */
  matchItem(item: Tokens): Assignment[] {
    const write = code(item[0]);
    const at = item.findIndex(({ text }) => text === '=' || text === '++' || text === '--' || UPDATE.test(text));
    if (at < 0 || item[1]?.text === '(') {
      if (item[0].kind === 'system' || isIdentifier(item[0])) return [];
      throw errorAt(item[0], 'expected an assignment to a local variable');
    }
    const operator = item[at].text;
    const target = at === 0 ? item.slice(1) : item.slice(0, at);
    const right = item.slice(at + 1);
    if (operator === '=') return [this.assign(target, right)];
    if (UPDATE.test(operator)) return [this.assign(target, write`${target} ${operator.slice(0, -1)} (${right})`)];
    return [this.assign(target, write`${target} ${operator[0]} 1`)];
  }

  /** Declares the local variables that open a template's body, and gives their initialisers and the rest. */
  declareLocals(body: Tokens, bindings: Bindings): { initialisers: Assignment[]; rest: Tokens } {
    const initialisers: Assignment[] = [];
    let rest = body;
    for (let name = firstDeclaredName(rest); name > 0; name = firstDeclaredName(rest)) {
      const end = findOutside(rest, ';');
      if (end < name) throw errorAt(rest[name], "expected ';' after this declaration");
      const written = substitute(rest.slice(rest[0].text === 'var' ? 1 : 0, name), bindings);
      const type = written.length === 0 || written[0].text === '[' ? code(rest[0])`logic ${written}` : written;
      for (const [variable, equals, ...value] of split(rest.slice(name, end), ',')) {
        if (!isIdentifier(variable) || (equals && equals.text !== '=')) {
          throw errorAt(variable ?? rest[name], 'a local variable must have a packed type');
        }
        const local = this.declareLocal(variable, type);
        if (equals) initialisers.push(this.assign([local], substitute(value, bindings)));
        bindings.set(nameOf(variable), () => [local]);
      }
      rest = rest.slice(end + 1);
    }
    return { initialisers, rest };
  }
}

/** If `tokens` open with a declaration, the index of its first name. Otherwise 0. */
function firstDeclaredName(tokens: Tokens): number {
  let index = 0;
  let named = false;
  for (; index < tokens.length; index = skip(tokens, index)) {
    const { text } = tokens[index];
    if (isIdentifier(tokens[index])) {
      if (named && tokens[index - 1].text !== '::') return index;
      named = true;
    } else if (DECLARING_KEYWORDS.has(text)) {
      named = text !== 'var' || !isIdentifier(tokens[index + 2]);
    } else if (text !== '::' && text !== '[' && !(text === '(' && tokens[index - 1]?.text === 'type')) {
      break;
    }
  }
  return 0;
}
