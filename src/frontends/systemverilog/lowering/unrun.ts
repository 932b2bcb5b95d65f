/** Code that a simulator runs and the model does not. Nothing that is checked may depend on what it assigns. */
import type { TreeNode } from '../slang/tree.ts';
import { nameOf } from '../source/token.ts';
import { type Effects, effectsOf } from './effects.ts';
import type { Lowering } from './lowering.ts';

function omit(lowering: Lowering, node: TreeNode, { now, later }: Effects, message: string): void {
  const assigned = [...now, ...later].filter(({ isHidden }) => !isHidden);
  if (assigned.length === 0) return;
  const error = lowering.errorAt(node, message);
  lowering.omissions.push(error);
  for (const variable of assigned) variable.fault ??= error;
}

/** Action blocks, and calls among the match items of a sequence (IEEE 1800-2017, 16.11). */
export function omitActions(lowering: Lowering, all: readonly Effects[], checksReports: boolean): void {
  const actions = new Set(all.flatMap((effects) => effects.actions ?? []));
  for (const node of actions) {
    const effects = effectsOf(lowering, node);
    for (const inner of effects.actions ?? []) actions.add(inner);
    const place = node.kind === 'Call' ? 'a call among the match items' : 'an action block';
    omit(lowering, node, effects, `an assignment in ${place} is not supported`);
    if (node.kind === 'Call' && effects.reports)
      (checksReports ? lowering.errors : lowering.omissions).push(
        lowering.errorAt(node, '$error or $fatal among the match items cannot be checked'),
      );
  }
}

/** C code that is imported with `context` may call whatever the design exports (35.5.3). */
export function omitExports(lowering: Lowering): void {
  const { scopes, tokens } = lowering.hierarchy;
  const subroutines = scopes.flatMap(({ symbol }) => symbol.members ?? []).filter((each) => each.kind === 'Subroutine');
  if (!subroutines.some(({ flags }) => flags?.includes('context'))) return;
  // slang does not print the exports.
  const exported = new Set<string>();
  tokens.forEach(({ text }, at) => {
    if (text !== 'export' || !tokens[at + 1].text.startsWith('"DPI')) return;
    exported.add(nameOf(tokens[at + (tokens[at + 3].text === '=' ? 5 : 3)]));
  });
  for (const each of subroutines.filter(({ name }) => exported.has(name)))
    omit(lowering, each, effectsOf(lowering, each.body), `'${each.name}' may be called from C, which is not read`);
}
