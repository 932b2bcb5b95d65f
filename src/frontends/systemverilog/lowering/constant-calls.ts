/**
 * In a constant call slang skips the initialisers of static variables, and forgets those of a loop's body between its
 * turns. A parameter is evaluated again, which shows that. A call in a range or a generate condition is not,
 * so if its function has such a variable, it is refused.
 */
import { type Expression, type Statement, type TreeNode, type TreeSymbol, walk } from '../slang/tree.ts';
import { errorAt, nameOf } from '../source/token.ts';
import { calleeOf } from './effects.ts';
import type { Lowering } from './lowering.ts';

function isZero(node: Expression): boolean {
  if (node.kind === 'Conversion') return isZero(node.operand);
  return (
    (node.kind === 'IntegerLiteral' || node.kind === 'UnbasedUnsizedIntegerLiteral') &&
    /(?:^|'s?[bdh])0+$/.test(node.value)
  );
}

/** Whether slang may run this code, or a function that it calls, otherwise than a simulator does. */
function isInDoubt(lowering: Lowering, body: TreeNode, seen = new Set<TreeNode>(), isInLoop = false): boolean {
  let found = false;
  walk(body, (each) => {
    const node = each as Statement | Expression;
    const symbol = node.kind === 'VariableDeclaration' ? lowering.symbolAt(node.symbol) : undefined;
    if (symbol?.kind === 'Variable' && symbol.lifetime === 'Static') {
      const { initializer } = symbol;
      found ||= isInLoop || (!!initializer && (lowering.typeOf(symbol).isFourState || !isZero(initializer)));
    }
    const callee = calleeOf(lowering, node as Expression);
    if (callee && !seen.has(callee)) found ||= isInDoubt(lowering, callee.body, seen.add(callee));
    if (!isInLoop && node.kind.endsWith('Loop') && 'body' in node) found ||= isInDoubt(lowering, node.body, seen, true);
    return !found;
  });
  return found;
}

export function refuseUnseenCalls(lowering: Lowering): void {
  const { scopes, tokens, compilation } = lowering.hierarchy;
  const functions = new Map(
    scopes.flatMap(({ symbol }) => (symbol.kind === 'Subroutine' ? [[symbol.at, symbol] as const] : [])),
  );
  const doubtful = new Set(
    [...functions.values()].filter(({ body }) => isInDoubt(lowering, body)).map(({ name }) => name),
  );
  if (doubtful.size === 0) return;
  const seen = new Set<number>();
  const visit = (found: TreeNode): boolean => {
    const { kind, members = [] }: TreeNode & Pick<TreeSymbol, 'members'> = found;
    if (kind.startsWith('Generate')) {
      walk(members, visit);
      return false;
    }
    let { at = 0 } = found;
    while (kind === 'Call' && tokens[at].text === '(') at++;
    while (kind === 'Call' && /^(?:\.|::)$/.test(tokens[at + 1].text)) at += 2;
    if (kind === 'Call' || kind === 'Subroutine') seen.add(at);
    return true;
  };
  walk(compilation.root, visit);
  tokens.forEach((token, at) => {
    if (!doubtful.has(nameOf(token)) || tokens[at + 1].text !== '(' || tokens[at - 1].text === '.' || seen.has(at))
      return;
    const message = `the value of this constant call is in doubt, since '${nameOf(token)}' has static variables`;
    lowering.errors.push(errorAt(token, message, "make the function and its variables 'automatic'"));
  });
}
