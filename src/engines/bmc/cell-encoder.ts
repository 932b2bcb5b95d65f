import { NO_LIT } from '../../model/aig/cone.ts';
import { FIRST_PIN, PIN_COUNT, TABLE } from '../../model/aig/lut-network.ts';
import { cofactor, cover, dependsOn, negatePin, PINS, redirectPin } from '../../model/aig/truth-table.ts';
import type { Solver } from '../../solvers/cdcl/solver.ts';

/** An entry of the hash table: a function, the variables on its pins, and its own literal (0 if the slot is empty). */
const ENTRY = PINS + 2;

/** Turns cells into clauses, folding constants and repeated pins, and sharing equal cells. */
export class CellEncoder {
  readonly #solver: Solver;
  readonly #key = new Int32Array(PINS + 1);
  readonly #pins = new Int32Array(PINS);
  #entries = new Int32Array(ENTRY << 8);
  #count = 0;

  constructor(solver: Solver) {
    this.#solver = solver;
    solver.addClause([2 * solver.newVariable() + 1]);
  }

  /**
   * The solver's literal for the cell at `cells[cell]`, where `literals` has those of its pins. If a pin that matters
   * has none yet, the result is the bitwise complement of that pin's variable.
   */
  encode(cells: Int32Array, cell: number, literals: Int32Array): number {
    const pins = this.#pins;
    const count = cells[cell + PIN_COUNT];
    let table = cells[cell + TABLE];
    for (let pin = 0; pin < count; pin++) {
      const lit = literals[cells[cell + FIRST_PIN + pin]];
      pins[pin] = lit & ~1;
      if (lit === NO_LIT) continue;
      if (lit & 1) table = negatePin(table, pin);
      if (lit < 2) table = cofactor(table, pin, 0);
      else
        for (let same = 0; same < pin; same++)
          if (pins[same] === pins[pin] && dependsOn(table, pin)) table = redirectPin(table, pin, same);
    }
    const key = this.#key.fill(0);
    let used = 0;
    for (let pin = 0; pin < count; pin++) {
      if (!dependsOn(table, pin)) continue;
      if (pins[pin] < 0) return ~cells[cell + FIRST_PIN + pin];
      if (used < pin) table = redirectPin(table, pin, used);
      key[++used] = pins[pin];
    }
    const negated = table & 1;
    key[0] = table ^ -negated;
    return (used <= 1 ? key[1] : this.#lookUp()) ^ negated;
  }

  #lookUp(): number {
    const key = this.#key;
    const slot = this.#findSlot(key, 0);
    if (this.#entries[slot + ENTRY - 1] !== 0) return this.#entries[slot + ENTRY - 1];
    const output = 2 * this.#solver.newVariable();
    this.#entries.set(key, slot);
    this.#entries[slot + ENTRY - 1] = output;
    this.#addClauses(key[0], output);
    this.#addClauses(~key[0], output ^ 1);
    if (++this.#count * ENTRY * 1.5 > this.#entries.length) this.#grow();
    return output;
  }

  /** Says that `table` implies `output`. */
  #addClauses(table: number, output: number): void {
    for (const cube of cover(table)) {
      const clause = [output];
      for (let pin = 0, rest = cube; rest !== 0; pin++, rest >>= 2) {
        if (rest & 3) clause.push(this.#key[1 + pin] ^ (rest & 1));
      }
      this.#solver.addClause(clause);
    }
  }

  #findSlot(keys: Int32Array, at: number): number {
    const entries = this.#entries;
    const mask = entries.length / ENTRY - 1;
    let hash = 0;
    for (let i = 0; i <= PINS; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ keys[at + i], 0x9e3779b1);
    for (let index = (hash >>> 7) & mask; ; index = (index + 1) & mask) {
      const slot = index * ENTRY;
      let i = 0;
      while (i <= PINS && entries[slot + i] === keys[at + i]) i++;
      if (i > PINS || entries[slot + ENTRY - 1] === 0) return slot;
    }
  }

  #grow(): void {
    const old = this.#entries;
    const entries = (this.#entries = new Int32Array(2 * old.length));
    for (let at = 0; at < old.length; at += ENTRY) {
      if (old[at + ENTRY - 1] === 0) continue;
      const slot = this.#findSlot(old, at);
      for (let i = 0; i < ENTRY; i++) entries[slot + i] = old[at + i];
    }
  }
}
