import { type Aig, firstLatch, latchCount, type Lit, TRUE } from '../../model/aig/aig.ts';
import { NO_LIT, type System } from '../../model/aig/cone.ts';
import { CELL_SHIFT, FIRST_PIN, type Network, networkLit, PIN_COUNT, TABLE } from '../../model/aig/lut-network.ts';
import type { Trace } from '../../model/aig/trace.ts';
import { cofactor } from '../../model/aig/truth-table.ts';
import type { Pausing } from '../../model/problem/finding.ts';
import { Solver } from '../../solvers/cdcl/solver.ts';
import { networkOf } from '../../transforms/lut-mapping.ts';
import { CellEncoder } from './cell-encoder.ts';

/** At these sizes an unrolling takes about half a gigabyte. */
const MAX_VARIABLES = 1_500_000;
const MAX_TABLE_ENTRIES = 40_000_000;
/** What a table costs beyond its entries, in entries. */
const TABLE_OVERHEAD = 64;

/**
 * Cycles of a system in a solver, encoded as far as they are read. Solver literals 0 and 1 are false and true.
 *
 * Constants are propagated through each new cycle first, so that logic behind a constant select is never encoded.
 */
export class Unrolling {
  readonly solver = new Solver();
  readonly #encoder: CellEncoder;
  readonly #aig: Aig;
  readonly #network: Network;
  readonly #next: Int32Array;
  readonly #initialised: boolean;
  /** For each cycle, the solver's literal for each variable of the network, or NO_LIT. */
  readonly #cycles: Int32Array[] = [];

  /** `initialised` says whether cycle 0 is an initial state or any state. */
  constructor(system: System, initialised: boolean) {
    this.#encoder = new CellEncoder(this.solver);
    this.#aig = system.aig;
    this.#network = networkOf(system);
    this.#next = system.aig.next.map((lit) => networkLit(this.#network, lit as Lit));
    this.#initialised = initialised;
  }

  /** Whether it has outgrown `share` of the room for an unrolling. */
  exceeds(share: number): boolean {
    return (
      this.solver.variableCount > share * MAX_VARIABLES ||
      this.#cycles.length * (this.#network.size + TABLE_OVERHEAD) > share * MAX_TABLE_ENTRIES
    );
  }

  /** The solver's literal for a bad state, constraint or latch of the system in `cycle`. */
  at(lit: Lit, cycle: number): number {
    while (this.#cycles.length <= cycle) this.#addCycle();
    const root = networkLit(this.#network, lit);
    for (const stack = [cycle, root >> 1]; stack.length > 0;) {
      if (this.#encode(stack[stack.length - 2], stack[stack.length - 1], stack)) stack.length -= 2;
    }
    return this.#cycles[cycle][root >> 1] ^ (root & 1);
  }

  require(lits: readonly Lit[], cycle: number): void {
    for (const lit of lits) this.solver.addClause([this.at(lit, cycle)]);
  }

  /** A literal that implies that one of `lits` is true. */
  anyOf(lits: readonly number[]): number {
    const possible = [...new Set(lits)].filter((lit) => lit !== 0);
    if (possible.length <= 1) return possible.at(0) ?? 0;
    const any = 2 * this.solver.newVariable();
    this.solver.addClause([any ^ 1, ...possible]);
    return any;
  }

  /** A literal that implies all of `lits`. */
  allOf(lits: readonly number[]): number {
    const open = [...new Set(lits)].filter((lit) => lit !== 1);
    if (open.length <= 1 || open.includes(0)) return open.includes(0) ? 0 : (open.at(0) ?? 1);
    const all = 2 * this.solver.newVariable();
    for (const lit of open) this.solver.addClause([all ^ 1, lit]);
    return all;
  }

  /** Whether the assumptions can be met, or undefined if the answer stopped being `wanted` during a pause. */
  *solve(assumptions: readonly number[], pause: () => boolean, wanted: () => boolean): Pausing<boolean | undefined> {
    if (assumptions.includes(0)) return false;
    for (;;) {
      const answer = this.solver.solve(assumptions, { interrupted: pause });
      if (answer !== 'unknown') return answer === 'sat';
      yield;
      if (!wanted()) return undefined;
    }
  }

  /** The first `length` cycles of the solver's model. */
  trace(length: number): Trace {
    const { inputCount } = this.#aig;
    const bit = (lit: number): number => +(lit !== NO_LIT && this.solver.value(lit));
    const state = new Uint8Array(latchCount(this.#aig)).map((_, i) => bit(this.#cycles[0][1 + inputCount + i]));
    const inputs = new Uint8Array(length * inputCount);
    for (let cycle = 0; cycle < length; cycle++) {
      for (let i = 0; i < inputCount; i++) inputs[cycle * inputCount + i] = bit(this.#cycles[cycle][1 + i]);
    }
    return { state, inputs, length };
  }

  #addCycle(): void {
    const { size, firstCell, cells } = this.#network;
    const literals = new Int32Array(size).fill(NO_LIT, 1);
    const previous = this.#cycles.at(-1);
    const latches = firstLatch(this.#aig);
    this.#next.forEach((next, latch) => {
      if (previous === undefined) {
        const reset = this.#aig.reset[latch];
        if (this.#initialised && reset <= TRUE) literals[latches + latch] = reset;
      } else if (previous[next >> 1] !== NO_LIT) {
        const lit = previous[next >> 1] ^ (next & 1);
        const fixed = this.solver.fixed(lit);
        literals[latches + latch] = fixed === undefined ? lit : +fixed;
      }
    });
    for (let variable = firstCell; variable < size; variable++) {
      const cell = variable << CELL_SHIFT;
      let table = cells[cell + TABLE];
      for (let pin = cells[cell + PIN_COUNT] - 1; pin >= 0; pin--) {
        const lit = literals[cells[cell + FIRST_PIN + pin]];
        if (lit === 0 || lit === 1) table = cofactor(table, pin, lit);
      }
      if (table === 0 || table === -1) literals[variable] = table & 1;
    }
    this.#cycles.push(literals);
  }

  /** Gives `variable` a literal in `cycle`, or pushes something that it needs first and returns false. */
  #encode(cycle: number, variable: number, stack: number[]): boolean {
    const literals = this.#cycles[cycle];
    const latch = variable - firstLatch(this.#aig);
    if (literals[variable] !== NO_LIT) return true;
    if (variable >= this.#network.firstCell) {
      const result = this.#encoder.encode(this.#network.cells, variable << CELL_SHIFT, literals);
      if (result >= 0) literals[variable] = result;
      else stack.push(cycle, ~result);
    } else if (latch < 0 || cycle === 0) {
      literals[variable] = 2 * this.solver.newVariable();
    } else {
      const next = this.#next[latch];
      const lit = this.#cycles[cycle - 1][next >> 1];
      if (lit !== NO_LIT) literals[variable] = lit ^ (next & 1);
      else stack.push(cycle - 1, next >> 1);
    }
    return literals[variable] !== NO_LIT;
  }
}
