import { assignedBy } from '../../systemverilog/source/assignment.ts';
import { code } from '../../systemverilog/source/lexer.ts';
import { isTokens, type Statement, statementsIn } from '../../systemverilog/source/outline.ts';
import { nameOf, type Token, type Tokens } from '../../systemverilog/source/token.ts';
import type { Collector } from './context.ts';

/** The kinds of assignment to one variable that may have run so far. */
interface Writes {
  readonly blocking: boolean;
  readonly nonBlocking: boolean;
}

/**
 * Yosys refuses a variable that one procedure assigns with both `=` and `<=`. This gives the statements whose `=` can
 * be made `<=` with no change of meaning: on no path does one come after a `<=`, or before a read of the variable.
 */
export function deferrableAssignments(body: Statement, collector: Collector): Map<Statement, Tokens> {
  const statements = statementsIn(body);
  const locals = new Set(statements.flatMap((each) => ('scope' in each && each.scope ? [...each.scope.names] : [])));
  const assignments = statements.flatMap((statement) =>
    statement.kind === 'simple' ? [{ statement, ...assignedBy(statement.tokens) }] : [],
  );
  const scheduled = new Set(assignments.flatMap(({ targets, blocking }) => (blocking ? [] : targets.map(nameOf))));
  const immediate = assignments.filter(({ blocking }) => blocking);
  const deferred = new Map<Statement, Tokens>();
  for (const name of new Set(immediate.flatMap(({ targets }) => targets.map(nameOf)))) {
    if (!scheduled.has(name)) continue;
    if (locals.has(name) || collector.assignedBySubroutines.has(name) || !isOrderFree(name, body, collector)) continue;
    for (const { statement, left = [] } of immediate.filter(({ targets }) =>
      targets.some((each) => nameOf(each) === name),
    ))
      deferred.set(statement, code(left[0])`${left} <= ${statement.tokens.slice(left.length + 1)}`);
  }
  return deferred;
}

function isOrderFree(name: string, body: Statement, { subroutines }: Collector): boolean {
  const mayRead = (token: Token): boolean => nameOf(token) === name || subroutines.has(nameOf(token));
  let isFree = true;
  const read = (tokens: Tokens, { blocking }: Writes): void => {
    if (blocking && tokens.some(mayRead)) isFree = false;
  };
  const follow = (statement: Statement, before: Writes): Writes => {
    switch (statement.kind) {
      case 'assertion':
        read(statement.body, before);
        return before;
      case 'block':
        return statement.body.reduce((writes, each) => follow(each, writes), before);
      case 'timed':
      case 'copy':
        return follow(statement.body, before);
      case 'control': {
        const [head] = statement.parts;
        const isLoop = isTokens(head) && !/^(?:if|case[xz]?)$/.test(head[0].text);
        const turn = (entry: Writes): Writes =>
          statement.parts.reduce<Writes>((joined, part) => {
            if (isTokens(part)) read(part, entry);
            const exit = isTokens(part) ? entry : follow(part, entry);
            return { blocking: joined.blocking || exit.blocking, nonBlocking: joined.nonBlocking || exit.nonBlocking };
          }, entry);
        const after = turn(before);
        const isNew = after.blocking !== before.blocking || after.nonBlocking !== before.nonBlocking;
        return isLoop && isNew ? turn(after) : after;
      }
      case 'simple': {
        const { tokens } = statement;
        const { left = [], targets, blocking } = assignedBy(tokens);
        const own = targets.filter((target) => nameOf(target) === name);
        const others = tokens.filter((_, index) => index >= left.length || !own.includes(left[index]));
        read(others, before);
        if (own.length === 0) return before;
        if (!blocking) return { ...before, nonBlocking: true };
        if (before.nonBlocking || targets.length > 1 || tokens[left.length].text !== '=') isFree = false;
        return { ...before, blocking: true };
      }
    }
  };
  follow(body, { blocking: false, nonBlocking: false });
  return isFree;
}
