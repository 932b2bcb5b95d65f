import { assignedBy } from '../../systemverilog/source/assignment.ts';
import { isTokens, type Item, type Statement, statementsIn } from '../../systemverilog/source/outline.ts';
import { Scope } from '../../systemverilog/source/scope.ts';
import { isLookedUp, nameOf, type Tokens } from '../../systemverilog/source/token.ts';

/**
 * Whether a function may read what an earlier call left in one of its static variables. Yosys evaluates a call with
 * constant arguments afresh, and so loses that. A loop is taken to run, and a `case` to take one of its items.
 */
export function keepsState({ head, body }: Extract<Item, { kind: 'subroutine' }>): boolean {
  const isAutomatic = head[1].text === 'automatic';
  const simple = body.flatMap(statementsIn).flatMap((each) => (each.kind === 'simple' ? [each.tokens] : []));
  const statics = new Scope('block');
  const declarations = new Set<Tokens>();
  for (const tokens of simple) {
    const declared = new Scope('block');
    declared.declare(tokens);
    if (declared.names.size === 0) continue;
    declarations.add(tokens);
    const isStatic =
      tokens[0].text === 'static' || !(isAutomatic || /^(?:automatic|input|inout|ref)$/.test(tokens[0].text));
    if (isStatic) statics.declare(tokens);
  }
  const changed = simple.flatMap((tokens) => (declarations.has(tokens) ? [] : assignedBy(tokens).targets.map(nameOf)));

  let readsStale = false;
  /** Takes the variables that may still hold an old value, and gives those that still may afterwards. */
  const afterTokens = (tokens: Tokens, stale: readonly string[]): readonly string[] => {
    const { left = [], targets } = assignedBy(tokens);
    const written = tokens[left.length]?.text === '=' ? targets : [];
    readsStale ||= tokens.some(
      (token, index) => isLookedUp(tokens, index) && !written.includes(token) && stale.includes(nameOf(token)),
    );
    return stale.filter((name) => !written.some((token) => nameOf(token) === name));
  };
  const after = (stale: readonly string[], statement: Statement): readonly string[] => {
    if (statement.kind === 'simple')
      return declarations.has(statement.tokens) ? stale : afterTokens(statement.tokens, stale);
    if (statement.kind === 'block') return statement.body.reduce(after, stale);
    if (statement.kind !== 'control') return stale;
    const [first] = statement.parts;
    const keyword = isTokens(first) ? first[0].text : '';
    const start =
      isTokens(first) && keyword === 'for'
        ? afterTokens(
            first.slice(
              2,
              first.findIndex(({ text }) => text === ';'),
            ),
            stale,
          )
        : stale;
    const outcomes = statement.parts.flatMap((part) => (isTokens(part) ? [] : [after(start, part)]));
    if (isTokens(first) && keyword !== 'for') afterTokens(first, start);
    return keyword === 'if' && outcomes.length === 1
      ? start
      : start.filter((name) => outcomes.some((left) => left.includes(name)));
  };
  body.reduce(
    after,
    changed.filter((name) => statics.names.has(name)),
  );
  return head[0].text === 'function' && readsStale;
}
