import type { Port } from '../../model/aig/design.ts';
import { skip, split } from '../systemverilog/source/brackets.ts';
import { nameOf } from '../systemverilog/source/token.ts';
import { definitionsOf, type Hierarchy } from './lift/hierarchy.ts';

/** Yosys lists ports in an order of its own. This is that of the top module's header, on which positions depend. */
export function inDeclaredOrder(ports: readonly Port[], hierarchy: Hierarchy): Port[] {
  const head = definitionsOf(hierarchy).find(({ scope }) => scope === hierarchy.topScope)?.head ?? [];
  let list = head.slice(0, 0);
  for (let at = head.indexOf(hierarchy.top); at < head.length; at = skip(head, at)) {
    if (head[at].text === '(' && head[at - 1].text !== '#') list = head.slice(at + 1, skip(head, at) - 1);
  }
  const positions = new Map<string, number>();
  split(list, ',').forEach((entry, position) => {
    let name = '';
    for (let at = 0; at < entry.length && entry[at].text !== '='; at = skip(entry, at)) {
      if (entry[at].kind === 'word') name = nameOf(entry[at]);
    }
    positions.set(name, position);
  });
  // The members of an interface are ports of their own, whose names begin with its name.
  const positionOf = ({ name }: Port): number =>
    positions.get(name) ?? positions.get(name.split(/[.[]/, 1)[0]) ?? positions.size;
  return ports.toSorted((a, b) => positionOf(a) - positionOf(b));
}
