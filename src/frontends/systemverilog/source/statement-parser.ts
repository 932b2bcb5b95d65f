import { ASSERTION_KEYWORDS, words } from '../../../formats/verilog/keywords.ts';
import { assignedBy } from './assignment.ts';
import { split } from './brackets.ts';
import type { Cursor } from './cursor.ts';
import { type Assertion, type Statement, statementsIn } from './outline.ts';
import { Scope } from './scope.ts';
import { errorAt, nameOf, type Token, type Tokens } from './token.ts';

const QUALIFIERS = words('unique unique0 priority');

/** Reads one procedural statement. Attributes and qualifiers are dropped, so a `case` means what it simulates as. */
export function parseStatement(cursor: Cursor, scope: Scope): Statement {
  return cursor.nested(() => {
    const label = cursor.label();
    const attributes = cursor.attributes();
    const qualifier = QUALIFIERS.has(cursor.peek()) ? cursor.next().text : '';
    const claimsFull = /^(?:unique|priority)$/.test(qualifier) || attributes.some(({ text }) => text === 'full_case');
    const start = cursor.index;
    if (ASSERTION_KEYWORDS.has(cursor.peek())) return parseAssertion(cursor, scope, label);
    switch (cursor.peek()) {
      case 'begin':
      case 'fork':
        return parseBlock(cursor, scope, label);
      case 'if': {
        const parts = [parseHead(cursor), parseStatement(cursor, scope)];
        if (cursor.peek() === 'else') parts.push([cursor.next()], parseStatement(cursor, scope));
        return { kind: 'control', claimsFull, parts };
      }
      case 'case':
      case 'casex':
      case 'casez': {
        const parts = parseCase(cursor, () => parseStatement(cursor, scope));
        const pragmas = pragmasAfter(parts[0] as Tokens);
        const claimsParallel =
          qualifier.startsWith('unique') || attributes.some(({ text }) => text === 'parallel_case');
        return { kind: 'control', claimsFull, claimsParallel, pragmas, parts };
      }
      case 'for':
      case 'foreach':
      case 'while':
      case 'repeat': {
        const head = parseHead(cursor);
        const inner = loopScope(head, scope);
        return { kind: 'control', scope: inner, claimsFull, parts: [head, parseStatement(cursor, inner)] };
      }
      case 'forever':
        return { kind: 'control', claimsFull, parts: [[cursor.next()], parseStatement(cursor, scope)] };
      case 'do': {
        const parts = [[cursor.next()], parseStatement(cursor, scope), cursor.throughSemicolon()];
        return { kind: 'control', claimsFull, parts };
      }
      case '@':
      case '#':
        cursor.next();
        do cursor.skip();
        while (cursor.accept('.') || cursor.accept('::'));
        return { kind: 'timed', timing: cursor.since(start), body: parseStatement(cursor, scope) };
      case '##':
        return { kind: 'timed', timing: [cursor.next(), cursor.next()], body: parseStatement(cursor, scope) };
      case 'expect':
        return parseAssertion(cursor, scope, label);
      case 'wait':
        cursor.next();
        cursor.skip();
        return { kind: 'timed', timing: cursor.since(start), body: parseStatement(cursor, scope) };
      default: {
        const tokens = cursor.throughSemicolon();
        if (tokens[0].text === 'import') scope.addImports(tokens.slice(1, -1));
        else if (scope.kind === 'block') scope.declare(tokens);
        return { kind: 'simple', tokens: [...attributes, ...tokens] };
      }
    }
  });
}

/** The words of a comment such as `// synopsys full_case parallel_case` that follows `head`. */
function pragmasAfter(head: Tokens): string[] {
  const { file, offset, length } = head[head.length - 1];
  const comment = /^\s*\/[/*]\s*(?:synopsys|synthesis|pragma)\s([\w \t]*)/.exec(
    file.text.slice(offset + length, offset + length + 200),
  );
  return comment?.[1].split(/\s+/) ?? [];
}

/** Reads a keyword and the parentheses after it. */
export function parseHead(cursor: Cursor): Tokens {
  const start = cursor.index;
  cursor.next();
  cursor.group();
  return cursor.since(start);
}

/** The scope of a loop, which holds the variables that its head declares. */
export function loopScope(head: Tokens, outer: Scope): Scope {
  const scope = new Scope('block', outer);
  const inside = head.slice(2, -1);
  if (head[0].text === 'for') scope.declare(split(inside, ';')[0] ?? []);
  if (head[0].text === 'foreach') {
    const indices = inside.slice(inside.findLastIndex(({ text }) => text === '[') + 1, -1);
    for (const [index] of split(indices, ',')) if (index) scope.names.add(nameOf(index));
  }
  return scope;
}

/** Reads from `case` to `endcase`. */
export function parseCase<Branch>(cursor: Cursor, parseBranch: () => Branch): (Tokens | Branch)[] {
  const head = parseHead(cursor);
  const parts: (Tokens | Branch)[] = [head];
  if (cursor.peek() === 'inside') parts.push([cursor.next()]);
  while (!cursor.closes('endcase', head[0])) parts.push(cursor.caseLabel(), parseBranch());
  return [...parts, cursor.since(cursor.index - 1)];
}

function parseBlock(cursor: Cursor, outer: Scope, label?: Token): Statement {
  const keyword = cursor.next();
  const scope = new Scope('block', outer, cursor.blockName() ?? label);
  const body: Statement[] = [];
  const end = (): string =>
    keyword.text === 'begin' ? 'end' : /^join_(?:any|none)$/.test(cursor.peek()) ? cursor.peek() : 'join';
  while (!cursor.closes(end(), keyword)) body.push(parseStatement(cursor, scope));
  cursor.blockName();
  return { kind: 'block', scope, keyword, body };
}

/** Reads an assertion from its keyword on, and passes over its action block. */
export function parseAssertion(cursor: Cursor, scope: Scope, label?: Token): Assertion {
  const keyword = cursor.next();
  const form = cursor.accept('property') ? 'property' : cursor.accept('sequence') ? 'sequence' : 'immediate';
  if (form === 'sequence' && keyword.text !== 'cover') throw errorAt(keyword, "only 'cover' can take a sequence");
  if (form === 'immediate' && !cursor.accept('final') && cursor.accept('#')) cursor.expect('0');
  const body = cursor.group();
  if (body.length === 0) throw errorAt(keyword, `this '${keyword.text}' is empty`);
  const actions: Statement[] = [];
  if (!cursor.accept(';')) {
    const skipAction = (): void => {
      const start = cursor.index;
      if (/^(?:end|always|initial|assign)/.test(cursor.peek()) && !cursor.atIdentifier()) {
        throw errorAt(cursor.tokens[start - 1], "expected ';' after this");
      }
      actions.push(parseStatement(cursor, new Scope('block', scope)));
      const nested = cursor.since(start).find(({ text }) => ASSERTION_KEYWORDS.has(text));
      if (nested) {
        const hint = "action blocks are ignored; is a ';' missing after the assertion before it?";
        throw errorAt(nested, 'an assertion inside an action block is not supported', hint);
      }
    };
    if (cursor.peek() !== 'else') skipAction();
    if (keyword.text !== 'cover' && cursor.accept('else')) skipAction();
  }
  const assignsInAction = actions
    .flatMap(statementsIn)
    .some((each) => each.kind === 'simple' && assignedBy(each.tokens).left);
  // Yosys lets a liveness property go without `property`, and takes a bare `eventually` for the strong one.
  if (/^(?:s_)?eventually$/.test(body[0].text) && body[1]?.text !== '[' && form !== 'sequence') {
    const strong = [{ ...body[0], text: 's_eventually' }, ...body.slice(1)];
    return { kind: 'assertion', label, keyword, form: 'property', body: strong, assignsInAction };
  }
  return { kind: 'assertion', label, keyword, form, body, assignsInAction };
}
