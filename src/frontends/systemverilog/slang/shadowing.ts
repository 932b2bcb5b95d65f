import { nameOf, type Tokens } from '../source/token.ts';
import type { TreeSymbol } from './tree.ts';

const NAMED_VALUES = new Set(['Net', 'Variable', 'Parameter', 'TypeAlias', 'EnumValue', 'ExplicitImport']);
const INNER_SCOPES = new Set(['GenerateBlock', 'GenerateBlockArray', 'StatementBlock', 'Subroutine']);

const membersOf = ({ members = [] }: TreeSymbol): TreeSymbol[] =>
  members.flatMap((member) => (member.kind === 'EnumType' ? (member.members ?? []) : [member]));

/**
 * Whether a scope mentions a name before it declares it, while a scope around it has that name too. The standard then
 * means the outer one (IEEE 1800-2017, 26.3), but slang takes the inner one if it is allowed to look ahead.
 */
export function hidesOuterName(root: TreeSymbol, tokens: Tokens): boolean {
  const units = (root.members ?? []).filter(({ kind }) => kind === 'CompilationUnit').flatMap(membersOf);
  const packages = units.filter(({ kind }) => kind === 'Package');
  const everywhere = new Set([...units, ...packages.flatMap(membersOf)].map(({ name }) => name));
  const seen = new Set<number | undefined>();

  const isMentioned = (name: string, from: number, to: number): boolean => {
    for (let at = from + 1; at < to; at++) {
      const isMember = tokens[at - 1].text === '.' || tokens[at - 1].text === '::';
      if (tokens[at].kind === 'word' && !isMember && nameOf(tokens[at]) === name) return true;
    }
    return false;
  };

  const pending: { scope: TreeSymbol; outer: readonly ReadonlySet<string>[] }[] = [{ scope: root, outer: [] }];
  for (const { scope, outer } of pending) {
    const members = membersOf(scope);
    const ports = new Set(
      members.filter(({ kind }) => kind === 'Port' || kind === 'FormalArgument').map(({ name }) => name),
    );
    const around = [...outer, new Set(members.map(({ name }) => name))];
    for (const member of members) {
      const { kind, name, at } = member;
      if (member.kind === 'Instance') pending.push({ scope: member.body, outer: [everywhere] });
      else if (INNER_SCOPES.has(kind) || kind === 'InstanceArray') pending.push({ scope: member, outer: around });
      if (!NAMED_VALUES.has(kind) || at === undefined || scope.at === undefined || seen.has(at)) continue;
      seen.add(at);
      if (!ports.has(name) && outer.some((names) => names.has(name)) && isMentioned(name, scope.at, at)) return true;
    }
  }
  return false;
}
