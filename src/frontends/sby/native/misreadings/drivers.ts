/** Finds signals with several drivers. Yosys's own reader joins the drivers to each other, or lets a constant win. */
import type { InputError } from '../../../../model/errors.ts';
import { groupBy } from '../../../../model/groups.ts';
import { type Hierarchy, lexicalScopes } from '../../../systemverilog/lowering/hierarchy.ts';
import { type Expression, type TreeSymbol, walk } from '../../../systemverilog/slang/tree.ts';
import type { Procedure } from './procedures.ts';
import { overlap, type Target, targetsOf } from './targets.ts';

interface Driver {
  readonly target: Target;
  /** What two assignments of one procedure share. */
  readonly source: object;
  /** A `first` value goes with a procedure, and a `tristate` driver with others of its kind. */
  readonly kind: 'continuous' | 'tristate' | 'procedure' | 'first';
}

function mayFloat(root: Expression): boolean {
  let found = false;
  walk(
    root,
    (node) => !(found ||= node.kind.endsWith('IntegerLiteral') && 'value' in node && /z/.test(String(node.value))),
  );
  return found;
}

function driversIn(hierarchy: Hierarchy, member: TreeSymbol, procedures: ReadonlyMap<TreeSymbol, Procedure>): Driver[] {
  const driving = (node: Expression | undefined, kind: Driver['kind']): Driver[] =>
    node?.kind === 'Assignment'
      ? targetsOf(hierarchy, node.left).map((target) => ({ target, source: node, kind }))
      : [];
  const whole = (link: string, type: string, kind: Driver['kind']): Driver[] =>
    targetsOf(hierarchy, { kind: 'NamedValue', symbol: link, type, at: member.at }).map((target) => ({
      target,
      source: member,
      kind,
    }));
  const kindOf = (value: Expression): Driver['kind'] => (mayFloat(value) ? 'tristate' : 'continuous');
  switch (member.kind) {
    case 'ContinuousAssign':
      return driving(member.assignment, kindOf(member.assignment));
    case 'Instance':
      return member.connections.flatMap(({ port, expr }) =>
        port.kind === 'Port' && port.direction === 'Out' ? driving(expr, 'continuous') : [],
      );
    case 'InstanceArray':
      return (member.members ?? []).flatMap((element) => driversIn(hierarchy, element, procedures));
    case 'PrimitiveInstance':
      return member.ports.flatMap((port) =>
        driving(port, /if[01]$/.test(member.primitiveType) ? 'tristate' : 'continuous'),
      );
    case 'Port':
      return member.direction === 'In' && member.internalSymbol
        ? whole(member.internalSymbol, member.type, 'continuous')
        : [];
    case 'Net':
    case 'Variable': {
      if (!member.initializer) return [];
      return whole(
        `${member.addr} ${member.name}`,
        member.type,
        member.kind === 'Net' ? kindOf(member.initializer) : 'first',
      );
    }
    case 'ProceduralBlock': {
      const kind = member.procedureKind === 'Initial' ? 'first' : 'procedure';
      return (procedures.get(member)?.targets ?? []).map((target) => ({ target, source: member, kind }));
    }
    default:
      return [];
  }
}

function clash(a: Driver, b: Driver, isMemory: boolean): boolean {
  if (a.source === b.source || !overlap(a.target, b.target)) return false;
  const kinds = new Set([a.kind, b.kind]);
  if (kinds.has('continuous')) return true;
  if (kinds.has('tristate')) return kinds.size > 1;
  return !kinds.has('first') && !isMemory;
}

export function rivalDrivers(hierarchy: Hierarchy, procedures: ReadonlyMap<TreeSymbol, Procedure>): InputError[] {
  const drivers = hierarchy.scopes
    .flatMap(({ symbol, isBox }) => (isBox ? [] : (symbol.members ?? [])))
    .flatMap((member) => driversIn(hierarchy, member, procedures));
  return [...groupBy(drivers, ({ target }) => target.variable)].flatMap(([address, all]) => {
    const symbol = hierarchy.symbolAt(String(address));
    if (symbol?.kind !== 'Net' && symbol?.kind !== 'Variable') return [];
    // Yosys resolves these nets, and gives each call of a subroutine variables of its own.
    const isResolved = symbol.kind === 'Net' && /^w(?:and|or)$/.test(symbol.netType.name);
    if (isResolved || isInSubroutine(hierarchy, symbol)) return [];
    const isMemory = hierarchy.types.of(symbol.type).kind === 'unpacked';
    const second = all.find((driver, at) => all.some((other, before) => before < at && clash(other, driver, isMemory)));
    const message = `'${symbol.name}' has several drivers, which Yosys's own reader would join to each other`;
    return second ? hierarchy.errorAt(second.target.node, message) : [];
  });
}

function isInSubroutine(hierarchy: Hierarchy, symbol: TreeSymbol): boolean {
  const owner = hierarchy.ownerOf(symbol);
  return !owner || lexicalScopes(owner).some(({ kind }) => kind === 'subroutine');
}
