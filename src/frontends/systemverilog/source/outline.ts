import type { Scope } from './scope.ts';
import { append, type Token, type Tokens } from './token.ts';

/**
 * The outline of a source file: as much structure as it takes to find each assertion and its context. Everything else
 * stays a list of tokens.
 */
export type Item =
  /** A module, interface, package or generate block. */
  | {
      readonly kind: 'scope';
      readonly scope: Scope;
      readonly head: Tokens;
      readonly items: Item[];
      readonly tail: Tokens;
    }
  /** A generate `if`, `for` or `case`: its own tokens, and its blocks. */
  | { readonly kind: 'generate'; readonly parts: readonly (Tokens | Item)[] }
  | { readonly kind: 'procedure'; readonly keyword: Token; readonly body: Statement }
  | {
      readonly kind: 'subroutine';
      readonly scope: Scope;
      readonly head: Tokens;
      readonly body: readonly Statement[];
      readonly tail: Tokens;
    }
  | Assertion
  /** A declaration, assignment or instantiation, up to its semicolon. */
  | { readonly kind: 'plain'; readonly tokens: Tokens }
  /** Something that is passed on as it is, such as a class. */
  | { readonly kind: 'verbatim'; readonly tokens: Tokens };

export type Statement =
  | {
      readonly kind: 'block';
      readonly scope: Scope;
      readonly keyword: Token;
      readonly body: readonly Statement[];
    }
  /** An `if`, a `case` or a loop: its own tokens, and the statements under it. */
  | {
      readonly kind: 'control';
      readonly scope?: Scope;
      /** Whether it claims that one of its branches is always taken: `unique`, `priority` or `full_case`. */
      readonly claimsFull: boolean;
      /** Whether a `case` claims that no two items match at once: `unique`, `unique0` or `parallel_case`. */
      readonly claimsParallel?: boolean;
      /** The words of a comment to synthesis after the head of a `case`. Only a comparison heeds them. */
      readonly pragmas?: readonly string[];
      readonly parts: readonly (Tokens | Statement)[];
    }
  /** A statement behind `@…`, `#…` or `wait (…)`, all of which is `timing`. */
  | { readonly kind: 'timed'; readonly timing: Tokens; readonly body: Statement }
  | Assertion
  /** A statement that is printed a second time, without its assertions and names. The parser makes none. */
  | { readonly kind: 'copy'; readonly body: Statement }
  | { readonly kind: 'simple'; readonly tokens: Tokens };

/** An assertion statement, without its action block. */
export interface Assertion {
  readonly kind: 'assertion';
  readonly label?: Token;
  readonly keyword: Token;
  readonly form: 'immediate' | 'property' | 'sequence';
  /** What stands between its parentheses. */
  readonly body: Tokens;
  readonly assignsInAction: boolean;
}

export const isTokens = (part: Tokens | Item | Statement): part is Tokens => Array.isArray(part);

function childrenOf(statement: Statement): readonly Statement[] {
  if (statement.kind === 'block') return statement.body;
  if (statement.kind === 'timed') return [statement.body];
  return statement.kind === 'control' ? statement.parts.flatMap((part) => (isTokens(part) ? [] : [part])) : [];
}

/** A statement and all those under it, in source order. */
export function statementsIn(statement: Statement): Statement[] {
  const found: Statement[] = [];
  const pending = [statement];
  for (let next = pending.pop(); next; next = pending.pop()) {
    found.push(next);
    append(pending, childrenOf(next).toReversed());
  }
  return found;
}
