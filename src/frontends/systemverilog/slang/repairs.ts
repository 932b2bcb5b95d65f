/** Mends slang's tree where slang gives up on code whose meaning is not in doubt. */
import { type TreeNode, type TreeSymbol, walk } from './tree.ts';

const SURROUNDING =
  /^(?:Timed|Block|List|Conditional|Case|(?:For|Repeat|Foreach|While|DoWhile|Forever)Loop|ImmediateAssertion)$/;

/**
 * slang reports no error in a branch that a constant rules out, such as a reversed range under `if (I < N)`. It still
 * wraps every statement around that code in an `Invalid` node. Those are unwrapped, and the code itself stays invalid.
 */
export function unwrapStatements(root: TreeSymbol): void {
  walk(root, (node: TreeNode & { child?: TreeNode }) => {
    const { kind, child } = node;
    if (kind !== 'Invalid' || !child || !SURROUNDING.test(child.kind) || 'type' in node) return true;
    delete node.child;
    Object.assign(node, child);
    return true;
  });
}

type Declaration = Extract<TreeSymbol, { kind: 'Net' | 'Variable' }>;

const shapeOf = (symbol: Declaration): string =>
  `${symbol.kind === 'Net' ? symbol.netType.name : symbol.lifetime} ${symbol.type}`;

/**
 * Yosys takes two like declarations of a name for one, with the attributes of both. `suspects` are the positions at
 * which slang has found a name defined again. It gives those that are merged in every instance.
 */
export function mergeRedeclarations(
  root: TreeSymbol,
  suspects: ReadonlySet<number | undefined>,
): Set<number | undefined> {
  const [merged, refused] = [new Set<number | undefined>(), new Set<number | undefined>()];
  if (suspects.size === 0) return merged;
  walk(root, (node) => {
    const { members } = node as TreeSymbol;
    if (!members?.some(({ at }) => suspects.has(at))) return true;
    const kept = members.filter((second) => {
      if (!suspects.has(second.at) || (second.kind !== 'Net' && second.kind !== 'Variable')) return true;
      const first = members.find(({ name, kind }) => name === second.name && kind !== 'Port');
      const isLike = first !== second && first?.kind === second.kind && shapeOf(first) === shapeOf(second);
      const isMerged = isLike && !second.initializer;
      (isMerged ? merged : refused).add(second.at);
      if (isMerged) Object.assign(first, { attributes: [...(first.attributes ?? []), ...(second.attributes ?? [])] });
      return !isMerged;
    });
    Object.assign(node, { members: kept });
    return true;
  });
  return new Set([...merged].filter((at) => !refused.has(at)));
}
