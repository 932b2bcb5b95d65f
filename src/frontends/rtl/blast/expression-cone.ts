import { AigBuilder } from '../../../model/aig/aig-builder.ts';
import { FALSE, type Lit, TRUE, type Word } from '../../../model/aig/aig.ts';
import { type Cell, inputsOf, type Net, type Netlist, type Nets } from '../yosys/netlist.ts';
import { blastOperator } from './operators.ts';

/** The cells of one expression of the source: it ends at the named signals that it reads. */
export class ExpressionCone {
  readonly leaves: number[] = [];
  readonly #roots: Nets;
  /** In an order in which they can be evaluated. */
  readonly #cells = new Set<Cell>();

  constructor(netlist: Netlist, roots: Nets, isOpaque: (cell: Cell) => boolean) {
    this.#roots = roots;
    const seen = new Set<Net | Cell>();
    const stack: (Net | Cell)[] = [...roots];
    for (let top = stack.pop(); top !== undefined; top = stack.pop()) {
      if (typeof top === 'object') {
        this.#cells.add(top);
      } else if (typeof top === 'number' && !seen.has(top)) {
        seen.add(top);
        const cell = netlist.driver(top);
        if (!cell?.connections.Y || cell.type === '$buf' || cell.type === '$tribuf' || isOpaque(cell))
          this.leaves.push(top);
        else if (!this.#cells.has(cell)) {
          stack.push(cell);
          for (const net of inputsOf(cell)) stack.push(net);
        }
      }
    }
  }

  /** The value of the expression: constant where the leaves that `valueOf` knows settle it. */
  evaluate(valueOf: (leaf: number) => Lit | undefined): Word {
    const builder = new AigBuilder();
    const lits = new Map<Net, Lit>(this.leaves.map((leaf) => [leaf, valueOf(leaf) ?? builder.input()]));
    lits.set('0', FALSE).set('1', TRUE);
    const bit = (net: Net): Lit => lits.get(net) ?? builder.input();
    for (const cell of this.#cells) {
      const word = blastOperator(cell, { builder, bit, isUnknown: () => builder.input(), isWildcard: () => false });
      if (word) cell.connections.Y.forEach((net, index) => lits.set(net, word[index] ?? FALSE));
    }
    return this.#roots.map(bit);
  }
}
