import { emptySpan, Span } from '../../wasm/core/memory';
import { allocate } from '../../wasm/core/simulation';

/** A literal's value is 0, 1 or this. */
export const UNASSIGNED: u8 = 2;
/** Stands for no literal, and for no frame. */
export const NONE = -1;
/** A reason or a conflict is the address of a clause, the complement of a cell's variable, or this. */
export const NO_REASON = -1;
/** Levels 0 and 1 hold what is true in every frame and in the current one. No explanation mentions them. */
export const FACT_LEVEL = 1;
/** Domain marks that outlast every query: the cones of the lemmas, and of the constraints. */
export const LEMMA_MARK = 0x3fffffff;
export const CONSTRAINT_MARK = LEMMA_MARK - 1;

export function zeroed<T>(count: i32): Span<T> {
  return changetype<Span<T>>(allocate(count, sizeof<T>()));
}

/** The function "pin i". */
const PINS = memory.data<u32>([0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000]);

export function pinTable(pin: i32): i32 {
  return load<i32>(usize(pin) << 2, PINS);
}

/** At `4 * pin + value`: the minterms that agree with a pin's value. */
// prettier-ignore
const AGREEING = memory.data<u32>([
  0x55555555, 0xaaaaaaaa, 0xffffffff, 0,
  0x33333333, 0xcccccccc, 0xffffffff, 0,
  0x0f0f0f0f, 0xf0f0f0f0, 0xffffffff, 0,
  0x00ff00ff, 0xff00ff00, 0xffffffff, 0,
  0x0000ffff, 0xffff0000, 0xffffffff, 0,
]);

export function agreeing(pin: i32, value: u8): i32 {
  return load<i32>((usize(pin) << 4) + (usize(value) << 2), AGREEING);
}

/** The layout of model/aig/lut-network.ts. */
@unmanaged
export class Cell {
  table: i32 = 0;
  pinCount: i32 = 0;

  /** The variable on a pin. */
  @inline
  pin(index: i32): i32 {
    return load<i32>(changetype<usize>(this) + (usize(index) << 2), 8);
  }

  /** The minterms that agree with all the pins. */
  @inline
  possible(values: Span<u8>): i32 {
    return (
      agreeing(0, values[this.pin(0) << 1]) &
      agreeing(1, values[this.pin(1) << 1]) &
      agreeing(2, values[this.pin(2) << 1]) &
      agreeing(3, values[this.pin(3) << 1]) &
      agreeing(4, values[this.pin(4) << 1])
    );
  }
}

/** An assignment to a network. */
@unmanaged
class State {
  cells: usize = 0;
  firstCell: i32 = 0;
  /** The variable after the network's last, which switches on a query's temporary clause. */
  activation: i32 = 0;
  /** For each literal. The other arrays are for each variable. */
  values: Span<u8> = emptySpan<u8>();
  phases: Span<u8> = emptySpan<u8>();
  levels: Span<i32> = emptySpan<i32>();
  reasons: Span<i32> = emptySpan<i32>();
  positions: Span<i32> = emptySpan<i32>();
  trail: Span<i32> = emptySpan<i32>();
  /** A variable is in the domain if its mark is at least `domainMark`. */
  marks: Span<i32> = emptySpan<i32>();
  domainMark: i32 = 0;
  /** The mark of the current query's domain. `domainMark` is higher while only lemmas matter. */
  queryMark: i32 = 0;
  frame: i32 = 0;
  level: i32 = 0;
  assigned: i32 = 0;
  propagated: i32 = 0;
  conflicts: i32 = 0;

  @inline
  cell(variable: i32): Cell {
    return changetype<Cell>(this.cells + (usize(variable) << 5));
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

  /** The literal of `variable` that was true last. */
  @inline
  savedPhase(variable: i32): i32 {
    return 2 * variable + 1 - this.phases[variable];
  }
}

export const state = changetype<State>(memory.data(offsetof<State>()));
