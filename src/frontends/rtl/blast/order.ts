import { type Cell, inputsOf, type Netlist, type Nets } from '../yosys/netlist.ts';

const REGISTER = /^\$(?:(?:al)?dffe?|ff|_FF_|anyinit)$/;

/** Each cell after those that it reads within a step, as far as loops allow, so that constants fold as they go. */
export function inDependencyOrder(netlist: Netlist): Set<Cell> {
  const order = new Set<Cell>();
  const entered = new Set<Cell>();
  const needs = (cell: Cell): Nets => inputsOf(cell, REGISTER.test(cell.type) ? ['D', 'EN'] : []);
  const stack = netlist.cells.map((cell) => ({ cell, ready: false }));
  for (let top = stack.pop(); top; top = stack.pop()) {
    const { cell, ready } = top;
    if (ready) order.add(cell);
    if (entered.has(cell)) continue;
    entered.add(cell);
    stack.push({ cell, ready: true });
    for (const driver of new Set(needs(cell).map((net) => netlist.driver(net)))) {
      if (driver && !entered.has(driver)) stack.push({ cell: driver, ready: false });
    }
  }
  return order;
}
