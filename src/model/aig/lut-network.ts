import { type Aig, firstGate, type Lit, nodeCount, translate } from './aig.ts';
import { NO_LIT } from './cone.ts';
import { PIN } from './truth-table.ts';

/** The integers that one variable takes in `Network.cells`, as a power of two. */
export const CELL_SHIFT = 3;
/** A cell is its truth table, its number of pins, and the variable on each of five pins (0 where unused). */
export const TABLE = 0;
export const PIN_COUNT = 1;
export const FIRST_PIN = 2;

/** A value is 0, 1 or this. */
export const UNASSIGNED = 2;

/** The minterms that agree with a pin's value. */
export const agreeing = (pin: number, value: number): number => (value === UNASSIGNED ? -1 : PIN[pin] ^ (value - 1));

/**
 * A graph covered by cells of up to five pins, which is how the solvers see it: a third as many variables as gates.
 * A cell is a look-up table (LUT), and its pins, or fanins, are the leaves of its cut.
 *
 * The constant, the inputs and the latches keep their numbers, and the cells follow in topological order.
 */
export interface Network {
  readonly size: number;
  readonly firstCell: number;
  readonly cells: Int32Array;
  /** The network's literal for each node of the graph, or NO_LIT for a gate that is hidden inside cells. */
  readonly literals: Int32Array;
  /** The graph's node for each variable. */
  readonly nodes: Int32Array;
}

export const networkLit = (network: Network, lit: Lit): number => translate(network.literals, lit);

/** Numbers the gates that `isKept` picks and leaves their cells to be filled. */
export function emptyNetwork(aig: Aig, isKept: (gate: number) => boolean): Network {
  const firstCell = firstGate(aig);
  const literals = new Int32Array(nodeCount(aig)).fill(NO_LIT);
  const nodes = new Int32Array(literals.length);
  let size = 0;
  for (let node = 0; node < literals.length; node++) {
    if (node >= firstCell && !isKept(node)) continue;
    literals[node] = 2 * size;
    nodes[size++] = node;
  }
  return { size, firstCell, cells: new Int32Array(size << CELL_SHIFT), literals, nodes: nodes.slice(0, size) };
}
