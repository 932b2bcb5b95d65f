/** What a piece of code may assign and check, found without running it. */
import {
  actionsOf,
  addressOf,
  type Expression,
  type ExpressionOf,
  type Statement,
  type SymbolOf,
  type TreeNode,
  walk,
} from '../slang/tree.ts';
import type { Lowering } from './lowering.ts';
import type { Variable } from './variable.ts';

export interface Effects {
  /** The static variables that it may assign at once, and those that it may assign by `<=`. */
  readonly now: Set<Variable>;
  readonly later: Set<Variable>;
  /** Whether it has an assertion, or calls `$error` or `$fatal`. */
  asserts: boolean;
  /** The action blocks of its assertions, and the calls among their match items. */
  actions?: TreeNode[];
  reports: boolean;
}

export const isReport = (node: Expression): boolean =>
  node.kind === 'Call' && (node.subroutine === '$error' || node.subroutine === '$fatal');

/** slang prints the seed of `$random` as an input, though the call changes it. */
export const isSeed = ({ subroutine }: ExpressionOf<'Call'>, position: number): boolean =>
  position === 0 && /^\$u?random$/.test(subroutine);

export const isStep = (node: Expression): boolean => node.kind === 'UnaryOp' && /^(?:Pre|Post)/.test(node.op);

/** The subroutine of the user's that a call names. The name of a built-in one has no address. */
export function calleeOf(lowering: Lowering, node: Expression): SymbolOf<'Subroutine'> | undefined {
  const symbol = node.kind === 'Call' && /^\d/.test(node.subroutine) ? lowering.symbolAt(node.subroutine) : undefined;
  return symbol?.kind === 'Subroutine' ? symbol : undefined;
}

/** The static variables on the left side of an assignment. */
export function targetsOf(lowering: Lowering, node: Expression): Variable[] {
  const inAll = (nodes: readonly Expression[] = []): Variable[] => nodes.flatMap((each) => targetsOf(lowering, each));
  switch (node.kind) {
    case 'NamedValue':
    case 'HierarchicalValue': {
      const symbol = lowering.symbolAt(node.symbol);
      if (symbol?.kind === 'ModportPort' && symbol.explicitConnection) return inAll([symbol.explicitConnection]);
      if (symbol?.kind === 'ClockVar' && symbol.initializer) return inAll([symbol.initializer]);
      const variable = lowering.variableOf(symbol);
      return variable ? [variable] : [];
    }
    case 'ElementSelect':
    case 'RangeSelect':
    case 'MemberAccess':
      return inAll([node.value]);
    case 'Concatenation':
      return inAll(node.operands);
    case 'SimpleAssignmentPattern':
      return inAll(node.elements);
    case 'Streaming':
      return inAll(node.streams.map(({ operand }) => operand));
    case 'Assignment':
      return inAll([node.left]);
    case 'Conversion':
      return inAll([node.operand]);
    default:
      return [];
  }
}

/** It follows calls. The action blocks of assertions are left out, since they are never run. */
export function effectsOf(lowering: Lowering, ...roots: TreeNode[]): Effects {
  const effects: Effects = { now: new Set(), later: new Set(), asserts: false, reports: false };
  const assigns = (target: Expression, set = effects.now): void =>
    targetsOf(lowering, target).forEach((each) => set.add(each));
  const code = new Set<TreeNode>(roots);
  const visit = (found: TreeNode): boolean => {
    const node = found as Expression | Statement;
    if (node.kind === 'ImmediateAssertion' || node.kind === 'ConcurrentAssertion') {
      effects.asserts = true;
      for (const action of actionsOf(node)) (effects.actions ??= []).push(action);
      code.add(node.kind === 'ImmediateAssertion' ? node.cond : node.propertySpec);
      return false;
    }
    const { matchItems } = found as { matchItems?: readonly Expression[] };
    for (const item of matchItems ?? []) if (item.kind === 'Call') (effects.actions ??= []).push(item);
    if (node.kind === 'Call' && effects.actions?.includes(node)) return false;
    if (node.kind === 'Assignment') assigns(node.left, node.isNonBlocking ? effects.later : effects.now);
    else if (node.kind === 'UnaryOp' && isStep(node)) assigns(node.operand);
    else if (node.kind === 'Call') {
      const callee = calleeOf(lowering, node);
      effects.reports ||= isReport(node);
      if (callee) code.add(callee.body);
      node.arguments?.forEach((actual, position) => {
        const formal = callee?.arguments[position];
        const local = formal && lowering.variableOf(lowering.symbolAt(String(formal.addr)));
        if (local) effects.now.add(local);
        // A method that gives no value, such as `sort`, changes its object.
        const isObject = !callee && position === 0 && node.type === 'void' && !node.subroutine.startsWith('$');
        if (formal?.direction === 'Ref' ? !formal.flags?.includes('const') : isObject || isSeed(node, position))
          assigns(actual);
      });
    }
    return true;
  };
  for (const root of code) walk(root, visit);
  return effects;
}

/** The addresses of the symbols that some code names, in the subroutines that it calls too unless told otherwise. */
export function namesIn(lowering: Lowering, root: TreeNode, { followsCalls = true } = {}): Set<number> {
  const [names, code] = [new Set<number>(), new Set([root])];
  for (const each of code) {
    walk(each, (found) => {
      const node = found as Expression;
      if (node.kind === 'NamedValue' || node.kind === 'HierarchicalValue')
        names.add(lowering.symbolAt(node.symbol)?.addr ?? addressOf(node.symbol));
      if (followsCalls) code.add(calleeOf(lowering, node)?.body ?? root);
      return true;
    });
  }
  return names;
}

const acting = new WeakMap<Expression, boolean>();

/** False if evaluating an expression is sure to change nothing and to check nothing. */
export function mayAct(node: Expression): boolean {
  if (node.kind === 'NamedValue' || node.kind === 'IntegerLiteral') return false;
  let acts = acting.get(node);
  if (acts !== undefined) return acts;
  acts = node.kind === 'Assignment' || isStep(node) || (node.kind === 'Call' && /^\d/.test(node.subroutine));
  walk(node, (child) => {
    if (child === node) return !acts;
    if (!('type' in child)) return true;
    acts ||= mayAct(child as Expression);
    return false;
  });
  acting.set(node, acts);
  return acts;
}
