/** Finds the parts of SystemVerilog that Yosys's own reader refuses, or passes over in silence. */
import type { InputError } from '../../../../model/errors.ts';
import { type Hierarchy, lexicalScopes, type Scope } from '../../../systemverilog/lowering/hierarchy.ts';
import {
  type Assertion,
  type Expression,
  nameIn,
  type Statement,
  type TreeSymbol,
  walk,
} from '../../../systemverilog/slang/tree.ts';
import { errorAt, type Tokens } from '../../../systemverilog/source/token.ts';

/** The code of a scope itself, without that of the scopes within it. */
export function codeOf(members: readonly TreeSymbol[] = []): object[] {
  return members.flatMap((member): object[] => {
    if (member.kind === 'Instance') return member.connections.flatMap(({ expr }) => expr ?? []);
    if (member.kind === 'InstanceArray') return codeOf(member.members);
    if (member.kind === 'Subroutine') return [member.body];
    return member.members || member.kind === 'CheckerInstance' ? [] : [member];
  });
}

export const ignoredBinds = (tokens: Tokens): InputError[] =>
  tokens
    .filter(({ text }) => text === 'bind')
    .map((token) => errorAt(token, "Yosys's own reader would ignore this 'bind'"));

const moduleOf = (scope: Scope): Scope | undefined => lexicalScopes(scope).at(-1);

/** Yosys reads a condition, or `s_eventually` of one, and no clock before it. */
function isPlain(property: Assertion): boolean {
  if (property.kind === 'Unary') return property.op === 'SEventually' && isPlain(property.expr);
  return property.kind === 'Simple' && !property.repetition && property.expr.kind !== 'AssertionInstance';
}

/** Each `bind`, each name that reaches into another instance, and each property with a clock or a sequence in it. */
export function beyondYosys(hierarchy: Hierarchy): InputError[] {
  const found = ignoredBinds(hierarchy.tokens);
  for (const scope of hierarchy.scopes) {
    walk(scope.isBox ? [] : codeOf(scope.symbol.members), (each) => {
      const node = each as Expression | Statement;
      if (node.kind === 'ConcurrentAssertion' && !isPlain(node.propertySpec))
        found.push(hierarchy.errorAt(node, "Yosys's own reader cannot read this property"));
      if (node.kind !== 'HierarchicalValue') return true;
      const symbol = hierarchy.symbolAt(node.symbol);
      const owner = symbol && hierarchy.ownerOf(symbol);
      const message = `Yosys's own reader would take this path to '${nameIn(node.symbol)}' for a new wire that nothing drives`;
      if (!owner || moduleOf(owner) !== moduleOf(scope)) found.push(hierarchy.errorAt(node, message));
      return true;
    });
  }
  return found;
}
