/** Makes sure that every assertion in the tree ends as a check or as a named skip. */
import type { Skip } from '../../../model/aig/design.ts';
import { EVERY_STEP } from '../../../model/word/term.ts';
import { actionsOf, nameIn, type Statement, type TreeNode, walk } from '../slang/tree.ts';
import { describe, isAssertion, isLabel } from './assertions.ts';
import type { Lowering } from './lowering.ts';

/** An assertion that no path of its procedure reaches becomes a check that never starts. It gives the others. */
export function accountForAssertions(lowering: Lowering): Skip[] {
  const { terms, hierarchy, reached, checks } = lowering;
  const skips: Skip[] = [];
  const search = (root: TreeNode, path: readonly string[], reason?: string): void =>
    walk(root, (found) => {
      const node = found as Statement;
      if (node.kind === 'Block' && node.block && nameIn(node.block) !== '' && !isLabel(lowering, node)) {
        search(node.body, [...path, nameIn(node.block)], reason);
        return false;
      }
      if (!isAssertion(node)) return !('type' in node) || root.kind === 'ClassType';
      for (const action of actionsOf(node)) search(action, path, 'it stands in an action block');
      if (reached.has(node)) return false;
      const about = describe(lowering, node, path);
      if (reason) skips.push({ name: about.name, kind: about.role, place: about.place, reason });
      else
        checks.push({ ...about, once: false, start: terms.false, body: { holds: terms.true, clocks: [EVERY_STEP] } });
      return false;
    });
  for (const { symbol, path, isBox } of hierarchy.scopes) {
    for (const member of symbol.members ?? []) {
      if (isBox) search(member, path, 'it stands in a black box');
      else if (member.kind === 'ProceduralBlock')
        search(member.body, path, member.procedureKind === 'Final' ? "it stands under 'final'" : undefined);
      else if (member.kind === 'Subroutine') search(member.body, [...path, member.name], 'no call reaches it');
      else if (member.kind === 'ClassType') search(member, [...path, member.name], 'it stands in a class');
    }
  }
  return skips;
}
