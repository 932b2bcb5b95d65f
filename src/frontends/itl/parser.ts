/** Modules and their items. */
import { suggestion } from '../../model/suggestion.ts';
import { checkBrackets } from '../systemverilog/source/brackets.ts';
import { lex } from '../systemverilog/source/lexer.ts';
import { append, errorAt, type SourceFile, type Token } from '../systemverilog/source/token.ts';
import { parseExpression, parseRange } from './expression-parser.ts';
import { parseClauses, parseDetermined, parseStatements } from './property-parser.ts';
import { Reader } from './reader.ts';
import type { Binding, Expression, Item, ItemOf, Macro, Module, Range, TypeSyntax } from './syntax.ts';

const MAX_CHARACTERS = 4 << 20;

export function parseModules(file: SourceFile): Module[] {
  const start = { file, offset: 0, length: 1 };
  if (file.text.length > MAX_CHARACTERS)
    throw errorAt(start, `an .itl file may have ${MAX_CHARACTERS >> 20} MB at most`);
  // Text that was pasted from a document has spaces that the lexer does not know.
  const tokens = lex(file).filter(({ text }) => text.trim() !== '');
  const directive = tokens.find(({ kind }) => kind === 'directive');
  if (directive) throw errorAt(directive, 'an .itl file is not preprocessed', "use a 'parameter' or a 'macro'");
  checkBrackets(tokens);
  if (tokens.length === 0) throw errorAt(start, 'the file has no module', "begin with 'module NAME;'");
  const reader = new Reader(tokens, start);
  const modules: Module[] = [];
  while (!reader.done) modules.push(parseScope(reader, reader.expect('module')));
  return modules;
}

/** A module or a cluster, from its name to its end. */
function parseScope(reader: Reader, opening: Token): Module {
  const name = reader.name();
  reader.semicolon();
  const items: Item[] = [];
  while (!reader.closes(`end${opening.text}`, opening)) {
    const keyword = reader.next();
    const parse = ITEMS.get(keyword.text);
    if (!parse)
      throw errorAt(
        keyword,
        `'${keyword.text}' does not begin a declaration`,
        suggestion(keyword.text, [...ITEMS.keys()]),
      );
    if (opening.text === 'cluster' && ONLY_IN_MODULES.includes(keyword.text)) {
      throw errorAt(keyword, `'${keyword.text}' belongs in the module, outside any cluster`);
    }
    append(items, [parse(reader, keyword)].flat());
  }
  return { name, items };
}

type ItemParser = (reader: Reader, keyword: Token) => Item | Item[];

const withSemicolon =
  (parse: ItemParser): ItemParser =>
  (reader, keyword) => {
    const items = parse(reader, keyword);
    reader.semicolon();
    return items;
  };

const ONLY_IN_MODULES = ['clock', 'input', 'output', 'ignore', 'cluster', 'instance'];

const ITEMS = new Map<string, ItemParser>([
  ['input', withSemicolon((reader) => parseSignals(reader, 'input'))],
  ['output', withSemicolon((reader) => parseSignals(reader, 'output'))],
  ['internal', withSemicolon((reader) => parseSignals(reader, 'internal'))],
  ['macro', parseMacro],
  ['constraint', withSemicolon((reader) => parseCondition(reader, 'constraint'))],
  ['assertion', withSemicolon((reader) => parseCondition(reader, 'assertion'))],
  ['property', (reader, keyword) => parseProperty(reader, keyword, false)],
  ['reset', (reader) => parseProperty(reader, reader.expect('property'), true)],
  ['graph', withSemicolon(parseEdges)],
  ['given', withSemicolon((reader) => ({ kind: 'given', ...parseDetermined(reader) }))],
  ['require', withSemicolon(parseRequirement)],
  ['parameter', withSemicolon(parseParameters)],
  ['localparam', withSemicolon(parseParameters)],
  ['typedef', withSemicolon((reader) => ({ kind: 'typedef', type: parseType(reader), name: reader.name() }))],
  ['clock', withSemicolon(parseClock)],
  ['cluster', (reader, keyword) => ({ kind: 'cluster', ...parseScope(reader, keyword) })],
  ['instance', withSemicolon(parseInstance)],
  ...(['ignore', 'cut', 'depends'] as const).map((kind): [string, ItemParser] => [
    kind,
    withSemicolon((reader, keyword) => ({ kind, keyword, names: reader.list(() => reader.dottedName()) })),
  ]),
]);

function parseClock(reader: Reader): Item {
  const edge = reader.accept('negedge') ? 'negedge' : 'posedge';
  if (edge === 'posedge') reader.accept(edge);
  return { kind: 'clock', edge, name: reader.name() };
}

function parseType(reader: Reader): TypeSyntax {
  if (reader.accept('enum')) {
    const base = reader.peek() === '{' ? undefined : reader.nested(() => parseType(reader));
    reader.expect('{');
    const members = reader.list(() => ({
      name: reader.name(),
      value: reader.accept('=') ? parseExpression(reader) : undefined,
    }));
    reader.expect('}');
    return { kind: 'enum', base, members };
  }
  if (reader.accept('struct')) {
    reader.accept('packed');
    reader.expect('{');
    const fields: { name: Token; type: TypeSyntax }[] = [];
    do {
      const type = reader.nested(() => parseType(reader));
      append(
        fields,
        reader.list(() => ({ name: reader.name(), type })),
      );
      reader.semicolon();
    } while (!reader.accept('}'));
    return { kind: 'struct', fields };
  }
  const isInt = reader.accept('int') || reader.accept('integer');
  const isVector = isInt || ['logic', 'bit', 'wire', 'reg'].some((word) => reader.accept(word));
  const signed = reader.accept('signed') || (!reader.accept('unsigned') && isInt);
  if (
    !isVector &&
    !signed &&
    reader.atName() &&
    reader.atName(1) &&
    reader.tokens[reader.index + 1].gap !== 'newline'
  ) {
    return { kind: 'named', name: reader.name() };
  }
  const ranges: Range[] = [];
  while (!isInt && reader.peek() === '[') ranges.push(parseRange(reader, ':'));
  return { kind: 'vector', signed, ranges, isInt };
}

function parseParameters(reader: Reader, keyword: Token): Item[] {
  const type = reader.peek(1) === '=' ? undefined : parseType(reader);
  return reader.list(() => {
    const name = reader.name();
    reader.expect('=');
    return { kind: 'parameter', name, isLocal: keyword.text === 'localparam', type, value: parseExpression(reader) };
  });
}

function parseSignals(reader: Reader, role: ItemOf<'signal'>['role']): Item[] {
  const type = parseType(reader);
  return reader.list(() => {
    const start = reader.index;
    const name = role === 'internal' ? reader.dottedName() : reader.name();
    const dimension = reader.peek() === '[' ? parseDimension(reader) : undefined;
    if (role === 'internal' && reader.accept('='))
      return { kind: 'signal', role, name, path: parsePath(reader), type, dimension };
    const end = reader.index;
    reader.index = start;
    const path = [{ name: reader.name() }];
    while (reader.accept('.')) path.push({ name: reader.name() });
    reader.index = end;
    return { kind: 'signal', role, name, path, type, dimension };
  });
}

function parseDimension(reader: Reader): Range | Expression {
  reader.expect('[');
  const left = parseExpression(reader);
  const right = reader.accept(':') ? parseExpression(reader) : undefined;
  reader.expect(']');
  return right ? { kind: 'range', left, right } : left;
}

function parsePath(reader: Reader): ItemOf<'signal'>['path'] {
  const path: { name: Token; index?: Expression }[] = [];
  do {
    const name = reader.name();
    const index = reader.accept('[') ? parseExpression(reader) : undefined;
    if (index) reader.expect(']');
    path.push({ name, index });
  } while (reader.accept('.'));
  return path;
}

function parseMacro(reader: Reader, keyword: Token): Macro {
  const name = reader.name();
  const parameters = reader.peek() === '(' ? reader.parenthesised(() => reader.name()) : [];
  if (reader.accept('=')) {
    const expression = parseExpression(reader);
    reader.semicolon();
    return { kind: 'macro', name, parameters, body: { expression } };
  }
  if (!reader.accept(';')) throw reader.expected("'=' or ';'");
  const parts = parseStatements(reader);
  if (!reader.accept('endmacro')) throw errorAt(keyword, "this 'macro' has no 'endmacro'");
  return { kind: 'macro', name, parameters, body: { statement: { kind: 'block', parts, span: name } } };
}

function parseCondition(reader: Reader, kind: 'constraint' | 'assertion'): Item {
  const name = reader.name();
  const depends = kind === 'assertion' && reader.accept('depends') ? reader.list(() => reader.name()) : undefined;
  if (!reader.accept(':'))
    throw errorAt(reader.span, reader.expected("':'").message, `write '${kind} NAME: condition;'`);
  return { kind, name, depends, body: parseExpression(reader) };
}

function parseProperty(reader: Reader, keyword: Token, isReset: boolean): Item {
  const name = reader.name();
  reader.semicolon();
  return { kind: 'property', name, isReset, clauses: parseClauses(reader, keyword) };
}

function parseEdges(reader: Reader): Item {
  const from = reader.list(() => reader.name());
  reader.expect('->');
  return { kind: 'graph', from, to: reader.list(() => reader.name()) };
}

function parseRequirement(reader: Reader): Item {
  const determined = parseDetermined(reader);
  return { kind: 'require', ...determined, offset: reader.accept('offset') ? parseExpression(reader) : undefined };
}

function parseInstance(reader: Reader): Item {
  let connectsByName = false;
  const bindings = (): Binding[] =>
    reader
      .parenthesised((): Binding[] => {
        reader.expect('.');
        if (reader.accept('*')) {
          connectsByName = true;
          return [];
        }
        const name = reader.name();
        if (!reader.accept('(')) return [{ name, value: { kind: 'name', name, span: name } }];
        const value = reader.peek() === ')' ? undefined : parseExpression(reader);
        reader.expect(')');
        return [{ name, value }];
      })
      .flat();
  const module = reader.name();
  const parameters = reader.accept('#') ? bindings() : [];
  const name = reader.name();
  const ports = bindings();
  return { kind: 'instance', module, name, parameters, ports, connectsByName };
}
