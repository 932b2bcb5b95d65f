import { assignedBy } from '../../systemverilog/source/assignment.ts';
import { findOutside, skip, split, unwrap } from '../../systemverilog/source/brackets.ts';
import { code } from '../../systemverilog/source/lexer.ts';
import { isTokens, type Statement, statementsIn } from '../../systemverilog/source/outline.ts';
import type { Scope } from '../../systemverilog/source/scope.ts';
import {
  append,
  errorAt,
  isIdentifier,
  isLookedUp,
  nameOf,
  type Token,
  type Tokens,
} from '../../systemverilog/source/token.ts';
import { liftAssertion, type Position } from './assertions.ts';
import { withBrokenClaimsUnknown } from './claims.ts';
import type { Context } from './context.ts';
import { liftExpressions, SAMPLED_FUNCTIONS } from './expressions.ts';
import { refuseFreeValues } from './free-values.ts';
import { isConstant, spellOutCase } from './matching.ts';

export interface Surroundings {
  readonly context: Context;
  readonly within: Position['within'];
  /** The scope around the procedure or subroutine. */
  readonly outer: Scope;
  readonly blocks: readonly string[];
  /** Counters of the enclosing loops that are declared outside the procedure. */
  readonly counters: readonly string[];
  /** An `initial` procedure is printed twice: once for its first values, and once for its assertions. */
  readonly keep: 'everything' | 'assignments' | 'assertions';
  /** Whether the names of its blocks are already taken. */
  readonly isCopy?: boolean;
  /** Simple statements that are to be printed as other tokens. */
  readonly rewritten?: ReadonlyMap<Statement, Tokens>;
  /** Qualifies the names in tokens that are printed in a scope. */
  relocate(tokens: Tokens, scope: Scope): Tokens;
}

/** The names that `statement` assigns at once. */
export const blockingTargets = (statement: Statement): string[] =>
  statementsIn(statement).flatMap((each) => {
    const assigned = each.kind === 'simple' ? assignedBy(each.tokens) : undefined;
    return assigned?.blocking ? assigned.targets.map(nameOf) : [];
  });

/** `$display` and its kin act only on a simulator. */
export const isSimulatorTask = (tokens: Tokens): boolean =>
  tokens[0].kind === 'system' && !/^\$(?:readmem[bh]|cast|unit|root)$/.test(tokens[0].text);

export function declaredWithin(name: string, scope: Scope, outer: Scope): boolean {
  for (let inner: Scope | undefined = scope; inner && inner !== outer; inner = inner.parent) {
    if (inner.names.has(name)) return true;
  }
  return false;
}

export function liftStatement(statement: Statement, around: Surroundings): Tokens {
  const { context, keep } = around;
  const lift = (tokens: Tokens, scope = context.scope): Tokens => {
    refuseConditionalEffects(tokens, context);
    if (around.within === 'initial' && keep === 'assignments')
      refuseFreeValues(tokens, "an 'initial' procedure that assigns");
    if (around.within === 'always') refuseLostState(tokens, context);
    return around.relocate(liftExpressions(afterEdge(tokens, context), { ...context, scope }), scope);
  };
  const isOwn = (name: string): boolean => declaredWithin(name, context.scope, around.outer);
  switch (statement.kind) {
    case 'assertion': {
      if (keep === 'assignments') return code(statement.keyword)`;`;
      const isProcedureVariable = (name: string): boolean => isOwn(name) || around.counters.includes(name);
      const position = { within: around.within, blocks: around.blocks, isProcedureVariable };
      const isImmediate = statement.form === 'immediate';
      if (isImmediate) refuseConditionalEffects(statement.body, context);
      const body = isImmediate ? afterEdge(statement.body, context) : statement.body;
      return around.relocate(liftAssertion({ ...statement, body }, context, position), context.scope);
    }
    case 'block': {
      const { scope, keyword } = statement;
      if (keyword.text === 'fork') throw errorAt(keyword, "'fork' is not supported", 'it describes no hardware');
      const blocks = scope.name ? [...around.blocks, nameOf(scope.name)] : around.blocks;
      const body = statement.body.flatMap((each) =>
        liftStatement(each, { ...around, context: { ...context, scope }, blocks }),
      );
      const write = code(keyword);
      return write`begin ${scope.name && !around.isCopy ? write`: ${scope.name}` : []} ${body} end`;
    }
    case 'control': {
      const spelledOut =
        (around.within !== 'initial' ? withBrokenClaimsUnknown(statement, context) : undefined) ??
        spellOutCase(statement, context.scope) ??
        spellOutRepeat(statement, context);
      const [head] = statement.parts;
      if (spelledOut && isTokens(head) && head[0].text !== 'repeat')
        refuseFreeValues(head, "the subject of this 'case'");
      if (spelledOut) return liftStatement(spelledOut, around);
      const scope = statement.scope ?? context.scope;
      const counters =
        isTokens(head) && head[0].text === 'for' ? assignedBy(head.slice(2)).targets.slice(-1).map(nameOf) : [];
      const inner = { ...around, context: { ...context, scope }, counters: [...around.counters, ...counters] };
      return statement.parts.flatMap((part) => (isTokens(part) ? lift(part, scope) : liftStatement(part, inner)));
    }
    case 'copy':
      return liftStatement(statement.body, { ...around, keep: 'assignments', isCopy: true });
    case 'timed': {
      const [sign] = statement.timing;
      // A delay before an assertion under `initial` only lets the nets settle.
      if (sign.text === '#' && keep === 'assertions') return liftStatement(statement.body, around);
      const what = sign.text === '#' ? 'a delay between statements' : 'waiting in the middle of a procedure';
      throw errorAt(sign, `${what} is not supported`, 'it describes no hardware');
    }
    case 'simple': {
      const tokens = around.rewritten?.get(statement) ?? statement.tokens;
      const { left, targets, blocking } = assignedBy(tokens);
      const isForeign = targets.some((target) => !isOwn(nameOf(target))) && !isDeclaration(tokens);
      if (isSimulatorTask(tokens) || (keep === 'assertions' && (isForeign || tokens[0].kind === 'system'))) {
        return code(tokens[0])`;`;
      }
      const event = findOutside(tokens, '@');
      if (event >= 0) throw errorAt(tokens[event], 'waiting in the middle of an assignment is not supported');
      const twice = left && !/^<?=$/.test(tokens[left.length].text) && left.find((token) => hasEffect(token, context));
      if (twice) throw errorAt(twice, `'${twice.text}' on the left of a compound assignment is not supported`);
      // Under `initial` both kinds of assignment give a first value, and Yosys knows only one of them.
      if (around.within === 'initial' && left && !blocking) {
        return lift(code(tokens[0])`${left} = ${tokens.slice(left.length + 1)}`);
      }
      return lift(tokens);
    }
  }
}

const isDeclaration = (tokens: Tokens): boolean =>
  tokens[0].kind === 'word' && (!isIdentifier(tokens[0]) || isIdentifier(tokens[1]));

function spellOutRepeat(statement: Extract<Statement, { kind: 'control' }>, context: Context): Statement | undefined {
  const [head, body] = statement.parts;
  if (!isTokens(head) || head[0].text !== 'repeat') return undefined;
  const left = context.collector.fresh(head[0], 'count');
  return {
    ...statement,
    parts: [code(head[0])`for (longint ${left} = ${head.slice(1)}; ${left} > 0; ${left}--)`, body],
  };
}

/** A procedure runs after its clock's edge, while the model gives it the values from before. Only the clock differs. */
function afterEdge(tokens: Tokens, { procedureClock }: Context): Tokens {
  if (!procedureClock) return tokens;
  const [edge, ...rest] = split(procedureClock, 'iff')[0];
  const clock = unwrap(rest);
  const result: Token[] = [];
  for (let index = 0; index < tokens.length;) {
    const token = tokens[index];
    const isClock =
      isLookedUp(tokens, index) && clock.every(({ text }, offset) => tokens[index + offset]?.text === text);
    if (isClock && edge.text === 'edge')
      throw errorAt(token, "reading the clock in a procedure with 'edge' is not supported");
    const end = isClock
      ? index + clock.length
      : SAMPLED_FUNCTIONS.has(token.text) && index + 1 < tokens.length
        ? skip(tokens, index + 1)
        : index + 1;
    append(result, isClock ? code(token)`1'b${edge.text === 'posedge' ? 1 : 0}` : tokens.slice(index, end));
    index = end;
  }
  return result;
}

function refuseLostState(tokens: Tokens, { collector, scope }: Context): void {
  tokens.forEach((token, index) => {
    if (!collector.statefulFunctions.has(token.text)) return;
    if (tokens[index + 1]?.text === '(' && !isConstant(tokens.slice(index + 1, skip(tokens, index + 1)), scope)) return;
    const message = `'${token.text}' keeps a value between calls, and calling it with constants alone is not supported`;
    throw errorAt(token, message, "declare it 'automatic', or move its variable into the module");
  });
}

const hasEffect = ({ text }: Token, { collector }: Context): boolean =>
  text === '++' || text === '--' || collector.effectfulFunctions.has(text);

/** Yosys evaluates both sides of `?:`, `&&` and `||`, with the assertions and assignments of the side not taken. */
export function refuseConditionalEffects(tokens: Tokens, context: Context): void {
  let condition: Token | undefined;
  tokens.forEach((token) => {
    const { text } = token;
    if (text === ';') condition = undefined;
    else if (text === '?' || text === '&&' || text === '||') condition ??= token;
    if (condition && hasEffect(token, context)) {
      const message = `'${text}' asserts or assigns, which is not supported after '${condition.text}'`;
      throw errorAt(token, message, "put it under an 'if' instead");
    }
  });
}
