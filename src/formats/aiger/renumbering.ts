import { FALSE, type Lit, litOf, translate } from '../../model/aig/aig.ts';
import type { Scanner } from './scanner.ts';

// The states of a variable that has no new literal yet. Each stays negative when its lowest bit is flipped.
const UNDEFINED = -2;
const WAITING = -4;
const OPEN = -6;

/** An ASCII file may number its variables at will and list its gates in any order. This puts both right. */
export class Renumbering {
  readonly #scanner: Scanner;
  /** The new literal of each variable, or its state. */
  readonly #table: Int32Array;
  /** For each variable, the offset of its definition or, until there is one, of its first use. */
  readonly #offsets: Int32Array;
  readonly #operands: Int32Array;
  /** The variables of the gates, in the file's order. */
  readonly #gates: Int32Array;
  #gateCount = 0;
  #leafCount = 0;

  constructor(scanner: Scanner, maxVariable: number, gateCount: number) {
    this.#scanner = scanner;
    this.#table = new Int32Array(maxVariable + 1).fill(UNDEFINED);
    this.#table[0] = FALSE;
    this.#offsets = new Int32Array(maxVariable + 1);
    this.#operands = new Int32Array(2 * (maxVariable + 1));
    this.#gates = new Int32Array(gateCount);
  }

  /** Notes that the scanner has just read `literal` as an operand. */
  use(literal: number): void {
    this.#offsets[literal >> 1] ||= this.#scanner.start;
  }

  /** Makes `literal` the next input or latch, and returns it. */
  defineLeaf(literal: number): number {
    this.#define(literal, litOf(++this.#leafCount));
    return literal;
  }

  /** Makes `literal` a gate of the next two operands, and returns it. */
  defineGate(literal: number, readOperand: (what: string) => number): number {
    this.#define(literal, WAITING);
    this.#gates[this.#gateCount++] = literal >> 1;
    this.#operands[literal] = readOperand("a gate's first operand");
    this.#operands[literal + 1] = readOperand("a gate's second operand");
    return literal;
  }

  /** The gates in topological order, and the new literal of each variable: negative for one that is not defined. */
  finish(): { gates: Int32Array; table: Int32Array } {
    const table = this.#table;
    const operands = this.#operands;
    const missing = table.findIndex((state, variable) => state === UNDEFINED && this.#offsets[variable] > 0);
    if (missing >= 0) throw this.#scanner.error(`literal ${2 * missing} is never defined`, this.#offsets[missing]);

    const gates = new Int32Array(2 * this.#gateCount);
    const stack = new Int32Array(this.#gateCount);
    let done = 0;
    for (const root of this.#gates) {
      if (table[root] !== WAITING) continue;
      stack[0] = root;
      for (let top = 0; top >= 0;) {
        const variable = stack[top];
        const left = operands[2 * variable] as Lit;
        const right = operands[2 * variable + 1] as Lit;
        table[variable] = OPEN;
        const pending = table[left >> 1] < 0 ? left >> 1 : right >> 1;
        if (table[pending] === OPEN) {
          const message = `gate ${2 * pending} depends on itself: the gates form a cycle`;
          throw this.#scanner.error(message, this.#offsets[pending], 'every cycle must pass through a latch');
        }
        if (table[pending] === WAITING) {
          stack[++top] = pending;
        } else {
          gates[2 * done] = translate(table, left);
          gates[2 * done + 1] = translate(table, right);
          table[variable] = litOf(1 + this.#leafCount + done++);
          top--;
        }
      }
    }
    return { gates, table };
  }

  #define(literal: number, state: number): void {
    if (literal < 2) throw this.#scanner.error(`literal ${literal} is a constant and cannot be defined`);
    if (literal & 1) throw this.#scanner.error(`literal ${literal} is odd, so it is a negation and cannot be defined`);
    if (this.#table[literal >> 1] !== UNDEFINED) throw this.#scanner.error(`literal ${literal} is defined twice`);
    this.#table[literal >> 1] = state;
    this.#offsets[literal >> 1] = this.#scanner.start;
  }
}
