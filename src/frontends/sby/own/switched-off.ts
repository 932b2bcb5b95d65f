/** Yosys removes a check that constants switch off, as in `if (OPTION) cover (…)`, so such a cover fails no task. */
import { groupBy } from '../../../model/groups.ts';
import { allX } from '../../../model/word/bits.ts';
import type { Model } from '../../../model/word/model.ts';
import { simulate } from '../../../model/word/simulator.ts';
import { isAssertion } from '../../systemverilog/lowering/assertions.ts';
import type { Hierarchy, Scope } from '../../systemverilog/lowering/hierarchy.ts';
import { addressOf, type Expression, type Statement, walk } from '../../systemverilog/slang/tree.ts';
import { constantOf, countersOf } from '../tree-values.ts';
import type { Cell } from './checks.ts';

/** These give a known value for an unknown one, so the simulator's `x` cannot stand for any value in them. */
const TELLS_X = ['known', 'unknown', 'floating', 'literalUnknown', 'literalFloating'];

/** The checks that the constants of their own module keep from starting. */
function neverStarting(cells: readonly Cell[], model: Model): Set<Cell> {
  const signals = groupBy(model.signals, ({ scope }) => scope.join('.'));
  const ports = new Set(
    [...new Set(cells.map(({ scope }) => scope))].flatMap(({ path, symbol }) => {
      const inputs = (symbol.members ?? []).flatMap((port) =>
        port.kind === 'Port' && port.direction !== 'Out' ? port.name : [],
      );
      return (signals.get(path.join('.')) ?? []).filter(({ name }) => inputs.includes(name)).map(({ term }) => term);
    }),
  );
  const starts = cells.map(({ check }) => check.start);
  const values = simulate(starts, (term) =>
    ports.has(term) || TELLS_X.includes(term.op) ? allX(term.width) : undefined,
  );
  return new Set(cells.filter((_, at) => values[at].ones === 0n && values[at].unknown === 0n));
}

/** The positions of the assertions that stand in a branch or a loop which parameters alone may rule out. */
function optionalIn(hierarchy: Hierarchy, { symbol }: Scope): Set<number | undefined> {
  const [optional, counters] = [new Set<number | undefined>(), new Set<number>()];
  const isStatic = (condition: Expression): boolean => {
    let isStatic = true;
    walk(condition, (each) => {
      const node = each as Expression;
      if (node.kind === 'Call' && /^\$(?:any|init)/.test(node.subroutine)) isStatic = false;
      if ((node.kind === 'NamedValue' || node.kind === 'HierarchicalValue') && !counters.has(addressOf(node.symbol)))
        isStatic &&= /^(?:Parameter|EnumValue)$/.test(hierarchy.symbolAt(node.symbol)?.kind ?? '');
      return isStatic;
    });
    return isStatic;
  };
  const mark = (root: object = []): void => walk(root, (node) => !isAssertion(node) || !optional.add(node.at));
  walk(symbol, (each) => {
    const node = each as Statement;
    if (node.kind === 'ForLoop') for (const counter of countersOf(node)) counters.add(counter);
    if (node.kind === 'Case' && isStatic(node.expr)) mark(node);
    if (node.kind === 'Conditional' && isStatic(node.conditions[0].expr)) {
      const value = constantOf(hierarchy, node.conditions[0].expr);
      mark(value === undefined ? node : value ? node.ifFalse : node.ifTrue);
    }
    return each.kind !== 'Instance' && !('type' in each);
  });
  return optional;
}

/** Any other assertion or assumption that never starts does no harm, and stays. */
export function switchedOff(cells: readonly Cell[], model: Model, hierarchy: Hierarchy): Set<Cell> {
  const idle = groupBy([...neverStarting(cells, model)], ({ scope }) => scope);
  return new Set(
    [...idle].flatMap(([scope, own]) => {
      const optional = optionalIn(hierarchy, scope);
      return own.filter(({ check }) => check.role === 'cover' || optional.has(check.order));
    }),
  );
}
