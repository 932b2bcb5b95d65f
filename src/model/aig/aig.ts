/** A node of an and-inverter graph, or its negation: `2 * node + (negated ? 1 : 0)`, as in AIGER. */
export type Lit = number & { readonly brand: 'Lit' };

/** A bit vector, least significant bit first. */
export type Word = readonly Lit[];

export const FALSE = 0 as Lit;
export const TRUE = 1 as Lit;

export const litOf = (node: number): Lit => (node << 1) as Lit;
export const nodeOf = (lit: Lit): number => lit >> 1;
export const isNegated = (lit: Lit): boolean => (lit & 1) === 1;
export const isConstant = (lit: Lit): boolean => lit < 2;
export const not = (lit: Lit): Lit => (lit ^ 1) as Lit;
export const notIf = (lit: Lit, negate: boolean): Lit => (negate ? not(lit) : lit);

/**
 * A sequential and-inverter graph, as plain data that can be sent to a worker.
 *
 * Nodes are numbered as in binary AIGER: 0 is false, then the inputs, the latches, and the gates in topological order.
 */
export interface Aig {
  readonly inputCount: number;
  /** The next-state literal of each latch. */
  readonly next: Int32Array;
  /** The first value of each latch: FALSE, TRUE, or its own literal for "any". Only a witness circuit may hold others. */
  readonly reset: Int32Array;
  /** The two operands of each gate, side by side. */
  readonly gates: Int32Array;
}

export const latchCount = (aig: Aig): number => aig.next.length;
export const gateCount = (aig: Aig): number => aig.gates.length >> 1;
export const firstLatch = (aig: Aig): number => 1 + aig.inputCount;
export const firstGate = (aig: Aig): number => 1 + aig.inputCount + aig.next.length;
export const nodeCount = (aig: Aig): number => firstGate(aig) + gateCount(aig);

/** Carries a literal through a table that gives the new literal of each node. */
export const translate = (table: Int32Array, lit: Lit): Lit => (table[lit >> 1] ^ (lit & 1)) as Lit;

/** A graph with the roles that AIGER 1.9 gives to its literals. */
export interface Circuit {
  readonly aig: Aig;
  readonly bad: readonly Lit[];
  readonly constraints: readonly Lit[];
  readonly justice: readonly (readonly Lit[])[];
  readonly fairness: readonly Lit[];
}
