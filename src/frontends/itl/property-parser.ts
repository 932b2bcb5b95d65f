/** The inside of a property: its clauses and its statements. */
import { suggestion } from '../../model/suggestion.ts';
import { errorAt, type Token } from '../systemverilog/source/token.ts';
import { atQuantifier, parseExpression, parseQuantifier, parseRange } from './expression-parser.ts';
import type { Reader } from './reader.ts';
import type { Clause, Determined, Expression, Statement } from './syntax.ts';

const CLAUSES = ['depends', 'time', 'freeze', 'assume', 'prove', 'ends', 'determine', 'window'];
const CLOSERS = ['end', 'endproperty', 'endmacro', 'endcluster', 'endmodule', 'property', ''];

export function parseClauses(reader: Reader, opening: Token): Clause[] {
  const clauses: Clause[] = [];
  while (!reader.closes('endproperty', opening)) {
    if (reader.peek() === 'property') throw errorAt(opening, "this 'property' has no 'endproperty'");
    clauses.push(parseClause(reader));
  }
  return clauses;
}

function parseClause(reader: Reader): Clause {
  const span = reader.next();
  const closed = (clause: Clause): Clause => {
    reader.semicolon();
    return clause;
  };
  switch (span.text) {
    case 'assume':
    case 'prove':
      reader.accept(':');
      return { kind: span.text, statements: parseStatements(reader), span };
    case 'depends':
      return closed({ kind: 'depends', names: reader.list(() => reader.name()), span });
    case 'time':
      return closed(parseTime(reader, span));
    case 'freeze': {
      const name = reader.name();
      const value = after(reader, '=');
      return closed({ kind: 'freeze', name, value, time: after(reader, '@'), span });
    }
    case 'ends':
      return closed({ kind: 'ends', time: after(reader, 'at'), span });
    case 'determine': {
      const time = after(reader, 'at');
      reader.expect(':');
      return closed({ kind: 'determine', time, ...parseDetermined(reader), span });
    }
    case 'window': {
      const range = parseRange(reader, ',');
      reader.expect(':');
      return closed({ kind: 'window', values: reader.list(() => parseExpression(reader)), range, span });
    }
    default: {
      const isStatement = ['at', 'during', 'within'].includes(span.text);
      const hint = isStatement ? "put 'assume' or 'prove' before it" : suggestion(span.text, CLAUSES);
      throw errorAt(span, `'${span.text}' does not begin a part of a property`, hint);
    }
  }
}

function after(reader: Reader, text: string): Expression {
  reader.expect(text);
  return parseExpression(reader);
}

function parseTime(reader: Reader, span: Token): Clause {
  const name = reader.name();
  const from = after(reader, '=');
  if (!reader.acceptPair('..')) return { kind: 'time', name, from, span };
  if (reader.peek() === '$') {
    const hint = 'give a bound, or split the wait into operations that enter, stay in and leave a waiting state';
    throw errorAt(reader.span, 'a wait must be bounded', hint);
  }
  const latest = parseExpression(reader);
  return {
    kind: 'time',
    name,
    from,
    latest,
    awaits: reader.accept('awaits') ? parseExpression(reader) : undefined,
    span,
  };
}

export function parseDetermined(reader: Reader): Determined {
  const values = reader.list(() => parseExpression(reader));
  return { values, guard: reader.accept('if') ? parseExpression(reader) : undefined };
}

export function parseStatements(reader: Reader): Statement[] {
  const statements = [parseStatement(reader)];
  while (!CLAUSES.includes(reader.peek()) && !CLOSERS.includes(reader.peek())) statements.push(parseStatement(reader));
  return statements;
}

const parseStatement = (reader: Reader): Statement => reader.nested(() => parseOne(reader));

function parseOne(reader: Reader): Statement {
  const span = reader.span;
  const keyword = reader.peek();
  const body = (): Expression => {
    const expression = after(reader, ':');
    reader.semicolon();
    return expression;
  };
  if (reader.accept('at')) return { kind: 'at', time: parseExpression(reader), body: body(), span };
  if (keyword === 'during' || keyword === 'within') {
    reader.next();
    return { kind: keyword, range: parseRange(reader, ','), body: body(), span };
  }
  if (reader.accept('begin')) {
    const parts = parseStatements(reader);
    reader.expect('end');
    return { kind: 'block', parts, span };
  }
  if (reader.accept('either')) {
    const parts = [parseStatement(reader)];
    reader.expect('or');
    do parts.push(parseStatement(reader));
    while (reader.accept('or'));
    return { kind: 'either', parts, span };
  }
  if (atQuantifier(reader))
    return { kind: 'quantified', ...parseQuantifier(reader), body: parseStatement(reader), span };
  if (reader.accept('if')) {
    const condition = after(reader, '(');
    reader.expect(')');
    const yes = parseStatement(reader);
    return { kind: 'if', condition, yes, no: reader.accept('else') ? parseStatement(reader) : undefined, span };
  }
  if (!reader.atName() || reader.peek(1) !== '(') {
    const hint = "a statement begins with its time, as in 'at t+1: ready;' or 'during [t, t+2]: !busy;'";
    throw errorAt(span, reader.expected('a statement').message, hint);
  }
  const name = reader.name();
  const args = reader.parenthesised(() => parseExpression(reader));
  reader.semicolon();
  return { kind: 'call', name, args, span };
}
