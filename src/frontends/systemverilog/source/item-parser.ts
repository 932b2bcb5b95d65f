import { ASSERTION_KEYWORDS, words } from '../../../formats/verilog/keywords.ts';
import { skip } from './brackets.ts';
import { Cursor } from './cursor.ts';
import { code } from './lexer.ts';
import type { Item, Statement } from './outline.ts';
import { Scope, type Template } from './scope.ts';
import { loopScope, parseAssertion, parseCase, parseHead, parseStatement } from './statement-parser.ts';
import { append, errorAt, nameOf, type Token, type Tokens } from './token.ts';

const PROCEDURES = words('always always_ff always_comb always_latch initial final');
const PASSED_ON = new Map([
  ['class', 'endclass'],
  ['primitive', 'endprimitive'],
  ['config', 'endconfig'],
  ['covergroup', 'endgroup'],
]);

/** Reads the items of a file or a checker's body. Templates and defaults go into `scope` and leave no item. */
export function parseItems(tokens: Tokens, scope: Scope): Item[] {
  const items: Item[] = [];
  if (tokens.length === 0) return items;
  for (const cursor = new Cursor(tokens, tokens[0]); !cursor.done;) append(items, parseItem(cursor, scope));
  return items;
}

function parseItemsUntil(end: string, opening: Token, cursor: Cursor, scope: Scope): Item[] {
  const items: Item[] = [];
  while (!cursor.closes(end, opening)) append(items, parseItem(cursor, scope));
  return items;
}

function parseItem(cursor: Cursor, scope: Scope): Item[] {
  return cursor.nested(() => {
    const start = cursor.index;
    cursor.attributes();
    const label = cursor.label();
    const word = cursor.peek();
    if (ASSERTION_KEYWORDS.has(word)) return [parseAssertion(cursor, scope, label)];
    if (word === 'begin') return [parseGenerateBlock(cursor, scope, label)];
    if (label) throw errorAt(label, 'only an assertion or a block can have a label here');
    if (PROCEDURES.has(word))
      return [{ kind: 'procedure', keyword: cursor.next(), body: parseStatement(cursor, scope) }];
    if (word.startsWith('`')) {
      cursor.index += /nettype|^`unconnected|^`begin/.test(word) ? 2 : 1;
      return [{ kind: 'verbatim', tokens: cursor.since(start) }];
    }
    if (cursor.peek(1) === 'class' && word !== 'typedef') cursor.next();
    const end = PASSED_ON.get(cursor.peek());
    if (end) {
      cursor.until(end, cursor.next());
      cursor.blockName();
      return [{ kind: 'verbatim', tokens: cursor.since(start) }];
    }
    switch (word) {
      case 'module':
      case 'macromodule':
      case 'interface':
      case 'package':
      case 'program':
        return [parseDefinition(cursor, start, scope)];
      case 'generate':
      case 'endgenerate':
      case ';':
        cursor.next();
        return [];
      case 'if': {
        const parts = [parseHead(cursor), parseBranch(cursor, scope)];
        if (cursor.peek() === 'else') parts.push([cursor.next()], parseBranch(cursor, scope));
        return [{ kind: 'generate', parts }];
      }
      case 'case':
        return [{ kind: 'generate', parts: parseCase(cursor, () => parseBranch(cursor, scope)) }];
      case 'for': {
        const head = parseHead(cursor);
        return [
          { kind: 'generate', parts: [head, parseGenerateBlock(cursor, loopScope(head, scope), cursor.label())] },
        ];
      }
      case 'function':
      case 'task':
        return [parseSubroutine(cursor, scope)];
      case 'sequence':
      case 'property':
      case 'checker':
        parseTemplate(cursor, scope, word);
        return [];
      case 'let':
        parseTemplate(cursor, scope, word);
        return [{ kind: 'plain', tokens: cursor.since(start) }];
      case 'default':
      case 'global':
      case 'clocking':
        parseDefault(cursor, scope);
        return [];
      case 'specify':
        cursor.until('endspecify', cursor.next());
        return [];
      case 'timeunit':
      case 'timeprecision':
        cursor.throughSemicolon();
        return [];
      default: {
        const tokens = cursor.throughSemicolon();
        if (word === 'import') scope.addImports(tokens.slice(1, -1));
        else if (word !== 'bind' && word !== 'modport') scope.declare(tokens);
        return [{ kind: 'plain', tokens: cursor.since(start) }];
      }
    }
  });
}

function parseDefinition(cursor: Cursor, start: number, outer: Scope): Item {
  const keyword = cursor.next();
  if (!cursor.accept('automatic')) cursor.accept('static');
  const scope = new Scope(keyword.text === 'package' ? 'package' : 'module', outer, cursor.identifier());
  while (cursor.accept('import')) scope.addImports(cursor.throughSemicolon().slice(0, -1));
  if (cursor.accept('#')) scope.declare(code(keyword)`parameter ${cursor.group()}`);
  if (cursor.peek() === '(') scope.declare(cursor.group());
  cursor.expect(';');
  const head = cursor.since(start);
  const items = parseItemsUntil(`end${keyword.text.replace('macro', '')}`, keyword, cursor, scope);
  const tail = cursor.since(cursor.index - 1);
  cursor.blockName();
  const assertion = keyword.text === 'program' && cursor.since(start).find(({ text }) => ASSERTION_KEYWORDS.has(text));
  if (assertion) throw errorAt(assertion, "an assertion in a 'program' is not supported", 'move it to a module');
  return { kind: 'scope', scope, head, items, tail };
}

/** A conditional directly under another one makes no scope of its own. */
function parseBranch(cursor: Cursor, scope: Scope): Item {
  if (cursor.peek() === 'if' || cursor.peek() === 'case') return parseItem(cursor, scope)[0];
  return parseGenerateBlock(cursor, scope, cursor.peek(2) === 'begin' ? cursor.label() : undefined);
}

/** A generate block always gets `begin` and `end`, since its one item may turn into several. */
function parseGenerateBlock(cursor: Cursor, outer: Scope, label?: Token): Item {
  const write = code(cursor.span);
  const keyword = cursor.peek() === 'begin' ? cursor.next() : undefined;
  if (label && !keyword) cursor.index -= 2;
  const scope = new Scope('block', outer, keyword && (cursor.blockName() ?? label));
  const items = keyword ? parseItemsUntil('end', keyword, cursor, scope) : parseItem(cursor, scope);
  if (keyword) cursor.blockName();
  return {
    kind: 'scope',
    scope,
    head: scope.name ? write`begin : ${scope.name}` : write`begin`,
    items,
    tail: write`end`,
  };
}

function parseSubroutine(cursor: Cursor, outer: Scope): Item {
  const head = cursor.throughSemicolon();
  let ports = 0;
  while (head[ports].text !== ';' && (head[ports].text !== '(' || head[ports - 1].text === 'type')) {
    ports = skip(head, ports);
  }
  const scope = new Scope('block', outer, head[ports - 1]);
  outer.names.add(nameOf(head[ports - 1]));
  scope.declare(head.slice(ports + 1, -2));
  const body: Statement[] = [];
  while (!cursor.closes(`end${head[0].text}`, head[0])) body.push(parseStatement(cursor, scope));
  const tail = cursor.since(cursor.index - 1);
  cursor.blockName();
  return { kind: 'subroutine', scope, head, body, tail };
}

function parseTemplate(cursor: Cursor, scope: Scope, kind: Template['kind']): void {
  const keyword = cursor.next();
  const name = cursor.identifier();
  const formals = cursor.peek() === '(' ? cursor.group() : [];
  cursor.expect(kind === 'let' ? '=' : ';');
  const body = kind === 'let' ? cursor.throughSemicolon().slice(0, -1) : cursor.until(`end${kind}`, keyword);
  if (kind !== 'let') cursor.blockName();
  if (scope.templates.has(nameOf(name))) throw errorAt(name, `'${nameOf(name)}' is declared twice`);
  scope.names.add(nameOf(name));
  scope.templates.set(nameOf(name), { kind, name, formals, body, scope });
}

/** Reads a clocking block, a default clocking or a default disable condition. */
function parseDefault(cursor: Cursor, scope: Scope): void {
  const first = cursor.peek() === 'clocking' ? undefined : cursor.next();
  const once = (earlier: Tokens | undefined, value: Tokens): Tokens => {
    if (earlier) throw errorAt(first ?? cursor.span, 'this scope already has such a default');
    return value;
  };
  if (first?.text === 'default' && cursor.accept('disable')) {
    cursor.expect('iff');
    scope.defaultDisable = once(scope.defaultDisable, cursor.throughSemicolon().slice(0, -1));
    return;
  }
  const keyword = cursor.expect('clocking');
  const name = cursor.atIdentifier() ? cursor.next() : undefined;
  if (name && first?.text === 'default' && cursor.accept(';')) {
    scope.defaultClock = once(scope.defaultClock, [name]);
    return;
  }
  cursor.expect('@');
  const event = cursor.throughSemicolon().slice(0, -1);
  cursor.until('endclocking', keyword);
  cursor.blockName();
  if (name) scope.clockings.set(nameOf(name), event);
  if (first?.text === 'default') scope.defaultClock = once(scope.defaultClock, event);
  if (first?.text === 'global') scope.clockings.set('$global_clock', event);
}
