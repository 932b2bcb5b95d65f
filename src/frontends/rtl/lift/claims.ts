/** `full_case`, `parallel_case`, `unique` and `priority` as synthesis reads them: as don't-cares. */
import { assignedBy } from '../../systemverilog/source/assignment.ts';
import { split } from '../../systemverilog/source/brackets.ts';
import { code } from '../../systemverilog/source/lexer.ts';
import { isTokens, type Statement, statementsIn } from '../../systemverilog/source/outline.ts';
import { isLookedUp, nameOf, textOf, type Tokens } from '../../systemverilog/source/token.ts';
import type { Context } from './context.ts';
import { isConstant } from './matching.ts';

type Control = Extract<Statement, { kind: 'control' }>;

/** The left sides under `statement` that mean the same after it. Arrays are left out, as each write would cost a port. */
function targetsOf(statement: Control, { collector }: Context): Tokens[] {
  const inner = statementsIn(statement);
  const locals = new Set(inner.flatMap((each) => ('scope' in each && each.scope ? [...each.scope.names] : [])));
  const assignments = inner.flatMap((each) => {
    const { left, targets, blocking } = each.kind === 'simple' ? assignedBy(each.tokens) : assignedBy([]);
    if (!left || targets.length === 0 || targets.some((target) => collector.arrays.has(nameOf(target)))) return [];
    if (left.some((token, index) => isLookedUp(left, index) && locals.has(nameOf(token)))) return [];
    return [code(left[0])`${left} ${blocking ? '=' : '<='}`];
  });
  return [...new Map(assignments.map((tokens) => [textOf(tokens), tokens])).values()];
}

/** The `case`, and after it an `x` for all that it assigns, should no item match or several in spite of its claims. */
export function withBrokenClaimsUnknown(statement: Control, context: Context): Statement | undefined {
  const { collector, scope } = context;
  const [head, second] = statement.parts;
  if (!collector.comparison?.trustsClaims || !isTokens(head) || !head[0].text.startsWith('case')) return undefined;
  const start = isTokens(second) && second[0].text === 'inside' ? 2 : 1;
  const labels = statement.parts.slice(start, -1).filter(isTokens);
  const items = labels.filter(([first]) => first.text !== 'default');
  const areValues =
    head[0].text === 'case' &&
    start === 1 &&
    items.every((label) => split(label.slice(0, -1), ',').every((item) => isConstant(item, scope)));
  const { claimsFull, claimsParallel, pragmas = [] } = statement;
  const mayMiss = (claimsFull || pragmas.includes('full_case')) && items.length === labels.length;
  const mayOverlap = (claimsParallel || pragmas.includes('parallel_case')) && items.length > 1 && !areValues;
  const targets = mayMiss || mayOverlap ? targetsOf(statement, context) : [];
  const acts = [head, ...items]
    .flat()
    .some(({ text }) => /^(?:\+\+|--)$/.test(text) || collector.effectfulFunctions.has(text));
  if (targets.length === 0 || acts) return undefined;
  collector.trustedClaims.push(head[0]);

  const write = code(head[0]);
  const [first, last, unknown] = ['first', 'last', 'unknown'].map((purpose) => collector.fresh(head[0], purpose));
  const control = (parts: Control['parts']): Control => ({ kind: 'control', claimsFull: false, parts });
  const numbered = items.map((label, index) => ({ label, number: index + 1 }));
  const numberOfMatch = (variable: typeof first, order: typeof numbered): Control =>
    control([
      ...statement.parts.slice(0, start),
      ...order.flatMap(({ label, number }): Control['parts'] => [
        label,
        { kind: 'simple', tokens: write`${variable} = ${number};` },
      ]),
      write`default :`,
      { kind: 'simple', tokens: write`${variable} = 0;` },
      write`endcase`,
    ]);
  const top = Math.floor(Math.log2(items.length));
  const isBroken = write`${mayMiss ? write`${first} == 0` : write`1'b0`} || ${mayOverlap ? write`${first} != ${last}` : write`1'b0`}`;
  // The `x` goes through a variable, since a literal one turns into 0 on its way into a `bit` or an `int`.
  const spoil = targets.flatMap((target) => write`${target} {$bits(${target.slice(0, -1)}){${unknown}}};`);
  return control([
    write`begin automatic logic [${top}:0] ${first}, ${last}; automatic logic ${unknown} = 1'bx;`,
    numberOfMatch(first, numbered),
    ...(mayOverlap ? [numberOfMatch(last, numbered.toReversed())] : []),
    { ...statement, claimsFull: false, claimsParallel: false, pragmas: [] },
    write`if (${isBroken}) begin ${spoil} end end`,
  ]);
}
