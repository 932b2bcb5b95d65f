/**
 * The part of the graph that one query has loaded, and an assignment to it. Variables are numbered afresh for each
 * query, in the order in which they are reached, so a query costs what its window does, however large the graph.
 * A variable is a free leaf until it is given its cell.
 */
import { UNASSIGNED, zeroed } from '../../circuit/core/state';
import { emptySpan, Span, Vector } from '../../wasm/core/memory';
import { allocate } from '../../wasm/core/simulation';
import { agreeing } from './tables';

/** A reason or a conflict is the place of a clause, which is positive, the complement of a cell's variable, or this. */
export const NO_REASON = 0;
export const CELL_SHIFT = 6;

@unmanaged
export class Cell {
  table: u64 = 0;
  /** -1 for a leaf. */
  count: i32 = 0;
  /** The first of the pins that read this variable, as `(cell << CELL_SHIFT) + 4 * pin`, or 0. */
  firstFanout: i32 = 0;

  /** The literal on each pin, and 0 on unused ones. */
  @inline
  get pins(): Span<i32> {
    return changetype<Span<i32>>(changetype<usize>(this) + 16);
  }

  /** For each pin, the next that reads the same variable. */
  @inline
  get nextFanouts(): Span<i32> {
    return changetype<Span<i32>>(changetype<usize>(this) + 40);
  }

  /** The minterms that agree with all the pins. */
  @inline
  possible(values: Span<u8>): u64 {
    const pins = this.pins;
    return (
      agreeing(0, values[pins[0]]) &
      agreeing(1, values[pins[1]]) &
      agreeing(2, values[pins[2]]) &
      agreeing(3, values[pins[3]]) &
      agreeing(4, values[pins[4]]) &
      agreeing(5, values[pins[5]])
    );
  }
}

@unmanaged
class Window {
  size: i32 = 0;
  cells: usize = 0;
  watchLists: usize = 0;
  /** For each literal. The other arrays are for each variable. */
  values: Span<u8> = emptySpan<u8>();
  phases: Span<u8> = emptySpan<u8>();
  levels: Span<i32> = emptySpan<i32>();
  reasons: Span<i32> = emptySpan<i32>();
  positions: Span<i32> = emptySpan<i32>();
  trail: Span<i32> = emptySpan<i32>();
  nodes: Span<i32> = emptySpan<i32>();
  /** The variable of each node of the graph, which is stale unless `nodes` agrees. */
  variables: Span<i32> = emptySpan<i32>();
  level: i32 = 0;
  assigned: i32 = 0;
  propagated: i32 = 0;
  conflicts: i32 = 0;
  /** The cells and watchers visited: a measure of time that is the same on every machine. */
  ticks: i64 = 0;

  @inline
  cell(variable: i32): Cell {
    return changetype<Cell>(this.cells + (usize(variable) << CELL_SHIFT));
  }

  @inline
  has(node: i32): bool {
    return this.variables[node] < this.size && this.nodes[this.variables[node]] === node;
  }

  /** Pairs of a blocking literal and a clause. */
  @inline
  watches(literal: i32): Vector<i32> {
    return changetype<Vector<i32>>(this.watchLists + usize(literal) * offsetof<Vector<i32>>());
  }

  @inline
  assign(literal: i32, reason: i32): void {
    const variable = literal >> 1;
    this.values[literal] = 1;
    this.values[literal ^ 1] = 0;
    this.levels[variable] = this.level;
    this.reasons[variable] = reason;
    this.positions[variable] = this.assigned;
    this.trail[this.assigned++] = literal;
  }
}

export const window = changetype<Window>(memory.data(offsetof<Window>(), 8));

export function initializeWindow(capacity: i32): void {
  const block = changetype<usize>(emptySpan<u64>().resized((capacity + 1) << (CELL_SHIFT - 3)));
  window.cells = (block + 63) & ~63;
  window.watchLists = allocate(2 * capacity, offsetof<Vector<i32>>());
  window.values = zeroed<u8>(2 * capacity);
  window.phases = zeroed<u8>(capacity);
  window.levels = zeroed<i32>(capacity);
  window.reasons = zeroed<i32>(capacity);
  window.positions = zeroed<i32>(capacity);
  window.trail = zeroed<i32>(capacity);
  window.nodes = zeroed<i32>(capacity);
  window.variables = zeroed<i32>(capacity);
}

export function addLeaf(node: i32, phase: u8): i32 {
  const variable = window.size++;
  const cell = window.cell(variable);
  window.nodes[variable] = node;
  window.variables[node] = variable;
  cell.count = -1;
  cell.firstFanout = 0;
  window.values[2 * variable] = UNASSIGNED;
  window.values[2 * variable + 1] = UNASSIGNED;
  window.phases[variable] = phase;
  window.watches(2 * variable).clear();
  window.watches(2 * variable + 1).clear();
  return variable;
}
